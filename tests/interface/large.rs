//! An agent of 300 KB, without optimisation, on the 2 MiB stack of a test.

use dribble_agent::explain::{Recording, StateGraph};
use dribble_agent::prelude::*;

dribble_agent::agent! {
    mod grid {
        type X = 0..360;
        pred seen(X, X);
        action look { +seen(3, 0); }
        start { adopt(seen(3, 0)) }
        rule r: G(seen(3, 0)) => { look }

        check ends: eventually done;
        #[should_fail]
        check blind: always !seen(3, 0);
    }
}

#[test]
fn it_is_explained_drawn_and_recorded() {
    assert!(size_of::<grid::Agent>() > 250_000);
    let mut agent = grid::Agent::new_boxed();
    assert!(agent.explain().to_string().contains("adopt"));
    assert_eq!(StateGraph::of_steps(&*agent, 10).unwrap().states(), 4);
    let mut recording = Recording::new(&*agent);
    recording.run(&mut agent, &mut (), 10);
    assert!(recording.to_html().contains("execute look"));
}

#[test]
fn its_counterexample_replays() {
    let (verdict, mut agent) = (grid::check::blind(), grid::Agent::new_boxed());
    verdict.counterexample().unwrap().replay(&mut *agent).unwrap();
    assert_eq!(agent.beliefs().count(), 1);
}
