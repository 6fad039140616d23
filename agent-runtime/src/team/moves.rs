//! What one member did in its turn.

use super::{Cast, Crew, MessageOf, Role, Wraps};
use crate::text::pad;
use crate::transition::{LaneTransition, RawTransition};
use core::fmt;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Deed<P: Role> {
    Receive(P::Event),
    Refuse(P::Event),
    Step(LaneTransition<P>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct MemberMove<P: Role> {
    position: u16,
    pub deed: Deed<P>,
}

type ActionOf<P> = <<P as Role>::Cast as Cast>::Action;

impl<P: Role> MemberMove<P> {
    #[inline(always)]
    pub fn new(position: usize, deed: Deed<P>) -> Self {
        Self { position: position as u16, deed }
    }

    #[inline(always)]
    pub fn position(&self) -> usize {
        self.position.into()
    }

    #[inline(always)]
    pub fn own(&self) -> Option<LaneTransition<P>> {
        if let Deed::Step(made) = self.deed { Some(made) } else { None }
    }

    pub fn kind(&self) -> &'static str {
        match self.deed {
            Deed::Receive(_) => "receive",
            Deed::Refuse(_) => "refuse",
            Deed::Step(made) => made.kind(),
        }
    }

    pub fn rule(&self) -> Option<&'static str> {
        Some(self.own()?.rule()?.signature.name)
    }

    #[inline]
    pub fn action(&self) -> Option<ActionOf<P>> {
        Some(Wraps::wrap(self.position(), self.own()?.action()?))
    }

    /// Those that the team's host heard of.
    pub fn actions(self) -> impl Iterator<Item = ActionOf<P>> {
        let all = self.own().into_iter().flat_map(|made| made.actions());
        all.filter(|&action| P::sent(action).is_none()).map(move |action| Wraps::wrap(self.position(), action))
    }

    #[inline]
    pub fn message(&self) -> Option<MessageOf<P>> {
        match self.deed {
            Deed::Receive(event) | Deed::Refuse(event) => P::message_of(self.position(), event),
            Deed::Step(LaneTransition { made: RawTransition::Execute(step), .. }) => P::sent(P::action(step)?),
            Deed::Step(_) => None,
        }
    }

    /// For the move that `crew` has made last.
    #[inline(always)]
    pub fn is_uncaught(&self, crew: &Crew<P::Cast>) -> bool {
        let machine = P::machine(&crew.members, self.position());
        machine.zip(self.own()).is_some_and(|(machine, made)| machine.is_uncaught(*made))
    }
}

impl<P: Role> fmt::Display for MemberMove<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Some(member), shows_lane) = (P::member(self.position()), f.alternate()) else { return Ok(()) };
        pad(f, |out| match self.deed {
            Deed::Receive(event) | Deed::Refuse(event) => write!(out, "{member}: {} {event}", self.kind()),
            Deed::Step(made) if shows_lane => write!(out, "{member}: {made:#}"),
            Deed::Step(made) => write!(out, "{member}: {made}"),
        })
    }
}
