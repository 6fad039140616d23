//! The changes that can end a lane's rest, or break a guard.

use super::tables::Tables;
use crate::analyse::{Effects, ShapeId, ShapeKind};
use crate::logic::cond::{Cond, Relation};
use crate::model::{LaneId, PredicateId, PredicateKind, RuleKind, StepKind, Term, TypeId, VariableId};
use dribble_agent_runtime::private::{DirtyBits, GOALS_CHANGED};
use std::collections::{BTreeMap, BTreeSet};

/// A lane's *key* is its first parameter. An atom that has the key as an argument stirs just the lanes with that key.
#[derive(Clone, Default)]
pub struct Watch {
    pub changes: DirtyBits,
    /// What has to be watched as well, unless the variable has the key's value.
    pub unless_key: BTreeMap<VariableId, DirtyBits>,
    /// The arguments at which those variables stand.
    pub keyed: BTreeSet<Argument>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Argument {
    pub predicate: PredicateId,
    pub at: usize,
}

/// What a step reads, by where it stands.
#[derive(Default)]
pub struct StepWatch {
    pub anywhere: Watch,
    pub first: Watch,
    /// As the first, while it is not running.
    pub stuck: Watch,
}

/// Gathers what some conditions read.
pub struct Watcher<'a> {
    pub tables: &'a Tables<'a>,
    pub key: Option<TypeId>,
}

/// For each variable that may have the key's value, the one that holds that value when the lane stops.
type Holders = BTreeMap<VariableId, VariableId>;

impl Watcher<'_> {
    /// Adds the changes that can give `cond` one of the `values`.
    fn add(&self, watch: &mut Watch, cond: &Cond, values: &[bool], holders: &Holders) {
        let program = self.tables.program;
        if cond.contains(&mut |it| {
            matches!(it, Cond::AnyAdopted(_) | Cond::Holds(Relation::Item | Relation::Active(_), _))
        }) {
            watch.changes |= GOALS_CHANGED;
        }
        for &value in values {
            cond.visit_atoms(value, &mut |relation, arguments, gains| {
                let mut changes = self.tables.can_make(&Cond::Holds(relation, Vec::new()), gains);
                let Relation::Atom(predicate) = relation else { return watch.changes |= changes };
                // The host's `set` of an atom reports no change of its notes.
                if let PredicateKind::Note(of) = program.predicates[predicate].kind {
                    changes |= self.tables.any_change([of]);
                }
                match self.keyed(predicate, arguments, gains, holders) {
                    Some((at, holder)) => {
                        *watch.unless_key.entry(holder).or_default() |= changes;
                        watch.keyed.insert(Argument { predicate, at });
                    }
                    None => watch.changes |= changes,
                }
            });
        }
    }

    fn keyed(
        &self,
        id: PredicateId,
        arguments: &[Term],
        gains: bool,
        holders: &Holders,
    ) -> Option<(usize, VariableId)> {
        let (types, predicate) = (&self.tables.program.types, &self.tables.program.predicates[id]);
        let key = &types[self.key.filter(|_| predicate.kind.is_closed())?].domain;
        // No writer hears of the value that a new one displaces.
        let columns = arguments.len() - usize::from(predicate.one && !gains);
        let keyed = (0..columns).filter_map(|at| {
            let own = &types[predicate.arguments[at]].domain;
            let is_related = own.sort == key.sort && (own.includes(key) || key.includes(own));
            Some((at, *holders.get(&arguments[at].as_variable()?).filter(|_| is_related)?))
        });
        keyed.min_by_key(|&(at, _)| Some(predicate.arguments[at]) != self.key)
    }

    /// The `react` rules and typed goals of a lane, or else its `rule`s.
    pub fn item(&self, lane: LaneId, kind: RuleKind) -> Watch {
        let (program, analysis, mut watch) = (self.tables.program, self.tables.analysis, Watch::default());
        let key = |variables: &[VariableId]| variables.iter().take(1).map(|&it| (it, it)).collect();
        for rule in analysis.rules.iter().filter(|it| it.kind == kind && program.rules[it.id].lane == lane) {
            self.add(&mut watch, &rule.applies, &[true], &key(&rule.variables));
        }
        for (id, goal) in program.typed_goals.iter().filter(|(_, it)| kind == RuleKind::React && it.lane == lane) {
            for cond in [&analysis.typed_goals[id].believed, &analysis.typed_goals[id].triggered] {
                self.add(&mut watch, cond, &[true, false], &key(&goal.parameters));
            }
        }
        watch
    }

    pub fn methods(&self) -> DirtyBits {
        let (methods, mut watch) =
            (self.tables.analysis.rules.iter().filter(|it| it.kind == RuleKind::Method), Watch::default());
        for cond in methods.flat_map(|it| [&it.applies, &it.subgoal_believed]) {
            self.add(&mut watch, cond, &[true, false], &Holders::new());
        }
        watch.changes
    }

    pub fn steps(&self) -> BTreeMap<ShapeId, StepWatch> {
        let (program, analysis) = (self.tables.program, self.tables.analysis);
        let mut watches: BTreeMap<_, _> = analysis.shapes.ids().map(|id| (id, self.step(id))).collect();
        for rule in analysis.rules.iter().filter(|it| it.kind == RuleKind::Revise) {
            let (Some(head), Some(written)) = (rule.head.first(), program.rules[rule.id].head.first()) else {
                continue;
            };
            let arguments = match &written.kind {
                StepKind::Action(_, arguments) | StepKind::Abstract(_, arguments) => &arguments[..],
                _ => &[],
            };
            let pairs = arguments.iter().zip(analysis.shapes[head.shape].variables());
            let holders = pairs.filter_map(|(argument, field)| Some((argument.as_variable()?, field))).collect();
            self.add(&mut watches.entry(head.shape).or_default().first, &rule.applies, &[true], &holders);
        }
        watches
    }

    fn step(&self, id: ShapeId) -> StepWatch {
        let (shape, mut watch) = (&self.tables.analysis.shapes[id], StepWatch::default());
        let fields: Holders = shape.variables().into_iter().map(|it| (it, it)).collect();
        let mut either_way = |cond: &Cond| self.add(&mut watch.stuck, cond, &[true, false], &fields);
        match &shape.kind {
            ShapeKind::Action(action) => {
                let action = &self.tables.analysis.actions[*action];
                let values: &[bool] = if action.locals.is_empty() { &[true] } else { &[true, false] };
                self.add(&mut watch.stuck, &action.precondition, values, &fields);
                self.effects(&mut watch.stuck, &action.effects, &fields);
            }
            ShapeKind::Update(effects) => self.effects(&mut watch.stuck, effects, &fields),
            ShapeKind::If { condition, .. } | ShapeKind::While { condition, .. } => either_way(condition),
            ShapeKind::Let(it) => either_way(&it.choice.applies),
            ShapeKind::Wait(condition) => self.add(&mut watch.stuck, condition, &[true], &fields),
            ShapeKind::End(end) => self.add(&mut watch.anywhere, &end.holds, &[false], &fields),
            _ => {}
        }
        watch
    }

    fn effects(&self, watch: &mut Watch, effects: &Effects, holders: &Holders) {
        self.add(watch, &effects.fits, &[true], holders);
        match &effects.keeps_laws {
            Some(keeps_laws) => self.add(watch, keeps_laws, &[true], holders),
            None => {
                watch.changes |= self.tables.constrained();
                effects.writes.iter().for_each(|write| self.add(watch, &write.guard, &[true, false], holders));
            }
        }
    }
}
