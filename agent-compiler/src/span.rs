//! Places in a program.

/// A run of tokens, by their numbers in the sources. Both ends are included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub first: u32,
    pub last: u32,
}

impl Span {
    pub fn at(token: u32) -> Self {
        Self { first: token, last: token }
    }

    pub fn token_count(self) -> u32 {
        self.last.saturating_sub(self.first) + 1
    }

    pub fn contains(self, inner: Self) -> bool {
        self.first <= inner.first && inner.last <= self.last
    }

    /// From the start of this span to the end of `other`.
    #[must_use]
    pub fn to(self, other: Self) -> Self {
        Self { first: self.first, last: other.last }
    }
}
