//! The search for a contradiction on every branch.
//!
//! Invariant: a model of the claims is a model of some open branch. `(p || q) && !p && !q` closes without a split: the
//! literals rule out both options of the choice.

use std::rc::Rc;

use super::axioms::Assumed;
use super::claim::{Claim, Literal, Quantified, complement};
use super::ranges::Ranges;
use super::{Effort, GIVE_UP};
use crate::logic::fuel::Budgeted;
use crate::logic::variables::{number, solve, term_of};
use crate::model::Term;

/// Instances of one `forall` on one branch. Each can bring new terms, so there must be an end.
const MOST_INSTANCES: usize = 8;
/// A `forall` over no more values than these gets an instance for each.
const FEW_VALUES: u64 = 4;
const MOST_SPLITS: usize = 64;

#[derive(Clone)]
struct Universal {
    claim: Rc<Quantified>,
    instances: Vec<Term>,
}

#[derive(Clone, Default)]
struct Branch {
    ranges: Ranges,
    literals: Vec<Literal>,
    /// Disjunctions that are not yet decided.
    choices: Vec<Vec<Claim>>,
    universals: Vec<Universal>,
    splits: usize,
}

/// Whether the claims contradict each other.
pub fn closes(claims: Vec<Claim>, assumed: &Assumed, effort: &mut Effort) -> Budgeted<bool> {
    Branch::default().closes(claims, assumed, effort)
}

impl Branch {
    fn closes(mut self, mut pending: Vec<Claim>, assumed: &Assumed, effort: &mut Effort) -> Budgeted<bool> {
        while !pending.is_empty() {
            while let Some(claim) = pending.pop() {
                if !self.assume(claim, &mut pending, assumed, effort)? {
                    return Ok(true);
                }
            }
            self.prune_choices(&mut pending, effort)?;
            if pending.is_empty() {
                self.instantiate(&mut pending, effort)?;
            }
        }
        // What is forced has been assumed.
        debug_assert!(self.choices.iter().all(|options| options.len() > 1));
        let Some(shortest) = (0..self.choices.len()).min_by_key(|at| self.choices[*at].len()) else { return Ok(false) };
        self.splits += 1;
        if self.splits > MOST_SPLITS {
            return Err(GIVE_UP);
        }
        for option in self.choices.remove(shortest) {
            effort.spend(self.literals.len() + self.ranges.len() + self.choices.iter().map(Vec::len).sum::<usize>())?;
            if !self.clone().closes(vec![option], assumed, effort)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// False if that closes the branch.
    fn assume(
        &mut self,
        claim: Claim,
        pending: &mut Vec<Claim>,
        assumed: &Assumed,
        effort: &mut Effort,
    ) -> Budgeted<bool> {
        effort.spend(1)?;
        match claim {
            Claim::Literal(literal) => self.add_literal(literal, pending, assumed, effort)?,
            Claim::Within(term, domain) => return self.ranges.restrict(&term, &domain, effort),
            Claim::All(parts) => pending.extend(parts),
            Claim::Any(options) if options.is_empty() => return Ok(false),
            Claim::Any(options) if options.len() == 1 => pending.extend(options),
            Claim::Any(options) => self.choices.push(options),
            Claim::Exists(mut claim) => {
                let witness = term_of(effort.new_variable());
                effort.spend(claim.body.substitute(claim.variable, &witness) / 4)?;
                pending.extend([claim.body, Claim::Within(witness, claim.domain)]);
            }
            Claim::Forall(claim) => self.universals.push(Universal { claim: claim.into(), instances: Vec::new() }),
        }
        Ok(true)
    }

    fn add_literal(
        &mut self,
        literal: Literal,
        pending: &mut Vec<Claim>,
        assumed: &Assumed,
        effort: &mut Effort,
    ) -> Budgeted<()> {
        effort.spend(self.literals.len() / 8)?;
        let (arguments, is_one) = (&literal.arguments, assumed.is_one(&literal));
        for other in self.literals.iter().filter(|other| other.symbol == literal.symbol) {
            if other.positive != literal.positive {
                if may_equal(arguments, &other.arguments) {
                    pending.push(!Claim::equal(arguments, &other.arguments));
                }
            } else if is_one {
                let ((keys, value), (other_keys, other_value)) =
                    (arguments.split_at(arguments.len() - 1), other.arguments.split_at(arguments.len() - 1));
                if may_equal(keys, other_keys) {
                    pending.push(Claim::Any(vec![!Claim::equal(keys, other_keys), Claim::equal(value, other_value)]));
                }
            }
        }
        pending.push(assumed.consequence(&literal, effort)?);
        self.literals.push(literal);
        Ok(())
    }

    /// Drops the choices that are met and the options that are ruled out. A last option is no longer a choice.
    fn prune_choices(&mut self, pending: &mut Vec<Claim>, effort: &mut Effort) -> Budgeted<()> {
        'choices: for mut options in std::mem::take(&mut self.choices) {
            let mut left = Vec::new();
            while let Some(option) = options.pop() {
                if let Claim::Any(inner) = option {
                    options.extend(inner);
                    continue;
                }
                match self.truth(&option, effort)? {
                    Some(true) => continue 'choices,
                    Some(false) => {}
                    None => left.push(option),
                }
            }
            if left.len() > 1 { self.choices.push(left) } else { pending.push(Claim::Any(left)) }
        }
        Ok(())
    }

    /// Whether the branch plainly settles `claim`, and how.
    fn truth(&self, claim: &Claim, effort: &mut Effort) -> Budgeted<Option<bool>> {
        effort.spend(1)?;
        Ok(match claim {
            Claim::Literal(literal) => {
                effort.spend(self.literals.len() / 8)?;
                for other in self.literals.iter().filter(|other| other.symbol == literal.symbol) {
                    if may_equal(&other.arguments, &literal.arguments)
                        && self.truth(&Claim::equal(&other.arguments, &literal.arguments), effort)? == Some(true)
                    {
                        return Ok(Some(other.positive == literal.positive));
                    }
                }
                None
            }
            Claim::Within(term, domain) => {
                effort.spend(1 + domain.runs().len() / 4)?;
                let values = self.ranges.values(&self.ranges.simplified(term)?);
                let inside = values.intersection(domain);
                if inside.is_empty() { Some(false) } else { (inside == values).then_some(true) }
            }
            Claim::All(parts) | Claim::Any(parts) => {
                let decisive = matches!(claim, Claim::Any(_));
                let mut truth = Some(!decisive);
                for part in parts {
                    match self.truth(part, effort)? {
                        Some(value) if value == decisive => return Ok(Some(decisive)),
                        Some(_) => {}
                        None => truth = None,
                    }
                }
                truth
            }
            Claim::Exists(_) | Claim::Forall(_) => None,
        })
    }

    fn instantiate(&mut self, pending: &mut Vec<Claim>, effort: &mut Effort) -> Budgeted<()> {
        for at in 0..self.universals.len() {
            let claim = Rc::clone(&self.universals[at].claim);
            for term in self.promising_terms(&claim, effort)? {
                let term = self.ranges.simplified(&term)?;
                let instances = &mut self.universals[at].instances;
                if instances.len() < MOST_INSTANCES && !instances.contains(&term) {
                    let mut body = claim.body.clone();
                    effort.spend(body.substitute(claim.variable, &term))?;
                    pending.push(Claim::Any(vec![Claim::within(&term, &complement(&claim.domain)), body]));
                    instances.push(term);
                }
            }
        }
        Ok(())
    }

    /// The values of the variable that make a part of the body meet something on the branch.
    fn promising_terms(&self, claim: &Quantified, effort: &mut Effort) -> Budgeted<Vec<Term>> {
        let (mut terms, mut work) = (Vec::new(), 0);
        claim.body.for_each_leaf(&mut |leaf| {
            work += 1 + self.literals.len() / 4;
            match leaf {
                Claim::Literal(literal) => {
                    let related = self.literals.iter().filter(|other| other.symbol == literal.symbol);
                    for other in related.filter(|other| may_equal(&other.arguments, &literal.arguments)) {
                        let pairs = literal.arguments.iter().zip(&other.arguments);
                        terms.extend(pairs.filter_map(|(own, value)| solve(own, value, claim.variable)));
                    }
                }
                Claim::Within(term, domain) if complement(domain).size() == 1 => {
                    terms.extend(solve(term, &number(complement(domain).low()), claim.variable));
                }
                _ => {}
            }
        });
        effort.spend(work + terms.len())?;
        terms.retain(|term| term.variables().all(|variable| self.ranges.knows(variable)));
        let defaults =
            if claim.domain.size() <= FEW_VALUES { FEW_VALUES as usize } else { usize::from(terms.is_empty()) };
        terms.extend(claim.domain.values().take(defaults).map(number));
        Ok(terms)
    }
}

fn may_equal(a: &[Term], b: &[Term]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.constant == b.constant || a.summands != b.summands)
}
