//! A program's names. `step` never reads them, so they stay out of a binary that prints nothing.

use super::names::Names;
use super::{pad, write_call};
use crate::storage::{Runs, State};
use core::fmt::{self, Write};

/// The values of a type, or of a rule's variable.
pub struct Type {
    pub name: &'static str,
    /// All the program's names, indexed by value. Empty for a type of numbers.
    pub names: &'static Names,
    pub runs: Runs,
}

impl Type {
    pub fn name_of(&self, value: i32) -> Option<&'static str> {
        self.names.get(value as usize)
    }

    pub fn write(&self, out: &mut dyn Write, value: i32) -> fmt::Result {
        match self.name_of(value) {
            Some(name) => out.write_str(name),
            None => write!(out, "{value}"),
        }
    }
}

/// A predicate, action, event, typed goal, abstract plan or rule.
///
/// The tuples of its arguments are ranked in lexicographic order. Atoms and typed goals also have numbers, which the
/// generated tables use: they follow the ranks, with a gap after each row of the last argument's values.
pub struct Signature {
    /// That of a message has its receiver in front, with `#` for the first argument: `bidder(#).win`.
    pub name: &'static str,
    pub arguments: &'static [&'static Type],
    pub first_number: u32,
    /// The numbers from the start of one row to the start of the next.
    pub stride: u32,
}

impl Signature {
    /// For what has no numbers.
    pub const fn new(name: &'static str, arguments: &'static [&'static Type]) -> Self {
        Self { name, arguments, first_number: 0, stride: 1 }
    }

    pub fn count(&self) -> usize {
        self.arguments.iter().fold(1, |count, argument| count.saturating_mul(argument.runs.size()))
    }

    fn row_len(&self) -> usize {
        self.arguments.last().map_or(1, |last| last.runs.size()).max(1)
    }

    pub fn arguments_at(&self, rank: usize) -> impl Iterator<Item = i32> + use<> {
        let mut weight = self.count();
        self.arguments.iter().map(move |argument| {
            let size = argument.runs.size().max(1);
            weight = (weight / size).max(1);
            argument.runs.value_at(rank / weight % size)
        })
    }

    pub fn number_at(&self, rank: usize) -> u32 {
        self.first_number + (rank / self.row_len() * self.stride as usize + rank % self.row_len()) as u32
    }

    pub fn rank_of_number(&self, number: u32) -> Option<usize> {
        let (offset, stride) = (number.checked_sub(self.first_number)? as usize, (self.stride as usize).max(1));
        let rank = offset / stride * self.row_len() + offset % stride;
        (offset % stride < self.row_len() && rank < self.count()).then_some(rank)
    }

    #[inline]
    pub fn number_of(&self, values: &[i32]) -> u32 {
        let Some((last, keys)) = self.arguments.split_last() else { return self.first_number };
        let row = keys
            .iter()
            .zip(values)
            .fold(0, |row, (key, &value)| row * key.runs.size() + key.runs.position(value).unwrap_or(0));
        let column = values.get(keys.len()).and_then(|&value| last.runs.position(value)).unwrap_or(0);
        self.first_number + (row * self.stride as usize + column) as u32
    }
}

pub struct Rule {
    pub signature: Signature,
    /// How many of a method's variables identify it.
    pub identifying: usize,
}

pub struct Schema {
    /// By the rules' numbers.
    pub rules: &'static [Rule],
    pub plans: &'static [Signature],
    /// The predicates that an adopted goal can name.
    pub goal_predicates: &'static [Signature],
    /// The text of each `goal` item.
    pub goal_items: &'static [&'static str],
    /// The text of each goal that is not a conjunction of literals.
    pub goal_classes: &'static [&'static str],
    /// `main` and the `lane` items. Empty if there are none.
    pub lanes: &'static [Signature],
    /// The `agent` item, if this is one and has a parameter.
    pub member: &'static [Signature],
}

/// A name with the arguments of this rank, in print.
pub struct Call {
    pub signature: &'static Signature,
    pub rank: usize,
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, |out| write_call(out, self.signature, self.signature.arguments_at(self.rank)))
    }
}

/// A lane's item and values, in print.
pub struct LaneName {
    pub item: usize,
    pub(super) call: Call,
}

impl Schema {
    pub fn lane(&self, number: usize) -> LaneName {
        const MAIN: &Signature = &Signature::new("main", &[]);
        let name = |(item, signature): (usize, &'static Signature)| {
            Some(LaneName { item, call: Call { signature, rank: signature.rank_of_number(number as u32)? } })
        };
        self.lanes
            .iter()
            .enumerate()
            .find_map(name)
            .unwrap_or(LaneName { item: 0, call: Call { signature: MAIN, rank: 0 } })
    }
}

impl LaneName {
    pub fn values(&self) -> impl Iterator<Item = i32> + use<> {
        self.call.signature.arguments_at(self.call.rank)
    }
}

impl fmt::Display for LaneName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.call.fmt(f)
    }
}

/// The position of a value within its type.
#[inline(always)]
pub fn position_of<V: Value>(value: V) -> usize {
    V::TYPE.runs.position(value.raw()).unwrap_or(0)
}

#[inline(always)]
pub fn value_at<V: Value>(position: usize) -> V {
    V::of(V::TYPE.runs.value_at(position))
}

/// A generated type of names or numbers. Its values are `i32`s in generated code.
pub trait Value: State {
    const TYPE: &'static Type;
    const LEAST: Self;

    fn raw(self) -> i32;
    fn from_raw(value: i32) -> Option<Self>;

    /// For a value that is known to be of the type.
    #[inline(always)]
    fn of(value: i32) -> Self {
        Self::from_raw(value).unwrap_or(Self::LEAST)
    }

    fn write(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Self::TYPE.name_of(self.raw()) {
            Some(name) => f.pad(name),
            None => fmt::Display::fmt(&self.raw(), f),
        }
    }
}

pub fn all_values<V: Value>() -> impl Iterator<Item = V> + Clone {
    V::TYPE.runs.values().map(V::of)
}

/// A variant's place among its enum's signatures, and its fields, followed by zeros.
pub struct Parts<Arguments> {
    pub symbol: usize,
    pub arguments: Arguments,
}

/// The generated `Belief`, `Action`, `Event` and `Goal`.
pub trait Symbol: State + fmt::Display {
    /// What the language calls one.
    const NOUN: &'static str;
    const SIGNATURES: &'static [Signature];
    const NO_ARGUMENTS: Self::Arguments;
    type Arguments: AsRef<[i32]> + AsMut<[i32]>;

    fn split(self) -> Parts<Self::Arguments>;
    /// The arguments are within their types.
    fn join(parts: Parts<Self::Arguments>) -> Option<Self>;

    fn at_rank(symbol: usize, rank: usize) -> Option<Self> {
        let mut arguments = Self::NO_ARGUMENTS;
        for (slot, value) in arguments.as_mut().iter_mut().zip(Self::SIGNATURES.get(symbol)?.arguments_at(rank)) {
            *slot = value;
        }
        Self::join(Parts { symbol, arguments })
    }

    /// As declared, then by their arguments.
    fn all() -> impl Iterator<Item = Self> {
        let signatures = Self::SIGNATURES.iter().enumerate();
        signatures
            .flat_map(|(symbol, signature)| (0..signature.count()).filter_map(move |rank| Self::at_rank(symbol, rank)))
    }

    #[inline]
    fn number(self) -> u32 {
        let parts = self.split();
        Self::SIGNATURES.get(parts.symbol).map_or(0, |signature| signature.number_of(parts.arguments.as_ref()))
    }

    fn from_number(number: u32) -> Option<Self> {
        let mut signatures = Self::SIGNATURES.iter().enumerate();
        signatures.find_map(|(symbol, signature)| Self::at_rank(symbol, signature.rank_of_number(number)?))
    }

    fn write(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = self.split();
        let Some(signature) = Self::SIGNATURES.get(parts.symbol) else { return Ok(()) };
        pad(f, |out| write_call(out, signature, parts.arguments.as_ref().iter().copied()))
    }
}
