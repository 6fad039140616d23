//! Conditions whose variables all have their values.

use super::query::{Coordinate, Index, Position, Search, Slot, Stage, Test};
use super::search::{Order, Planner};
use super::tables::{Form, Store, View};
use crate::gather::Gather;
use crate::logic::atoms::Block;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::{number, term_of};
use crate::model::{Comparison, Domain, Term};
use crate::sorting::Sorting;
use std::collections::BTreeMap;

impl Test {
    /// It takes a few instructions, whatever its variables' values.
    pub(super) fn is_cheap(&self) -> bool {
        let is_straight = |stage: &Stage| match stage {
            Stage::If(test) => test.is_cheap(),
            Stage::Lookup(_, slot) => slot.is_place(),
            other => matches!(other, Stage::Let(..) | Stage::Counter(..)),
        };
        match self {
            Self::Not(inner) | Self::InUnion(inner) => inner.is_cheap(),
            Self::All(parts) | Self::Any(parts) => parts.iter().all(Self::is_cheap),
            Self::Iff(left, right) => left.is_cheap() && right.is_cheap(),
            Self::Exists(Search(stages)) => stages.iter().flatten().all(is_straight),
            other => cost(other) <= 1,
        }
    }
}

impl Planner<'_> {
    pub fn test(&mut self, cond: &Cond) -> Test {
        match cond {
            Cond::Const(value) => Test::Const(*value),
            Cond::Holds(relation, arguments) => self.holds(*relation, arguments),
            Cond::Within(term, domain) => match self.variables.within(term, domain) {
                Cond::Within(term, domain) => Test::Within(term, domain),
                settled => Test::Const(settled == Cond::TRUE),
            },
            Cond::Not(inner) => !self.test(inner),
            Cond::And(parts) => join(true, parts.iter().map(|part| self.test(part)).gather()),
            Cond::Or(parts) => join(false, parts.iter().map(|part| self.test(part)).gather()),
            Cond::Iff(left, right) => Test::Iff(Box::new(self.test(left)), Box::new(self.test(right))),
            Cond::AnyAdopted(inner) if self.tables.is_in_union(inner) => Test::InUnion(Box::new(self.test(inner))),
            Cond::AnyAdopted(inner) => Test::AnyAdopted(Box::new(self.test(inner))),
            Cond::Count(variables, body, total) => {
                let (found, stage) = self.tally(variables, body);
                let is_total = self.test(&self.variables.compare(Comparison::Equal, total, &term_of(found)));
                Test::Exists(Search(Some(vec![stage, Stage::If(is_total)])))
            }
            Cond::Exists(variables, body) => match self.search(variables, body, Order::Any) {
                Search(None) => Test::Const(false),
                search => Test::Exists(search),
            },
        }
    }

    fn holds(&self, relation: Relation, arguments: &[Term]) -> Test {
        match (self.tables.primary(relation), relation) {
            (Some(view), _) if matches!(view.form, Form::Bits(_)) => {
                let index = self.index(&view.block, arguments);
                Test::Bit(view, index)
            }
            (Some(view), _) => {
                let last = arguments.len() - 1;
                let position = self.index(&Block::packed(view.block.domains[last..].to_vec(), 0), &arguments[last..]);
                Test::Has(self.slot(view, arguments), position)
            }
            (None, Relation::GoalClass) => Test::GoalClass(arguments[0].clone()),
            (None, Relation::Believed(id) | Relation::GoalEntails(id)) => {
                let block = Block::packed(self.tables.analysis.vocabulary.domains(relation), 0);
                Test::Question { id, instance: self.index(&block, arguments) }
            }
            (None, _) => Test::Call(relation, arguments.to_vec()),
        }
    }

    /// The row of `view` that a relation's arguments pick. That of its last column is not read.
    pub fn slot(&self, view: View, arguments: &[Term]) -> Slot {
        let keys = view.columns.len() - 1;
        let rows = Block::packed(view.block.domains[..keys].to_vec(), 0);
        Slot { row: self.index(&rows, &view.arrange(arguments)[..keys]), view }
    }

    /// The number in `block` of the first tuple that starts with `terms`.
    pub fn index(&self, block: &Block, terms: &[Term]) -> Index {
        let mut index = Index { first: block.first, coordinates: Vec::new() };
        for (column, (term, domain)) in terms.iter().zip(&block.domains).enumerate() {
            let (weight, bounds) = (block.weight(column), self.variables.bounds(term));
            if bounds.low == bounds.high || domain.size() == 1 {
                index.first += weight * domain.position(bounds.low).unwrap_or(0);
            } else {
                index.coordinates.push(Coordinate { position: self.position(term, domain), weight });
            }
        }
        index
    }

    fn position(&self, term: &Term, domain: &Domain) -> Position {
        let (offset, size) = (term.clone().plus(-1, &number(domain.low())), domain.size());
        match () {
            () if !domain.is_contiguous() => Position::Among(term.clone(), domain.clone()),
            () if domain.includes(&self.variables.range_of(term)) => Position::Offset { offset, size },
            () => Position::Checked { offset, size },
        }
    }
}

/// Cheap tests go first. That also puts a call after the comparisons that keep its arguments within their types.
fn join(conjunction: bool, parts: Vec<Test>) -> Test {
    let mut flat = Vec::new();
    for part in parts {
        match part {
            Test::Const(value) if value == conjunction => {}
            Test::Const(_) => return part,
            other => flat.push(other),
        }
    }
    let mut flat = merge_bits(conjunction, flat);
    flat.order_by(cost);
    match flat.len() {
        0 | 1 => flat.pop().unwrap_or(Test::Const(conjunction)),
        _ if conjunction => Test::All(flat),
        _ => Test::Any(flat),
    }
}

/// Tests of fixed bits in one word become one mask and compare.
fn merge_bits(conjunction: bool, parts: Vec<Test>) -> Vec<Test> {
    let (mut words, mut others) = (BTreeMap::<(Store, u64), Test>::new(), Vec::new());
    for part in parts {
        let (inner, positive) = if let Test::Not(inner) = &part { (&**inner, false) } else { (&part, true) };
        let Test::Bit(view @ View { form: Form::Bits(array), .. }, index) = inner else {
            others.push(part);
            continue;
        };
        let Some(index) = index.as_constant() else {
            others.push(part);
            continue;
        };
        let (word, bit) = (index / array.word.bits(), 1 << (index % array.word.bits()));
        let wanted = if positive == conjunction { bit } else { 0 };
        let blank = || Test::Mask { view: view.clone(), word, mask: 0, value: 0 };
        if let Test::Mask { mask, value, .. } = words.entry((view.store, word)).or_insert_with(blank) {
            if *mask & bit != 0 && *value & bit != wanted {
                return vec![Test::Const(!conjunction)];
            }
            (*mask, *value) = (*mask | bit, *value | wanted);
        }
    }
    words.into_values().map(|mask| if conjunction { mask } else { !mask }).chain(others).gather()
}

fn cost(test: &Test) -> u8 {
    match test {
        Test::Const(_) | Test::Within(..) | Test::GoalClass(_) => 0,
        Test::Bit(..) | Test::Mask { .. } | Test::Has(..) => 1,
        Test::Not(inner) | Test::InUnion(inner) => cost(inner),
        Test::All(parts) | Test::Any(parts) => parts.iter().map(cost).max().unwrap_or(0),
        Test::Iff(left, right) => cost(left).max(cost(right)),
        Test::AnyAdopted(inner) => cost(inner).max(3),
        Test::Exists(Search(stages)) => {
            let stage_cost = |stage: &Stage| match stage {
                Stage::If(test) => cost(test),
                Stage::Count(..) | Stage::Walk(..) | Stage::Either { .. } | Stage::Each(_) | Stage::Wanted(..) => 3,
                Stage::Sift(_) | Stage::Tally(..) | Stage::Sorted(..) => 4,
                _ => 2,
            };
            stages.iter().flatten().map(stage_cost).max().unwrap_or(0)
        }
        Test::Call(..) => 4,
        Test::Question { .. } => 5,
    }
}
