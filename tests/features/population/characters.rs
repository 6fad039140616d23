//! What characters are made of: numbers, preferences, triggers, time, blocks, lanes and chance. All of it is sliced.

use super::agreement::{self, Met, Trial, Vectors, agreement};
use dribble_agent::{agent, include_agent};

include_agent!("../benches/ordinary/npc.agent");
include_agent!("../benches/characters/archer.agent");

agent! {
    mod trader {
        #![allow(warnings)]
        #![select(fair)]
        type Good = Tea | Salt | Wool;
        type Price = -3..=12;
        type Coins = 0..=300;
        pred price(Good, one Price), coins(one Coins), held(Good), alarm, shy;
        believe coins(40) && price(Tea, 2) && price(Salt, -3);
        law !(held(Tea) && held(Salt) && held(Wool));
        goal coins(77) || !shy && alarm;

        event quote(g: Good, p: Price) { +price(g, p) for p + 2; }
        event gift(n: Coins, g: Good) if coins(c) { +coins(c + n / 8); +held(g); +alarm; }
        action buy(g: Good, p: Price) if coins(c) { +coins(c - p * 3); +held(g); +shy for 3; if p > 4 { +shy for p; } }
        action sell(g: Good) { -held(g); -price(g, _); if let coins(c) { +coins(min(c + 9, 300)); } }
        action shout(n: Coins);

        react calm: new alarm && coins(c) => do { +coins(c % 50); -alarm }
        react news: new price(Wool, 3) => { shout(3) }
        rule cheap: !held(g) && price(g, p) by lowest abs(p - 2) => do buy(g, p);
        rule glut: held(g) && count h: Good { held(h) } >= 2 => { sell(g) }
        rule boast: new coins(c) && price(_, p) && m == c / p => { shout(m * p) }
        rule linger: shy => do +shy for 2;
    }
}

agent! {
    mod sailor {
        #![allow(warnings)]
        #![select(random)]
        type Mast = Fore | Aft;
        type Wind = 0..=6;
        pred wind(one Wind), storm, torn(Mast);
        believe wind(2);
        action steer if !storm;
        action reef(m: Mast) if !torn(m);
        action mend(m: Mast) { -torn(m); +storm for 2; }

        rule sail: wind(w) => { try { within w { steer; sleep 2 } } else { mend(Fore) } }
        rule patch: torn(m) => { retry 3 { steer; mend(m) } }
        lane crew(m: Mast) {
            start { sleep 1 }
            rule haul: true => { provided !storm { reef(m); steer } }
            rule help: !storm => do { reef(Fore) }
            react rip: new torn(m) => { while let torn(n) { mend(n) } }
        }
    }
}

agent! {
    mod keeper {
        #![allow(warnings)]
        type Bay = 0..5;
        pred leak(Bay), smoke, visitor, at(one Bay);
        believe at(0);
        action go(b: Bay) if at(from) { +at(b); -leak(from); }
        action vent { -smoke; }
        action greet if !smoke { -visitor; }
        plan settle;

        react fire: smoke && visitor => { vent; if visitor { fail } }
        react flood: new leak(b) => { within 4 { go(b); sleep 1; settle }; greet }
        react fumes: smoke => { try { greet } else { vent } }
        react bell: visitor && at(b) => { retry 2 { greet; go(b) } }
        revise down: { settle } if at(b) && b > 0 => { go(b - 1); settle }
        revise home: { settle } => { }
        recover shrug: { vent } if visitor => { }
        rule round: at(b) => { within 9 { go(4 - b); sleep 3 } }
        lane radio { react chat: new visitor => { greet } rule hum: smoke => do vent; }
    }
}

#[test]
fn nested_reactions_are_numbered_apart() {
    assert!(keeper::Population::STORAGE.is_bit_sliced(), "{}", keeper::Population::STORAGE);
    let trials = [(false, 120), (true, 36)].map(|(meddles, ticks)| Trial {
        agents: 90,
        ticks,
        vectors: Vectors::Widest,
        meddles,
    });
    let met: Met = trials.iter().flat_map(agreement!(agreement, keeper)).collect();
    assert!(["cancelled", "deadlines", "failed"].iter().all(|it| met.contains(*it)), "{met:?}");
}

#[test]
fn they_are_sliced_and_agree_with_agents_alone() {
    for storage in [
        npc::Population::STORAGE,
        archer::Population::STORAGE,
        trader::Population::STORAGE,
        sailor::Population::STORAGE,
    ] {
        assert!(storage.is_bit_sliced(), "{storage}");
    }
    let trials = [
        Trial { agents: 90, ticks: 96, vectors: Vectors::Avx2, meddles: false },
        Trial { agents: 40, ticks: 48, vectors: Vectors::Widest, meddles: true },
    ];
    type Check = fn(&Trial) -> Met;
    let checks: [(Check, &[&str]); 4] = [
        (agreement!(agreement, npc), &["running", "failed"]),
        (agreement!(agreement, archer), &["columns", "deadlines", "blocked"]),
        (agreement!(agreement, trader), &["columns", "deadlines", "Inconsistent", "NotEnabled"]),
        (agreement!(agreement, sailor), &["deadlines", "cancelled", "waiting", "several actions"]),
    ];
    for (check, expected) in checks {
        let met: Met = trials.iter().flat_map(check).collect();
        assert!(expected.iter().all(|it| met.contains(*it)), "{met:?} lacks one of {expected:?}");
    }
}

#[test]
fn a_soldier_takes_fewer_bytes_than_the_nine_of_its_struct() {
    assert!(npc::Population::STORAGE.bits_per_agent() < 72, "{}", npc::Population::STORAGE);
}
