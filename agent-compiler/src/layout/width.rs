//! Sizes of unsigned integers.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    U8 = 8,
    U16 = 16,
    U32 = 32,
    U64 = 64,
}

impl Width {
    /// The narrowest with this many bits, or else the widest.
    pub fn of_bits(bits: u64) -> Self {
        [Self::U8, Self::U16, Self::U32].into_iter().find(|width| bits <= width.bits()).unwrap_or(Self::U64)
    }

    pub fn holding(greatest: u64) -> Self {
        Self::of_bits((u64::BITS - greatest.leading_zeros()).into())
    }

    pub fn bits(self) -> u64 {
        self as u64
    }

    pub fn greatest(self) -> u64 {
        u64::MAX >> (64 - self.bits())
    }
}
