//! How a population holds its agents.

use std::fmt;

/// How the compiler chose to hold a program's agents, and why. The choice changes speed and memory, never a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Storage {
    pub(crate) is_bit_sliced: bool,
    pub(crate) bits_per_agent: usize,
    pub(crate) reason: &'static str,
}

impl Storage {
    /// Whether one machine instruction works on many agents, a bit for each. Otherwise they lie in a plain array.
    #[must_use]
    pub const fn is_bit_sliced(self) -> bool {
        self.is_bit_sliced
    }

    /// The size of one agent's state.
    #[must_use]
    pub const fn bits_per_agent(self) -> usize {
        self.bits_per_agent
    }

    /// What in the program led to the choice. The wording may change with any release.
    #[must_use]
    pub const fn reason(self) -> &'static str {
        self.reason
    }
}

impl fmt::Display for Storage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { bits_per_agent: bits, reason, .. } = self;
        if self.is_bit_sliced {
            write!(f, "bit-sliced, {bits} bits an agent: {reason}")
        } else {
            write!(f, "an array, {} bytes an agent: {reason}", bits / 8)
        }
    }
}
