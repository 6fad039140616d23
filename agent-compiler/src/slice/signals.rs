//! What a step's circuit tells the population.

use super::conditions::Tuple;
use super::numbers::{Number, width_of};
use super::planes::Stored;
use super::plans::Step;
use super::{Sliceable, Slicer};
use crate::analyse::ShapeId;
use crate::gather::Gather;
use crate::model::{Sort, Value};
use crate::symbolic::Bit;
use dribble_agent_runtime::Stop;
use std::cmp::Ordering;

/// An action whose names have more values than this goes to the host as a column, as numbers always do.
const MOST_BATCHES: u64 = 32;

/// An action, with a value for each argument that is not in a column.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Call {
    pub shape: ShapeId,
    pub arguments: Vec<Option<Value>>,
}

/// Ordered as the host has to hear of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Signal {
    Cancel(Call),
    Perform {
        round: usize,
        call: Call,
    },
    Stopped(Stop),
    /// The agent has used up its random number.
    Drew,
}

impl Ord for Signal {
    fn cmp(&self, other: &Self) -> Ordering {
        let [own, other] = [self, other].map(|signal| match signal {
            Self::Cancel(call) => (0, 0, Some(call)),
            Self::Perform { round, call } => (1, *round, Some(call)),
            Self::Stopped(stop) => (2, *stop as usize, None),
            Self::Drew => (3, 0, None),
        });
        own.cmp(&other)
    }
}

impl PartialOrd for Signal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

pub struct Raised {
    pub signal: Signal,
    pub when: Bit,
    pub column: Vec<Bit>,
}

/// A signal among the outputs. Its column follows its own plane.
pub struct PlacedSignal {
    pub signal: Signal,
    pub plane: usize,
    pub arguments: Vec<Stored>,
    pub end: usize,
}

impl Slicer<'_> {
    pub(super) fn signal(&mut self, signal: Signal, when: Bit, column: Vec<Bit>) {
        self.ends.signals.extend((when != Bit::FALSE).then_some(Raised { signal, when, column }));
    }

    /// Raises a signal for each value of the action's names.
    pub(super) fn call(&mut self, action: &Step, when: Bit, signal: impl Fn(Call) -> Signal) -> Sliceable<()> {
        if when == Bit::FALSE {
            return Ok(());
        }
        let (domains, mut batches) = (self.field_domains(action.shape), 1_u64);
        let (mut split, mut column) = (Vec::new(), Vec::new());
        for (value, domain) in action.fields.iter().zip(&domains) {
            let more = batches.saturating_mul(value.range.size().min(domain.size()));
            let is_split = value.as_constant().is_some() || domain.sort == Sort::Name && more <= MOST_BATCHES;
            split.push(is_split.then(|| value.clone()));
            if is_split {
                batches = more;
            } else {
                column.extend(self.circuit().offset(value, domain.low(), width_of(domain.hull())));
            }
        }
        let numbers =
            split.iter().zip(&domains).map(|(it, domain)| it.clone().unwrap_or(Number::constant(domain.low())));
        for Tuple { values, when: is_it } in self.tuples(&numbers.gather::<Vec<_>>(), &domains)? {
            let arguments = values.into_iter().zip(&split).map(|(value, split)| split.as_ref().map(|_| value)).gather();
            let when = self.circuit().and(when, is_it);
            self.signal(signal(Call { shape: action.shape, arguments }), when, column.clone());
        }
        Ok(())
    }

    pub(super) fn place(&self, signal: Signal, plane: usize) -> PlacedSignal {
        let (mut arguments, mut end) = (Vec::new(), plane + 1);
        if let Signal::Cancel(call) | Signal::Perform { call, .. } = &signal {
            for (value, domain) in call.arguments.iter().zip(self.field_domains(call.shape)) {
                let width = if value.is_some() { 0 } else { width_of(domain.hull()) };
                arguments.push(Stored { low: value.unwrap_or(domain.low()), planes: (end..end + width).gather() });
                end += width;
            }
        }
        PlacedSignal { signal, plane, arguments, end }
    }
}
