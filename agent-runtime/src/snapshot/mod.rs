//! Saving and restoring. `docs/snapshots.md` describes the format.
//!
//! This is the one part of the runtime that allocates, and no transition calls it.

mod agenda;
mod edits;
mod envelope;
mod equivalence;
mod error;
mod format;
mod formula;
mod glossary;
mod interface;
mod mind;
mod notes;
mod pattern;
mod plan;
#[cfg(feature = "std")]
mod population;
mod reader;
mod selector;

pub use error::RestoreError;
pub use format::Snapshot;
pub use glossary::*;
pub use interface::*;
#[cfg(feature = "std")]
pub use population::{PopulationSnapshot, restore_population, save_population};
pub use selector::SaveableSelector;
pub use serde;

use crate::machine::Machine;
use edits::Edits;
use envelope::Envelope;
use error::{Quoted, refuse};
use format::State;
use reader::Reader;

pub fn save<P: Saveable>(machine: &Machine<P>) -> Snapshot {
    Snapshot(Envelope::new(P::GLOSSARY.declared, save_state(machine)))
}

fn save_state<P: Saveable>(machine: &Machine<P>) -> State {
    let (lapses, lanes, turn) = Default::default();
    State {
        beliefs: mind::save_beliefs(machine.beliefs()),
        sentences: mind::save_sentences(machine.beliefs()),
        goals: mind::save_goals(machine.goals()),
        active: agenda::save(machine),
        plan: plan::save_steps::<P>(&machine.plan),
        reactions: plan::save_reactions(machine),
        host: plan::save_host(machine),
        select: machine.selector.save(),
        lapses,
        notes: notes::save(machine.beliefs()),
        lanes,
        turn,
    }
}

pub fn restore<P: Saveable>(snapshot: &Snapshot) -> Result<Machine<P>, RestoreError> {
    let contents = snapshot.0.contents()?;
    let edits = Edits::between(contents.declared.as_deref(), P::GLOSSARY.declared)?;
    restore_state(&Reader::new(P::GLOSSARY), &edits, &contents.body)
}

fn restore_state<P: Saveable>(reader: &Reader, edits: &Edits, state: &State) -> Result<Machine<P>, RestoreError> {
    refuse_what_no_program_has(state)?;
    let state = edits.reordered(state);
    let mut machine = Machine::new(P::Selector::restore(reader, &state.select).map_err(|it| it.within("select"))?);
    machine.mind.beliefs = mind::restore_beliefs(reader, edits, &state)?;
    notes::restore(reader, &state.notes, &mut machine.mind.beliefs).map_err(|it| it.within("notes"))?;
    machine.mind.goals =
        mind::restore_goals(reader, &state.goals, machine.beliefs()).map_err(|it| it.within("goals"))?;
    machine.plan = plan::restore_steps::<P>(reader, &state.plan).map_err(|it| it.within("plan"))?;
    plan::restore_reactions(&mut machine, &state.reactions).map_err(|it| it.within("reactions"))?;
    machine.running = plan::restore_host(reader, &machine, &state.host).map_err(|it| it.within("host"))?;
    agenda::restore(reader, &mut machine, &state.active).map_err(|it| it.within("active"))?;
    Ok(machine)
}

/// The format has room for more than the language. To drop any of it would lose state.
fn refuse_what_no_program_has(state: &State) -> Result<(), RestoreError> {
    if let Some(lapse) = state.lapses.first() {
        refuse!("nothing in the program lets {} lapse", Quoted(&lapse.belief)).map_err(|it| it.within("lapses"))
    } else if let Some(lane) = state.lanes.first().map(|it| &it.lane).or(state.turn.as_ref()) {
        refuse!("{} is not the name of a lane", Quoted(lane)).map_err(|it| it.within("lanes"))
    } else {
        Ok(())
    }
}
