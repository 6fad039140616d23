//! What the measured binaries share.
#![cfg_attr(target_os = "none", no_std)]

pub mod agents;
#[cfg(target_os = "none")]
pub mod probe;
pub mod replay;
