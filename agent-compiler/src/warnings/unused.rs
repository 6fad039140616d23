//! Actions, predicates and defs that nothing uses.

use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

use super::walk::{self, Node};
use super::{Lint, Linter};
use crate::diagnostic::Diagnostic;
use crate::model::{
    Action, ActionId, DefId, EffectKind, Formula, FormulaKind, Item, PredicateId, PredicateKind, Program, StepKind,
};

#[derive(Default)]
struct Uses {
    actions: FxHashSet<ActionId>,
    predicates: BTreeSet<PredicateId>,
    defs: FxHashSet<DefId>,
    /// The defs whose bodies are yet to be visited.
    fresh: Vec<DefId>,
}

impl Uses {
    fn note(&mut self, program: &Program, node: Node) {
        match node {
            Node::Step(StepKind::Action(action, _)) => _ = self.actions.insert(*action),
            Node::Effect(EffectKind::Add(literal) | EffectKind::AddFor(literal, _) | EffectKind::Remove(literal)) => {
                self.predicates.insert(literal.atom.predicate);
            }
            Node::Formula(FormulaKind::Atom(atom)) => match program.predicates[atom.predicate].kind {
                PredicateKind::Derived(def) => self.note_def(def),
                _ => _ = self.predicates.insert(atom.predicate),
            },
            Node::Formula(FormulaKind::Use(def, _)) => self.note_def(*def),
            _ => {}
        }
    }

    fn note_def(&mut self, def: DefId) {
        if self.defs.insert(def) {
            self.fresh.push(def);
        }
    }

    fn of(program: &Program) -> Self {
        let mut uses = Self::default();
        // The host can read a belief, but a static fact serves only the formulas that ask for it.
        let is_static_fact = |part: &Formula| match &part.kind {
            FormulaKind::Atom(atom) => program.predicates[atom.predicate].kind == PredicateKind::Static,
            _ => false,
        };
        for part in program.beliefs.iter().flat_map(|belief| belief.formula.conjuncts()) {
            if !is_static_fact(part) {
                walk::formula(part, &mut |node| uses.note(program, node));
            }
        }
        for visit in [walk::behaviour, walk::conditions, walk::claims] {
            visit(program, &mut |node| uses.note(program, node));
        }
        for rule in program.rules.values() {
            walk::steps(&rule.head, &mut |node| {
                if !matches!(node, Node::Step(_)) {
                    uses.note(program, node);
                }
            });
        }
        while let Some(def) = uses.fresh.pop() {
            walk::formula(&program.defs[def].body, &mut |node| uses.note(program, node));
        }
        // One warning is enough for an unused def and the predicates in it.
        let used_defs = uses.defs.clone();
        for (_, def) in program.defs.iter().filter(|(id, _)| !used_defs.contains(id)) {
            walk::formula(&def.body, &mut |node| uses.note(program, node));
        }
        Self { defs: used_defs, ..uses }
    }
}

impl Linter<'_> {
    pub(super) fn unused_items(&mut self) {
        let (program, uses) = (self.program, Uses::of(self.program));
        for (_, action) in
            program.actions.iter().filter(|(id, it)| !uses.actions.contains(id) && program.envelope(&it.item).is_none())
        {
            self.unused(&action.item, Lint::UnusedAction, "action", "put it in the body of a rule");
        }
        for (id, predicate) in program.predicates.iter() {
            if !uses.predicates.contains(&id)
                && !matches!(predicate.kind, PredicateKind::Derived(_))
                && !predicate.kind.is_hidden()
            {
                self.unused(&predicate.item, Lint::UnusedPredicate, "predicate", "test it in a condition");
            }
        }
        for (_, def) in program.defs.iter().filter(|(id, _)| !uses.defs.contains(id)) {
            self.unused(&def.item, Lint::UnusedDef, "def", "test it in a condition");
        }
    }

    /// `team` has the programs of all roles.
    pub(super) fn unsent_messages(&mut self, team: &[&Program]) {
        let program = self.program;
        let sends = team.iter().flat_map(|it| it.actions.values().filter_map(|action| it.envelope(&action.item)));
        let sent: BTreeSet<_> = sends.map(|it| it.message.name.span).collect();
        let messages: BTreeSet<_> =
            program.roster.iter().flat_map(|it| it.messages()).map(|it| it.message.name.span).collect();
        for Action { item, .. } in program.events.values() {
            let name = &item.name;
            if messages.contains(&name.span)
                && !sent.contains(&name.span)
                && self.is_own(item)
                && !name.text.starts_with('_')
            {
                let warning = Diagnostic::error(name.span, format!("no member sends the message `{}`", name.text));
                self.warn(
                    Lint::UnusedMessage,
                    &item.allow,
                    warning.help("`send` it, or write `event` if it comes from the world"),
                );
            }
        }
    }

    fn unused(&mut self, item: &Item, lint: Lint, what: &str, remedy: &str) {
        if self.is_own(item) && !item.name.text.starts_with('_') {
            let warning = Diagnostic::error(item.name.span, format!("the {what} `{}` is never used", item.name.text));
            self.warn(lint, &item.allow, warning.help(format!("{remedy}, or remove it")));
        }
    }
}
