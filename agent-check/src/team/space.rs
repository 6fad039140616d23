//! The search's view of a team.

use super::actor::{Actor, Duty};
use super::cursor::TeamCursor;
use super::layout::SharedLayout;
use super::local::{Local, LocalId, Member};
use super::reduction::Proviso;
use super::{Inflow, TeamCheck, TeamMoment};
use crate::Limit;
use crate::agent::Ticking;
use crate::fairness::Label;
use crate::property::Property;
use crate::search::Settings;
use crate::space::{Cursor, Path, Space};
use crate::temporal::{Answer, Decision, decide};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// A proviso is on trial for so many states, and fails if it refuses an ample set in one of eight.
const TRIAL_STATES: u64 = 30_000;

/// What stays the same through all searches of one check.
#[derive(Clone, Copy)]
pub(super) struct Rules<'a> {
    pub inflows: &'a [Inflow],
    pub holds: fn(&TeamMoment, usize, &[i64]) -> bool,
    pub check: TeamCheck,
    pub is_prompt: bool,
    pub is_fair_to_choices: bool,
    pub room_for_states: usize,
    /// Whether partial-order reduction is sound for the property.
    pub reduces: bool,
}

pub(super) struct TeamSpace<'a> {
    pub actors: Vec<Box<dyn Actor + 'a>>,
    pub members: Vec<Member>,
    pub rules: Rules<'a>,
    pub ticking: Ticking,
    pub layout: SharedLayout,
    pub proviso: Proviso,
    /// The ample sets that the proviso on trial has refused.
    pub refused: AtomicU64,
    /// The search has jumped over ticks that matter, and has been given up.
    pub lost_track: AtomicBool,
}

impl<'a> TeamSpace<'a> {
    pub fn new(actors: Vec<Box<dyn Actor + 'a>>, rules: Rules<'a>, ticking: Ticking) -> Self {
        let members = actors.iter().enumerate().flat_map(|(role, actor)| {
            (0..actor.members().len()).map(move |position| Member::new(role, &**actor, position))
        });
        let members: Vec<_> = members.collect();
        Self {
            layout: SharedLayout::new(members.len()),
            actors,
            members,
            rules,
            ticking,
            proviso: Proviso::OnTrial,
            refused: AtomicU64::new(0),
            lost_track: AtomicBool::new(false),
        }
    }

    pub fn decide(&mut self, property: &Property, settings: &Settings) -> Decision {
        let is_on_trial = self.rules.reduces && self.proviso == Proviso::OnTrial && settings.max_states > TRIAL_STATES;
        let max_states = if is_on_trial { TRIAL_STATES } else { settings.max_states };
        let mut decision = decide(self, property, &Settings { max_states, ..*settings });
        if is_on_trial && matches!(decision.answer, Answer::Unknown(Limit::States, _)) {
            self.proviso =
                if *self.refused.get_mut() > TRIAL_STATES / 8 { Proviso::Draining } else { Proviso::LaterState };
            decision = decide(self, property, settings);
        }
        if !matches!(&decision.answer, Answer::Fails(path) if self.rests_on_waiver(path)) {
            return decision;
        }
        self.rules.reduces = false;
        decide(self, property, settings)
    }

    /// Whether the loop of a path may be unfair.
    fn rests_on_waiver(&self, path: &Path) -> bool {
        let (Some(start), mut cursor) = (path.loop_start, TeamCursor::new(self)) else { return false };
        path.moves.iter().enumerate().any(|(at, &place)| cursor.follow(place).label.waives() && at >= start)
    }

    pub fn has_lost_track(&self) -> bool {
        self.lost_track.load(Ordering::Relaxed)
    }

    #[inline(always)]
    pub fn actor(&self, member: usize) -> &dyn Actor {
        &*self.actors[self.members[member].role]
    }

    pub fn local(&self, member: usize, id: LocalId) -> &Local {
        self.members[member].local(id, self.actor(member))
    }

    /// To a team, every move is a turn: each member has fairness of its own.
    #[inline(always)]
    pub fn label(&self, member: usize, Duty(duty): Duty) -> Label {
        Label::TURN.fair(duty * self.members.len() as u32 + member as u32)
    }
}

impl Space for TeamSpace<'_> {
    fn cursor(&self) -> Box<dyn Cursor + '_> {
        Box::new(TeamCursor::new(self))
    }

    fn room_for_states(&self) -> usize {
        self.rules.room_for_states
    }
}
