//! Conditions with their variables, and the exact propositional logic of their ground instances.

pub mod atoms;
pub mod cond;
mod connectives;
pub mod diagram;
pub mod evaluate;
pub mod facts;
pub mod fuel;
pub mod meaning;
pub mod parts;
pub mod prop;
pub mod simplify;
pub mod theory;
pub mod variables;
pub mod written;
