//! One state of a team, with the questions that a check can ask of it.

use super::local::{Local, Member};
use dribble_agent_runtime::Stop;
use dribble_agent_runtime::private::{Rest, Runs};

/// A condition on one member, with the types of the variables that the check binds around it.
#[derive(Clone, Copy)]
pub struct Question {
    /// The check that asks it. `None` if any may.
    pub check: Option<usize>,
    /// Outermost first.
    pub domains: &'static [Runs],
}

impl Question {
    pub(super) fn instances(&self) -> usize {
        self.domains.iter().map(|domain| domain.size()).product()
    }

    /// In the order of [`Self::rank`]. `values` is empty.
    pub(super) fn each_instance(&self, values: &mut Vec<i64>, visit: &mut dyn FnMut(&[i64])) {
        let Some(domain) = self.domains.get(values.len()) else { return visit(values) };
        for value in domain.values() {
            values.push(value.into());
            self.each_instance(values, visit);
            values.pop();
        }
    }

    #[inline(always)]
    fn rank(&self, values: &[i64]) -> Option<usize> {
        let (mut rank, mut at) = (0, 0);
        while at < values.len() {
            rank = rank * self.domains[at].size() + self.domains[at].position(values[at] as i32)?;
            at += 1;
        }
        Some(rank)
    }
}

/// What generated code decides an atomic proposition on.
pub struct TeamMoment<'a> {
    pub(super) members: &'a [Member],
    pub(super) locals: &'a [&'a Local],
    pub(super) has_mail: bool,
    pub(super) is_first: bool,
}

impl TeamMoment<'_> {
    /// Whether a question holds of the member with this number.
    pub fn answers(&self, member: usize, question: usize, values: &[i64]) -> bool {
        let Some((question, first)) = &self.members[member].questions[question] else { return false };
        let Some(rank) = question.rank(values) else { return false };
        let (answers, bit) = (&self.locals[member].portrait.answers, first + rank);
        bit / 64 < answers.len() && answers[bit / 64] >> (bit % 64) & 1 == 1
    }

    /// How `step` would stop, with a host that answers `Done`.
    pub fn stop(&self) -> Option<Stop> {
        if self.has_mail { None } else { stop_of_all(self.locals.iter().map(|local| local.portrait.stop)) }
    }

    /// `init`.
    pub fn is_first(&self) -> bool {
        self.is_first
    }
}

pub(super) fn stop_of_all(mut stops: impl Iterator<Item = Option<Stop>>) -> Option<Stop> {
    stops.try_fold(Rest::Done, |rest, stop| Some(rest.max(Rest::of(stop?)))).map(Rest::stop)
}
