//! A warehouse courier with typed goals: orders arrive and are withdrawn at run time, the battery must last, and
//! people have right of way. The agent is in `rules.agent`; this file is the warehouse around it.

use courier::{Action, Agent, Bay, Belief, Event, Goal, Order, Transition};
use dribble_agent::{Host, Outcome, Refused, Stop, agent};

agent! {
    mod courier {
        type Order = 0..100;
        include "examples/courier/rules.agent";
    }
}

/// What the warehouse tells the courier.
#[derive(Clone, Copy, Debug)]
enum Message {
    Order { order: Order, from: Bay, to: Bay },
    Withdraw(Order),
    PersonAhead(bool),
}

fn tell(agent: &mut Agent, message: Message) -> Result<(), Refused> {
    match message {
        Message::Order { order, from, to } => {
            agent.observe(Event::Ordered(order, from, to))?;
            agent.activate(Goal::Deliver(order));
            Ok(())
        }
        Message::Withdraw(order) => agent.observe(Event::Withdrew(order)),
        Message::PersonAhead(is_there) => agent.set(Belief::PersonAhead, is_there),
    }
}

/// The simulated vehicle. A drive to the next bay takes two ticks.
#[derive(Default)]
struct Vehicle {
    is_rolling: bool,
}

impl Host<Action> for Vehicle {
    fn perform(&mut self, action: Action) -> Outcome {
        self.is_rolling = matches!(action, Action::Drive(_)) && !self.is_rolling;
        if self.is_rolling { Outcome::Running } else { Outcome::Done }
    }

    fn cancel(&mut self, _action: Action) {
        self.is_rolling = false;
    }
}

/// The message that arrives at this tick of the shift.
fn message_at(tick: u32) -> Option<Message> {
    let order =
        |order, from, to| Some(Message::Order { order: Order::new(order)?, from: Bay::new(from)?, to: Bay::new(to)? });
    match tick {
        0 => order(17, 8, 1),
        5 => order(42, 9, 2),
        13 => Some(Message::PersonAhead(true)),
        18 => Some(Message::PersonAhead(false)),
        60 => order(58, 7, 0),
        70 => order(63, 3, 6),
        135 => Order::new(58).map(Message::Withdraw),
        _ => None,
    }
}

/// Something that happened during the shift.
enum Entry {
    Told(Message),
    Made(Transition),
}

/// The control loop. Each tick brings the percepts, then one step.
fn work_shift(agent: &mut Agent, mut log: impl FnMut(u32, Entry)) -> Result<(), Refused> {
    let mut vehicle = Vehicle::default();
    for tick in 0..250 {
        if let Some(message) = message_at(tick) {
            tell(agent, message)?;
            log(tick, Entry::Told(message));
        }
        match agent.step(&mut vehicle) {
            Ok(transition) => log(tick, Entry::Made(transition)),
            Err(Stop::Waiting | Stop::Blocked | Stop::Idle | Stop::Done) => {}
            Err(stop) => eprintln!("the courier cannot go on: {stop}"),
        }
    }
    Ok(())
}

fn main() -> Result<(), Refused> {
    let mut agent = Agent::new();
    work_shift(&mut agent, |tick, entry| match entry {
        Entry::Told(message) => println!("{tick:3}  > {message:?}"),
        Entry::Made(it) if it.kind() == "revise" || matches!(it.action(), Some(Action::Drive(_))) => {}
        Entry::Made(transition) => println!("{tick:3}  {transition}"),
    })?;
    println!("\nThe courier believes:");
    agent.beliefs().for_each(|belief| println!("     {belief}"));
    Ok(())
}

#[test]
fn the_courier_gives_way_recharges_and_delivers_all_but_the_withdrawn_order() {
    let (mut agent, mut milestones) = (Agent::new(), Vec::new());
    work_shift(&mut agent, |tick, entry| {
        let Entry::Made(transition) = entry else { return };
        let drives = matches!(transition.action(), Some(Action::Drive(_)));
        assert!(!(drives && (13..18).contains(&tick)), "drove at a person");
        if matches!(transition.kind(), "react" | "run" | "achieved" | "abandoned" | "failed") {
            milestones.push(transition.to_string());
        }
    })
    .unwrap();
    let expected = [
        "run carry(17, 8, 1) for deliver(17)",
        "react give_way",
        "achieved deliver(17)",
        "run carry(42, 9, 2) for deliver(42)",
        "achieved deliver(42)",
        "run carry(58, 7, 0) for deliver(58)",
        "abandoned deliver(58)",
        "run unload(58) for hands_free",
        "run recharge for charged",
        "run carry(63, 3, 6) for deliver(63)",
        "achieved deliver(63)",
    ];
    assert_eq!(milestones, expected);
    assert_eq!(agent.step(&mut ()), Err(Stop::Done));
}

#[test]
fn a_transition_tells_which_order_is_done() {
    let mut done = Vec::new();
    work_shift(&mut Agent::new(), |_, entry| {
        let Entry::Made(transition) = entry else { return };
        match (transition.kind(), transition.goal()) {
            ("achieved", Some(Goal::Deliver(order))) => done.push(order.get()),
            ("execute" | "revise" | "react", goal) => assert_eq!(goal, None),
            _ => {}
        }
    })
    .unwrap();
    assert_eq!(done, [17, 42, 63]);
}
