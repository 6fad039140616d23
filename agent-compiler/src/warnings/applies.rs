//! When an instance of a rule applies, as a claim.

use super::refute::{Claim, Scope, Translator};
use crate::analyse::{self, Analysis, BodyKind};
use crate::gather::Gather;
use crate::logic::cond::Cond;
use crate::logic::fuel::Budgeted;
use crate::model::{self, Domain, Program, RuleKind, Step, StepKind, Term};

/// A rule as it is written, and as a guarded command.
///
/// Its head is taken from the text: the command matches only steps that some plan has, and which those are depends on
/// features.
#[derive(Clone, Copy)]
pub struct Rule<'p> {
    program: &'p Program,
    pub written: &'p model::Rule,
    pub command: &'p analyse::Rule,
    conjuncts: &'p [analyse::Conjunct],
}

/// The arguments of an action or an abstract plan.
pub fn arguments(step: &Step) -> Option<&[Term]> {
    match &step.kind {
        StepKind::Action(_, arguments) | StepKind::Abstract(_, arguments) => Some(arguments),
        _ => None,
    }
}

impl<'p> Rule<'p> {
    /// In the order in which they are tried.
    pub fn all(program: &'p Program, analysis: &'p Analysis) -> impl Iterator<Item = Self> {
        analysis.rules.iter().map(move |command| {
            let written = &program.rules[command.id];
            let conjuncts = analysis.wording.condition(written.condition.span).map_or(&[][..], |it| &it.conjuncts);
            Self { program, written, command, conjuncts }
        })
    }

    pub fn lane_parameters(self) -> &'p [model::VariableId] {
        &self.written.variables[..self.program.lane_parameters(self.written.lane).len()]
    }

    /// The parts of the condition after `if`, or before `=>`.
    pub fn conjuncts(self) -> impl Iterator<Item = &'p Cond> {
        self.conjuncts.iter().flat_map(|it| it.holds.conjuncts())
    }

    pub fn condition(self, translator: &mut Translator, scope: &mut Scope) -> Budgeted<Claim> {
        self.conjuncts().map(|it| translator.condition(it, scope)).gather::<Budgeted<_>>().map(Claim::All)
    }

    /// What must hold for the instance in `scope` to apply. If it [is exact](Self::is_exact), that is also enough,
    /// where the head matches.
    pub fn needs(self, translator: &mut Translator, scope: &mut Scope) -> Budgeted<Claim> {
        let mut parts = vec![self.condition(translator, scope)?, translator.condition(&self.command.body_fits, scope)?];
        for step in &self.written.head {
            let Some(arguments) = arguments(step) else { continue };
            parts.push(Translator::fit(&translator.terms(arguments, scope)?, self.domains(step).into_iter()));
        }
        // A method is chosen before its `do` is tried.
        if self.written.kind != RuleKind::Method {
            parts.push(translator.condition(&self.command.can_run, scope)?);
        }
        Ok(Claim::All(parts))
    }

    /// Whether [`Self::needs`] leaves nothing out.
    pub fn is_exact(self) -> bool {
        matches!(self.command.body_kind, BodyKind::Plan | BodyKind::Guarded)
            && !self.command.is_contested
            && self.written.head.iter().all(|step| arguments(step).is_some())
    }

    pub fn for_some_instance(
        self,
        translator: &mut Translator,
        claim: impl FnOnce(&mut Translator, &mut Scope) -> Budgeted<Claim>,
    ) -> Budgeted<Claim> {
        translator.exists(&[&self.written.variables[..], &self.written.wildcards].concat(), &mut Scope::new(), claim)
    }

    fn domains(self, step: &Step) -> Vec<&'p Domain> {
        let program = self.program;
        match step.kind {
            StepKind::Action(id, _) => {
                program.actions[id].parameters.iter().map(|it| &program.variables[*it].domain).gather()
            }
            StepKind::Abstract(id, _) => {
                program.plans[id].arguments.iter().map(|it| &program.types[*it].domain).gather()
            }
            _ => Vec::new(),
        }
    }
}
