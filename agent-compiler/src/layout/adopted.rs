//! Loops through the literals of adopted goals, which are few however many atoms there are.

use super::query::{Stage, Wanted};
use super::search::{Draft, Order, Planner};
use crate::logic::cond::{Cond, Relation};
use crate::logic::facts::tuple_count;
use crate::model::{PredicateId, Term, VariableId};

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
        let mut waiting = draft.waiting.iter().enumerate().filter(|(_, it)| !it.cond.is_literal());
        let (conjunct, GoalLiteral { predicate, positive, arguments }) = waiting.find_map(|(index, it)| {
            let is_of_any = it.cond.contains(&mut |part| matches!(part, Cond::AnyAdopted(_)));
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
            weights: columns.clone().map(|it| block.weight(it) / weight).collect(),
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
        let fits: Vec<_> = fits.map(Stage::If).collect();
        draft.open.retain(|it| !variables.contains(it));
        draft.stages.push(Stage::Wanted(variables, wanted));
        draft.stages.extend(fits);
    }
}
