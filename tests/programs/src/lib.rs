//! `each_program!()` calls the caller's `agrees!` with the name, the path and the scripts' seeds of each program.

include!(concat!(env!("OUT_DIR"), "/tests.rs"));
