//! How an agent with no plan picks among its candidates: `select(first | fair | random)`.

use super::Machine;
use crate::program::{Instance, InstanceOf, Program};
use crate::search::{Count, Nth, Visitor};
use crate::storage::{State, Tuple};
use crate::transition::{GoalMove, Move};

/// A typed goal or a `rule` instance, in the order in which they get their turns.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Candidate<Index, Values> {
    Goal(Index),
    Rule(Instance<Values>),
}

pub type CandidateOf<P> = Candidate<<P as Program>::Index, <P as Program>::Values>;

/// A candidate's move.
#[derive(Clone, Copy)]
pub enum Choice<P: Program> {
    Goal(GoalMove<P>),
    Rule(InstanceOf<P>),
}

impl<P: Program> From<Choice<P>> for Move<P> {
    fn from(choice: Choice<P>) -> Self {
        match choice {
            Choice::Goal(goal_move) => Self::Goal(goal_move),
            Choice::Rule(instance) => Self::Rule(instance),
        }
    }
}

pub struct Picked<P: Program> {
    pub choice: Choice<P>,
    /// What the selector becomes once the move is made.
    pub selector: P::Selector,
}

pub trait Selector<P: Program>: State {
    fn pick(machine: &Machine<P>) -> Option<Picked<P>>;
}

impl<P: Program> Machine<P> {
    /// Offers the move of each candidate that comes after `after` and can move, and returns the first accepted.
    #[inline(always)]
    pub fn find_candidate(
        &self,
        after: Option<CandidateOf<P>>,
        mut accept: impl FnMut(Choice<P>) -> bool,
    ) -> Option<Choice<P>> {
        let (first_goal, after_rule) = match after {
            None => (Some(0), None),
            Some(Candidate::Goal(goal)) => (Some(goal.item(0) as usize + 1), None),
            Some(Candidate::Rule(instance)) => (None, Some(instance)),
        };
        if P::Index::LEN > 0
            && let Some(first) = first_goal
            && let Some(goal_move) = self.find_goal_candidate(first, |it| accept(Choice::Goal(it)))
        {
            return Some(Choice::Goal(goal_move));
        }
        self.find_rule(after_rule, &mut |it| accept(Choice::Rule(it))).map(Choice::Rule)
    }

    #[inline(always)]
    fn find_goal_candidate(&self, first: usize, mut accept: impl FnMut(GoalMove<P>) -> bool) -> Option<GoalMove<P>> {
        let mut goals = self.active_numbers().filter(|&goal| goal >= first);
        goals.find_map(|goal| self.find_goal_move(goal, |_| true).filter(|&it| accept(it)))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct First;

impl<P: Program<Selector = Self>> Selector<P> for First {
    #[inline(always)]
    fn pick(machine: &Machine<P>) -> Option<Picked<P>> {
        machine.find_candidate(None, |_| true).map(|choice| Picked { choice, selector: Self })
    }
}

/// Round robin, which gives GOAL's weak fairness.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fair<Index, Values> {
    pub last: Option<Candidate<Index, Values>>,
}

impl<Index: Tuple, Values: Tuple, P> Selector<P> for Fair<Index, Values>
where
    P: Program<Selector = Self, Index = Index, Values = Values>,
{
    #[inline(always)]
    fn pick(machine: &Machine<P>) -> Option<Picked<P>> {
        let mut after = machine.selector.last;
        let choice = loop {
            match machine.find_candidate(after, |_| true) {
                Some(choice) => break choice,
                None => _ = after.take()?,
            }
        };
        let taken = match choice {
            Choice::Goal(goal_move) => Candidate::Goal(goal_move.goal),
            Choice::Rule(instance) => Candidate::Rule(instance),
        };
        Some(Picked { choice, selector: Self { last: Some(taken) } })
    }
}

/// The state of a SplitMix64 generator (Steele, Lea and Flood 2014). It uses 64-bit arithmetic on every platform.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Random(pub u64);

impl Random {
    #[inline]
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// Scales without a division. The bias is below `bound / 2^64`.
    #[inline]
    fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.next()) * u128::from(bound)) >> 64) as u64
    }
}

impl<P: Program<Selector = Self>> Selector<P> for Random {
    #[inline(always)]
    fn pick(machine: &Machine<P>) -> Option<Picked<P>> {
        let (mut selector, mut count) = (machine.selector, Count(0));
        visit_candidates(machine, &mut count);
        let mut nth = (count.0 > 0).then(|| Nth(selector.below(count.0)))?;
        visit_candidates(machine, &mut nth).map(|choice| Picked { choice, selector })
    }
}

#[inline(always)]
fn visit_candidates<P: Program>(
    machine: &Machine<P>,
    visitor: &mut (impl Visitor<GoalMove<P>> + Visitor<InstanceOf<P>>),
) -> Option<Choice<P>> {
    if P::Index::LEN > 0
        && let Some(goal_move) = machine.find_goal_candidate(0, |it| visitor.accepts(it))
    {
        return Some(Choice::Goal(goal_move));
    }
    machine.find_rule(None, visitor).map(Choice::Rule)
}
