//! Writes the random programs.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use agent_judge::random;
use dribble_agent_compiler::{analyse::analyse, resolve_text, slice::slice};

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    fs::write(out.join("programs.rs"), tests(&out)).expect("the build folder can be written");
    if cfg!(feature = "population") {
        fs::write(out.join("sliced.rs"), sliced_programs()).expect("the build folder can be written");
    }
}

/// A test for each seed of `SEEDS`, or else for the first 16 and each regression.
fn tests(out: &Path) -> String {
    println!("cargo::rerun-if-env-changed=SEEDS");
    println!("cargo::rerun-if-changed=regressions");
    let mut tests = String::new();
    let chosen = random::seeds_in("SEEDS");
    for seed in chosen.clone().unwrap_or_else(|| (0..16).collect()) {
        let path = out.join(format!("program_{seed}.agent"));
        fs::write(&path, random::program(seed)).expect("the build folder can be written");
        add_test(&mut tests, &path, seed..seed + 1);
    }
    if chosen.is_none() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("regressions");
        for entry in fs::read_dir(folder).expect("the folder exists") {
            add_test(&mut tests, &entry.expect("the folder can be read").path(), 0..4);
        }
    }
    tests
}

fn add_test(tests: &mut String, program: &Path, scripts: std::ops::Range<u64>) {
    let name = program.file_stem().expect("a program is a file").display();
    writeln!(tests, "agrees!({name}, {program:?}, {scripts:?});").expect("a string can be written");
}

/// The first `PROGRAMS` programs that the compiler slices, from the seed `FIRST_SEED` on.
fn sliced_programs() -> String {
    let (first, count) = (setting("FIRST_SEED", 132), setting("PROGRAMS", 10));
    let programs = (first..first + 100 * count).map(|seed| (seed, random::program(seed)));
    let (mut modules, mut checks) = (String::new(), String::new());
    for (seed, text) in programs.filter(|(_, text)| is_sliced(text)).take(count as usize) {
        writeln!(modules, "dribble_agent::agent! {{ {text} }}").expect("a string can be written");
        writeln!(checks, "agreement!(agreement, program_{seed}),").expect("a string can be written");
    }
    format!("{modules}\nconst CHECKS: [fn(&Trial) -> Met; {count}] = [{checks}];\n")
}

fn setting(name: &str, otherwise: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(otherwise, |text| text.parse().unwrap_or_else(|_| panic!("{name} is not a number")))
}

fn is_sliced(text: &str) -> bool {
    let program = resolve_text(text).expect("the generator writes valid programs");
    // Analysing the others would take most of the time.
    let is_promising = program.typed_goals.is_empty() && program.types.values().all(|it| it.domain.size() <= 300);
    is_promising && analyse(&program).is_ok_and(|analysis| slice(&program, &analysis).is_ok())
}
