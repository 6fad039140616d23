//! Agents of 140 and 300 KB, without optimisation, on the 2 MiB stack of a test.

use dribble_agent::prelude::*;

macro_rules! grid {
    ($name:ident, $side:literal) => {
        dribble_agent::agent! {
            mod $name {
                type X = 0..$side;
                pred seen(X, X);
                action look { +seen(3, 0); }
                start { adopt(seen(3, 0)) }
                rule r: G(seen(3, 0)) => { look }
            }
        }
    };
}

grid!(large, 256);
grid!(larger, 360);

#[test]
fn one_comes_back_by_value() {
    let saved = serde_json::to_string(&large::Agent::new()).unwrap();
    assert_eq!(serde_json::from_str::<large::Agent>(&saved).unwrap().plan().count(), 1);
}

#[test]
fn a_larger_one_comes_back_in_a_box() {
    let mut agent = larger::Agent::new_boxed();
    agent.step(&mut ()).unwrap();
    let snapshot = postcard::from_bytes(&postcard::to_allocvec(&agent).unwrap()).unwrap();
    assert!(larger::Agent::restore_boxed(&snapshot).unwrap() == agent);
}
