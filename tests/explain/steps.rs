use crate::{assert_says, failing};
use dribble_agent::explain::{Explanation, Standing};
use dribble_agent::{Outcome, Stop, agent};

agent! {
    mod stuck {
        #![plan_capacity(3)]
        type Case = Drive | Count | Open | Fetch | Wait | Linger | Pay | Idle | Want | Grow | Work;
        type Room = Hall | Kitchen;
        type Level = 0..=3;
        pred case(one Case), at(one Room), level(one Level), moving, open_door, cart, card, lit;
        believe at(Hall) && level(3) && moving;
        law !(open_door && moving);
        plan fetch(Room);

        action drive(to: Room) if at(from) && from != to && lit { +at(to); }
        action count if level(n) { +level(n + 1); }
        action open { +open_door; }
        action fill { +cart; }
        action pay if cart && card;
        action work;

        rule a: case(Drive) => { drive(Kitchen) }
        rule b: case(Count) => { count }
        rule c: case(Open) => { open }
        rule d: case(Fetch) => { fetch(Kitchen) }
        rule e: case(Wait) => { wait level(n) && n < 1 }
        rule f: case(Linger) => { wait level(m) && m < 2 }
        rule buy: case(Pay) => do { fill; pay }
        rule pointless: case(Idle) => do +moving;
        rule want: case(Want) => do adopt(moving);
        rule g: case(Grow) => { fetch(Hall) }
        rule h: case(Work) => { work }
        revise grow: { fetch(Hall) } => { fetch(Hall); work }
    }
}

fn stopped(case: stuck::Case) -> Explanation {
    let mut agent = stuck::Agent::new();
    agent.set(stuck::Belief::Case(case), true).unwrap();
    let (stop, why) = (agent.run(&mut (), 10).stop, agent.explain());
    assert_eq!(why.stop(), Some(stop));
    why
}

#[test]
fn a_blocked_plan_names_the_precondition_that_fails() {
    let why = stopped(stuck::Case::Drive);
    assert_says(why.summary(), "blocked: `drive(Kitchen)`");
    assert_eq!(failing(why.step()), ["lit"]);
    let step = why.step().unwrap();
    assert_eq!((step.name(), step.value("to"), step.value("from")), ("drive", Some("Kitchen"), Some("Hall")));
}

#[test]
fn effects_that_do_not_fit_and_broken_laws_are_named() {
    let why = stopped(stuck::Case::Count);
    assert_eq!((failing(why.step()), why.step().unwrap().value("n")), (vec!["+level(n + 1)"], Some("3")));
    assert_eq!(failing(stopped(stuck::Case::Open).step()), ["!(open_door && moving)"]);
}

#[test]
fn an_abstract_plan_needs_a_revision_whose_head_matches() {
    let why = stopped(stuck::Case::Fetch);
    assert_says(why.step().unwrap(), "an abstract plan is never executed");
    assert_says(why.rule("grow").unwrap(), "`fetch(Hall)` is not how the plan starts");
}

#[test]
fn a_wait_is_told_in_the_words_of_the_place_that_wrote_it() {
    assert_eq!(failing(stopped(stuck::Case::Wait).step()), ["n < 1"]);
    assert_eq!(failing(stopped(stuck::Case::Linger).step()), ["m < 2"]);
}

#[test]
fn a_do_is_followed_to_the_step_that_is_not_enabled() {
    let why = stopped(stuck::Case::Pay);
    assert_says(why.rule("buy").unwrap(), "`pay` in its `do` is not enabled");
    assert_eq!(failing(why.rule("buy")), ["card"]);
    assert_says(stopped(stuck::Case::Idle).rule("pointless").unwrap(), "would change nothing");
    assert_says(stopped(stuck::Case::Want).rule("want").unwrap(), "that goal is believed already");
}

#[test]
fn a_full_plan_names_the_rule_that_does_not_fit() {
    let why = stopped(stuck::Case::Grow);
    assert_eq!((why.stop(), why.rule("grow").unwrap().standing()), (Some(Stop::PlanFull), Standing::Chosen));
    assert_says(why.summary(), "`revise grow` needs more steps than `plan_capacity` allows");
}

#[test]
fn a_running_action_is_waited_for() {
    let mut agent = stuck::Agent::new();
    agent.set(stuck::Belief::Case(stuck::Case::Work), true).unwrap();
    assert_eq!(agent.run(&mut |_| Outcome::Running, 10).stop, Stop::Waiting);
    assert_says(agent.explain().summary(), "waiting: the host is busy with `work`");
}
