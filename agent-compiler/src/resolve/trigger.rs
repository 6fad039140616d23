//! `new`, and the notes that it keeps.

use super::Resolver;
use super::lookup::{Meaning, Space};
use super::term::Wildcards;
use crate::gather::Gather;
use crate::model::{
    Atom, Formula, FormulaKind, Note, NotedLane, Predicate, PredicateId, PredicateKind, Rule, RuleId, TypeId,
};
use crate::parse::syntax;
use crate::source::Span;
use std::collections::BTreeMap;

impl<'a> Resolver<'a> {
    pub(super) fn trigger(&mut self, span: Span, written: &'a syntax::Formula) -> Option<FormulaKind> {
        let syntax::FormulaKind::Atom(call) = &written.kind else { return self.give_up() };
        if !self.current.triggers.contains(&span) {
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
            let first = Note { predicate: atom.predicate, rule: id, constants: constants.clone(), lane: Vec::new() };
            let (_, note) = notes.entry(atom.predicate).or_insert((part.span, first));
            note.constants.iter_mut().zip(constants).filter(|(all, own)| *all != own).for_each(|(all, _)| *all = None);
        }
        for (&of, (span, note)) in &mut notes {
            note.lane = self.noted_lane(rule, of);
            let atoms = self.tuple_count(&self.note_arguments(note, of));
            self.add_atoms(*span, &self.sources.excerpt(*span), atoms)?;
        }
        for (of, (_, note)) in notes {
            let declared = &self.program.predicates[of];
            let predicate = self.program.predicates.push(Predicate {
                item: declared.item.clone(),
                kind: PredicateKind::Note(of),
                arguments: self.note_arguments(&note, of),
                labels: [vec![None; note.lanes_apart().len()], note.own_arguments(&declared.labels)].concat(),
                one: declared.one && note.constants.last() == Some(&None),
                input: None,
            });
            self.program.notes.entry(of).or_default().push(Note { predicate, ..note });
        }
        Some(())
    }

    fn note_arguments(&self, note: &Note, of: PredicateId) -> Vec<TypeId> {
        [self.parameter_types(&note.lanes_apart()), note.own_arguments(&self.program.predicates[of].arguments)].concat()
    }

    fn noted_lane(&mut self, rule: &Rule, of: PredicateId) -> Vec<NotedLane> {
        let atoms = rule.condition.conjuncts().into_iter().filter_map(Formula::trigger);
        let atoms: Vec<_> = atoms.filter(|atom| atom.predicate == of).gather();
        let parameters = &rule.variables[..self.program.lane_parameters(rule.lane).len()];
        let place = |&parameter| {
            let is_there = |&at: &usize| atoms.iter().all(|atom| atom.arguments[at].as_variable() == Some(parameter));
            let variables = &mut self.program.variables;
            let apart = || NotedLane::Apart(variables.push(variables[parameter].clone()));
            (0..atoms[0].arguments.len()).find(is_there).map_or_else(apart, NotedLane::Argument)
        };
        parameters.iter().map(place).gather()
    }
}
