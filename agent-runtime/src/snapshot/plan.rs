//! The plan, the reactions within it, and the action that the host is running.

use super::error::{Quoted, RestoreError, Restored, refuse};
use super::format::{Host, Reaction};
use super::glossary::{Saveable, Slot};
use super::pattern::{fill, is_word, tokens, unfill};
use super::reader::{Reader, rule_number, split_bindings, with_bindings};
use crate::machine::Machine;
use crate::program::BodyKind;
use crate::storage::{Blank, Pending, Plan};
use crate::text::schema::Symbol;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

const KEYWORDS: &[&str] =
    &["if", "else", "while", "wait", "fail", "adopt", "drop", "forall", "exists", "true", "false"];

pub(super) fn save_steps<P: Saveable>(plan: &P::Plan) -> Vec<String> {
    let text = |step| {
        let mut values = Vec::new();
        let shape = P::split_step(step, &mut |fields| values.extend(fields));
        let form = P::GLOSSARY.steps.iter().find(|form| form.shape == shape)?;
        Some(fill(form.pattern, P::GLOSSARY.names, form.fields, &values))
    };
    (0..plan.len()).filter_map(|depth| text(plan.get(depth)?)).collect()
}

pub(super) fn restore_steps<P: Saveable>(reader: &Reader, texts: &[String]) -> Restored<P::Plan> {
    let (len, capacity) = (texts.len(), P::Plan::CAPACITY);
    let too_long = || refuse!("it has {len} steps, and the program's `plan_capacity` is {capacity}");
    if len > capacity {
        return too_long();
    }
    let forms: Vec<_> = P::GLOSSARY.steps.iter().map(|form| (form, tokens(form.pattern))).collect();
    let step = |text: &String| {
        let saved = tokens(text);
        let mut steps = forms
            .iter()
            .filter_map(|(form, pattern)| P::join_step(form.shape, &unfill(reader, pattern, form.fields, &saved)?));
        steps.next().ok_or_else(|| why_unknown::<P>(reader, text, &saved))
    };
    let (steps, mut plan) = (texts.iter().map(step).collect::<Restored<Vec<_>>>()?, P::Plan::BLANK);
    if plan.replace(0, &steps) { Ok(plan) } else { too_long() }
}

/// Blames a name that is gone, if there is one.
fn why_unknown<P: Saveable>(reader: &Reader, text: &str, saved: &[&str]) -> RestoreError {
    let first = saved.first().copied().unwrap_or("");
    if let Some(goal) = text.trim_start().strip_prefix("activate ") {
        if let Err(error) = reader.symbol::<P::Goal>(goal) {
            return error;
        }
    } else if is_word(first) && !KEYWORDS.contains(&first) {
        let is_plan = P::SCHEMA.plans.iter().any(|plan| plan.name == first);
        let signatures = if is_plan { P::SCHEMA.plans } else { P::Action::SIGNATURES };
        if let Err(error) = reader.call(text, signatures, "an action or an abstract plan") {
            return error;
        }
    }
    let is_known = |word: &str| {
        let mut calls = P::SCHEMA.plans.iter().chain(P::Action::SIGNATURES).chain(P::Goal::SIGNATURES);
        [KEYWORDS, &["B", "activate"], reader.glossary.words].iter().any(|words| words.contains(&word))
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
    let saved = reader.valuation(locals::<P>(action), bindings).map_err(|error| error.at(text))?;
    let Err(missing) = saved.require_read() else { return Ok(Some(saved.offsets())) };
    // An edit has given the precondition another variable, which the effects read.
    let found = machine.beliefs().precondition(step).filter(|witness| saved.agrees_with(witness));
    found.map(Some).ok_or_else(|| missing.at(text))
}
