//! Saving and restoring. `docs/snapshots.md` describes the format.
//!
//! This is the one part of the runtime that allocates, and no transition calls it.

mod agenda;
mod equivalence;
mod error;
mod format;
mod formula;
mod glossary;
mod interface;
mod mind;
mod pattern;
mod plan;
mod reader;
mod selector;

pub use error::RestoreError;
pub use format::Snapshot;
pub use glossary::*;
pub use interface::*;
pub use selector::SaveableSelector;
pub use serde;

use crate::machine::Machine;
use format::State;
use reader::Reader;

pub fn save<P: Saveable>(machine: &Machine<P>) -> Snapshot {
    Snapshot::of(State {
        beliefs: mind::save_beliefs(machine.beliefs()),
        sentences: mind::save_sentences(machine.beliefs()),
        goals: mind::save_goals(machine.goals()),
        active: agenda::save(machine),
        plan: plan::save_steps::<P>(&machine.plan),
        reactions: plan::save_reactions(machine),
        host: plan::save_host(machine),
        select: machine.selector.save(),
    })
}

pub fn restore<P: Saveable>(snapshot: &Snapshot) -> Result<Machine<P>, RestoreError> {
    let (state, reader) = (snapshot.state()?, Reader::new(P::GLOSSARY));
    let mut machine = Machine::new(P::Selector::restore(&reader, &state.select).map_err(|it| it.within("select"))?);
    machine.mind.beliefs = mind::restore_beliefs(&reader, state)?;
    machine.mind.goals =
        mind::restore_goals(&reader, &state.goals, machine.beliefs()).map_err(|it| it.within("goals"))?;
    machine.plan = plan::restore_steps::<P>(&reader, &state.plan).map_err(|it| it.within("plan"))?;
    plan::restore_reactions(&mut machine, &state.reactions).map_err(|it| it.within("reactions"))?;
    machine.running = plan::restore_host(&reader, &machine, &state.host).map_err(|it| it.within("host"))?;
    agenda::restore(&reader, &mut machine, &state.active).map_err(|it| it.within("active"))?;
    Ok(machine)
}
