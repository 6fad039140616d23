//! Saving and restoring. `docs/snapshots.md` describes the format.
//!
//! It allocates, and no transition calls it.

mod agenda;
mod edits;
mod envelope;
mod equivalence;
mod error;
mod format;
mod formula;
mod glossary;
mod identity;
mod interface;
mod lanes;
mod lapses;
mod mind;
mod notes;
mod pattern;
mod plan;
#[cfg(feature = "std")]
mod population;
mod reader;
mod selector;
mod team;

pub use error::RestoreError;
pub use format::Snapshot;
pub use glossary::*;
pub use interface::*;
#[cfg(feature = "std")]
pub use population::{PopulationSnapshot, restore_population, save_population};
pub use selector::SaveableSelector;
pub use serde;
pub use team::{TeamLoading, TeamSaving, TeamSnapshot};

use crate::machine::Machine;
use edits::Edits;
use envelope::Envelope;
use format::{Lane, State};
use reader::Reader;

pub fn save<P: Saveable>(machine: &Machine<P>) -> Snapshot {
    Snapshot(Envelope::new(P::GLOSSARY.declared, save_state(machine)))
}

fn save_state<P: Saveable>(machine: &Machine<P>) -> State {
    let (Lane { plan, reactions, host, select, notes, .. }, lanes) = lanes::save(machine);
    State {
        beliefs: identity::save(machine).into_iter().chain(mind::save_beliefs(machine.beliefs())).collect(),
        sentences: mind::save_sentences(machine.beliefs()),
        goals: mind::save_goals(machine.goals()),
        active: agenda::save(machine),
        plan,
        reactions,
        host,
        select,
        lapses: lapses::save(machine.beliefs()),
        notes,
        lanes,
        turn: lanes::save_turn(machine),
    }
}

pub fn restore<P: Saveable>(snapshot: &Snapshot) -> Result<Machine<P>, RestoreError> {
    let contents = snapshot.0.contents()?;
    let edits = Edits::between(contents.declared.as_deref(), P::GLOSSARY.declared)?;
    restore_state(&Reader::new(P::GLOSSARY), &edits, &contents.body)
}

fn restore_state<P: Saveable>(reader: &Reader, edits: &Edits, state: &State) -> Result<Machine<P>, RestoreError> {
    let mut state = edits.reordered(state);
    let position = identity::take::<P>(reader, &mut state).map_err(|it| it.within("beliefs"))?;
    let mut machine = Machine::<P>::new(P::Selector::restore(reader, &state.select).map_err(|it| it.within("select"))?);
    machine.take_position(position);
    machine.mind.beliefs = mind::restore_beliefs(reader, edits, &state)?;
    machine.mind.beliefs.put_position(position);
    lapses::restore(reader, &state.lapses, &mut machine.mind.beliefs).map_err(|it| it.within("lapses"))?;
    machine.mind.goals =
        mind::restore_goals(reader, &state.goals, machine.beliefs()).map_err(|it| it.within("goals"))?;
    lanes::restore(reader, &state, &mut machine)?;
    agenda::restore(reader, &mut machine, &state.active).map_err(|it| it.within("active"))?;
    Ok(machine)
}
