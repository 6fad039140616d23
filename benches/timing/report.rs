//! The line in which a workload's program tells its results to the program that started it.

use crate::Sides;
use std::fmt;

/// How an agent did against its baseline.
pub struct Report {
    /// The time of a transition.
    pub nanoseconds: Sides<f64>,
    /// The size of the state.
    pub bytes: Sides<usize>,
}

impl Report {
    /// The agent's time over the baseline's.
    pub fn ratio(&self) -> f64 {
        self.nanoseconds.agent / self.nanoseconds.by_hand
    }

    /// Reads what `Display` writes.
    pub fn parse(line: &str) -> Option<Self> {
        let mut words = line.split_whitespace();
        Some(Self {
            nanoseconds: Sides { agent: words.next()?.parse().ok()?, by_hand: words.next()?.parse().ok()? },
            bytes: Sides { agent: words.next()?.parse().ok()?, by_hand: words.next()?.parse().ok()? },
        })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { nanoseconds, bytes } = self;
        write!(out, "{} {} {} {}", nanoseconds.agent, nanoseconds.by_hand, bytes.agent, bytes.by_hand)
    }
}
