//! What all states of one program share.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use dribble_agent_compiler::model::{Formula, PredicateId, PredicateKind, Program, Step, StepKind, TypeId, Value};

use super::ground::{Bindings, Reading};
use super::inputs::Valuation;
use super::logic::{Fact, Proposition};
use super::typed::{Goal, Method};

/// A proposition up to logical equivalence: a goal, a subgoal or a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Meaning(usize);

/// As a [`Reading`] it is pure logic: it evaluates static atoms and no others.
pub struct Context {
    pub program: Program,
    statics: BTreeSet<Fact>,
    representatives: RefCell<Vec<Rc<Proposition>>>,
    meanings: RefCell<HashMap<Proposition, Meaning>>,
    entailments: RefCell<HashMap<Meaning, HashMap<Proposition, bool>>>,
    pub(super) methods: RefCell<HashMap<Goal, Rc<[Method]>>>,
    pub(super) valuations: OnceCell<Vec<Valuation>>,
    /// The `goal` items.
    pub written_goals: BTreeSet<Meaning>,
    pub goal_capacity: usize,
}

impl Context {
    pub(super) fn new(program: Program) -> Self {
        let parts = program.beliefs.iter().flat_map(|item| program.parts(&item.formula, &Bindings::default()));
        let statics = (parts.filter_map(|part| part.literals()).flatten())
            .filter(|literal| literal.positive)
            .map(|literal| literal.fact)
            .filter(|fact| program.predicates[fact.predicate].kind == PredicateKind::Static)
            .collect();
        let bodies = program.starts().chain(program.rules.values().map(|rule| &rule.body));
        let of_events = program.events.values().flat_map(|event| &event.goal_steps);
        let steps = bodies.flat_map(|body| all_steps(&body.steps)).chain(of_events);
        let adopts = { steps }.any(|step| matches!(step.kind, StepKind::Adopt(_)));
        let mut context = Self {
            goal_capacity: program.options.goal_capacity.unwrap_or(if adopts { 8 } else { 1 }) as usize,
            program,
            statics,
            representatives: RefCell::default(),
            meanings: RefCell::default(),
            entailments: RefCell::default(),
            methods: RefCell::default(),
            valuations: OnceCell::new(),
            written_goals: BTreeSet::new(),
        };
        let written = context.program.goals.iter().map(|goal| context.meaning_of(&goal.formula, &Bindings::default()));
        context.written_goals = written.collect();
        context
    }

    pub fn kind(&self, fact: &Fact) -> PredicateKind {
        self.program.predicates[fact.predicate].kind
    }

    /// The atom, without the value of a `one` place.
    pub fn place_of(&self, fact: &Fact) -> Fact {
        let keys = fact.arguments.len() - usize::from(self.program.predicates[fact.predicate].one);
        Fact { predicate: fact.predicate, arguments: fact.arguments[..keys].to_vec() }
    }

    pub fn meaning_of(&self, formula: &Formula, bindings: &Bindings) -> Meaning {
        self.meaning(self.ground(formula, bindings))
    }

    pub fn meaning(&self, proposition: Proposition) -> Meaning {
        *self.meanings.borrow_mut().entry(proposition).or_insert_with_key(|proposition| {
            let mut known = self.representatives.borrow_mut();
            Meaning(known.iter().position(|other| other.is_equivalent(proposition)).unwrap_or_else(|| {
                known.push(Rc::new(proposition.clone()));
                known.len() - 1
            }))
        })
    }

    pub fn proposition(&self, meaning: Meaning) -> Rc<Proposition> {
        Rc::clone(&self.representatives.borrow()[meaning.0])
    }

    pub fn entails(&self, premise: Meaning, conclusion: &Proposition) -> bool {
        let mut entailments = self.entailments.borrow_mut();
        let known = entailments.entry(premise).or_default().entry(conclusion.clone());
        *known.or_insert_with(|| self.proposition(premise).entails(conclusion))
    }

    /// How many literals a goal entails.
    pub fn literal_count(&self, goal: Meaning) -> usize {
        let proposition = self.proposition(goal);
        let facts = BTreeSet::from_iter(proposition.facts());
        let literals = facts.into_iter().flat_map(Fact::both_literals);
        literals.filter(|literal| self.entails(goal, &literal.proposition())).count()
    }

    /// Every list of values of these types, in lexicographic order.
    pub fn tuples(&self, types: &[TypeId]) -> Vec<Vec<Value>> {
        types.iter().fold(vec![Vec::new()], |shorter, &id| {
            let values = self.program.types[id].domain.values();
            shorter.iter().flat_map(|tuple| values.clone().map(move |value| [&tuple[..], &[value]].concat())).collect()
        })
    }

    pub fn atom_count(&self, predicate: PredicateId) -> u64 {
        self.program.predicates[predicate].arguments.iter().map(|&id| self.program.types[id].domain.size()).product()
    }

    /// Every atom of the predicates of one kind, as declared.
    pub fn facts(&self, kind: PredicateKind) -> Vec<Fact> {
        let mut facts = Vec::new();
        for (predicate, declared) in self.program.predicates.iter().filter(|(_, declared)| declared.kind == kind) {
            facts.extend(self.tuples(&declared.arguments).into_iter().map(|arguments| Fact { predicate, arguments }));
        }
        facts
    }
}

impl Reading for Context {
    fn program(&self) -> &Program {
        &self.program
    }

    fn value_of(&self, fact: &Fact) -> Option<bool> {
        (self.kind(fact) == PredicateKind::Static).then(|| self.statics.contains(fact))
    }
}

/// The steps, and those nested in them.
pub fn all_steps(steps: &[Step]) -> Vec<&Step> {
    let mut all = Vec::new();
    for step in steps {
        all.push(step);
        all.extend(step.kind.children().into_iter().flat_map(|inner| all_steps(std::slice::from_ref(inner))));
    }
    all
}
