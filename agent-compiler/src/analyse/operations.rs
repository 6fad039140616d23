//! Actions and events.

use super::{Effects, Lowerer};
use crate::gather::Gather;
use crate::logic::cond::Cond;
use crate::model::{Action, VariableId};

#[derive(Clone, Debug)]
pub struct Operation {
    pub parameters: Vec<VariableId>,
    pub locals: Vec<VariableId>,
    pub precondition: Cond,
    /// As much of the precondition as it takes to find the locals' values, once it is known to hold.
    pub witness: Cond,
    pub effects: Effects,
}

impl Lowerer<'_> {
    pub(super) fn operation(&mut self, action: &Action) -> Operation {
        let precondition = self.worded_condition(&action.precondition);
        let mut open = action.locals.iter().copied().gather();
        let deciding = Cond::all(self.vocabulary.determine(&mut open, &precondition).into_iter().cloned());
        Operation {
            parameters: action.parameters.clone(),
            locals: action.locals.clone(),
            witness: if open.is_empty() { deciding } else { precondition.clone() },
            precondition,
            effects: self.effects(&action.effects, action.item.name.span),
        }
    }
}
