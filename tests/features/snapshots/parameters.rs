//! Edits that only the saved declarations reveal: parameters that move, and predicates that are new.

use dribble_agent::{Outcome, agent};

agent! {
    mod before {
        #![allow(warnings)]
        #![select(fair)]
        type Who = Ann | Bo;
        type Sum = 0..=9;
        pred paid(Who), owes(Who, Sum), trusts(truster: Who, trusted: Who), gone;
        open pred met(Who, Sum);
        action pay(from: Who, to: Who) { +paid(to); }
        plan settle(debtor: Who, creditor: Who);
        dormant achieve repay(from: Who, to: Who): paid(to) && !paid(from);
        method way(from: Who, to: Who): paid(to) && !paid(from) => {
            pay(from, to); settle(from, to); if trusts(from, to) { pay(to, from) }; activate repay(to, from)
        }
        believe owes(Ann, 3) && trusts(Ann, Bo) && (met(Ann, 1) || met(Bo, 2));
        goal trusts(Bo, Ann) && owes(Bo, 1);
    }
}

agent! {
    /// The same program with each list of parameters reversed, and with a battery.
    mod after {
        #![allow(warnings)]
        #![select(fair)]
        type Who = Ann | Bo;
        type Sum = 0..=9;
        pred paid(Who), owes(Sum, Who), trusts(trusted: Who, truster: Who), gone, battery(one Sum);
        open pred met(Sum, Who);
        action pay(to: Who, from: Who) { +paid(to); }
        plan settle(creditor: Who, debtor: Who);
        dormant achieve repay(to: Who, from: Who): paid(to) && !paid(from);
        method way(to: Who, from: Who): paid(to) && !paid(from) => {
            pay(to, from); settle(to, from); if trusts(to, from) { pay(from, to) }; activate repay(from, to)
        }
        believe owes(3, Ann) && trusts(Bo, Ann) && (met(1, Ann) || met(2, Bo)) && battery(9);
        goal trusts(Ann, Bo) && owes(1, Bo);
        prove has_level: invariant battery(_);
    }
}

/// Ann is to repay Bo, at each moment up to where the payment runs.
macro_rules! moments {
    ($module:ident, $goal:literal) => {{
        let mut agent = $module::Agent::new();
        agent.activate($goal.parse().unwrap());
        [(); 4].map(|()| {
            let moment = agent.clone();
            _ = agent.step(&mut |_: $module::Action| Outcome::Running);
            moment
        })
    }};
}

#[test]
fn arguments_follow_their_parameters() {
    for (saved, expected) in moments!(before, "repay(Ann, Bo)").iter().zip(moments!(after, "repay(Bo, Ann)")) {
        let from_json: after::Agent = serde_json::from_str(&serde_json::to_string(saved).unwrap()).unwrap();
        let from_postcard: after::Agent = postcard::from_bytes(&postcard::to_allocvec(saved).unwrap()).unwrap();
        assert_eq!([&from_json, &from_postcard], [&expected, &expected]);
    }
}

#[test]
fn only_a_new_predicate_gets_its_first_beliefs() {
    let mut saved = before::Agent::new();
    saved.set("owes(Ann, 3)".parse().unwrap(), false).unwrap();
    let agent = after::Agent::restore(&saved.snapshot()).unwrap();
    assert_eq!(Vec::from_iter(agent.beliefs().map(|it| it.to_string())), ["trusts(Bo, Ann)", "battery(9)"]);
}

macro_rules! rounds {
    ($name:ident, $($parameters:tt)*) => {
        agent! {
            mod $name {
                #![select(fair)]
                type Who = Ann | Bo;
                action pay(from: Who, to: Who);
                rule each($($parameters)*): from != to => do pay(from, to);
            }
        }
    };
}

rounds!(by_payer, from: Who, to: Who);
rounds!(by_payee, to: Who, from: Who);

#[test]
fn a_fair_search_goes_on_after_the_same_instance() {
    let mut saved = by_payer::Agent::new();
    assert_eq!(saved.step(&mut ()).unwrap().to_string(), "rule each(Ann, Bo)");
    let (mut agent, mut paid) = (by_payee::Agent::restore(&saved.snapshot()).unwrap(), Vec::new());
    let mut host = |action: by_payee::Action| {
        paid.push(action.to_string());
        Outcome::Done
    };
    agent.step(&mut host).unwrap();
    assert_eq!(paid, ["pay(Bo, Ann)"]);
}
