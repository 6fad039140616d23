//! The second half of `ensures`: one rule instance reaches `q` from every state.
//!
//! This is counterexample-guided inductive synthesis: the solver proposes an instance that works in all states seen so
//! far, and then looks for a state in which it fails. Each such state rules the proposal out, so the loop ends.

use super::Prover;
use super::claims::{Example, Instance};
use super::moves::{Instances, Mutation};
use crate::gather::Gather;
use crate::logic::fuel::Budgeted;
use crate::model::RuleKind;
use crate::symbolic::{Bit, Kinds, Model, Query, Substitution};

pub enum Stall<'a> {
    NoRules,
    /// No instance reaches `q` from this state.
    Everywhere(Model),
    /// Instances that reach `q` from some states, each with one from which it does not.
    Misses(Vec<Miss<'a>>),
}

pub struct Miss<'a> {
    pub instance: Instance<'a>,
    pub example: Example,
    pub cause: Cause,
}

#[derive(Clone, Copy)]
pub enum Cause {
    DoesNotApply,
    GoalsFull,
    FallsShort,
}

impl<'a> Prover<'a> {
    /// `None` if some instance always leads from `given` to `wanted`.
    pub(super) fn find_stall(&mut self, given: Bit, wanted: Bit) -> Budgeted<Option<Stall<'a>>> {
        let mut rules = self.proofs.analysis.rules.iter().filter(|rule| rule.kind == RuleKind::Goal).peekable();
        if rules.peek().is_none() {
            return Ok(Some(Stall::NoRules));
        }
        let room = self.encoder.goals_fit()?;
        let Some(first) = self.find_state(&[given, room], Bit::FALSE)? else { return Ok(None) };
        let (mut seen, mut misses) = (vec![Substitution::exactly(Kinds::STATE, &first)], Vec::new());
        for made in rules.map(Mutation::Rule) {
            let instances = self.instances(made)?;
            let fitting = instances.adoptions.iter().map(|adoption| adoption.after().apply(self.circuit(), room));
            let fitting = fitting.gather::<Budgeted<_>>()?;
            let fits = self.circuit().all(fitting);
            let reaches = instances.outcome.after().apply(self.circuit(), wanted)?;
            let works = self.circuit().all(vec![instances.outcome.enabled, fits, reaches]);
            let (mut proposals, mut applied) = (Query::new(self.circuit(), &[instances.chosen])?, 0);
            loop {
                for state in &mut seen[applied..] {
                    let works_there = state.apply(self.circuit(), works)?;
                    proposals.require(self.circuit(), works_there)?;
                }
                applied = seen.len();
                let Some(proposal) = proposals.solve(self.circuit())? else { break };
                let works = Substitution::exactly(Kinds::CONTROL, &proposal).apply(self.circuit(), works)?;
                let Some(mut state) = self.find_state(&[given, room], works)? else { return Ok(None) };
                seen.push(Substitution::exactly(Kinds::STATE, &state));
                state.extend(proposal);
                misses.push(self.miss(made, &instances, fits, state)?);
            }
        }
        Ok(Some(if misses.is_empty() { Stall::Everywhere(first) } else { Stall::Misses(misses) }))
    }

    fn miss(&mut self, made: Mutation<'a>, instances: &Instances, fits: Bit, model: Model) -> Budgeted<Miss<'a>> {
        let mut values = Substitution::exactly(Kinds::ALL, &model);
        let cause = if values.apply(self.circuit(), instances.outcome.enabled)? == Bit::FALSE {
            Cause::DoesNotApply
        } else if values.apply(self.circuit(), fits)? == Bit::FALSE {
            Cause::GoalsFull
        } else {
            Cause::FallsShort
        };
        let instance = Instance { made, values: self.instance_in(&model, instances) };
        Ok(Miss { instance, example: self.example(model, &instances.outcome)?, cause })
    }
}
