use crate::{assert_says, tower};
use dribble_agent::agent;
use dribble_agent::explain::StateGraph;

agent! {
    mod door {
        pred shut, knocking, painted;
        believe shut && painted;
        action open if shut { -shut; -knocking; }
        event knock if shut { +knocking; }
        rule answer: knocking => { open; wait shut && 1 < 2 }
    }
}

#[test]
fn dot_shows_what_differs_between_states_and_dashes_events() {
    let expected = r##"digraph "door" {
    node [shape=box, style="rounded,filled", fontname=monospace, fontsize=11];
    edge [fontname=monospace, fontsize=11];
    0 [label="shut\n(done)", fillcolor="#dbe8ff"];
    1 [label="shut, knocking", fillcolor="#f6f7f9"];
    2 [label="shut, knocking\nplan open\nthen wait shut && 1 < 2", fillcolor="#f6f7f9"];
    3 [label="plan wait shut && 1 < 2\n(blocked)", fillcolor="#fde0e0"];
    0 -> 1 [label="event knock", style=dashed];
    1 -> 2 [label="rule answer"];
    2 -> 3 [label="execute open"];
}
"##;
    assert_eq!(StateGraph::of_steps(&door::Agent::new(), 4).unwrap().to_dot(), expected);
}

#[test]
fn the_graph_of_steps_is_the_run_and_that_of_choices_has_more() {
    let agent = tower::Agent::new();
    let (run, steps) = (agent.clone().run(&mut (), 100).steps as usize, StateGraph::of_steps(&agent, 100).unwrap());
    assert_eq!((steps.states(), steps.edges()), (run + 1, run));
    assert!(StateGraph::of_choices(&agent, 100).unwrap().states() > steps.states());
}

#[test]
fn too_many_states_are_refused() {
    assert_says(StateGraph::of_steps(&door::Agent::new(), 3).unwrap_err(), "more than 3 states");
    assert!(StateGraph::of_choices(&door::Agent::new(), 0).is_err());
}

agent! {
    mod coin {
        #![select(random)]
        pred heads;
        rule up: true => do +heads;
        rule down: true => do -heads;
        action spin;
        rule stay: true => do spin;
    }
}

#[test]
fn a_random_agent_takes_any_candidate_and_its_seed_is_no_state() {
    let graph = StateGraph::of_steps(&coin::Agent::with_seed(3), 100).unwrap();
    assert_eq!((graph.states(), graph.edges()), (2, 4));
}
