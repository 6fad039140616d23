//! The labels of edges, from which the search for loops reads weak fairness.
//!
//! A loop is *fair* if it has a turn, and each weakly fair move is either made on it or disabled in one of its states.
//! A move is *enabled* in a state that has an edge with its label.
//!
//! A *transient* is what no fair path keeps for ever, such as a lane's running action. It is labelled as a move that is
//! enabled while it lasts and that no edge makes, so a fair loop has a state without it.

/// What fairness needs to know of an edge: whose turn it is, and which weakly fair move it makes, if any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label(u32);

// The low bits of a label are flags. The rest are one more than the number of its move, or 0.
const IS_TURN: u32 = 1;
const IS_ONLY_ENABLED: u32 = 2;
const WAIVES: u32 = 4;
const IS_TRANSIENT: u32 = 8;
const FLAG_BITS: u32 = 4;

impl Label {
    /// A turn of the agent.
    pub const TURN: Self = Self(IS_TURN);
    /// A move of the world.
    pub const EVENT: Self = Self(0);

    /// The same kind of edge, as the weakly fair move of that number.
    #[must_use]
    pub fn fair(self, number: u32) -> Self {
        Self((number + 1) << FLAG_BITS | self.0 & IS_TURN)
    }

    /// Transients are numbered apart from moves.
    pub(crate) fn transient(number: u32) -> Self {
        Self(Self::EVENT.fair(number).0 | IS_TRANSIENT).only_enabled()
    }

    /// Says that the move is enabled, without making it.
    pub(crate) fn only_enabled(self) -> Self {
        Self(self.0 | IS_ONLY_ENABLED)
    }

    /// A loop with this edge counts as fair.
    pub(crate) fn waiving(self) -> Self {
        Self(self.0 | WAIVES)
    }

    #[inline(always)]
    pub(crate) fn waives(self) -> bool {
        self.0 & WAIVES != 0
    }

    #[inline(always)]
    pub(crate) fn is_same_move(self, other: Self) -> bool {
        (self.0 ^ other.0) & !(IS_ONLY_ENABLED | WAIVES) == 0
    }

    /// Whether a loop with this edge is fair to the move `enabled`.
    #[inline(always)]
    pub(crate) fn satisfies(self, enabled: Self) -> bool {
        self.0 & IS_ONLY_ENABLED == 0 && self.is_same_move(enabled) || self.waives()
    }

    #[inline(always)]
    pub(crate) fn is_turn(self) -> bool {
        self.0 & IS_TURN != 0
    }

    #[inline(always)]
    pub(crate) fn is_plain_turn(self) -> bool {
        self.0 == Self::TURN.0
    }

    #[inline(always)]
    pub(crate) fn is_fair(self) -> bool {
        self.0 > IS_TURN
    }
}
