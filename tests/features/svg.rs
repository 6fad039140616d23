//! The feature `svg`.

use dribble_agent::explain::StateGraph;
use dribble_agent::{agent, include_agent};

include_agent!("explain/tower.agent");

agent! {
    mod pump {
        type Level = 0..=2;
        pred level(one Level), on;
        believe level(2);
        action hum;
        event drain if level(n) { +level(n - 1); }
        event refill { +level(2); }
        react idle: level(0) => { hum }
        start { wait level(n) && n < 2; +on }
    }
}

agent! {
    mod still {}
}

fn drawn(graph: &StateGraph, name: &str) -> String {
    let svg = graph.to_svg();
    assert_eq!(svg.matches("<rect").count(), graph.states());
    assert_eq!(svg.matches(" marker-").count(), graph.edges());
    assert!(svg.trim_end().ends_with("</svg>") && !svg.contains("NaN"));
    std::fs::write(format!("{}/{name}.svg", env!("CARGO_TARGET_TMPDIR")), &svg).unwrap();
    svg
}

#[test]
fn every_state_and_arrow_is_drawn() {
    let svg = drawn(&StateGraph::of_choices(&tower::Agent::new(), 200).unwrap(), "tower");
    assert!(svg.contains("rule build(A, Floor, B)"));
    drawn(&StateGraph::of_steps(&still::Agent::new(), 1).unwrap(), "still");
}

#[test]
fn loops_are_drawn_and_source_text_stays_text() {
    let svg = drawn(&StateGraph::of_steps(&pump::Agent::new(), 200).unwrap(), "pump");
    assert!(svg.contains("wait level(n) &amp;&amp; n &lt; 2") && svg.contains("stroke-dasharray"));
}
