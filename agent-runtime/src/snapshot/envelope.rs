//! What stands around a saved state: the format's version, and what the program declared.

use super::error::{RestoreError, Restored};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::{fmt, marker::PhantomData};
use serde::de::{self, DeserializeOwned, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::ser::{self, SerializeStruct};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

const VERSION: u32 = 2;

pub(super) trait Body: Serialize + DeserializeOwned {
    /// The envelope's. The last is the body's own.
    const FIELDS: &'static [&'static str; 3];

    /// Reads it from a format that knows fields by their order. By their names, version 2 reads version 1 too.
    fn of_version_1<'de, A: SeqAccess<'de>>(fields: &mut A) -> Result<Option<Self>, A::Error>;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Envelope<B> {
    Known(Contents<B>),
    /// Its state is left unread, so that the complaint is of the version and not of its fields.
    OfVersion(u32),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Contents<B> {
    /// `None` if it was saved as version 1.
    pub declared: Option<Vec<String>>,
    pub body: B,
}

impl<B> Envelope<B> {
    pub fn new(declared: &[&str], body: B) -> Self {
        Self::Known(Contents { declared: Some(declared.iter().map(ToString::to_string).collect()), body })
    }

    pub fn contents(&self) -> Restored<&Contents<B>> {
        match self {
            Self::Known(contents) => Ok(contents),
            Self::OfVersion(version) => Err(RestoreError::new(format_args!(
                "the snapshot has version {version}, and this build reads versions 1 to {VERSION}"
            ))),
        }
    }
}

impl<B: Body> Serialize for Envelope<B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Contents { declared, body } = self.contents().map_err(ser::Error::custom)?;
        let mut fields = serializer.serialize_struct("Snapshot", B::FIELDS.len())?;
        fields.serialize_field("version", &VERSION)?;
        fields.serialize_field("declared", declared)?;
        fields.serialize_field(B::FIELDS[2], body)?;
        fields.end()
    }
}

impl<'de, B: Body> Deserialize<'de> for Envelope<B> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct("Snapshot", B::FIELDS, Opener(PhantomData))
    }
}

struct Opener<B>(PhantomData<B>);

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "snake_case")]
enum Key {
    Version,
    Declared,
    Other(String),
}

/// A field that comes before the version. Being untagged, it is read whole first, so a fault in it stops nothing.
#[derive(Deserialize)]
#[serde(untagged)]
enum Buffered<T> {
    Read(Attempt<T>),
}

struct Attempt<T>(Result<T, String>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Attempt<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(T::deserialize(deserializer).map_err(|error| error.to_string())))
    }
}

/// Reads a field into its slot. Until the version is known, a fault is only noted.
fn read<'de, T: Deserialize<'de>, A: MapAccess<'de>>(
    fields: &mut A,
    name: &'static str,
    slot: &mut Option<Attempt<T>>,
    knows_version: bool,
) -> Result<(), A::Error> {
    if slot.is_some() {
        return Err(de::Error::duplicate_field(name));
    }
    let Buffered::Read(attempt) =
        if knows_version { Buffered::Read(Attempt(Ok(fields.next_value()?))) } else { fields.next_value()? };
    *slot = Some(attempt);
    Ok(())
}

fn taken<T, E: de::Error>(slot: Option<Attempt<T>>, name: &'static str) -> Result<T, E> {
    slot.ok_or_else(|| E::missing_field(name))?.0.map_err(E::custom)
}

impl<'de, B: Body> Visitor<'de> for Opener<B> {
    type Value = Envelope<B>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a snapshot, with the fields `version` and `{}`", B::FIELDS[2])
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Envelope<B>, A::Error> {
        let missing = <A::Error as de::Error>::missing_field;
        let (declared, body) = match fields.next_element()?.ok_or_else(|| missing("version"))? {
            1 => (None, B::of_version_1(&mut fields)?),
            VERSION => (fields.next_element()?.ok_or_else(|| missing("declared"))?, fields.next_element()?),
            version => return Ok(Envelope::OfVersion(version)),
        };
        Ok(Envelope::Known(Contents { declared, body: body.ok_or_else(|| missing(B::FIELDS[2]))? }))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Envelope<B>, A::Error> {
        let (mut version, mut declared, mut body, mut unknown) = (None, None, None, None);
        while let Some(key) = fields.next_key()? {
            match key {
                Key::Version if version.is_some() => return Err(de::Error::duplicate_field("version")),
                Key::Version => version = Some(fields.next_value()?),
                Key::Declared => read(&mut fields, "declared", &mut declared, version.is_some())?,
                Key::Other(name) if name == B::FIELDS[2] => {
                    read(&mut fields, B::FIELDS[2], &mut body, version.is_some())?
                }
                Key::Other(name) => unknown = unknown.or(Some(fields.next_value().map(|IgnoredAny| name)?)),
            }
            if let Some(version) = version.filter(|version| !(1..=VERSION).contains(version)) {
                while fields.next_entry::<IgnoredAny, IgnoredAny>()?.is_some() {}
                return Ok(Envelope::OfVersion(version));
            }
        }
        let version = version.ok_or_else(|| de::Error::missing_field("version"))?;
        if let Some(name) = unknown {
            return Err(de::Error::unknown_field(&name, B::FIELDS));
        }
        let body = taken::<_, A::Error>(body, B::FIELDS[2])?;
        let declared =
            if version == 1 && declared.is_none() { None } else { taken::<_, A::Error>(declared, "declared")? };
        Ok(Envelope::Known(Contents { declared, body }))
    }
}
