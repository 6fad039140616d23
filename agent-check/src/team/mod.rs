//! A compiled team as a transition system.
//!
//! Each member's states are numbered, and its moves from each are worked out once (`local.rs`). A state of the team is
//! those numbers and the mail (`layout.rs`), so the search itself runs no code of the program.

mod acting;
mod actor;
mod call;
mod cursor;
mod layout;
mod local;
mod moment;
mod reduction;
mod space;
mod story;
#[cfg(test)]
mod tests;

pub use call::{Of, Part};
pub use moment::{Question, TeamMoment};

pub(crate) use call::TeamCall;

use crate::Limit;
use crate::agent::{Check, Strategy, Ticking, with_fallbacks};
use crate::property::Property;
use crate::search::Settings;
use crate::temporal::{Answer, Decision};
use crate::verdict::Verdict;
use acting::{Brief, Letters};
use dribble_agent_runtime::private::{Cast, Crew, room_for, with_room};
use space::{Rules, TeamSpace};

/// What the compiler generates for a team that has checks.
pub trait CheckableTeam: Cast {
    /// One for each `agent` item.
    const PARTS: &'static [&'static dyn Part<Self>];
    /// One for each member.
    const INFLOWS: &'static [Inflow];
    /// One for each check.
    const CHECKS: &'static [TeamCheck];

    /// As `Team::new()`.
    fn crew() -> Crew<Self>;
    /// The property of the check with this number.
    fn property(number: usize) -> Property;
    /// Decides an atomic proposition of a check.
    fn holds(moment: &TeamMoment, atom: usize, values: &[i64]) -> bool;
}

/// Who may write to a member's mailbox.
#[derive(Clone, Copy)]
pub struct Inflow {
    /// It errs towards more.
    pub senders: Senders,
    /// To one of them, a full mailbox is more than a pause.
    pub acts_on_full: bool,
}

/// Members, by their numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
#[expect(missing_docs, reason = "their names say all")]
pub enum Senders {
    Nobody,
    Only(usize),
    Several,
}

/// What only a check of a team has.
#[derive(Clone, Copy)]
pub struct TeamCheck {
    /// `#[lossy]`.
    pub is_lossy: bool,
    /// `#[exhaustive]`.
    pub is_exhaustive: bool,
    /// It has `done`, `blocked`, `idle` or `stopped`.
    pub reads_stops: bool,
    /// It has `next` or `init`.
    pub counts_moves: bool,
}

impl Check {
    /// Explores the team `C`.
    pub fn run_team<C: CheckableTeam>(&self, number: usize) -> Verdict {
        with_room::<Crew<C>, _>(|| {
            self.explore_team::<C>(number).unwrap_or_else(|limit| Verdict::unknown_at_once(self, limit))
        })
    }

    fn explore_team<C: CheckableTeam>(&self, number: usize) -> Result<Verdict, Limit> {
        let (check, property, letters) = (C::CHECKS[number], C::property(number), Letters::default());
        let has_time = C::PARTS.iter().any(|part| part.has_time());
        let rules = Rules {
            inflows: C::INFLOWS,
            holds: C::holds,
            check,
            is_prompt: self.prompt,
            is_fair_to_choices: self.strategy == Strategy::AnyFair,
            room_for_states: room_for::<Crew<C>>(),
            reduces: property.is_linear() && !(has_time || check.is_exhaustive || check.counts_moves),
        };
        let jumps = !check.counts_moves && C::PARTS.iter().all(|part| part.jumps(number));
        let space = |ticking| {
            let brief = Brief { check: self, number, ticking, letters: &letters };
            let actors = C::PARTS.iter().map(|part| part.actor(brief)).collect::<Result<_, _>>()?;
            Ok(TeamSpace::new(actors, rules, ticking))
        };
        let mut last = space(if jumps { Ticking::InJumps } else { Ticking::OneByOne })?;
        let mut decision = last.decide(&property, &self.settings());
        if last.has_lost_track() {
            decision = with_fallbacks(decision, &property, &self.settings(), |ticking, settings: &Settings| {
                match space(ticking) {
                    Ok(space) => last = space,
                    Err(limit) => return Decision { answer: Answer::Unknown(limit, None), states: 0 },
                }
                last.decide(&property, settings)
            });
        }
        Ok(Verdict::of(self, decision, |path| story::tell::<C>(&last, path)))
    }
}
