//! No word and no generated name is taken from a program that uses it for something of its own.

use dribble_agent::agent;
use dribble_agent::prelude::*;

agent! {
    mod old {
        #![allow(warnings)]
        type View = Input | Reading | World;
        type Probe = HasView | HasActions | NewBoxed;
        type Level = 0..=3;
        pred input, idle, stopped, world(View, Probe), running, instant, leadsto, view, sense, level(Level);
        believe idle;
        action activate(v: View) { +input; -idle; }
        action actions { +stopped; }
        plan rule_of_thumb;
        rule input: idle && !leadsto => { activate(Input); actions }

        check idle: idle && !stopped && eventually stopped;
        prove leadsto: { idle } activate(World) { input && !idle };
    }
}

agent! {
    mod sums {
        #![allow(warnings)]
        type Level = 0..=3;
        pred count(one Level), new, by, lowest, highest, abs(Level), min(Level), max(Level, Level);
        pred sum(Level), findall(Level, Level), order, retry;
        def low = count(by) && by < 2;
        believe count(1) && new && by && abs(1) && min(1) && max(1, 2) && sum(1) && findall(1, 2) && retry;
        action count(new: Level) { +count(new); -new; }
        achieve new: order unless !new;
        method lowest: order if new && lowest => { +order }

        rule new: low && new && by && abs(abs) && min(min) && max(min, max) && sum(count) && findall(count, sum)
            && count < max && sum - min == abs => { count(max) }
        rule by: new by && count(lowest) by highest lowest => do +highest;
        rule retry: new retry && by by lowest 1 => do +lowest;

        check new: new until !new;
    }
}

#[test]
fn the_words_of_numbers_and_triggers_are_still_names() {
    let mut agent = sums::Agent::new();
    let story = std::iter::from_fn(|| agent.step(&mut ()).ok()).map(|it| it.to_string()).collect::<Vec<_>>();
    assert_eq!(story, ["rule new(1, 1, 2, 1, 2)", "execute count(2)", "abandoned new", "rule by(2)", "rule retry"]);
}

agent! {
    mod naps {
        #![allow(warnings)]
        type Lane = Left | Right;
        type Ticks = 0..=9;
        pred let, lane(Lane), provided, within(Ticks);
        believe let && provided && lane(Left);
        action sleep(t: Ticks);
        action try;
        action retry(l: Lane);
        action within;
        action end;
        plan provided, wake;

        rule lane: let && lane(lane) => { sleep(5); try; retry(lane); within; provided; if let { -let }; while let && provided { end } }
        revise provided: { provided } => { end }
    }
}

agent! {
    mod halves {
        type Level = 0..=9;
        pred level(one Level);
        believe level(7);
        start { if let (n + 1) / 2 == half && level(n) { +level(half) } }
    }
}

#[test]
fn a_bracket_after_let_may_start_a_term() {
    let mut agent = halves::Agent::new();
    agent.run(&mut (), 9);
    assert_eq!(agent.view().level(), halves::Level::new(4));
}

#[test]
fn the_words_of_time_blocks_and_lanes_are_still_names() {
    let mut agent = naps::Agent::new();
    let transitions = std::iter::from_fn(|| agent.step(&mut ()).ok());
    let actions = transitions.filter_map(|it| Some(it.action()?.to_string())).collect::<Vec<_>>();
    assert_eq!(actions, ["sleep(5)", "try", "retry(Left)", "within", "end"]);
    assert_eq!(agent.advance(), naps::Lane::Left);
}

impl naps::Agent {
    fn advance(&self) -> naps::Lane {
        if self.believes(naps::Belief::Let) { naps::Lane::Right } else { naps::Lane::Left }
    }
}

impl old::Agent {
    fn view(&self) -> usize {
        self.beliefs().count()
    }

    fn sense(&self) -> bool {
        self.believes(old::Belief::Sense)
    }

    fn new_boxed() -> u8 {
        7
    }
}

impl old::Level {
    fn saturating(self) -> i32 {
        self.get()
    }
}

impl old::Transition {
    fn actions(self) -> String {
        self.to_string()
    }
}

#[test]
fn a_users_words_and_methods_come_first() {
    let mut agent = old::Agent::new();
    assert_eq!((agent.view(), agent.sense(), old::Agent::new_boxed()), (1, false, 7));
    assert_eq!(old::Level::new(2).unwrap().saturating(), 2);
    let story = [(); 3].map(|()| agent.step(&mut ()).unwrap().actions());
    assert_eq!(story, ["rule input", "execute activate(Input)", "execute actions"]);
    assert!(HasView::view(&agent).stopped());
}
