//! Breadth-first search of an agent's states.
#![allow(missing_docs, reason = "public for generated code alone")]

use super::{Edge, Node, Role, StateGraph, TooManyStates};
use crate::subject::{Explainable, Subject, is_candidate};
use crate::words::{goal_texts, plan_texts};
use dribble_agent_runtime::Stop;
use dribble_agent_runtime::private::{Input, Lanes, Machine, Symbol, change_of_reading};
use std::collections::{BTreeMap, HashMap};

/// An arrow names at most this many of its moves.
const MOST_LINES: usize = 4;
/// Beliefs share a line up to this many characters.
const LINE_WIDTH: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Moves {
    Steps,
    Choices,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arrow {
    from: usize,
    to: usize,
    is_event: bool,
}

pub fn explore<P: Explainable>(
    start: &Machine<P>,
    moves: Moves,
    max_states: usize,
) -> Result<StateGraph, TooManyStates> {
    let (mut states, mut numbers) = (vec![start.clone()], HashMap::from([(start.clone(), 0)]));
    let (mut arrows, mut from) = (BTreeMap::<Arrow, Vec<String>>::new(), 0);
    while let Some(state) = states.get(from).filter(|_| states.len() <= max_states).cloned() {
        each_successor(&state, moves, &mut |label, is_event, next| {
            let to = *numbers.entry(next).or_insert_with_key(|next| {
                states.push(next.clone());
                states.len() - 1
            });
            let lines = arrows.entry(Arrow { from, to, is_event }).or_default();
            lines.extend(
                (lines.len() <= MOST_LINES).then(|| if lines.len() < MOST_LINES { label } else { "..".into() }),
            );
            states.len() > max_states
        });
        from += 1;
    }
    if states.len() > max_states {
        return Err(TooManyStates { max_states });
    }
    let edge = |(Arrow { from, to, is_event }, lines)| Edge { from, to, is_event, lines };
    let nodes = nodes(&states.iter().map(|state| state as &dyn Subject).collect::<Vec<_>>());
    Ok(StateGraph { name: &start.outline().name, nodes, edges: arrows.into_iter().map(edge).collect() })
}

/// `visit` is told the label, whether it is an event's, and the next state. It stops the search by returning true.
fn each_successor<P: Explainable>(
    state: &Machine<P>,
    moves: Moves,
    visit: &mut dyn FnMut(String, bool, Machine<P>) -> bool,
) -> bool {
    let take = |choice| {
        let mut next = state.clone();
        next.take(choice, &mut ()).is_ok_and(|made| visit(format!("{made:#}"), false, next))
    };
    // `take` leaves the random generator alone, which would otherwise make every state a new one.
    let is_stopped = if moves == Moves::Choices {
        state.any_choice(take)
    } else if let Some(drawn) = state.outline().selects_at_random.then(|| state.clone().step(&mut ()).ok()).flatten()
        && is_candidate(*drawn)
    {
        let mut candidates = Vec::new();
        state.clone().in_lane(drawn.lane(), |lane| {
            lane.any_candidate(|choice| {
                candidates.push(lane.here(choice.into()));
                false
            })
        });
        candidates.into_iter().any(|choice| {
            let mut next = state.clone();
            next.lanes.set_turn(choice.lane() + 1);
            next.take(choice, &mut ()).is_ok_and(|made| visit(format!("{made:#}"), false, next))
        })
    } else {
        let mut next = state.clone();
        next.step(&mut ()).is_ok_and(|made| visit(format!("{made:#}"), false, next))
    };
    is_stopped
        || P::Event::all().any(|event| {
            let mut next = state.clone();
            next.mind.observe(event).is_ok() && next != *state && visit(format!("event {event}"), true, next)
        })
        || state.next_deadline().is_some_and(|ticks| {
            let mut next = state.clone();
            next.advance(ticks);
            visit(format!("advance {ticks}"), true, next)
        })
        || const { !P::INPUTS.is_empty() } && each_change(state, visit)
}

/// The inputs change one atom or `one` place at a time, to one value of each class that the program tells apart.
fn each_change<P: Explainable>(state: &Machine<P>, visit: &mut dyn FnMut(String, bool, Machine<P>) -> bool) -> bool {
    P::INPUTS.iter().flat_map(Input::sensors::<P>).any(|sensor| {
        let now = sensor.readings(state.beliefs(), false).next().flatten();
        sensor.readings(&P::INITIAL, false).filter_map(|reading| change_of_reading(now, reading)).any(|literal| {
            let mut next = state.clone();
            next.mind.set(literal).is_ok() && visit(format!("input {literal}"), true, next)
        })
    })
}

fn nodes(states: &[&dyn Subject]) -> Vec<Node> {
    let beliefs: Vec<_> = states.iter().map(|state| state.changes_since(None)).collect();
    let mut counts = HashMap::<&str, usize>::new();
    for belief in beliefs.iter().flatten() {
        *counts.entry(&belief.text).or_default() += 1;
    }
    let node = |(number, state): (usize, &&dyn Subject)| {
        let telling = beliefs[number].iter().map(|it| it.text.as_str()).filter(|it| counts[it] < states.len());
        let (mut lines, stop) = (wrapped(telling), state.next_step().err());
        lines.extend(goal_texts(*state).iter().map(|goal| format!("goal {goal}")));
        let plan = plan_texts(*state);
        lines.extend(plan.iter().enumerate().map(|(at, step)| match state.step_at(at) {
            Some(_) => format!("{} {step}", if at == 0 { "plan" } else { "then" }),
            None => step.clone(),
        }));
        lines.extend(stop.map(|stop| format!("({stop})")));
        let role = match stop {
            _ if number == 0 => Role::Start,
            None => Role::Moving,
            Some(Stop::Done) => Role::Done,
            Some(_) => Role::Stuck,
        };
        Node { lines, role }
    };
    states.iter().enumerate().map(node).collect()
}

fn wrapped<'a>(items: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut().filter(|line| line.len() + item.len() < LINE_WIDTH) {
            Some(line) => *line += &format!(", {item}"),
            None => lines.push(item.to_owned()),
        }
    }
    lines
}
