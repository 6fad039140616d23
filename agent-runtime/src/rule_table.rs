//! Many rules whose conditions are conjunctions of fixed literals, matched all at once.

/// A rule matches if the bytes of beliefs that its table reads, under `mask`, equal `value`.
pub struct Pattern<const WORDS: usize> {
    pub mask: [u64; WORDS],
    pub value: [u64; WORDS],
}

/// A table that starts on a cache line.
#[repr(align(64))]
pub struct Aligned<T>(pub T);

/// Tests the rules one by one, in little space. Returns the first that matches and is accepted.
#[inline]
pub fn scan_patterns<const BYTES: usize, const WORDS: usize>(
    patterns: &[Pattern<WORDS>],
    bytes: [u8; BYTES],
    mut accept: impl FnMut(usize) -> bool,
) -> Option<usize> {
    let mut words = [0_u64; WORDS];
    for (word, chunk) in words.iter_mut().zip(bytes.chunks(8)) {
        *word = chunk.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
    }
    let matches =
        |pattern: &Pattern<WORDS>| (0..WORDS).all(|index| words[index] & pattern.mask[index] == pattern.value[index]);
    patterns.iter().enumerate().position(|(rule, pattern)| matches(pattern) && accept(rule))
}

/// The rules that one byte of beliefs allows, from a table for [`intersect_rule_sets`] with one word in a set.
///
/// The bytes come one by one: rustc would read an array of them with one load, which stalls after a write of one.
#[inline(always)]
pub fn allowed_rules(table: &[u8], row: usize, byte: u8) -> u64 {
    let rows = table.as_chunks::<8>().0.as_chunks::<256>().0;
    rows.get(row).map_or(0, |row| u64::from_le_bytes(row[usize::from(byte)]))
}

/// Intersects, for each byte of beliefs, the set of rules that its value allows. Returns the first rule that matches
/// and is accepted.
///
/// `table` holds a block for each `64 * WORDS` rules; a block, a row for each byte; a row, a set for each value.
#[inline(always)]
pub fn intersect_rule_sets<const BYTES: usize, const WORDS: usize>(
    table: &[u8],
    bytes: [u8; BYTES],
    mut accept: impl FnMut(usize) -> bool,
) -> Option<usize> {
    let blocks = table.as_chunks::<8>().0.as_chunks::<WORDS>().0.as_chunks::<256>().0.as_chunks::<BYTES>().0;
    for (block_index, block) in blocks.iter().enumerate() {
        let mut rules = [u64::MAX; WORDS];
        for (row, byte) in block.iter().zip(bytes) {
            for (word, allowed) in rules.iter_mut().zip(&row[usize::from(byte)]) {
                *word &= u64::from_le_bytes(*allowed);
            }
        }
        // Which word holds the first match cannot be predicted, so it is found without a branch.
        let occupied =
            rules.iter().enumerate().fold(0_u32, |occupied, (index, &word)| occupied | u32::from(word != 0) << index);
        for index in crate::storage::Ones(occupied) {
            let first = (block_index * WORDS + index as usize) * 64;
            let word = rules.get(index as usize).copied().unwrap_or(0);
            if let Some(rule) = crate::storage::Ones(word).map(|bit| first + bit as usize).find(|&rule| accept(rule)) {
                return Some(rule);
            }
        }
    }
    None
}
