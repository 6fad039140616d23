//! The flash of the greenhouse's agent.
#![no_std]
#![no_main]

measure::probe!(greenhouse: advance);
