//! `do` bodies that only set flags, and set or shift `one` places, as rows of one table.
//!
//! A row is applied without a branch: each place becomes `(old & keep) + add`. With rules that are matched by a table
//! too, a step then has no jump for the processor to guess. `+ammo(a - 5)` keeps all and adds -5; `+health(100)` keeps
//! nothing and adds 100; a place that the action leaves alone keeps all and adds 0.

use super::Width;
use super::rule_sets::FEWEST_RULES;
use super::tables::{Form, Tables};
use crate::analyse::{BodyKind, Operation, Rule, ShapeKind, Write};
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::term_of;
use crate::model::{ActionId, Optimize, PredicateId, RuleKind, Value};
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, BTreeSet};

/// Every row pays for every place, about as much in all as one jump that is guessed wrong.
const MOST_PLACES: usize = 8;
/// Fewer actions make few jumps to guess between.
const FEWEST_ACTIONS: usize = 5;

#[derive(Clone, Copy)]
pub struct Shift {
    pub keeps: bool,
    pub add: i64,
}

pub struct EffectRow {
    pub action: ActionId,
    pub arguments: Vec<Value>,
    pub flags: BTreeMap<PredicateId, bool>,
    /// Of the value's position in its type.
    pub places: BTreeMap<PredicateId, Shift>,
}

pub struct EffectTable {
    /// By the rules' numbers.
    pub rows: BTreeMap<usize, EffectRow>,
    pub places: BTreeSet<PredicateId>,
    /// It holds the position of any of their values.
    pub word: Width,
}

impl EffectTable {
    /// `None` unless it serves every `rule`, and pays.
    pub fn of(tables: &Tables) -> Option<Self> {
        // A row writes past the counts, and stirs no lane.
        (tables.program.lapsing.is_empty() && !tables.program.has_lanes()).then_some(())?;
        let rules =
            tables.analysis.rules.iter().enumerate().filter(|(_, it)| it.kind == RuleKind::Goal && it.is_possible);
        let mut rows = BTreeMap::new();
        for (at, rule) in rules {
            rows.insert(at, row(tables, rule)?);
        }
        let places: BTreeSet<_> = rows.values().flat_map(|row| row.places.keys().copied()).gather();
        let word = |&place: &PredicateId| match tables.primary(Relation::Atom(place))?.form {
            Form::Places(word) => Some(word),
            _ => None,
        };
        let word = places.iter().filter_map(word).max().unwrap_or(Width::U8);
        let actions: FxHashSet<_> = rows.values().map(|row| row.action).collect();
        let pays = rows.len() >= FEWEST_RULES && actions.len() >= FEWEST_ACTIONS && places.len() <= MOST_PLACES;
        let is_welcome = tables.flags().len() <= 64 && tables.program.options.optimize != Optimize::Size;
        (pays && is_welcome).then_some(Self { rows, places, word })
    }
}

fn row(tables: &Tables, rule: &Rule) -> Option<EffectRow> {
    let ([step], BodyKind::Guarded) = (&rule.body[..], rule.body_kind) else { return None };
    let ShapeKind::Action(action) = tables.analysis.shapes[step.shape].kind else { return None };
    let operation = &tables.analysis.actions[action];
    let arguments: Vec<_> = step.fields.iter().map(|it| it.as_constant()).gather::<Option<_>>()?;
    let mut row = EffectRow { action, arguments, flags: BTreeMap::new(), places: BTreeMap::new() };
    operation.effects.keeps_laws.as_ref()?;
    for write in &operation.effects.fitting_writes() {
        let Relation::Atom(predicate) = write.relation else { return None };
        if !write.variables.is_empty() || write.guard != Cond::TRUE {
            return None;
        } else if tables.is_flag(predicate) {
            *row.flags.entry(predicate).or_default() |= write.adds;
        } else if row.places.insert(predicate, shift(tables, operation, &row.arguments, write)?).is_some() {
            return None;
        }
    }
    Some(row)
}

fn shift(tables: &Tables, operation: &Operation, arguments: &[Value], write: &Write) -> Option<Shift> {
    let (vocabulary, place) = (&tables.analysis.vocabulary, write.predicate()?);
    let ([value], [values]) = (&write.arguments[..], vocabulary.atoms.domains(place)) else { return None };
    if !write.adds || !vocabulary.places.contains(&place) || !values.is_contiguous() || !value.is_linear() {
        return None;
    }
    let (mut add, mut keeps) = (value.constant, false);
    for summand in &value.summands {
        let is_old = Cond::Holds(write.relation, vec![term_of(summand.variable)]);
        match operation.parameters.iter().position(|&it| it == summand.variable) {
            Some(index) => add = add.checked_add(summand.factor.checked_mul(arguments[index])?)?,
            None if !keeps && summand.factor == 1 && operation.precondition.conjuncts().contains(&is_old) => {
                keeps = true
            }
            None => return None,
        }
    }
    Some(Shift { keeps, add: if keeps { add } else { add - values.low() } })
}
