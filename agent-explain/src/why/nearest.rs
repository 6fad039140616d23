//! The instance that comes nearest to applying, by branch and bound.
//!
//! Each clause in turn either gives its variables values that make it true, or is passed over as a failure.

use super::evaluate::{Evaluator, Fueled};
use dribble_agent_outline::{Clause, Value, VariableId};
use std::cmp::Reverse;

/// What a last test costs, in tests of atoms.
const FUEL_PER_LAST_TEST: u64 = 8;

/// Fewer failures are nearer. Among equals a later first failure is, since conditions tend to fetch values before they
/// test them: `battery(n) && n > 0` fails at `n > 0`, with the battery's real level.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Distance {
    failures: usize,
    first: Reverse<usize>,
}

impl Distance {
    const NONE: Self = Self { failures: 0, first: Reverse(usize::MAX) };

    fn failing(self, clause: usize) -> Self {
        Self { failures: self.failures + 1, first: self.first.max(Reverse(clause)) }
    }
}

pub type InstanceTest<'t> = &'t dyn Fn(&[Value]) -> bool;

pub struct Query<'q> {
    pub variables: &'q [VariableId],
    /// What an instance must satisfy to count at all.
    pub required: Option<&'q Clause>,
    pub clauses: &'q [Clause],
    /// One more test, of instances that satisfy all the clauses.
    pub last_test: Option<InstanceTest<'q>>,
}

pub struct Nearest {
    /// `None` if nothing satisfies what is required.
    pub values: Option<Vec<Value>>,
    /// The variables for which any other value does as badly.
    pub indifferent: Vec<VariableId>,
    pub is_cut_short: bool,
}

struct Search<'q> {
    query: Query<'q>,
    distance: Option<Distance>,
    nearest: Nearest,
}

pub fn nearest(evaluator: &mut Evaluator, query: Query) -> Nearest {
    let (required, nearest) = (query.required, Nearest { values: None, indifferent: Vec::new(), is_cut_short: false });
    let mut search = Search { query, distance: None, nearest };
    let mut start = |it: &mut Evaluator| search.descend(it, 0, Distance::NONE);
    let searched = match required {
        Some(head) => evaluator.each(&head.variables, &[&head.holds], &mut start),
        None => start(evaluator),
    };
    if searched.is_err() {
        let values = search.nearest.values.take().or_else(|| required.is_none().then(|| search.values(evaluator)));
        return Nearest { values, indifferent: Vec::new(), is_cut_short: true };
    }
    search.nearest
}

impl Search<'_> {
    fn can_improve(&self, distance: Distance) -> bool {
        self.distance.is_none_or(|best| distance < best)
    }

    /// Returns whether an instance without failures has been found.
    fn descend(&mut self, evaluator: &mut Evaluator, from: usize, mut distance: Distance) -> Fueled<bool> {
        for (index, clause) in self.query.clauses.iter().enumerate().skip(from) {
            if !self.can_improve(distance) {
                return Ok(false);
            }
            let truth = evaluator.truth(&clause.holds)?;
            let mut go_on = |it: &mut Evaluator| self.descend(it, index + 1, distance);
            if truth.is_none() && evaluator.each(&clause.variables, &[&clause.holds], &mut go_on)? {
                return Ok(true);
            }
            if truth != Some(true) {
                distance = distance.failing(index);
            }
        }
        let Some(test) = self.query.last_test.filter(|_| distance == Distance::NONE) else {
            return Ok(self.consider(evaluator, distance));
        };
        evaluator.each(self.query.variables, &[], &mut |it| {
            it.burn(FUEL_PER_LAST_TEST)?;
            let passes = test(&self.values(it));
            Ok(self.consider(it, if passes { distance } else { distance.failing(self.query.clauses.len()) }))
        })
    }

    fn consider(&mut self, evaluator: &Evaluator, distance: Distance) -> bool {
        if self.can_improve(distance) {
            self.distance = Some(distance);
            self.nearest.values = Some(self.values(evaluator));
            self.nearest.indifferent =
                self.query.variables.iter().copied().filter(|&it| evaluator.value(it).is_none()).collect();
        }
        distance == Distance::NONE
    }

    /// A variable that has no value yet takes its least.
    fn values(&self, evaluator: &Evaluator) -> Vec<Value> {
        let value = |&variable: &VariableId| evaluator.value(variable).unwrap_or(evaluator.domain(variable).least());
        self.query.variables.iter().map(value).collect()
    }
}
