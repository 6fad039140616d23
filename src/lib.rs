//! Compiles agent programs to native state machines.
#![no_std]
