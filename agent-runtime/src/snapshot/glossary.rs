//! What the compiler generates for snapshots: the words for all that it has numbered.

use super::SaveableSelector;
use crate::program::{InstanceOf, Program};
use crate::storage::Runs;
use crate::text::names::Names;
use crate::text::schema::Signature;
use core::ops::RangeInclusive;

pub trait Saveable: Program<Selector: SaveableSelector<Self>> {
    const GLOSSARY: &'static Glossary;

    /// What the belief base holds of an atom, without inference.
    fn held_value(&self, atom: u32) -> Option<bool>;

    fn holds_sentence(&self, _number: usize) -> bool {
        false
    }

    fn put_sentence(&mut self, _number: usize, _held: bool) {}

    /// Passes on the lane and the arguments of each atom for which the rule of a [`Glossary::notes`] has fired.
    fn each_noted(&self, _note: usize, _found: &mut dyn FnMut(usize, &[i32])) {}

    /// Whether the atom is true. `None` if the rule has other constants.
    fn note_atom(&mut self, _note: usize, _lane: usize, _arguments: &[i32]) -> Option<bool> {
        None
    }

    /// The text of some laws and sentences that the beliefs contradict.
    fn broken_laws(&self) -> Option<&'static [&'static str]>;

    /// Passes on the values of the step's fields, and returns its shape.
    fn split_step(step: Self::Step, fields: &mut dyn FnMut(&[i64])) -> usize;
    /// The values are among those of the shape's [`StepForm::fields`].
    fn join_step(shape: usize, fields: &[i64]) -> Option<Self::Step>;

    /// Whether the steps of a method's body have arguments within their types.
    fn body_fits(instance: InstanceOf<Self>) -> bool;
}

pub struct Glossary {
    /// The values of all types of names.
    pub names: &'static Names,
    /// Each predicate that can be believed, and all else that has parameters to confuse: `pred on(Block, to: Place)`.
    pub declared: &'static [&'static str],
    /// The names of the types, predicates and `def`s.
    pub words: &'static [&'static str],
    /// The predicates whose atoms have numbers.
    pub predicates: &'static [Signature],
    pub steps: &'static [StepForm],
    pub sentences: &'static [KnownSentence],
    pub goals: &'static [KnownGoal],
    /// By the rules' numbers.
    pub rules: &'static [RuleForm],
    /// For each action, its precondition's own variables.
    pub locals: &'static [&'static [Slot]],
    /// The predicates that stand after a `new`.
    pub noted: &'static [Signature],
    pub notes: &'static [NoteForm],
}

/// A rule's number, and a predicate's place in [`Glossary::noted`].
pub struct NoteForm {
    pub rule: usize,
    pub predicate: usize,
}

/// A variable, or a field of a step.
pub struct Slot {
    pub name: &'static str,
    pub holds_names: bool,
    /// Its value matters to the rule's body, or to the action's effects.
    pub is_read: bool,
    pub values: SlotValues,
}

pub enum SlotValues {
    Narrow(Runs),
    /// A field that holds a sum may go past an `i32`.
    Wide(&'static [RangeInclusive<i64>]),
}

impl Slot {
    pub(super) fn least(&self) -> i64 {
        match self.values {
            SlotValues::Narrow(runs) => runs.least().into(),
            SlotValues::Wide(runs) => runs.first().map_or(0, |run| *run.start()),
        }
    }

    pub(super) fn contains(&self, value: i64) -> bool {
        match self.values {
            SlotValues::Narrow(runs) => runs.contains(value),
            SlotValues::Wide(runs) => runs.iter().any(|run| run.contains(&value)),
        }
    }
}

/// One way in which the steps of a shape are written.
pub struct StepForm {
    pub shape: usize,
    pub pattern: &'static str,
    pub fields: &'static [Slot],
}

pub struct RuleForm {
    pub keyword: &'static str,
    /// The place of its item in the schema's lanes.
    pub lane: usize,
    pub variables: &'static [Slot],
}

pub struct KnownFormula {
    pub ground: &'static str,
    /// The patterns of the program's formulas that come to `ground`.
    pub written: &'static [&'static str],
}

pub struct KnownSentence {
    pub formula: KnownFormula,
    pub number: usize,
    /// It is believed at first and nothing removes it, so the compiler has treated it as a law.
    pub is_permanent: bool,
}

/// A `goal` item, or a goal of an `adopt` step that is not a conjunction of literals.
pub struct KnownGoal {
    pub formula: KnownFormula,
    pub item: Option<usize>,
    pub class: usize,
    /// The literals that it entails, ascending.
    pub literals: &'static [u32],
}
