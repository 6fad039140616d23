//! From a label to the lines of the program that it speaks of. The language fixes how transitions print.

use crate::explanation::Location;
use crate::subject::Subject;
use crate::words::{location, written_step};
use dribble_agent_outline::{Item, Outline};
use std::collections::HashMap;

pub struct Lines {
    pub first: Location,
    pub last: u32,
}

pub struct Items {
    outline: &'static Outline,
    rules: ByName,
    goals: ByName,
    events: ByName,
    actions: ByName,
}

type ByName = HashMap<&'static str, &'static Item>;

fn by_name(items: impl Iterator<Item = &'static Item>) -> ByName {
    items.map(|item| (item.name.as_str(), item)).collect()
}

impl Items {
    pub fn of(outline: &'static Outline) -> Self {
        Self {
            outline,
            rules: by_name(outline.rules.iter().map(|it| &it.item)),
            goals: by_name(outline.typed_goals.iter().map(|it| &it.item)),
            events: by_name(outline.events.iter()),
            actions: by_name(outline.actions.iter().map(|it| &it.item)),
        }
    }

    /// `before` is the state in which the move was made.
    pub fn lines(&self, label: &str, before: &dyn Subject) -> Option<Lines> {
        let (kind, rest) = label.split_once(' ')?;
        let items = match kind {
            "rule" | "react" | "revise" | "recover" | "method" | "run" | "skip" => &self.rules,
            "failed" if rest.contains(" for ") => &self.rules,
            "execute" | "failed" => &self.actions,
            "finish" | "performed" | "reset" | "achieved" | "abandoned" => &self.goals,
            "event" | "receive" | "refuse" | "lose" => &self.events,
            _ => return None,
        };
        if let Some(item) = items.get(rest.split(['(', ' ', ':']).next()?) {
            return Some(Lines { first: location(self.outline, item.place), last: item.last_line as u32 });
        }
        let first = written_step(self.outline, &before.step_at(0).filter(|step| step.text == rest)?).location;
        Some(Lines { first, last: first.line })
    }
}
