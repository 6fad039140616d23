//! Settles claims: each is a search for a state that refutes it.

use rustc_hash::FxHashSet;

use super::bindings::Bindings;
use super::budget::Budgeted;
use super::circuit::{Bit, Substitution};
use super::inventory::mentions_goals;
use super::leaf::{Kinds, Leaf};
use super::logic::Logic;
use super::moves::Mutation;
use super::progress::Stall;
use super::pure::Literal;
use super::solver::Model;
use super::steps::Outcome;
use crate::model::{Claim, Formula, Step};

pub enum Refutation<'a> {
    /// The invariant is false in the first state, given these beliefs and goals.
    AtFirst(Vec<Literal>),
    /// With the steps that were not enabled.
    Triple(Example, Vec<&'a Step>),
    Broken(Instance<'a>, Example),
    Stalled(Stall<'a>),
}

pub struct Instance<'a> {
    pub made: Mutation<'a>,
    pub values: Bindings,
}

/// A state, and what happens to it.
pub struct Example {
    pub state: Model,
    pub changes: Vec<Literal>,
}

impl<'a> Logic<'a> {
    /// `None` if the claim holds in all states that keep the invariants.
    pub fn refute(&mut self, claim: &'a Claim, invariants: &[&Formula]) -> Budgeted<Option<Refutation<'a>>> {
        let (steps, reads_goals) = match claim {
            Claim::Triple { before, steps, after } => (&steps[..], mentions_goals(before) || mentions_goals(after)),
            Claim::Invariant(invariant) => (&[][..], mentions_goals(invariant)),
            Claim::Unless(..) | Claim::Ensures(..) => (&[][..], true),
        };
        self.take_inventory(steps, reads_goals || invariants.iter().copied().any(mentions_goals))?;
        let mut given: Vec<Bit> = invariants.iter().map(|it| self.stated(it)).collect::<Budgeted<_>>()?;
        match claim {
            Claim::Triple { before, steps, after } => {
                given.push(self.stated(before)?);
                let (given, after) = (self.circuit.all(given), self.stated(after)?);
                self.refute_triple(given, steps, after)
            }
            Claim::Invariant(invariant) => {
                let invariant = self.stated(invariant)?;
                if let Some(reasons) = self.false_at_first(invariant)? {
                    return Ok(Some(Refutation::AtFirst(reasons)));
                }
                given.push(invariant);
                let given = self.circuit.all(given);
                self.find_breach(&Mutation::single_steps(self.program), given, invariant)
            }
            // GOAL's theorems 4.15 and 4.16.
            Claim::Unless(kept, reached) | Claim::Ensures(kept, reached) => {
                let (kept, reached) = (self.stated(kept)?, self.stated(reached)?);
                given.extend([kept, !reached]);
                let (given, either) = (self.circuit.all(given), self.circuit.or(kept, reached));
                match self.find_breach(&Mutation::transitions(self.program), given, either)? {
                    None if matches!(claim, Claim::Ensures(..)) => {
                        Ok(self.find_stall(given, reached)?.map(Refutation::Stalled))
                    }
                    breach => Ok(breach),
                }
            }
        }
    }

    fn stated(&mut self, condition: &Formula) -> Budgeted<Bit> {
        self.condition(condition, &Bindings::default())
    }

    fn refute_triple(&mut self, given: Bit, steps: &'a [Step], wanted: Bit) -> Budgeted<Option<Refutation<'a>>> {
        let (mut outcome, mut enabled) = (Outcome::unchanged(Bit::TRUE), Vec::new());
        for step in steps {
            let next = self.step(step, &Bindings::default())?;
            enabled.push(outcome.after().apply(&mut self.circuit, next.enabled)?);
            let next = self.attempt(next);
            outcome = self.sequence(outcome, next)?;
        }
        let reached = outcome.after().apply(&mut self.circuit, wanted)?;
        let Some(state) = self.find_state(&[given], reached)? else { return Ok(None) };
        let (mut values, mut skipped) = (Substitution::exactly(Kinds::ALL, &state), Vec::new());
        for (step, enabled) in steps.iter().zip(enabled) {
            skipped.extend((values.apply(&mut self.circuit, enabled)? == Bit::FALSE).then_some(step));
        }
        Ok(Some(Refutation::Triple(self.example(state, &outcome)?, skipped)))
    }

    /// The beliefs and goals that a false part of the condition reads, those held first.
    fn false_at_first(&mut self, condition: Bit) -> Budgeted<Option<Vec<Literal>>> {
        let state = self.first_state()?;
        let mut values = Substitution::exactly(Kinds::ALL, &state);
        for part in self.circuit.conjuncts(condition)? {
            if values.apply(&mut self.circuit, part)? != Bit::TRUE {
                let literal = |leaf: Leaf| Literal { leaf, positive: state.contains(&leaf) };
                let mut read: Vec<_> = self.circuit.leaves(part, Kinds::STATE)?.into_iter().map(literal).collect();
                read.sort_by_key(|literal| (!literal.positive, literal.leaf));
                return Ok(Some(read));
            }
        }
        Ok(None)
    }

    /// The first move that can lead from `given`, which implies `kept`, to a state without `kept`.
    fn find_breach(&mut self, moves: &[Mutation<'a>], given: Bit, kept: Bit) -> Budgeted<Option<Refutation<'a>>> {
        let parts = self.circuit.conjuncts(kept)?;
        let true_before: FxHashSet<Bit> = parts.iter().copied().collect();
        let read: FxHashSet<Leaf> = self.circuit.leaves(kept, Kinds::STATE)?.into_iter().collect();
        for &made in moves {
            let instances = self.instances(made)?;
            if !instances.outcome.writes.keys().any(|leaf| read.contains(leaf)) {
                continue;
            }
            let (mut after, mut at_risk) = (instances.outcome.after(), Vec::new());
            for &part in &parts {
                at_risk.extend(Some(after.apply(&mut self.circuit, part)?).filter(|it| !true_before.contains(it)));
            }
            let at_risk = self.circuit.all(at_risk);
            if let Some(model) = self.find_state(&[instances.chosen, instances.outcome.enabled, given], at_risk)? {
                let instance = Instance { made, values: self.instance_in(&model, &instances) };
                return Ok(Some(Refutation::Broken(instance, self.example(model, &instances.outcome)?)));
            }
        }
        Ok(None)
    }

    pub fn example(&mut self, state: Model, outcome: &Outcome) -> Budgeted<Example> {
        let (mut values, mut changes) = (Substitution::exactly(Kinds::ALL, &state), Vec::new());
        for (&leaf, &value) in &outcome.writes {
            let positive = values.apply(&mut self.circuit, value)? == Bit::TRUE;
            changes.extend((positive != state.contains(&leaf)).then_some(Literal { leaf, positive }));
        }
        Ok(Example { state, changes })
    }
}
