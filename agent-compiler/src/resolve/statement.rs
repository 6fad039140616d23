//! `believe`, `law` and `goal` items, and what is unknown of the first beliefs after a mistake in them.

use std::collections::BTreeSet;

use super::Resolver;
use super::formula::Context;
use super::lookup::{Meaning, Space};
use crate::gather::Gather;
use crate::model::{Formula, FormulaKind, PredicateId, PredicateKind, Statement};
use crate::parse::syntax::{self, FormulaKind as Written, ItemKind};

impl<'a> Resolver<'a> {
    pub(super) fn statements(&mut self) {
        let mut lost = Vec::new();
        for &item in self.items {
            self.begin_item();
            match &item.kind {
                ItemKind::Believe(formula) => self.believe(item, formula, &mut lost),
                ItemKind::Law(formula) => {
                    let law = self.statement(item, formula, "in a law");
                    self.program.laws.extend(law);
                }
                ItemKind::Goal(formula) => {
                    let goal = self.statement(item, formula, "in a goal");
                    self.program.goals.extend(goal);
                }
                _ => {}
            }
        }
        match self.stated_by(lost) {
            Some(predicates) => self.program.incomplete = predicates,
            None => self.taint_all_facts(),
        }
    }

    fn statement(
        &mut self,
        item: &'a syntax::Item,
        formula: &'a syntax::Formula,
        place: &'static str,
    ) -> Option<Statement> {
        let allow = self.item(item).allow;
        let formula = self.formula(formula, Context::Plain(place)).filter(|_| !self.current.failed)?;
        Some(Statement { formula, allow })
    }

    /// Keeps the sound parts of a conjunction, and adds the others to `lost`.
    fn believe(&mut self, item: &'a syntax::Item, formula: &'a syntax::Formula, lost: &mut Vec<&'a syntax::Formula>) {
        let allow = self.item(item).allow;
        let written = if let Written::And(parts) = &formula.kind { &parts[..] } else { std::slice::from_ref(formula) };
        let mut parts = Vec::new();
        for part in written {
            self.current.failed = false;
            match self.formula(part, Context::Believed("in `believe`")).filter(|_| !self.current.failed) {
                Some(part) => parts.push(part),
                None => lost.push(part),
            }
        }
        let formula = match parts.len() {
            0 => return,
            1 => parts.remove(0),
            _ => Formula { kind: FormulaKind::And(parts), span: formula.span },
        };
        self.program.beliefs.push(Statement { formula, allow });
    }

    /// The predicates of which these parts may have stated atoms. None if that could be any: through a name that is
    /// unknown, or through a static fact, which other parts read.
    fn stated_by(&self, mut lost: Vec<&'a syntax::Formula>) -> Option<BTreeSet<PredicateId>> {
        if self.module.lost_names || self.module.lost_beliefs {
            return None;
        }
        let (mut named, mut bodies) = (Vec::new(), Vec::new());
        while let Some(formula) = lost.pop() {
            match &formula.kind {
                Written::Unreadable => return None,
                Written::Atom(atom) => match self.names.meaning(Space::Formula, &atom.name.text)? {
                    Meaning::Predicate(id) => named.push(id),
                    Meaning::Def(id) if !self.defs[id].broken => bodies.push(&self.program.defs[id].body),
                    _ => return None,
                },
                _ => lost.extend(formula.children()),
            }
        }
        let mut predicates = self.program.predicates_in(bodies);
        predicates.extend(named);
        (!predicates.iter().any(|id| self.is_static(*id))).then_some(predicates)
    }

    /// The analysis takes a static atom that is not stated to be false, so whatever reads one cannot be judged.
    fn taint_all_facts(&mut self) {
        self.program.incomplete = self.program.predicates.ids().gather();
        let without_statics = |statements: &[Statement]| {
            let reads_static =
                |it: &Statement| self.program.predicates_in([&it.formula]).into_iter().any(|id| self.is_static(id));
            statements.iter().filter(|it| !reads_static(it)).cloned().gather()
        };
        (self.program.laws, self.program.goals) =
            (without_statics(&self.program.laws), without_statics(&self.program.goals));
    }

    fn is_static(&self, predicate: PredicateId) -> bool {
        self.program.predicates[predicate].kind == PredicateKind::Static
    }
}
