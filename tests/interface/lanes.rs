//! As many lanes as there may be.

use dribble_agent::{Outcome, Stop, agent};
use hive::{Action, Agent, Bee, Belief, Lane};

agent! {
    mod hive {
        type Bee = 0..4096;
        pred sent(Bee), sunny;
        action fly(b: Bee) { -sent(b); }

        lane forager(b: Bee) {
            rule go: sent(b) => { wait sunny; within 9 { fly(b) } }
        }
    }
}

#[test]
fn lanes_take_turns_in_their_order_and_wake_by_what_changed() {
    let (mut agent, bees) = (Agent::new(), [4095, 70, 0].map(|bee| Bee::new(bee).unwrap()));
    let movers = |agent: &mut Agent, answer: Outcome| {
        std::iter::from_fn(|| agent.step(&mut |_: Action| answer).ok()).map(|it| it.lane()).collect::<Vec<_>>()
    };
    assert_eq!(movers(&mut agent, Outcome::Done), []);
    agent.update(bees.map(Belief::Sent)).unwrap();
    let round = [2, 1, 0].map(|at| Lane::Forager(bees[at]));
    assert_eq!(movers(&mut agent, Outcome::Done), round);
    assert_eq!((agent.plan().count(), agent.plan_of(round[1]).count()), (0, 2));

    agent.set(Belief::Sunny, true).unwrap();
    assert_eq!(movers(&mut agent, Outcome::Running), [round, round].concat());
    assert_eq!(agent.next_deadline(), Some(9));
    agent.advance(9);
    let run = agent.run(&mut (), 3);
    assert_eq!((run.failures, run.stop), (3, Stop::Limit));
}
