//! What a compiled search for rules hands its instances to.

use crate::program::Instance;
use crate::storage::{Blank, Tuple, Word};

pub trait Visitor<I> {
    /// True ends the search with this instance.
    fn accepts(&mut self, instance: I) -> bool;

    /// Whether the instance's `do` would go through. Only such instances compete for the best value.
    #[inline(always)]
    fn admits(&mut self, _instance: I) -> bool {
        true
    }

    /// Each bit is an instance that applies, and that is next in turn. Those that this clears are not offered.
    #[inline(always)]
    fn thin<W: Word>(&mut self, instances: W) -> W {
        instances
    }
}

impl<I, F: FnMut(I) -> bool> Visitor<I> for F {
    #[inline(always)]
    fn accepts(&mut self, instance: I) -> bool {
        self(instance)
    }
}

/// An instance, or none, with a register for each number. rustc packs an [`Instance`] into one integer, and where
/// several branches meet it then forgets which rule each found, and has to dispatch again.
#[derive(Clone, Copy)]
pub struct Unpacked<Values: Tuple> {
    /// -1 for none.
    pub rule: isize,
    pub values: Values::Wide,
}

impl<Values: Tuple> Unpacked<Values> {
    /// It comes before every instance.
    pub const NONE: Self = Self { rule: -1, values: Blank::BLANK };

    #[inline(always)]
    pub fn is_none(&self) -> bool {
        self.rule < 0
    }

    /// If it is not none.
    #[inline(always)]
    pub fn instance(&self) -> Instance<Values> {
        Instance { rule: self.rule as u16, values: self.values.convert() }
    }

    #[inline(always)]
    pub fn of(instance: Instance<Values>) -> Self {
        Self { rule: instance.rule as isize, values: instance.values.convert() }
    }

    #[inline(always)]
    pub fn precedes(&self, other: &Self) -> bool {
        if self.rule != other.rule {
            return self.rule < other.rule;
        }
        let mut index = 0;
        while index + 1 < Values::LEN && self.values.item(index) == other.values.item(index) {
            index += 1;
        }
        self.values.item(index) < other.values.item(index)
    }
}

/// Passes on the instances that pass both tests. The search thins only rules that always pass them.
pub struct Filtered<'a, InTurn, Applies, V>(pub InTurn, pub Applies, pub &'a mut V);

impl<Values: Tuple, InTurn, Applies, V> Visitor<Unpacked<Values>> for Filtered<'_, InTurn, Applies, V>
where
    InTurn: Fn(&Unpacked<Values>) -> bool,
    Applies: Fn(&Unpacked<Values>) -> bool,
    V: Visitor<Instance<Values>>,
{
    #[inline(always)]
    fn accepts(&mut self, found: Unpacked<Values>) -> bool {
        self.0(&found) && self.1(&found) && self.2.accepts(found.instance())
    }

    #[inline(always)]
    fn admits(&mut self, found: Unpacked<Values>) -> bool {
        self.1(&found)
    }

    #[inline(always)]
    fn thin<W: Word>(&mut self, instances: W) -> W {
        self.2.thin(instances)
    }
}

/// Passes on the instances that its test admits.
pub struct Admitted<Applies, V>(pub Applies, pub V);

impl<I: Copy, Applies: Fn(I) -> bool, V: Visitor<I>> Visitor<I> for Admitted<Applies, V> {
    #[inline(always)]
    fn accepts(&mut self, instance: I) -> bool {
        self.0(instance) && self.1.accepts(instance)
    }

    #[inline(always)]
    fn admits(&mut self, instance: I) -> bool {
        self.0(instance)
    }
}

/// Accepts the first instance.
pub struct Any;

impl<I> Visitor<I> for Any {
    #[inline(always)]
    fn accepts(&mut self, _instance: I) -> bool {
        true
    }
}

/// Counts, and accepts nothing.
pub struct Count(pub u64);

impl<I> Visitor<I> for Count {
    #[inline(always)]
    fn accepts(&mut self, _instance: I) -> bool {
        self.0 += 1;
        false
    }

    #[inline(always)]
    fn thin<W: Word>(&mut self, instances: W) -> W {
        self.0 += u64::from(instances.widen().count_ones());
        W::BLANK
    }
}

/// Accepts the instance that has this many before it.
pub struct Nth(pub u64);

impl<I> Visitor<I> for Nth {
    #[inline(always)]
    fn accepts(&mut self, _instance: I) -> bool {
        let is_wanted = self.0 == 0;
        self.0 = self.0.wrapping_sub(1);
        is_wanted
    }

    #[inline(always)]
    fn thin<W: Word>(&mut self, instances: W) -> W {
        if let Some(later) = self.0.checked_sub(instances.widen().count_ones().into()) {
            self.0 = later;
            return W::BLANK;
        }
        W::truncate(nth_one(instances.widen(), core::mem::take(&mut self.0)))
    }
}

/// The set bit of `word` that has `rank` set bits below it. There is one.
///
/// Broadword selection (Vigna 2008), without a branch: a multiplication sums the bits of each byte and those below it,
/// and a subtraction compares all eight sums with the rank. The same then finds the bit within its byte.
#[inline(always)]
fn nth_one(word: u64, rank: u64) -> u64 {
    const ONES: u64 = 0x0101_0101_0101_0101;
    const TOPS: u64 = ONES << 7;
    let bytes_up_to = |sums: u64, rank: u64| {
        (((rank.wrapping_mul(ONES) | TOPS).wrapping_sub(sums) & TOPS) >> 7).wrapping_mul(ONES) >> 56 & 7
    };
    let pairs = word - (word >> 1 & (0x55 * ONES));
    let nibbles = (pairs & (0x33 * ONES)) + (pairs >> 2 & (0x33 * ONES));
    let sums = ((nibbles + (nibbles >> 4)) & (0x0f * ONES)).wrapping_mul(ONES);
    let start = 8 * bytes_up_to(sums, rank);
    let spread = ((word >> start & 0xff) * ONES) & 0x8040_2010_0804_0201;
    let bit_sums = (((spread + 0x7f * ONES) & TOPS) >> 7).wrapping_mul(ONES);
    1 << (start + bytes_up_to(bit_sums, rank.wrapping_sub(sums << 8 >> start & 0xff)))
}

#[cfg(test)]
mod tests {
    use crate::storage::Ones;

    #[test]
    fn selection_finds_each_set_bit() {
        let scrambled =
            (1..2000_u64).map(|n| n.wrapping_mul(0x9e37_79b9_7f4a_7c15) & n.wrapping_mul(0xbf58_476d_1ce4_e5b9));
        for word in scrambled.chain([1, 1 << 63, u64::MAX, 0xff << 56]) {
            for (bit, rank) in Ones(word).zip(0..) {
                assert_eq!(super::nth_one(word, rank), 1 << bit, "bit {rank} of {word:#x}");
            }
        }
    }
}
