//! Whose turn it is. A lane that has stopped is not tried again until it is *stirred*, by a change to what it reads.
//!
//! A write to an atom with the lane's own value, as `wait ready(t)` reads one, stirs that lane. For all else, a lane
//! that stops adds dirty bits to what its item *watches*, and a change with one of those stirs all the item's lanes.
//!
//! Invariant: a lane that is not stirred, once the changes have been looked at, would stop as it did when last tried.

use super::{Lanes, Rest, Rests, Round, Track};
use crate::machine::agenda::{GoalKind, Tabled};
use crate::machine::select::Selector;
use crate::machine::{Machine, Stepped};
use crate::private::HAS_ROOM_FOR_TABLES;
use crate::program::{ACTION_ENDED, DirtyBits, Program};
use crate::search::{Any, Unpacked};
use crate::storage::{BitSet, Blank, Plan, shared};
use crate::transition::Aside;
use crate::{Host, Outcome, Stop};
use core::mem::{replace, swap};

/// What the compiler generates for a program with lanes.
pub trait Laned: Program {
    type Set: BitSet;

    /// The first lane of the main item and of each `lane` item, and then their count.
    const FIRST_LANES: &'static [u16];
    /// Some `do` may be held back though its guard holds.
    const HOLDS_BACK: bool;
    /// The changes that can give a goal another method.
    const WATCHED_BY_METHODS: DirtyBits;

    fn attention(&mut self) -> &mut Attention<Self::Set>;
    /// The lane's item, as a place in [`Self::FIRST_LANES`].
    fn item_of(lane: usize) -> usize;
    /// What the item's `react` rules and typed goals read, and if it `is_idle`, its `rule`s.
    fn watched_by_item(item: usize, is_idle: bool) -> DirtyBits;
    /// What a step of the lane in focus reads where it stands.
    fn watched_by_step(&self, step: Self::Step, is_first: bool, is_running: bool) -> DirtyBits;
}

/// It lies among the beliefs, whose writers and searches need it.
#[derive(Clone, Copy)]
pub struct Attention<Set> {
    pub focus: u16,
    /// Since the last step.
    pub changes: DirtyBits,
    pub stirred: Set,
    /// The lanes whose guards are known to hold.
    pub calm: Set,
}

impl<Set: BitSet> Attention<Set> {
    /// All has changed, so all lanes get stirred.
    pub const FIRST: Self = Self { focus: 0, changes: DirtyBits::MAX, stirred: Set::BLANK, calm: Set::BLANK };
}

#[derive(Clone, Copy)]
struct Index<P: Laned, const LANES: usize, const ITEMS: usize> {
    actions: [Option<P::Action>; LANES],
    /// The lanes that have one of those.
    running: P::Set,
    rests: Rests<[Rest; LANES]>,
    watched: [DirtyBits; ITEMS],
    watched_by_any: DirtyBits,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ManyLanes<P: Laned, const OTHERS: usize, const LANES: usize, const ITEMS: usize> {
    tracks: [Track<P>; OTHERS],
    turn: u16,
    index: Aside<Index<P, LANES, ITEMS>>,
}

/// The first plans of the lanes beside the main one.
pub trait Starts<const OTHERS: usize>: Program {
    const STARTS: [Self::Plan; OTHERS];
}

impl<P, const OTHERS: usize, const LANES: usize, const ITEMS: usize> Lanes<P> for ManyLanes<P, OTHERS, LANES, ITEMS>
where
    P: Laned<Lanes = Self> + Starts<OTHERS>,
{
    const COUNT: usize = LANES;
    // For a few lanes, that takes less flash.
    const POLLS: bool = LANES <= 4 && !HAS_ROOM_FOR_TABLES;

    const INITIAL: Self = {
        let (mut tracks, starts, mut lane) = ([Track::BLANK; OTHERS], P::STARTS, 0);
        while lane < OTHERS {
            tracks[lane].plan = starts[lane];
            lane += 1;
        }
        let index = Index {
            actions: [None; LANES],
            running: Blank::BLANK,
            rests: Rests::ALL_DONE,
            watched: [DirtyBits::MAX; ITEMS],
            watched_by_any: DirtyBits::MAX,
        };
        Self { tracks, turn: 0, index: Aside(index) }
    };

    #[inline(always)]
    fn step(machine: &mut Machine<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Stepped<P> {
        if const { Self::POLLS } {
            return Self::poll(machine, host);
        }
        let attention = machine.mind.beliefs.attention();
        if attention.changes != 0 {
            let changes = replace(&mut attention.changes, 0);
            if changes & P::WATCHED_BY_GUARDS != 0 {
                attention.calm = Blank::BLANK;
            }
            if changes & machine.lanes.index.0.watched_by_any != 0 {
                Self::stir_watchers(machine, changes);
            }
        }
        let (turn, stirred) = (machine.lanes.turn.into(), &machine.mind.beliefs.attention().stirred);
        let (mut round, mut rest) = (Round::<LANES>::new(turn, stirred, &machine.lanes.index.0.running), Rest::Done);
        while let Some(lane) = round.next(&machine.mind.beliefs.attention().stirred, &machine.lanes.index.0.running) {
            let stepped = match lane {
                // With its number known, a lane's rules, counts and place need no looking up.
                0 if const { Self::ARE_FEW } => Self::visit(machine, 0, host),
                1 if const { Self::ARE_FEW } => Self::visit(machine, 1, host),
                2 if const { Self::ARE_FEW && LANES > 2 } => Self::visit(machine, 2, host),
                _ => Self::visit(machine, if const { Self::ARE_FEW } { LANES - 1 } else { lane }, host),
            };
            match stepped {
                Ok(made) => return Ok(made),
                Err(full @ (Stop::PlanFull | Stop::GoalsFull)) => rest = rest.max(Rest::of(full)),
                Err(_) => {}
            }
        }
        Err(match rest.max(machine.lanes.index.0.rests.greatest()) {
            Rest::Done if machine.goals().has_plain_goal() => Stop::Idle,
            rest => rest.stop(),
        })
    }

    #[inline(always)]
    fn enter(machine: &mut Machine<P>, lane: usize) {
        shared(&mut *machine, lane, Self::exchange);
        machine.mind.beliefs.attention().focus = lane as u16;
    }

    #[inline(always)]
    fn leave(machine: &mut Machine<P>, lane: usize) {
        let (action, index) = (machine.running_step().and_then(P::action), &mut machine.lanes.index.0);
        if let Some(known) = index.actions.get_mut(lane).filter(|known| Self::POLLS || **known != action) {
            index.running.put(lane, action.is_some());
            if replace(known, action).is_some() && !Self::POLLS {
                machine.mind.beliefs.stir(ACTION_ENDED);
            }
        }
        shared(&mut *machine, lane, Self::exchange);
        machine.mind.beliefs.attention().focus = 0;
    }

    #[inline(always)]
    fn track(&self, lane: usize) -> Option<&Track<P>> {
        self.tracks.get(lane.wrapping_sub(1))
    }

    #[inline]
    fn runner(&self, action: P::Action) -> Option<usize> {
        let Index { actions, running, .. } = &self.index.0;
        running.members().find(|&lane| actions.get(lane) == Some(&Some(action)))
    }

    #[inline(always)]
    fn is_any_running(&self) -> bool {
        !self.index.0.running.is_empty()
    }

    #[inline(always)]
    fn turn(&self) -> usize {
        self.turn.into()
    }

    #[inline(always)]
    fn set_turn(&mut self, lane: usize) {
        self.turn = (lane % LANES) as u16;
    }
}

impl<P, const OTHERS: usize, const LANES: usize, const ITEMS: usize> ManyLanes<P, OTHERS, LANES, ITEMS>
where
    P: Laned<Lanes = Self> + Starts<OTHERS>,
{
    /// Each gets a copy of the step.
    const ARE_FEW: bool = LANES <= 4 && HAS_ROOM_FOR_TABLES;

    #[inline(always)]
    fn poll(machine: &mut Machine<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Stepped<P> {
        let (mut lane, mut rest) = (usize::from(machine.lanes.turn), Rest::Done);
        for _ in 0..LANES {
            Self::enter(machine, lane);
            let stepped = machine.step_in_lane(host).map(|made| machine.here(made));
            Self::leave(machine, lane);
            lane = if lane + 1 == LANES { 0 } else { lane + 1 };
            match stepped {
                Ok(made) => {
                    machine.lanes.turn = lane as u16;
                    return Ok(made);
                }
                Err(stop) => rest = rest.max(Rest::of(stop)),
            }
        }
        Err(rest.stop())
    }

    #[inline(always)]
    fn exchange(machine: &mut Machine<P>, lane: usize) {
        if let Some(track) = machine.lanes.tracks.get_mut(lane.wrapping_sub(1)) {
            swap(&mut machine.plan, &mut track.plan);
            swap(&mut machine.pending, &mut track.pending);
            swap(&mut machine.running, &mut track.running);
            swap(&mut machine.agenda.owner, &mut track.owner);
            machine.selector.swap_position(&mut track.position);
        }
    }

    #[inline]
    fn stir_watchers(machine: &mut Machine<P>, changes: DirtyBits) {
        let (Index { watched, watched_by_any, .. }, beliefs) = (&mut machine.lanes.index.0, &mut machine.mind.beliefs);
        *watched_by_any = 0;
        for (watched, (&first, &end)) in
            watched.iter_mut().zip(P::FIRST_LANES.iter().zip(P::FIRST_LANES.iter().skip(1)))
        {
            if *watched & changes != 0 {
                *watched = 0;
                (first..end).for_each(|lane| beliefs.put_stirred(lane.into(), true));
            }
            *watched_by_any |= *watched;
        }
    }

    /// A lane that is not stirred has only to ask the host.
    #[inline(always)]
    fn visit(machine: &mut Machine<P>, lane: usize, host: &mut (impl Host<P::Action> + ?Sized)) -> Stepped<P> {
        let mut answer = None;
        if !machine.beliefs().is_stirred(lane)
            && let Some(&Some(action)) = machine.lanes.index.0.actions.get(lane)
        {
            match host.perform(action) {
                Outcome::Running => return Err(Stop::Waiting),
                outcome => answer = Some(outcome),
            }
        }
        let made = Self::try_lane(machine, lane, &mut Answered { answer, host })?;
        machine.lanes.turn = if lane + 1 == LANES { 0 } else { lane as u16 + 1 };
        Ok(made)
    }

    #[inline(always)]
    fn try_lane(machine: &mut Machine<P>, lane: usize, host: &mut impl Host<P::Action>) -> Stepped<P> {
        Self::enter(machine, lane);
        let stepped = machine.step_in_lane(host).map(|made| machine.here(made));
        let watched = match stepped {
            Ok(_) | Err(Stop::PlanFull | Stop::GoalsFull) => None,
            Err(stop) => {
                // Plain goals are no lane's own.
                let is_done = stop == Stop::Idle && !machine.has_unfinished_typed_goal();
                machine.lanes.index.0.rests.note(lane, if is_done { Rest::Done } else { Rest::of(stop) });
                Self::watched(machine, lane)
            }
        };
        machine.mind.beliefs.put_stirred(lane, watched.is_none());
        let index = &mut machine.lanes.index.0;
        if let (Some(more), Some(watched)) = (watched, index.watched.get_mut(P::item_of(lane))) {
            *watched |= more;
            index.watched_by_any |= more;
        }
        Self::leave(machine, lane);
        stepped
    }

    /// The changes that can let the lane in focus move. `None` if there is no telling.
    #[inline(always)]
    fn watched(machine: &Machine<P>, lane: usize) -> Option<DirtyBits> {
        let (beliefs, plan) = (machine.beliefs(), &machine.plan);
        if const { P::HOLDS_BACK }
            && (beliefs.find_reaction(&machine.pending, Any).is_some()
                || plan.is_empty() && beliefs.find_rule(machine.goals(), Unpacked::NONE, Any).is_some())
        {
            return None;
        }
        let (mut watched, is_running) =
            (P::watched_by_item(P::item_of(lane), plan.is_empty()), machine.running.is_some());
        match plan.get(0) {
            Some(first) if !is_running && machine.is_contested(first) => watched |= ACTION_ENDED,
            None if machine.own_goals(0).any(|goal| Self::heeds_methods(machine, goal)) => {
                watched |= P::WATCHED_BY_METHODS
            }
            _ => {}
        }
        for depth in 0..if P::HAS_GUARDS { plan.len() } else { 1 } {
            watched |= plan.get(depth).map_or(0, |step| beliefs.watched_by_step(step, depth == 0, is_running));
        }
        Some(watched)
    }

    #[inline]
    fn heeds_methods(machine: &Machine<P>, goal: usize) -> bool {
        !matches!(P::goal_kind(goal), GoalKind::Maintain { .. })
            || machine.beliefs().believes_trigger(goal)
            || machine.agenda.some_tried(Tabled(goal))
    }
}

/// A host that may have given its next answer already.
struct Answered<'a, H: ?Sized> {
    answer: Option<Outcome>,
    host: &'a mut H,
}

impl<A, H: Host<A> + ?Sized> Host<A> for Answered<'_, H> {
    #[inline(always)]
    fn perform(&mut self, action: A) -> Outcome {
        self.answer.take().unwrap_or_else(|| self.host.perform(action))
    }

    #[inline(always)]
    fn cancel(&mut self, action: A) {
        self.host.cancel(action);
    }
}
