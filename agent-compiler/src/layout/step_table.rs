//! Works out the runtime's `StepTable`, for an agent whose beliefs and goals are a few bits.

use super::tables::Tables;
use super::{Layout, PlanStorage};
use crate::analyse::{BodyKind, Effects, Operation, ShapeId, ShapeKind};
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::evaluate::{Assignment, World};
use crate::logic::facts::Facts;
use crate::logic::fuel::{Budgeted, Fuel};
use crate::logic::variables::Variables;
use crate::model::{Optimize, RuleKind, Select, Value};
use dribble_agent_runtime::private::Effect;

/// Up to 18 KiB of table.
const MOST_BITS: usize = 10;
const MOST_SHAPES: usize = 32;
const STEPS: u64 = 300_000;

#[derive(Clone, Copy)]
pub struct Situation {
    pub ready: u32,
    /// The number of the first `rule` whose condition holds.
    pub rule: Option<usize>,
    /// That rule is the one to fire, and its body becomes the plan.
    pub makes_plan: bool,
}

pub struct StepTable {
    /// A situation's number has a bit for each flag, then one for each `goal` item.
    pub situations: Vec<Situation>,
    /// There is one for every code, so that looking it up needs no test.
    pub effects: Vec<Effect>,
    pub is_nearly_whole: bool,
}

impl StepTable {
    pub fn of(tables: &Tables, layout: &Layout) -> Option<Self> {
        let (program, analysis) = (tables.program, tables.analysis);
        let PlanStorage::Word { code_bits, .. } = layout.plan else { return None };
        let bits = tables.flags().len() + analysis.items.len();
        let is_small = bits <= MOST_BITS
            && analysis.shapes.len() <= MOST_SHAPES
            && tables.flags().len() == analysis.vocabulary.atoms.order.len()
            && layout.values.len + layout.witness.len + layout.index.len == 0;
        let makes_plans = analysis.rules.iter().any(|rule| rule.body_kind == BodyKind::Plan);
        let is_wanted = makes_plans && program.options.optimize != Optimize::Size;
        let is_plain = !program.has_time && !program.has_lanes() && analysis.blocks().next().is_none();
        (is_small && is_wanted && is_plain && program.laws.is_empty())
            .then(|| Self::tabulate(tables, bits, code_bits).ok())?
    }

    fn tabulate(tables: &Tables, bits: usize, code_bits: usize) -> Budgeted<Self> {
        let (analysis, fuel) = (tables.analysis, Fuel::new(STEPS));
        let state = |bits| State { tables, fuel: &fuel, bits };
        let usual = |shape| action(tables, shape).map_or(Ok(Effect::default()), |it| state(0).effect(&it.effects));
        let mut effects: Vec<_> = analysis.shapes.ids().map(usual).gather::<Budgeted<_>>()?;
        effects.resize(1 << code_bits, Effect::default());
        let mut situations: Vec<_> =
            (0..1 << bits).map(|bits| state(bits).situation(&effects)).gather::<Budgeted<_>>()?;
        if analysis.items.is_empty() && bits < 8 {
            // The situation is one byte as it is stored, and a row for every value saves masking it.
            situations = situations.repeat(1 << (8 - bits));
        }
        let is_nearly_whole = situations.iter().all(|it| it.makes_plan || it.rule.is_none())
            && analysis.shapes.values().all(|it| matches!(it.kind, ShapeKind::Action(_)));
        Ok(Self { situations, effects, is_nearly_whole })
    }
}

fn action<'a>(tables: &Tables<'a>, shape: ShapeId) -> Option<&'a Operation> {
    let analysis = tables.analysis;
    if let ShapeKind::Action(id) = analysis.shapes[shape].kind { Some(&analysis.actions[id]) } else { None }
}

/// The beliefs and goals of one situation.
#[derive(Clone, Copy)]
struct State<'a> {
    tables: &'a Tables<'a>,
    fuel: &'a Fuel,
    bits: u16,
}

impl State<'_> {
    fn situation(self, effects: &[Effect]) -> Budgeted<Situation> {
        let (analysis, mut ready, mut first) = (self.tables.analysis, 0, None);
        for (shape, usual) in analysis.shapes.ids().zip(effects) {
            if let Some(action) = action(self.tables, shape) {
                ready |= u32::from(self.after(action)? == Some(self.bits & usual.keep | usual.set)) << shape.0;
            }
        }
        for (number, rule) in analysis.rules.iter().enumerate() {
            match (rule.kind, rule.head.first()) {
                (RuleKind::Revise, Some(step)) if self.is_true(&rule.applies)? => ready &= !(1 << step.shape.0),
                (RuleKind::Goal, _) if first.is_none() && self.is_true(&rule.applies)? => first = Some(number),
                _ => {}
            }
        }
        let takes_first = self.tables.program.options.select == Select::First;
        let makes_plan = takes_first
            && first
                .map(|it| &analysis.rules[it])
                .is_some_and(|it| it.body_kind == BodyKind::Plan && it.triggers.is_empty());
        Ok(Situation { ready, rule: first, makes_plan })
    }

    fn effect(self, effects: &Effects) -> Budgeted<Effect> {
        let (mut removed, mut set) = (0, 0);
        for write in &effects.writes {
            if self.find(&write.variables, &write.guard, &mut Assignment::default(), &mut |_| Ok(true))? {
                *if write.adds { &mut set } else { &mut removed } |= self.bit(write.relation, &[]);
            }
        }
        Ok(Effect { keep: !removed, set })
    }

    /// The situation that the action leads to, if it is enabled.
    fn after(self, Operation { precondition, effects, .. }: &Operation) -> Budgeted<Option<u16>> {
        if !self.is_true(precondition)? || !self.is_true(&effects.fits)? {
            return Ok(None);
        }
        let effect = self.effect(effects)?;
        let mut next = Self { bits: self.bits & effect.keep | effect.set, ..self };
        for (index, item) in self.tables.analysis.items.iter().enumerate() {
            if next.is_true(&item.believed)? {
                next.bits &= !self.bit(Relation::Item, &[index as Value]);
            }
        }
        Ok(Some(next.bits))
    }

    fn is_true(self, cond: &Cond) -> Budgeted<bool> {
        self.evaluate(cond, &mut Assignment::default())
    }

    fn bit(self, relation: Relation, tuple: &[Value]) -> u16 {
        match (relation, tuple) {
            (Relation::Atom(flag), []) => 1 << self.tables.analysis.vocabulary.atoms.blocks[flag].first,
            (Relation::Item, &[item]) => 1 << (self.tables.flags().len() as Value + item),
            _ => 0,
        }
    }
}

impl World for State<'_> {
    fn variables(&self) -> &Variables {
        &self.tables.analysis.vocabulary.variables
    }

    fn fuel(&self) -> &Fuel {
        self.fuel
    }

    fn listed(&self, relation: Relation) -> Option<&Facts> {
        self.tables.analysis.vocabulary.facts_of(relation)
    }

    fn computed(&self, relation: Relation, tuple: &[Value]) -> Budgeted<bool> {
        let Relation::Def(def) = relation else { return Ok(self.bits & self.bit(relation, tuple) != 0) };
        let def = &self.tables.analysis.vocabulary.defs[&def];
        self.evaluate(&def.body, &mut Assignment::of(&def.parameters, tuple))
    }
}
