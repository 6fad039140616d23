//! The first pass: from the text to conditions and writes.

use super::believe::Tuples;
use super::derived::Recursion;
use super::report::Report;
use super::shapes::Shapes;
use super::taint::Taint;
use super::{GoalItem, Lanes, Laws, MethodTables, Operation, Rule, StepValue, TypedGoal, Vocabulary, Wording};
use super::{conditions, goal_size, goals, sentences};
use crate::gather::Gather;
use crate::ids::IdVec;
use crate::logic::fuel::INSTANCES;
use crate::logic::meaning::Meanings;
use crate::logic::theory::Case;
use crate::model::{ActionId, EventId, LaneId, Program, TypedGoalId};

/// It numbers what it meets: variables, facts, questions, sentences and goals. Claims are lowered with the same
/// numbers, so it outlives the pass. The file for each kind of item adds the methods that lower it.
pub(super) struct Lowerer<'p> {
    pub program: &'p Program,
    pub vocabulary: Vocabulary,
    pub report: Report,
    /// Of one formula that is put in a table.
    pub most_instances: u64,
    pub meanings: Meanings,
    pub def_uses: conditions::DefUses,
    pub sentences: sentences::Sentences,
    pub goals: goals::Possible,
    pub wording: Wording,
}

pub(super) struct Lowered {
    /// What the `believe` items state. `None` if a mistake in them leaves the static facts unknown.
    pub beliefs: Option<FirstBeliefs>,
    pub recursion: Recursion,
    /// Still without the guards of laws and `do` bodies.
    pub commands: Commands,
    pub shapes: Shapes,
    pub start: Vec<StepValue>,
    pub own_starts: Vec<super::team::OwnStart>,
    pub lanes: IdVec<LaneId, Lanes>,
    /// The plans that only claims make.
    pub supposed: Vec<Vec<StepValue>>,
    pub items: Vec<GoalItem>,
    pub class_cases: Vec<Vec<Case>>,
    pub typed_goals: IdVec<TypedGoalId, TypedGoal>,
    pub methods: MethodTables,
    pub laws: Laws,
}

pub(super) struct FirstBeliefs {
    pub tuples: Tuples,
    pub taint: Taint,
}

pub(super) struct Commands {
    pub actions: IdVec<ActionId, Operation>,
    pub events: IdVec<EventId, Operation>,
    pub rules: Vec<Rule>,
}

impl<'p> Lowerer<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self {
            program,
            vocabulary: Vocabulary::new(program),
            report: Report::default(),
            most_instances: INSTANCES,
            meanings: Meanings::default(),
            def_uses: conditions::DefUses::new(program),
            sentences: sentences::Sentences::default(),
            goals: goals::Possible::default(),
            wording: Wording::default(),
        }
    }

    pub fn lower_program(&mut self) -> Lowered {
        let program = self.program;
        // Every condition folds the static facts in.
        let tuples = self.first_beliefs();
        let beliefs = Taint::new(program, &self.report.errors).map(|taint| FirstBeliefs { tuples, taint });
        let components = self.definitions();
        let actions = program.actions.values().map(|action| self.operation(action, false)).collect();
        let mut events: IdVec<EventId, Operation> =
            program.events.values().map(|event| self.operation(event, true)).collect();
        let mut shapes = self.shapes();
        // A `drop` or a `G` has to know every goal, and the laws every sentence.
        let (items, typed_goals) = (self.goal_items(), self.typed_goals());
        self.lower_shapes(&mut shapes);
        for (id, event) in program.events.iter() {
            events[id].goal_steps = self.steps(&shapes, &event.goal_steps).values;
        }
        goal_size::limit(program, &self.vocabulary, &items, &shapes, &mut self.report);
        let (mut laws, rules) = (self.laws(), self.rules(&shapes));
        let methods = self.method_tables(&rules);
        let (start, own_starts) = (self.start_steps(&shapes, program.start.as_ref()).values, self.own_starts(&shapes));
        let supposed = program.supposed.iter().map(|body| self.steps(&shapes, &body.steps).values).gather();
        let lanes = self.lanes(&shapes);
        // Now that all questions are asked, they get their diagrams.
        let class_cases = self.class_cases(&mut laws.theory);
        self.answer_questions(&mut laws.theory);
        let recursion = Recursion { components, searched: std::mem::take(&mut self.def_uses.searched) };
        let commands = Commands { actions, events, rules };
        Lowered {
            beliefs,
            recursion,
            commands,
            shapes,
            start,
            own_starts,
            lanes,
            supposed,
            items,
            class_cases,
            typed_goals,
            methods,
            laws,
        }
    }
}
