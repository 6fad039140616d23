//! A `do` as one guarded command: its guard holds exactly if each step is enabled in its turn.
//!
//! The steps compose from last to first. A step's guard is its precondition, its types and the laws, with the guard of
//! the steps after it regressed through its writes. So nothing is tried out when the agent runs.

use super::regression::{Regression, written_predicates};
use super::{BodyKind, Commands, Effects, Operation, Percept, Rule, Shape, ShapeId, ShapeKind, StepValue, Write};
use crate::gather::Gather;
use crate::ids::IdVec;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::{Substitution, substitute, terms_of};
use crate::model::{ActionId, PredicateId, Program, RuleKind, VariableId};
use std::collections::{BTreeMap, BTreeSet};

type Shapes = IdVec<ShapeId, Shape>;
type Actions = IdVec<ActionId, Operation>;

/// A step of a `do`.
struct Command<'a> {
    kind: &'a ShapeKind,
    /// The step's values for its shape's fields.
    arguments: Substitution,
}

impl Regression<'_> {
    /// Gives all commands their guards, and returns those of the host's `set`. A `do` builds on its steps' guards.
    pub fn guard(
        mut self,
        program: &Program,
        commands: &mut Commands,
        shapes: &mut Shapes,
    ) -> BTreeMap<PredicateId, Percept> {
        let (Commands { actions, events, rules }, percepts) = (commands, self.percepts(program));
        actions.values_mut().chain(events.values_mut()).for_each(|it| self.guard_laws(&mut it.effects));
        for shape in shapes.values_mut() {
            if let ShapeKind::Update(effects) = &mut shape.kind {
                self.guard_laws(effects);
            }
        }
        for rule in rules {
            self.guard_body(rule, shapes, actions);
            rule.trust_notes();
        }
        percepts
    }

    fn guard_body(&mut self, rule: &mut Rule, shapes: &Shapes, actions: &Actions) {
        if rule.body_kind == BodyKind::Plan || !rule.is_possible {
            return;
        }
        let command = |step: &StepValue| {
            let Shape { kind, fields, .. } = &shapes[step.shape];
            Command { kind, arguments: fields.iter().map(|it| it.variable).zip(step.fields.iter().cloned()).gather() }
        };
        let commands: Vec<_> = rule.body.iter().map(command).gather();
        let (guard, kind) = match self.exact_guard(&commands, rule, actions) {
            Some(exact) => exact,
            None => (self.first_precondition(&commands, actions).unwrap_or(Cond::TRUE), BodyKind::Rehearsed),
        };
        if rule.kind != RuleKind::Method && guard != Cond::TRUE {
            rule.applies = self.vocabulary.simplify(rule.condition.clone().and(guard.clone()));
        }
        (rule.body_kind, rule.can_run) = (kind, guard);
    }

    fn exact_guard(&mut self, commands: &[Command], rule: &Rule, actions: &Actions) -> Option<(Cond, BodyKind)> {
        let enabled = commands.iter().rev().try_fold(Cond::TRUE, |rest, it| self.enabled(it, &rest, actions))?;
        let has = |test: fn(&ShapeKind) -> bool| commands.iter().any(|command| test(command.kind));
        if has(|kind| matches!(kind, ShapeKind::Adopt(_))) {
            Some((enabled, BodyKind::Adopting))
        } else if rule.kind == RuleKind::Method
            || !rule.triggers.is_empty()
            || has(|kind| matches!(kind, ShapeKind::Action(_)))
        {
            Some((enabled, BodyKind::Guarded))
        } else if rule.kind == RuleKind::React && has(|kind| !matches!(kind, ShapeKind::Update(_))) {
            // The search for reactions does not see the goals.
            None
        } else {
            Some((enabled.and(self.changes_something(commands)?), BodyKind::Guarded))
        }
    }

    /// It narrows the search for a `do` that has to be rehearsed.
    fn first_precondition(&mut self, commands: &[Command], actions: &Actions) -> Option<Cond> {
        let Command { kind: ShapeKind::Action(action), arguments } = commands.first()? else { return None };
        let Operation { locals, precondition, .. } = &actions[*action];
        self.afford(precondition)?;
        self.instantiate(&Cond::exists(locals, precondition.clone()), &mut arguments.clone())
    }

    /// The step is enabled, and `rest` holds after it.
    fn enabled(&mut self, command: &Command, rest: &Cond, actions: &Actions) -> Option<Cond> {
        let mut arguments = command.arguments.clone();
        let guard = match command.kind {
            ShapeKind::Action(action) => {
                let Operation { locals, precondition, effects, .. } = &actions[*action];
                let locals = self.vocabulary.variables.rename(locals, &mut arguments);
                let precondition = self.instantiate(precondition, &mut arguments)?;
                let succeeds = self.succeeds(effects, &mut arguments, rest)?;
                let is_first = self.is_first_witness(&locals, &precondition, &succeeds)?;
                Cond::exists(&locals, Cond::all([precondition, is_first, succeeds]))
            }
            ShapeKind::Update(effects) => self.succeeds(effects, &mut arguments, rest)?,
            ShapeKind::Adopt(goal) => {
                let is_enabled = goal.fits.clone().and(!self.is_believed(goal)?);
                self.instantiate(&is_enabled, &mut arguments)?.and(rest.clone())
            }
            ShapeKind::Activate(effects) => self.instantiate(&effects.fits, &mut arguments)?.and(rest.clone()),
            _ => rest.clone(),
        };
        self.simplify(guard)
    }

    fn succeeds(&mut self, effects: &Effects, arguments: &mut Substitution, rest: &Cond) -> Option<Cond> {
        let fits = self.instantiate(&effects.fits, arguments)?;
        let own = fits.and(self.instantiate(effects.keeps_laws.as_ref()?, arguments)?);
        if matches!(rest, Cond::Const(_)) {
            return Some(own.and(rest.clone()));
        }
        let writes = self.writes_with(&effects.writes, arguments)?;
        Some(own.and(self.before(&writes, rest)?))
    }

    fn writes_with(&mut self, writes: &[Write], arguments: &mut Substitution) -> Option<Vec<Write>> {
        let instantiate = |write: &Write| {
            let variables = self.vocabulary.variables.rename(&write.variables, arguments);
            let guard = self.instantiate(&write.guard, arguments)?;
            let arguments = write.arguments.iter().map(|term| substitute(term, arguments)).gather();
            Some(Write { variables, guard, arguments, ..*write })
        };
        writes.iter().map(instantiate).gather()
    }

    /// A precondition's variables take its first solution. That needs saying only if `succeeds` can tell two apart.
    fn is_first_witness(&mut self, locals: &[VariableId], precondition: &Cond, succeeds: &Cond) -> Option<Cond> {
        let mut open = locals.iter().copied().gather();
        self.vocabulary.determine(&mut open, precondition);
        if !open.iter().any(|&local| succeeds.mentions(local)) {
            return Some(Cond::TRUE);
        }
        let mut renaming = Substitution::new();
        let others = self.vocabulary.variables.rename(locals, &mut renaming);
        let precedes = self.vocabulary.variables.precede(&terms_of(&others), &terms_of(locals));
        Some(!Cond::exists(&others, self.instantiate(precondition, &mut renaming)?.and(precedes)))
    }

    /// For the writes that build a goal.
    fn is_believed(&mut self, goal: &Effects) -> Option<Cond> {
        let literal = |write: &Write| {
            let Relation::GoalLiteral(predicate, positive) = write.relation else { return None };
            self.afford(&write.guard)?;
            let believed = self.vocabulary.believed_literal(predicate, &write.arguments, positive);
            Some(Cond::forall(&write.variables, (!write.guard.clone()).or(believed)))
        };
        goal.writes.iter().map(literal).gather::<Option<Vec<_>>>().map(Cond::all)
    }

    /// For updates, `drop`s and `activate`s. If no two write one predicate, none undoes another, and the first that changes
    /// anything finds the state as it was.
    fn changes_something(&mut self, commands: &[Command]) -> Option<Cond> {
        let (mut ways, mut written) = (Vec::new(), BTreeSet::new());
        for Command { kind, arguments } in commands {
            let mut arguments = arguments.clone();
            let writes = match kind {
                ShapeKind::Update(effects) | ShapeKind::Activate(effects) => &effects.writes,
                ShapeKind::Drop(dropping) => {
                    ways.push(Cond::any_adopted(self.instantiate(&dropping.adopted, &mut arguments)?));
                    &dropping.items
                }
                _ => return None,
            };
            let mut writes = self.writes_with(writes, &mut arguments)?;
            // A note changes only with its atom.
            writes.retain(|write| !write.is_of_note(self.vocabulary));
            // To start a count afresh may be a change.
            if writes.iter().any(|it| it.adds && it.predicate().is_some_and(|it| self.vocabulary.lapsing.contains(&it)))
            {
                return None;
            }
            if !written_predicates(&writes).into_iter().all(|predicate| written.insert(predicate)) {
                return None;
            }
            for write in &writes {
                let holds = Cond::Holds(write.relation, write.arguments.clone());
                let flips = if write.adds { !holds } else { (!self.before(&writes, &holds)?).and(holds) };
                ways.push(Cond::exists(&write.variables, write.guard.clone().and(flips)));
            }
        }
        self.simplify(Cond::any(ways))
    }
}
