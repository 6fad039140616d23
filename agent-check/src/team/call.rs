//! A move of a counterexample, as made on a real team.

use super::CheckableTeam;
use super::acting::{Acting, Brief};
use super::actor::Actor;
use super::moment::stop_of_all;
use crate::Limit;
use crate::agent::call::make_turn;
use crate::agent::script::Asking;
use crate::agent::{AgentCall, Checkable, story};
use crate::counterexample::{Facts, LanePlan};
use dribble_agent_runtime::private::{Cast, Crew, Lanes, Machine, MemberMove, Plan, PlanStep, Queue, Role};
use dribble_agent_runtime::{Outcome, Stop};
use std::marker::PhantomData;
use std::ops::Range;

#[derive(Clone)]
pub(crate) enum TeamCall {
    Of { member: usize, act: Act },
    Advance(u32),
    Rest,
}

#[derive(Clone)]
pub enum Act {
    /// `apply` of the choice at this place among `choices()`, or else `step`. The host gives the `answers`, in order.
    Turn {
        choice: Option<usize>,
        answers: Vec<Outcome>,
        draw: Option<u64>,
    },
    Take,
    Lose,
    World(AgentCall),
}

impl TeamCall {
    pub fn is_event(&self) -> bool {
        matches!(self, Self::Advance(_) | Self::Of { act: Act::Lose | Act::World(_), .. })
    }

    pub fn make<C: CheckableTeam>(&self, crew: &mut Crew<C>) -> Option<String> {
        match self {
            Self::Of { member, act } => {
                let (part, position) = each_member::<C>().nth(*member)?;
                part.make(crew, position, act)
            }
            Self::Advance(ticks) => {
                C::PARTS.iter().for_each(|part| part.advance(crew, *ticks));
                Some(format!("advance {ticks}"))
            }
            Self::Rest => Some(format!("stop {}", stop(crew)?)),
        }
    }
}

/// Each with its position.
pub(super) fn each_member<C: CheckableTeam>() -> impl Iterator<Item = (&'static dyn Part<C>, usize)> {
    C::PARTS.iter().flat_map(|&part| (0..part.members().len()).map(move |position| (part, position)))
}

pub(super) fn stop<C: CheckableTeam>(crew: &Crew<C>) -> Option<Stop> {
    stop_of_all(each_member::<C>().map(|(part, position)| part.stop(crew, position)))
}

/// One `agent` item of the team `C`.
#[expect(missing_docs, reason = "generated code only names it")]
pub trait Part<C: Cast>: Sync {
    fn members(&self) -> Range<usize>;
    fn has_time(&self) -> bool;
    /// Whether nothing in it counts the ticks between two deadlines.
    fn jumps(&self, check: usize) -> bool;
    fn actor<'a>(&self, brief: Brief<'a, C>) -> Result<Box<dyn Actor + 'a>, Limit>;

    fn make(&self, crew: &mut Crew<C>, position: usize, act: &Act) -> Option<String>;
    fn advance(&self, crew: &mut Crew<C>, ticks: u32);
    /// `None` if it has mail, or can step.
    fn stop(&self, crew: &Crew<C>, position: usize) -> Option<Stop>;
    fn add_facts(&self, crew: &Crew<C>, position: usize, facts: &mut Facts);
    /// What a member that stands still is waiting for.
    fn standing(&self, crew: &Crew<C>, position: usize) -> Option<String>;
}

/// The [`Part`] of the program `P`.
pub struct Of<P>(PhantomData<fn() -> P>);

impl<P> Of<P> {
    /// Its only value.
    pub const ROLE: Self = Self(PhantomData);
}

impl<P: Role + Checkable> Part<P::Cast> for Of<P> {
    fn members(&self) -> Range<usize> {
        P::MEMBERS
    }

    fn has_time(&self) -> bool {
        Machine::<P>::HAS_TIME
    }

    fn jumps(&self, check: usize) -> bool {
        P::JUMPS.get(P::OWN_CHECKS + check) != Some(&false)
    }

    fn actor<'a>(&self, brief: Brief<'a, P::Cast>) -> Result<Box<dyn Actor + 'a>, Limit> {
        Ok(Box::new(Acting::<P>::new(brief)?))
    }

    fn make(&self, crew: &mut Crew<P::Cast>, position: usize, act: &Act) -> Option<String> {
        crew.wake(P::MEMBERS.start + position);
        let (machine, office) = (P::machine_mut(&mut crew.members, position)?, &mut crew.office);
        let text = match act {
            Act::Take => return Some(MemberMove::new(position, crew.take::<P>(position)?).to_string()),
            Act::Lose => format!("lose {}", P::mailboxes_mut(&mut office.mailboxes).get_mut(position)?.pop()?),
            Act::World(call) => call.make(machine)?,
            Act::Turn { choice, answers, draw } => {
                let mut answers = answers.iter().copied();
                make_turn(machine, *choice, *draw, |it| P::sent(it).is_some(), &mut |action| match P::sent(action) {
                    Some(message) => office.answer(message),
                    None => answers.next().unwrap_or(Outcome::Done),
                })?
            }
        };
        Some(format!("{}: {text}", P::member(position)?))
    }

    fn advance(&self, crew: &mut Crew<P::Cast>, ticks: u32) {
        crew.advance::<P>(ticks);
    }

    fn stop(&self, crew: &Crew<P::Cast>, position: usize) -> Option<Stop> {
        let mut machine =
            P::machine(&crew.members, position).filter(|_| crew.mail::<P>(position).next().is_none())?.clone();
        Asking(&mut |_| Outcome::Done).turn(&mut machine, None, None).err()
    }

    fn add_facts(&self, crew: &Crew<P::Cast>, position: usize, facts: &mut Facts) {
        let Some((member, machine)) = P::member(position).zip(P::machine(&crew.members, position)) else { return };
        let Facts { beliefs, goals, mut plans, .. } = story::facts(machine);
        let dotted = |text: String| match text.strip_prefix('!') {
            Some(atom) => format!("!{member}.{atom}"),
            None => format!("{member}.{text}"),
        };
        plans.push(LanePlan {
            name: "mail".to_owned(),
            steps: crew.mail::<P>(position).map(|it| it.to_string()).collect(),
        });
        facts.beliefs.extend(beliefs.into_iter().map(dotted));
        facts.goals.extend(goals.into_iter().map(|goal| format!("{member}: {goal}")));
        facts.plans.extend(plans.into_iter().map(|plan| LanePlan { name: dotted(plan.name), ..plan }));
    }

    fn standing(&self, crew: &Crew<P::Cast>, position: usize) -> Option<String> {
        let (machine, stop) = (P::machine(&crew.members, position)?, self.stop(crew, position)?);
        let hindrance = |lane| {
            let step = machine.plan_of(lane).get(0)?;
            let place = if lane == 0 { String::new() } else { format!(" in lane {}", P::SCHEMA.lane(lane)) };
            Some(match P::wait_text(step) {
                Some(text) => format!("stands at `{text}`{place}"),
                None => format!("cannot execute `{}`{place}", PlanStep::<P>(step)),
            })
        };
        let state = match Vec::from_iter((0..P::Lanes::COUNT).filter_map(hindrance)).join(", and ") {
            text if !text.is_empty() => text,
            _ if stop == Stop::Done => "has nothing to do".to_owned(),
            _ => "has goals, but no rule or method applies".to_owned(),
        };
        Some(format!("{} {state}; its mailbox is empty", P::member(position)?))
    }
}
