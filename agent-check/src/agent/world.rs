//! The values that the inputs can take together.

use super::{Checkable, Strategy};
use crate::Limit;
use dribble_agent_runtime::Literal;
use dribble_agent_runtime::private::{Input, Machine, change_of_reading};

/// To try more for each state would take hours.
const MOST_VALUATIONS: usize = 1 << 24;

/// Some sensors, each with the readings that are tried. A valuation has a digit for each, and 0 is as they start.
pub(crate) struct Sensors<P: Checkable> {
    readings: Vec<Vec<Option<P::Belief>>>,
}

pub(crate) type Valuation = Vec<usize>;

impl<P: Checkable> Sensors<P> {
    pub fn of(inputs: impl Iterator<Item = &'static Input>, strategy: Strategy) -> Result<Self, Limit> {
        // A choice is told by how it prints, so the world can evade fairness by a change within a class.
        let (first, twice) = (P::INITIAL, strategy == Strategy::AnyFair);
        let (mut readings, mut valuations) = (Vec::new(), 1_usize);
        for sensor in inputs.flat_map(Input::sensors::<P>) {
            let own: Vec<_> = sensor.readings(&first, twice).collect();
            valuations = valuations.checked_mul(own.len()).filter(|&it| it <= MOST_VALUATIONS).ok_or(Limit::Inputs)?;
            readings.extend((own.len() > 1).then_some(own));
        }
        Ok(Self { readings })
    }

    pub fn is_empty(&self) -> bool {
        self.readings.is_empty()
    }

    pub fn first(&self) -> Valuation {
        vec![0; self.readings.len()]
    }

    /// Goes to the next valuation. False after the last, when it is the first again.
    pub fn count_up(&self, valuation: &mut [usize]) -> bool {
        for (digit, readings) in valuation.iter_mut().zip(&self.readings) {
            *digit = (*digit + 1) % readings.len();
            if *digit > 0 {
                return true;
            }
        }
        false
    }

    /// Visits `now`, in which they are as they start, under each valuation, with that and its number.
    pub fn each_valuation(
        &self,
        now: &Machine<P>,
        mut visit: impl FnMut(&Machine<P>, &[usize], usize) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        let (mut sensing, mut valuation, mut before, mut number) = (now.clone(), self.first(), self.first(), 0);
        loop {
            visit(&sensing, &valuation, number)?;
            before.copy_from_slice(&valuation);
            if !self.count_up(&mut valuation) {
                return Ok(());
            }
            self.change(&mut sensing, &before, &valuation);
            number += 1;
        }
    }

    /// The valuation after so many counts.
    pub fn nth(&self, mut count: usize) -> Valuation {
        let digit = |readings: &Vec<_>| {
            let digit = count % readings.len();
            count /= readings.len();
            digit
        };
        self.readings.iter().map(digit).collect()
    }

    pub fn read(&self, machine: &Machine<P>) -> Valuation {
        let is_true = |reading: &Option<P::Belief>| reading.is_some_and(|it| machine.beliefs().believes(it.into()));
        let digit = |readings: &Vec<_>| readings.iter().position(is_true).or(readings.iter().position(Option::is_none));
        self.readings.iter().map(|readings| digit(readings).unwrap_or(0)).collect()
    }

    pub fn changes(&self, from: &[usize], to: &[usize]) -> Vec<Literal<P::Belief>> {
        let (mut changes, mut at) = (Vec::new(), 0);
        while at < from.len() {
            if from[at] != to[at] {
                changes.extend(change_of_reading(self.readings[at][from[at]], self.readings[at][to[at]]));
            }
            at += 1;
        }
        changes
    }

    /// Makes the [`Self::changes`]. False if the laws do not allow it.
    pub fn change(&self, machine: &mut Machine<P>, from: &[usize], to: &[usize]) -> bool {
        update(machine, &self.changes(from, to))
    }
}

/// The one copy of `update` that the checker needs.
#[inline(never)]
pub(crate) fn update<P: Checkable>(machine: &mut Machine<P>, literals: &[Literal<P::Belief>]) -> bool {
    literals.is_empty() || machine.mind.update(literals.iter().copied()).is_ok()
}

/// The one copy of `observe` beside that in the search of a single agent.
#[inline(never)]
pub(crate) fn observe<P: Checkable>(machine: &mut Machine<P>, event: P::Event) -> bool {
    machine.mind.observe(event).is_ok()
}
