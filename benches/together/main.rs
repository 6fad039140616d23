//! Four workloads in one `main`, as a user might write it: an agent's speed must not hang on the code around the call.
//!
//! The shape is what is measured. Several agents share one function, `step` is called from two places, and the state
//! lives outside the closures that are timed. It prints each agent's time over its baseline's.

#[rustfmt::skip]
#[allow(clippy::new_without_default)]
#[path = "../workloads/by_hand.rs"]
mod by_hand;
mod measure;

use dribble_agent::{Outcome, include_agent};
use measure::{best, noise, percepts};
use std::hint::black_box;

include_agent!("workloads/tower8.agent");
include_agent!("workloads/blocks64.agent");
include_agent!("workloads/rules512.agent");
include_agent!("workloads/guard.agent");

fn sink<A>(action: A) -> Outcome {
    black_box(action);
    Outcome::Done
}

macro_rules! solve {
    ($name:ident, $hand:ident, $steps:expr) => {{
        let agent = || {
            let (mut a, mut n) = (black_box($name::Agent::new()), 0);
            while a.step(&mut sink).is_ok() {
                n += 1
            }
            n
        };
        assert_eq!(agent(), $steps);
        let hand = || {
            let (mut a, mut n) = (black_box(by_hand::$hand::new()), 0);
            while a.step(&mut |x| _ = black_box(x)) {
                n += 1
            }
            n
        };
        println!("{} {:.2}", stringify!($name), best(agent) / best(hand));
    }};
}

fn main() {
    let input = noise(1 << 18);
    let n = input.len() as u64;
    solve!(tower8, Tower8, 508);
    solve!(blocks64, Blocks64, 105);

    let sensor = |x: u64| rules512::Belief::On(rules512::Sensor::new(((x >> 8) % 48) as _).unwrap());
    let (mut a, mut h) = (rules512::Agent::new(), by_hand::Rules512::default());
    for &x in &input {
        let mut want = 0;
        h.set(((x >> 8) % 48) as u8, x & 1 == 1);
        h.step(&mut |r| want = r);
        a.set(sensor(x), x & 1 == 1).unwrap();
        a.step(&mut |rules512::Action::Reply(r)| {
            assert_eq!(r.get() as u16, want);
            Outcome::Done
        })
        .unwrap();
    }
    let agent = best(|| {
        for &x in &input {
            _ = a.set(sensor(x), x & 1 == 1);
            _ = a.step(&mut sink);
        }
        n
    });
    println!(
        "rules512 {:.2}",
        agent
            / best(|| {
                for &x in &input {
                    h.set(((x >> 8) % 48) as u8, x & 1 == 1);
                    h.step(&mut |r| {
                        black_box(r);
                    });
                }
                n
            })
    );

    use guard::Belief::*;
    let sense = |a: &mut guard::Agent, x| {
        let [e, h, n] = percepts(x);
        _ = a.set(Enemy, e);
        _ = a.set(Hurt, h);
        _ = a.set(Noise, n);
    };
    let (mut a, mut h) = (guard::Agent::new(), by_hand::Guard::default());
    for &x in &input {
        let (mut want, mut got) = (String::new(), String::new());
        [h.enemy, h.hurt, h.noise] = percepts(x);
        h.step(&mut |act| want = format!("{act:?}").to_lowercase());
        sense(&mut a, x);
        _ = a.step(&mut |act: guard::Action| {
            got = act.to_string().replace('_', "");
            Outcome::Done
        });
        assert_eq!(got, want);
    }
    let agent = best(|| {
        for &x in &input {
            sense(&mut a, x);
            _ = a.step(&mut sink);
        }
        n
    });
    println!(
        "guard {:.2}",
        agent
            / best(|| {
                for &x in &input {
                    [h.enemy, h.hurt, h.noise] = percepts(x);
                    h.step(&mut |act| {
                        black_box(act);
                    });
                }
                n
            })
    );
}
