//! `p leadsto q`, by GOAL's definition 4.17: from the `ensures` and `leadsto` claims above, by transitivity and
//! disjunction.
//!
//! It is a least fixed point. Invariant: every state in `leading` leads to `q`. A claim whose second condition lies
//! within `leading` adds its first. With `a ensures b || c`, `b ensures q` and `c ensures q`, that is `q`, then
//! `q || b || c`, and then `a` too.

use super::Prover;
use crate::analyse::proofs::{Claim, Stated};
use crate::logic::fuel::Budgeted;
use crate::symbolic::{Bit, Model};

/// A state of `p` that no chain of claims leads on from.
pub struct Gap {
    pub state: Model,
    /// The places of the claims that do lead to `q`.
    pub chain: Vec<usize>,
}

impl<'a> Prover<'a> {
    /// Conditions are compared in the states in which `given` holds.
    pub(super) fn find_gap(
        &mut self,
        given: Bit,
        from: &'a Stated,
        reached: &'a Stated,
        proved: &[usize],
    ) -> Budgeted<Option<Gap>> {
        let (mut leading, mut chain) = (self.stated(reached)?, Vec::new());
        loop {
            let known = chain.len();
            // Proofs are mostly written in the order in which the agent goes, so the last is nearest to `q`.
            for &at in proved.iter().rev() {
                let (Claim::Ensures(start, end) | Claim::LeadsTo(start, end)) = &self.proofs.claims[at] else {
                    continue;
                };
                let (start, end) = (self.stated(start)?, self.stated(end)?);
                if !chain.contains(&at) && self.find_state(&[given, end], leading)?.is_none() {
                    leading = self.circuit().or(leading, start);
                    chain.push(at);
                }
            }
            if chain.len() == known {
                let from = self.stated(from)?;
                return Ok(self.find_state(&[given, from], leading)?.map(|state| Gap { state, chain }));
            }
        }
    }
}
