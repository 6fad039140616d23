//! Percepts for a whole block at once.

use super::plane::LANES;
use super::{AtomPlanes, Block, LIVE, Plane, Sliced, place_of};
use crate::AgentSet;
use crate::cell::Percept;
use crate::refusals::Refusal;
use dribble_agent_runtime::Refused;

pub fn perceive<P: Sliced>(
    blocks: &mut [Block<P>],
    first: usize,
    percept: Percept<P>,
    agents: &AgentSet,
) -> Vec<Refusal> {
    let place = match percept {
        Percept::Set(belief) | Percept::Forget(belief) => place_of(belief),
        Percept::Believe(literal) => place_of(literal.belief()),
        Percept::Observe(event) => place_of(event),
    };
    let mut refusals = Vec::new();
    for (block, first) in blocks.iter_mut().zip((first..).step_by(LANES)) {
        let members = Plane::of(agents, first);
        if P::SETTLES || matches!(percept, Percept::Observe(_)) {
            try_percept(&mut block.state, percept, place, &members, |lanes, cause| {
                refusals.extend(lanes.group(first).iter().map(|agent| Refusal { agent, cause }));
            });
        } else {
            write(&mut block.state, percept, place, &members);
        }
        for (&lane, stray) in &mut block.strays {
            if let Err(cause) = percept.apply(stray, members.get(lane)) {
                refusals.push(Refusal { agent: first + lane, cause });
            }
        }
    }
    refusals
}

/// Makes the change on a copy, and keeps it in the lanes that accept it.
fn try_percept<P: Sliced>(
    state: &mut P::State,
    percept: Percept<P>,
    place: usize,
    members: &Plane,
    mut refuse: impl FnMut(Plane, Refused),
) {
    let live = state.as_ref()[LIVE];
    let asked = if matches!(percept, Percept::Set(_)) { live } else { live & *members };
    if asked.is_empty() {
        return;
    }
    let mut next = *state;
    next.as_mut()[LIVE] = asked;
    write(&mut next, percept, place, members);
    let enabled = next.as_ref()[LIVE];
    P::settle_planes(&mut next);
    let accepted = next.as_ref()[LIVE];
    if accepted != asked {
        refuse(asked & !enabled, Refused::NotEnabled);
        refuse(enabled & !accepted, Refused::Inconsistent);
    }
    for (own, changed) in state.as_mut().iter_mut().zip(next.as_ref()).skip(LIVE + 1) {
        *own = *own & !accepted | *changed & accepted;
    }
}

/// `place` is that of the percept's belief or event.
#[inline(always)]
fn write<P: Sliced>(state: &mut P::State, percept: Percept<P>, place: usize, members: &Plane) {
    let planes = state.as_mut();
    match percept {
        Percept::Set(_) => {
            let atom = &P::ATOMS[place];
            clear_rivals(planes, atom, members);
            planes[atom.positive] = *members;
            atom.negative.inspect(|&negative| planes[negative] = !*members);
        }
        Percept::Believe(literal) if literal.is_positive() => {
            let atom = &P::ATOMS[place];
            clear_rivals(planes, atom, members);
            planes[atom.positive] = planes[atom.positive] | *members;
        }
        Percept::Believe(_) => {
            let atom = &P::ATOMS[place];
            planes[atom.positive] = planes[atom.positive] & !*members;
            atom.negative.inspect(|&negative| planes[negative] = planes[negative] | *members);
        }
        Percept::Forget(_) => {
            let atom = &P::ATOMS[place];
            for plane in atom.negative.into_iter().chain([atom.positive]) {
                planes[plane] = planes[plane] & !*members;
            }
        }
        Percept::Observe(_) => P::observe(place, state),
    }
}

#[inline(always)]
fn clear_rivals(planes: &mut [Plane], atom: &AtomPlanes, members: &Plane) {
    planes[atom.rivals.clone()].iter_mut().for_each(|rival| *rival = *rival & !*members);
}
