//! A team with its mail.

use super::edits::Edits;
use super::envelope::{Body, Envelope};
use super::error::{Quoted, RestoreError, Restored, refuse};
use super::format::State;
use super::reader::Reader;
use super::{Saveable, restore_state, save_state};
use crate::team::{Addressed, Cast, Crew, Placed, Queue, Role};
use crate::text::parse::parse_symbol;
use crate::text::schema::Symbol;
use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use serde::de::{self, SeqAccess};
use serde::{Deserialize, Serialize};

/// A `Team`'s whole state, as `Team::snapshot` makes it: its members, their mail, and whose turn it is.
///
/// It serializes just as the team does. `Team::restore` gives the cause of a refusal even in a format whose errors hold
/// no text, such as `postcard`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct TeamSnapshot(Envelope<Roll>);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Roll {
    members: Vec<SavedMember>,
    /// The member that is tried first.
    turn: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedMember {
    member: String,
    agent: State,
    mail: Vec<String>,
}

impl Body for Roll {
    const FIELDS: &'static [&'static str; 3] = &["version", "declared", "team"];

    fn of_version_1<'de, A: SeqAccess<'de>>(_: &mut A) -> Result<Option<Self>, A::Error> {
        Err(de::Error::custom("version 1 holds one agent, and no team"))
    }
}

#[derive(Default)]
pub struct TeamSaving {
    declared: Vec<String>,
    members: Vec<SavedMember>,
}

impl TeamSaving {
    pub fn add<P: Saveable + Role>(&mut self, crew: &Crew<P::Cast>) {
        self.declared.extend(P::GLOSSARY.declared.iter().map(|it| format!("{}: {it}", P::NAME)));
        for Placed { position, own } in crew.machines::<P>() {
            let mail = crew.mail::<P>(position).filter_map(|it| P::message_of(position, it)).map(|it| it.to_string());
            let member = P::member(position).map(|it| it.to_string()).unwrap_or_default();
            self.members.push(SavedMember { member, agent: save_state(own), mail: mail.collect() });
        }
    }

    pub fn finish<C: Cast>(self, crew: &Crew<C>) -> TeamSnapshot {
        let turn = C::Member::from_number(crew.turn.into()).map(|it| it.to_string()).unwrap_or_default();
        let declared: Vec<_> = self.declared.iter().map(String::as_str).collect();
        TeamSnapshot(Envelope::new(&declared, Roll { members: self.members, turn }))
    }
}

pub struct TeamLoading<'a> {
    declared: Option<&'a [String]>,
    /// By their numbers.
    members: BTreeMap<usize, &'a SavedMember>,
}

impl<'a> TeamLoading<'a> {
    /// `crew` is new. A member that the snapshot lacks stays so.
    pub fn begin<C: Cast>(snapshot: &'a TeamSnapshot, crew: &mut Crew<C>) -> Restored<Self> {
        let of_team = |field| move |error: RestoreError| error.within(field).of("the team");
        let number =
            |text: &str| parse_symbol::<C::Member>(text).map(|it| it.number() as usize).map_err(RestoreError::new);
        let (contents, mut members) = (snapshot.0.contents().map_err(|it| it.of("the team"))?, BTreeMap::new());
        for saved in &contents.body.members {
            if members.insert(number(&saved.member).map_err(of_team("members"))?, saved).is_some() {
                return refuse!("{} is listed twice", Quoted(&saved.member)).map_err(of_team("members"));
            }
        }
        crew.turn = number(&contents.body.turn).map_err(of_team("turn"))? as u16;
        Ok(Self { declared: contents.declared.as_deref(), members })
    }

    pub fn load<P: Saveable + Role>(&self, crew: &mut Crew<P::Cast>) -> Restored<()> {
        let own = |text: &String| Some(text.strip_prefix(P::NAME)?.strip_prefix(": ")?.to_string());
        let declared: Option<Vec<_>> = self.declared.map(|all| all.iter().filter_map(own).collect());
        let edits = Edits::between(declared.as_deref(), P::GLOSSARY.declared).map_err(|it| it.of("the team"))?;
        let reader = Reader::new(P::GLOSSARY);
        self.members.range(P::MEMBERS).try_for_each(|(&number, saved)| {
            let loaded = load_member::<P>(&reader, &edits, saved, number - P::MEMBERS.start, crew);
            loaded.map_err(|error| error.of(Quoted(saved.member.trim())))
        })
    }
}

fn load_member<P: Saveable + Role>(
    reader: &Reader,
    edits: &Edits,
    saved: &SavedMember,
    position: usize,
    crew: &mut Crew<P::Cast>,
) -> Restored<()> {
    let machine = restore_state::<P>(reader, edits, &saved.agent)?;
    if let Some(other) = machine.member_name().filter(|_| machine.beliefs().position() != position) {
        return refuse!("they are those of `{other}`").map_err(|it| it.within("beliefs"));
    }
    crew.machine_mut::<P>(position).into_iter().for_each(|own| own.clone_from(&machine));
    let Some(mailbox) = P::mailboxes_mut(&mut crew.office.mailboxes).get_mut(position) else { return Ok(()) };
    let mut post = |text: &String| {
        let message = reader.symbol::<<P::Cast as Cast>::Message>(&edits.reordered_message(text))?;
        match P::event_of(message).filter(|_| message.receiver_numbers().contains(&(P::MEMBERS.start + position))) {
            None => refuse!("{} is for another member", Quoted(text)),
            Some(_) if !mailbox.has_room() => {
                refuse!("it has {} messages, and the program's `mailbox` is {}", saved.mail.len(), P::Mailbox::CAPACITY)
            }
            Some(event) => {
                mailbox.push(event);
                Ok(())
            }
        }
    };
    saved.mail.iter().try_for_each(&mut post).map_err(|it| it.within("mail"))
}

/// Expands in the team's private module.
#[doc(hidden)]
#[macro_export]
macro_rules! __team_snapshot_interface {
    ($($role:ident)*) => {
        const _: () = {
            use $crate::private::snapshot::serde::{Deserialize, Deserializer, Serialize, Serializer, de};
            use $crate::private::snapshot::{RestoreError, TeamLoading, TeamSaving, TeamSnapshot};

            impl Team {
                /// The state of all members, with their mail, in the program's names and values.
                #[inline]
                #[must_use]
                pub fn snapshot(&self) -> TeamSnapshot {
                    let mut saving = TeamSaving::default();
                    $(saving.add::<$role>(&self.crew);)*
                    saving.finish(&self.crew)
                }

                /// The team that the snapshot describes. A member that it lacks is as it starts.
                ///
                /// # Errors
                /// Refuses a snapshot that is inconsistent, or names something that the program does not have.
                #[inline]
                pub fn restore(snapshot: &TeamSnapshot) -> Result<Self, RestoreError> {
                    let restored = with_room::<Self, _>(|| {
                        let mut team = <Self as $crate::NewBoxed>::new_boxed();
                        let loading = TeamLoading::begin(snapshot, &mut team.crew)?;
                        $(loading.load::<$role>(&mut team.crew)?;)*
                        Ok::<_, RestoreError>(team)
                    });
                    Ok(*restored?)
                }
            }

            impl Serialize for Team {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    self.snapshot().serialize(serializer)
                }
            }

            impl<'de> Deserialize<'de> for Team {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    Self::restore(&TeamSnapshot::deserialize(deserializer)?).map_err(de::Error::custom)
                }
            }
        };
    };
}
