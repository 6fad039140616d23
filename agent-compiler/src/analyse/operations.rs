//! Actions and events.

use super::{Effects, Lowerer, StepValue, Vocabulary, Write};
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::terms_of;
use crate::model::{Action, PredicateId, VariableId};
use std::collections::BTreeSet;

#[derive(Clone, Debug)]
pub struct Operation {
    pub parameters: Vec<VariableId>,
    pub locals: Vec<VariableId>,
    pub precondition: Cond,
    /// As much of the precondition as it takes to find the locals' values, once it is known to hold.
    pub witness: Cond,
    pub effects: Effects,
    /// An event's `adopt`s and `activate`s.
    pub goal_steps: Vec<StepValue>,
}

impl Operation {
    /// The predicates that its precondition and the conditions in its effects read.
    pub fn reads(&self, vocabulary: &Vocabulary) -> BTreeSet<PredicateId> {
        let guards = self.effects.writes.iter().filter(|write| !write.is_of_note(vocabulary)).map(|write| &write.guard);
        guards.chain([&self.precondition, &self.effects.typed]).flat_map(|cond| vocabulary.inputs(cond)).gather()
    }
}

impl Lowerer<'_> {
    /// A lapse of one atom, as an event.
    pub(super) fn lapse(&mut self, predicate: PredicateId) -> Operation {
        let parameters = self.vocabulary.variables.fresh_for(self.vocabulary.atoms.domains(predicate));
        let (relation, arguments) = (Relation::Atom(predicate), terms_of(&parameters));
        let precondition = Cond::Holds(relation, arguments.clone());
        let mut effects = Effects::plain(vec![Write::always(false, relation, arguments)], Cond::TRUE);
        self.keep_notes(&mut effects, true, self.program.predicates[predicate].item.span);
        Operation { parameters, locals: Vec::new(), witness: Cond::TRUE, precondition, effects, goal_steps: Vec::new() }
    }

    pub(super) fn operation(&mut self, action: &Action, is_event: bool) -> Operation {
        let precondition = self.worded_condition(&action.precondition);
        let mut open = action.locals.iter().copied().gather();
        let deciding = Cond::all(self.vocabulary.determine(&mut open, &precondition).into_iter().cloned());
        Operation {
            parameters: action.parameters.clone(),
            locals: action.locals.clone(),
            witness: if open.is_empty() { deciding } else { precondition.clone() },
            precondition,
            effects: self.effects(&action.effects, is_event, action.item.name.span),
            goal_steps: Vec::new(),
        }
    }
}
