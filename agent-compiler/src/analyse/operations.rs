//! Actions and events.

use super::{Analyser, Effects};
use crate::logic::cond::Cond;
use crate::model::{Action, VariableId};

#[derive(Clone, Debug)]
pub struct Operation {
    pub parameters: Vec<VariableId>,
    pub locals: Vec<VariableId>,
    pub precondition: Cond,
    pub effects: Effects,
}

impl Analyser<'_> {
    pub(super) fn operation(&mut self, action: &Action) -> Operation {
        Operation {
            parameters: action.parameters.clone(),
            locals: action.locals.clone(),
            precondition: self.worded_condition(&action.precondition),
            effects: self.effects(&action.effects, action.item.name.span),
        }
    }
}
