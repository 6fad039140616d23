//! `each_program!()` calls the caller's `agrees!` with the name, the path and the scripts' seeds of each program.
//! `each_checked_program!()` does so with the name, the path and the checks' names of each program with checks.

include!(concat!(env!("OUT_DIR"), "/tests.rs"));
