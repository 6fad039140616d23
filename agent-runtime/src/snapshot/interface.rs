//! `Serialize` and `Deserialize` for generated types.

use super::{RestoreError, Snapshot};
use crate::text::schema::Value;
use crate::{Literal, ParseError};
use core::{fmt, marker::PhantomData, str::FromStr};
use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Reads what `Display` writes.
pub fn deserialize_text<'de, T: FromStr<Err = ParseError>, D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
    struct Parsed<T>(PhantomData<T>);

    impl<T: FromStr<Err = ParseError>> Visitor<'_> for Parsed<T> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a name from the agent's program, with any arguments")
        }

        fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
            text.parse().map_err(E::custom)
        }
    }

    from.deserialize_str(Parsed(PhantomData))
}

pub fn serialize_text<S: Serializer>(value: &impl fmt::Display, to: S) -> Result<S::Ok, S::Error> {
    to.collect_str(value)
}

/// A name is a string, and a number a number.
pub fn serialize_value<V: Value, S: Serializer>(value: &V, to: S) -> Result<S::Ok, S::Error> {
    match V::TYPE.name_of(value.raw()) {
        Some(name) => to.serialize_str(name),
        None => to.serialize_i32(value.raw()),
    }
}

pub fn deserialize_value<'de, V, D>(from: D) -> Result<V, D::Error>
where
    V: Value + FromStr<Err = ParseError>,
    D: Deserializer<'de>,
{
    if !V::TYPE.names.is_empty() {
        return deserialize_text(from);
    }
    let number = i32::deserialize(from)?;
    V::from_raw(number).map_or_else(|| alloc::format!("{number}").parse().map_err(de::Error::custom), Ok)
}

impl<B: fmt::Display> Serialize for Literal<B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_text(self, serializer)
    }
}

impl<'de, B: FromStr<Err = ParseError>> Deserialize<'de> for Literal<B> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserialize_text(deserializer)
    }
}

/// Implements both traits by two functions. The user's types, which may be called `S` or `Result`, are in scope.
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_by {
    ($type:ty, $serialize:ident, $deserialize:ident) => {
        impl $crate::private::snapshot::serde::Serialize for $type {
            fn serialize<__S: $crate::private::snapshot::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::private::snapshot::$serialize(self, serializer)
            }
        }

        impl<'de> $crate::private::snapshot::serde::Deserialize<'de> for $type {
            fn deserialize<__D: $crate::private::snapshot::serde::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $crate::private::snapshot::$deserialize(deserializer)
            }
        }
    };
}

/// `Agent::restore`, on whatever stack it is called from.
pub trait Restore: Sized {
    fn restore_here(snapshot: &Snapshot) -> Result<Self, RestoreError>;
}

/// Expands in the generated `machine`, where no name is the user's.
#[doc(hidden)]
#[macro_export]
macro_rules! __snapshot_interface {
    ($agent:ty) => {
        const _: () = {
            use $crate::private::snapshot::serde::{Deserialize, Deserializer, Serialize, Serializer, de};
            use $crate::private::snapshot::{Restore, RestoreError, Snapshot, restore, save};

            impl Restore for $agent {
                #[inline]
                fn restore_here(snapshot: &Snapshot) -> Result<Self, RestoreError> {
                    restore(snapshot).map(|machine| Self { machine })
                }
            }

            impl $agent {
                /// The agent's whole state, in the program's names and values.
                #[inline]
                #[must_use]
                pub fn snapshot(&self) -> Snapshot {
                    save(&self.machine)
                }

                /// The agent that the snapshot describes. It may come from an earlier version of the program.
                ///
                /// # Errors
                /// Refuses a snapshot that is inconsistent, or names something that the program does not have.
                #[inline]
                pub fn restore(snapshot: &Snapshot) -> Result<Self, RestoreError> {
                    Ok(*<Self as $crate::NewBoxed>::restore_boxed(snapshot)?)
                }
            }

            impl Serialize for $agent {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    self.snapshot().serialize(serializer)
                }
            }

            impl<'de> Deserialize<'de> for $agent {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    let snapshot = Snapshot::deserialize(deserializer)?;
                    Ok(*<Self as $crate::NewBoxed>::restore_boxed(&snapshot).map_err(de::Error::custom)?)
                }
            }
        };
    };
}
