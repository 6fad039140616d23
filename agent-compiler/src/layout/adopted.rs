//! Reading adopted goals: through their union where atoms are few, and else by a loop through their literals.

use super::query::{Stage, Wanted};
use super::search::{Draft, Order, Planner};
use super::tables::{BitArray, Tables};
use crate::analyse::{Analysis, ShapeKind};
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::facts::tuple_count;
use crate::model::{Optimize, PredicateId, Program, Term, VariableId};
use crate::sorting::Sorting;
use std::collections::BTreeSet;
use std::ops::Range;

/// A union is worked out anew whenever a goal goes, which must not take longer than the loops that it spares.
const MOST_UNITED_ATOMS: u64 = 1024;

/// How a program uses adopted goals.
#[derive(Default)]
pub struct Adoption {
    /// The program adopts goals, or has no other way to meet a `G`, or has made room for the host's.
    is_expected: bool,
    /// The atoms that the union covers.
    united: Range<u64>,
}

impl Adoption {
    pub fn of(program: &Program, analysis: &Analysis) -> Self {
        let mut read = BTreeSet::new();
        for rule in &analysis.rules {
            rule.applies.visit_signed(true, &mut |relation, _| {
                read.extend(if let Relation::GoalLiteral(it, _) = relation { Some(it) } else { None });
            });
        }
        let has_own_goals = !analysis.items.is_empty() || !analysis.typed_goals.is_empty();
        let adopts = analysis.shapes.values().any(|shape| matches!(shape.kind, ShapeKind::Adopt(_)));
        let is_wanted = adopts || (!read.is_empty() && (!has_own_goals || program.options.goal_capacity.is_some()));
        let is_expected = is_wanted && analysis.goal_capacity > 0;
        let mut blocks: Vec<_> = read.iter().map(|&it| &analysis.vocabulary.atoms.blocks[it]).gather();
        blocks.order_by(|block| block.end() - block.first);
        let mut united = 0..0;
        for block in blocks.into_iter().filter(|_| is_expected && program.options.optimize != Optimize::Size) {
            let start = if united.is_empty() { block.first } else { block.first.min(united.start) };
            let wider = start / 64 * 64..block.end().max(united.end);
            if wider.end - wider.start <= MOST_UNITED_ATOMS {
                united = wider;
            }
        }
        // With one slot, a goal of bits is its own union.
        let is_one_word = analysis.goal_capacity == 1 && analysis.vocabulary.goal_atoms() <= 64;
        Self { is_expected, united: if is_one_word { 0..0 } else { united } }
    }
}

impl Tables<'_> {
    /// Whether adopted goals are part of the common path.
    pub fn expects_goals(&self) -> bool {
        self.adoption.is_expected
    }

    /// The array of each side of the union, and the number of its first atom.
    pub fn union(&self) -> (BitArray, u64) {
        (BitArray::of(self.adoption.united.end - self.adoption.united.start), self.adoption.united.start)
    }

    /// Whether some goal meets `cond` exactly if the union does.
    pub(super) fn is_in_union(&self, cond: &Cond) -> bool {
        match cond {
            Cond::Holds(Relation::GoalLiteral(it, _), _) => {
                let (block, united) = (&self.analysis.vocabulary.atoms.blocks[*it], &self.adoption.united);
                united.start <= block.first && block.end() <= united.end
            }
            Cond::Or(parts) => parts.iter().all(|part| self.is_in_union(part)),
            _ => false,
        }
    }
}

/// A literal that some adopted goal has wherever `cond` holds.
struct GoalLiteral<'c> {
    predicate: PredicateId,
    positive: bool,
    arguments: &'c [Term],
}

fn literal_with(cond: &Cond, variable: VariableId) -> Option<GoalLiteral<'_>> {
    match cond {
        Cond::AnyAdopted(inner) | Cond::Exists(_, inner) => literal_with(inner, variable),
        Cond::And(parts) => parts.iter().find_map(|part| literal_with(part, variable)),
        &Cond::Holds(Relation::GoalLiteral(predicate, positive), ref arguments) => {
            let has_it = arguments.iter().any(|term| term.as_variable() == Some(variable));
            has_it.then_some(GoalLiteral { predicate, positive, arguments })
        }
        _ => None,
    }
}

/// A loop, and the variables that take their values from it.
pub(super) struct GoalLoop {
    wanted: Wanted,
    variables: Vec<VariableId>,
    /// The waiting conjunct that then needs no test.
    settles: Option<usize>,
}

impl Planner<'_> {
    /// The variables in the next columns come with `variable`, if they are next in order too.
    pub(super) fn goal_loop(&self, draft: &Draft, variable: VariableId, order: Order) -> Option<GoalLoop> {
        let is_other_open = |it: &VariableId| *it != variable && draft.open.contains(it);
        let mut waiting = draft.waiting.iter().enumerate().filter(|(_, it)| !it.cond.is_literal());
        let (conjunct, GoalLiteral { predicate, positive, arguments }) = waiting.find_map(|(index, it)| {
            let needs_loop = |inner: &Cond| !self.tables.is_in_union(inner) || it.free.iter().any(is_other_open);
            let is_of_any = it.cond.contains(&mut |part| matches!(part, Cond::AnyAdopted(inner) if needs_loop(inner)));
            Some((index, literal_with(&it.cond, variable).filter(|_| is_of_any)?))
        })?;
        let (block, free) = (&self.tables.analysis.vocabulary.atoms.blocks[predicate], &draft.waiting[conjunct].free);
        let is_known = |term: &&Term| draft.is_known(term) && term.variables().all(|it| free.contains(&it));
        let known = arguments.iter().take_while(is_known).count();
        let column = arguments.iter().position(|term| term.as_variable() == Some(variable))?;
        let mut variables = vec![variable];
        for next in arguments[column + 1..].iter().map_while(Term::as_variable) {
            let is_due = order == Order::Any || draft.open.get(variables.len()) == Some(&next);
            if !is_due || !draft.open.contains(&next) || variables.contains(&next) {
                break;
            }
            variables.push(next);
        }
        let span = |column: usize| match column.checked_sub(1) {
            Some(outer) => block.weight(outer),
            None => block.end() - block.first,
        };
        let columns = column..column + variables.len();
        let weight = block.weight(columns.end - 1);
        let is_plain = matches!(&draft.waiting[conjunct].cond, Cond::AnyAdopted(it) if it.is_literal());
        let wanted = Wanted {
            positive,
            first: self.index(block, &arguments[..known]),
            len: span(known),
            period: span(column),
            weight,
            domains: block.domains[columns.clone()].to_vec(),
            weights: columns.clone().map(|it| block.weight(it) / weight).gather(),
        };
        let is_whole = is_plain && columns == (known..arguments.len());
        (tuple_count(&wanted.domains) > 1).then_some(GoalLoop {
            wanted,
            variables,
            settles: is_whole.then_some(conjunct),
        })
    }

    pub(super) fn loop_through_goals(&mut self, draft: &mut Draft, GoalLoop { wanted, variables, settles }: GoalLoop) {
        settles.map(|conjunct| draft.waiting.remove(conjunct));
        let fits = variables.iter().zip(&wanted.domains).map(|(&it, values)| self.is_in_domain(it, values.clone()));
        let fits: Vec<_> = fits.map(Stage::If).gather();
        draft.open.retain(|it| !variables.contains(it));
        draft.stages.push(Stage::Wanted(variables, wanted));
        draft.stages.extend(fits);
    }
}
