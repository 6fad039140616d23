//! Random checks of random programs, compiled, against the reference interpreter and the naive evaluator.

use crate::meaning::{Graph, Oracle, Undecided};
use crate::naive::Edge;
use agent_judge::reference::Bindings;
use agent_judge::{Answer, Interpreter};
use dribble_agent::Verdict;
use dribble_agent::check::Counterexample;
use dribble_agent_compiler::model::Check;
use std::collections::HashSet;

/// The program stands inside the test, where its checks, which may well fail, do not become tests themselves.
macro_rules! agrees {
    ($name:ident, $path:tt, $($check:ident)*) => {
        #[test]
        #[allow(unnameable_test_items)]
        fn $name() {
            dribble_agent::include_agent!($path);

            let verdicts = [$($name::check::$check()),*];
            for story in verdicts.iter().filter_map(|verdict| verdict.counterexample()) {
                story.replay(&mut $name::Agent::new()).unwrap();
            }
            compare_all(include_str!($path), &verdicts);
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/programs.rs"));

fn compare_all(program: &str, verdicts: &[Verdict]) {
    println!("{program}");
    let first = Interpreter::from_text(program);
    let checks = &first.context().program.checks;
    let decided =
        checks.iter().zip(verdicts).filter(|(check, verdict)| compare(&first, check, verdict).is_ok()).count();
    println!("{decided} compared, of which {} hold", verdicts.iter().filter(|verdict| verdict.holds()).count());
    assert!(decided > checks.len() / 2);
}

fn compare(first: &Interpreter, check: &'static Check, verdict: &Verdict) -> Result<(), Undecided> {
    println!("{verdict}");
    let oracle = Oracle::new(check);
    let mut graph = oracle.graph(first, true)?;
    let formula = oracle.formula(&mut graph, &check.property, &Bindings::default())?;
    let holds = graph.with_structure(|it| it.all_paths(&formula)[0]);
    assert_eq!((verdict.holds(), verdict.fails()), (holds, !holds), "{verdict}");
    match verdict.counterexample() {
        Some(story) => {
            if let Some(path) = follow(&oracle, &graph, story) {
                graph.with_structure(|it| it.assert_refuted(&formula, &path, story.loop_start()));
            }
        }
        // A property of the first moment needs no other state.
        None if verdict.states() == 1 && verdict.name() != "c0" => {}
        None => {
            let (stored, all) = (verdict.states(), HashSet::<_>::from_iter(&graph.states).len() as u64);
            let is_reduced = stored < all && first.context().program.inputs().next().is_some();
            assert!(stored == all || is_reduced, "{verdict}, of {all}");
        }
    }
    Ok(())
}

/// The story's edges, unless two that print alike leave them in doubt. Panics if it is no path at all.
fn follow(oracle: &Oracle, graph: &Graph, story: &Counterexample) -> Option<Vec<Edge>> {
    let mut path: Vec<Edge> = Vec::new();
    for made in story.moves() {
        let (at, text) = (path.last().map_or(0, |edge| edge.to), made.to_string());
        let (transition, notes) = text.split_once(": ").unwrap_or((&text, ""));
        let successors = oracle.successors(&graph.states[at]).unwrap();
        let answer = match notes {
            _ if notes.contains("the host fails") => Answer::Failed,
            _ if notes.contains("the host is busy") => Answer::Running,
            _ => Answer::Done,
        };
        let alike = (successors.iter().zip(&graph.edges[at]))
            .filter(|(next, _)| next.text == transition && next.answer == answer);
        let edges: Vec<_> = alike.map(|(_, &edge)| edge).collect();
        assert!(!edges.is_empty(), "`{made}` is not possible");
        if edges.iter().any(|edge| *edge != edges[0]) {
            return None;
        }
        path.push(edges[0]);
    }
    Some(path)
}
