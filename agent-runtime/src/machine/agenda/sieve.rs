//! The search of one family, a word of members at a time.
//!
//! A few bit operations on a chunk sieve out the members that are not over, or cannot move. The goal rules then decide
//! for those that are left. So a sieve may pass too many, but never too few. For `maintain cool(m: Unit): !hot(m) when
//! hot(m) retry` with one method that always applies, the sieve for moves folds to `active & (busy | tried | hot)`.

use super::families::Families;
use super::family::{Chunk, Chunked, Family, Truth, for_each_rank};
use super::typed_goal::Member;
use super::{BusyWhen, GoalKind, Methods, Turn};
use crate::Host;
use crate::machine::Machine;
use crate::program::Program;
use crate::storage::{BitSet, all_bits_if};
use crate::transition::GoalMove;
use core::marker::PhantomData;

/// With more chunks than this, a search jumps to the next one that has an active member.
const MOST_SCANNED_CHUNKS: usize = 8;

pub struct Sieved<P, F>(PhantomData<(P, F)>);

impl<P: Program, F: Family<P>> Sieved<P, F> {
    const WORDS_IN_ROW: usize = F::COLUMNS.div_ceil(64);
    const CHUNKS: usize = F::ROWS * Self::WORDS_IN_ROW;
    const WIDTH: usize = if F::COLUMNS < 64 { F::COLUMNS } else { 64 };
    const MAINTAINS: bool = matches!(F::KIND, GoalKind::Maintain { .. });

    /// The position of its first member.
    #[inline(always)]
    fn start(chunk: Chunk) -> usize {
        chunk.row * F::COLUMNS + chunk.word * 64
    }

    #[inline(always)]
    fn chunk_of(position: usize) -> usize {
        position / F::COLUMNS * Self::WORDS_IN_ROW + position % F::COLUMNS / 64
    }

    /// Visits the active members from the position `from` that `sieve` passes, until one gives an answer.
    #[inline(always)]
    fn search<T>(
        machine: &Machine<P>,
        from: usize,
        sieve: impl Fn(Chunk) -> u64,
        mut visit: impl FnMut(Member<F>) -> Option<T>,
    ) -> Option<T> {
        let active = &machine.goals().active;
        if const { F::MEMBERS == 1 } {
            return if from == 0 && active.get(F::FIRST) { visit(Member::at(0)) } else { None };
        }
        let (mut next, mut wanted) = (Self::chunk_of(from), u64::MAX << (from % F::COLUMNS % 64));
        while next < Self::CHUNKS {
            let mut chunk = Chunk { row: next / Self::WORDS_IN_ROW, word: next % Self::WORDS_IN_ROW, among: 0 };
            let (start, len) = (Self::start(chunk), F::COLUMNS - chunk.word * 64);
            // A row's last word may run on into the next row. Those bits are dropped only if the sieve passes them.
            chunk.among = active.chunk(F::FIRST + start, Self::WIDTH) & core::mem::replace(&mut wanted, u64::MAX);
            next += 1;
            if chunk.among != 0 {
                let mut passed = chunk.among & sieve(chunk);
                while passed != 0 && (passed.trailing_zeros() as usize) < len {
                    if let found @ Some(_) = visit(Member::at(start + passed.trailing_zeros() as usize)) {
                        return found;
                    }
                    passed &= passed - 1;
                }
            } else if const { Self::CHUNKS > MOST_SCANNED_CHUNKS } {
                next = next.max(Self::chunk_of(active.next_from(F::FIRST + start + Self::WIDTH)? - F::FIRST));
            }
        }
        None
    }

    #[inline(always)]
    fn find_turn(
        machine: &Machine<P>,
        from: usize,
        mut accept: impl FnMut(Turn<P, Member<F>>) -> bool,
    ) -> Option<Turn<P, Member<F>>> {
        Self::search(
            machine,
            from.saturating_sub(F::FIRST),
            #[inline(always)]
            |chunk| Self::may_move(machine, chunk),
            #[inline(always)]
            |goal| machine.find_turn(goal, |_| true).filter(|&it| accept(it)),
        )
    }

    /// Includes each member for which [`Machine::find_turn`] finds a move.
    #[inline(always)]
    fn may_move(machine: &Machine<P>, chunk: Chunk) -> u64 {
        let (beliefs, agenda, start) = (machine.beliefs(), &machine.agenda, Self::start(chunk));
        let busy = agenda.busy.chunk(F::FIRST + start, Self::WIDTH);
        if const { F::REGULAR.is_none() } {
            return if Self::MAINTAINS { busy | F::triggered(beliefs, chunk).possibly } else { u64::MAX };
        }
        let rotates = all_bits_if::<u64>(P::METHODS == Methods::Rotate);
        let (mut some_tried, mut all_tried, mut untried_applies, mut useful) = (0, u64::MAX, Truth::exactly(0), 0);
        for_each_rank!(rank in F => {
            let tried = agenda.tried.chunk(F::tried_bit(start, rank), Self::WIDTH);
            let applicable = F::applicable(beliefs, rank, chunk);
            (some_tried, all_tried) = (some_tried | tried, all_tried & tried);
            if Self::MAINTAINS {
                untried_applies = untried_applies.or(applicable.and(Truth::exactly(!tried)));
            } else {
                let needless = F::subgoal_believed(beliefs, rank, chunk);
                let skips = all_bits_if::<u64>(P::METHODS != Methods::Any) & !tried & needless.possibly;
                // Under `rotate`, a tried method that would help lets the round end.
                useful |= skips | (!tried | rotates) & applicable.and(!needless).possibly;
            }
        });
        busy | match F::KIND {
            GoalKind::Achieve => useful | !rotates & some_tried & all_tried,
            GoalKind::Perform { .. } => useful | all_tried,
            GoalKind::Maintain { retry } => {
                let triggered = F::triggered(beliefs, chunk);
                let round_is_over = some_tried & (all_tried | rotates & !untried_applies.surely);
                triggered.and(untried_applies).possibly
                    | round_is_over & (all_bits_if::<u64>(retry) | !triggered.surely)
            }
        }
    }
}

impl<P: Program, F: Family<P>> Families<P> for Sieved<P, F> {
    const END: usize = F::FIRST + F::MEMBERS;

    #[inline(always)]
    fn end_first(machine: &mut Machine<P>, host: &mut (impl Host<P::Action> + ?Sized)) -> Option<Turn<P>> {
        if const { !matches!(F::KIND, GoalKind::Achieve) } {
            return None;
        }
        let ending = Self::search(
            machine,
            0,
            #[inline(always)]
            |chunk| F::believed(machine.beliefs(), chunk).or(F::triggered(machine.beliefs(), chunk)).possibly,
            #[inline(always)]
            |goal| machine.ending(goal),
        )?;
        Some(machine.record(ending, host))
    }

    #[inline(always)]
    fn move_first(
        machine: &mut Machine<P>,
        from: usize,
        host: &mut (impl Host<P::Action> + ?Sized),
    ) -> Option<Turn<P>> {
        let turn = Self::find_turn(machine, from, |_| true)?;
        Some(machine.record(turn, host))
    }

    #[inline(always)]
    fn find_move(
        machine: &Machine<P>,
        from: usize,
        accept: &mut impl FnMut(GoalMove<P>) -> bool,
    ) -> Option<GoalMove<P>> {
        Self::find_turn(machine, from, |turn| accept(turn.goal_move())).map(Turn::goal_move)
    }

    #[inline(always)]
    fn any_unfinished(machine: &Machine<P>) -> bool {
        !Self::MAINTAINS && machine.goals().active.next_from(F::FIRST).is_some_and(|goal| goal < Self::END)
    }

    #[inline(always)]
    fn tried_bit(goal: usize, index: usize) -> usize {
        let Some(regular) = F::REGULAR else { return index + F::TRIED_SHIFT };
        let position = goal - F::FIRST;
        F::tried_bit(position, index - regular.first_method - position * F::RANKS)
    }

    #[inline(always)]
    fn busy_when(_goal: usize) -> BusyWhen {
        F::BUSY_WHEN
    }
}
