//! What a branch of the tableau knows about numbers and names.

use std::collections::BTreeMap;

use super::claim::{HUGE, factor, is_modest, replace};
use super::{Effort, GIVE_UP};
use crate::gather::Gather;
use crate::logic::fuel::Budgeted;
use crate::logic::variables::{number, numbers, solve, term_of};
use crate::model::{Domain, Run, Sort, Summand, Term, Value, VariableId};

#[derive(Clone, Default)]
pub struct Ranges {
    /// The values left to each variable, and to sums of them. A sum's first factor is positive.
    sums: BTreeMap<Vec<Summand>, Domain>,
    /// Variables that equal a term, which may use only those later in this list or outside it.
    solved: Vec<(VariableId, Term)>,
}

/// `sign * value + shift` for each value.
fn moved(domain: &Domain, sign: Value, shift: Value) -> Domain {
    let ends = |run: &Run| if sign > 0 { (run.low, run.high) } else { (-run.high, -run.low) };
    let runs = domain.runs().iter().map(ends).map(|(low, high)| Run { low: low + shift, high: high + shift });
    Domain::from_runs(Sort::Number, runs.gather())
}

fn sign(term: &Term) -> Value {
    term.summands.first().map_or(1, |first| first.factor.signum())
}

fn key(term: &Term) -> Vec<Summand> {
    term.summands.iter().map(|summand| Summand { factor: summand.factor * sign(term), ..*summand }).gather()
}

impl Ranges {
    pub fn len(&self) -> usize {
        self.sums.len() + self.solved.len()
    }

    pub fn knows(&self, variable: VariableId) -> bool {
        self.sums.contains_key(&[Summand { variable, factor: 1 }][..])
            || self.solved.iter().any(|(solved, _)| *solved == variable)
    }

    /// The same term without solved variables.
    pub fn simplified(&self, term: &Term) -> Budgeted<Term> {
        let mut term = term.clone();
        self.solved.iter().for_each(|(variable, value)| replace(&mut term, *variable, value));
        if is_modest(&term) { Ok(term) } else { Err(GIVE_UP) }
    }

    /// All the values that a simplified term can have, and perhaps more.
    pub fn values(&self, term: &Term) -> Domain {
        let (mut low, mut high) = (i128::from(term.constant), i128::from(term.constant));
        for summand in &term.summands {
            let known = self.sums.get(&[Summand { factor: 1, ..*summand }][..]);
            let ends = known.map_or([-HUGE, HUGE], |domain| [domain.low(), domain.high()]);
            let [a, b] = ends.map(|end| i128::from(end) * i128::from(summand.factor));
            (low, high) = (low + a.min(b), high + a.max(b));
        }
        let [low, high] = [low, high].map(|end| end.clamp((-HUGE).into(), HUGE.into()) as Value);
        match self.sums.get(&key(term)) {
            Some(known) => moved(known, sign(term), term.constant).intersection(&numbers(low, high)),
            None => numbers(low, high),
        }
    }

    /// Keeps `term` within `domain`. False if it cannot be.
    pub fn restrict(&mut self, term: &Term, domain: &Domain, effort: &mut Effort) -> Budgeted<bool> {
        let mut pending = vec![(term.clone(), domain.clone())];
        while let Some((term, domain)) = pending.pop() {
            effort.spend(2 + domain.runs().len() / 4)?;
            let term = self.simplified(&term)?;
            let before = self.values(&term);
            let after = before.intersection(&domain);
            if after.is_empty() {
                return Ok(false);
            }
            let only = (after.low() == after.high()).then(|| number(after.low()));
            let solution = only.and_then(|only| term.variables().find_map(|it| Some((it, solve(&term, &only, it)?))));
            if let Some((variable, value)) = solution {
                self.solved.push((variable, value));
                pending.extend(self.take_sums_with(variable));
            } else if after != before {
                let unshifted = moved(&after, sign(&term), -sign(&term) * term.constant);
                self.sums.insert(key(&term), unshifted);
                if !self.narrow_variables(&term, &after) {
                    return Ok(false);
                }
            }
        }
        effort.spend(self.sums.len() / 2)?;
        Ok(self.sums.keys().filter(|sum| sum.len() > 1).all(|sum| !self.values(&sum_term(sum.clone())).is_empty()))
    }

    fn take_sums_with(&mut self, variable: VariableId) -> Vec<(Term, Domain)> {
        let has_it = |(sum, _): &(Vec<Summand>, Domain)| sum.iter().any(|summand| summand.variable == variable);
        let (taken, kept): (BTreeMap<_, _>, _) = std::mem::take(&mut self.sums).into_iter().partition(has_it);
        self.sums = kept;
        taken.into_iter().map(|(sum, domain)| (sum_term(sum), domain)).gather()
    }

    /// One round only: going on until nothing changes could take as long as a type is large.
    fn narrow_variables(&mut self, sum: &Term, values: &Domain) -> bool {
        for variable in sum.variables().filter(|it| sum.summands.len() > 1 && factor(sum, *it).abs() == 1) {
            let factor = factor(sum, variable);
            let rest = self.values(&sum.clone().plus(-factor, &term_of(variable)));
            let allowed = moved(&numbers(values.low() - rest.high(), values.high() - rest.low()), factor, 0);
            let narrowed = self.values(&term_of(variable)).intersection(&allowed);
            if narrowed.is_empty() || rest.is_empty() {
                return false;
            }
            self.sums.insert(key(&term_of(variable)), narrowed);
        }
        true
    }
}

fn sum_term(summands: Vec<Summand>) -> Term {
    Term { summands, ..number(0) }
}
