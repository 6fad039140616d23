//! Evaluating and grounding conditions in the compiler.

use super::atoms::Atoms;
use super::cond::{Cond, Relation};
use super::facts::Facts;
use super::fuel::{Budgeted, Fuel};
use super::prop::Prop;
use super::variables::{Variables, number, solve};
use crate::gather::Gather;
use crate::model::{Term, Value, VariableId};

/// Values of variables, the innermost last.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Assignment(Vec<(VariableId, Value)>);

impl Assignment {
    pub fn of(variables: &[VariableId], values: &[Value]) -> Self {
        Self(variables.iter().copied().zip(values.iter().copied()).gather())
    }

    pub fn extend(&mut self, variables: &[VariableId], values: &[Value]) {
        self.0.extend(variables.iter().copied().zip(values.iter().copied()));
    }

    pub fn push(&mut self, variable: VariableId, value: Value) {
        self.0.push((variable, value));
    }

    /// Forgets the `count` innermost.
    pub fn pop(&mut self, count: usize) {
        self.0.truncate(self.0.len() - count);
    }

    /// The innermost first.
    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.0.iter().rev().map(|(variable, _)| *variable)
    }

    pub fn get(&self, variable: VariableId) -> Option<Value> {
        latest(&self.0, variable).copied()
    }

    pub fn value(&self, term: &Term) -> Value {
        term.evaluate(&|variable| self.get(variable).unwrap_or(0))
    }

    pub fn values(&self, terms: &[Term]) -> Vec<Value> {
        terms.iter().map(|term| self.value(term)).gather()
    }

    /// The work of evaluating the term, in items scanned.
    fn effort(&self, term: &Term) -> usize {
        let summands = if term.is_linear() { term.summands.len() } else { 4 * term.operands().len() };
        1 + summands / 2 + summands * (self.0.len() / 8)
    }

    pub fn known(&self, term: &Term) -> Option<Value> {
        term.variables().all(|variable| self.get(variable).is_some()).then(|| self.value(term))
    }
}

/// Stops a search by returning true.
pub type Visit<'a> = dyn FnMut(&mut Assignment) -> Budgeted<bool> + 'a;

/// A state of the relations, whole or in part.
pub trait World {
    fn variables(&self) -> &Variables;
    fn fuel(&self) -> &Fuel;
    /// The relation's tuples, if they are listed.
    fn listed(&self, relation: Relation) -> Option<&Facts>;

    /// A tuple of a relation that is not listed.
    fn computed(&self, _relation: Relation, _tuple: &[Value]) -> Budgeted<bool> {
        Ok(false)
    }

    fn holds(&self, relation: Relation, tuple: &[Value]) -> Budgeted<bool> {
        self.listed(relation).map_or_else(|| self.computed(relation, tuple), |facts| Ok(facts.contains(tuple)))
    }

    fn values(&self, terms: &[Term], assignment: &Assignment) -> Budgeted<Vec<Value>> {
        let (mut values, mut effort) = (Vec::with_capacity(terms.len()), 0);
        for term in terms {
            values.push(assignment.value(term));
            effort += assignment.effort(term);
        }
        self.fuel().scan(effort).map(|()| values)
    }

    fn evaluate(&self, cond: &Cond, assignment: &mut Assignment) -> Budgeted<bool> {
        self.fuel().burn(1)?;
        Ok(match cond {
            Cond::Const(value) => *value,
            Cond::Holds(relation, arguments) => self.holds(*relation, &self.values(arguments, assignment)?)?,
            Cond::Within(term, domain) => {
                self.fuel().scan(assignment.effort(term))?;
                domain.contains(assignment.value(term))
            }
            Cond::Not(inner) => !self.evaluate(inner, assignment)?,
            Cond::And(parts) | Cond::Or(parts) => {
                let decisive = matches!(cond, Cond::Or(_));
                for part in parts {
                    if self.evaluate(part, assignment)? == decisive {
                        return Ok(decisive);
                    }
                }
                !decisive
            }
            Cond::Iff(left, right) => self.evaluate(left, assignment)? == self.evaluate(right, assignment)?,
            Cond::Exists(variables, body) => self.find(variables, body, assignment, &mut |_| Ok(true))?,
            Cond::AnyAdopted(_) => false,
            Cond::Count(variables, body, total) => {
                self.collect(variables, body, &[], assignment)?.len() as Value == assignment.value(total)
            }
        })
    }

    /// Visits the values of `variables` that make `cond` true, in no set order.
    fn find(
        &self,
        variables: &[VariableId],
        cond: &Cond,
        assignment: &mut Assignment,
        visit: &mut Visit,
    ) -> Budgeted<bool> {
        self.find_possible(variables, cond, assignment, &mut |found| Ok(self.evaluate(cond, found)? && visit(found)?))
    }

    /// The values of `terms` wherever `cond` is true.
    fn collect(
        &self,
        variables: &[VariableId],
        cond: &Cond,
        terms: &[Term],
        assignment: &mut Assignment,
    ) -> Budgeted<Vec<Vec<Value>>> {
        let mut tuples = Vec::new();
        self.find(variables, cond, assignment, &mut |found| {
            tuples.push(self.values(terms, found)?);
            Ok(false)
        })?;
        Ok(tuples)
    }

    /// As [`Self::find`], but leaves out only values that plainly make `cond` false.
    fn find_possible(
        &self,
        variables: &[VariableId],
        cond: &Cond,
        assignment: &mut Assignment,
        visit: &mut Visit,
    ) -> Budgeted<bool> {
        let Some(&first) = variables.first() else { return visit(assignment) };
        let mut effort = 0;
        let narrowed = variables.iter().find_map(|&it| Some((it, self.candidates(it, cond, assignment, &mut effort)?)));
        self.fuel().scan(effort)?;
        let variable = narrowed.as_ref().map_or(first, |(variable, _)| *variable);
        let rest: Vec<_> = variables.iter().copied().filter(|&it| it != variable).gather();
        let domain = self.variables().domain(variable);
        let values: Box<dyn Iterator<Item = Value>> = match narrowed {
            Some((_, values)) => Box::new(values.into_iter().filter(|&value| domain.contains(value))),
            None => Box::new(domain.values()),
        };
        for value in values {
            self.fuel().burn(2)?;
            assignment.0.push((variable, value));
            let stopped = self.find_possible(&rest, cond, assignment, visit);
            assignment.0.pop();
            if stopped? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A short ascending list that has every value of `variable` with which `cond` can be true.
    fn candidates(
        &self,
        variable: VariableId,
        cond: &Cond,
        assignment: &Assignment,
        effort: &mut usize,
    ) -> Option<Vec<Value>> {
        *effort += 1 + cond.terms().len() / 2;
        match cond {
            Cond::Within(term, domain) if domain.size() == 1 => match solve(term, &number(domain.low()), variable) {
                Some(solution) => assignment.known(&solution).map(|value| vec![value]),
                None => assignment.known(term).filter(|&value| value != domain.low()).map(|_| Vec::new()),
            },
            Cond::Holds(relation, arguments) => {
                let column = arguments.iter().position(|term| term.variables().any(|it| it == variable))?;
                let facts = self.listed(*relation)?;
                let known = |(index, term)| if index == column { Some(0) } else { assignment.known(term) };
                let mut tuple: Vec<_> = arguments.iter().enumerate().map(known).gather::<Option<_>>()?;
                let base = assignment.known(&solve(&arguments[column], &number(0), variable)?)?;
                let rises = arguments[column].summands.iter().any(|it| it.variable == variable && it.factor == 1);
                let row = rises.then(|| facts.row(column, &mut tuple))?;
                *effort += row.len();
                Some(row.into_iter().map(|value| base + value).gather())
            }
            Cond::And(parts) => parts.iter().find_map(|part| self.candidates(variable, part, assignment, effort)),
            Cond::Or(parts) => {
                let lists: Option<Vec<_>> =
                    parts.iter().map(|part| self.candidates(variable, part, assignment, effort)).gather();
                let mut values = lists?.concat();
                *effort += values.len();
                values.sort_unstable();
                values.dedup();
                Some(values)
            }
            _ => None,
        }
    }

    /// A pure formula's instance, or else its negation, with listed relations evaluated and the other atoms numbered.
    fn ground(&self, atoms: &Atoms, cond: &Cond, positive: bool, assignment: &mut Assignment) -> Budgeted<Prop> {
        self.fuel().burn(2)?;
        Ok(match cond {
            Cond::Holds(Relation::Atom(predicate), arguments) => {
                let atom = atoms.number(*predicate, &self.values(arguments, assignment)?);
                atom.map_or(Prop::FALSE, Prop::atom).signed(positive)
            }
            Cond::Const(_) | Cond::Holds(..) | Cond::Within(..) | Cond::AnyAdopted(_) | Cond::Count(..) => {
                Prop::Const(self.evaluate(cond, assignment)? == positive)
            }
            Cond::Not(inner) => self.ground(atoms, inner, !positive, assignment)?,
            Cond::And(parts) | Cond::Or(parts) => {
                let conjunction = matches!(cond, Cond::And(_)) == positive;
                let mut grounded = Vec::with_capacity(parts.len());
                for part in parts {
                    match self.ground(atoms, part, positive, assignment)? {
                        Prop::Const(value) if value != conjunction => return Ok(Prop::Const(value)),
                        prop => grounded.push(prop),
                    }
                }
                Prop::join(conjunction, grounded)
            }
            Cond::Iff(left, right) => {
                self.ground(atoms, left, positive, assignment)?.iff(self.ground(atoms, right, true, assignment)?)
            }
            Cond::Exists(variables, body) => {
                let mut instances = Vec::new();
                let is_decided = self.find_possible(variables, body, assignment, &mut |found| {
                    match self.ground(atoms, body, positive, found)? {
                        Prop::Const(value) => return Ok(value == positive),
                        instance => instances.push(instance),
                    }
                    Ok(false)
                })?;
                if is_decided { Prop::Const(positive) } else { Prop::join(!positive, instances) }
            }
        })
    }
}

/// Whether [`World::candidates`] may have a list for some variable, where only facts are listed.
pub fn can_narrow(cond: &Cond) -> bool {
    match cond {
        Cond::Within(_, domain) => domain.size() == 1,
        Cond::Holds(relation, _) => matches!(relation, Relation::Facts(_)),
        Cond::And(parts) => parts.iter().any(can_narrow),
        Cond::Or(parts) => parts.iter().all(can_narrow),
        _ => false,
    }
}

/// What the innermost binding of `variable` gives it.
pub fn latest<T>(mut bindings: &[(VariableId, T)], variable: VariableId) -> Option<&T> {
    // Unoptimised, as macros are built, this loop takes a fraction of the time of `rev().find()`.
    while let [outer @ .., (bound, value)] = bindings {
        if bound.0 == variable.0 {
            return Some(value);
        }
        bindings = outer;
    }
    None
}
