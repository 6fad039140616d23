//! What makes an atom news again, by each way that a host can write it.

use dribble_agent::{Literal, agent};

agent! {
    mod door {
        #![world((bool, Option<i32>))]
        type Level = 0..=1000;
        input pred ajar = |world| world.0;
        input pred heat(one Level) = |world| world.1.map(Level::saturating);
        pred warned;
        action greet;
        action warn { +warned; }

        rule greet: new ajar => do greet;
        rule warn: new heat(n) && n > 80 => do warn;

        #[should_fail]
        check warns_once: always (warned && exists n: Level { heat(n) && n > 80 } -> !enabled(rule warn(81)));
    }
}

use door::{Agent, Belief};

fn transitions(agent: &mut Agent) -> u64 {
    agent.run(&mut (), 9).steps
}

#[test]
fn sense_makes_news_of_changes_alone() {
    let mut agent = Agent::new();
    let worlds = [(true, Some(90)), (true, Some(90)), (false, Some(91)), (true, None), (true, Some(91))];
    let fired = worlds.map(|world| agent.sense(&world).map(|()| transitions(&mut agent)).unwrap());
    assert_eq!(fired, [2, 0, 1, 1, 1]);
}

#[test]
fn an_update_that_removes_and_adds_an_atom_leaves_it_as_new_as_it_was() {
    let (mut agent, both) = (Agent::new(), [false, true].map(|sign| Literal::new(Belief::Ajar, sign)));
    agent.set(Belief::Ajar, true).unwrap();
    agent.update(both).unwrap();
    assert_eq!(transitions(&mut agent), 1);
    agent.update(both).unwrap();
    assert_eq!(transitions(&mut agent), 0);
}

agent! {
    mod tally {
        type Count = 0..=2;
        pred ping, pings(one Count);
        believe pings(0);
        event knock { +ping; }
        rule tally: new ping && pings(n) => do +pings(n + 1);

        prove once: { pings(0) } rule tally(0); rule tally(1) { !pings(2) };
    }
}
