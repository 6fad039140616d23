//! The analysis stage: all the logic that can be done ahead of time. It reduces a program to conditions and writes over
//! relations, and decides nothing about how those are stored.

mod achievers;
mod believe;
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
mod law_guards;
mod laws;
mod methods;
mod modalities;
mod operations;
mod outer_parts;
pub mod proofs;
mod regression;
mod rules;
mod sentences;
mod shapes;
#[cfg(feature = "serde")]
pub mod snapshot;
mod taint;
mod template;
mod vocabulary;

pub use derived::{Call, Component, Derivation, MOST_LINKED_VALUES, Mending, OnDemand, Trigger, Watch, padded_words};
pub use effects::{Effects, Write};
pub use explain::{Conjunct, Wording};
pub use goals::{DropGoals, GoalItem};
pub use initial::Initial;
pub use law_guards::Percept;
pub use methods::{MethodTables, TypedGoal};
pub use operations::Operation;
pub use rules::{BodyKind, Pattern, Rule};
pub use shapes::{Field, Shape, ShapeId, ShapeKind, StepValue, Steps};
pub use vocabulary::{Question, Vocabulary, indexes};

use crate::diagnostic::Diagnostic;
use crate::ids::IdVec;
use crate::limits::DEFAULT_GOAL_CAPACITY;
use crate::logic::cond::Cond;
use crate::logic::fuel::{Budgeted, Fuel, INSTANCES, OverBudget};
use crate::logic::meaning::Meanings;
use crate::logic::prop::Prop;
use crate::logic::theory::Theory;
use crate::model::{ActionId, EventId, PredicateId, Program, TypedGoalId};
use crate::source::Span;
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
    #[cfg(feature = "serde")]
    pub glossary: snapshot::Glossary,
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

pub fn analyse(program: &Program) -> Result<Analysis, Vec<Diagnostic>> {
    let mut analyser = Analyser::new(program);
    analyser.limit_derived_atoms().map_err(|error| vec![error])?;
    let beliefs = analyser.first_beliefs();
    let taint = taint::Taint::new(program, &analyser.errors);
    let components = analyser.definitions();
    let mut actions: IdVec<_, _> = program.actions.values().map(|action| analyser.operation(action)).collect();
    let mut events: IdVec<_, _> = program.events.values().map(|event| analyser.operation(event)).collect();
    let mut shapes = analyser.shapes();
    let items = analyser.goal_items();
    let typed_goals = analyser.typed_goals();
    analyser.lower_shapes(&mut shapes);
    analyser.limit_goal_sizes(&items, &shapes);
    let mut laws = analyser.laws();
    let mut rules = analyser.rules(&shapes);
    let methods = analyser.method_tables(&rules);
    let start = program.start.iter().flat_map(|start| analyser.steps(&shapes, &start.steps).values).collect::<Vec<_>>();
    let plan_capacity = analyser.plan_capacity(&shapes, &start, &rules);
    let class_cases = analyser.class_cases(&mut laws.theory);
    analyser.answer_questions(&mut laws.theory);
    analyser.choose_derivations(components);
    let mut initial = taint.map(|taint| analyser.initial(beliefs, taint, &laws, &items)).unwrap_or_default();
    if !analyser.errors.is_empty() {
        return Err(analyser.errors);
    }
    analyser.tune_derivations(&rules, actions.values().chain(events.values()), &laws, &mut initial);
    analyser.word_steps_and_sentences(&shapes);
    let mut regression = regression::Regression::new(&mut analyser.vocabulary, &laws);
    let percepts = regression.percepts(program);
    for operation in actions.values_mut().chain(events.values_mut()) {
        regression.guard_laws(&mut operation.effects);
    }
    for shape in shapes.lowered.values_mut() {
        if let ShapeKind::Update(effects) = &mut shape.kind {
            regression.guard_laws(effects);
        }
    }
    rules.iter_mut().for_each(|rule| regression.guard_body(rule, &shapes.lowered, &actions));
    let adopts = shapes.lowered.values().any(|shape| matches!(shape.kind, ShapeKind::Adopt(_)));
    let goal_capacity =
        program.options.goal_capacity.unwrap_or(if adopts { DEFAULT_GOAL_CAPACITY } else { 1 }) as usize;
    let mut analysis = Analysis {
        classes: analyser.class_texts(),
        class_formulas: analyser.goals.classes.iter().map(|&it| analyser.meanings.other(it).essence()).collect(),
        wording: std::mem::take(&mut analyser.wording),
        vocabulary: analyser.vocabulary.clone(),
        shapes: shapes.lowered.clone(),
        #[cfg(feature = "serde")]
        glossary: analyser.glossary(&shapes, &items, &rules),
        laws,
        initial,
        actions,
        events,
        percepts,
        start,
        rules,
        items,
        class_cases,
        typed_goals,
        methods,
        plan_capacity,
        goal_capacity,
        checks: None,
        proofs: None,
    };
    let checks = (!program.checks.is_empty()).then(|| Box::new(analyser.checks(&shapes, &analysis)));
    analysis.proofs = (!program.proofs.is_empty()).then(|| Box::new(analyser.proofs(&shapes, &analysis)));
    analysis.checks = checks;
    if analyser.errors.is_empty() { Ok(analysis) } else { Err(analyser.errors) }
}

/// The state of the analysis. Each file of this module adds the methods for its job.
struct Analyser<'p> {
    program: &'p Program,
    vocabulary: Vocabulary,
    fuel: Fuel,
    /// Of one formula that is put in a table.
    most_instances: u64,
    meanings: Meanings,
    lowering: conditions::Lowering,
    sentences: sentences::Sentences,
    goals: goals::Possible,
    wording: Wording,
    errors: Vec<Diagnostic>,
    ran_out_of_fuel: bool,
    /// Past the budget, to judge the first state would raise false errors.
    is_past_budget: bool,
}

impl<'p> Analyser<'p> {
    fn new(program: &'p Program) -> Self {
        Self {
            program,
            vocabulary: Vocabulary::new(program),
            fuel: Fuel::default(),
            most_instances: INSTANCES,
            meanings: Meanings::default(),
            lowering: conditions::Lowering::new(program),
            sentences: sentences::Sentences::default(),
            goals: goals::Possible::default(),
            wording: Wording::default(),
            errors: Vec::new(),
            ran_out_of_fuel: false,
            is_past_budget: false,
        }
    }

    /// Reports the formula at `span` if it went past the budget. Those after it find no fuel left, and are not to blame.
    fn within_budget<T>(&mut self, span: Span, result: Budgeted<T>) -> Option<T> {
        self.is_past_budget |= result.is_err();
        if let Err(cause) = &result
            && !std::mem::replace(&mut self.ran_out_of_fuel, self.fuel.left() == 0)
        {
            let message = format!("this formula is past the compiler's budget for exact logic: {cause}");
            let help = match cause {
                OverBudget::Methods => "give the goal or its methods fewer parameters, or smaller types",
                _ => "use smaller types, tie fewer atoms together, or write it as a conjunction of literals",
            };
            self.errors.push(Diagnostic::error(span, message).help(help));
        }
        result.ok()
    }

    fn cond_within_budget(&mut self, span: Span, result: Budgeted<Cond>) -> Cond {
        self.within_budget(span, result).unwrap_or(Cond::FALSE)
    }
}
