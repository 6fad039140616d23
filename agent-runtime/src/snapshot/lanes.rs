//! What each lane has for itself, and whose turn it is.

use super::error::{Quoted, RestoreError, Restored, refuse};
use super::format::{Lane, Select, State};
use super::glossary::Saveable;
use super::reader::Reader;
use super::selector::SaveableSelector;
use super::{notes, plan};
use crate::machine::Machine;
use crate::machine::lanes::Lanes;
use crate::machine::select::Selector;
use crate::storage::Blank;
use alloc::string::{String, ToString};
use alloc::{collections::BTreeSet, vec::Vec};

/// The main lane, and the others.
pub(super) fn save<P: Saveable>(machine: &Machine<P>) -> (Lane, Vec<Lane>) {
    let (mut notes, mut lanes) = (notes::save(machine.beliefs()), Vec::new());
    machine.any_lane(|focused| {
        let (number, select) = (focused.beliefs().lane(), focused.selector.save());
        lanes.push(Lane {
            lane: P::SCHEMA.lane(number).to_string(),
            plan: plan::save_steps(focused),
            reactions: plan::save_reactions(focused),
            host: plan::save_host(focused),
            // The random state is the main lane's to hold.
            select: if number > 0 && matches!(select, Select::Random(_)) { Select::First } else { select },
            notes: notes.remove(&number).unwrap_or_default(),
        });
        false
    });
    (lanes.remove(0), lanes)
}

pub(super) fn save_turn<P: Saveable>(machine: &Machine<P>) -> Option<String> {
    let last = (machine.lanes.turn() + P::Lanes::COUNT - 1) % P::Lanes::COUNT;
    (machine.lanes.turn() > 0).then(|| P::SCHEMA.lane(last).to_string())
}

/// A lane that the snapshot lacks stays as it starts.
pub(super) fn restore<P: Saveable>(reader: &Reader, state: &State, machine: &mut Machine<P>) -> Restored<()> {
    let State { plan, reactions, host, select, notes, .. } = state.clone();
    let main = Lane { lane: String::new(), plan, reactions, host, select, notes };
    machine.in_lane(0, |focused| restore_lane(reader, &main, focused))?;
    let mut seen = BTreeSet::from([0]);
    for saved in &state.lanes {
        let number = number_of::<P>(reader, &saved.lane).map_err(|it| it.within("lanes"))?;
        if !seen.insert(number) {
            return refuse!("{} is listed twice", Quoted(&saved.lane)).map_err(|it| it.within("lanes"));
        }
        let restored = machine.in_lane(number, |focused| restore_lane(reader, saved, focused));
        restored.map_err(|error| error.at(&saved.lane).within("lanes"))?;
    }
    if let Some(last) = &state.turn {
        machine.lanes.set_turn(number_of::<P>(reader, last).map_err(|it| it.within("turn"))? + 1);
    }
    Ok(())
}

fn number_of<P: Saveable>(reader: &Reader, text: &str) -> Restored<usize> {
    if text.trim() == "main" {
        return Ok(0);
    }
    let lane = reader.call(text, P::SCHEMA.lanes, "a lane")?;
    Ok(P::SCHEMA.lanes.get(lane.symbol).map_or(0, |item| item.number_of(&lane.arguments) as usize))
}

fn restore_lane<P: Saveable>(reader: &Reader, saved: &Lane, machine: &mut Machine<P>) -> Restored<()> {
    let within = |field| move |error: RestoreError| error.within(field);
    let mut position = Blank::BLANK;
    P::Selector::restore(reader, &saved.select).map_err(within("select"))?.swap_position(&mut position);
    machine.selector.swap_position(&mut position);
    notes::restore(reader, &saved.notes, &mut machine.mind.beliefs).map_err(within("notes"))?;
    plan::restore_steps(reader, machine, &saved.plan).map_err(within("plan"))?;
    plan::restore_reactions(machine, &saved.reactions).map_err(within("reactions"))?;
    machine.running = plan::restore_host(reader, machine, &saved.host).map_err(within("host"))?;
    Ok(())
}
