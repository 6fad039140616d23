//! Writes a test of a program with checks for each seed of `CHECK_SEEDS`, such as `3,40..60`, of a team for each of
//! `TEAM_SEEDS`, and of the thesis's propositions for each of `THESIS_SEEDS`.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use agent_judge::random::{self, checks, dribble, teams};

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
    write_teams(&out);
    write_dribble_agents(&out);
}

fn write_dribble_agents(out: &Path) {
    println!("cargo::rerun-if-env-changed=THESIS_SEEDS");
    let seeds = random::seeds_in("THESIS_SEEDS").unwrap_or_else(|| (0..3).collect());
    let agents = seeds
        .into_iter()
        .map(|seed| format!("dribble_agent::agent! {{ {} }}\n", dribble::agent_with_propositions(seed)));
    fs::write(out.join("dribble.rs"), String::from_iter(agents)).expect("the build folder can be written");
}

fn write_teams(out: &Path) {
    println!("cargo::rerun-if-env-changed=TEAM_SEEDS");
    let names: String = (0..teams::CHECKS).map(|number| format!(" reduced_{number} full_{number}")).collect();
    let test = |seed| {
        let path = out.join(format!("team_{seed}.agent"));
        fs::write(&path, teams::team_program(seed)).expect("the build folder can be written");
        format!("reduces_soundly!(team_{seed}, {path:?},{names});\n")
    };
    let tests: String =
        random::seeds_in("TEAM_SEEDS").unwrap_or_else(|| (0..2).collect()).into_iter().map(test).collect();
    fs::write(out.join("teams.rs"), tests).expect("the build folder can be written");
}
