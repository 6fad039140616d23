//! Who made a move, read off its label: `seller: lights: execute flash`. The language fixes how transitions print.

use std::collections::HashMap;

/// The members of a team, or the lanes of an agent.
pub struct Names(HashMap<String, usize>);

impl Names {
    pub fn new(names: impl IntoIterator<Item = String>) -> Self {
        Self(names.into_iter().zip(0..).collect())
    }

    /// The number of the name in front of a label, and the rest.
    pub fn split<'a>(&self, label: &'a str) -> Option<(usize, &'a str)> {
        let (name, rest) = label.split_once(": ")?;
        Some((*self.0.get(name)?, rest))
    }
}

pub fn ticks(label: &str) -> u64 {
    label.strip_prefix("advance ").and_then(|it| it.parse::<u32>().ok()).map_or(0, u64::from)
}

/// What a move names after its first word.
pub enum Topic {
    Rule,
    Step,
    Goal,
    Event,
    Message,
}

impl Topic {
    /// With the rest of the label. `None` for stops, ticks, inputs and the user's own labels.
    pub fn of(own: &str) -> Option<(Self, &str)> {
        let (kind, rest) = own.split_once(' ')?;
        let topic = match kind {
            "rule" | "react" | "revise" | "recover" | "method" | "run" | "skip" => Self::Rule,
            "failed" if rest.contains(" for ") => Self::Rule,
            "execute" | "failed" => Self::Step,
            "finish" | "performed" | "reset" | "achieved" | "abandoned" => Self::Goal,
            "event" => Self::Event,
            "receive" | "refuse" | "lose" => Self::Message,
            _ => return None,
        };
        Some((topic, rest))
    }
}

/// Whether it is a transition of some lane.
pub fn is_transition(own: &str) -> bool {
    matches!(Topic::of(own), Some((Topic::Rule | Topic::Step | Topic::Goal, _)))
}

pub fn takes_mail(own: &str) -> bool {
    matches!(Topic::of(own), Some((Topic::Message, _)))
}

pub fn is_failure(own: &str) -> bool {
    own.starts_with("failed ") || own == "execute fail"
}

pub fn breaks_block(own: &str) -> bool {
    matches!(own, "failed within" | "failed provided")
}
