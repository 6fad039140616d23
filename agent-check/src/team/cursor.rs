//! One state of a team, and what can follow it: members step, and take their oldest message, in any order.

use super::TeamMoment;
use super::actor::{Arrival, Duty, Kinds, Letter, Move, Post};
use super::layout::{Layout, Slot};
use super::local::{Local, LocalId};
use super::reduction::{Ample, LoneStep, Proviso};
use super::space::TeamSpace;
use crate::Limit;
use crate::agent::{Counts, Ticking};
use crate::bits::{Packer, trimmed};
use crate::fairness::Label;
use crate::space::{Cursor, Instance, Reduced, Successors};
use rustc_hash::FxHashMap;
use std::sync::atomic::Ordering;

/// A thread remembers `1 << RECALL_BITS` results of mail and ticks.
const RECALL_BITS: u32 = 12;
/// In the untimed abstraction, each way in which counts can run out together is a successor.
const MOST_TICKS: usize = 1 << 10;

/// What an edge stands for.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    /// The member's move in this place.
    Own {
        member: usize,
        place: usize,
    },
    Take(usize),
    Lose(usize),
    Ticks(u32),
    /// Nothing has to happen.
    Rest,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub cause: Cause,
    pub label: Label,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stimulus {
    Letter(Letter),
    Ticks(u32),
}

#[derive(Clone, Copy)]
struct Recalled {
    member: usize,
    from: LocalId,
    stimulus: Stimulus,
    arrival: Arrival<LocalId>,
}

/// Aligned so that no two threads write to one cache line.
#[repr(align(128))]
pub(super) struct TeamCursor<'a> {
    pub space: &'a TeamSpace<'a>,
    pub ids: Vec<LocalId>,
    pub locals: Vec<&'a Local>,
    /// How many letters wait for each member.
    pub waiting: Vec<usize>,
    /// What any member may yet send.
    pub to_come: Kinds,
    pub commuting: FxHashMap<LoneStep, bool>,
    has_mail: bool,
    has_counts: bool,
    is_first: bool,
    /// Out of date for a member for whom nothing is `waiting`.
    mail: Vec<Vec<Letter>>,
    layout: Layout<'a>,
    words: Vec<u64>,
    next: Vec<u64>,
    recalled: Vec<Option<Recalled>>,
    /// One for each successor, while a path is followed.
    causes: Option<Vec<Cause>>,
    /// Whether a successor has been added that fairness asks for.
    has_duty: bool,
}

impl<'a> TeamCursor<'a> {
    pub fn new(space: &'a TeamSpace<'a>) -> Self {
        let count = space.members.len();
        let mut cursor = Self {
            space,
            ids: vec![0; count],
            locals: (0..count).map(|member| space.local(member, 0)).collect(),
            waiting: vec![0; count],
            to_come: 0,
            commuting: FxHashMap::default(),
            has_mail: false,
            has_counts: false,
            is_first: true,
            mail: vec![Vec::new(); count],
            layout: Layout::new(&space.layout),
            words: Vec::new(),
            next: Vec::new(),
            recalled: vec![None; 1 << RECALL_BITS],
            causes: None,
            has_duty: false,
        };
        cursor.load(&[], true);
        cursor
    }

    /// Goes to the successor at `place`. An edge past the last repeats the first.
    pub fn follow(&mut self, place: usize) -> Edge {
        let mut successors = Successors::default();
        self.causes = Some(Vec::new());
        self.successors(&mut successors).expect("the search came this way");
        let causes = self.causes.take().unwrap_or_default();
        let place = if place < causes.len() { place } else { 0 };
        self.load(successors.state(place), false);
        Edge { cause: causes[place], label: successors.entries[place].label }
    }

    pub fn deadline(&self) -> Option<u32> {
        self.locals.iter().filter_map(|local| local.portrait.deadline).min()
    }

    /// Where a member's oldest message brings it.
    #[inline(always)]
    pub fn after_mail(&mut self, member: usize) -> Result<Arrival<LocalId>, Limit> {
        self.after(member, Stimulus::Letter(self.mail.as_slice()[member].as_slice()[0]))
    }

    fn after(&mut self, member: usize, stimulus: Stimulus) -> Result<Arrival<LocalId>, Limit> {
        let (from, Stimulus::Letter(number) | Stimulus::Ticks(number)) = (self.ids.as_slice()[member], stimulus);
        let key = (from as u64) << 32 ^ (member as u64) << 20 ^ number as u64;
        let slot =
            &mut self.recalled.as_mut_slice()[(key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - RECALL_BITS)) as usize];
        if let Some(known) = slot
            && known.member == member
            && known.from == from
            && known.stimulus == stimulus
        {
            return Ok(known.arrival);
        }
        let (table, actor) = (&self.space.members[member], self.space.actor(member));
        let arrival = table.numbered(match stimulus {
            Stimulus::Letter(letter) => actor.receive(&table.state(from), letter),
            Stimulus::Ticks(ticks) => {
                Arrival { to: actor.advance(&table.state(from), ticks), counts: Counts::default() }
            }
        })?;
        *slot = Some(Recalled { member, from, stimulus, arrival });
        Ok(arrival)
    }

    /// How many letters wait for `receiver` once the posts are made.
    #[inline(always)]
    fn waiting_after(&self, posts: &[Post], receiver: usize) -> usize {
        let (mut count, mut at) = (self.waiting.as_slice()[receiver], 0);
        while at < posts.len() {
            count += (posts[at].fits && posts[at].receivers.contains(&receiver)) as usize;
            at += 1;
        }
        count
    }

    #[inline(always)]
    pub fn is_enabled(&self, Move { posts, .. }: &Move<LocalId>) -> bool {
        let (members, mut at) = (self.space.members.as_slice(), 0);
        while at < posts.len() {
            let (mut receiver, end) = (posts[at].receivers.start, posts[at].receivers.end);
            while receiver < end && self.waiting_after(&posts[..at], receiver) < members[receiver].mailbox {
                receiver += 1;
            }
            if (receiver == end) != posts[at].fits {
                return false;
            }
            at += 1;
        }
        true
    }

    #[inline(always)]
    fn begin(&mut self) {
        self.next.clear();
        self.next.extend_from_slice(&self.words);
    }

    #[inline(always)]
    fn add(&mut self, successors: &mut Successors, cause: Cause, label: Label) {
        successors.push_words(label, trimmed(&self.next));
        self.has_duty |= label.is_fair();
        if let Some(causes) = &mut self.causes {
            causes.push(cause);
        }
    }

    #[inline(always)]
    fn arrive(&mut self, member: usize, arrival: Arrival<LocalId>) -> Result<(), Limit> {
        self.layout.set(&mut self.next, member, Slot::LOCAL, arrival.to);
        if self.has_counts && Layout::is_adrift(&self.words) { self.drift(member, arrival.counts) } else { Ok(()) }
    }

    fn drift(&mut self, member: usize, own: Counts) -> Result<(), Limit> {
        let others =
            self.locals.iter().enumerate().any(|(other, it)| other != member && it.portrait.deadline.is_some());
        let Ok(is_adrift) = (Counts { goes_on: own.goes_on || others, ..own }).stay_adrift(self.space.ticking) else {
            self.space.lost_track.store(true, Ordering::Relaxed);
            return Err(Limit::States);
        };
        Layout::set_adrift(&mut self.next, is_adrift);
        Ok(())
    }

    fn add_own_moves(&mut self, member: usize, successors: &mut Successors) -> Result<(), Limit> {
        let (local, mut place) = (self.locals.as_slice()[member], 0);
        while place < local.moves.len() {
            let made = &local.moves[place];
            if self.is_enabled(made) {
                self.begin();
                self.arrive(member, made.arrival)?;
                let mut label = if let Some(duty) = made.duty { self.space.label(member, duty) } else { Label::TURN };
                if !made.posts.is_empty() {
                    self.post(&made.posts);
                    label = if self.may_starve_others(member, &made.posts) { label.waiving() } else { label };
                }
                self.add(successors, Cause::Own { member, place }, label);
            }
            place += 1;
        }
        Ok(())
    }

    fn post(&mut self, posts: &[Post]) {
        for (at, post) in posts.iter().enumerate() {
            for receiver in if post.fits { post.receivers.clone() } else { 0..0 } {
                let slot = Slot::letter(self.waiting_after(&posts[..at], receiver));
                self.layout.set(&mut self.next, receiver, slot, post.letter);
            }
        }
    }

    fn add_takes(&mut self, member: usize, successors: &mut Successors) -> Result<(), Limit> {
        let (arrival, label, mut place) = (self.after_mail(member)?, self.space.label(member, Duty::TAKE), 0);
        self.begin();
        let mail = self.mail.as_slice()[member].as_slice();
        while place < mail.len() {
            let behind = if place + 1 < mail.len() { mail[place + 1] } else { 0 };
            if behind != mail[place] {
                self.layout.set(&mut self.next, member, Slot::letter(place), behind);
            }
            place += 1;
        }
        self.arrive(member, arrival)?;
        self.add(successors, Cause::Take(member), label);
        if self.space.rules.check.is_lossy {
            let counts = Counts { goes_on: self.locals[member].portrait.deadline.is_some(), starts: false };
            self.arrive(member, Arrival { to: self.ids[member], counts })?;
            self.add(successors, Cause::Lose(member), label);
        }
        Ok(())
    }

    fn add_ticks(&mut self, successors: &mut Successors) -> Result<(), Limit> {
        let is_at_rest = || !self.has_mail && self.locals.iter().all(|local| local.portrait.is_at_rest);
        let Some(deadline) = self.deadline().filter(|_| !self.space.rules.is_prompt || is_at_rest()) else {
            return Ok(());
        };
        if self.space.ticking == Ticking::Untimed {
            return self.add_untimed_ticks(successors);
        }
        let ticks = if Layout::is_adrift(&self.words) { deadline } else { 1 };
        self.begin();
        for member in 0..self.ids.len() {
            if self.locals[member].portrait.deadline.is_some() {
                let to = self.after(member, Stimulus::Ticks(ticks))?.to;
                self.layout.set(&mut self.next, member, Slot::LOCAL, to);
            }
        }
        Layout::set_adrift(&mut self.next, self.space.ticking != Ticking::OneByOne && ticks < deadline);
        self.add(successors, Cause::Ticks(ticks), self.space.label(0, Duty::TICK));
        Ok(())
    }

    fn add_untimed_ticks(&mut self, successors: &mut Successors) -> Result<(), Limit> {
        let (space, mut ways, mut count) = (self.space, Vec::new(), 1_usize);
        for member in (0..self.ids.len()).filter(|&it| self.locals[it].portrait.deadline.is_some()) {
            let table = &space.members[member];
            let after = space.actor(member).after_any_tick(&table.state(self.ids[member]))?;
            count = count.checked_mul(after.len()).filter(|&it| it <= MOST_TICKS).ok_or(Limit::States)?;
            ways.push((member, after.iter().map(|state| table.number(state)).collect::<Result<Vec<_>, _>>()?));
        }
        let first = usize::from(ways.iter().all(|(member, after)| after[0] == self.ids[*member]));
        for mut digits in first..count {
            self.begin();
            for (member, after) in &ways {
                self.layout.set(&mut self.next, *member, Slot::LOCAL, after[digits % after.len()]);
                digits /= after.len();
            }
            self.add(successors, Cause::Ticks(1), space.label(0, Duty::TICK));
        }
        Ok(())
    }

    fn add_ample(&mut self, Ample { member, takes }: Ample, successors: &mut Successors) -> Result<(), Limit> {
        self.add_own_moves(member, successors)?;
        if takes { self.add_takes(member, successors) } else { Ok(()) }
    }

    fn add_transients(&self, first: usize, successors: &mut Successors) {
        let (locals, mut member) = (self.locals.as_slice(), 0);
        while member < locals.len() {
            if !locals[member].portrait.transients.is_empty() {
                let labels = locals[member]
                    .portrait
                    .transients
                    .iter()
                    .map(|transient| transient * locals.len() as u32 + member as u32);
                labels.for_each(|number| successors.repeat(first, Label::transient(number)));
            }
            member += 1;
        }
    }

    /// Says which fair moves are enabled beside those of the ample set.
    fn add_left_out(&self, ample: Ample, first: usize, successors: &mut Successors) {
        for member in 0..self.ids.len() {
            let mut enable = |duty| successors.repeat(first, self.space.label(member, duty).only_enabled());
            if self.waiting[member] > 0 && !(member == ample.member && ample.takes) {
                enable(Duty::TAKE);
            }
            if member != ample.member {
                self.locals[member]
                    .moves
                    .iter()
                    .filter(|it| self.is_enabled(it))
                    .filter_map(|it| it.duty)
                    .for_each(enable);
            }
        }
    }

    fn check_limits(&self) -> Result<(), Limit> {
        let (locals, mut member) = (self.locals.as_slice(), 0);
        while member < locals.len() {
            if let Some(limit) = locals[member].limit {
                return Err(limit);
            }
            member += 1;
        }
        Ok(())
    }
}

// The loops over members count by hand: without optimisation, an iterator costs more than their bodies.
impl Cursor for TeamCursor<'_> {
    fn load(&mut self, state: &[u64], first: bool) {
        self.layout.load(state, &mut self.words);
        (self.is_first, self.has_mail, self.has_counts, self.to_come) = (first, false, false, 0);
        let (ids, locals, waiting) = (self.ids.as_mut_slice(), self.locals.as_mut_slice(), self.waiting.as_mut_slice());
        let mut member = 0;
        while member < ids.len() {
            let (id, mut count) = (self.layout.get(state, member, Slot::LOCAL), 0);
            if id != ids[member] {
                (ids[member], locals[member]) = (id, self.space.local(member, id));
            }
            if self.layout.get(state, member, Slot::letter(0)) != 0 {
                count = self.layout.read_mail(state, member, &mut self.mail.as_mut_slice()[member]);
            }
            waiting[member] = count;
            self.has_mail |= count > 0;
            self.to_come |= locals[member].portrait.may_send;
            self.has_counts |= locals[member].portrait.deadline.is_some();
            member += 1;
        }
    }

    fn save(&self, packer: &mut Packer) {
        self.words.iter().for_each(|&word| packer.put(word, 64));
    }

    fn holds(&mut self, atom: &Instance) -> Result<bool, Limit> {
        let (members, locals) = (self.space.members.as_slice(), self.locals.as_slice());
        let moment = TeamMoment { members, locals, has_mail: self.has_mail, is_first: self.is_first };
        Ok((self.space.rules.holds)(&moment, atom.index, &atom.values))
    }

    fn successors(&mut self, successors: &mut Successors) -> Result<(), Limit> {
        self.check_limits()?;
        self.has_duty = false;
        let (first, ample, mut member) = (successors.len(), self.choose_ample()?, 0);
        let (stepped, taken) = ample.map_or((usize::MAX, false), |it| (it.member, it.takes));
        if let Some(ample) = ample {
            self.add_ample(ample, successors)?;
            if self.space.proviso == Proviso::OnTrial {
                self.space.refused.fetch_add(1, Ordering::Relaxed);
            }
        }
        while member < self.ids.len() {
            if member != stepped {
                self.add_own_moves(member, successors)?;
            }
            if self.waiting.as_slice()[member] > 0 && !(member == stepped && taken) {
                self.add_takes(member, successors)?;
            }
            member += 1;
        }
        if self.has_counts {
            self.add_ticks(successors)?;
        }
        if !self.has_duty {
            self.begin();
            self.add(successors, Cause::Rest, Label::TURN);
        }
        self.add_transients(first, successors);
        Ok(())
    }

    fn ample(&mut self, successors: &mut Successors, for_loops: bool) -> Result<Reduced, Limit> {
        self.check_limits()?;
        let (first, Some(ample)) = (successors.len(), self.choose_ample()?) else { return Ok(Reduced::No) };
        self.add_ample(ample, successors)?;
        let count = successors.len() - first;
        if for_loops {
            self.add_left_out(ample, first, successors);
            self.add_transients(first, successors);
        }
        Ok(if ample.takes && !for_loops && self.space.proviso == Proviso::Draining {
            Reduced::Yes
        } else {
            Reduced::Provided(count)
        })
    }

    fn jump(&mut self, _moves: &Instance) -> Result<bool, Limit> {
        unreachable!("the compiler refuses moves of dynamic logic in a team's check")
    }
}
