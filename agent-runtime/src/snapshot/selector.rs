//! The `fair` position and the random state. A program that now selects another way starts as a new agent would.

use super::error::{Quoted, Restored, refuse};
use super::format::Select;
use super::glossary::Saveable;
use super::reader::{Reader, instance_text};
use crate::machine::Machine;
use crate::machine::select::{Candidate, CandidateOf, Fair, First, Random};
use crate::program::{Instance, Program};
use crate::storage::Tuple;
use crate::text::schema::Symbol;
use alloc::{format, string::ToString};

pub trait SaveableSelector<P: Program>: Sized {
    fn save(&self) -> Select
    where
        P: Saveable;

    fn restore(reader: &Reader, saved: &Select) -> Restored<Self>
    where
        P: Saveable;
}

impl<P: Program> SaveableSelector<P> for First {
    fn save(&self) -> Select {
        Select::First
    }

    fn restore(_: &Reader, _: &Select) -> Restored<Self> {
        Ok(Self)
    }
}

impl<Index: Tuple, Values: Tuple, P: Program<Index = Index>> SaveableSelector<P> for Fair<Index, Values> {
    fn save(&self) -> Select
    where
        P: Saveable,
    {
        match self.last() {
            None => Select::First,
            Some(Candidate::Rule(instance)) => Select::AfterRule(instance_text::<P>(instance, usize::MAX)),
            Some(Candidate::Goal(number)) => P::Goal::from_number(number.item(0) as u32)
                .map_or(Select::First, |it| Select::AfterGoal(it.to_string())),
        }
    }

    fn restore(reader: &Reader, saved: &Select) -> Restored<Self>
    where
        P: Saveable,
    {
        let last: Option<CandidateOf<P>> = match saved {
            Select::First | Select::Random(_) => None,
            Select::AfterGoal(text) => {
                Some(Candidate::Goal(Machine::<P>::index(reader.symbol::<P::Goal>(text)?.number() as usize)))
            }
            Select::AfterRule(text) => {
                let (rule, values) = reader.instance::<P>("rule", text)?;
                Some(Candidate::Rule(Instance { rule, values: values.offsets() }))
            }
        };
        Ok(last.map_or(Self::FIRST, Self::after))
    }
}

impl<P: Program> SaveableSelector<P> for Random {
    fn save(&self) -> Select {
        Select::Random(format!("{:016x}", self.0))
    }

    fn restore(_: &Reader, saved: &Select) -> Restored<Self> {
        let Select::Random(digits) = saved else { return Ok(Self(0)) };
        match u64::from_str_radix(digits, 16) {
            Ok(state) if digits.len() == 16 && !digits.starts_with('+') => Ok(Self(state)),
            _ => refuse!("the random state {} is not 16 hexadecimal digits", Quoted(digits)),
        }
    }
}
