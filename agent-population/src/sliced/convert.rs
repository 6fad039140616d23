//! Between an agent and a lane of the planes.

use super::address::StoredValue;
use super::plane::number_in;
use super::selector::{LastTaken, Turns, tuple_of};
use super::tables::Count;
use super::{Block, LIVE, Plane, Sliced, Slot, StepForm, Stored, Track};
use dribble_agent_runtime::Literal;
use dribble_agent_runtime::private::{
    AtomLiteral, BitSet, Blank, DirtyBits, FormulaOf, GoalItem, GoalSlots, Lanes, Literals, Machine, Pending, Plan,
    Symbol, Timers, Tuple,
};
use std::ops::Range;

impl Stored {
    pub(super) fn read(&self, planes: &[Plane], lane: usize) -> i64 {
        self.low + number_in(self.planes.iter().map(|&plane| &planes[plane]), lane) as i64
    }
}

fn formula<P: Sliced>(goal: &GoalItem) -> FormulaOf<P> {
    let mut formula = FormulaOf::<P>::BLANK;
    goal.literals.iter().for_each(|&literal| _ = formula.literals.insert(AtomLiteral(literal)));
    formula
}

/// Each slot with its atom. That of a `one` place has the least value.
fn slots<P: Sliced>() -> impl Iterator<Item = (&'static Slot, P::Belief)> {
    let atoms = P::Belief::SIGNATURES.iter().enumerate().flat_map(|(symbol, signature)| {
        let values = signature.arguments.last().filter(|_| P::HAS_PLACE[symbol]).map_or(1, |last| last.runs.size());
        (0..signature.count()).step_by(values.max(1)).filter_map(move |rank| P::Belief::at_rank(symbol, rank))
    });
    P::SLOTS.iter().zip(atoms)
}

/// For a belief with a `one` place.
fn with_value<B: Symbol>(belief: B, value: i32) -> B {
    let mut parts = belief.split();
    parts.arguments.as_mut()[B::SIGNATURES[parts.symbol].arguments.len() - 1] = value;
    B::join(parts).unwrap_or(belief)
}

impl<P: Sliced> Block<P> {
    fn bit(&self, plane: usize, lane: usize) -> bool {
        self.state.as_ref()[plane].get(lane)
    }

    fn number(&self, planes: &Range<usize>, lane: usize) -> u64 {
        number_in(self.state.as_ref()[planes.clone()].iter(), lane)
    }

    fn numbers(&self, all: &[Stored], lane: usize) -> impl Iterator<Item = i64> {
        all.iter().map(move |stored| stored.read(self.state.as_ref(), lane))
    }

    /// The agent in a live lane.
    pub(super) fn read(&self, lane: usize) -> Machine<P> {
        let seed = self.seeds.get(lane).copied().unwrap_or(0);
        let mut machine = Machine::<P>::new(Turns::restore(seed, None));
        self.read_beliefs(lane, &mut machine.mind.beliefs);
        for (index, plane) in P::GOAL_PLANES.enumerate() {
            match index.checked_sub(P::GOAL_ITEMS.len()) {
                None => machine.mind.goals.items.put(index, self.bit(plane, lane)),
                Some(goal) if self.bit(plane, lane) => _ = machine.mind.goals.hold(&formula::<P>(&P::ADOPTABLE[goal])),
                Some(_) => {}
            }
        }
        for (number, track) in P::TRACKS.iter().enumerate() {
            machine.in_lane(number, |machine| self.read_track(lane, track, machine));
        }
        machine.lanes.set_turn(self.number(&P::TURN_PLANES, lane) as usize);
        machine
    }

    /// `beliefs` are the first ones, so all their atoms are new, as are those that get added.
    fn read_beliefs(&self, lane: usize, beliefs: &mut P) {
        for (slot, mut belief) in slots::<P>() {
            let holds = self.bit(slot.holds, lane);
            if P::HAS_PLACE[belief.split().symbol] {
                let stored = StoredValue::of::<P>(belief).least.wrapping_add(self.number(&slot.value, lane) as i32);
                let Some(value) = holds.then_some(stored).or_else(|| beliefs.value_at(belief)) else { continue };
                belief = with_value(belief, value);
            }
            match holds || slot.is_open && self.bit(slot.holds + 1, lane) {
                true => beliefs.add(Literal::new(belief, holds)),
                false => beliefs.forget(belief),
            };
            if let Some((lapse, lapses)) = slot.lapse.as_ref().zip(beliefs.lapses_mut()) {
                lapses.start(lapse.number, self.ticks_left(&lapse.count, lane));
            }
        }
        P::NOTE_PLANES
            .enumerate()
            .filter(|&(_, plane)| !self.bit(plane, lane))
            .for_each(|(note, _)| beliefs.take_note(note));
        beliefs.derive(DirtyBits::MAX);
    }

    fn read_track(&self, lane: usize, track: &Track<P::Step>, machine: &mut Machine<P>) {
        machine.plan.clear();
        let mut witness: &[Stored] = &[];
        for layer in track.layers {
            let (number, below) = (self.number(&layer.control, lane), machine.plan.len());
            let control = &layer.controls[layer.controls.partition_point(|it| it.number < number)];
            for form in control.plan.iter().rev() {
                _ = machine
                    .plan
                    .replace(0, &[P::join_step(form.shape, &Vec::from_iter(self.numbers(form.fields, lane)))]);
                form.count
                    .inspect(|&at| machine.timers.start(machine.slot_at(0), self.ticks_left(&layer.counts[at], lane)));
                witness = control.witness;
            }
            control.pending.iter().rev().for_each(|it| machine.pending.begin(it.rule, below + it.before));
        }
        let offsets = |all| self.numbers(all, lane).map(i64::cast_unsigned);
        machine.running = self.bit(track.running, lane).then(|| tuple_of(offsets(witness)));
        let last = (self.number(&track.last_rule, lane) as u16).checked_sub(1).and_then(|rule| {
            Some(LastTaken { rule, values: offsets(track.last_values.get(usize::from(rule))?).collect() })
        });
        machine.selector = Turns::restore(machine.selector.seed(), last);
    }

    /// False, with the lane left vacant, if the planes cannot hold the agent.
    pub(super) fn write(&mut self, lane: usize, machine: &Machine<P>) -> bool {
        self.seeds.get_mut(lane).into_iter().for_each(|seed| *seed = machine.selector.seed());
        let mut writer = LaneWriter { planes: self.state.as_mut(), lane, now: self.now };
        writer.put_mind(machine);
        writer.put_number(P::TURN_PLANES, machine.lanes.turn() as u64);
        let misfits = machine.any_lane(|it| writer.put_track(&P::TRACKS[it.beliefs().lane()], it).is_none());
        // Reading it back is what shows that nothing was left out.
        let fits = !misfits && self.read(lane) == *machine;
        self.state.as_mut()[LIVE].put(lane, fits);
        self.quiet = self.quiet.min(machine.next_deadline().unwrap_or(u32::MAX));
        fits
    }
}

struct LaneWriter<'a> {
    planes: &'a mut [Plane],
    lane: usize,
    now: u32,
}

impl LaneWriter<'_> {
    fn put(&mut self, plane: usize, value: bool) {
        self.planes[plane].put(self.lane, value);
    }

    fn put_number(&mut self, planes: impl IntoIterator<Item = usize>, number: u64) {
        planes.into_iter().enumerate().for_each(|(bit, plane)| self.put(plane, number >> bit & 1 == 1));
    }

    fn put_all(&mut self, all: &[Stored], value: impl Fn(usize) -> i64) {
        for (at, stored) in all.iter().enumerate() {
            self.put_number(stored.planes.iter().copied(), value(at).wrapping_sub(stored.low) as u64);
        }
    }

    fn put_count(&mut self, count: &Count, ticks: u32) {
        self.put_number(count.clone(), u64::from(self.now.wrapping_add(ticks)) << 1 | u64::from(ticks > 0));
    }

    fn put_mind<P: Sliced>(&mut self, machine: &Machine<P>) {
        let beliefs = machine.beliefs();
        for (slot, belief) in slots::<P>() {
            let value = beliefs.value_at(belief);
            self.put(slot.holds, value.is_some() || beliefs.believes(belief.into()));
            if let Some(value) = value {
                self.put_number(slot.value.clone(), StoredValue::of::<P>(with_value(belief, value)).offset.into());
            } else if slot.is_open {
                self.put(slot.holds + 1, beliefs.believes(Literal::new(belief, false)));
            }
            if let Some((lapse, lapses)) = slot.lapse.as_ref().zip(beliefs.lapses()) {
                self.put_count(&lapse.count, lapses.left(lapse.number));
            }
        }
        P::NOTE_PLANES.enumerate().for_each(|(note, plane)| self.put(plane, beliefs.is_new(note)));
        for (index, plane) in P::GOAL_PLANES.enumerate() {
            let is_held = match index.checked_sub(P::GOAL_ITEMS.len()) {
                None => machine.goals().items.get(index),
                Some(goal) => machine.goals().adopted.held().contains(&formula::<P>(&P::ADOPTABLE[goal])),
            };
            self.put(plane, is_held);
        }
    }

    /// For the one in focus.
    fn put_track<P: Sliced>(&mut self, track: &Track<P::Step>, machine: &Machine<P>) -> Option<()> {
        let plan =
            Vec::from_iter((0..machine.plan.len()).filter_map(|depth| machine.plan.get(depth)).map(Parts::of::<P>));
        let mut depth = 0;
        for layer in track.layers.iter().rev() {
            let rest = plan.len() - depth;
            let below = layer.rule.map_or(0, |rule| machine.pending.plan_len_before(rule).unwrap_or(rest));
            let steps = plan.get(depth..plan.len().checked_sub(below)?)?;
            let fitting = layer.controls.iter().filter(|control| {
                control.plan.len() == steps.len()
                    && steps.iter().zip(control.plan).all(|(step, form)| step.has(form))
                    && control
                        .pending
                        .iter()
                        .all(|it| machine.pending.plan_len_before(it.rule) == Some(below + it.before))
            });
            let control = fitting.rev().max_by_key(|control| control.pending.len())?;
            self.put_number(layer.control.clone(), control.number);
            layer.counts.iter().for_each(|count| self.put(count.start, false));
            for (step, form) in steps.iter().zip(control.plan) {
                self.put_all(form.fields, |at| step.fields[at]);
                form.count.inspect(|&count| self.put_count(&layer.counts[count], machine.ticks_at(depth)));
                if let Some(witness) = machine.running.filter(|_| depth == 0) {
                    self.put_all(control.witness, |at| witness.item(at) as i64);
                }
                depth += 1;
            }
        }
        self.put(track.running, machine.running.is_some());
        let last = machine.selector.last_taken();
        self.put_number(track.last_rule.clone(), last.as_ref().map_or(0, |last| u64::from(last.rule) + 1));
        if let Some(LastTaken { rule, values }) = last {
            self.put_all(track.last_values.get(usize::from(rule))?, |at| values.get(at).map_or(0, |&it| it as i64));
        }
        Some(())
    }
}

struct Parts {
    shape: usize,
    fields: Vec<i64>,
}

impl Parts {
    fn of<P: Sliced>(step: P::Step) -> Self {
        let mut fields = Vec::new();
        Self { shape: P::split_step(step, &mut |field| fields.push(field)), fields }
    }

    fn has(&self, form: &StepForm) -> bool {
        let fits = |(&value, stored): (&i64, &Stored)| !stored.planes.is_empty() || value == stored.low;
        self.shape == form.shape && self.fields.iter().zip(form.fields).all(fits)
    }
}
