//! What the world can make of the inputs.

use std::collections::{BTreeMap, BTreeSet};

use dribble_agent_compiler::model::{PredicateId, PredicateKind};

use super::Interpreter;
use super::context::Context;
use super::effects::Change;
use super::ground::Reading;
use super::logic::{Fact, Literal};
use super::mind::Mind;

/// The atoms of the inputs that are true.
pub type Valuation = BTreeSet<Fact>;

impl Context {
    /// The atoms of each `one` place of the inputs, and each other atom alone.
    fn sensors(&self) -> Vec<Vec<Fact>> {
        let mut places = BTreeMap::<_, Vec<_>>::new();
        for fact in self.facts(PredicateKind::Closed) {
            if self.program.predicates[fact.predicate].input.is_some() {
                places.entry(self.place_of(&fact)).or_default().push(fact);
            }
        }
        places.into_values().collect()
    }

    /// All of them, whatever the laws say. None for a program without inputs.
    pub fn valuations(&self) -> &[Valuation] {
        self.valuations.get_or_init(|| {
            let mut valuations = Vec::from_iter(self.program.inputs().next().map(|_| Valuation::new()));
            for sensor in self.sensors() {
                let mut longer = valuations.clone();
                for fact in sensor {
                    longer.extend(valuations.iter().map(|it| it | &Valuation::from([fact.clone()])));
                }
                valuations = longer;
            }
            valuations
        })
    }
}

impl Interpreter {
    /// The fewest literals that give the inputs that are `asked` this valuation.
    pub(super) fn news(&self, valuation: &Valuation, asked: impl Fn(PredicateId) -> bool) -> Vec<Literal> {
        let is_believed = |fact: &&Fact| self.value_of(fact) == Some(true);
        let news_of = |sensor: Vec<Fact>| {
            let (old, new) = (sensor.iter().find(is_believed), sensor.iter().find(|fact| valuation.contains(fact)));
            (old != new).then(|| Literal { fact: new.or(old).expect("they differ").clone(), positive: new.is_some() })
        };
        self.context().sensors().into_iter().filter(|sensor| asked(sensor[0].predicate)).filter_map(news_of).collect()
    }

    /// `None` if the result is inconsistent.
    pub(super) fn updated(&self, literals: impl IntoIterator<Item = Literal>) -> Option<Mind> {
        let mut change = Change::default();
        literals.into_iter().for_each(|literal| change.add(self.context(), literal));
        self.mind.changed(&change)
    }

    /// The state after each change of the inputs that the laws allow, with what changed.
    pub fn after_inputs(&self) -> Vec<(Self, Vec<Literal>)> {
        let context = self.context();
        if context.valuations().is_empty() {
            return Vec::new();
        }
        let first = Mind::initial(context).expect("the agent has started");
        let starts_filled = |fact| {
            let mut held = first.beliefs.base().literals.iter();
            held.any(|it| context.program.predicates[it.fact.predicate].one && context.place_of(&it.fact) == fact)
        };
        let may_happen = |literal: &Literal| literal.positive || !starts_filled(context.place_of(&literal.fact));
        let news = context.valuations().iter().map(|valuation| self.news(valuation, |_| true));
        news.filter(|news| news.iter().all(may_happen))
            .filter_map(|news| Some((self.with_mind(self.updated(news.clone())?), news)))
            .collect()
    }
}
