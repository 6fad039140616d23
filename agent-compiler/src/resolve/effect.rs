//! The effects of actions and events, and the updates in plans.

use super::formula::Context;
use super::lookup::{Meaning, Space};
use super::term::Wildcards;
use super::{Resolver, all};
use crate::diagnostic::Diagnostic;
use crate::model::{Atom, Effect, EffectKind, Literal, PredicateId, PredicateKind, VariableId};
use crate::parse::syntax::{self, Branch, Call, StepKind};
use crate::source::Span;

impl<'a> Resolver<'a> {
    pub(super) fn effects(&mut self, effects: &'a [syntax::Step]) -> Option<Vec<Effect>> {
        all(effects.iter().map(|effect| self.effect(effect, None)))
    }

    /// In the head of a rule, `_` in an added atom matches any value, and is added to `head_wildcards`.
    pub(super) fn effect(
        &mut self,
        effect: &'a syntax::Step,
        head_wildcards: Option<&mut Vec<VariableId>>,
    ) -> Option<Effect> {
        let span = effect.span;
        let kind = match &effect.kind {
            StepKind::Literal { add, positive, atom, ticks } => {
                self.program.has_time |= ticks.is_some();
                let kind = self.literal_effect(*add, *positive, atom, span, head_wildcards)?;
                match ticks {
                    Some(ticks) => self.lapsing(kind, atom, ticks)?,
                    None => kind,
                }
            }
            StepKind::Parts { add, formula } => {
                let formula = self.formula(formula, Context::Believed("in an effect"))?;
                let named = self.program.predicates_in([&formula]);
                if let Some(input) = named.into_iter().find(|&it| self.program.predicates[it].input.is_some()) {
                    return self.refuse_input(input, formula.span);
                }
                if *add { EffectKind::AddParts(formula) } else { EffectKind::RemoveParts(formula) }
            }
            StepKind::If { branches, otherwise } => return self.conditional_effect(branches, otherwise, span),
            StepKind::For(variables, body) => {
                let (variables, body) =
                    self.scoped(|resolver| (resolver.bind_declared(variables), resolver.effects(body)));
                EffectKind::For { variables: variables?, body: body? }
            }
            StepKind::Unreadable => return self.give_up(),
            _ => return self.not_an_effect(effect),
        };
        Some(Effect { kind, span })
    }

    fn lapsing(&mut self, kind: EffectKind, atom: &Call, written: &'a syntax::Term) -> Option<EffectKind> {
        let (ticks, word) = (self.amount_of(written, "for")?, Span::at(written.span.first - 1));
        let EffectKind::Add(literal) = kind else {
            let help = "add an atom for its opposite, which then lapses";
            self.error(word, "only an atom that is added can lapse", help);
            return None;
        };
        let predicate = literal.atom.predicate;
        if self.program.predicates[predicate].kind == PredicateKind::Open {
            let message = format!("`{}` is open, and only a closed atom can lapse", atom.name.text);
            self.error(word, message, "remove `open`, or let a `sleep` come before `-p`");
            return None;
        }
        let most = self.interval(&ticks).high.clamp(1, u32::MAX.into()) as u32;
        self.program.lapsing.entry(predicate).and_modify(|known| *known = most.max(*known)).or_insert(most);
        self.lapses.entry(predicate).or_insert(word.to(written.span));
        Some(EffectKind::AddFor(literal, ticks))
    }

    fn not_an_effect(&mut self, step: &'a syntax::Step) -> Option<Effect> {
        let (word, span) = (&self.sources.token(step.span.first).text, Span::at(step.span.first));
        let is_atom =
            matches!(&step.kind, StepKind::Call(call) if self.names.get(Space::Formula, &call.name.text).is_some());
        let help = if is_atom {
            let atom = self.sources.excerpt(step.span);
            format!("write `+{atom}` to make it true, or `-{atom}` to make it false")
        } else if matches!(step.kind, StepKind::Adopt(_) | StepKind::Activate(_)) {
            "it is a step of a rule's body, or an effect of an event outside any `if` or `for`".to_owned()
        } else {
            "effects are `+p`, `-p`, `if` and `for`; steps belong in the body of a rule".to_owned()
        };
        self.error(span, format!("`{word}` is not an effect"), help);
        None
    }

    fn conditional_effect(
        &mut self,
        branches: &'a [Branch],
        otherwise: &'a [syntax::Step],
        span: Span,
    ) -> Option<Effect> {
        let resolved = all(branches.iter().map(|branch| {
            let kind = if branch.binds.is_some() {
                let (binder, then) = self.binder(branch, |it| it.effects(&branch.steps))?;
                EffectKind::Let { binder, then, otherwise: Vec::new() }
            } else {
                let (condition, then) = (self.step_condition(&branch.condition), self.effects(&branch.steps));
                EffectKind::If { condition: condition?, then: then?, otherwise: Vec::new() }
            };
            Some(Effect { kind, span: branch.keyword.to(span) })
        }));
        let mut otherwise = self.effects(otherwise)?;
        for mut effect in resolved?.into_iter().rev() {
            if let EffectKind::If { otherwise: own, .. } | EffectKind::Let { otherwise: own, .. } = &mut effect.kind {
                *own = otherwise;
            }
            otherwise = vec![effect];
        }
        otherwise.pop()
    }

    fn literal_effect(
        &mut self,
        add: bool,
        positive: bool,
        atom: &'a Call,
        span: Span,
        head_wildcards: Option<&mut Vec<VariableId>>,
    ) -> Option<EffectKind> {
        let is_open = self.is_open_target(atom)?;
        if !is_open && !add && !positive {
            let text = self.sources.excerpt(atom.span);
            let message = format!("`-!` needs an open predicate, and `{}` is closed", atom.name.text);
            self.error(span, message, format!("a closed atom is never unknown: write `+{text}` to make it true"));
            return None;
        }
        let (add, positive) = if is_open { (add, positive) } else { (add && positive, true) };
        let mut variables = Vec::new();
        let wildcards = match head_wildcards {
            _ if !add => Wildcards::Collect(&mut variables),
            Some(head_wildcards) => Wildcards::Collect(head_wildcards),
            None => Wildcards::Refuse {
                place: "in an atom that is added",
                help: "say which value; in an action, `for x: Type { +p(x); }` adds them all",
            },
        };
        let (Meaning::Predicate(predicate), arguments) = self.call(Space::Formula, atom, wildcards)? else {
            return self.give_up();
        };
        let literal = Literal { atom: Atom { predicate, arguments }, positive };
        let kind = if add { EffectKind::Add(literal) } else { EffectKind::Remove(literal) };
        Some(if variables.is_empty() { kind } else { EffectKind::For { variables, body: vec![Effect { kind, span }] } })
    }

    fn refuse_input<T>(&mut self, input: PredicateId, span: Span) -> Option<T> {
        let name = &self.program.predicates[input].item.name;
        let error = Diagnostic::error(span, format!("`{}` is an input, so an effect cannot change it", name.text));
        let help = "only the world changes an input: remove `input`, or keep the agent's own view in another predicate";
        self.report(error.note(name.span, "it is declared here").help(help));
        None
    }

    /// Whether an effect on `atom` follows the rules for open atoms. None if it cannot be changed.
    fn is_open_target(&mut self, atom: &'a Call) -> Option<bool> {
        // An unknown name is reported with its arguments.
        let Some(entry) = self.names.get(Space::Formula, &atom.name.text) else { return Some(true) };
        let (what, help) = match entry.meaning {
            Meaning::Predicate(id) if self.program.predicates[id].input.is_some() => {
                return self.refuse_input(id, atom.span);
            }
            Meaning::Predicate(id) => match self.program.predicates[id].kind {
                PredicateKind::Static => {
                    ("static", "only `believe` sets a static predicate: remove `static` to let it change")
                }
                kind => return Some(kind == PredicateKind::Open),
            },
            Meaning::Def(id) if self.defs[id].derived_as.is_some() => {
                ("derived", "a recursive def follows from other atoms: change those")
            }
            Meaning::Def(_) => {
                ("a def", "change the atoms that it is made of, or put it in parentheses to add or remove its parts")
            }
            _ => return self.give_up(),
        };
        let error =
            Diagnostic::error(atom.span, format!("`{}` is {what}, so an effect cannot change it", atom.name.text));
        self.report(error.note(entry.span, "it is declared here").help(help));
        None
    }
}
