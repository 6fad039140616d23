//! The transition rules that generated agents run on.
#![no_std]
