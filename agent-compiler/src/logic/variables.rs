//! The program's variables and the compiler's own, and what their domains say about terms.

use super::cond::Cond;
use crate::gather::Gather;
use crate::ids::IdVec;
use crate::model::{Comparison, Domain, Interval, LARGE, Operator, Program, Run, Sort, Term, Value, VariableId};
use std::collections::BTreeMap;

/// Terms to put in the place of variables.
pub type Substitution = BTreeMap<VariableId, Term>;

/// Past the resolver, a name is just its number.
pub fn number(value: Value) -> Term {
    Term::constant(Sort::Number, value)
}

pub fn term_of(variable: VariableId) -> Term {
    Term::variable(Sort::Number, variable)
}

pub fn terms_of(variables: &[VariableId]) -> Vec<Term> {
    variables.iter().copied().map(term_of).gather()
}

pub fn numbers(low: Value, high: Value) -> Domain {
    Domain::range(Sort::Number, low, high)
}

/// Such a set needs a table in the generated code. One that is narrowed for each condition would need a table for each.
pub fn has_many_gaps(domain: &Domain) -> bool {
    domain.runs().len() > 64
}

pub fn substitute(term: &Term, substitution: &Substitution) -> Term {
    let linear = term.summands.iter().fold(number(term.constant), |sum, it| match substitution.get(&it.variable) {
        Some(replacement) => sum.plus(it.factor, replacement),
        None => sum.plus(it.factor, &term_of(it.variable)),
    });
    term.operations.iter().fold(linear, |sum, operation| {
        let operands = operation.operands.iter().map(|operand| substitute(operand, substitution)).gather();
        sum.plus(operation.factor, &Term::operation(operation.operator, operands))
    })
}

/// A term of the resolved program as conditions and writes have it: a number, even if it was a name.
pub(crate) fn numeric(term: &Term) -> Term {
    substitute(term, &Substitution::new())
}

pub(crate) fn all_numeric(terms: &[Term]) -> Vec<Term> {
    terms.iter().map(numeric).gather()
}

/// The term that `variable` equals if `term` equals `value`, where no division is needed.
pub fn solve(term: &Term, value: &Term, variable: VariableId) -> Option<Term> {
    let factor = term.summands.iter().find(|it| it.variable == variable && it.factor.abs() == 1)?.factor;
    let stands_once = term.is_linear() || term.variables().filter(|&it| it == variable).count() == 1;
    stands_once.then(|| term_of(variable).plus(factor, value).plus(-factor, term))
}

/// The one place among `terms` at which an open variable stands, and that variable.
pub fn only_open(terms: &[Term], open: &[VariableId]) -> Option<(usize, VariableId)> {
    let uses = terms.iter().enumerate().flat_map(|(column, term)| term.variables().map(move |it| (column, it)));
    let mut uses = uses.filter(|(_, variable)| open.contains(variable));
    uses.next().filter(|_| uses.next().is_none())
}

#[derive(Clone, Debug)]
struct Variable {
    name: String,
    domain: Domain,
    is_computed: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Variables(IdVec<VariableId, Variable>);

impl Variables {
    pub fn of(program: &Program) -> Self {
        Self(
            program
                .variables
                .values()
                .map(|it| Variable {
                    name: it.name.text.clone(),
                    domain: it.domain.clone(),
                    is_computed: it.is_computed,
                })
                .collect(),
        )
    }

    pub fn fresh(&mut self, name: &str, domain: Domain) -> VariableId {
        self.0.push(Variable { name: name.to_owned(), domain, is_computed: false })
    }

    pub fn fresh_for(&mut self, domains: &[Domain]) -> Vec<VariableId> {
        domains.iter().map(|domain| self.fresh("arg", domain.clone())).gather()
    }

    /// Copies of `variables`, which `substitution` learns to use in their place.
    pub fn rename(&mut self, variables: &[VariableId], substitution: &mut Substitution) -> Vec<VariableId> {
        let copies: Vec<_> = variables.iter().map(|&variable| self.0.push(self.0[variable].clone())).gather();
        substitution.extend(variables.iter().copied().zip(terms_of(&copies)));
        copies
    }

    pub fn name(&self, variable: VariableId) -> &str {
        &self.0[variable].name
    }

    /// An equation or a `count` gives its value.
    pub fn is_computed(&self, variable: VariableId) -> bool {
        self.0[variable].is_computed
    }

    pub fn domain(&self, variable: VariableId) -> &Domain {
        &self.0[variable].domain
    }

    pub fn domains(&self, variables: &[VariableId]) -> Vec<Domain> {
        variables.iter().map(|&variable| self.domain(variable).clone()).gather()
    }

    /// Returns the domain that it had.
    pub fn set_domain(&mut self, variable: VariableId, domain: Domain) -> Domain {
        std::mem::replace(&mut self.0[variable].domain, domain)
    }

    pub fn interval(&self, term: &Term) -> Interval {
        term.interval(&|variable| self.domain(variable).hull())
    }

    pub fn bounds(&self, term: &Term) -> Run {
        self.interval(term).run()
    }

    /// A set that has every value of `term`.
    pub fn range_of(&self, term: &Term) -> Domain {
        match term.summands[..] {
            [summand] if summand.factor == 1 && term.is_linear() => {
                self.domain(summand.variable).shifted(term.constant)
            }
            _ => Domain::from_runs(Sort::Number, vec![self.bounds(term)]),
        }
    }

    pub fn within(&self, term: &Term, domain: &Domain) -> Cond {
        if let Some(value) = term.as_constant() {
            return Cond::Const(domain.contains(value));
        }
        // The constant moves to the other side, since the variable's own domain may have many runs.
        let (sum, allowed) = (number(-term.constant).plus(1, term), domain.shifted(-term.constant));
        let range = self.range_of(&sum);
        let mut possible = range.intersection(&allowed);
        if possible.is_empty() || possible.size() == range.size() {
            return Cond::Const(!possible.is_empty());
        }
        if has_many_gaps(&possible) {
            possible = allowed;
        }
        possible.sort = Sort::Number;
        if sum.summands.first().is_none_or(|first| first.factor > 0) {
            return Cond::Within(sum, possible);
        }
        let mirrored = possible.runs().iter().map(|run| Run { low: -run.high, high: -run.low });
        Cond::Within(number(0).plus(-1, &sum), Domain::from_runs(Sort::Number, mirrored.gather()))
    }

    /// It divides by nothing that is zero.
    pub fn has_value(&self, term: &Term) -> Cond {
        if term.is_linear() {
            return Cond::TRUE;
        }
        Cond::all(term.divisors().into_iter().map(|divisor| !self.within(divisor, &numbers(0, 0))))
    }

    /// The term is a value of that type.
    pub fn fits(&self, term: &Term, domain: &Domain) -> Cond {
        if term.is_linear() { self.within(term, domain) } else { self.has_value(term).and(self.within(term, domain)) }
    }

    pub fn all_within(&self, terms: &[Term], domains: &[Domain]) -> Cond {
        Cond::all(terms.iter().zip(domains).map(|(term, domain)| self.fits(term, domain)))
    }

    pub fn compare(&self, comparison: Comparison, left: &Term, right: &Term) -> Cond {
        let mut difference = number(0).plus(1, left).plus(-1, right);
        if !difference.is_linear() && self.interval(&difference).magnitude() > LARGE.into() {
            difference = Term::operation(Operator::Order, vec![left.clone(), right.clone()]);
        }
        let Run { low, high } = self.bounds(&difference);
        let allowed = match comparison {
            Comparison::Equal | Comparison::NotEqual => numbers(0, 0),
            Comparison::Less => numbers(low, -1),
            Comparison::LessOrEqual => numbers(low, 0),
            Comparison::Greater => numbers(1, high),
            Comparison::GreaterOrEqual => numbers(0, high),
        };
        self.within(&difference, &allowed).signed(comparison != Comparison::NotEqual)
    }

    pub fn all_equal(&self, left: &[Term], right: &[Term]) -> Cond {
        Cond::all(left.iter().zip(right).map(|(left, right)| self.compare(Comparison::Equal, left, right)))
    }

    /// In lexicographic order.
    pub fn precede(&self, earlier: &[Term], later: &[Term]) -> Cond {
        let first_at =
            |at| self.all_equal(&earlier[..at], later).and(self.compare(Comparison::Less, &earlier[at], &later[at]));
        Cond::any((0..later.len()).map(first_at))
    }

    /// `cond` with terms for its free variables. The caller sees to it that they are within those variables' domains.
    pub fn instantiate(&mut self, cond: &Cond, substitution: &mut Substitution) -> Cond {
        cond.rewrite(true, &mut |part, _| match part {
            Cond::Holds(relation, arguments) => {
                Some(Cond::Holds(*relation, arguments.iter().map(|term| substitute(term, substitution)).gather()))
            }
            Cond::Within(term, domain) => Some(self.within(&substitute(term, substitution), domain)),
            Cond::Exists(variables, body) => {
                let copies = self.rename(variables, substitution);
                Some(Cond::exists(&copies, self.instantiate(body, substitution)))
            }
            Cond::Count(variables, body, total) => {
                let copies = self.rename(variables, substitution);
                Some(Cond::Count(
                    copies,
                    Box::new(self.instantiate(body, substitution)),
                    substitute(total, substitution),
                ))
            }
            _ => None,
        })
    }
}
