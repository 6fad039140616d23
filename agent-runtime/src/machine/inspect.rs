//! What an agent tells about itself.

use super::Machine;
use super::believed::believed_literals;
use super::lanes::Lanes;
use crate::goals::{FormulaOf, GoalSlots, Literals};
use crate::program::Program;
use crate::storage::{BitSet, Plan};
use crate::text::schema::{Call, Symbol};
use crate::text::{pad, write_call};
use crate::transition::PlanStep;
use core::fmt;

/// A plain goal that an agent holds.
pub enum HeldGoal<'a, P: Program> {
    Written(&'static str),
    Conjunction(&'a FormulaOf<P>),
}

impl<P: Program> fmt::Display for HeldGoal<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let goal = match self {
            Self::Written(text) => return f.pad(text),
            Self::Conjunction(goal) => goal,
        };
        pad(f, |out| {
            let mut separator = "";
            for predicate in P::SCHEMA.goal_predicates {
                let next = |from| [true, false].into_iter().filter_map(|it| goal.literals.next_from(it, from)).min();
                let atoms = core::iter::successors(next(predicate.first_number), |&atom| next(atom + 1));
                for (atom, rank) in atoms.map_while(|atom| Some((atom, predicate.rank_of_number(atom)?))) {
                    let sign = if goal.value(atom) == Some(true) { "" } else { "!" };
                    write!(out, "{}{sign}", core::mem::replace(&mut separator, " && "))?;
                    write_call(out, predicate, predicate.arguments_at(rank))?;
                }
            }
            Ok(())
        })
    }
}

impl<P: Program> Machine<P> {
    pub fn plain_goals(&self) -> impl Iterator<Item = HeldGoal<'_, P>> {
        let text =
            |texts: &[&'static str], index: usize| HeldGoal::<P>::Written(texts.get(index).copied().unwrap_or(""));
        let items = self.goals().items.members().map(move |item| text(P::SCHEMA.goal_items, item));
        items.chain(self.goals().adopted.in_order().map(move |goal| match goal.class() {
            0 => HeldGoal::Conjunction(goal),
            class => text(P::SCHEMA.goal_classes, class - 1),
        }))
    }

    pub fn active_goals(&self) -> impl Iterator<Item = P::Goal> {
        self.goals().active.members().filter_map(|goal| P::Goal::from_number(goal as u32))
    }

    /// Of a member whose `agent` item has a parameter.
    pub fn member_name(&self) -> Option<Call> {
        let (signature, position) = (P::SCHEMA.member.first()?, self.beliefs().position());
        Some(Call { signature, rank: position })
    }

    pub fn steps(&self) -> impl Iterator<Item = PlanStep<P>> {
        self.steps_of(0)
    }

    pub fn steps_of(&self, lane: usize) -> impl Iterator<Item = PlanStep<P>> {
        let plan = self.plan_of(lane);
        (0..plan.len()).filter_map(|depth| plan.get(depth).map(PlanStep))
    }

    /// Those beside the main one that have a plan.
    pub(crate) fn busy_lanes(&self) -> impl Iterator<Item = LanePlan<'_, P>> {
        (1..P::Lanes::COUNT).filter(|&lane| !self.plan_of(lane).is_empty()).map(|lane| LanePlan { machine: self, lane })
    }
}

/// A list that prints its items as `Display` does.
pub(crate) struct Listed<F>(pub F);

impl<F: Fn() -> I, I: Iterator<Item: fmt::Display>> fmt::Debug for Listed<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        for item in self.0() {
            list.entry(&format_args!("{item}"));
        }
        list.finish()
    }
}

/// `lights: [strobe, end]`.
pub(crate) struct LanePlan<'a, P: Program> {
    pub machine: &'a Machine<P>,
    pub lane: usize,
}

impl<P: Program> fmt::Display for LanePlan<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {:?}", P::SCHEMA.lane(self.lane), Listed(|| self.machine.steps_of(self.lane)))
    }
}

/// `text/compact.rs` logs the same fields with `defmt`.
impl<P: Program> fmt::Debug for Machine<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut agent = f.debug_struct("Agent");
        if let Some(member) = self.member_name() {
            agent.field("member", &format_args!("{member}"));
        }
        agent
            .field("beliefs", &Listed(|| believed_literals(self.beliefs())))
            .field("goals", &Listed(|| self.plain_goals()));
        if !P::Goal::SIGNATURES.is_empty() {
            agent.field("active", &Listed(|| self.active_goals()));
        }
        agent.field("plan", &Listed(|| self.steps()));
        if let Some(step) = self.running_step().map(PlanStep::<P>) {
            agent.field("running", &format_args!("{step}"));
        }
        if P::HAS_LANES {
            agent.field("lanes", &Listed(|| self.busy_lanes()));
        }
        if let Some(ticks) = self.next_deadline() {
            agent.field("next_deadline", &ticks);
        }
        agent.finish_non_exhaustive()
    }
}
