//! Writes the random programs that the compiler slices, among the seeds `$FIRST_SEED..`, until it has `$PROGRAMS`.

use dribble_agent_compiler::{analyse::analyse, resolve_text, slice::slice};
use std::fmt::Write;
use std::{env, fs, path::Path};

fn setting(name: &str, otherwise: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(otherwise, |text| text.parse().unwrap_or_else(|_| panic!("{name} is not a number")))
}

fn is_sliced(text: &str) -> bool {
    let program = resolve_text(text).expect("the generator writes valid programs");
    // Analysing the others would take most of the time.
    let is_promising = program.typed_goals.is_empty() && program.types.values().all(|it| it.domain.size() <= 16);
    is_promising && analyse(&program).is_ok_and(|analysis| slice(&program, &analysis).is_ok())
}

fn main() {
    let (first, count) = (setting("FIRST_SEED", 132), setting("PROGRAMS", 20));
    let programs = (first..first + 100 * count).map(|seed| (seed, agent_judge::random::program(seed)));
    let (mut modules, mut checks) = (String::new(), String::new());
    for (seed, text) in programs.filter(|(_, text)| is_sliced(text)).take(count as usize) {
        writeln!(modules, "dribble_agent::agent! {{ {text} }}").unwrap();
        writeln!(checks, "agreement!(agreement, program_{seed}),").unwrap();
    }
    let code = format!("{modules}\nconst CHECKS: [fn(&Trial) -> Met; {count}] = [{checks}];\n");
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("programs.rs"), code).unwrap();
}
