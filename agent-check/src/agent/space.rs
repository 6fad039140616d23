//! The search's view of an agent.

use super::packing::{pack, unpack};
use super::paths::{Cause, Paths, Strategy, Turn};
use super::ticks::Ticking;
use super::{Checkable, Moment, untimed};
use crate::Limit;
use crate::bits::{Packer, Unpacker};
use crate::fairness::Label;
use crate::space::{Cursor, Instance, Space, Successors};
use dribble_agent_runtime::private::{LaneTransition, Lanes, Machine, room_for};
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

pub(crate) struct AgentSpace<'a, P: Checkable> {
    paths: &'a Paths<P>,
    event_labels: Vec<Label>,
    /// Fairness tells choices by how they print, with their lanes.
    choice_labels: Mutex<FxHashMap<String, Label>>,
    tick_label: Label,
    /// The search has jumped over ticks that matter, and has been given up.
    pub has_lost_track: AtomicBool,
}

impl<'a, P: Checkable> AgentSpace<'a, P> {
    pub fn new(paths: &'a Paths<P>) -> Self {
        let label = |(number, &event)| if P::is_fair(event) { Label::EVENT.fair(number) } else { Label::EVENT };
        Self {
            paths,
            event_labels: (0..).zip(&paths.events).map(label).collect(),
            choice_labels: Mutex::default(),
            tick_label: Label::EVENT.fair(paths.events.len() as u32),
            has_lost_track: AtomicBool::new(false),
        }
    }

    #[cold]
    fn label_of(&self, choice: LaneTransition<P>) -> Label {
        let mut labels = self.choice_labels.lock().unwrap_or_else(PoisonError::into_inner);
        let new = Label::TURN.fair(labels.len() as u32);
        *labels.entry(format!("{choice:#}")).or_insert(new)
    }
}

impl<P: Checkable> Space for AgentSpace<'_, P> {
    fn cursor(&self) -> Box<dyn Cursor + '_> {
        let moment = Moment::new(Paths::initial(self.paths.position), true);
        Box::new(AgentCursor { space: self, moment, is_adrift: false, choice_labels: FxHashMap::default() })
    }

    fn room_for_states(&self) -> usize {
        room_for::<Machine<P>>()
    }
}

/// Aligned so that no two threads write to one cache line.
#[repr(align(128))]
struct AgentCursor<'a, P: Checkable> {
    space: &'a AgentSpace<'a, P>,
    moment: Moment<P>,
    is_adrift: bool,
    /// This thread's copy, which needs neither a lock nor printing.
    choice_labels: FxHashMap<LaneTransition<P>, Label>,
}

impl<P: Checkable> Cursor for AgentCursor<'_, P> {
    fn load(&mut self, state: &[u64], first: bool) {
        let unpacker = &mut Unpacker::new(state);
        self.is_adrift = const { Machine::<P>::HAS_TIME } && unpacker.take(1) == 1;
        self.moment = Moment::new(unpack(unpacker), first);
    }

    fn save(&self, packer: &mut Packer) {
        pack_state(&self.moment.machine, self.is_adrift, packer);
    }

    fn holds(&mut self, atom: &Instance) -> Result<bool, Limit> {
        let holds = P::holds(&self.moment, atom.index, &atom.values);
        self.moment.unless_limited(holds)
    }

    fn successors(&mut self, successors: &mut Successors) -> Result<(), Limit> {
        let (space, choice_labels) = (self.space, &mut self.choice_labels);
        let is_fair = space.paths.strategy == Strategy::AnyFair;
        let (now, is_adrift, first, mut is_lost) = (&self.moment.machine, self.is_adrift, successors.len(), false);
        let is_untimed = const { Machine::<P>::HAS_TIME } && space.paths.ticking == Ticking::Untimed;
        space.paths.each_next(now, is_adrift, |cause, next| {
            let label = match cause {
                // That is no turn to fairness, so no action runs for ever.
                Cause::Turn(Turn { goes_on_running: true, .. }) | Cause::Inputs(_) => Label::EVENT,
                Cause::Turn(Turn { choice: Some(choice), .. }) if is_fair => {
                    *choice_labels.entry(choice).or_insert_with(|| space.label_of(choice))
                }
                Cause::Turn(_) => Label::TURN,
                Cause::Event(place) => space.event_labels[place],
                Cause::Ticks(_) => space.tick_label,
            };
            if const { Machine::<P>::HAS_TIME } && is_untimed {
                return successors.push(label, |packer| pack_state(&untimed::abstracted(next), false, packer));
            }
            let drifts = if const { Machine::<P>::HAS_TIME } {
                space.paths.drifts(now, is_adrift, cause, next)
            } else {
                Ok(false)
            };
            is_lost |= drifts.is_err();
            successors.push(label, |packer| pack_state(next, matches!(drifts, Ok(true)), packer));
        })?;
        if const { P::HAS_LANES } {
            // Other lanes' turns go on beside an action, so a path is fair only if it leaves the states where that runs.
            now.running_lanes().for_each(|lane| successors.repeat(first, Label::transient(lane as u32)));
        }
        // A prompt agent that is always busy lets no tick pass.
        if const { Machine::<P>::HAS_TIME } && is_untimed && !space.paths.is_prompt {
            untimed::aged(now)
                .for_each(|count| successors.repeat(first, Label::transient((P::Lanes::COUNT + count) as u32)));
        }
        if is_lost {
            space.has_lost_track.store(true, Ordering::Relaxed);
            return Err(Limit::States);
        }
        Ok(())
    }

    fn jump(&mut self, moves: &Instance) -> Result<bool, Limit> {
        self.moment.jump(moves.index, &moves.values)
    }
}

#[inline(always)]
fn pack_state<P: Checkable>(machine: &Machine<P>, is_adrift: bool, packer: &mut Packer) {
    if const { Machine::<P>::HAS_TIME } {
        packer.put(is_adrift.into(), 1);
    }
    pack(machine, packer);
}
