//! Which of the runtime's tests a step fails.

use super::machine::step_view;
use super::{Disabled, Explainable, InstanceView, Obstacle};
use dribble_agent_runtime::private::{
    Blank, Block, BodyKind, Instance, Lanes, Machine, Plan, Rehearsal, StepGoal, StepKind, Tuple, Unfolded, is_believed,
};

pub(super) fn of_first_step<P: Explainable>(machine: &Machine<P>) -> Option<Obstacle> {
    let step = machine.plan.get(0).filter(|_| machine.running.is_none())?;
    let is_stuck = || machine.beliefs().unfold(step, &mut { machine.plan }) == Unfolded::Blocked;
    match P::step_kind(step) {
        StepKind::Action | StepKind::Update => of_effects(machine, step),
        StepKind::Abstract => Some(Obstacle::Abstract),
        StepKind::Wait => is_stuck().then_some(Obstacle::Wait),
        StepKind::If | StepKind::While | StepKind::Open(Block::Try | Block::Provided) => {
            is_stuck().then_some(Obstacle::Branch)
        }
        StepKind::Open(_) => is_stuck().then_some(Obstacle::Amount),
        StepKind::End(block) => (block == Block::Sleep && machine.ticks_at(0) > 0).then_some(Obstacle::Asleep),
        StepKind::Activate => of_activation::<P>(step),
        StepKind::Adopt | StepKind::Drop | StepKind::Fail => None,
    }
}

fn of_effects<P: Explainable>(machine: &Machine<P>, step: P::Step) -> Option<Obstacle> {
    if machine.is_contested(step) {
        let lane = P::action(step).and_then(|action| machine.lanes.runner(action))?;
        return Some(Obstacle::Contested(P::SCHEMA.lane(lane).to_string()));
    } else if machine.mind.enabled(step).is_some() {
        return None;
    }
    let Some(witness) = machine.beliefs().precondition(step) else { return Some(Obstacle::Precondition) };
    if !machine.beliefs().effects_fit(step, witness) {
        return Some(Obstacle::Effects);
    }
    let mut after = machine.clone();
    after.mind.beliefs.write_effects(step, witness);
    after.mind.beliefs.derive(P::dirties(step));
    Some(Obstacle::Inconsistent(Box::new(after)))
}

fn of_activation<P: Explainable>(step: P::Step) -> Option<Obstacle> {
    P::goal_to_activate(step).is_none().then_some(Obstacle::NoSuchGoal)
}

fn of_adoption<P: Explainable>(machine: &Machine<P>, step: P::Step) -> Option<Obstacle> {
    let mut goal = StepGoal::<P>::empty();
    if !P::goal_to_adopt(step, &mut goal) {
        return Some(Obstacle::GoalInconsistent);
    }
    is_believed(&goal, machine.beliefs()).then_some(Obstacle::GoalBelieved)
}

pub(super) fn of_body<P: Explainable>(machine: &Machine<P>, view: &InstanceView) -> Option<Disabled> {
    let (mut instance, mut steps) = (Instance { rule: view.rule as u16, values: P::Values::BLANK }, P::Plan::BLANK);
    for (index, &offset) in view.offsets.iter().enumerate() {
        instance.values.set_item(index, offset);
    }
    if P::body_kind(instance.rule) == BodyKind::Plan {
        return None;
    }
    if !P::expand(instance, &mut steps) {
        return Some(Disabled::Never);
    }
    match machine.mind.rehearse(&steps) {
        _ if machine.has_contested_step(instance) => first_not_enabled(machine.clone(), &steps),
        Rehearsal::Fits | Rehearsal::GoalsFull => None,
        Rehearsal::Pointless if P::has_triggers(instance.rule) => None,
        Rehearsal::Pointless => Some(Disabled::Pointless),
        Rehearsal::NotEnabled => first_not_enabled(machine.clone(), &steps),
    }
}

fn first_not_enabled<P: Explainable>(mut state: Machine<P>, steps: &P::Plan) -> Option<Disabled> {
    for step in (0..steps.len()).filter_map(|depth| steps.get(depth)) {
        let obstacle = match P::step_kind(step) {
            StepKind::Adopt => of_adoption(&state, step),
            StepKind::Activate => of_activation::<P>(step),
            StepKind::Drop => None,
            _ => of_effects(&state, step),
        };
        if let Some(obstacle) = obstacle {
            return Some(Disabled::Step { step: step_view::<P>(step), obstacle, state: Box::new(state) });
        }
        _ = state.mind.do_step(step);
    }
    None
}
