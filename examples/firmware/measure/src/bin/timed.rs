//! Time, blocks and lanes, to search for panics and formatting.
#![no_std]
#![no_main]

measure::probe!(blocks_let, blocks_reactions, lanes_talks: advance, turret: advance);
