//! Populations. `tests/differential/population.rs` runs the same comparison on random programs.

mod agreement;
mod characters;
#[cfg(feature = "rayon")]
mod parallel;
mod programs;
mod slices;

use dribble_agent::population::{Actions, AgentSet, Batch, PopulationHost};
use dribble_agent::{Outcome, agent};
use programs::courier;
use programs::guard::{Action, Agent, Belief, Population};

// The generated code must not mistake these for the types that it uses itself.
agent! {
    mod clashes {
        #![allow(warnings)]
        type Option = Some | None;
        type Storage = Ok | Crowd;
        type AgentSet = Block | Plane;
        type Result = Option | Storage;
        pred p(Result, AgentSet);
    }
}

#[test]
fn a_users_names_do_not_clash() {
    assert_eq!(clashes::Population::new(3).iter().count(), 3);
}

#[test]
fn an_index_past_the_end_changes_nothing() {
    for len in [0, 3, 2048] {
        let mut population = Population::new(len);
        for index in [len, len + 1, usize::MAX] {
            assert_eq!(population.get(index), None);
            assert_eq!(population.replace(index, &Agent::new()), None);
            assert_eq!(population.swap_remove(index), None);
            assert_eq!(population.modify(index, |_| unreachable!()), None::<()>);
        }
        population.truncate(len + 1);
        assert_eq!(population, Population::new(len));
        assert_eq!(population.believers(Belief::AtPost), AgentSet::all(len));
        assert_eq!(population.step(&mut ()), len);
    }
}

#[test]
fn a_removed_agent_leaves_nothing_behind() {
    let mut population = Population::new(2050);
    population.step(&mut ());
    assert_eq!(population.step(&mut |_, _| Outcome::Running), 0);
    population.truncate(1);
    assert_eq!(population.push(&Agent::new()), 1);
    let mut actions = Actions::new();
    assert_eq!(population.step(&mut actions), 2);
    assert_eq!(Vec::from_iter(actions.iter()), [(0, Action::Watch)]);
}

#[test]
fn an_agent_with_a_goal_from_the_host_rejoins_the_planes_once_it_is_reached() {
    let (mut agent, mut population) = (Agent::new(), Population::default());
    agent.adopt([Belief::Alerted]).unwrap();
    population.resize(2100, &agent);
    assert_eq!((population.__strays(), population.get(2099)), (2100, Some(agent)));
    population.set(Belief::Enemy, &AgentSet::all(2000)).unwrap();
    (0..4).for_each(|_| assert_eq!(population.step(&mut ()), 2100));
    assert_eq!((population.__strays(), population.believers(Belief::Alerted)), (100, AgentSet::all(2000)));
}

#[test]
fn a_host_answers_in_bulk_and_its_last_answer_counts() {
    struct Jammed(AgentSet);

    impl PopulationHost<Action> for Jammed {
        fn perform(&mut self, _: Action, batch: &mut Batch<'_>) {
            batch.answer_all(Outcome::Running);
            batch.answer_among(&self.0, Outcome::Failed);
            batch.answer_among(&AgentSet::from_iter([1, 2100]), Outcome::Done);
        }
    }

    let mut population = Population::new(3000);
    population.set(Belief::Enemy, &AgentSet::all(3000)).unwrap();
    population.step(&mut ());
    let host: &mut dyn PopulationHost<Action> = &mut Jammed(AgentSet::from_iter([0, 1, 2999]));
    assert_eq!(population.step(host), 4);
    let plan_len = |index| population.get(index).unwrap().plan().count();
    assert_eq!([0, 1, 2, 2100, 2999].map(plan_len), [0, 2, 3, 2, 0]);
}

#[test]
fn the_record_of_actions_grows_until_it_is_cleared() {
    let (mut population, mut actions) = (Population::new(5000), Actions::new());
    let noisy = AgentSet::from_iter([7, 4999]);
    population.set(Belief::Noise, &noisy).unwrap();
    (0..3).for_each(|_| _ = population.step(&mut actions));
    assert_eq!((actions.agents(Action::Search), actions.count(Action::Watch)), (noisy, 5000));
    let own = actions.iter().filter(|it| it.0 == 7).map(|it| it.1);
    assert_eq!(Vec::from_iter(own), [Action::Search, Action::Watch]);
    actions.clear();
    assert!(actions.is_empty() && actions.agents(Action::Watch).is_empty());
}

#[test]
fn refusals_name_the_agents_and_the_cause() {
    let mut population = courier::Population::new(5);
    population.believe(courier::Belief::Fire, &AgentSet::from_iter([1, 3])).unwrap();
    let refusals = population.set(courier::Belief::Stuck, &AgentSet::all(5)).unwrap_err();
    assert_eq!(refusals.agents(), AgentSet::from_iter([1, 3]));
    assert!(refusals.to_string().starts_with("2 agents refused, first agent 1: inconsistent"));
    assert_eq!(population.believers(courier::Belief::Stuck), AgentSet::from_iter([0, 2, 4]));
}

#[test]
fn sets_of_agents_are_sets() {
    let (small, mut large) = (AgentSet::from_iter([1, 64]), AgentSet::from_iter([1, 2, 500]));
    assert_eq!(
        format!("{:?}", [&small | &large, &small & &large, &large - &small]),
        "[{1, 2, 64, 500}, {1}, {2, 500}]"
    );
    large.remove(500);
    large.remove(9000);
    assert_eq!((large.len(), large.contains(2), large.contains(usize::MAX)), (2, true, false));
    assert_eq!(std::collections::HashSet::from([large, AgentSet::from_words(vec![6])]).len(), 1);
    for len in [0, 1, 64, 65] {
        assert!(AgentSet::all(len).iter().eq(0..len) && AgentSet::from_fn(len, |_| true) == AgentSet::all(len));
    }
}

agent! {
    mod towers {
        pred reloading;
        action fire if !reloading { +reloading for 30; }
        rule shoot: !reloading => { fire; sleep 5 }
        lane flag { start { sleep 12 } }
    }
}

#[test]
fn ticks_pass_for_every_agent() {
    let (mut population, mut alone) = (towers::Population::new(2), vec![towers::Agent::new(); 2]);
    for round in 0..40 {
        if round == 7 {
            population.push(&towers::Agent::new());
            alone.push(towers::Agent::new());
        }
        population.step(&mut ());
        population.advance(round % 4);
        for agent in &mut alone {
            _ = agent.step(&mut ());
            agent.advance(round % 4);
        }
        assert_eq!(Vec::from_iter(population.iter()), alone);
        assert_eq!(population.next_deadline(), alone.iter().filter_map(towers::Agent::next_deadline).min());
    }
}
