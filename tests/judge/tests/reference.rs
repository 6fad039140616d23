//! The reference interpreter follows every conformance trace, and the player notices when an agent does not.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use agent_judge::Interpreter;
use agent_judge::reference::{Assumptions, Reading};
use agent_judge::trace::{expected_verdicts, try_play};

struct Case {
    name: String,
    program: String,
    trace: String,
}

fn cases() -> Vec<Case> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../conformance/cases");
    let paths = [root.join("random"), root].into_iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let programs = paths.map(|entry| entry.unwrap().path()).filter(|path| path.extension() == Some("agent".as_ref()));
    // The interpreter is of one agent.
    let cases: Vec<_> = programs
        .filter(|path| !path.file_stem().unwrap().to_string_lossy().starts_with("team_"))
        .map(|path| Case {
            name: path.file_stem().unwrap().to_string_lossy().into_owned(),
            program: fs::read_to_string(&path).unwrap(),
            trace: fs::read_to_string(path.with_extension("trace")).unwrap(),
        })
        .collect();
    assert!(!cases.is_empty());
    cases
}

#[test]
fn follows_every_trace() {
    let difference = |case: Case| {
        let problem = try_play(&mut Interpreter::from_text(&case.program), &case.trace).err()?;
        Some(format!("{}: {problem}", case.name))
    };
    let differences: Vec<_> = cases().into_iter().filter_map(difference).collect();
    assert!(differences.is_empty(), "{differences:#?}");
}

/// The counts show that the interpreter tells states apart exactly as the language does.
#[test]
#[allow(clippy::mutable_key_type, reason = "only caches change, and they are neither hashed nor compared")]
fn reaches_as_many_states_as_the_traces_say() {
    let mut counted = 0;
    for case in cases() {
        for verdict in expected_verdicts(&case.trace) {
            let Some(expected) = verdict.states else { continue };
            let first = Interpreter::from_text(&case.program);
            let check = first.program().checks.iter().find(|check| check.item.name.text == verdict.name).unwrap();
            let (mut seen, mut unexplored) = (HashSet::from([first.clone()]), vec![first.clone()]);
            while let Some(state) = unexplored.pop() {
                let successors = state.successors(Assumptions::of(check)).unwrap();
                unexplored.extend(successors.into_iter().map(|it| it.state).filter(|next| seen.insert(next.clone())));
            }
            assert_eq!(seen.len() as u64, expected, "{} in {}", verdict.name, case.name);
            counted += 1;
        }
    }
    assert!(counted > 0);
}

#[test]
fn the_player_rejects_a_trace_with_a_line_changed_or_a_refusal_or_cancel_left_out() {
    for case in cases().iter().filter(|case| ["dribble_host", "dribble_grid"].contains(&&*case.name)) {
        let lines: Vec<_> = case.trace.lines().collect();
        for (at, line) in lines.iter().enumerate().filter(|(_, line)| !line.starts_with('>')) {
            let replacement = match line.split(' ').nth(1) {
                Some("check") => continue,
                Some("refused" | "cancelled") => String::new(),
                _ => format!("{line}0"),
            };
            let trace = [&lines[..at], &[&*replacement], &lines[at + 1..]].concat().join("\n");
            assert!(try_play(&mut Interpreter::from_text(&case.program), &trace).is_err(), "{}: {line}", case.name);
        }
    }
}
