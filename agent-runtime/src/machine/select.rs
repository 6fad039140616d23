//! How an agent with no plan picks among its candidates: `select(first | fair | random)`.

use super::agenda::Families;
use super::{Machine, Moved};
use crate::Host;
use crate::private::HAS_ROOM_FOR_TABLES;
use crate::program::{Instance, InstanceOf, Program};
use crate::search::{Any, Count, Nth, Unpacked, Visitor};
use crate::storage::{Blank, State, Tuple};
use crate::transition::{GoalMove, RawTransition, Verb};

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

impl<P: Program> From<Choice<P>> for RawTransition<P> {
    fn from(choice: Choice<P>) -> Self {
        match choice {
            Choice::Goal(goal_move) => Self::Goal(goal_move),
            Choice::Rule(instance) => Self::whole_rule(instance),
        }
    }
}

pub struct Picked<P: Program> {
    pub choice: Choice<P>,
    /// What the selector becomes once the move is made.
    pub selector: P::Selector,
}

pub trait Selector<P: Program>: State {
    /// Its searches may start after some instance.
    const RESUMES: bool = false;

    /// What each lane has for itself.
    type Position: Blank;

    #[inline(always)]
    fn swap_position(&mut self, _position: &mut Self::Position) {}

    fn pick(machine: &Machine<P>) -> Option<Picked<P>>;

    /// The candidate has had its turn.
    #[inline(always)]
    fn note(&mut self, _taken: CandidateOf<P>) {}

    /// Makes the move that [`Self::pick`] finds.
    #[inline(always)]
    fn step(machine: &mut Machine<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        let Some(picked) = Self::pick(machine) else { return Err(machine.rest()) };
        let moved = match picked.choice {
            Choice::Rule(instance) => machine.fire(Unpacked::of(instance), host),
            Choice::Goal(goal_move) => machine.move_goal(goal_move, host),
        }?;
        machine.selector = picked.selector;
        Ok(moved)
    }
}

/// Where a search starts that leaves out some candidate and those before it.
#[derive(Clone, Copy)]
struct Start<P: Program> {
    /// The first typed goal that is left, unless a rule has had its turn.
    goal: usize,
    after: Unpacked<P::Values>,
}

impl<P: Program> Start<P> {
    const FIRST: Self = Self { goal: 0, after: Unpacked::NONE };

    /// Searches from here, and then from the first candidate. A loop makes one copy of the search.
    #[inline(always)]
    fn wrapping<T>(mut self, mut search: impl FnMut(Self) -> Option<T>) -> Option<T> {
        loop {
            if let found @ Some(_) = search(self) {
                return found;
            } else if self.goal == 0 && self.after.is_none() {
                return None;
            }
            (self.goal, self.after.rule) = (0, -1);
        }
    }
}

impl<P: Program> Machine<P> {
    /// Offers the move of each candidate that can move, and returns the first accepted.
    #[inline(always)]
    pub fn any_candidate(&self, mut accept: impl FnMut(Choice<P>) -> bool) -> Option<Choice<P>> {
        if const { P::Index::LEN > 0 }
            && let Some(goal_move) = self.find_goal_candidate(0, |it| accept(Choice::Goal(it)))
        {
            return Some(Choice::Goal(goal_move));
        }
        self.find_rule(Unpacked::NONE, &mut |it| accept(Choice::Rule(it))).map(|it| Choice::Rule(it.instance()))
    }

    /// The move of the first candidate from `start` that can move.
    #[inline(always)]
    fn find_candidate(&self, start: Start<P>) -> Option<Choice<P>> {
        if const { P::Index::LEN > 0 }
            && start.after.is_none()
            && let Some(goal_move) = self.find_goal_candidate(start.goal, |_| true)
        {
            return Some(Choice::Goal(goal_move));
        }
        self.find_rule(start.after, &mut Any).map(|it| Choice::Rule(it.instance()))
    }

    /// Makes the move that [`Self::find_candidate`] finds. A goal's is made while its family is still known.
    #[inline(always)]
    fn move_candidate(&mut self, start: Start<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Option<Moved<P>> {
        if const { P::Index::LEN > 0 }
            && start.after.is_none()
            && let Some(turn) = P::Families::move_first(self, start.goal, host)
        {
            let made = turn.goal_move();
            let moved =
                if turn.verb == Verb::Run { self.run_method(made, host) } else { Ok(RawTransition::Goal(made)) };
            return Some(self.noted(Candidate::Goal(made.goal), moved));
        }
        Some(self.move_rule(self.find_rule(start.after, &mut Any)?, host))
    }

    #[inline(always)]
    fn move_rule(&mut self, found: Unpacked<P::Values>, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        let moved = self.fire(found, host);
        self.noted(Candidate::Rule(found.instance()), moved)
    }

    #[inline(always)]
    fn noted(&mut self, taken: CandidateOf<P>, moved: Moved<P>) -> Moved<P> {
        if moved.is_ok() {
            self.selector.note(taken);
        }
        moved
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct First;

impl<P: Program<Selector = Self>> Selector<P> for First {
    type Position = ();

    #[inline(always)]
    fn pick(machine: &Machine<P>) -> Option<Picked<P>> {
        machine.find_candidate(Start::FIRST).map(|choice| Picked { choice, selector: Self })
    }

    #[inline(always)]
    fn step(machine: &mut Machine<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        match machine.move_candidate(Start::FIRST, host) {
            Some(moved) => moved,
            None => Err(machine.rest()),
        }
    }
}

/// So few rules get a second copy of their search to wrap round. rustc hoists all that it can out of a loop, which
/// seldom has a second turn.
const MOST_COPIED_RULES: usize = 8;

/// Round robin, which gives GOAL's weak fairness. It holds the candidate that was taken last; the rest is zero.
///
/// `Values` may be wider than the program's. Each step waits for what the last one stored here, and processors forward
/// a whole word sooner than a byte.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fair<Index, Values> {
    /// One more than the rule's number.
    rule: u16,
    values: Values,
    /// One more than the goal's number.
    goal: Index,
}

impl<Index: Tuple, Values: Tuple> Blank for Fair<Index, Values> {
    const BLANK: Self = Self::FIRST;
}

impl<Index: Tuple, Values: Tuple> Fair<Index, Values> {
    pub const FIRST: Self = Self { rule: 0, values: Values::BLANK, goal: Index::BLANK };

    #[inline(always)]
    pub const fn after_rule(Instance { rule, values }: Instance<Values>) -> Self {
        Self { rule: rule.wrapping_add(1), values, goal: Index::BLANK }
    }

    #[inline(always)]
    pub fn after(last: Candidate<Index, impl Tuple>) -> Self {
        match last {
            Candidate::Rule(Instance { rule, values }) => Self::after_rule(Instance { rule, values: values.convert() }),
            Candidate::Goal(mut goal) => {
                goal.set_item(0, goal.item(0) + 1);
                Self { goal, ..Self::FIRST }
            }
        }
    }

    #[inline]
    pub fn last<Narrow: Tuple>(&self) -> Option<Candidate<Index, Narrow>> {
        if let Some(rule) = self.rule.checked_sub(1) {
            return Some(Candidate::Rule(Instance { rule, values: self.values.convert() }));
        }
        let mut goal = Index::BLANK;
        goal.set_item(0, self.goal.item(0).checked_sub(1)?);
        Some(Candidate::Goal(goal))
    }

    #[inline(always)]
    fn start<P: Program>(&self) -> Start<P> {
        let after = Unpacked { rule: self.rule as isize - 1, values: self.values.convert() };
        Start { goal: self.goal.item(0) as usize, after }
    }
}

impl<Index: Tuple, Values: Tuple, P> Selector<P> for Fair<Index, Values>
where
    P: Program<Selector = Self, Index = Index>,
{
    const RESUMES: bool = true;

    type Position = Self;

    #[inline(always)]
    fn swap_position(&mut self, position: &mut Self) {
        core::mem::swap(self, position);
    }

    #[inline(always)]
    fn pick(machine: &Machine<P>) -> Option<Picked<P>> {
        let choice = machine.selector.start().wrapping(|start| machine.find_candidate(start))?;
        let taken = match choice {
            Choice::Goal(goal_move) => Candidate::Goal(goal_move.goal),
            Choice::Rule(instance) => Candidate::Rule(instance),
        };
        Some(Picked { choice, selector: Self::after(taken) })
    }

    #[inline(always)]
    fn note(&mut self, taken: CandidateOf<P>) {
        // Field by field, as they are read.
        let Self { rule, values, goal } = Self::after(taken);
        self.rule = rule;
        self.values = values;
        self.goal = goal;
    }

    #[inline(always)]
    fn step(machine: &mut Machine<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Moved<P> {
        let start = machine.selector.start::<P>();
        let moved = if const { HAS_ROOM_FOR_TABLES && Index::LEN == 0 && P::SCHEMA.rules.len() <= MOST_COPIED_RULES } {
            let mut first = machine.find_rule(start.after, &mut Any);
            if first.is_none() {
                first = machine.find_rule(Unpacked::NONE, &mut Any);
            }
            let Some(first) = first else { return Err(machine.rest()) };
            Some(machine.move_rule(first, host))
        } else {
            start.wrapping(
                #[inline(always)]
                |start| machine.move_candidate(start, host),
            )
        };
        match moved {
            Some(moved) => moved,
            None => Err(machine.rest()),
        }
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

    /// The state whose next number is this one: each step of [`Self::next`], undone.
    pub fn before(number: u64) -> Self {
        let unshift = |mixed: u64, by: u32| mixed ^ (mixed >> by) ^ (mixed >> (2 * by));
        let mixed = unshift(number, 31).wrapping_mul(0x3196_42b2_d24d_8ec3);
        let mixed = unshift(mixed, 27).wrapping_mul(0x96de_1b17_3f11_9089);
        Self(unshift(mixed, 30).wrapping_sub(0x9e37_79b9_7f4a_7c15))
    }

    /// Scales without a division. The bias is below `bound / 2^64`.
    #[inline]
    fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.next()) * u128::from(bound)) >> 64) as u64
    }

    /// The same in halves, which vector instructions can multiply.
    #[inline(always)]
    pub fn below_byte(&mut self, bound: u8) -> u8 {
        let (number, bound) = (self.next(), u64::from(bound));
        (((number >> 32) * bound + (((number & 0xffff_ffff) * bound) >> 32)) >> 32) as u8
    }
}

impl<P: Program<Selector = Self>> Selector<P> for Random {
    type Position = ();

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
    machine.find_rule(Unpacked::NONE, visitor).map(|it| Choice::Rule(it.instance()))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_generator_can_be_set_to_any_next_number() {
        for number in [0, 1, 1 << 63, u64::MAX, 0x0123_4567_89ab_cdef] {
            assert_eq!(super::Random::before(number).next(), number);
        }
    }

    #[test]
    fn scaling_in_halves_gives_the_same_on_both_sides_of_each_boundary() {
        for (bound, boundary) in (1..=255_u8).flat_map(|bound| (1..bound).map(move |it| (bound, it))) {
            let last = ((u128::from(boundary) << 64) / u128::from(bound)) as u64;
            for number in [last - 1, last, last + 1] {
                let [mut whole, mut halved] = [super::Random::before(number); 2];
                assert_eq!(whole.below(bound.into()), u64::from(halved.below_byte(bound)));
            }
        }
    }
}
