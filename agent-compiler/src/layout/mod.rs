//! The layout stage: how relations, plans and goals are stored, and in what order a condition reads them.

mod adopted;
mod branches;
pub mod chain;
pub mod dirty_bits;
pub mod effect_table;
mod enumerate;
pub mod families;
pub mod flood;
pub mod maintained;
pub mod mends;
mod numbers;
pub mod query;
pub mod ranking;
mod row;
pub mod rule_sets;
mod search;
pub mod sieve;
pub mod step_table;
pub mod tables;
mod test;
pub mod time;
pub mod watches;
mod width;

pub use search::{Order, Planner};
pub use width::Width;

use crate::analyse::Analysis;
use crate::logic::variables::Variables;
use crate::model::{Program, VariableId};

/// The sizes of all that is not a relation.
#[derive(Clone, Debug)]
pub struct Layout {
    pub plan: PlanStorage,
    /// The values of a rule's variables.
    pub values: TupleType,
    /// The values of a precondition's own variables.
    pub witness: TupleType,
    /// The number of a goal that is not a conjunction of literals.
    pub class: TupleType,
    /// The number of a typed goal, a method or an entry.
    pub index: TupleType,
    pub time: time::Time,
}

#[derive(Clone, Copy, Debug)]
pub enum PlanStorage {
    Array,
    /// No step has fields, and all their codes fit one integer.
    Word {
        word: Width,
        code_bits: usize,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct TupleType {
    pub word: Width,
    pub len: usize,
}

impl TupleType {
    /// One number up to `greatest`, or no space at all if that is 0.
    pub fn number(greatest: u64) -> Self {
        Self { word: Width::holding(greatest), len: usize::from(greatest > 0) }
    }

    /// Room for any of `lists`, each value as its distance from the least of its variable.
    fn offsets<'a>(variables: &Variables, lists: impl Iterator<Item = &'a [VariableId]> + Clone) -> Self {
        let greatest = lists.clone().flatten().map(|&it| variables.domain(it).hull().size().saturating_sub(1)).max();
        Self { word: Width::holding(greatest.unwrap_or(0)), len: lists.map(<[_]>::len).max().unwrap_or(0) }
    }
}

pub fn lay_out(program: &Program, analysis: &Analysis) -> Layout {
    let Analysis { vocabulary, methods, .. } = analysis;
    let operations = analysis.actions.values().chain(analysis.events.values());
    Layout {
        plan: plan_storage(analysis),
        values: TupleType::offsets(&vocabulary.variables, analysis.rules.iter().map(|rule| &rule.variables[..])),
        witness: TupleType::offsets(&vocabulary.variables, operations.map(|operation| &operation.locals[..])),
        class: TupleType::number(vocabulary.class_count as u64),
        index: TupleType::number(vocabulary.typed_goal_count().max(methods.methods.len() as u64)),
        time: time::Time::of(program, analysis),
    }
}

fn plan_storage(analysis: &Analysis) -> PlanStorage {
    let code_bits = analysis.shapes.len().next_power_of_two().ilog2().max(1) as usize;
    let bits = analysis.plan_capacity * code_bits + 1;
    let is_small = code_bits <= 8 && bits <= 64;
    if is_small && analysis.shapes.values().all(|shape| shape.fields.is_empty()) {
        PlanStorage::Word { word: Width::of_bits(bits as u64), code_bits }
    } else {
        PlanStorage::Array
    }
}
