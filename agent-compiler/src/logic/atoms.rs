//! A number for each ground atom: open atoms first, then closed ones, derived ones, and sentences.

use super::facts::{rank, tuple_at, tuple_count};
use crate::gather::Gather;
use crate::ids::IdVec;
use crate::model::{Domain, PredicateId, PredicateKind, Program, Sort, Value};
use crate::sorting::Sorting;

/// Where a relation's tuples lie in a bit vector: a row of `stride` bits for the values of the last column.
#[derive(Clone, Debug)]
pub struct Block {
    pub domains: Vec<Domain>,
    pub first: u64,
    pub stride: u64,
}

impl Block {
    /// Starts at `from` or just after. Rows are padded so that a short one never straddles two words.
    pub fn aligned(domains: Vec<Domain>, from: u64) -> Self {
        let columns = domains.last().map_or(1, Domain::size);
        let padded = if columns <= 64 { columns.next_power_of_two() } else { columns.next_multiple_of(64) };
        let stride = if domains.len() > 1 { padded } else { columns };
        Self { first: from.next_multiple_of(padded.min(64)), stride, domains }
    }

    pub fn packed(domains: Vec<Domain>, first: u64) -> Self {
        Self { stride: domains.last().map_or(1, Domain::size), first, domains }
    }

    pub fn columns(&self) -> u64 {
        self.domains.last().map_or(1, Domain::size)
    }

    pub fn rows(&self) -> u64 {
        tuple_count(&self.domains) / self.columns()
    }

    pub fn end(&self) -> u64 {
        self.first.saturating_add(self.rows().saturating_mul(self.stride))
    }

    pub fn number_at(&self, rank: u64) -> u64 {
        self.first + rank / self.columns() * self.stride + rank % self.columns()
    }

    pub fn number(&self, tuple: &[Value]) -> Option<u64> {
        rank(&self.domains, tuple).map(|rank| self.number_at(rank))
    }

    pub fn tuple(&self, number: u64) -> Vec<Value> {
        let offset = number - self.first;
        tuple_at(&self.domains, offset / self.stride * self.columns() + offset % self.stride)
    }

    /// How far apart the numbers of two tuples are that differ by one in `column`.
    pub fn weight(&self, column: usize) -> u64 {
        match self.domains.len() - 1 {
            last if column == last => 1,
            last => tuple_count(&self.domains[column + 1..last]) * self.stride,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GroundAtom {
    Atom(PredicateId, Vec<Value>),
    Sentence(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Atoms {
    /// A static predicate's block only gives its domains.
    pub blocks: IdVec<PredicateId, Block>,
    /// The predicates that have numbers, in their order.
    pub order: Vec<PredicateId>,
    pub open_end: u64,
    pub closed_end: u64,
    pub first_sentence: u64,
}

impl Atoms {
    pub fn of(program: &Program) -> Self {
        let mut atoms = Self {
            blocks: program.predicates.ids().map(|id| Block::packed(argument_domains(program, id), 0)).collect(),
            ..Self::default()
        };
        atoms.open_end = atoms.number_all(program, 0, |kind| kind == PredicateKind::Open);
        atoms.closed_end = atoms.number_all(program, atoms.open_end, PredicateKind::is_closed);
        atoms.first_sentence =
            atoms.number_all(program, atoms.closed_end, |kind| matches!(kind, PredicateKind::Derived(_)));
        atoms
    }

    fn number_all(&mut self, program: &Program, mut next: u64, has_kind: impl Fn(PredicateKind) -> bool) -> u64 {
        let mut ids: Vec<_> = program.predicates.ids().filter(|&id| has_kind(program.predicates[id].kind)).gather();
        // Atoms without arguments come first and together, as they lie in the belief base.
        ids.order_by(|&id| !program.predicates[id].arguments.is_empty());
        for &id in &ids {
            self.blocks[id] = Block::aligned(self.blocks[id].domains.clone(), next);
            next = self.blocks[id].end();
        }
        self.order.extend(ids);
        next
    }

    pub fn domains(&self, predicate: PredicateId) -> &[Domain] {
        &self.blocks[predicate].domains
    }

    pub fn number(&self, predicate: PredicateId, tuple: &[Value]) -> Option<u32> {
        self.blocks[predicate].number(tuple).map(|number| number as u32)
    }

    pub fn sentence(&self, index: usize) -> u32 {
        (self.first_sentence + index as u64) as u32
    }

    pub fn is_open(&self, atom: u32) -> bool {
        u64::from(atom) < self.open_end
    }

    pub fn decode(&self, atom: u32) -> GroundAtom {
        let atom = u64::from(atom);
        match self.order.get(self.order.partition_point(|&id| self.blocks[id].end() <= atom)) {
            Some(&predicate) => GroundAtom::Atom(predicate, self.blocks[predicate].tuple(atom)),
            None => GroundAtom::Sentence((atom - self.first_sentence) as usize),
        }
    }

    /// The atom as a user would write it.
    pub fn text(&self, program: &Program, atom: u32) -> String {
        match self.decode(atom) {
            GroundAtom::Atom(predicate, tuple) => {
                call_text(program, &program.predicates[predicate].item.name.text, self.domains(predicate), &tuple)
            }
            GroundAtom::Sentence(index) => format!("sentence {index}"),
        }
    }
}

pub fn value_text(program: &Program, domain: &Domain, value: Value) -> String {
    match program.names.get(value as usize) {
        Some(name) if domain.sort == Sort::Name => name.text.clone(),
        _ => value.to_string(),
    }
}

/// `name(A, 1)`, or `name` alone.
pub fn call_text(program: &Program, name: &str, domains: &[Domain], tuple: &[Value]) -> String {
    spelled(
        name,
        &domains.iter().zip(tuple).map(|(domain, &value)| value_text(program, domain, value)).gather::<Vec<_>>(),
    )
}

/// `name(arguments)`. In the name of a `send`, `#` stands for the first of them.
pub fn spelled(name: &str, arguments: &[String]) -> String {
    let (name, arguments) = match arguments.split_first().filter(|_| name.contains('#')) {
        Some((receiver, rest)) => (name.replace('#', receiver), rest),
        None => (name.to_owned(), arguments),
    };
    if arguments.is_empty() { name } else { format!("{name}({})", arguments.join(", ")) }
}

pub fn argument_domains(program: &Program, predicate: PredicateId) -> Vec<Domain> {
    program.predicates[predicate].arguments.iter().map(|&it| program.types[it].domain.clone()).gather()
}
