//! The sentences and goals that a text can create, and so the states that a claim ranges over.

use super::bindings::Bindings;
use super::budget::Budgeted;
use super::circuit::Bit;
use super::effects::{Change, Edit};
use super::goals::Origin;
use super::leaf::Leaf;
use super::logic::Logic;
use super::solver::Model;
use crate::model::{Effect, EffectKind, Formula, FormulaKind, GoalKind, Program, Step, StepKind};

/// The steps and those nested in them, as written.
pub fn all_steps(steps: &[Step]) -> Vec<&Step> {
    let (mut all, mut unread) = (Vec::new(), Vec::from_iter(steps.iter().rev()));
    while let Some(step) = unread.pop() {
        all.push(step);
        match &step.kind {
            StepKind::If { then, otherwise, .. } => unread.extend(then.iter().chain(otherwise).rev()),
            StepKind::While { body, .. } => unread.extend(body.iter().rev()),
            _ => {}
        }
    }
    all
}

pub fn mentions_goals(condition: &Formula) -> bool {
    matches!(condition.kind, FormulaKind::Goal(_)) || condition.children().into_iter().any(mentions_goals)
}

/// The formulas of the `+(..)` effects.
fn added_formulas<'p>(program: &'p Program, steps: &[&'p Step]) -> Vec<&'p Formula> {
    let updates = steps.iter().filter_map(|step| if let StepKind::Update(it) = &step.kind { Some(it) } else { None });
    let actions = program.actions.values().chain(program.events.values());
    let mut unread: Vec<&Effect> = actions.flat_map(|action| &action.effects).chain(updates).collect();
    let mut formulas = Vec::new();
    while let Some(effect) = unread.pop() {
        match &effect.kind {
            EffectKind::AddParts(formula) => formulas.push(formula),
            EffectKind::If { then, otherwise, .. } => unread.extend(then.iter().chain(otherwise)),
            EffectKind::For { body, .. } => unread.extend(body),
            EffectKind::Add(_) | EffectKind::Remove(_) | EffectKind::RemoveParts(_) => {}
        }
    }
    formulas
}

impl Logic<'_> {
    /// `claimed` are the steps of a Hoare triple, which are text too. Goals that no `G` can see are left out.
    pub fn take_inventory(&mut self, claimed: &[Step], with_goals: bool) -> Budgeted<()> {
        let program = self.program;
        let bodies = program.start.iter().chain(program.rules.values().map(|rule| &rule.body));
        let steps: Vec<&Step> = bodies.flat_map(|body| all_steps(&body.steps)).chain(claimed).collect();
        let first = program.beliefs.iter().map(|belief| &belief.formula);
        first.chain(added_formulas(program, &steps)).try_for_each(|formula| self.may_believe(formula))?;
        self.close_theory()?;
        if !with_goals {
            return Ok(());
        }
        program.goals.iter().try_for_each(|goal| self.may_want(&goal.formula, Origin::Item))?;
        for step in steps {
            if let StepKind::Adopt(goal) = &step.kind {
                self.may_want(goal, Origin::Adopted)?;
            }
        }
        let mut achieve = program.typed_goals.iter().filter(|(_, goal)| matches!(goal.kind, GoalKind::Achieve { .. }));
        achieve.try_for_each(|(id, _)| self.may_achieve(id))
    }

    pub fn first_state(&mut self) -> Budgeted<Model> {
        let (program, mut change) = (self.program, Change::default());
        for belief in &program.beliefs {
            self.edit_parts(Edit::Add, &belief.formula, &Bindings::default(), Bit::TRUE, &mut change)?;
        }
        let goals = self.goals.list.iter().enumerate().filter(|(_, goal)| match goal.origin {
            Origin::Item => true,
            Origin::Adopted => false,
            Origin::Achieve(id) => !program.typed_goals[id].dormant,
        });
        Ok(change.added.into_keys().chain(goals.map(|(number, _)| Leaf::Goal(number))).collect())
    }
}
