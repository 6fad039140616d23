//! `transition.actions()`.

use dribble_agent::prelude::*;
use dribble_agent::{Outcome, agent};
use kitchen::{Action, Agent, Belief, Cup, Transition};

agent! {
    mod kitchen {
        type Cup = Mug | Glass;
        pred wanted(Cup), full(Cup), tidy, bored;
        action boil;
        action pour(c: Cup) { +full(c); }
        action wipe { +tidy; }
        believe wanted(Glass);

        rule serve: wanted(c) => do { boil; -wanted(c); pour(c); wipe }
        rule fidget: bored => { wipe; -bored }
        recover again: { pour(c) } => { pour(c) }
    }
}

/// What a transition says that it asked, which must be what the host heard.
fn asked(agent: &mut Agent, answer: impl Fn(Action) -> Outcome) -> (String, Vec<Action>) {
    let mut heard = Vec::new();
    let mut host = |action| {
        heard.push(action);
        answer(action)
    };
    let made: Transition = agent.step(&mut host).unwrap();
    assert_eq!(made.actions().collect::<Vec<_>>(), heard);
    (made.to_string(), heard)
}

const POUR: Action = Action::Pour(Cup::Glass);

#[test]
fn a_do_has_all_its_actions() {
    let mut agent = Agent::new();
    let choice = agent.choices().next().unwrap();
    assert_eq!(choice.actions().collect::<Vec<_>>(), [Action::Boil, POUR, Action::Wipe]);
    assert_eq!(asked(&mut agent, |_| Outcome::Done), ("rule serve(Glass)".to_owned(), choice.actions().collect()));
}

#[test]
fn they_end_with_the_first_that_is_not_done() {
    for (outcome, text) in [(Outcome::Running, "rule serve(Glass)"), (Outcome::Failed, "recover again(Glass)")] {
        let answer = |action| if action == POUR { outcome } else { Outcome::Done };
        assert_eq!(asked(&mut Agent::new(), answer), (text.to_owned(), vec![Action::Boil, POUR]));
    }
    let answer = |action| if action == Action::Wipe { Outcome::Failed } else { Outcome::Done };
    assert_eq!(asked(&mut Agent::new(), answer).1, [Action::Boil, POUR, Action::Wipe]);
}

#[test]
fn a_step_of_a_plan_has_one_or_none() {
    let mut agent = Agent::new();
    agent.update([!Belief::Wanted(Cup::Glass), Belief::Bored.into()]).unwrap();
    let counts = [(); 3].map(|()| asked(&mut agent, |_| Outcome::Done).1.len());
    assert_eq!(counts, [0, 1, 0]);
}

#[test]
fn what_the_host_answered_is_no_part_of_equality() {
    let choice = Agent::new().choices().next().unwrap();
    assert_eq!(Agent::new().step(&mut |_: Action| Outcome::Running), Ok(choice));
}
