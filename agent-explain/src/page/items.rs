//! From a label to the lines of the program that it speaks of.

use super::label::Topic;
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
        let (topic, rest) = Topic::of(label)?;
        let items = match topic {
            Topic::Rule => &self.rules,
            Topic::Step => &self.actions,
            Topic::Goal => &self.goals,
            Topic::Event | Topic::Message => &self.events,
        };
        if let Some(item) = items.get(rest.split(['(', ' ', ':']).next()?) {
            return Some(Lines { first: location(self.outline, item.place), last: item.last_line as u32 });
        }
        let first = written_step(self.outline, &before.step_at(0).filter(|step| step.text == rest)?).location;
        Some(Lines { first, last: first.line })
    }
}
