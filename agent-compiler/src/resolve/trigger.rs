//! `new`, and the notes that it keeps.

use super::Resolver;
use super::lookup::{Meaning, Space};
use super::term::Wildcards;
use crate::gather::Gather;
use crate::model::{Atom, Formula, FormulaKind, Note, Predicate, PredicateKind, Rule, RuleId};
use crate::parse::syntax;
use crate::source::Span;
use std::collections::BTreeMap;

impl<'a> Resolver<'a> {
    pub(super) fn trigger(&mut self, span: Span, written: &'a syntax::Formula) -> Option<FormulaKind> {
        let syntax::FormulaKind::Atom(call) = &written.kind else { return self.give_up() };
        if !self.triggers.contains(&span) {
            let message = "`new` can stand only among the outer `&&` of a `rule` or `react` condition";
            let help = "let a `react` rule take the news, and pass it on as a belief: `react r: new p => do +q;`";
            self.error(Span::at(span.first), message, help);
            return None;
        }
        let wildcards = Wildcards::Refuse { place: "after `new`", help: "write a variable: each atom is news once" };
        let ((meaning, arguments), name) = (self.call(Space::Formula, call, wildcards)?, &call.name);
        let predicate = match meaning {
            Meaning::Predicate(it) if self.program.predicates[it].kind != PredicateKind::Open => it,
            _ => {
                let what = if matches!(meaning, Meaning::Def(_)) { "a def" } else { "open" };
                let message = format!("`{}` is {what}, and `new` needs a closed predicate", name.text);
                self.error(
                    name.span,
                    message,
                    "put `new` before a `pred` that it follows from, and test it beside that",
                );
                return None;
            }
        };
        if let Some(at) = arguments.iter().position(|it| it.as_variable().is_none() && it.as_constant().is_none()) {
            let span = call.arguments[at].span;
            let help = format!("write a new variable, and `m == {}` in the condition", self.sources.excerpt(span));
            self.error(span, "an argument after `new` is a variable or a constant, not arithmetic", help);
            return None;
        }
        let kind = FormulaKind::Atom(Atom { predicate, arguments });
        Some(FormulaKind::New(Box::new(Formula { kind, span: written.span })))
    }

    /// For the rule that is added next.
    pub(super) fn add_notes(&mut self, rule: &Rule) -> Option<()> {
        let (id, mut notes) = (RuleId(self.program.rules.len() as u32), BTreeMap::new());
        for (part, atom) in rule.condition.conjuncts().into_iter().filter_map(|it| Some((it, it.trigger()?))) {
            let constants: Vec<_> = atom.arguments.iter().map(|it| it.as_constant()).gather();
            let first = Note { predicate: atom.predicate, rule: id, constants: constants.clone() };
            let (_, note) = notes.entry(atom.predicate).or_insert((part.span, first));
            note.constants.iter_mut().zip(constants).filter(|(all, own)| *all != own).for_each(|(all, _)| *all = None);
        }
        for (&of, (span, note)) in &notes {
            let atoms = self.tuple_count(&note.own_arguments(&self.program.predicates[of].arguments));
            self.add_atoms(*span, &self.sources.excerpt(*span), atoms)?;
        }
        for (of, (_, note)) in notes {
            let declared = &self.program.predicates[of];
            let predicate = self.program.predicates.push(Predicate {
                item: declared.item.clone(),
                kind: PredicateKind::Note(of),
                arguments: note.own_arguments(&declared.arguments),
                labels: note.own_arguments(&declared.labels),
                one: declared.one && note.constants.last() == Some(&None),
                input: None,
            });
            self.program.notes.entry(of).or_default().push(Note { predicate, ..note });
        }
        Some(())
    }
}
