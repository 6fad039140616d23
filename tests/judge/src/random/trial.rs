//! Tries items on the interpreter before they are kept. Most conditions drawn blindly can never hold.

use dribble_agent_compiler::model::Program;

use super::scope::Scope;
use super::vocabulary::Kind;
use super::{Writer, module};
use crate::reference::{Bindings, PlanStep, Reading};
use crate::{Call, Interpreter, ScriptedHost, Subject};

const DRAFTS: usize = 4;
const SITUATIONS: usize = 8;
const INSTANCES: usize = 1_500;

/// Whether the program's newest item of some kind can do anything in this state.
type Liveliness = fn(&Interpreter) -> bool;

impl Writer {
    fn draft(&self) -> Program {
        let text = module("draft", &self.items);
        dribble_agent_compiler::resolve_text(&text).unwrap_or_else(|errors| panic!("{errors:?}\n{text}"))
    }

    /// Keeps the item if the agent can still start with it.
    pub(super) fn offer(&mut self, item: &str) {
        self.items.push(item.to_owned());
        if Interpreter::new(self.draft()).is_err() {
            self.items.pop();
        }
    }

    /// In the place of the last item, if the agent can start with it.
    pub(super) fn offer_instead(&mut self, item: &str) {
        let mut items = self.items.clone();
        items.pop();
        items.push(item.to_owned());
        if dribble_agent_compiler::resolve_text(&module("draft", &items)).is_ok_and(|it| Interpreter::new(it).is_ok()) {
            self.items = items;
        }
    }

    /// Calls `write`, which adds an item last, until that item is lively somewhere. The last draft stays in any case.
    pub(super) fn redraft<T>(&mut self, lively: Liveliness, mut write: impl FnMut(&mut Self) -> T) -> T {
        for _ in 1..DRAFTS {
            let written = write(self);
            let mut state = Interpreter::new(self.draft()).expect("the program could start before");
            if (0..SITUATIONS).any(|_| {
                self.disturb(&mut state);
                lively(&state)
            }) {
                return written;
            }
            self.items.pop();
        }
        write(self)
    }

    fn disturb(&mut self, state: &mut Interpreter) {
        let (scope, changeable) = (Scope::new(1), [Kind::Closed, Kind::One, Kind::Open]);
        let mut calls = Vec::new();
        for predicate in self.predicates_of(&changeable).iter().rev().take(12) {
            calls.push(Call::Set(self.atom(&scope, predicate), self.chance(70)));
        }
        for predicate in self.wanted.clone().iter().filter(|predicate| changeable.contains(&predicate.kind)) {
            calls.push(Call::Adopt(vec![self.atom(&scope, predicate)]));
        }
        for call in calls {
            // A refusal is as good as any other situation.
            let _ = state.call(&call, &mut ScriptedHost::default());
        }
    }
}

pub fn rule_applies(state: &Interpreter) -> bool {
    let program = &state.context().program;
    program.rules.values().next_back().is_some_and(|rule| {
        Bindings::default().extensions(program, &rule.variables).take(INSTANCES).any(|bindings| {
            state.holds(&rule.condition, &bindings) && PlanStep::fitting(program, &rule.body.steps, &bindings).is_some()
        })
    })
}

pub fn action_is_enabled(state: &Interpreter) -> bool {
    let program = state.program();
    program.actions.values().next_back().is_some_and(|action| {
        let mut all = Bindings::default().extensions(program, &action.parameters).take(20);
        all.any(|bindings| state.mind.performing(action, &bindings.values(&action.parameters)).is_some())
    })
}
