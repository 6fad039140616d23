//! A program for each part of the language that is sliced, and for each reason not to slice.

use super::agreement::{self, Met, Trial, Vectors, agreement};
use dribble_agent::{agent, include_agent};

include_agent!("../benches/workloads/guard.agent");

agent! {
    pub mod courier {
        #![allow(warnings)]
        #![select(fair)]
        #![goal_capacity(1)]
        type Room = Hall | Shop | Yard;
        type Level = 0..=2;
        pred at(one Room), battery(one Level), shut(Room), fire, stuck;
        open pred locked;
        static pred door(Room, Room);
        def reaches(r: Room) = at(r) || (door(s, r) && !shut(r) && reaches(s));
        believe at(Hall) && battery(2) && door(Hall, Shop) && door(Shop, Yard) && door(Yard, Hall);
        law !(fire && stuck);
        goal at(Yard);

        action drive(to: Room) if at(from) && door(from, to) && !shut(to) { +at(to); +shut(from); }
        action charge if battery(n) { +battery(n + 1); -shut(_); }
        action knock { +!locked; }
        event drain if battery(n) && n > 0 { +battery(n - 1); }
        event slam(a: Room, b: Room) if a != b { +shut(a); -shut(b); +stuck; }

        react alarm: fire => { -fire; adopt(at(Hall)) }
        recover again: { drive(r) } if !stuck => { +stuck; drive(r) }
        rule go: G(at(r)) && reaches(r) && at(s) && door(s, t) => do drive(t);
        rule rest: !battery(2) => do { knock; charge; adopt(at(Shop)) }
        rule resign: B(locked) => do drop(at(Yard));
    }
}

agent! {
    pub mod nested {
        #![allow(warnings)]
        #![plan_capacity(3)]
        pred a, b, c;
        plan chore;
        action work if !c { if a { -a; } else { +b; } }
        start { chore }
        react first: a && b && c => { -c }
        react second: a && b => { work }
        revise more: { chore } if a => { work; chore; work }
        revise less: { chore } if b => { }
        rule spin: b => { while a { work }; if c { fail } else { wait !b } }
    }
}

agent! { pub mod nothing { } }

agent! {
    pub mod typed {
        #![allow(warnings)]
        pred fuel;
        action fill { +fuel; }
        maintain refuel: fuel when !fuel retry;
        method station: fuel => { fill }
    }
}

agent! {
    pub mod dice {
        #![select(random)]
        type Face = 1..=6;
        action roll(face: Face);
        rule any(face: Face): true => do roll(face);
    }
}

agent! {
    pub mod endless {
        #![allow(warnings)]
        pred left, right;
        action a;
        action b;
        start { a }
        revise with_a: { a } if left => { a; a }
        revise with_b: { a } if !left && right => { a; b }
    }
}

agent! { pub mod sensors { #![allow(warnings)] type Id = 0..400; pred on(Id); } }

agent! { pub mod logician { #![allow(warnings)] open pred p, q; law p -> q; } }

agent! {
    pub mod reasoner {
        #![allow(warnings)]
        open pred p, q;
        pred a, b;
        goal a && b;
        action agree { +p; +q; -a; }
        action differ { +!q; +a; }
        action forget { -p; -q; -!q; }
        rule alike: B(p <-> q) => { differ; adopt(!a && !b) }
        rule wanted: G(a <-> b) && !B(p) => { agree }
        rule other: true => { forget; drop(a <-> b) }
    }
}

#[test]
fn conditions_that_need_logic_are_sliced() {
    assert!(reasoner::Population::STORAGE.is_bit_sliced(), "{}", reasoner::Population::STORAGE);
    for trial in &Trial::USUAL {
        assert!(agreement!(agreement, reasoner)(trial).contains("running"));
    }
}

#[test]
fn sliced_populations_agree_with_agents_alone() {
    let mut met = Met::new();
    for trial in &Trial::USUAL {
        met.extend(agreement!(agreement, courier)(trial));
        met.extend(agreement!(agreement, nested)(trial));
        met.extend(agreement!(agreement, nothing)(trial));
        met.extend(agreement!(agreement, dice)(trial));
    }
    let expected = "Inconsistent, NotEnabled, blocked, cancelled, columns, done, failed, goals full, idle, plan full, running, \
        several actions, strays, waiting";
    assert_eq!(Vec::from_iter(met).join(", "), expected);
}

#[test]
fn agents_in_several_blocks_agree() {
    let agree = agreement!(agreement, guard);
    for (agents, vectors, meddles) in [(4094, Vectors::Widest, true), (2049, Vectors::Avx2, false)] {
        assert!(agree(&Trial { agents, ticks: 30, vectors, meddles }).contains("cancelled"));
    }
}

agent! {
    pub mod timed_array {
        #![allow(warnings)]
        pred alert, tired;
        event scare if !alert { +alert for 4; }
        action rest { -tired; }
        maintain fresh: !tired when tired retry;
        method nap: !tired => { sleep 2; rest }
    }
}

#[test]
fn an_array_loses_none_of_many_percepts_between_two_steps() {
    use timed_array::{Agent, Belief, Event, Population};
    let (mut population, mut agent) = (Population::new(9), Agent::new());
    population.__always_defer();
    for tick in 0..100 {
        population.set_each(Belief::Tired, &[tick % 2 == 1; 9]).unwrap();
        population.advance(1);
        agent.set(Belief::Tired, tick % 2 == 1).unwrap();
        agent.advance(1);
        assert_eq!(population.observe_each(&[None, Some(Event::Scare)]).is_ok(), agent.observe(Event::Scare).is_ok());
    }
    assert_eq!(population.get(1), Some(agent));
}

#[test]
fn arrays_agree_with_agents_alone() {
    for trial in &Trial::USUAL {
        assert!(agreement!(agreement, typed)(trial).contains("running"));
        assert!(agreement!(agreement, timed_array)(trial).contains("deadlines"));
        assert!(agreement!(agreement, logician)(trial).contains("Inconsistent"));
    }
}

#[test]
fn the_storage_says_which_and_why() {
    for storage in [courier::Population::STORAGE, nested::Population::STORAGE, nothing::Population::STORAGE] {
        assert!(storage.is_bit_sliced(), "{storage}");
    }
    let storage = guard::Population::STORAGE;
    assert!(storage.to_string().starts_with("bit-sliced, 14 bits an agent: it has at most 24 different"), "{storage}");

    for (storage, cause) in [
        (typed::Population::STORAGE, "goal `refuel` is an `achieve`"),
        (endless::Population::STORAGE, "more than 256 different plans, above all by rule `with_"),
        (sensors::Population::STORAGE, "more than 384 bits, above all for predicate `on`"),
        (logician::Population::STORAGE, "ties open atoms together, those of predicate `p`"),
    ] {
        assert!(!storage.is_bit_sliced() && storage.reason().contains(cause), "{storage}");
    }
    assert_eq!(typed::Population::STORAGE.bits_per_agent(), 8 * size_of::<typed::Agent>());
}

agent! {
    pub mod eraser {
        #![allow(warnings)]
        type Digit = 0..=1;
        pred p(Digit, Digit), q;
        believe forall a: Digit, b: Digit { p(a, b) } && q;
        event erase(n: Digit) { -(p(n + 2, n + 1) && p(n + n, n)); }
        event erase_both(n: Digit) { -(n >= 0 -> (q && p(n + 1, 1))); }
    }
}

#[test]
fn removing_an_atom_outside_its_types_removes_no_other() {
    let [zero, one] = [0, 1].map(|it| eraser::Digit::new(it).unwrap());
    let mut agent = eraser::Agent::new();
    agent.observe(eraser::Event::Erase(one)).unwrap();
    agent.observe(eraser::Event::EraseBoth(one)).unwrap();
    assert_eq!(agent, eraser::Agent::new());
    agent.observe(eraser::Event::Erase(zero)).unwrap();
    agent.observe(eraser::Event::EraseBoth(zero)).unwrap();
    assert_eq!(Vec::from_iter(agent.beliefs().map(|it| it.to_string())), ["p(0, 1)", "p(1, 0)"]);
    assert!(eraser::Population::STORAGE.is_bit_sliced());
    agreement!(agreement, eraser)(&Trial::USUAL[1]);
}
