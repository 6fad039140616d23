//! Tests of the model checker. Each `check` item in a program here is a test too.
#![cfg(test)]

mod attributes;
mod limits;
mod meaning;
mod memory;
mod naive;
mod papers;
mod random;
mod sensors;
mod shipped;
mod stories;
mod structures;
mod teams;
mod ticks;
