//! Which member of its `agent` item an agent is. The format has no field for that, so it stands among the beliefs.

use super::error::{Restored, refuse};
use super::format::State;
use super::glossary::Saveable;
use super::reader::Reader;
use crate::machine::Machine;
use crate::text::schema::Call;
use alloc::{borrow::Cow, format, string::String};

/// No atom has a space, so this can stand first among the beliefs.
const IDENTITY: &str = "agent ";

pub(super) fn save<P: Saveable>(machine: &Machine<P>) -> Option<String> {
    Some(format!("{IDENTITY}{}", machine.member_name()?))
}

/// Takes it out of the beliefs, and returns the member's position.
pub(super) fn take<P: Saveable>(reader: &Reader, state: &mut Cow<'_, State>) -> Restored<usize> {
    let Some(signature) = P::SCHEMA.member.first() else { return Ok(0) };
    let Some(at) = state.beliefs.iter().position(|it| it.starts_with(IDENTITY)) else {
        let least = Call { signature, rank: 0 };
        return refuse!("they do not say which member this is, as `{IDENTITY}{least}` would");
    };
    let text = state.to_mut().beliefs.remove(at).split_off(IDENTITY.len());
    Ok(signature.number_of(&reader.call(&text, P::SCHEMA.member, "this agent")?.arguments) as usize)
}
