//! How an agent with no plan picks among its candidates: `select(first | fair | random)`.

use super::agenda::Families;
use super::{Machine, Moved};
use crate::Host;
use crate::program::{Instance, InstanceOf, Program};
use crate::search::{Count, Nth, Visitor};
use crate::storage::{State, Tuple};
use crate::transition::{GoalMove, Move, Verb};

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

    /// Makes the move that [`Self::pick`] finds.
    #[inline(always)]
    fn step(machine: &mut Machine<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        let Some(picked) = Self::pick(machine) else { return Err(machine.rest()) };
        let moved = match picked.choice {
            Choice::Rule(instance) => machine.fire(instance, host),
            Choice::Goal(goal_move) => machine.move_goal(goal_move, host),
        }?;
        machine.selector = picked.selector;
        Ok(moved)
    }
}

/// Where a search starts that leaves out a candidate and those before it.
struct Start<P: Program> {
    /// `None` if no typed goal is left.
    goal: Option<usize>,
    after_rule: Option<InstanceOf<P>>,
}

impl<P: Program> Start<P> {
    #[inline(always)]
    fn after(candidate: Option<CandidateOf<P>>) -> Self {
        let (goal, after_rule) = match candidate {
            None => (Some(0), None),
            Some(Candidate::Goal(goal)) => (Some(goal.item(0) as usize + 1), None),
            Some(Candidate::Rule(instance)) => (None, Some(instance)),
        };
        Self { goal, after_rule }
    }
}

impl<P: Program> Machine<P> {
    /// Offers the move of each candidate that comes after `after` and can move, and returns the first accepted.
    #[inline(always)]
    pub fn find_candidate(
        &self,
        after: Option<CandidateOf<P>>,
        mut accept: impl FnMut(Choice<P>) -> bool,
    ) -> Option<Choice<P>> {
        let start = Start::<P>::after(after);
        if const { P::Index::LEN > 0 }
            && let Some(first) = start.goal
            && let Some(goal_move) = self.find_goal_candidate(first, |it| accept(Choice::Goal(it)))
        {
            return Some(Choice::Goal(goal_move));
        }
        self.find_rule(start.after_rule, &mut |it| accept(Choice::Rule(it))).map(Choice::Rule)
    }

    /// Makes the first move that [`Self::find_candidate`] offers. A goal's is made while its family is still known.
    #[inline(always)]
    fn move_candidate(
        &mut self,
        after: Option<CandidateOf<P>>,
        host: &mut (impl Host<P::Action> + ?Sized),
    ) -> Option<(CandidateOf<P>, Moved<P>)> {
        let start = Start::<P>::after(after);
        if const { P::Index::LEN > 0 }
            && let Some(first) = start.goal
            && let Some(turn) = P::Families::move_first(self, first, host)
        {
            let made = turn.goal_move();
            let moved = if turn.verb == Verb::Run { self.run_method(made, host) } else { Ok(Move::Goal(made)) };
            return Some((Candidate::Goal(made.goal), moved));
        }
        let instance = self.find_rule(start.after_rule, &mut |_| true)?;
        Some((Candidate::Rule(instance), self.fire(instance, host)))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct First;

impl<P: Program<Selector = Self>> Selector<P> for First {
    #[inline(always)]
    fn pick(machine: &Machine<P>) -> Option<Picked<P>> {
        machine.find_candidate(None, |_| true).map(|choice| Picked { choice, selector: Self })
    }

    #[inline(always)]
    fn step(machine: &mut Machine<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        match machine.move_candidate(None, host) {
            Some((_, moved)) => moved,
            None => Err(machine.rest()),
        }
    }
}

/// Round robin, which gives GOAL's weak fairness.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fair<Index, Values> {
    pub last: Option<Candidate<Index, Values>>,
}

/// Searches after `last`, and then from the first candidate. A loop makes one copy of the search.
#[inline(always)]
fn wrapping<C: Copy, T>(mut last: Option<C>, mut search: impl FnMut(Option<C>) -> Option<T>) -> Option<T> {
    loop {
        if let found @ Some(_) = search(last) {
            return found;
        }
        last.take()?;
    }
}

impl<Index: Tuple, Values: Tuple, P> Selector<P> for Fair<Index, Values>
where
    P: Program<Selector = Self, Index = Index, Values = Values>,
{
    #[inline(always)]
    fn pick(machine: &Machine<P>) -> Option<Picked<P>> {
        let choice = wrapping(machine.selector.last, |after| machine.find_candidate(after, |_| true))?;
        let taken = match choice {
            Choice::Goal(goal_move) => Candidate::Goal(goal_move.goal),
            Choice::Rule(instance) => Candidate::Rule(instance),
        };
        Some(Picked { choice, selector: Self { last: Some(taken) } })
    }

    #[inline(always)]
    fn step(machine: &mut Machine<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        let found = wrapping(
            machine.selector.last,
            #[inline(always)]
            |after| machine.move_candidate(after, host),
        );
        let Some((taken, moved)) = found else { return Err(machine.rest()) };
        if moved.is_ok() {
            machine.selector.last = Some(taken);
        }
        moved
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
