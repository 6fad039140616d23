//! Settles claims: each is a search for a state that refutes it.

use rustc_hash::FxHashSet;

use super::Prover;
use super::leads_to::Gap;
use super::moves::Mutation;
use super::progress::Stall;
use crate::analyse::proofs::{Claim, Stated, TripleMove};
use crate::gather::Gather;
use crate::logic::evaluate::Assignment;
use crate::logic::fuel::{Budgeted, OverBudget};
use crate::sorting::Sorting;
use crate::source::Span;
use crate::symbolic::{Bindings, Bit, Kinds, Leaf, Model, Outcome, Substitution};

#[derive(Clone, Copy)]
pub struct Literal {
    pub leaf: Leaf,
    pub positive: bool,
}

pub enum Refutation<'a> {
    /// The invariant is false in the first state, given these beliefs and goals.
    AtFirst(Vec<Literal>),
    /// With the steps that were not enabled.
    Triple(Example, Vec<Span>),
    Broken(Instance<'a>, Example),
    Stalled(Stall<'a>),
    Underived(Gap),
}

pub struct Instance<'a> {
    pub made: Mutation<'a>,
    pub values: Assignment,
}

/// A state, and what happens to it.
pub struct Example {
    pub state: Model,
    pub changes: Vec<Literal>,
}

impl<'a> Prover<'a> {
    /// `None` if the claim holds in all states that keep the invariants among the claims at the places `proved`.
    pub(super) fn refute(&mut self, claim: &'a Claim, proved: &[usize]) -> Budgeted<Option<Refutation<'a>>> {
        let (steps, reads_goals) = match claim {
            Claim::Triple { before, moves, after } => {
                let has_rule = moves.iter().any(|it| matches!(it, TripleMove::Rule { .. }));
                (&moves[..], has_rule || before.reads_goals || after.reads_goals)
            }
            Claim::Invariant(invariant) => (&[][..], invariant.reads_goals),
            _ => (&[][..], true),
        };
        let stated = |&at: &usize| if let Claim::Invariant(it) = &self.proofs.claims[at] { Some(it) } else { None };
        let invariants: Vec<&Stated> = proved.iter().filter_map(stated).gather();
        self.take_inventory(steps, reads_goals || invariants.iter().any(|it| it.reads_goals))?;
        let mut given: Vec<Bit> = invariants.iter().map(|it| self.stated(it)).gather::<Budgeted<_>>()?;
        match claim {
            Claim::Triple { before, moves, after } => {
                given.push(self.stated(before)?);
                let (given, after) = (self.circuit().all(given), self.stated(after)?);
                self.refute_triple(given, moves, after)
            }
            Claim::Invariant(invariant) => {
                let invariant = self.stated(invariant)?;
                if let Some(reasons) = self.false_at_first(invariant)? {
                    return Ok(Some(Refutation::AtFirst(reasons)));
                }
                given.push(invariant);
                let given = self.circuit().all(given);
                self.find_breach(&self.single_steps(), given, invariant)
            }
            // GOAL's theorems 4.15 and 4.16.
            Claim::Unless(kept, reached) | Claim::Ensures(kept, reached) => {
                let (kept, reached) = (self.stated(kept)?, self.stated(reached)?);
                given.extend([kept, !reached]);
                let (given, either) = (self.circuit().all(given), self.circuit().or(kept, reached));
                match self.find_breach(&self.transitions(), given, either)? {
                    None if matches!(claim, Claim::Ensures(..)) => {
                        Ok(self.find_stall(given, reached)?.map(Refutation::Stalled))
                    }
                    breach => Ok(breach),
                }
            }
            Claim::LeadsTo(from, reached) => {
                let given = self.circuit().all(given);
                Ok(self.find_gap(given, from, reached, proved)?.map(Refutation::Underived))
            }
            // An extension has lowered the claim that it is for.
            Claim::Extending => Err(OverBudget::Steps),
        }
    }

    pub(super) fn stated(&mut self, condition: &'a Stated) -> Budgeted<Bit> {
        self.encoder.condition(&condition.holds, &Bindings::default())
    }

    fn refute_triple(&mut self, given: Bit, steps: &'a [TripleMove], wanted: Bit) -> Budgeted<Option<Refutation<'a>>> {
        let (mut outcome, mut enabled) = (Outcome::unchanged(Bit::TRUE), Vec::new());
        for step in steps {
            let next = self.triple_move(step)?;
            enabled.push(outcome.after().apply(self.circuit(), next.enabled)?);
            let next = self.encoder.attempt(next);
            outcome = self.encoder.sequence(outcome, next)?;
        }
        let reached = outcome.after().apply(self.circuit(), wanted)?;
        let Some(state) = self.find_state(&[given], reached)? else { return Ok(None) };
        let (mut values, mut skipped) = (Substitution::exactly(Kinds::ALL, &state), Vec::new());
        for (step, enabled) in steps.iter().zip(enabled) {
            skipped.extend((values.apply(self.circuit(), enabled)? == Bit::FALSE).then_some(match step {
                TripleMove::Step(site) => site.span,
                TripleMove::Rule { span, .. } => *span,
            }));
        }
        Ok(Some(Refutation::Triple(self.example(state, &outcome)?, skipped)))
    }

    fn triple_move(&mut self, made: &'a TripleMove) -> Budgeted<Outcome> {
        let (id, values) = match made {
            TripleMove::Step(site) => return self.encoder.step(&site.step, &Bindings::default()),
            TripleMove::Rule { id, values, .. } => (*id, values),
        };
        let Some(rule) = self.proofs.analysis.rules.iter().find(|rule| rule.id == id) else {
            return Ok(Outcome::unchanged(Bit::FALSE));
        };
        self.apply_rule(rule, &Bindings::of(&rule.variables, values), &mut Vec::new())
    }

    /// The beliefs and goals that a false part of the condition reads, those held first.
    fn false_at_first(&mut self, condition: Bit) -> Budgeted<Option<Vec<Literal>>> {
        let read = self.circuit().leaves(condition, Kinds::STATE)?;
        let state: Model = read.into_iter().filter(|&leaf| self.holds_at_first(leaf)).gather();
        let mut values = Substitution::exactly(Kinds::ALL, &state);
        for part in self.circuit().conjuncts(condition)? {
            if values.apply(self.circuit(), part)? != Bit::TRUE {
                let literal = |leaf: Leaf| Literal { leaf, positive: state.contains(&leaf) };
                let mut read: Vec<_> = self.circuit().leaves(part, Kinds::STATE)?.into_iter().map(literal).gather();
                read.order_by(|literal| (!literal.positive, literal.leaf));
                return Ok(Some(read));
            }
        }
        Ok(None)
    }

    /// The first move that can lead from `given`, which implies `kept`, to a state without `kept`.
    fn find_breach(&mut self, moves: &[Mutation<'a>], given: Bit, kept: Bit) -> Budgeted<Option<Refutation<'a>>> {
        let parts = self.circuit().conjuncts(kept)?;
        let true_before: FxHashSet<Bit> = parts.iter().copied().collect();
        let read: FxHashSet<Leaf> = self.circuit().leaves(kept, Kinds::STATE)?.into_iter().collect();
        for &made in moves {
            let instances = self.instances(made)?;
            if !instances.outcome.writes.keys().any(|leaf| read.contains(leaf)) {
                continue;
            }
            let (mut after, mut at_risk) = (instances.outcome.after(), Vec::new());
            for &part in &parts {
                at_risk.extend(Some(after.apply(self.circuit(), part)?).filter(|it| !true_before.contains(it)));
            }
            let at_risk = self.circuit().all(at_risk);
            if let Some(model) = self.find_state(&[instances.chosen, instances.outcome.enabled, given], at_risk)? {
                let instance = Instance { made, values: self.instance_in(&model, &instances) };
                return Ok(Some(Refutation::Broken(instance, self.example(model, &instances.outcome)?)));
            }
        }
        Ok(None)
    }

    pub(super) fn example(&mut self, state: Model, outcome: &Outcome) -> Budgeted<Example> {
        let (mut values, mut changes) = (Substitution::exactly(Kinds::ALL, &state), Vec::new());
        for (&leaf, &value) in &outcome.writes {
            let positive = values.apply(self.circuit(), value)? == Bit::TRUE;
            changes.extend((positive != state.contains(&leaf)).then_some(Literal { leaf, positive }));
        }
        Ok(Example { state, changes })
    }
}
