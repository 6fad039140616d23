//! States as strings of bits. Zeros at the end are not stored, so a short plan costs less than a long one.

/// Appends fields of any width to a vector of words.
pub struct Packer<'a> {
    words: &'a mut Vec<u64>,
    current: u64,
    used: u32,
}

impl Packer<'_> {
    /// Appends a `value` that fits in `bits`, which is at most 64.
    #[inline(always)]
    pub fn put(&mut self, value: u64, bits: u32) {
        debug_assert!(bits == 64 || value >> bits == 0, "{value} does not fit in {bits} bits");
        self.current |= value << self.used;
        self.used += bits;
        if self.used >= 64 {
            self.words.push(self.current);
            self.used -= 64;
            self.current = if self.used == 0 { 0 } else { value >> (bits - self.used) };
        }
    }
}

/// Appends the state that `write` packs to `words`.
#[inline(always)]
pub(crate) fn pack_into(words: &mut Vec<u64>, write: impl FnOnce(&mut Packer)) {
    let start = words.len();
    let mut packer = Packer { words, current: 0, used: 0 };
    write(&mut packer);
    match packer.current {
        0 => words.truncate(start + trimmed(&words[start..]).len()),
        last => words.push(last),
    }
}

/// Reads what a [`Packer`] wrote.
pub struct Unpacker<'a> {
    words: &'a [u64],
    position: usize,
}

impl<'a> Unpacker<'a> {
    /// Starts at the first bit of `words`.
    #[inline]
    pub fn new(words: &'a [u64]) -> Self {
        Self { words, position: 0 }
    }

    /// The next field.
    #[inline(always)]
    pub fn take(&mut self, bits: u32) -> u64 {
        let (word, offset) = (self.position / 64, (self.position % 64) as u32);
        self.position += bits as usize;
        let mut value = if word < self.words.len() { self.words[word] >> offset } else { 0 };
        if offset + bits > 64 && word + 1 < self.words.len() {
            value |= self.words[word + 1] << (64 - offset);
        }
        if bits == 64 { value } else { value & ((1 << bits) - 1) }
    }
}

pub(crate) fn trimmed(mut words: &[u64]) -> &[u64] {
    while let [rest @ .., 0] = words {
        words = rest;
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_of_every_width_come_back() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let field = |random: &mut fastrand::Rng| {
                let bits = random.u32(0..=64);
                (if bits == 0 || random.bool() { 0 } else { random.u64(..) >> (64 - bits) }, bits)
            };
            let fields: Vec<_> = (0..random.usize(..8)).map(|_| field(&mut random)).collect();
            let mut words = Vec::new();
            pack_into(&mut words, |packer| fields.iter().for_each(|&(value, bits)| packer.put(value, bits)));
            assert_ne!(words.last(), Some(&0));
            let mut unpacker = Unpacker::new(&words);
            fields.iter().for_each(|&(value, bits)| assert_eq!(unpacker.take(bits), value));
        }
    }
}
