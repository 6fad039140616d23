//! Whether a program's plans recurse.

use std::collections::{BTreeMap, BTreeSet};

use dribble_agent_compiler::model::{Program, Step};

use crate::reference::{Symbol, all_steps};

/// Whether rewriting a step of some head can, arguments aside, bring such a step back.
pub fn plans_recurse(program: &Program) -> bool {
    let symbol = |step: &Step| Symbol::of(&step.kind);
    let mut yields = BTreeMap::<Symbol, BTreeSet<Symbol>>::new();
    for rule in program.rules.values() {
        for step in &rule.head {
            yields.entry(symbol(step)).or_default().extend(all_steps(&rule.body.steps).into_iter().map(symbol));
        }
    }
    // What remains once every symbol that leads nowhere has been peeled off is a cycle.
    while let Some((&last, _)) = yields.iter().find(|(_, next)| next.iter().all(|next| !yields.contains_key(next))) {
        yields.remove(&last);
    }
    !yields.is_empty()
}
