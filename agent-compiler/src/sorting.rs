//! Sorting that is cheap to compile.
//!
//! rustc makes a copy of the standard sort for each type and closure. Only hot sorts of plain numbers are worth one.

use std::cmp::Ordering;

pub trait Sorting<T> {
    /// As `sort`.
    fn order(&mut self)
    where
        T: Ord;

    /// As `sort_by_cached_key`.
    fn order_by<Key: Ord>(&mut self, key: impl FnMut(&T) -> Key);
}

impl<T> Sorting<T> for [T] {
    fn order(&mut self)
    where
        T: Ord,
    {
        let sources = ascending(self.len(), &|a, b| self[a].cmp(&self[b]));
        permute(sources, &mut |a, b| self.swap(a, b));
    }

    fn order_by<Key: Ord>(&mut self, mut key: impl FnMut(&T) -> Key) {
        if self.len() < 2 {
            return;
        }
        let mut keys = Vec::with_capacity(self.len());
        for item in &*self {
            keys.push(key(item));
        }
        permute(ascending(keys.len(), &|a, b| keys[a].cmp(&keys[b])), &mut |a, b| self.swap(a, b));
    }
}

fn ascending(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places: Vec<usize> = (0..count).collect();
    places.sort_by(|&a, &b| compare(a, b));
    places
}

/// Moves the item at `sources[at]` to `at`, a cycle at a time. A place that is done is its own source.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut at = start;
        while sources[at] != start {
            let source = std::mem::replace(&mut sources[at], at);
            swap(at, source);
            at = source;
        }
        sources[at] = at;
    }
}

#[cfg(test)]
mod tests {
    use super::Sorting;

    #[test]
    fn it_agrees_with_the_stable_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let mut own: Vec<(u8, usize)> = (0..length).map(|at| (rng.u8(..12), at)).collect();
            let (mut whole, mut expected) = (own.clone(), own.clone());
            own.order_by(|it| it.0);
            whole.order();
            expected.sort_by_key(|it| it.0);
            assert_eq!((&own, &whole), (&expected, &expected));
        }
    }
}
