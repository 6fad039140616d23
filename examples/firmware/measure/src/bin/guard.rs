//! The guard's flash.
#![no_std]
#![no_main]

measure::probe!(guard);
