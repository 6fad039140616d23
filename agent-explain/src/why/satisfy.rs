//! Whether ground formulas can be true together with what an agent holds, by backtracking over the unknown atoms.
//!
//! It is DPLL on the formulas as they stand. Each guess is for a formula with the fewest open literals, so one that has
//! a single literal left is decided first, as by unit propagation.

use super::evaluate::{Evaluator, Fueled};
use crate::subject::Subject;
use dribble_agent_outline::Ground;
use std::collections::HashMap;

#[derive(Clone, Copy)]
enum Truth {
    Known(bool),
    /// It rests on `count` literals whose atoms have no value, of which this is the first.
    Open {
        atom: u32,
        positive: bool,
        count: usize,
    },
}

impl Truth {
    /// Of a connective whose parts so far leave it undecided, and one more part that does too.
    fn with(self, part: Self) -> Self {
        match (self, part) {
            (Self::Open { atom, positive, count }, Self::Open { count: more, .. }) => {
                Self::Open { atom, positive, count: count + more }
            }
            (Self::Known(_), open @ Self::Open { .. }) => open,
            _ => self,
        }
    }
}

struct Valuation<'a> {
    subject: &'a dyn Subject,
    guesses: HashMap<u32, bool>,
    /// The literals read since the fuel was last paid.
    tests: u64,
}

struct Guess {
    atom: u32,
    /// The value that is left to try.
    other: Option<bool>,
}

/// Whether the formula is true whatever the unknown atoms are, as far as can be seen without a search.
pub fn is_settled(subject: &dyn Subject, formula: &Ground) -> bool {
    matches!(Valuation::new(subject).truth(formula), Truth::Known(true))
}

pub fn is_satisfiable(evaluator: &mut Evaluator, formulas: &[&Ground]) -> Fueled<bool> {
    let (mut valuation, mut trail) = (Valuation::new(evaluator.subject), Vec::new());
    loop {
        let tightest = valuation.tightest(formulas);
        evaluator.burn(std::mem::take(&mut valuation.tests))?;
        let (atom, value, other) = match tightest {
            Truth::Known(true) => return Ok(true),
            Truth::Open { atom, positive, .. } => (atom, positive, Some(!positive)),
            Truth::Known(false) => loop {
                match trail.pop() {
                    None => return Ok(false),
                    Some(Guess { atom, other: Some(value) }) => break (atom, value, None),
                    Some(Guess { atom, other: None }) => _ = valuation.guesses.remove(&atom),
                }
            },
        };
        valuation.guesses.insert(atom, value);
        trail.push(Guess { atom, other });
    }
}

impl<'a> Valuation<'a> {
    fn new(subject: &'a dyn Subject) -> Self {
        Self { subject, guesses: HashMap::new(), tests: 0 }
    }

    /// The truth of all the formulas if it is known, else that of the one with the fewest open literals.
    fn tightest(&mut self, formulas: &[&Ground]) -> Truth {
        let slack = |truth: &Truth| match *truth {
            Truth::Known(false) => 0,
            Truth::Open { count, .. } => count,
            Truth::Known(true) => usize::MAX,
        };
        formulas.iter().map(|formula| self.truth(formula)).min_by_key(slack).unwrap_or(Truth::Known(true))
    }

    fn truth(&mut self, formula: &Ground) -> Truth {
        match formula {
            &Ground::Literal { atom, positive } => {
                self.tests += 1;
                let atom = atom as u32;
                let value = self.subject.uninferred_value(atom).or_else(|| self.guesses.get(&atom).copied());
                value.map_or(Truth::Open { atom, positive, count: 1 }, |value| Truth::Known(value == positive))
            }
            Ground::All { parts } => self.first_with(false, parts),
            Ground::Any { parts } => self.first_with(true, parts),
            Ground::Iff { left, right } => match (self.truth(left), self.truth(right)) {
                (Truth::Known(left), Truth::Known(right)) => Truth::Known(left == right),
                (left, right) => left.with(right),
            },
        }
    }

    /// The truth of a connective that one `decisive` part settles.
    fn first_with(&mut self, decisive: bool, parts: &[Ground]) -> Truth {
        let mut truth = Truth::Known(!decisive);
        for part in parts {
            match self.truth(part) {
                Truth::Known(value) if value == decisive => return Truth::Known(decisive),
                other => truth = truth.with(other),
            }
        }
        truth
    }
}
