//! Relations that the compiler knows in full.

use crate::gather::Gather;
use crate::model::{Domain, Value};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

pub fn tuple_count(domains: &[Domain]) -> u64 {
    domains.iter().fold(1, |count, domain| count.saturating_mul(domain.size()))
}

/// A tuple's place in lexicographic order.
pub fn rank(domains: &[Domain], tuple: &[Value]) -> Option<u64> {
    let mut rank = 0;
    for (domain, &value) in domains.iter().zip(tuple) {
        rank = rank * domain.size() + domain.position(value)?;
    }
    Some(rank)
}

pub fn tuple_at(domains: &[Domain], mut rank: u64) -> Vec<Value> {
    let mut tuple = vec![0; domains.len()];
    for (value, domain) in tuple.iter_mut().zip(domains).rev() {
        *value = domain.value_at(rank % domain.size()).unwrap_or(0);
        rank /= domain.size();
    }
    tuple
}

/// A set of tuples. The product of its domains' sizes fits a `u64`.
#[derive(Clone, Debug)]
pub struct Facts {
    pub domains: Vec<Domain>,
    ranks: BTreeSet<u64>,
    /// For each column that was searched, the tuples' ranks with that column moved to the end.
    by_column: RefCell<BTreeMap<usize, BTreeSet<u64>>>,
}

impl PartialEq for Facts {
    fn eq(&self, other: &Self) -> bool {
        self.contents() == other.contents()
    }
}

impl Facts {
    pub fn new(domains: Vec<Domain>) -> Self {
        Self { domains, ranks: BTreeSet::new(), by_column: RefCell::default() }
    }

    /// Equal for equal tables.
    pub fn contents(&self) -> impl Ord {
        (self.ranks.len(), &self.ranks, &self.domains)
    }

    pub fn len(&self) -> usize {
        self.ranks.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ranks.is_empty()
    }

    /// Whether the tuple is new. One outside the domains is not added.
    pub fn insert(&mut self, tuple: &[Value]) -> bool {
        rank(&self.domains, tuple).is_some_and(|rank| self.insert_rank(rank))
    }

    pub fn insert_rank(&mut self, rank: u64) -> bool {
        if !self.ranks.insert(rank) {
            return false;
        }
        for (&column, ranks) in self.by_column.get_mut() {
            ranks.insert(move_to_end(&self.domains, column, rank));
        }
        true
    }

    pub fn contains(&self, tuple: &[Value]) -> bool {
        rank(&self.domains, tuple).is_some_and(|rank| self.ranks.contains(&rank))
    }

    pub fn tuples(&self) -> impl Iterator<Item = Vec<Value>> {
        self.ranks.iter().map(|&rank| tuple_at(&self.domains, rank))
    }

    /// The ranks, ascending, that the tuples would have if `column` were the last.
    pub fn ranks_by(&self, column: usize) -> Vec<u64> {
        self.with_ranks_by(column, |ranks| ranks.iter().copied().gather())
    }

    fn with_ranks_by<T>(&self, column: usize, read: impl FnOnce(&BTreeSet<u64>) -> T) -> T {
        if column + 1 >= self.domains.len() {
            return read(&self.ranks);
        }
        let moved = || self.ranks.iter().map(|&rank| move_to_end(&self.domains, column, rank)).collect();
        read(self.by_column.borrow_mut().entry(column).or_insert_with(moved))
    }

    /// The values in `column` of the tuples that agree with `tuple` elsewhere.
    pub fn row(&self, column: usize, tuple: &mut [Value]) -> Vec<Value> {
        let domain = &self.domains[column];
        tuple[column] = domain.low();
        let Some(first) = rank(&self.domains, tuple).map(|rank| move_to_end(&self.domains, column, rank)) else {
            return Vec::new();
        };
        self.with_ranks_by(column, |ranks| {
            ranks.range(first..first + domain.size()).filter_map(|rank| domain.value_at(rank - first)).gather()
        })
    }

    /// Whether the other columns leave `column` at most one value.
    pub fn is_function(&self, column: usize) -> bool {
        let size = self.domains[column].size();
        self.with_ranks_by(column, |ranks| ranks.iter().zip(ranks.iter().skip(1)).all(|(a, b)| a / size != b / size))
    }
}

fn move_to_end(domains: &[Domain], column: usize, rank: u64) -> u64 {
    let (after, size) = (tuple_count(&domains[column + 1..]), domains[column].size());
    (rank / after / size * after + rank % after) * size + rank / after % size
}
