//! The part of the greenhouse controller that needs no particular chip, and so also runs on the desktop.
#![no_std]

pub mod actuators;
pub mod sensors;
pub mod simulation;
pub mod story;
pub mod wiring;

pub use dribble_agent::Stop;

/// How long one of the agent's ticks takes.
pub const TICK_MS: u32 = 100;

dribble_agent::include_agent!("greenhouse.agent");
