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
    assert_eq!(svg.matches(" marker-").count() + svg.matches("class='arrow").count(), graph.edges());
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

/// Each state has an arrow to each reading.
macro_rules! thermostat {
    ($name:ident, $top:literal) => {
        agent! {
            mod $name {
                type V = 0..=$top;
                pred t(one V), on;
                believe t(0);
                event sense(v: V) { +t(v); }
                action up { +on; }
                action down { -on; }
                rule a: t(n) && n < 2 && !on => { up }
                rule b: t(n) && n > 5 && on => { down }
            }
        }
    };
}

thermostat!(small, 7);
thermostat!(hundred, 24);
thermostat!(large, 59);

#[test]
fn graphs_with_many_events_are_drawn() {
    let graphs = [
        StateGraph::of_steps(&small::Agent::new(), 1000),
        StateGraph::of_steps(&hundred::Agent::new(), 1000),
        StateGraph::of_steps(&large::Agent::new(), 1000),
    ];
    for (graph, states) in graphs.map(Result::unwrap).iter().zip([32, 100, 240]) {
        assert_eq!(graph.states(), states);
        assert!(drawn(graph, &format!("thermostat_{states}")).contains("sense(7)"));
    }
}
