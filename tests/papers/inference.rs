//! Classical entailment over more atoms than a truth table could hold.

use chain::{Agent, Belief, Link};

dribble_agent::agent! {
    mod chain {
        type Link = 0..=63;
        open pred holds(Link);
        law forall n: Link { n < 63 && holds(n) -> holds(n + 1) };

        action report;
        rule end_to_end: B(holds(0) -> holds(63)) && !B(holds(63) -> holds(0)) => { report }
    }
}

fn holds(link: i32) -> Belief {
    Belief::Holds(Link::new(link).unwrap())
}

#[test]
fn a_chain_of_64_laws_infers_in_both_directions() {
    let mut agent = Agent::new();
    assert_eq!(agent.beliefs().count(), 0);
    agent.update([holds(40).into(), !holds(20)]).unwrap();
    for link in 0..64 {
        assert_eq!(agent.believes(holds(link)), link >= 40, "{link}");
        assert_eq!(agent.believes(!holds(link)), link <= 20, "{link}");
    }
}

#[test]
fn a_contradiction_across_the_whole_chain_is_refused() {
    let mut agent = Agent::new();
    agent.set(holds(0), true).unwrap();
    assert!(agent.believes(holds(63)));
    assert!(agent.set(holds(63), false).is_err());
    agent.forget(holds(0)).unwrap();
    assert_eq!(agent, Agent::new());
}

#[test]
fn an_implication_is_believed_while_its_atoms_are_unknown() {
    let mut agent = Agent::new();
    assert_eq!(agent.choices().count(), 1);
    agent.set(holds(0), true).unwrap();
    assert_eq!(agent.choices().count(), 0);
}
