//! Every consistent belief base, with every set of goals.

use std::collections::BTreeSet;
use std::rc::Rc;

use agent_judge::Interpreter;
use agent_judge::reference::{Base, Beliefs, Bindings, Change, Fact, Goal, Literal, Meaning, Mind, Progress, Reading};
use dribble_agent_compiler::model::{Effect, EffectKind, GoalKind, PredicateKind, Step, StepKind};

use super::{Naive, instances};

fn subsets<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    let subset = |mask: u64| items.iter().enumerate().filter(move |(at, _)| mask >> at & 1 == 1).map(|it| it.1.clone());
    (0..1 << items.len()).map(move |mask| subset(mask).collect())
}

impl Naive {
    fn add_sentences(&self, effects: &[Effect], bindings: &Bindings, change: &mut Change) {
        for effect in effects {
            match &effect.kind {
                EffectKind::AddParts(formula) => (self.context.parts(formula, bindings).into_iter())
                    .for_each(|part| change.add_part(self.context, part)),
                EffectKind::If { then, otherwise, .. } => {
                    [then, otherwise].into_iter().for_each(|block| self.add_sentences(block, bindings, change));
                }
                EffectKind::For { variables, body } => (bindings.extensions(self.program, variables))
                    .for_each(|inner| self.add_sentences(body, &inner, change)),
                _ => {}
            }
        }
    }

    /// Every state, or `None` if there might be more than `most`.
    pub fn states(&self, claimed: &[&'static Step], most: usize) -> Option<Vec<Interpreter>> {
        let mut change = Change::default();
        let mut goals = self.first.mind.goals.clone();
        let mut steps = [self.plan_steps(), instances(self.program, &[], claimed.to_vec())].concat();
        for event in self.program.events.values() {
            let variables = [&event.parameters[..], &event.locals].concat();
            steps.extend(instances(self.program, &variables, event.goal_steps.iter().collect()));
        }
        for step in steps {
            match step.kind {
                StepKind::Update(it) => self.add_sentences(std::slice::from_ref(it), &step.bindings, &mut change),
                StepKind::Adopt(goal) => _ = goals.insert(self.context.meaning_of(goal, &step.bindings)),
                _ => {}
            }
        }
        for action in self.program.actions.values().chain(self.program.events.values()) {
            for bindings in self.every(&[&action.parameters[..], &action.locals].concat()) {
                self.add_sentences(&action.effects, &bindings, &mut change);
            }
        }
        let sentences = Vec::from_iter(&change.added.sentences | &self.first.mind.beliefs.base().sentences);
        goals.retain(|&goal| self.context.proposition(goal).is_consistent());
        let mut typed = self.context.typed_goals();
        typed.retain(|goal| matches!(goal.kind(self.context), GoalKind::Achieve { .. }));
        let literal_sets = self.literal_sets();
        if literal_sets.len() << (sentences.len() + goals.len() + typed.len()).min(32) > most {
            return None;
        }
        let mut states = Vec::new();
        for literals in literal_sets {
            for sentences in subsets(&sentences) {
                let base = Base { literals: literals.clone(), sentences: BTreeSet::from_iter(sentences) };
                if let Some(beliefs) = Beliefs::new(self.context, base) {
                    states.extend(self.with_any_goals(&Rc::new(beliefs), &goals, &typed));
                }
            }
        }
        Some(states)
    }

    fn literal_sets(&self) -> Vec<BTreeSet<Literal>> {
        let closed = self.context.facts(PredicateKind::Closed).into_iter().map(|fact| (fact, &[true][..]));
        let open = self.context.facts(PredicateKind::Open).into_iter().map(|fact| (fact, &[true, false][..]));
        let are_rivals = |a: &Fact, b: &Fact| {
            let same_key = || a.arguments[..a.arguments.len() - 1] == b.arguments[..b.arguments.len() - 1];
            a.predicate == b.predicate && self.program.predicates[a.predicate].one && same_key()
        };
        let mut sets = vec![BTreeSet::<Literal>::new()];
        for (fact, signs) in closed.chain(open) {
            for set in sets.clone().iter().filter(|set| !set.iter().any(|it| are_rivals(&it.fact, &fact))) {
                let literals = signs.iter().map(|&positive| Literal { fact: fact.clone(), positive });
                sets.extend(literals.map(|literal| set | &BTreeSet::from([literal])));
            }
        }
        sets
    }

    fn with_any_goals(&self, beliefs: &Rc<Beliefs>, plain: &BTreeSet<Meaning>, typed: &[Goal]) -> Vec<Interpreter> {
        let unbelieved = Vec::from_iter(plain.iter().copied().filter(|&goal| !beliefs.entail_meaning(goal)));
        let mut states = Vec::new();
        for goals in subsets(&unbelieved) {
            states.extend(subsets(typed).map(|active| Interpreter {
                mind: Mind {
                    beliefs: Rc::clone(beliefs),
                    goals: BTreeSet::from_iter(goals.clone()),
                    ..self.first.mind.clone()
                },
                goals: active.into_iter().map(|goal| (goal, Progress::default())).collect(),
                plan: Vec::new(),
                ..self.first.clone()
            }));
        }
        states
    }
}
