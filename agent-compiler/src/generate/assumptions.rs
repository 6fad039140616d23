//! What a verdict takes for granted, in one line.

use crate::gather::Gather;
use crate::model::{Check, Duration, Item, Program, Select, Strategy};

/// A list names at most this many.
const MOST_NAMED: usize = 6;

pub(super) fn of(program: &Program, check: &Check) -> String {
    let strategy = match (check.strategy, program.options.select) {
        (Strategy::Step, Select::Random) => "the agent moves as `step` does, with any candidate",
        (Strategy::Step, _) => "the agent moves as `step` does",
        (Strategy::Any | Strategy::AnyFair, _) => "the agent makes any of its `choices`",
    };
    let events = |only_fair: bool| names(program.events.values().filter(|it| it.fair || !only_fair).map(|it| &it.item));
    let mut fair = vec!["its turns".to_owned()];
    fair.extend((check.strategy == Strategy::AnyFair).then(|| "each choice".to_owned()));
    fair.extend(events(true));
    fair.extend(program.has_time.then(|| "ticks".to_owned()));
    let ticks = match (program.has_time, check.prompt) {
        (false, _) => "",
        (true, false) => "; a tick may pass at any time",
        (true, true) => "; a tick passes only while the agent waits",
    };
    let lasting = match check.duration {
        Duration::Running => "may be running, but not for ever,",
        Duration::Instant | Duration::Unstated => "take no time",
    };
    let failing = if check.failures { "may fail" } else { "never fail" };
    let inputs = names(program.inputs().map(|it| &program.predicates[it].item)).map(|names| {
        let has_place = program.inputs().any(|it| program.predicates[it].one);
        format!(
            "the inputs {names}{}",
            if has_place { " (a `one` place that starts with a value keeps one)" } else { "" }
        )
    });
    let world: Vec<_> =
        inputs.into_iter().chain(events(false).map(|names| format!("what the events {names} do"))).gather();
    let world = if world.is_empty() { "nothing".to_owned() } else { format!("only {}", world.join(" and ")) };
    let fair = fair.join(" and ");
    format!("{strategy}; fairness covers {fair}; actions {lasting} and {failing}{ticks}; the world changes {world}")
}

fn names<'a>(items: impl Iterator<Item = &'a Item>) -> Option<String> {
    let mut names: Vec<_> = items.map(|item| format!("`{}`", item.name.text)).gather();
    if names.len() > MOST_NAMED {
        let more = format!("{} more", names.len() - MOST_NAMED);
        names.splice(MOST_NAMED.., [more]);
    }
    (!names.is_empty()).then(|| names.join(", "))
}
