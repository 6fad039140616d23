//! How little of its inputs a check has to explore. Both reductions are exact: `docs/verification.md` has the reasons.
//!
//! An input that only the agent's own transitions read is left out of the stored state. The world can give it any
//! value just before each of them, so its last value tells nothing about the future.

mod classes;

use super::checks::{MetaAction, Prefix, Property};
use super::{Analysis, ShapeKind, Write};
use crate::gather::Gather;
use crate::logic::atoms::GroundAtom;
use crate::logic::cond::{Cond, Relation};
use crate::model::{PredicateId, Program, Run, Strategy};
use classes::Classes;
use std::collections::BTreeSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    pub predicate: PredicateId,
    pub values: Values,
    pub is_stored: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Values {
    /// Nothing reads it, so it may as well stay as it starts.
    Unread,
    Each,
    /// The first and last value of each class, at a `one` place.
    Classes(Vec<Run>),
}

/// For a check with this strategy and property, which may be `#[prompt]`.
pub fn explored(
    program: &Program,
    analysis: &Analysis,
    strategy: Strategy,
    is_prompt: bool,
    property: &Property,
) -> Vec<Input> {
    if program.inputs().next().is_none() {
        return Vec::new();
    }
    let parts = property.parts();
    let conditions: Vec<&Cond> =
        parts.iter().filter_map(|part| if let Property::Condition(cond) = part { Some(cond) } else { None }).gather();
    let classes = Classes::of(program, analysis, strategy, &conditions, &named_rules(&parts));
    let mut stored = watched(analysis);
    stored.extend(program.notes.keys());
    conditions.iter().for_each(|cond| stored.extend(analysis.vocabulary.inputs(cond)));
    // Fairness asks what stays possible between the agent's turns, and a prompt tick whether it would stop.
    let sees_all =
        strategy == Strategy::AnyFair || is_prompt && program.has_time || parts.iter().copied().any(sees_any_change);
    let input = |predicate| Input {
        predicate,
        values: if stored.contains(&predicate) || classes.is_read(predicate) {
            let classes = classes.of_place(predicate);
            let is_noted = program.notes.contains_key(&predicate);
            classes.map(|it| if is_noted { in_pairs(&it) } else { it }).map_or(Values::Each, Values::Classes)
        } else {
            Values::Unread
        },
        is_stored: sees_all || stored.contains(&predicate),
    };
    program.inputs().map(input).gather()
}

/// To `new`, another value of the same class is news. Two values of each class can make any such news.
fn in_pairs(classes: &[Run]) -> Vec<Run> {
    let halves = |&Run { low, high }: &Run| [Run { low, high: low }, Run { low: low + 1, high }];
    classes.iter().flat_map(halves).filter(|run| run.low <= run.high).gather()
}

/// Whether a change of inputs that no condition reads can still change its truth.
fn sees_any_change(part: &Property) -> bool {
    use Property::*;
    matches!(
        part,
        Init | Done | Blocked | Idle | Stopped | Enabled(_) | Applies(_) | Can(..) | Prefixed(Prefix::Next, _)
    )
}

/// The numbers of the rules of which the property names an instance.
fn named_rules(parts: &[&Property]) -> BTreeSet<usize> {
    let mut named = BTreeSet::new();
    for part in parts {
        match part {
            Property::Applies(it) => _ = named.insert(it.rule),
            Property::Can(moves, _) => {
                named.extend(
                    moves.iter().filter_map(|it| if let MetaAction::Apply(it) = it { Some(it.rule) } else { None }),
                );
            }
            _ => {}
        }
    }
    named
}

/// The predicates whose values matter between the agent's turns: to a law, an event, or a goal that may be dropped.
fn watched(analysis: &Analysis) -> BTreeSet<PredicateId> {
    let (vocabulary, mut watched) = (&analysis.vocabulary, analysis.laws.constrained.clone());
    analysis.events.values().for_each(|event| watched.extend(event.reads(vocabulary)));
    analysis.items.iter().for_each(|item| watched.extend(vocabulary.inputs(&item.believed)));
    let literal = |write: &Write| if let Relation::GoalLiteral(it, _) = write.relation { Some(it) } else { None };
    let adopted = adoptions(analysis).filter_map(literal).chain(class_atoms(analysis).map(|atom| atom.predicate));
    for predicate in adopted.gather::<BTreeSet<_>>() {
        watched.extend(vocabulary.inputs_of(Relation::Atom(predicate)));
    }
    watched
}

/// The writes that build the goals of `adopt` steps.
fn adoptions(analysis: &Analysis) -> impl Iterator<Item = &Write> {
    let goals =
        analysis.shapes.values().filter_map(|it| if let ShapeKind::Adopt(goal) = &it.kind { Some(goal) } else { None });
    goals.flat_map(|goal| &goal.writes)
}

struct ClassAtom {
    predicate: PredicateId,
    last_argument: Option<i64>,
}

/// The atoms of the goals that are no conjunctions of literals.
fn class_atoms(analysis: &Analysis) -> impl Iterator<Item = ClassAtom> {
    let atoms = analysis.class_formulas.iter().flat_map(|formula| formula.atoms());
    atoms.filter_map(|atom| match analysis.vocabulary.atoms.decode(atom) {
        GroundAtom::Atom(predicate, tuple) => Some(ClassAtom { predicate, last_argument: tuple.last().copied() }),
        GroundAtom::Sentence(_) => None,
    })
}
