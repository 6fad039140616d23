//! Conditions evaluated against an agent, within a bound on the work.

use crate::subject::Subject;
use dribble_agent_outline::{Cond, Domain, Operation, Outline, Relation, Source, Term, Value, VariableId};

pub struct OutOfFuel;

pub type Fueled<T> = Result<T, OutOfFuel>;

/// Stops a search by returning true.
pub type Visit<'v, 'a> = dyn FnMut(&mut Evaluator<'a>) -> Fueled<bool> + 'v;

pub struct Evaluator<'a> {
    pub subject: &'a dyn Subject,
    pub outline: &'static Outline,
    /// The tests of atoms and comparisons that are left.
    pub fuel: u64,
    /// The adopted goal at hand.
    pub goal: usize,
    values: Vec<Option<Value>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(subject: &'a dyn Subject, fuel: u64) -> Self {
        let outline = subject.outline();
        let mut values = vec![None; outline.variables.len()];
        outline.identities.iter().for_each(|&variable| values[variable] = subject.identity());
        Self { subject, outline, fuel, goal: 0, values }
    }

    pub fn burn(&mut self, amount: u64) -> Fueled<()> {
        self.fuel = self.fuel.checked_sub(amount).ok_or(OutOfFuel)?;
        Ok(())
    }

    pub fn domain(&self, variable: VariableId) -> &'static Domain {
        &self.outline.domains[self.outline.variables[variable].domain]
    }

    pub fn is_computed(&self, variable: VariableId) -> bool {
        self.outline.variables[variable].is_computed
    }

    pub fn value(&self, variable: VariableId) -> Option<Value> {
        self.values[variable]
    }

    /// Runs `inside` with these values for the first of `variables`.
    pub fn with<T>(&mut self, variables: &[VariableId], values: &[Value], inside: impl FnOnce(&mut Self) -> T) -> T {
        let bind = |(&variable, &value): (&VariableId, &Value)| self.values[variable].replace(value);
        let before: Vec<_> = variables.iter().zip(values).map(bind).collect();
        let result = inside(self);
        for (&variable, value) in variables.iter().zip(before).rev() {
            self.values[variable] = value;
        }
        result
    }

    pub fn term(&self, term: &Term) -> Option<Value> {
        self.term_without(term, None)
    }

    /// Leaves out the summand of one variable.
    fn term_without(&self, term: &Term, left_out: Option<VariableId>) -> Option<Value> {
        let mut sum = term.constant;
        for summand in term.summands.iter().filter(|it| Some(it.variable) != left_out) {
            sum = sum.wrapping_add(self.values[summand.variable]?.wrapping_mul(summand.factor));
        }
        for Operation { factor, operator, operands } in &term.operations {
            let values = self.terms(operands)?;
            let result = operator.apply((*values.first()?).into(), (*values.last()?).into());
            sum = sum.wrapping_add(factor.wrapping_mul(result as Value));
        }
        Some(sum)
    }

    /// How many values of the variables make `body` true, if its `free` variables have theirs.
    pub fn count(&mut self, variables: &[VariableId], free: &[VariableId], body: &Cond) -> Fueled<Option<Value>> {
        if free.iter().any(|&it| self.values[it].is_none()) {
            return Ok(None);
        }
        let mut count = 0;
        self.each(variables, &[body], &mut |_| {
            count += 1;
            Ok(false)
        })?;
        Ok(Some(count))
    }

    pub fn terms(&self, terms: &[Term]) -> Option<Vec<Value>> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    /// `None` while it depends on a variable that has no value.
    pub fn truth(&mut self, cond: &Cond) -> Fueled<Option<bool>> {
        Ok(match cond {
            Cond::Const { value } => Some(*value),
            Cond::Holds { relation, arguments } => self.holds(&self.outline.relations[*relation], arguments)?,
            Cond::Within { term, domain } => {
                self.burn(1)?;
                self.term(term).map(|value| self.outline.domains[*domain].position(value).is_some())
            }
            Cond::Not { inner } => self.truth(inner)?.map(|value| !value),
            Cond::And { parts } => self.first_with(false, parts.iter())?,
            Cond::Or { parts } => self.first_with(true, parts.iter())?,
            Cond::Iff { left, right } => self.truth(left)?.zip(self.truth(right)?).map(|(left, right)| left == right),
            Cond::Exists { free, .. } if free.iter().any(|&it| self.values[it].is_none()) => None,
            Cond::Exists { variables, body, .. } => Some(self.each(variables, &[body], &mut |_| Ok(true))?),
            Cond::Count { variables, free, body, total } => match self.term(total) {
                Some(total) => self.count(variables, free, body)?.map(|count| count == total),
                None => None,
            },
            Cond::AnyAdopted { body } => {
                let mut truth = Some(false);
                for goal in 0..self.subject.adopted_count() {
                    self.goal = goal;
                    match self.truth(body)? {
                        Some(true) => return Ok(Some(true)),
                        other => truth = truth.and(other),
                    }
                }
                truth
            }
        })
    }

    /// The truth of a connective that one `decisive` part settles.
    fn first_with<'c>(&mut self, decisive: bool, parts: impl Iterator<Item = &'c Cond>) -> Fueled<Option<bool>> {
        let mut truth = Some(!decisive);
        for part in parts {
            match self.truth(part)? {
                Some(value) if value == decisive => return Ok(Some(decisive)),
                other => truth = truth.and(other),
            }
        }
        Ok(truth)
    }

    /// The number of the tuple that starts with `values`, if they are within their types.
    pub fn number(&self, relation: &Relation, values: impl IntoIterator<Item = Option<Value>>) -> Option<u64> {
        relation.columns.iter().zip(values).try_fold(relation.first, |sum, (column, value)| {
            Some(
                sum.saturating_add(self.outline.domains[column.domain].position(value?)?.saturating_mul(column.weight)),
            )
        })
    }

    fn holds(&mut self, relation: &Relation, arguments: &[Term]) -> Fueled<Option<bool>> {
        self.burn(1)?;
        let Some(number) = self.number(relation, arguments.iter().map(|term| self.term(term))) else {
            return Ok(arguments.iter().all(|term| self.term(term).is_some()).then_some(false));
        };
        let (subject, atom, index) = (self.subject, number as u32, number as usize);
        Ok(Some(match &relation.source {
            Source::Closed { .. } => subject.value(atom) == Some(true),
            Source::Open { positive } => subject.value(atom) == Some(*positive),
            Source::Facts { numbers } => numbers.binary_search(&number).is_ok(),
            Source::Def { parameters, body } => {
                let values = self.terms(arguments).unwrap_or_default();
                return self.with(parameters, &values, |this| this.truth(body));
            }
            Source::Believed => subject.believes_question(index),
            Source::Item => subject.holds_item(index),
            Source::Active => subject.is_active(index),
            Source::GoalLiteral { positive } => subject.adopted_value(self.goal, atom) == Some(*positive),
            Source::GoalClass => subject.adopted_class(self.goal) == index,
            Source::GoalEntails => subject.adopted_entails(self.goal, index),
        }))
    }

    /// Visits the values that make all `conds` true, for those of `variables` that have none. The order is
    /// lexicographic, but for computed variables.
    pub fn each(&mut self, variables: &[VariableId], conds: &[&Cond], visit: &mut Visit<'_, 'a>) -> Fueled<bool> {
        if self.first_with(false, conds.iter().copied())? == Some(false) {
            return Ok(false);
        }
        let Some(at) = variables.iter().position(|&it| self.values[it].is_none()) else { return visit(self) };
        let (mut variable, mut rest) = (variables[at], &variables[at + 1..]);
        let mut candidates = conds.iter().find_map(|cond| self.candidates(variable, cond));
        // A variable that is computed from later ones has to wait for them.
        if candidates.is_none()
            && self.is_computed(variable)
            && let Some(&later) = rest.iter().find(|&&it| self.values[it].is_none() && !self.is_computed(it))
        {
            (variable, rest) = (later, &variables[at..]);
            candidates = conds.iter().find_map(|cond| self.candidates(later, cond));
        }
        let domain = self.domain(variable);
        self.burn(candidates.as_ref().map_or(0, Vec::len) as u64)?;
        let try_value = |value| {
            self.values[variable] = Some(value);
            let stopped = self.burn(1).and_then(|()| self.each(rest, conds, visit));
            self.values[variable] = None;
            stopped
        };
        let is_over = |result: &Fueled<bool>| !matches!(result, Ok(false));
        let result = match candidates {
            Some(values) => values.into_iter().filter(|&it| domain.position(it).is_some()).map(try_value).find(is_over),
            None => domain.values().map(try_value).find(is_over),
        };
        result.unwrap_or(Ok(false))
    }

    /// A short ascending list with every value of `variable` for which `cond` can be true: an equation's solution, or a
    /// row of a relation.
    fn candidates(&mut self, variable: VariableId, cond: &Cond) -> Option<Vec<Value>> {
        match cond {
            Cond::Count { variables, free, body, total } => {
                self.solve(total, 0, variable)?;
                let count = self.count(variables, free, body).ok()??;
                Some(vec![self.solve(total, count, variable)?])
            }
            Cond::And { parts } => parts.iter().find_map(|part| self.candidates(variable, part)),
            Cond::Within { term, domain } if self.outline.domains[*domain].size() == 1 => {
                Some(vec![self.solve(term, self.outline.domains[*domain].least(), variable)?])
            }
            Cond::Holds { relation, arguments } => {
                let (relation, (last, keys)) = (&self.outline.relations[*relation], arguments.split_last()?);
                self.solve(last, 0, variable)?;
                let row = self.row(relation, keys)?.into_iter();
                let mut values: Vec<_> = row.filter_map(|value| self.solve(last, value, variable)).collect();
                values.sort_unstable();
                Some(values)
            }
            _ => None,
        }
    }

    /// The last values of the tuples that start with `keys`, where finding them is faster than trying each.
    pub fn row(&self, relation: &Relation, keys: &[Term]) -> Option<Vec<Value>> {
        let start = self.number(relation, keys.iter().map(|term| self.term(term)))?;
        match &relation.source {
            Source::Closed { .. } => self.subject.row(start as u32),
            Source::Facts { numbers } => {
                let domain = &self.outline.domains[relation.columns.last()?.domain];
                let rest = numbers[numbers.partition_point(|&it| it < start)..].iter();
                Some(rest.map_while(|number| domain.value_at(number - start)).collect())
            }
            _ => None,
        }
    }

    /// The value of `variable` that makes `term` equal `value`, if the others have values and no division is needed.
    fn solve(&self, term: &Term, value: Value, variable: VariableId) -> Option<Value> {
        let factor = term.summands.iter().find(|it| it.variable == variable && it.factor.abs() == 1)?.factor;
        value.checked_sub(self.term_without(term, Some(variable))?)?.checked_mul(factor)
    }
}
