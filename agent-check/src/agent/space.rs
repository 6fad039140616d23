//! The search's view of an agent.

use super::packing::{pack, unpack};
use super::paths::{Cause, Paths, Strategy, Turn};
use super::{Checkable, Moment, Selection};
use crate::Limit;
use crate::bits::{Packer, Unpacker};
use crate::space::{Cursor, Instance, Label, Space, Successors};
use dribble_agent_runtime::private::{Machine, RawTransition, room_for};
use rustc_hash::FxHashMap;
use std::sync::{Mutex, PoisonError};

pub(super) struct AgentSpace<'a, P: Checkable> {
    paths: &'a Paths<P>,
    event_labels: Vec<Label>,
    /// Fairness tells choices by how they print.
    choice_labels: Mutex<FxHashMap<String, Label>>,
}

impl<'a, P: Checkable> AgentSpace<'a, P> {
    pub fn new(paths: &'a Paths<P>) -> Self {
        let label = |(number, &event)| if P::is_fair(event) { Label::EVENT.fair(number) } else { Label::EVENT };
        Self { paths, event_labels: (0..).zip(&paths.events).map(label).collect(), choice_labels: Mutex::default() }
    }

    #[cold]
    fn label_of(&self, choice: RawTransition<P>) -> Label {
        let mut labels = self.choice_labels.lock().unwrap_or_else(PoisonError::into_inner);
        let new = Label::TURN.fair(labels.len() as u32);
        *labels.entry(choice.to_string()).or_insert(new)
    }
}

impl<P: Checkable> Space for AgentSpace<'_, P> {
    fn cursor(&self) -> Box<dyn Cursor + '_> {
        let moment = Moment::new(Machine::new(Selection::INITIAL), true);
        Box::new(AgentCursor { space: self, moment, choice_labels: FxHashMap::default() })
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
    /// This thread's copy, which needs neither a lock nor printing.
    choice_labels: FxHashMap<RawTransition<P>, Label>,
}

impl<P: Checkable> Cursor for AgentCursor<'_, P> {
    fn load(&mut self, state: &[u64], first: bool) {
        self.moment = Moment::new(unpack(&mut Unpacker::new(state)), first);
    }

    fn save(&self, packer: &mut Packer) {
        pack(&self.moment.machine, packer);
    }

    fn holds(&mut self, atom: &Instance) -> Result<bool, Limit> {
        let holds = P::holds(&self.moment, atom.index, &atom.values);
        self.moment.unless_limited(holds)
    }

    fn successors(&mut self, successors: &mut Successors) -> Result<(), Limit> {
        let (space, choice_labels) = (self.space, &mut self.choice_labels);
        let is_fair = space.paths.strategy == Strategy::AnyFair;
        space.paths.each_next(&self.moment.machine, |cause, next| {
            let label = match cause {
                // That is no turn to fairness, so no action runs for ever.
                Cause::Turn(Turn { goes_on_running: true, .. }) | Cause::Inputs(_) => Label::EVENT,
                Cause::Turn(Turn { choice: Some(choice), .. }) if is_fair => {
                    *choice_labels.entry(choice).or_insert_with(|| space.label_of(choice))
                }
                Cause::Turn(_) => Label::TURN,
                Cause::Event(place) => space.event_labels[place],
            };
            successors.push(label, |packer| pack(next, packer));
        })
    }

    fn jump(&mut self, moves: &Instance) -> Result<bool, Limit> {
        self.moment.jump(moves.index, &moves.values)
    }
}
