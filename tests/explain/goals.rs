use crate::{assert_says, failing};
use dribble_agent::agent;
use dribble_agent::explain::Standing;

agent! {
    mod car {
        type Station = S1 | S2;
        type Parcel = 0..100;
        pred fuel, lamp, clean, at(one Station), sells(Station), working, delivered(Parcel), held(Parcel);
        believe at(S2) && sells(S1);
        action fill(s: Station) if working { +fuel; }
        action scrub { +clean; }
        action hand(p: Parcel) { +delivered(p); }

        achieve refuel: fuel;
        maintain shiny: clean when lamp;
        dormant achieve deliver(p: Parcel): delivered(p);
        method station: fuel if at(s) && sells(s) => do { fill(s) }
        method wash: clean => { scrub }
        method post: delivered(p) if held(p) => { hand(p) }
    }
}

#[test]
fn each_method_and_goal_says_what_keeps_it() {
    let why = car::Agent::new().explain();
    assert_says(why.summary(), "idle: no rule or method applies, but the agent wants `refuel`");
    assert_eq!((failing(why.rule("station")), why.rule("station").unwrap().value("s")), (vec!["sells(s)"], Some("S2")));
    assert_eq!(failing(why.findings().iter().find(|it| it.name() == "shiny")), ["lamp"]);
    assert_says(&why, "method wash for shiny is applicable, but its goal's `lamp` is false");
    assert_says(&why, "goal deliver is not active");
    assert_says(&why, "method post serves no active goal");
}

#[test]
fn a_method_is_followed_from_its_choice_to_its_failure() {
    let mut agent = car::Agent::new();
    agent.set(car::Belief::Sells(car::Station::S2), true).unwrap();
    assert_says(agent.explain(), "method station for refuel is applicable, and is chosen");
    agent.step(&mut ()).unwrap();
    let why = agent.explain();
    assert_eq!(
        (why.transition(), failing(why.rule("station"))),
        (Some("failed station(S2) for refuel"), vec!["working"])
    );
    agent.step(&mut ()).unwrap();
    assert_says(agent.explain(), "it has been tried in this round");
    agent.set(car::Belief::Fuel, true).unwrap();
    assert_says(agent.explain(), "goal refuel is chosen: `fuel` is believed, so it is over");
}

#[test]
fn a_long_list_of_goals_is_cut_short_but_keeps_the_chosen_one() {
    let mut agent = car::Agent::new();
    car::Goal::all().for_each(|goal| agent.activate(goal));
    agent.set("held(70)".parse().unwrap(), true).unwrap();
    let why = agent.explain();
    let post = why.rule("post").unwrap();
    assert_eq!((post.standing(), post.value("p")), (Standing::Chosen, Some("70")));
    assert_eq!(why.findings().iter().filter(|it| it.name() == "post").count(), 16 + 2);
    assert_says(&why, "method post has 83 more instances: the list is cut short");
}

agent! {
    mod busy {
        type Cell = 0..65536;
        pred tidy, messy;
        action swap(a: Cell, b: Cell, c: Cell);
        maintain order: tidy when messy;
        rule any(a: Cell, b: Cell, c: Cell): true => { swap(a, b, c) }
    }
}

#[test]
fn a_goal_without_a_move_is_explained_beside_countless_rule_instances() {
    let why = busy::Agent::new().explain();
    assert_eq!(why.transition(), Some("rule any(0, 0, 0)"));
    assert_says(&why, "goal order has no move: it entails the subgoal of no method");
}
