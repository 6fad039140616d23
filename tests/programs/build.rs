//! Writes a test for each seed of `SEEDS` (such as `3,40..60`), or of the quick batch, and for each regression.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use agent_judge::random;

fn main() {
    println!("cargo::rerun-if-env-changed=SEEDS");
    println!("cargo::rerun-if-changed=../differential/regressions");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    let mut tests = String::new();
    let chosen = env::var("SEEDS").ok();
    for seed in chosen.as_deref().map_or_else(|| random::QUICK_BATCH.collect(), seeds) {
        let path = out.join(format!("program_{seed}.agent"));
        fs::write(&path, random::program(seed)).expect("the build folder can be written");
        add_test(&mut tests, &path, seed..seed + 1);
    }
    if chosen.is_none() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../differential/regressions");
        for entry in fs::read_dir(folder).expect("the folder exists") {
            add_test(&mut tests, &entry.expect("the folder can be read").path(), 0..4);
        }
    }
    let tests = format!("#[macro_export] macro_rules! each_program {{ () => {{ {tests} }} }}");
    fs::write(out.join("tests.rs"), tests + &checked_programs(&out)).expect("the build folder can be written");
}

/// Programs with checks, for the seeds of `CHECK_SEEDS`.
fn checked_programs(out: &Path) -> String {
    println!("cargo::rerun-if-env-changed=CHECK_SEEDS");
    let checks: Vec<_> = (0..random::checks::CHECKS).map(|number| format!("c{number}")).collect();
    let mut tests = String::new();
    for seed in seeds(&env::var("CHECK_SEEDS").unwrap_or_else(|_| "0..16".to_owned())) {
        let path = out.join(format!("checked_{seed}.agent"));
        fs::write(&path, random::checks::checked_program(seed)).expect("the build folder can be written");
        writeln!(tests, "agrees!(checked_{seed}, {path:?}, {});", checks.join(" ")).expect("a string can be written");
    }
    format!("#[macro_export] macro_rules! each_checked_program {{ () => {{ {tests} }} }}")
}

fn seeds(list: &str) -> Vec<u64> {
    let number = |text: &str| text.trim().parse().unwrap_or_else(|_| panic!("SEEDS: `{text}` is not a number"));
    let range = |part: &str| match part.split_once("..") {
        Some((from, to)) => number(from)..number(to),
        None => number(part)..number(part) + 1,
    };
    list.split(',').flat_map(range).collect()
}

fn add_test(tests: &mut String, program: &Path, scripts: std::ops::Range<u64>) {
    let name = program.file_stem().expect("a program is a file").display();
    writeln!(tests, "agrees!({name}, {program:?}, {scripts:?});").expect("a string can be written");
}
