//! Teams: members that take turns, and the mail between them.
//!
//! Invariant: a member that is not *awake* has no mail, and its `step` would stop as it last did, without a word to the
//! host. So it is not tried.

mod mailbox;
mod moves;
mod percepts;
mod text;

pub use mailbox::{Mailbox, Queue};
pub use moves::{Deed, MemberMove};
pub use percepts::Drafts;
pub use text::{Mail, parse_dotted};

use crate::machine::Machine;
use crate::machine::lanes::{Rest, Rests};
use crate::program::Program;
use crate::storage::{BitSet, Blank, State};
use crate::text::schema::Symbol;
use crate::transition::Aside;
use crate::{Host, Outcome, Stop};
use core::marker::PhantomData;
use core::{fmt, hash::Hash, ops::Range};

/// The agents of a team. Members are numbered in the order written.
pub trait Cast: Clone + Eq + Hash + Send + Sync + 'static {
    type Member: Symbol;
    type Message: Addressed;
    type Belief: State + fmt::Display;
    type Action: State + fmt::Display;
    type Event: State + fmt::Display;
    /// A [`MemberMove`] of any role.
    type Made: State + fmt::Display;
    type Mailboxes: Blank;
    /// A bit for each member.
    type Set: BitSet;
    type Rests: Blank + AsMut<[Rest]>;

    const COUNT: usize;

    /// [`Crew::try_member`], for the member's role.
    fn try_member(
        crew: &mut Crew<Self>,
        member: usize,
        host: &mut (impl Host<Self::Action> + ?Sized),
    ) -> Result<Self::Made, Stop>;

    /// [`Office::deliver`], for the receiver's role.
    fn post(office: &mut Office<Self>, message: Self::Message) -> bool;
}

/// A team's `Message`.
pub trait Addressed: Symbol {
    fn receiver_numbers(self) -> Range<usize>;
    /// The same, to all of its receiver's name.
    fn to_all(self) -> Self;
}

/// The program of an `agent` item. Its members have *positions* from 0, in the order of its parameter's values.
pub trait Role: Program {
    type Cast: Cast<Belief: Wraps<Self::Belief>, Action: Wraps<Self::Action>, Event: Wraps<Self::Event>>;
    type Mailbox: Queue<Self::Event>;

    const NAME: &'static str;
    const MEMBERS: Range<usize>;

    fn machine(cast: &Self::Cast, position: usize) -> Option<&Machine<Self>>;
    fn machine_mut(cast: &mut Self::Cast, position: usize) -> Option<&mut Machine<Self>>;
    fn mailboxes(all: &<Self::Cast as Cast>::Mailboxes) -> &[Self::Mailbox];
    fn mailboxes_mut(all: &mut <Self::Cast as Cast>::Mailboxes) -> &mut [Self::Mailbox];
    fn made(made: MemberMove<Self>) -> <Self::Cast as Cast>::Made;

    fn sent(action: Self::Action) -> Option<MessageOf<Self>>;
    /// If the message is for any member of this role.
    fn event_of(message: MessageOf<Self>) -> Option<Self::Event>;
    /// If the event is a message.
    fn message_of(position: usize, event: Self::Event) -> Option<MessageOf<Self>>;

    #[inline]
    fn member(position: usize) -> Option<<Self::Cast as Cast>::Member> {
        Symbol::from_number((Self::MEMBERS.start + position) as u32)
    }
}

pub type MessageOf<P> = <<P as Role>::Cast as Cast>::Message;

/// A team's `Belief`, `Action` or `Event`, around that of one role.
pub trait Wraps<Own>: Sized {
    fn wrap(position: usize, own: Own) -> Self;
    fn unwrap(self) -> Option<Placed<Own>>;
}

pub struct Placed<Own> {
    pub position: usize,
    pub own: Own,
}

/// All of a team that a `send` changes.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Office<C: Cast> {
    pub mailboxes: C::Mailboxes,
    awake: Aside<C::Set>,
}

impl<C: Cast> Office<C> {
    /// `None` if the message is for another role. False, with nothing changed, unless every receiver has room.
    #[inline(always)]
    pub fn deliver<P: Role<Cast = C>>(&mut self, message: C::Message) -> Option<bool> {
        let (event, receivers) = (P::event_of(message)?, message.receiver_numbers());
        let positions = receivers.start.wrapping_sub(P::MEMBERS.start)..receivers.end.wrapping_sub(P::MEMBERS.start);
        let mailboxes = P::mailboxes_mut(&mut self.mailboxes).get_mut(positions)?;
        if !mailboxes.iter().all(Queue::has_room) {
            return Some(false);
        }
        for (mailbox, member) in mailboxes.iter_mut().zip(receivers) {
            mailbox.push(event);
            self.awake.0.put(member, true);
        }
        Some(true)
    }

    /// The answer to a `send`.
    #[inline(always)]
    pub fn answer(&mut self, message: C::Message) -> Outcome {
        if C::post(self, message) { Outcome::Done } else { Outcome::Running }
    }
}

/// What a module's public `Team` wraps.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Crew<C: Cast> {
    pub members: C,
    pub office: Office<C>,
    /// The member that `step` tries first.
    pub turn: u16,
    rests: Aside<Rests<C::Rests>>,
}

impl<C: Cast> Crew<C> {
    pub fn new(members: C) -> Self {
        let mut awake = C::Set::BLANK;
        (0..C::COUNT).for_each(|member| awake.put(member, true));
        let office = Office { mailboxes: Blank::BLANK, awake: Aside(awake) };
        Self { members, office, turn: 0, rests: Aside(Rests::ALL_DONE) }
    }

    /// Each member has a seed of its own, unless the team's is 0.
    pub fn seed_of(member: usize, seed: u64) -> u64 {
        seed.wrapping_mul(2 * member as u64 + 1)
    }

    #[inline(always)]
    pub fn step(&mut self, host: &mut (impl Host<C::Action> + ?Sized)) -> Result<C::Made, Stop> {
        let (first, mut rest) = (usize::from(self.turn), Rest::Done);
        // The members from `first` on, and then those before it.
        let (mut from, mut end) = (first, C::COUNT);
        loop {
            match self.next_awake(from).filter(|&member| member < end) {
                Some(member) => match C::try_member(self, member, host) {
                    Ok(made) => return Ok(made),
                    Err(stop) => (from, rest) = (member + 1, rest.max(Rest::of(stop))),
                },
                None if end == C::COUNT && first > 0 => (from, end) = (0, first),
                None => return Err(rest.max(self.rests.0.greatest()).stop()),
            }
        }
    }

    #[inline(always)]
    fn next_awake(&self, from: usize) -> Option<usize> {
        let awake = &self.office.awake.0;
        if awake.get(from) { Some(from) } else { awake.next_from(from) }
    }

    #[inline(always)]
    pub fn try_member<P: Role<Cast = C>>(
        &mut self,
        position: usize,
        host: &mut (impl Host<C::Action> + ?Sized),
    ) -> Result<C::Made, Stop> {
        let member = P::MEMBERS.start + position;
        if let Some(deed) = self.take::<P>(position) {
            self.turn = member as u16;
            return Ok(P::made(MemberMove::new(position, deed)));
        }
        let machine = P::machine_mut(&mut self.members, position).ok_or(Stop::Done)?;
        let (office, role) = (&mut self.office, PhantomData::<P>);
        let mut courier = Courier { office, host, position, was_asked: false, role };
        let stop = match machine.step(&mut courier) {
            Ok(made) => {
                self.turn = if member + 1 == C::COUNT { 0 } else { member as u16 + 1 };
                return Ok(P::made(MemberMove::new(position, Deed::Step(made))));
            }
            Err(stop @ (Stop::PlanFull | Stop::GoalsFull)) => return Err(stop),
            Err(stop) => stop,
        };
        if !courier.was_asked {
            self.office.awake.0.put(member, false);
        }
        self.rests.0.note(member, Rest::of(stop));
        Err(stop)
    }

    /// The member takes its oldest message, if it has one.
    #[inline(always)]
    pub fn take<P: Role<Cast = C>>(&mut self, position: usize) -> Option<Deed<P>> {
        let machine = P::machine_mut(&mut self.members, position)?;
        let event = P::mailboxes_mut(&mut self.office.mailboxes).get_mut(position)?.pop()?;
        Some(if machine.mind.observe(event).is_ok() { Deed::Receive(event) } else { Deed::Refuse(event) })
    }

    /// To be called for a member that is changed from outside.
    #[inline(always)]
    pub fn wake(&mut self, member: usize) {
        self.office.awake.0.put(member, true);
    }

    #[inline(always)]
    pub fn machine_mut<P: Role<Cast = C>>(&mut self, position: usize) -> Option<&mut Machine<P>> {
        self.wake(P::MEMBERS.start + position);
        P::machine_mut(&mut self.members, position)
    }

    pub fn machines<P: Role<Cast = C>>(&self) -> impl Iterator<Item = Placed<&Machine<P>>> {
        (0..P::MEMBERS.len())
            .filter_map(|position| Some(Placed { position, own: P::machine(&self.members, position)? }))
    }

    /// Oldest first.
    pub fn mail<P: Role<Cast = C>>(&self, position: usize) -> impl Iterator<Item = P::Event> {
        P::mailboxes(&self.office.mailboxes).get(position).into_iter().flat_map(Queue::iter)
    }

    #[inline(always)]
    pub fn advance<P: Role<Cast = C>>(&mut self, ticks: u32) {
        for position in 0..if Machine::<P>::HAS_TIME { P::MEMBERS.len() } else { 0 } {
            if P::machine_mut(&mut self.members, position).is_some_and(|machine| machine.advance(ticks)) {
                self.wake(P::MEMBERS.start + position);
            }
        }
    }

    pub fn next_deadline<P: Role<Cast = C>>(&self) -> Option<u32> {
        self.machines::<P>().take_while(|_| Machine::<P>::HAS_TIME).filter_map(|it| it.own.next_deadline()).min()
    }
}

/// The host of one member: it posts what that sends, and hands all else to the team's host.
struct Courier<'a, P: Role, H: ?Sized> {
    office: &'a mut Office<P::Cast>,
    host: &'a mut H,
    position: usize,
    was_asked: bool,
    role: PhantomData<P>,
}

impl<P: Role, H: Host<<P::Cast as Cast>::Action> + ?Sized> Host<P::Action> for Courier<'_, P, H> {
    #[inline(always)]
    fn perform(&mut self, action: P::Action) -> Outcome {
        self.was_asked = true;
        match P::sent(action) {
            Some(message) => self.office.answer(message),
            None => self.host.perform(Wraps::wrap(self.position, action)),
        }
    }

    #[inline(always)]
    fn cancel(&mut self, action: P::Action) {
        if P::sent(action).is_none() {
            self.host.cancel(Wraps::wrap(self.position, action));
        }
    }
}
