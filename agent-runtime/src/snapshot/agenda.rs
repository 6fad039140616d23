//! Typed goals, with their tried methods and their entries.

use super::error::{Quoted, Restored, refuse};
use super::format::{self, ActiveGoal};
use super::glossary::Saveable;
use super::reader::{Reader, Valuation, instance_text};
use crate::machine::Machine;
use crate::machine::agenda::{Entry, Methods, Serving, Tabled, TypedGoal};
use crate::program::{Instance, InstanceOf};
use crate::storage::{BitSet, Pending, Plan, Tuple};
use crate::text::schema::Symbol;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

/// How many of its variables identify a method.
fn identifying<P: Saveable>(rule: u16) -> usize {
    P::SCHEMA.rules.get(usize::from(rule)).map_or(0, |rule| rule.identifying)
}

pub(super) fn save<P: Saveable>(machine: &Machine<P>) -> Vec<ActiveGoal> {
    let save_goal = |goal: P::Goal| {
        let number = goal.number() as usize;
        let methods = || Machine::<P>::methods_of(number);
        let is_tried = |method: &Serving<P>| machine.agenda.has_tried(*method);
        let text = |method: Serving<P>| instance_text::<P>(method.identity, identifying::<P>(method.identity.rule));
        // The method that made the entry is among the tried, unless nothing is ever tried.
        let makers = |entry| {
            let sharing = || methods().filter(move |method| method.entry == entry);
            let none_tried = !sharing().any(|method| is_tried(&method));
            sharing().filter(|method| none_tried || is_tried(method)).map(text).collect()
        };
        let entries = TypedGoal::<P>::entries(Tabled(number)).filter_map(|entry| match machine.agenda.entry(entry) {
            Entry::Absent => None,
            Entry::Waiting(instance) => Some(format::Entry::Waiting(instance_text::<P>(instance, usize::MAX))),
            Entry::Owner => Some(format::Entry::OwnsPlan(makers(entry))),
            Entry::Finished => Some(format::Entry::Finished(makers(entry))),
        });
        let tried = methods().filter(is_tried).map(text).collect();
        ActiveGoal { goal: goal.to_string(), tried, entries: entries.collect() }
    };
    machine.active_goals().map(save_goal).collect()
}

pub(super) fn restore<P: Saveable>(reader: &Reader, machine: &mut Machine<P>, active: &[ActiveGoal]) -> Restored<()> {
    for saved in active {
        let goal: P::Goal = reader.symbol(&saved.goal)?;
        if machine.goals().active.get(goal.number() as usize) {
            return refuse!("`{goal}` is listed twice");
        }
        machine.mind.goals.active.put(goal.number() as usize, true);
        for text in &saved.tried {
            let (method, _) = method_of::<P>(reader, goal, text)?;
            machine.agenda.tried.put(method.tried_bit, P::METHODS != Methods::Any);
        }
        for entry in &saved.entries {
            machine
                .in_lane(P::lane_of_goal(goal.number() as usize), |lane| restore_entry(reader, lane, goal, entry))?;
        }
    }
    machine.agenda.rebuild_indexes();
    Ok(())
}

/// The method for `goal` that `text` identifies, and all the values in `text`.
fn method_of<P: Saveable>(reader: &Reader, goal: P::Goal, text: &str) -> Restored<(Serving<P>, Valuation)> {
    let (rule, saved) = reader.instance::<P>("method", text)?;
    let (count, values) = (identifying::<P>(rule), saved.offsets::<P::Values>());
    saved.require_first(count).map_err(|error| error.at(text))?;
    let is_named = |it: InstanceOf<P>| it.rule == rule && (0..count).all(|at| it.values.item(at) == values.item(at));
    match Machine::<P>::methods_of(goal.number() as usize).find(|method| is_named(method.identity)) {
        Some(method) => Ok((method, saved)),
        None => refuse!("{} is not a method for `{goal}`", Quoted(text)),
    }
}

fn restore_entry<P: Saveable>(
    reader: &Reader,
    machine: &mut Machine<P>,
    goal: P::Goal,
    saved: &format::Entry,
) -> Restored<()> {
    let any_of = |texts: &[String]| {
        let methods = texts.iter().map(|text| method_of::<P>(reader, goal, text).map(|(method, _)| method));
        methods.reduce(Result::or).unwrap_or_else(|| refuse!("an entry of `{goal}` names no method"))
    };
    let (method, entry) = match saved {
        format::Entry::Waiting(text) => {
            let (method, values) = method_of::<P>(reader, goal, text)?;
            let instance = waiting(machine.beliefs(), method.identity, &values).map_err(|error| error.at(text))?;
            (method, Entry::Waiting(instance))
        }
        format::Entry::OwnsPlan(texts) => (any_of(texts)?, Entry::Owner),
        format::Entry::Finished(texts) => (any_of(texts)?, Entry::Finished),
    };
    if machine.agenda.entry(method.entry) != Entry::Absent {
        return refuse!("`{goal}` has two entries for one subgoal");
    }
    if entry == Entry::Owner {
        let only_reacts = (0..P::SCHEMA.rules.len()).any(|rule| machine.pending.plan_len_before(rule) == Some(0));
        if machine.agenda.owner().is_some() {
            return refuse!("an entry of `{goal}` owns the plan, and so does another");
        } else if machine.plan.is_empty() || only_reacts {
            return refuse!("an entry of `{goal}` owns the plan, but has no step in it");
        }
        machine.agenda.owner = Machine::<P>::index(method.entry + 1);
    }
    machine.agenda.set_entry(method.entry, entry);
    Ok(())
}

fn waiting<P: Saveable>(beliefs: &P, identity: InstanceOf<P>, saved: &Valuation) -> Restored<InstanceOf<P>> {
    if let Err(missing) = saved.require_read() {
        // An edit has given the method's condition another variable, which the body reads.
        return beliefs.find_method(identity, |it| saved.agrees_with(&it.values)).ok_or(missing);
    }
    let instance = Instance { rule: identity.rule, values: saved.offsets() };
    if P::body_fits(instance) { Ok(instance) } else { refuse!("a step of the body has an argument outside its type") }
}
