//! The analysis stage: all the logic that can be done ahead of time. It reduces a program to conditions and writes over
//! relations, and decides nothing about how those are stored.
//!
//! | Pass | Result |
//! |---|---|
//! | `lower` | `Lowered`: the text as conditions and writes |
//! | `capacity` | the plan's bound |
//! | `derived` | for each recursive `def`, a search or a stored [`Component`] |
//! | `initial` | [`Initial`], and the last errors that the agent can have |
//! | `derived::storing` | the searches that are stored after all, and the components that are mended |
//! | `explain` | [`Wording`] |
//! | `regression` | the guards of laws and of `do` bodies, and each [`Percept`] |
//! | `checks`, `proofs`, `readers` | the claims and what `view()` reads, lowered on top of the finished agent |

mod achievers;
mod believe;
mod blocks;
mod capacity;
pub mod checks;
mod clashes;
mod commands;
mod conditions;
mod derived;
mod effects;
mod explain;
mod goal_size;
mod goals;
mod initial;
pub mod inputs;
mod lanes;
mod law_guards;
mod laws;
mod lower;
mod methods;
mod modalities;
mod operations;
mod outer_parts;
pub mod proofs;
pub mod readers;
mod regression;
mod report;
mod rules;
mod sentences;
mod shapes;
#[cfg(feature = "serde")]
pub mod snapshot;
mod taint;
pub mod team;
mod template;
pub mod triggers;
mod vocabulary;

pub use blocks::{Choice, End, Let, Open};
pub use derived::{Call, Component, Derivation, MOST_LINKED_VALUES, Mending, OnDemand, Trigger, Watch, padded_words};
pub use effects::{Effects, Write};
pub use explain::{Conjunct, Site, Wording};
pub use goals::{DropGoals, GoalItem};
pub use initial::Initial;
pub use lanes::Lanes;
pub use law_guards::Percept;
pub use methods::{MethodTables, TypedGoal};
pub use operations::Operation;
pub use rules::{BodyKind, Pattern, Preference, Rule};
pub use shapes::{Field, Shape, ShapeId, ShapeKind, StepValue, Steps};
pub use vocabulary::{Question, Vocabulary, indexes};

use self::derived::{Deriver, limit_derived_atoms};
use self::lower::{Commands, Lowered, Lowerer};
use self::regression::Regression;
use crate::diagnostic::Diagnostic;
use crate::ids::IdVec;
use crate::limits::DEFAULT_GOAL_CAPACITY;
use crate::logic::cond::Cond;
use crate::logic::prop::Prop;
use crate::logic::theory::Theory;
use crate::model::{ActionId, EventId, LaneId, PredicateId, Program, TypedGoalId};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug)]
pub struct Analysis {
    pub vocabulary: Vocabulary,
    pub laws: Laws,
    pub initial: Initial,
    pub actions: IdVec<ActionId, Operation>,
    pub events: IdVec<EventId, Operation>,
    /// For each closed predicate that a law reads.
    pub percepts: BTreeMap<PredicateId, Percept>,
    pub shapes: IdVec<ShapeId, Shape>,
    pub start: Vec<StepValue>,
    pub own_starts: Vec<team::OwnStart>,
    pub lanes: IdVec<LaneId, Lanes>,
    /// In the order of their numbers at run time: the `react` rules, then the others as written.
    pub rules: Vec<Rule>,
    pub items: Vec<GoalItem>,
    /// The text of each goal that is not a conjunction of literals.
    pub classes: Vec<String>,
    pub class_formulas: Vec<Prop>,
    /// For each of them, the cases in which it is false.
    pub class_cases: Vec<Vec<crate::logic::theory::Case>>,
    pub typed_goals: IdVec<TypedGoalId, TypedGoal>,
    pub methods: MethodTables,
    pub plan_capacity: usize,
    pub goal_capacity: usize,
    pub wording: Wording,
    pub checks: Option<Box<checks::Checks>>,
    pub proofs: Option<Box<proofs::Proofs>>,
    pub readers: Option<Box<readers::Readers>>,
    #[cfg(feature = "serde")]
    pub glossary: snapshot::Glossary,
}

impl Analysis {
    /// The blocks that can get onto a plan.
    pub fn blocks(&self) -> impl Iterator<Item = &Open> {
        self.shapes.values().filter_map(|it| if let ShapeKind::Open(open) = &it.kind { Some(open) } else { None })
    }

    pub fn lane_count(&self) -> u64 {
        self.lanes.values().last().map_or(1, |last| last.numbers.end())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Laws {
    /// The laws' parts that use no open atom.
    pub closed: Vec<laws::ClosedLaw>,
    /// The rest of each, as a pure formula.
    pub open: Vec<Cond>,
    pub theory: Theory,
    /// The predicates whose change can break a law, or change what is entailed.
    pub constrained: BTreeSet<PredicateId>,
    /// Those of them that the theory reads.
    pub in_theory: BTreeSet<PredicateId>,
}

/// Runs the passes, each on the results of those before it.
pub fn analyse(program: &Program) -> Result<Analysis, Vec<Diagnostic>> {
    let mut lowerer = Lowerer::new(program);
    limit_derived_atoms(program, &lowerer.vocabulary).map_err(|error| vec![error])?;
    let mut lowered: Lowered = lowerer.lower_program();
    let Lowerer { vocabulary, report, .. } = &mut lowerer;
    let plan_capacity = capacity::plan_capacity(program, &lowered, report);
    let mut deriver = Deriver { program, vocabulary, report };
    deriver.choose_derivations(&lowered.recursion);
    let mut initial: Initial = initial::first_state(program, deriver.vocabulary, &mut lowered, deriver.report);
    deriver.report.finish()?;
    triggers::first_notes(program, deriver.vocabulary, &mut initial);
    deriver.tune_derivations(&lowered, &mut initial);
    let wording: Wording = lowerer.word_steps_and_sentences(&lowered.shapes);
    let percepts = Regression::new(&mut lowerer.vocabulary, &lowered.laws).guard(
        program,
        &mut lowered.commands,
        &mut lowered.shapes.lowered,
    );
    let Lowered { commands: Commands { actions, events, rules }, shapes, items, .. } = lowered;
    let adopts = shapes.lowered.values().any(|shape| matches!(shape.kind, ShapeKind::Adopt(_)));
    let goal_capacity = program.options.goal_capacity.unwrap_or(if adopts { DEFAULT_GOAL_CAPACITY } else { 1 });
    let agent = Analysis {
        vocabulary: lowerer.vocabulary.clone(),
        shapes: shapes.lowered.clone(),
        #[cfg(feature = "serde")]
        glossary: lowerer.glossary(&shapes, &items, &rules),
        classes: lowerer.class_texts(),
        class_formulas: lowerer.class_formulas(),
        class_cases: lowered.class_cases,
        laws: lowered.laws,
        start: lowered.start,
        own_starts: lowered.own_starts,
        lanes: lowered.lanes,
        typed_goals: lowered.typed_goals,
        methods: lowered.methods,
        goal_capacity: goal_capacity as usize,
        plan_capacity,
        initial,
        actions,
        events,
        percepts,
        rules,
        items,
        wording,
        checks: None,
        proofs: None,
        readers: None,
    };
    let checks = (!program.checks.is_empty() || !program.team_checks().is_empty())
        .then(|| Box::new(lowerer.checks(&shapes, &agent)));
    let proofs = (!program.proofs.is_empty()).then(|| Box::new(lowerer.proofs(&shapes, &agent)));
    lowerer.report.finish()?;
    let readers = (!program.is_extension()).then(|| Box::new(lowerer.readers(&agent)));
    Ok(Analysis { checks, proofs, readers, ..agent })
}
