//! `Serialize` and `Deserialize` for the generated `Population`.

/// Expands inside the program's module, where `__runtime` is the library and a type may be called `S` or `Result`.
#[doc(hidden)]
#[macro_export]
macro_rules! __population_serde {
    () => {
        const _: () = {
            use self::__runtime::snapshot::serde::{Deserialize, Deserializer, Serialize, Serializer, de};
            use self::__runtime::snapshot::{PopulationSnapshot, RestoreError, restore_population, save_population};
            use ::core::prelude::rust_2021::{Default, From, Iterator, Result, TryFrom};
            use $crate::private::with_room;

            impl From<&Population> for PopulationSnapshot {
                fn from(population: &Population) -> Self {
                    with_room::<Agent, _>(|| save_population(population.iter().map(|agent| agent.machine)))
                }
            }

            impl TryFrom<&PopulationSnapshot> for Population {
                type Error = RestoreError;

                fn try_from(snapshot: &PopulationSnapshot) -> Result<Self, RestoreError> {
                    let mut population = <Self as Default>::default();
                    let restore = || restore_population(snapshot, |agent| _ = population.crowd.push(agent));
                    with_room::<Agent, _>(restore).map(|()| population)
                }
            }

            impl Serialize for Population {
                fn serialize<__S: Serializer>(&self, serializer: __S) -> Result<__S::Ok, __S::Error> {
                    PopulationSnapshot::from(self).serialize(serializer)
                }
            }

            impl<'de> Deserialize<'de> for Population {
                fn deserialize<__D: Deserializer<'de>>(deserializer: __D) -> Result<Self, __D::Error> {
                    let snapshot = PopulationSnapshot::deserialize(deserializer)?;
                    <Self as TryFrom<_>>::try_from(&snapshot).map_err(de::Error::custom)
                }
            }
        };
    };
}
