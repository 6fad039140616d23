//! Between an agent and a lane of the planes.

use super::{Control, LIVE, Plane, RUNNING, Sliced};
use dribble_agent_runtime::Literal;
use dribble_agent_runtime::private::{
    AtomLiteral, BitSet, Blank, DirtyBits, FormulaOf, GoalItem, GoalSlots, Literals, Machine, Pending, Plan, Symbol,
};
use std::ops::Range;

fn formula<P: Sliced>(goal: &GoalItem) -> FormulaOf<P> {
    let mut formula = FormulaOf::<P>::BLANK;
    goal.literals.iter().for_each(|&literal| _ = formula.literals.insert(AtomLiteral(literal)));
    formula
}

/// The agent in a live lane.
pub fn read<P: Sliced>(planes: &[Plane], lane: usize) -> Machine<P> {
    let bit = |plane: usize| planes[plane].get(lane);
    let number = |planes: Range<usize>| planes.rev().fold(0, |number, plane| number << 1 | usize::from(bit(plane)));
    let mut machine = Machine::<P>::new(P::SELECTORS[number(P::SELECTOR_PLANES)]);

    let (beliefs, goals) = (&mut machine.mind.beliefs, &mut machine.mind.goals);
    for (belief, atom) in P::Belief::all().zip(P::ATOMS) {
        if bit(atom.positive) || atom.negative.is_some_and(bit) {
            beliefs.add(Literal::new(belief, bit(atom.positive)));
        } else {
            beliefs.forget(belief);
        }
    }
    beliefs.derive(DirtyBits::MAX);
    for (index, plane) in P::GOAL_PLANES.enumerate() {
        match index.checked_sub(P::GOAL_ITEMS.len()) {
            None => goals.items.put(index, bit(plane)),
            Some(goal) if bit(plane) => _ = goals.hold(&formula::<P>(&P::ADOPTABLE[goal])),
            Some(_) => {}
        }
    }

    let control = &P::CONTROLS[number(P::CONTROL_PLANES)];
    machine.plan.clear();
    _ = machine.plan.replace(0, control.plan);
    for (rule, before) in control.pending.iter().enumerate() {
        before.inspect(|&before| machine.pending.begin(rule, before));
    }
    machine.running = bit(RUNNING).then(|| P::WITNESSES[number(P::WITNESS_PLANES)]);
    machine
}

/// False, with the lane left vacant, if the planes cannot hold the agent.
pub fn write<P: Sliced>(planes: &mut [Plane], lane: usize, machine: &Machine<P>) -> bool {
    // Reading it back is what shows that nothing was left out.
    let fits = write_parts(planes, lane, machine).is_some() && read::<P>(planes, lane) == *machine;
    planes[LIVE].put(lane, fits);
    planes[RUNNING].put(lane, fits && machine.running.is_some());
    fits
}

fn write_parts<P: Sliced>(planes: &mut [Plane], lane: usize, machine: &Machine<P>) -> Option<()> {
    let mut put = |plane: usize, value: bool| planes[plane].put(lane, value);
    for (belief, atom) in P::Belief::all().zip(P::ATOMS) {
        put(atom.positive, machine.beliefs().believes(belief.into()));
        atom.negative.inspect(|&plane| put(plane, machine.beliefs().believes(Literal::new(belief, false))));
    }
    for (index, plane) in P::GOAL_PLANES.enumerate() {
        let is_held = match index.checked_sub(P::GOAL_ITEMS.len()) {
            None => machine.goals().items.get(index),
            Some(goal) => machine.goals().adopted.held().contains(&formula::<P>(&P::ADOPTABLE[goal])),
        };
        put(plane, is_held);
    }
    put(RUNNING, machine.running.is_some());

    let mut put_number = |planes: Range<usize>, number: usize| {
        planes.enumerate().for_each(|(bit, plane)| put(plane, number >> bit & 1 == 1));
    };
    let witness = machine.running.map_or(Some(0), |witness| P::WITNESSES.iter().position(|it| *it == witness));
    put_number(P::WITNESS_PLANES, witness?);
    put_number(P::SELECTOR_PLANES, P::SELECTORS.iter().position(|it| *it == machine.selector)?);
    put_number(P::CONTROL_PLANES, P::CONTROLS.iter().position(|control| is_at(machine, control))?);
    Some(())
}

fn is_at<P: Sliced>(machine: &Machine<P>, Control { plan, pending }: &Control<P::Step>) -> bool {
    machine.plan.len() == plan.len()
        && plan.iter().enumerate().all(|(depth, &step)| machine.plan.get(depth) == Some(step))
        && pending.iter().enumerate().all(|(rule, &before)| machine.pending.plan_len_before(rule) == before)
}
