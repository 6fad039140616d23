//! `#![goal_size(N)]`.

use dribble_agent::{Literal, Refused};

dribble_agent::agent! {
    mod short {
        #![goal_capacity(4)]
        #![goal_size(2)]
        include "embedded/shelves.agent";
    }
}

dribble_agent::agent! {
    mod any {
        #![goal_capacity(4)]
        include "embedded/shelves.agent";
    }
}

fn on_shelf(shelf: i32, items: &[i32]) -> Vec<Literal<short::Belief>> {
    items.iter().map(|item| format!("lies({item}, {shelf})").parse().unwrap()).collect()
}

#[test]
fn a_longer_goal_is_refused_and_changes_nothing() {
    let mut agent = short::Agent::new();
    assert_eq!(agent.adopt(on_shelf(1, &[7, 8, 9])), Err(Refused::GoalsFull));
    assert_eq!(agent, short::Agent::new());
}

#[test]
fn a_literal_counts_once() {
    let mut agent = short::Agent::new();
    assert_eq!(agent.adopt(on_shelf(1, &[7, 8, 7, 8])), Ok(()));
    assert_eq!(agent.run(&mut (), 10).steps, 2);
    assert_eq!(agent.goals().count(), 0);
}

#[test]
fn a_longer_goal_that_is_believed_is_refused_as_that() {
    assert_eq!(short::Agent::new().adopt(on_shelf(0, &[7, 8, 9])), Err(Refused::AlreadyBelieved));
}

#[test]
fn slots_shrink_to_lists() {
    let sizes = [size_of::<short::Agent>(), size_of::<any::Agent>()];
    assert!(sizes[0] <= 160 && sizes[1] > 6_000, "{sizes:?}");
}
