//! The checks of a team. Each atom in one is a *question*, which the member's own program resolves.

use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::ids::Id;
use crate::model::{
    Asked, Atom, Check, Formula, FormulaKind, Name, PredicateId, Property, PropertyKind, Question, RoleId, TeamCheck,
    TypeId,
};
use crate::parse::syntax::{self, Call, Modal, OfMember};
use crate::resolve::Resolver;
use crate::resolve::formula::{Context, constant, exists};
use crate::resolve::lookup::Space;
use crate::resolve::term::Wildcards;
use crate::resolve::variable::Binding;
use crate::source::Span;

#[derive(Clone)]
pub struct Inquiry<'a> {
    pub role: RoleId,
    formula: &'a syntax::Formula,
    /// The variables around it that it names.
    scope: Vec<Outer<'a>>,
    check: Option<usize>,
    /// As the team's property has it.
    asked: Asked,
}

#[derive(Clone)]
struct Outer<'a> {
    name: &'a str,
    declared: Name,
    of: TypeId,
}

impl<'a> Resolver<'a> {
    pub(in crate::resolve) fn of_member(
        &mut self,
        OfMember { member, formula }: &'a OfMember,
        span: Span,
    ) -> Option<Formula> {
        if !self.team.is_asking {
            let (message, help) = match self.team.agent {
                Some(agent) if agent.name.text == member.name.text && member.arguments.is_empty() => {
                    ("a member names its own beliefs without a dot", "remove what stands before the dot")
                }
                Some(_) => ("a member cannot read the beliefs of another", "let that one `send` a message with them"),
                None => ("only a check can read the beliefs of a member", "a shared item speaks of static facts alone"),
            };
            self.error(span, message, help);
            return None;
        }
        let (role, mut wildcard) = (self.role_named(member)?, Vec::new());
        let of = self.program.roster.as_ref()?.roles[role].parameter.as_ref().map(|it| it.of);
        let which = match member.arguments.first().zip(of) {
            Some((argument, of)) => Some(self.argument(argument, of, &mut Wildcards::Collect(&mut wildcard))?),
            None => None,
        };
        Some(exists(wildcard, self.ask(role, which, formula, Some(self.program.checks.len()))))
    }

    /// A static atom or a shared `def`, of which any member can tell.
    pub(in crate::resolve) fn shared_atom(
        &mut self,
        atom: &'a Call,
        formula: &'a syntax::Formula,
        context: Context,
    ) -> Option<Formula> {
        let is_it = |item: &&syntax::Item| item.agent.is_some() && item.name.text == atom.name.text;
        if self.names.get(Space::Formula, &atom.name.text).is_none()
            && let Some(own) = self.module.items.iter().find(is_it)
        {
            let error = Diagnostic::error(
                atom.name.span,
                format!("a check of the team must say whose `{}` this is", atom.name.text),
            );
            let member = own.agent.map(|it| self.sources.text(it)).unwrap_or_default();
            self.report(error.help(format!("put the member and a dot in front, as `{member}` has it")));
            return None;
        }
        self.atom(atom, context)?;
        Some(self.ask(RoleId(0), None, formula, None))
    }

    /// Until [`Self::lift`], an atom whose predicate is the inquiry's number stands for it.
    fn ask(
        &mut self,
        role: RoleId,
        member: Option<crate::model::Term>,
        formula: &'a syntax::Formula,
        check: Option<usize>,
    ) -> Formula {
        let (mut scope, mut values) = (Vec::new(), Vec::new());
        for binding in self
            .current
            .scope
            .iter()
            .filter(|it| it.name != "_" && self.sources.find_word(formula.span, it.name).is_some())
        {
            let variable = binding.variable.map(|it| &self.program.variables[it]);
            scope.extend(
                variable.and_then(|it| Some(Outer { name: binding.name, declared: it.name.clone(), of: it.declared? })),
            );
            values.extend(binding.variable);
        }
        let inquiries = &mut self.team.inquiries;
        let question = inquiries.iter().rfind(|it| it.role == role).map_or(0, |last| last.asked.question + 1);
        inquiries.push(Inquiry { role, formula, scope, check, asked: Asked { role, member, question, values } });
        let atom = Atom { predicate: PredicateId::from_index(inquiries.len() - 1), arguments: Vec::new() };
        Formula { kind: FormulaKind::Atom(atom), span: formula.span }
    }

    /// Takes a condition apart, down to its questions and comparisons.
    pub(in crate::resolve) fn lift(&self, formula: Formula) -> Property {
        let boxed = |inner: Box<Formula>| Box::new(self.lift(*inner));
        let each = |parts: Vec<Formula>| parts.into_iter().map(|part| self.lift(part)).gather();
        let span = formula.span;
        let kind = match formula.kind {
            FormulaKind::Atom(atom) => PropertyKind::Member(self.team.inquiries[atom.predicate.index()].asked.clone()),
            FormulaKind::Not(inner) => PropertyKind::Not(boxed(inner)),
            FormulaKind::And(parts) => PropertyKind::And(each(parts)),
            FormulaKind::Or(parts) => PropertyKind::Or(each(parts)),
            FormulaKind::Implies(left, right) => PropertyKind::Implies(boxed(left), boxed(right)),
            FormulaKind::Iff(left, right) => PropertyKind::Iff(boxed(left), boxed(right)),
            FormulaKind::Forall(variables, body) => PropertyKind::Forall(variables, boxed(body)),
            FormulaKind::Exists(variables, body) => PropertyKind::Exists(variables, boxed(body)),
            FormulaKind::Counted(count, then) => PropertyKind::Counted {
                total: count.total,
                variables: count.variables,
                condition: Box::new(self.lift(count.condition)),
                then: boxed(then),
            },
            kind => PropertyKind::Condition(Formula { kind, span }),
        };
        Property { kind, span }
    }

    /// False for a word that speaks of one agent's plan or rules.
    pub(in crate::resolve) fn suits_team(&mut self, modal: &Modal, span: Span) -> bool {
        use Modal::*;
        self.team.sees_any_change |= matches!(modal, Init | Done | Blocked | Idle | Stopped | Next(_));
        let is_of_one = matches!(
            modal,
            Committed(_)
                | EnabledStep(_)
                | EnabledRule(..)
                | Achieves(..)
                | Maintains(..)
                | Intends(_)
                | Can(..)
                | After(..)
        );
        if is_of_one {
            let message = format!("`{}` speaks of one agent, and not of a team", self.sources.token(span.first).text);
            self.error(
                Span::at(span.first),
                message,
                "put the check in that `agent` item, where it sees the member alone",
            );
        }
        !is_of_one
    }

    pub(in crate::resolve) fn tell_members(&mut self, check: &Check) {
        let Check { strategy, prompt, duration, should_fail, .. } = *check;
        let (item, sees_any_change) = (check.item.clone(), std::mem::take(&mut self.team.sees_any_change));
        self.team.checks.push(TeamCheck { item, strategy, prompt, duration, should_fail, sees_any_change });
    }

    pub(in crate::resolve) fn questions(&mut self) {
        if self.team.is_whole {
            return;
        }
        for Inquiry { formula, scope, check, .. } in std::mem::take(&mut self.team.inquiries) {
            self.begin_item();
            let variables: Vec<_> = scope.iter().map(|it| self.new_variable(it.declared.clone(), it.of)).gather();
            self.current.scope.extend(
                scope.iter().zip(&variables).map(|(it, &variable)| Binding { name: it.name, variable: Some(variable) }),
            );
            let formula = self
                .formula(formula, Context::GoalCondition)
                .filter(|_| !self.current.failed)
                .unwrap_or(constant(false, formula.span));
            self.program.member.iter_mut().for_each(|it| {
                it.questions.push(Question { variables: variables.clone(), formula: formula.clone(), check })
            });
        }
    }
}
