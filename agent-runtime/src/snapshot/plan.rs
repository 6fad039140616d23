//! The plan, the reactions within it, and the action that the host is running.

use super::error::{Quoted, RestoreError, Restored, refuse};
use super::format::{Host, Reaction};
use super::glossary::{Saveable, Slot};
use super::pattern::{fill, is_word, tokens, unfill};
use super::reader::{Reader, require_in_lane, rule_number, split_bindings, with_bindings};
use crate::machine::Machine;
use crate::program::{Block, BodyKind, StepKind};
use crate::storage::{Pending, Plan, Timers};
use crate::text::schema::Symbol;
use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};

const KEYWORDS: &[&str] =
    &["if", "else", "while", "wait", "fail", "adopt", "drop", "forall", "exists", "true", "false"];
const BLOCK_WORDS: &[&str] = &["sleep", "try", "retry", "within", "provided", "end"];

/// Their text is followed by the ticks that are left.
const COUNTING: [[&str; 2]; 2] = [["end", "sleep"], ["end", "within"]];

pub(super) fn save_steps<P: Saveable>(machine: &Machine<P>) -> Vec<String> {
    let text = |depth| {
        let (step, mut values) = (machine.plan.get(depth)?, Vec::new());
        let shape = P::split_step(step, &mut |fields| values.extend(fields));
        let form = P::GLOSSARY.steps.iter().find(|form| form.shape == shape)?;
        let text = fill(form.pattern, P::GLOSSARY.names, form.fields, &values);
        let counts = matches!(P::step_kind(step), StepKind::End(Block::Sleep | Block::Within));
        Some(if counts { format!("{text} {}", machine.ticks_at(depth)) } else { text })
    };
    (0..machine.plan.len()).filter_map(text).collect()
}

pub(super) fn restore_steps<P: Saveable>(reader: &Reader, machine: &mut Machine<P>, texts: &[String]) -> Restored<()> {
    let (len, capacity) = (texts.len(), P::Plan::CAPACITY);
    let too_long = || refuse!("it has {len} steps, and the program's `plan_capacity` is {capacity}");
    if len > capacity {
        return too_long();
    }
    let forms: Vec<_> = P::GLOSSARY.steps.iter().map(|form| (form, tokens(form.pattern))).collect();
    let mut counts = Vec::new();
    let step = |(depth, text): (usize, &String)| {
        let mut saved = tokens(text);
        if COUNTING.iter().any(|words| saved.starts_with(words)) {
            counts.push((depth, saved.split_off(2).concat().parse::<u32>().ok(), text.clone()));
        }
        let mut steps = forms
            .iter()
            .filter_map(|(form, pattern)| P::join_step(form.shape, &unfill(reader, pattern, form.fields, &saved)?));
        steps.next().ok_or_else(|| why_unknown::<P>(reader, text, &saved))
    };
    let steps = texts.iter().enumerate().map(step).collect::<Restored<Vec<_>>>()?;
    if !machine.plan.replace(machine.plan.len(), &steps) {
        return too_long();
    }
    for (depth, ticks, text) in counts {
        let (slot, most) = (machine.slot_at(depth), P::Timers::most(0));
        let Some(ticks) = ticks.filter(|&ticks| ticks <= most) else {
            return refuse!("{} does not end with a number of ticks from 0 to {most}", Quoted(&text));
        };
        machine.timers.start(slot, ticks);
    }
    Ok(())
}

/// Blames a name that is gone, if there is one.
fn why_unknown<P: Saveable>(reader: &Reader, text: &str, saved: &[&str]) -> RestoreError {
    let first = saved.first().copied().unwrap_or("");
    let is_block = BLOCK_WORDS.contains(&first) && saved.get(1).is_some_and(|&next| next != "(");
    if let Some(goal) = text.trim_start().strip_prefix("activate ") {
        if let Err(error) = reader.symbol::<P::Goal>(goal) {
            return error;
        }
    } else if is_word(first) && !KEYWORDS.contains(&first) && !is_block {
        let is_plan = P::SCHEMA.plans.iter().any(|plan| plan.name == first);
        let signatures = if is_plan { P::SCHEMA.plans } else { P::Action::SIGNATURES };
        if let Err(error) = reader.call(text, signatures, "an action or an abstract plan") {
            return error;
        }
    }
    let is_known = |word: &str| {
        let mut calls = P::SCHEMA.plans.iter().chain(P::Action::SIGNATURES).chain(P::Goal::SIGNATURES);
        [
            KEYWORDS,
            BLOCK_WORDS,
            &["B", "activate", "let", "for", "by", "lowest", "highest", "count"],
            reader.glossary.words,
        ]
        .iter()
        .any(|words| words.contains(&word))
            || reader.is_value(word)
            || calls.any(|it| it.name == word)
    };
    // A small word that is declared, compared, or among arguments is a variable.
    let (mut previous, mut in_arguments) = ("", false);
    for (index, &token) in saved.iter().enumerate() {
        let next = saved.get(index + 1).copied().unwrap_or("");
        match token {
            "(" => in_arguments = is_word(previous) && previous != "B" && !KEYWORDS.contains(&previous),
            ")" => in_arguments = false,
            _ if !is_word(token) || is_known(token) => {}
            _ if !token.starts_with(char::is_uppercase) && (in_arguments || next == ":") => {}
            _ if saved[..index].contains(&token) || matches!(next, "=" | "!" | "<" | ">" | "+") => {}
            _ => return RestoreError::new(format_args!("the program does not declare {}", Quoted(token))).at(text),
        }
        previous = token;
    }
    RestoreError::new(format_args!("nothing in the program puts {} on the plan", Quoted(text)))
}

/// The latest first, as they lie in the plan.
pub(super) fn save_reactions<P: Saveable>(machine: &Machine<P>) -> Vec<Reaction> {
    let pending = P::SCHEMA.rules.iter().enumerate().filter_map(|(number, rule)| {
        let interrupted_steps = machine.pending.plan_len_before(number)? as u32;
        Some(Reaction { rule: rule.signature.name.into(), interrupted_steps })
    });
    let mut reactions: Vec<_> = pending.collect();
    reactions.sort_by_key(|reaction| core::cmp::Reverse(reaction.interrupted_steps));
    reactions
}

pub(super) fn restore_reactions<P: Saveable>(machine: &mut Machine<P>, reactions: &[Reaction]) -> Restored<()> {
    let mut steps_left = machine.plan.len();
    for Reaction { rule: name, interrupted_steps } in reactions {
        let (rule, interrupted) = (rule_number::<P>("react", name)?, *interrupted_steps as usize);
        require_in_lane(machine.beliefs(), rule)?;
        if P::body_kind(rule as u16) != BodyKind::Plan {
            return refuse!("{} is pending, but has a `do`", Quoted(name));
        } else if machine.pending.plan_len_before(rule).is_some() {
            return refuse!("{} is pending twice", Quoted(name));
        } else if interrupted >= steps_left {
            return refuse!("{} is pending, but has no step of its own in the plan", Quoted(name));
        }
        machine.pending.begin(rule, interrupted);
        steps_left = interrupted;
    }
    Ok(())
}

fn locals<P: Saveable>(action: P::Action) -> &'static [Slot] {
    P::GLOSSARY.locals.get(action.split().symbol).copied().unwrap_or(&[])
}

pub(super) fn save_host<P: Saveable>(machine: &Machine<P>) -> Host {
    let Some((witness, action)) = machine.running.zip(machine.plan.get(0).and_then(P::action)) else {
        return Host::Idle;
    };
    Host::Running(with_bindings(&action.to_string(), P::GLOSSARY.names, locals::<P>(action), &witness))
}

pub(super) fn restore_host<P: Saveable>(
    reader: &Reader,
    machine: &Machine<P>,
    host: &Host,
) -> Restored<Option<P::Witness>> {
    let Host::Running(text) = host else { return Ok(None) };
    let (action, bindings) = split_bindings(text);
    let action: P::Action = reader.symbol(action)?;
    let Some(step) = machine.plan.get(0).filter(|&step| P::action(step) == Some(action)) else {
        return refuse!("`{action}` is running, but is not the plan's first step");
    };
    if machine.is_contested(step) {
        return refuse!("`{action}` is running in two lanes");
    }
    let saved = reader.valuation(locals::<P>(action), bindings).map_err(|error| error.at(text))?;
    let Err(missing) = saved.require_read() else { return Ok(Some(saved.offsets())) };
    // An edit has given the precondition another variable, which the effects read.
    let found = machine.beliefs().precondition(step).filter(|witness| saved.agrees_with(witness));
    found.map(Some).ok_or_else(|| missing.at(text))
}
