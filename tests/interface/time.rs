//! Ticks, and the failures that `run` counts.

use dribble_agent::{Outcome, Stop, agent};

agent! {
    mod oven {
        pred hot, lit, aired;
        goal !hot && lit;
        believe hot;

        event heat { +hot for 10; +lit for 20; }
        event air { +aired for 2_000_000_000 * 2; }
    }
}

#[test]
fn a_long_advance_is_as_its_ticks_one_by_one() {
    let mut leaping = oven::Agent::new();
    leaping.observe(oven::Event::Heat).unwrap();
    let mut creeping = leaping.clone();
    leaping.advance(u32::MAX);
    (0..20).for_each(|_| creeping.advance(1));
    assert_eq!(leaping, creeping);
    assert_eq!((leaping.beliefs().count(), leaping.goals().count()), (0, 0), "the goal held from tick 10 to tick 20");
}

#[test]
fn a_count_may_be_as_long_as_a_u32_and_outlasts_the_clock() {
    let mut agent = oven::Agent::new();
    for _ in 0..3 {
        agent.observe(oven::Event::Air).unwrap();
        agent.advance(3_999_999_999);
        assert_eq!(agent.next_deadline(), Some(1));
        agent.advance(1);
        assert_eq!((agent.believes(oven::Belief::Aired), agent.next_deadline()), (false, None));
    }
}

#[test]
fn the_host_makes_a_lapsing_belief_last() {
    let mut agent = oven::Agent::new();
    agent.observe(oven::Event::Heat).unwrap();
    agent.set(oven::Belief::Hot, true).unwrap();
    assert_eq!(agent.next_deadline(), Some(20));
}

macro_rules! leases {
    ($name:ident, $ticks:literal) => {
        agent! {
            mod $name {
                type Lease = 0..64;
                pred held(Lease);
                event grant(l: Lease) { +held(l) for $ticks; }
            }
        }
    };
}

leases!(one_byte, 255);
leases!(two_bytes, 256);
leases!(four_bytes, 65_536);

#[test]
fn a_count_takes_the_bytes_that_its_largest_value_needs() {
    let sizes = [size_of::<one_byte::Agent>(), size_of::<two_bytes::Agent>(), size_of::<four_bytes::Agent>()];
    assert_eq!(sizes, [sizes[0], sizes[0] + 64, sizes[0] + 192]);
}

agent! {
    mod errand {
        pred spared, alarm;
        action go;
        action hide;
        start { try { go } else { +spared }; retry 2 { go }; go }
        react duck: new alarm => { try { hide } }
    }
}

#[test]
fn run_counts_the_failures_that_nothing_catches() {
    assert_eq!(errand::Agent::new().run(&mut (), 99).failures, 0);
    let mut agent = errand::Agent::new();
    let run = agent.run(&mut |_| Outcome::Failed, 99);
    assert_eq!((run.steps, run.failures, run.stop), (6, 1, Stop::Done));
    assert!(agent.believes(errand::Belief::Spared));
}

#[test]
fn a_try_in_a_reaction_spares_the_plan() {
    let mut agent = errand::Agent::new();
    agent.set(errand::Belief::Alarm, true).unwrap();
    assert_eq!(agent.run(&mut |_| Outcome::Failed, 3).failures, 0);
    assert!(agent.plan().eq(errand::Agent::new().plan()));
}
