//! The three-block tower's flash.
#![no_std]
#![no_main]

measure::probe!(dribble_tower);
