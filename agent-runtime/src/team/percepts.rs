//! What the host tells the members of a team. Each function does nothing with what is another role's.

use super::{Cast, Crew, Placed, Role, Wraps};
use crate::machine::believed::believed_literals;
use crate::mind::Update;
use crate::{Literal, Refused};

impl<C: Cast> Crew<C> {
    #[inline(always)]
    pub fn observe<P: Role<Cast = C>>(&mut self, event: C::Event) -> Option<Result<(), Refused>>
    where
        C::Event: Wraps<P::Event>,
    {
        let Placed { position, own } = event.unwrap()?;
        Some(self.machine_mut::<P>(position)?.mind.observe(own))
    }

    #[inline(always)]
    pub fn set<P: Role<Cast = C>>(&mut self, belief: C::Belief, value: bool) -> Option<Result<(), Refused>>
    where
        C::Belief: Wraps<P::Belief>,
    {
        let Placed { position, own } = belief.unwrap()?;
        Some(self.machine_mut::<P>(position)?.mind.set(Literal::new(own, value)))
    }

    #[inline]
    pub fn believes<P: Role<Cast = C>>(&self, literal: Literal<C::Belief>) -> bool
    where
        C::Belief: Wraps<P::Belief>,
    {
        let Some(Placed { position, own }) = literal.belief().unwrap() else { return false };
        P::machine(&self.members, position)
            .is_some_and(|it| it.beliefs().believes(Literal::new(own, literal.is_positive())))
    }

    pub fn beliefs<P: Role<Cast = C>>(&self) -> impl Iterator<Item = Literal<C::Belief>>
    where
        C::Belief: Wraps<P::Belief>,
    {
        self.machines::<P>().flat_map(|Placed { position, own }| {
            let wrapped =
                move |it: Literal<P::Belief>| Literal::new(Wraps::wrap(position, it.belief()), it.is_positive());
            believed_literals(own.beliefs()).map(wrapped)
        })
    }
}

/// The share of one role in a team's `update`, which takes effect only if no member refuses its own.
pub struct Drafts<P: Role, const N: usize>([Option<Update<P>>; N]);

impl<P: Role, const N: usize> Drafts<P, N> {
    pub const NONE: Self = Self([const { None }; N]);

    #[inline(always)]
    pub fn add(&mut self, crew: &Crew<P::Cast>, literal: Literal<<P::Cast as Cast>::Belief>) {
        if let Some(Placed { position, own }) = literal.belief().unwrap()
            && let Some((draft, machine)) = self.0.get_mut(position).zip(P::machine(&crew.members, position))
        {
            let draft = draft.get_or_insert_with(|| Update::of(&machine.mind));
            draft.add(&machine.mind, Literal::new(own, literal.is_positive()));
        }
    }

    #[inline]
    pub fn settle(&mut self, crew: &Crew<P::Cast>) -> Result<(), Refused> {
        let mut drafts = self.0.iter_mut().zip(crew.machines::<P>());
        drafts.try_for_each(|(draft, machine)| draft.as_mut().map_or(Ok(()), |it| it.settle(&machine.own.mind)))
    }

    #[inline]
    pub fn commit(&self, crew: &mut Crew<P::Cast>) {
        for (position, draft) in self.0.iter().enumerate() {
            if let Some(draft) = draft
                && let Some(machine) = crew.machine_mut::<P>(position)
            {
                draft.commit(&mut machine.mind);
            }
        }
    }
}
