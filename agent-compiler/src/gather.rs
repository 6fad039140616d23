//! `collect`, at a fraction of the time to compile.
//!
//! Every user builds this crate, and most of that goes into copies of generic code. Each `collect` brings a dozen
//! functions, and one into a B-tree brings a sort as well. A plain loop needs only `next`.

use std::collections::{BTreeMap, BTreeSet};

pub trait Gather: Iterator + Sized {
    /// As `collect`.
    fn gather<C: Gathered<Self::Item>>(self) -> C {
        C::gathered(self)
    }
}

impl<I: Iterator> Gather for I {}

/// As `FromIterator`.
pub trait Gathered<T> {
    fn gathered(items: impl Iterator<Item = T>) -> Self;
}

impl<T> Gathered<T> for Vec<T> {
    fn gathered(items: impl Iterator<Item = T>) -> Self {
        let mut all = Self::new();
        for item in items {
            all.push(item);
        }
        all
    }
}

impl<T: Ord> Gathered<T> for BTreeSet<T> {
    fn gathered(items: impl Iterator<Item = T>) -> Self {
        let mut all = Self::new();
        for item in items {
            all.insert(item);
        }
        all
    }
}

impl<K: Ord, V> Gathered<(K, V)> for BTreeMap<K, V> {
    fn gathered(items: impl Iterator<Item = (K, V)>) -> Self {
        let mut all = Self::new();
        for (key, value) in items {
            all.insert(key, value);
        }
        all
    }
}

impl<T> Gathered<Option<T>> for Option<Vec<T>> {
    fn gathered(items: impl Iterator<Item = Option<T>>) -> Self {
        let mut all = Vec::new();
        for item in items {
            all.push(item?);
        }
        Some(all)
    }
}

impl<T, E> Gathered<Result<T, E>> for Result<Vec<T>, E> {
    fn gathered(items: impl Iterator<Item = Result<T, E>>) -> Self {
        let mut all = Vec::new();
        for item in items {
            all.push(item?);
        }
        Ok(all)
    }
}
