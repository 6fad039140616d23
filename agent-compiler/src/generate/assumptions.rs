//! What a verdict takes for granted, in one line.

use crate::gather::Gather;
use crate::model::{Check, Duration, Item, Program, Select, Strategy};

/// A list names at most this many.
const MOST_NAMED: usize = 6;

/// `team` has the programs of the roles, if `program` is a team.
pub(super) fn of(program: &Program, team: &[&Program], check: &Check) -> String {
    let programs = if team.is_empty() { &[program][..] } else { team };
    let is_random = programs.iter().any(|it| it.options.select == Select::Random);
    let strategy = match check.strategy {
        Strategy::Step if is_random => "moves as `step` does, with any candidate",
        Strategy::Step => "moves as `step` does",
        Strategy::Any | Strategy::AnyFair => "makes any of its `choices`",
    };
    let (strategy, turns) = match team.is_empty() {
        true => (format!("the agent {strategy}"), "its turns"),
        false => {
            let loss = if check.lossy { "may be lost" } else { "is never lost" };
            let mail = format!("mail arrives in order and once, and {loss}");
            (format!("each member {strategy} and takes its mail, in any order; {mail}"), "each member's turns and mail")
        }
    };
    // To a member alone, its messages are events.
    let is_message = |item: &Item| {
        !team.is_empty()
            && program.roster.iter().flat_map(|it| it.messages()).any(|it| it.message.name.span == item.name.span)
    };
    let events = |only_fair: bool| {
        let all = programs.iter().flat_map(|it| it.events.values());
        names(all.filter(|it| (it.fair || !only_fair) && !is_message(&it.item)).map(|it| &it.item))
    };
    let has_time = programs.iter().any(|it| it.has_time);
    let mut fair = vec![turns.to_owned()];
    fair.extend((check.strategy == Strategy::AnyFair).then(|| "each choice".to_owned()));
    fair.extend(events(true));
    fair.extend(has_time.then(|| "ticks".to_owned()));
    let ticks = match (has_time, check.prompt) {
        (false, _) => "",
        (true, false) => "; a tick may pass at any time",
        (true, true) if team.is_empty() => "; a tick passes only while the agent waits",
        (true, true) => "; a tick passes only while the whole team waits",
    };
    let lasting = match check.duration {
        Duration::Running => "may be running, but not for ever,",
        Duration::Instant | Duration::Unstated => "take no time",
    };
    let failing = if check.failures { "may fail" } else { "never fail" };
    let sensed = || programs.iter().flat_map(|program| program.inputs().map(|it| &program.predicates[it]));
    let inputs = names(sensed().map(|it| &it.item)).map(|names| {
        let has_place = sensed().any(|it| it.one);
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
