//! The runtime's `Machine` as a [`Subject`].

use super::{
    Change, Choice, Disabled, EntryView, Explainable, GoalChoice, GoalView, InstanceView, LaneView, Lapse, MethodView,
    NextMove, Obstacle, StepView, Stepped, Subject, beliefs, obstacles,
};
use dribble_agent_outline::{Listing, Outline, ShapeKey, Value, Wire};
use dribble_agent_runtime::Stop;
use dribble_agent_runtime::private::{
    BitSet, Entry, GoalSlots, Guards, InstanceOf, Lanes, Machine, Pending, Plan, PlanStep, RawTransition, Selector,
    Serving, StepKind, Symbol, Timers, Tuple, Verb,
};
use std::any::Any;
use std::hash::{Hash, Hasher};

impl<P: Explainable> Subject for Machine<P> {
    fn outline(&self) -> &'static Outline {
        P::cache().get_or_init(|| Outline::read(&mut { P::OUTLINE }).expect("the compiler is of this crate's version"))
    }

    fn listing(&self) -> Listing {
        Listing::read(&mut { P::LISTING }).unwrap_or_default()
    }

    fn equals(&self, other: &dyn Subject) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }

    fn hash_into(&self, mut hasher: &mut dyn Hasher) {
        self.hash(&mut hasher);
    }

    fn identity(&self) -> Option<Value> {
        P::SCHEMA.member.first()?.arguments_at(self.beliefs().position()).next().map(Value::from)
    }

    fn value(&self, atom: u32) -> Option<bool> {
        self.beliefs().believed_value(atom)
    }

    fn row(&self, first_atom: u32) -> Option<Vec<Value>> {
        beliefs::row(self.beliefs(), first_atom)
    }

    fn changes_since(&self, before: Option<&dyn Subject>) -> Vec<Change> {
        let before = before.and_then(|it| (it as &dyn Any).downcast_ref::<Self>());
        beliefs::changes(before.map(Self::beliefs), self.beliefs(), &self.outline().sentences)
    }

    fn believes_question(&self, question: usize) -> bool {
        self.beliefs().believes_question(question)
    }

    fn uninferred_value(&self, atom: u32) -> Option<bool> {
        self.beliefs().uninferred_value(atom)
    }

    fn contradicts(&self, group: usize) -> bool {
        self.beliefs().contradicts(group)
    }

    fn holds_item(&self, item: usize) -> bool {
        self.goals().items.get(item)
    }

    fn is_active(&self, goal: usize) -> bool {
        self.goals().active.get(goal)
    }

    fn adopted_count(&self) -> usize {
        self.goals().adopted.held().len()
    }

    fn adopted_value(&self, goal: usize, atom: u32) -> Option<bool> {
        self.goals().adopted.in_order().nth(goal)?.value(atom)
    }

    fn adopted_class(&self, goal: usize) -> usize {
        self.goals().adopted.in_order().nth(goal).map_or(0, |goal| goal.class())
    }

    fn adopted_entails(&self, goal: usize, question: usize) -> bool {
        self.goals().adopted.in_order().nth(goal).is_some_and(|goal| P::goal_entails(goal, question))
    }

    fn plain_goals(&self) -> Vec<String> {
        Machine::plain_goals(self).map(|goal| goal.to_string()).collect()
    }

    fn active_goals(&self) -> Vec<GoalView> {
        let view = |goal: P::Goal| {
            let (number, parts) = (goal.number() as usize, goal.split());
            GoalView { number, item: parts.symbol, arguments: values(parts.arguments), kind: P::goal_kind(number) }
        };
        Machine::active_goals(self).map(view).collect()
    }

    fn goal_move(&self, goal: usize) -> Option<String> {
        self.find_goal_move(goal, |_| true).map(|made| RawTransition::Goal(made).to_string())
    }

    fn methods(&self, goal: usize) -> Vec<MethodView> {
        let view = |method: Serving<P>| MethodView {
            identity: instance_view::<P>(method.identity),
            is_tried: self.agenda.has_tried(method),
            entry: match self.agenda.entry(method.entry) {
                Entry::Absent => None,
                Entry::Waiting(method) => Some(EntryView::Waiting(instance_view::<P>(method))),
                Entry::Owner => Some(EntryView::Owner),
                Entry::Finished => Some(EntryView::Finished),
            },
        };
        Self::methods_of(goal).map(view).collect()
    }

    fn step_at(&self, depth: usize) -> Option<StepView> {
        self.plan.get(depth).map(|step| StepView { ticks: self.ticks_at(depth), ..step_view::<P>(step) })
    }

    fn is_running(&self) -> bool {
        self.running.is_some()
    }

    fn pending(&self) -> Option<usize> {
        self.pending.first()
    }

    fn next_step(&self) -> Result<Stepped, Stop> {
        self.clone().step(&mut ()).map(|made| Stepped { lane: made.lane(), text: made.to_string() })
    }

    fn next_deadline(&self) -> Option<u32> {
        Self::next_deadline(self)
    }

    fn lapses(&self) -> Vec<Lapse> {
        let Some(lapses) = self.beliefs().lapses() else { return Vec::new() };
        let lapse = |slot| Some(Lapse { text: self.beliefs().lapsing(slot)?.to_string(), ticks: lapses.left(slot) });
        lapses.live().filter_map(lapse).collect()
    }

    fn lane_names(&self) -> Vec<String> {
        (0..P::Lanes::COUNT).map(|lane| P::SCHEMA.lane(lane).to_string()).collect()
    }

    fn lane_count(&self) -> usize {
        P::Lanes::COUNT
    }

    fn first_lanes(&self) -> Vec<usize> {
        P::SCHEMA.lanes.iter().map(|item| item.first_number as usize).collect()
    }

    fn focused(&self, lane: usize) -> Box<dyn Subject> {
        let mut copy = Box::new(self.clone());
        P::Lanes::enter(&mut copy, lane);
        copy
    }

    fn first_steps(&self) -> Vec<Option<StepView>> {
        (0..P::Lanes::COUNT).map(|lane| self.plan_of(lane).get(0).map(step_view::<P>)).collect()
    }

    fn lane(&self) -> LaneView {
        let lane = P::SCHEMA.lane(self.beliefs().lane());
        LaneView { item: lane.item, values: lane.values().map(Value::from).collect(), name: lane.to_string() }
    }

    fn owns_goal(&self, goal: usize) -> bool {
        P::lane_of_goal(goal) == self.beliefs().lane()
    }

    fn broken_block(&self) -> Option<usize> {
        if let Guards::Fail(depth) = self.guards() { Some(depth) } else { None }
    }

    fn catcher(&self, depth: usize) -> Option<usize> {
        Self::catcher(self, depth)
    }

    fn next_move(&self) -> NextMove {
        let choice = picked(self).map(|made| Choice {
            text: made.to_string(),
            instance: made.instance().map(instance_view::<P>),
            goal: if let RawTransition::Goal(goal_move) = made {
                Some(GoalChoice { number: goal_move.goal.item(0) as usize, verb: goal_move.verb })
            } else {
                None
            },
        });
        NextMove { choice, result: self.clone().step_in_lane(&mut ()).map(|made| made.to_string()) }
    }

    fn obstacle(&self) -> Option<Obstacle> {
        obstacles::of_first_step(self)
    }

    fn why_disabled(&self, instance: &InstanceView) -> Option<Disabled> {
        obstacles::of_body(self, instance)
    }
}

/// What `step` picks.
fn picked<P: Explainable>(machine: &Machine<P>) -> Option<RawTransition<P>> {
    let mut first = None;
    machine.any_choice_in_lane(|choice| {
        first = Some(choice);
        true
    });
    if is_candidate(first?) {
        P::Selector::pick(machine).map(|picked| RawTransition::from(picked.choice))
    } else {
        first
    }
}

/// Whether the `select` option has a say in making this move.
pub fn is_candidate<P: Explainable>(made: RawTransition<P>) -> bool {
    match made {
        RawTransition::Goal(goal_move) => !matches!(goal_move.verb, Verb::Achieved | Verb::Abandoned),
        other => matches!(other, RawTransition::Rule(..)),
    }
}

fn values(arguments: impl AsRef<[i32]>) -> Vec<Value> {
    arguments.as_ref().iter().copied().map(Value::from).collect()
}

fn instance_view<P: Explainable>(instance: InstanceOf<P>) -> InstanceView {
    let offsets = (0..P::Values::LEN).map(|index| instance.values.item(index)).collect();
    InstanceView { rule: instance.rule.into(), offsets }
}

pub(super) fn step_view<P: Explainable>(step: P::Step) -> StepView {
    let (shape, fields) = if let Some(parts) = P::action(step).map(Symbol::split) {
        (ShapeKey::Action { number: parts.symbol }, values(parts.arguments))
    } else if let Some(parts) = P::abstract_plan(step) {
        (ShapeKey::Plan { number: parts.symbol }, values(parts.arguments))
    } else {
        let mut fields = Vec::new();
        (ShapeKey::Other { number: P::shape(step, &mut |field| fields.push(field)) }, fields)
    };
    let ends = if let StepKind::End(block) = P::step_kind(step) { Some(block) } else { None };
    StepView { shape, fields, text: PlanStep::<P>(step).to_string(), ends, ticks: 0 }
}
