//! Numbers and triggers, to search for panics, formatting and wide division.
#![no_std]
#![no_main]

measure::probe!(picker);
