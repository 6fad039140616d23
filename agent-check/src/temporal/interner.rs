//! Numbers for values, in the order in which they are first seen.

use std::collections::HashMap;
use std::hash::Hash;

pub(crate) struct Interner<T> {
    values: Vec<T>,
    numbers: HashMap<T, u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), numbers: HashMap::new() }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    pub fn intern(&mut self, value: T) -> u32 {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }

    #[inline(always)]
    pub fn get(&self, number: u32) -> &T {
        &self.values.as_slice()[number as usize]
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }
}
