//! Partial-order reduction by ample sets, for linear properties without `next`, `init` or time.
//!
//! Where some moves of one member commute with all that can happen before one of them is made, and the property cannot
//! see them, the search follows only those. Invariant: each path of the team is, but for the order of such moves, one
//! that the search follows. Six bidders that each take a call and pick a rule can do that in millions of orders, of
//! which one is explored. The search's worker sees to it that no loop puts the other members off for ever.
//!
//! A send commutes with a take from the same mailbox, and so with everything if nobody else writes there and there is
//! room. A member's step and its take need not commute, so they are followed together, unless they are shown to.
//!
//! Weak fairness does not survive every change of order: a sender may starve only because others fill the mailbox at
//! the wrong moments. So a send to such a mailbox *waives* fairness, which adds loops, and a counterexample that goes
//! round one is searched for again without reduction.

use super::Senders;
use super::actor::{Actor, Duty, Kinds, Move, Packed, Portrait, Post};
use super::cursor::TeamCursor;
use super::local::{Local, LocalId};
use crate::Limit;

/// A step is shown to commute with mail only if that leads to so few states.
const MOST_STATES_BY_MAIL: usize = 16;

/// What keeps ample sets from putting other moves off for ever, where no loops are judged.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Proviso {
    /// One of the moves leads to a later state of the search. That suits teams that come to an end.
    LaterState,
    /// The same, while counting how often it is not met.
    OnTrial,
    /// A set with a take always leads on, since there is then less mail. So no other set may send. That suits teams that
    /// go round and round, where most moves lead back to earlier states.
    Draining,
}

/// The member's own moves, and perhaps its take.
#[derive(Clone, Copy)]
pub(super) struct Ample {
    pub member: usize,
    pub takes: bool,
}

/// A member's only move from some state, against the messages that it may yet get.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct LoneStep {
    member: usize,
    from: LocalId,
    kinds: Kinds,
}

impl TeamCursor<'_> {
    pub(super) fn choose_ample(&mut self) -> Result<Option<Ample>, Limit> {
        let mut member = if self.space.rules.reduces { 0 } else { self.ids.len() };
        while member < self.ids.len() {
            let (local, has_mail) = (self.locals.as_slice()[member], self.waiting.as_slice()[member] > 0);
            if (has_mail || !local.moves.is_empty()) && self.posts_freely(member, local) {
                let may_omit_take =
                    self.space.proviso != Proviso::Draining || local.moves.iter().all(|it| it.posts.is_empty());
                if (has_mail || may_omit_take) && self.may_go_ahead(member, local)? {
                    return Ok(Some(Ample { member, takes: has_mail }));
                } else if may_omit_take
                    && local.moves.len() == 1
                    && self.is_enabled(&local.moves[0])
                    && self.step_commutes(member, local)
                {
                    return Ok(Some(Ample { member, takes: false }));
                }
            }
            member += 1;
        }
        Ok(None)
    }

    /// Whether nobody else can change what comes of the member's sends.
    #[inline(always)]
    fn posts_freely(&self, member: usize, local: &Local) -> bool {
        let (moves, mut at) = (&*local.moves, 0);
        while at < moves.len() {
            let posts = &*moves[at].posts;
            let has_room =
                |receiver: usize| self.waiting[receiver] + posts.len() <= self.space.members[receiver].mailbox;
            if !posts.is_empty() && (self.are_contested(member, posts) || !receivers(posts).all(has_room)) {
                return false;
            }
            at += 1;
        }
        true
    }

    #[inline(always)]
    fn are_contested(&self, member: usize, posts: &[Post]) -> bool {
        receivers(posts).any(|receiver| self.space.rules.inflows[receiver].senders != Senders::Only(member))
    }

    #[inline(always)]
    pub(super) fn may_starve_others(&self, member: usize, posts: &[Post]) -> bool {
        self.space.rules.reduces && (self.space.rules.is_fair_to_choices || self.are_contested(member, posts))
    }

    /// Whether all that the member can do now is ample.
    fn may_go_ahead(&mut self, member: usize, local: &Local) -> Result<bool, Limit> {
        let (inflow, waiting) = (self.space.rules.inflows[member], self.waiting[member]);
        let is_cut_off =
            self.to_come & self.space.members[member].kinds == 0 || inflow.senders == Senders::Only(member);
        if !is_cut_off && (waiting == 0 || inflow.acts_on_full) {
            return Ok(false);
        }
        let is_unseen = |cursor: &Self, to: LocalId, leaves_mail: bool| {
            let after = &cursor.space.local(member, to).portrait;
            cursor.is_unseen(&local.portrait, after, leaves_mail) && cursor.is_busy(&local.portrait, waiting > 0)
        };
        let mut has_duty = waiting > 0;
        for made in local.moves.iter().filter(|it| self.is_enabled(it)) {
            if !is_unseen(self, made.arrival.to, waiting > 0 || !made.posts.is_empty()) {
                return Ok(false);
            }
            has_duty |= made.duty.is_some();
        }
        if waiting > 0 {
            let (to, is_lossy) = (self.after_mail(member)?.to, self.space.rules.check.is_lossy);
            return Ok(
                is_unseen(self, to, waiting > 1) && (!is_lossy || is_unseen(self, self.ids[member], waiting > 1))
            );
        }
        Ok(has_duty)
    }

    /// For a move of a member that is busy before it.
    fn is_unseen(&self, before: &Portrait, after: &Portrait, leaves_mail: bool) -> bool {
        before.answers == after.answers && self.is_busy(after, leaves_mail)
    }

    /// Whether the team has not stopped, whatever the others do, as far as the property cares.
    fn is_busy(&self, portrait: &Portrait, has_mail: bool) -> bool {
        !self.space.rules.check.reads_stops || has_mail || portrait.stop.is_none()
    }

    /// Whether the member's one move is the same step, with the same result, whatever mail it takes first.
    fn step_commutes(&mut self, member: usize, local: &Local) -> bool {
        let (actor, table, made) = (self.space.actor(member), &self.space.members[member], &local.moves[0]);
        if actor.has_world() || receivers(&made.posts).any(|receiver| receiver == member) {
            return false;
        } else if local.portrait.sends_blindly {
            return self.is_unseen(&local.portrait, &self.space.local(member, made.arrival.to).portrait, true);
        }
        let (from, kinds) =
            (self.ids[member], table.kinds & if self.waiting[member] == 0 { self.to_come } else { Kinds::MAX });
        let step = LoneStep { member, from, kinds };
        self.commuting.get(&step).copied().unwrap_or_else(|| {
            let commutes = self.commutes_with_mail(actor, table.state(from), kinds, &made.posts).is_some();
            self.commuting.insert(step, commutes);
            commutes
        })
    }

    fn commutes_with_mail(&self, actor: &dyn Actor, state: Packed, kinds: Kinds, posts: &[Post]) -> Option<()> {
        let step = |from: &[u64]| {
            let [found] = actor.moves(from).ok()?.try_into().ok()?;
            let Move { duty, posts: own, arrival } = found.made;
            (duty == Some(Duty::STEP) && *own == *posts).then_some(arrival.to)
        };
        let (mut reached, mut done) = (vec![(step(&state)?, state)], 0);
        while let Some((stepped, from)) = reached.get(done).cloned() {
            let (before, after) = (actor.portrait(&from), actor.portrait(&stepped));
            let is_unseen = self.is_unseen(&before, &after, !posts.is_empty()) && self.is_busy(&before, false);
            (is_unseen && before.transients == after.transients).then_some(())?;
            for (taken, both) in
                actor.after_each_message(&from, kinds)?.into_iter().zip(actor.after_each_message(&stepped, kinds)?)
            {
                match reached.iter().find(|(_, known)| *known == taken) {
                    Some((known, _)) => (*known == both).then_some(())?,
                    None if reached.len() < MOST_STATES_BY_MAIL && step(&taken)? == both => reached.push((both, taken)),
                    None => return None,
                }
            }
            done += 1;
        }
        Some(())
    }
}

fn receivers(posts: &[Post]) -> impl Iterator<Item = usize> {
    posts.iter().flat_map(|post| post.receivers.clone())
}
