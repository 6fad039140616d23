//! The belief update function: Dribble's T, GOAL's M, and the goal-types paper's τ.

use std::collections::{BTreeMap, BTreeSet};

use dribble_agent_compiler::model::{Effect, EffectKind, PredicateKind};

use super::beliefs::{Base, Beliefs};
use super::context::Context;
use super::ground::{Bindings, Reading, fact_of};
use super::logic::{Fact, Literal, Proposition};

/// What an action removes and adds, gathered before any of it is applied.
#[derive(Clone, Debug, Default)]
pub struct Change {
    pub removed: Base,
    pub added: Base,
    /// The most ticks for which each atom is added.
    pub lapses: BTreeMap<Fact, u32>,
    /// The atoms that are added without `for`.
    pub for_good: BTreeSet<Fact>,
    /// It adds an atom outside its types, or for no possible time.
    ill_typed: bool,
}

impl Change {
    pub fn of(effects: &[Effect], bindings: &Bindings, before: &Beliefs) -> Self {
        let mut change = Self::default();
        change.gather(effects, bindings, before);
        change
    }

    fn gather(&mut self, effects: &[Effect], bindings: &Bindings, before: &Beliefs) {
        let context = before.context;
        let program = &context.program;
        for effect in effects {
            match &effect.kind {
                EffectKind::Add(literal) => match fact_of(program, &literal.atom, bindings) {
                    Some(fact) => self.add(context, Literal { fact, positive: literal.positive }),
                    None => self.ill_typed = true,
                },
                EffectKind::AddFor(literal, ticks) => {
                    let ticks = bindings.evaluate(ticks).and_then(|ticks| u32::try_from(ticks).ok());
                    match (fact_of(program, &literal.atom, bindings), ticks) {
                        (Some(fact), Some(ticks @ 1..)) => {
                            let most = self.lapses.entry(fact.clone()).or_default();
                            *most = ticks.max(*most);
                            self.added.literals.insert(Literal { fact, positive: true });
                        }
                        _ => self.ill_typed = true,
                    }
                }
                EffectKind::Let { binder, then, otherwise } => {
                    let fits = |inner: &Bindings| {
                        then.iter().all(|effect| match &effect.kind {
                            EffectKind::Add(it) | EffectKind::AddFor(it, _) => {
                                fact_of(program, &it.atom, inner).is_some()
                            }
                            _ => true,
                        })
                    };
                    match before.binding(binder, bindings, &fits) {
                        Some(inner) => self.gather(then, &inner, before),
                        None => self.gather(otherwise, bindings, before),
                    }
                }
                EffectKind::Remove(literal) => {
                    let fact = fact_of(program, &literal.atom, bindings);
                    self.removed.literals.extend(fact.map(|fact| Literal { fact, positive: literal.positive }));
                }
                EffectKind::AddParts(formula) => {
                    context.parts(formula, bindings).into_iter().for_each(|part| self.add_part(context, part));
                }
                EffectKind::RemoveParts(formula) => {
                    context.parts(formula, bindings).into_iter().for_each(|part| self.remove_part(context, part));
                }
                EffectKind::If { condition, then, otherwise } => {
                    self.gather(if before.holds(condition, bindings) { then } else { otherwise }, bindings, before);
                }
                EffectKind::For { variables, body } => {
                    bindings.extensions(program, variables).for_each(|inner| self.gather(body, &inner, before));
                }
            }
        }
    }

    /// `+literal`.
    pub fn add(&mut self, context: &Context, literal: Literal) {
        self.removed.literals.insert(literal.opposite());
        self.for_good.extend(literal.positive.then(|| literal.fact.clone()));
        if literal.positive || context.kind(&literal.fact) == PredicateKind::Open {
            self.added.literals.insert(literal);
        }
    }

    pub fn add_part(&mut self, context: &Context, part: Proposition) {
        match part.literals() {
            Some(literals) => literals.into_iter().for_each(|literal| self.add(context, literal)),
            None => self.added.sentences.extend([context.meaning(part)]),
        }
    }

    fn remove_part(&mut self, context: &Context, part: Proposition) {
        match part.literals() {
            Some(literals) => self.removed.literals.extend(literals),
            None => self.removed.sentences.extend([context.meaning(part)]),
        }
    }

    /// Removals first, then additions. `None` if the change does not fit or the result is inconsistent.
    pub fn applied(&self, context: &'static Context, before: &Base) -> Option<Beliefs> {
        let place = |Literal { fact, .. }: &Literal| {
            context.program.predicates[fact.predicate].one.then(|| context.place_of(fact))
        };
        let mut filled = BTreeMap::<_, usize>::new();
        for place in self.added.literals.iter().filter_map(place) {
            *filled.entry(place).or_default() += 1;
        }
        if self.ill_typed || filled.values().any(|&values| values > 1) {
            return None;
        }
        let replaced = |literal: &Literal| place(literal).is_some_and(|place| filled.contains_key(&place));
        let kept = before.literals.difference(&self.removed.literals).filter(|literal| !replaced(literal));
        let literals = kept.chain(&self.added.literals).cloned().collect();
        let sentences = &(&before.sentences - &self.removed.sentences) | &self.added.sentences;
        Beliefs::new(context, Base { literals, sentences })
    }
}
