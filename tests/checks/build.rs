//! Writes a test of a program with checks for each seed of `CHECK_SEEDS`, such as `3,40..60`.

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use agent_judge::random::{self, checks};

fn main() {
    println!("cargo::rerun-if-env-changed=CHECK_SEEDS");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    let names: Vec<_> = (0..checks::CHECKS).map(|number| format!("c{number}")).collect();
    let mut tests = String::new();
    for seed in random::seeds_in("CHECK_SEEDS").unwrap_or_else(|| (0..5).collect()) {
        let path = out.join(format!("checked_{seed}.agent"));
        fs::write(&path, checks::checked_program(seed)).expect("the build folder can be written");
        writeln!(tests, "agrees!(checked_{seed}, {path:?}, {});", names.join(" ")).expect("a string can be written");
    }
    fs::write(out.join("programs.rs"), tests).expect("the build folder can be written");
}
