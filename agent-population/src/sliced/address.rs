//! Where a belief lies in the planes.

use super::Sliced;
use dribble_agent_runtime::private::Symbol;

#[derive(Clone, Copy)]
pub struct Address {
    /// Its place in [`Sliced::SLOTS`].
    pub slot: usize,
    pub value: StoredValue,
}

impl Address {
    /// Whether both lie in one slot. It takes no arithmetic, so rustc can often tell.
    #[inline(always)]
    pub fn is_shared<P: Sliced>(one: P::Belief, other: P::Belief) -> bool {
        let (one, other) = (one.split(), other.split());
        let keys = P::Belief::SIGNATURES[one.symbol].arguments.len() - usize::from(P::HAS_PLACE[one.symbol]);
        let pairs = one.arguments.as_ref().iter().zip(other.arguments.as_ref()).enumerate();
        pairs.fold(one.symbol == other.symbol, |all, (at, (one, other))| all & (at >= keys || one == other))
    }

    #[inline(always)]
    pub fn of<P: Sliced>(belief: P::Belief) -> Self {
        let parts = belief.split();
        let (types, arguments) = (P::Belief::SIGNATURES[parts.symbol].arguments, parts.arguments.as_ref());
        let (keys, mut rank) = (types.len() - usize::from(P::HAS_PLACE[parts.symbol]), 0);
        for (of, &key) in types[..keys].iter().zip(arguments) {
            rank = rank * of.runs.size() + of.runs.position(key).unwrap_or(0);
        }
        Self { slot: P::FIRST_SLOTS[parts.symbol] + rank, value: StoredValue::of::<P>(belief) }
    }
}

/// The value that a belief gives its `one` place. All zeros for a belief without one.
#[derive(Clone, Copy)]
pub struct StoredValue {
    /// Its distance from `least`, which is what the planes hold.
    pub offset: u32,
    pub least: i32,
}

impl StoredValue {
    #[inline(always)]
    pub fn of<P: Sliced>(belief: P::Belief) -> Self {
        let parts = belief.split();
        let types = P::Belief::SIGNATURES[parts.symbol].arguments;
        let Some(last) = types.last().filter(|_| P::HAS_PLACE[parts.symbol]) else {
            return Self { offset: 0, least: 0 };
        };
        let least = last.runs.least();
        Self { offset: parts.arguments.as_ref()[types.len() - 1].wrapping_sub(least) as u32, least }
    }
}
