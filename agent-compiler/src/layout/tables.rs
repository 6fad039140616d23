//! The arrays in which relations lie.

use super::Width;
use super::adopted::Adoption;
use crate::analyse::{Analysis, MOST_LINKED_VALUES, indexes};
use crate::gather::Gather;
use crate::logic::atoms::Block;
use crate::logic::cond::{FactsId, Relation};
use crate::logic::facts::{Facts, tuple_count};
use crate::model::{Domain, Optimize, PredicateId, PredicateKind, Program, Value};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

/// A shorter column is searched about as fast as an index of it is kept up to date.
const SHORTEST_INDEXED_COLUMN: u64 = 4;
const SHORTEST_PROJECTED_COLUMN: u64 = 16;
const LARGEST_INDEX_BITS: u64 = 1 << 18;
/// A table of facts may have this many slots more than its facts call for.
const SPARE_SLOTS: u64 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Store {
    /// The closed predicates without arguments.
    Flags,
    /// A closed or stored derived predicate.
    Predicate(PredicateId),
    /// A copy of it with this column last.
    Transposed(PredicateId, usize),
    /// For a predicate of two arguments, the values of the other column for which this one has any.
    Projected(PredicateId, usize),
    /// The values that meet the condition of the planner's view with this number.
    Maintained(usize),
    Held(bool),
    Implied(bool),
    Sentences,
    Items,
    Active,
    /// The literals of the adopted goal at hand.
    Goal(bool),
    /// Constant, with this column last.
    Facts(FactsId, usize),
}

impl Store {
    /// The predicate of which this is an index.
    pub fn indexed(self) -> Option<PredicateId> {
        if let Self::Transposed(it, _) | Self::Projected(it, _) = self { Some(it) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Bits(BitArray),
    /// For each row, the position of its one value.
    Places(Width),
    /// For each row, the positions of its values.
    Lists,
    /// The same for the few rows that have any.
    KeyedLists,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitArray {
    pub word: Width,
    pub words: u64,
}

impl BitArray {
    pub fn of(bits: u64) -> Self {
        Self::with_word(Width::of_bits(bits), bits)
    }

    pub fn with_word(word: Width, bits: u64) -> Self {
        Self { word, words: bits.div_ceil(word.bits()) }
    }
}

/// A relation as one store holds it. A *materialised* view is a `Maintained`, and is read through one of these.
#[derive(Clone, Debug)]
pub struct View {
    pub store: Store,
    pub form: Form,
    pub block: Block,
    /// The relation's column for each of the block's.
    pub columns: Vec<usize>,
}

impl View {
    pub fn arrange<T: Clone>(&self, arguments: &[T]) -> Vec<T> {
        self.columns.iter().map(|&column| arguments[column].clone()).gather()
    }

    /// The numbers in the block of these tuples of the relation, ascending.
    pub fn numbers(&self, facts: &Facts) -> Vec<u64> {
        let number = |tuple: Vec<Value>| self.block.number(&self.arrange(&tuple));
        let mut numbers: Vec<_> = facts.tuples().filter_map(number).gather();
        numbers.sort_unstable();
        numbers
    }
}

pub struct Tables<'a> {
    pub program: &'a Program,
    pub analysis: &'a Analysis,
    /// Once the belief base's fields are settled, no other index can be had.
    pub kept_indexes: Option<BTreeSet<Store>>,
    pub(super) adoption: Adoption,
    facts: RefCell<BTreeMap<Store, View>>,
}

impl<'a> Tables<'a> {
    pub fn new(program: &'a Program, analysis: &'a Analysis) -> Self {
        Self {
            program,
            analysis,
            kept_indexes: None,
            adoption: Adoption::of(program, analysis),
            facts: RefCell::default(),
        }
    }

    fn can_keep(&self, index: &View) -> bool {
        self.kept_indexes.as_ref().is_none_or(|kept| kept.contains(&index.store))
    }

    /// Without an index, a recursive `def` would scan a whole type for each atom that it derives.
    fn largest_index(&self, predicate: PredicateId) -> u64 {
        if self.analysis.vocabulary.links.contains(&predicate) { MOST_LINKED_VALUES.pow(2) } else { LARGEST_INDEX_BITS }
    }

    /// Whether most keys of a `one` place start without a value, and the program takes values away.
    pub(super) fn is_sparse_place(&self, place: PredicateId) -> bool {
        let Analysis { actions, events, initial, vocabulary, .. } = self.analysis;
        let mut writes = actions.values().chain(events.values()).flat_map(|it| &it.effects.writes);
        let filled = initial.get(&Relation::Atom(place)).map_or(0, |facts| facts.len() as u64);
        2 * filled < vocabulary.atoms.blocks[place].rows()
            && writes.any(|write| !write.adds && write.relation == Relation::Atom(place))
    }

    /// How many `one` places of the predicate each `sense` writes, if any.
    pub(super) fn sensed_places(&self, id: PredicateId) -> Option<u64> {
        let predicate = &self.program.predicates[id];
        let has_closure = predicate.input.as_ref().is_some_and(|input| input.closure.is_some());
        (predicate.one && has_closure).then(|| self.analysis.vocabulary.atoms.blocks[id].rows())
    }

    /// The closed predicates without arguments, in the order of their bits.
    pub fn flags(&self) -> &'a [PredicateId] {
        let order = &self.analysis.vocabulary.atoms.order;
        let closed = &order[order.partition_point(|&it| self.program.predicates[it].kind == PredicateKind::Open)..];
        &closed[..closed.partition_point(|&it| self.is_flag(it))]
    }

    pub fn is_flag(&self, predicate: PredicateId) -> bool {
        let predicate = &self.program.predicates[predicate];
        predicate.kind.is_closed() && predicate.arguments.is_empty()
    }

    /// The array of a store that several relations share, or that is no predicate's.
    pub fn shared(&self, store: Store) -> BitArray {
        let vocabulary = &self.analysis.vocabulary;
        BitArray::of(match store {
            Store::Flags => self.flags().len() as u64,
            Store::Held(_) | Store::Implied(_) => vocabulary.atoms.open_end,
            Store::Sentences => vocabulary.sentence_count as u64,
            Store::Items => vocabulary.item_count as u64,
            Store::Active => vocabulary.typed_goal_count(),
            Store::Goal(_) => vocabulary.goal_atoms(),
            _ => 0,
        })
    }

    /// Where a relation is kept. `None` for one that is computed.
    pub fn primary(&self, relation: Relation) -> Option<View> {
        let vocabulary = &self.analysis.vocabulary;
        let shared = |store, block: Block| {
            let columns = (0..block.domains.len()).gather();
            View { store, form: Form::Bits(self.shared(store)), block, columns }
        };
        let atoms = |predicate| vocabulary.atoms.blocks[predicate].clone();
        Some(match relation {
            Relation::Atom(it) if vocabulary.on_demand.contains_key(&it) => return None,
            Relation::Atom(it) if self.is_flag(it) => {
                shared(Store::Flags, Block::packed(Vec::new(), atoms(it).first - vocabulary.atoms.open_end))
            }
            Relation::Atom(it) => {
                let domains = vocabulary.atoms.domains(it);
                let build = if self.program.predicates[it].one { places } else { bits };
                build(Store::Predicate(it), domains, (0..domains.len()).gather())
            }
            Relation::Held(it, sign) => shared(Store::Held(sign), atoms(it)),
            Relation::Implied(it, sign) => shared(Store::Implied(sign), atoms(it)),
            Relation::GoalLiteral(it, sign) => shared(Store::Goal(sign), atoms(it)),
            Relation::Active(goal) => shared(Store::Active, vocabulary.typed[goal].clone()),
            Relation::Sentence => shared(Store::Sentences, Block::packed(vec![indexes(vocabulary.sentence_count)], 0)),
            Relation::Item => shared(Store::Items, Block::packed(vec![indexes(vocabulary.item_count)], 0)),
            Relation::Facts(it) => self.facts(it, vocabulary.facts[it].domains.len().saturating_sub(1)),
            Relation::Def(_) | Relation::Believed(_) | Relation::GoalClass | Relation::GoalEntails(_) => return None,
        })
    }

    /// A view whose rows are the values of `column`, if one is worth its space.
    pub fn by_column(&self, relation: Relation, column: usize) -> Option<View> {
        if let Relation::Facts(facts) = relation {
            return Some(self.facts(facts, column));
        }
        let primary = self.primary(relation)?;
        let domains = &primary.block.domains;
        match primary.store {
            _ if column + 1 == domains.len() => Some(primary),
            Store::Predicate(it) if self.program.options.optimize != Optimize::Size => {
                let view = bits(Store::Transposed(it, column), domains, with_last(domains.len(), column));
                let is_long = domains[column].size() >= SHORTEST_INDEXED_COLUMN;
                (is_long && view.block.end() <= self.largest_index(it) && self.can_keep(&view)).then_some(view)
            }
            _ => None,
        }
    }

    /// The view that tells for which values of the other column `column` has any.
    pub fn projected(&self, predicate: PredicateId, column: usize) -> Option<View> {
        let domains = self.analysis.vocabulary.atoms.domains(predicate);
        let other = (domains.len() == 2).then(|| 1 - column)?;
        let rows = self.by_column(Relation::Atom(predicate), column)?;
        let pays = domains[other].size() >= SHORTEST_PROJECTED_COLUMN && matches!(rows.form, Form::Bits(_));
        (pays && self.program.options.optimize != Optimize::Size)
            .then(|| bits(Store::Projected(predicate, column), domains, vec![other]))
            .filter(|view| self.can_keep(view))
    }

    fn facts(&self, id: FactsId, column: usize) -> View {
        let store = Store::Facts(id, column);
        let choose = || {
            let facts = &self.analysis.vocabulary.facts[id];
            let (count, columns) = (facts.len() as u64, with_last(facts.domains.len(), column));
            let listed = places(store, &facts.domains, columns.clone());
            let has_few_rows = listed.block.rows() <= SPARE_SLOTS + 4 * count;
            if columns.len() > 1 && has_few_rows && facts.is_function(column) {
                listed
            } else if columns.len() < 2 || tuple_count(&facts.domains) <= SPARE_SLOTS + 64 * count {
                bits(store, &facts.domains, columns)
            } else {
                View { form: if has_few_rows { Form::Lists } else { Form::KeyedLists }, ..listed }
            }
        };
        self.facts.borrow_mut().entry(store).or_insert_with(choose).clone()
    }
}

fn with_last(arity: usize, column: usize) -> Vec<usize> {
    (0..arity).filter(|&it| it != column).chain((column < arity).then_some(column)).gather()
}

fn arranged(domains: &[Domain], columns: &[usize]) -> Vec<Domain> {
    columns.iter().map(|&column| domains[column].clone()).gather()
}

/// A row fills a word where it can, so that reading one needs no shift.
pub(super) fn bits(store: Store, domains: &[Domain], columns: Vec<usize>) -> View {
    let block = Block::aligned(arranged(domains, &columns), 0);
    View { store, form: Form::Bits(BitArray::with_word(Width::of_bits(block.stride), block.end())), block, columns }
}

fn places(store: Store, domains: &[Domain], columns: Vec<usize>) -> View {
    let block = Block::packed(arranged(domains, &columns), 0);
    View { store, form: Form::Places(Width::holding(block.columns())), block, columns }
}
