use crate::{assert_says, failing, tower};
use dribble_agent::explain::Standing;
use dribble_agent::{Stop, agent};

#[test]
fn the_next_move_is_explained_with_all_the_rules() {
    let mut agent = tower::Agent::new();
    agent.step(&mut ()).unwrap();
    let expected = "\
next: revise free_source(A, Floor, B, C)
  revise free_source(A, Floor, B, C) applies, and is chosen (explain/tower.agent:18)
      with x = A, y = Floor, z = B, a = C
      the plan starts with `move(x, y, z)`
      `on(a, x)` holds
  step move(A, Floor, B) cannot be executed (explain/tower.agent:12)
      its precondition fails, with x = A, y = Floor, z = B
      `clear(x)` is false, given on(C, A) (explain/tower.agent:13)
  revise free_target does not apply (explain/tower.agent:20)
      nearest: x = A, y = Floor, z = B, a = A
      `on(a, z)` is false for any a (explain/tower.agent:21)
  rule build(A, Floor, B) would apply, but needs an empty plan (explain/tower.agent:15)";
    assert_eq!(agent.explain().to_string(), expected);
}

const ROVER_LINE: u32 = line!();
agent! {
    mod rover {
        type Room = Hall | Kitchen | Attic;
        type Level = 0..=100;
        const LOW = 20;
        pred at(one Room), battery(one Level), lit, fire, smoke;
        open pred locked(Room);
        static pred door(Room, Room);
        def weak = battery(n) && n < LOW;
        believe at(Hall) && battery(50) && door(Hall, Kitchen) && door(Kitchen, Attic);
        goal at(Attic);
        action drive(to: Room) { +at(to); }
        action charge(to: Level) { +battery(to); }

        rule go: G(at(r)) && at(from)
            && door(from, r) => { drive(r) }
        rule rest: weak => { charge(100) }
        rule boost: battery(n) && n > 90 && lit => { charge(n) }
        rule overcharge: battery(n) => { charge(n + 60) }
        rule sneak: B(!locked(Attic)) => { drive(Attic) }
        rule stay: G(at(Hall)) => { drive(Hall) }
        rule cook: G(at(Kitchen)) => { drive(Kitchen) }
        react flee: fire => { drive(Hall) }
        react cough: smoke => { drive(Hall) }
        recover again: { drive(r) } => { drive(r) }
    }
}

#[test]
fn an_idle_agent_names_the_failing_part_with_its_file_and_line() {
    let why = rover::Agent::new().explain();
    assert_eq!((why.stop(), why.transition()), (Some(Stop::Idle), None));
    assert_says(why.summary(), "wants `at(Attic)`");
    let go = why.rule("go").unwrap();
    assert_eq!((go.standing(), go.value("r"), go.value("from")), (Standing::Fails, Some("Attic"), Some("Hall")));
    assert_eq!(failing(Some(go)), ["door(from, r)"]);
    let location = go.failures()[0].location();
    assert_eq!((location.file(), location.line(), go.location().line()), (file!(), ROVER_LINE + 16, ROVER_LINE + 15));
}

#[test]
fn the_nearest_instance_has_the_real_values_and_all_its_failures() {
    let why = rover::Agent::new().explain();
    assert_eq!(why.rule("boost").unwrap().value("n"), Some("50"));
    assert_eq!(failing(why.rule("boost")), ["n > 90", "lit"]);
    assert_eq!(why.rule("overcharge").unwrap().value("n"), Some("50"));
    assert_says(&why, "`charge(n + 60)` has an argument outside its type");
}

#[test]
fn a_failure_tells_the_beliefs_and_goals_behind_it() {
    let why = rover::Agent::new().explain();
    assert_says(&why, "`weak` is false, given battery(50)");
    assert_says(&why, "`B(!locked(Attic))` is false, given locked(Attic) unknown");
    assert_says(&why, "`G(at(Hall))` is false: it is believed already");
    assert_says(&why, "`G(at(Kitchen))` is false: no goal entails it");
}

#[test]
fn rules_that_hold_are_told_from_those_whose_turn_it_is() {
    let mut agent = rover::Agent::new();
    agent.update([rover::Belief::Fire, rover::Belief::Smoke]).unwrap();
    let standings =
        |agent: &rover::Agent| ["flee", "cough", "again"].map(|it| agent.explain().rule(it).unwrap().standing());
    assert_eq!(standings(&agent), [Standing::Chosen, Standing::Possible, Standing::Fails]);
    agent.step(&mut ()).unwrap();
    assert_eq!(standings(&agent), [Standing::OutOfTurn; 3]);
    assert_says(agent.explain(), "react cough would apply, but has to wait while `react flee` is pending");
}

agent! {
    mod dice {
        #![select(random)]
        type Face = 1..=6;
        action show(face: Face);
        rule roll(face: Face): true => do show(face);
    }
}

#[test]
fn asking_changes_nothing_and_foretells_a_random_choice() {
    let (mut asked, mut left_alone) = (dice::Agent::with_seed(7), dice::Agent::with_seed(7));
    for _ in 0..50 {
        let why = asked.explain();
        assert!(asked == left_alone && why == asked.explain());
        let made = asked.step(&mut ()).unwrap();
        assert_eq!(left_alone.step(&mut ()), Ok(made));
        assert_eq!(why.transition(), Some(&*made.to_string()));
        assert_eq!(format!("rule roll({})", why.rule("roll").unwrap().value("face").unwrap()), made.to_string());
    }
}

agent! {
    mod wide {
        type Cell = 0..65536;
        pred at(one Cell), marked(Cell), ready;
        believe at(65000);
        action visit(cell: Cell);
        rule next: at(a) && b == a + 1 && marked(b) => { visit(b) }
        rule triple(b: Cell, c: Cell): ready && a + b == c + c && b > a && marked(a + b - 65000) && at(a + 0) && !marked(a) => { visit(b) }
    }
}

#[test]
fn a_large_type_is_searched_and_a_huge_search_is_cut_short() {
    let why = wide::Agent::new().explain();
    let next = why.rule("next").unwrap();
    assert_eq!((next.standing(), next.value("b")), (Standing::Fails, Some("65001")));
    assert_eq!(failing(Some(next)), ["marked(b)"]);
    assert_eq!(why.rule("triple").unwrap().standing(), Standing::Unknown);
    assert_says(why.rule("triple").unwrap(), "cut short");
    assert!(failing(why.rule("triple")).contains(&"ready"));
}

agent! {
    /// Only the explanation searches `marked`, whose type is wide and has many gaps.
    mod gaps {
        type Any = N0 | N1 | N2 | N3 | N4 | N5 | N6 | N7 | N8 | N9 | N10 | N11 | N12 | N13 |
            N14 | N15 | N16 | N17 | N18 | N19 | N20 | N21 | N22 | N23 | N24 | N25 | N26 | N27 |
            N28 | N29 | N30 | N31 | N32 | N33 | N34 | N35 | N36 | N37 | N38 | N39 | N40 | N41 |
            N42 | N43 | N44 | N45 | N46 | N47 | N48 | N49 | N50 | N51 | N52 | N53 | N54 | N55 |
            N56 | N57 | N58 | N59 | N60 | N61 | N62 | N63 | N64 | N65;
        type Odd = N1 | N3 | N5 | N7 | N9 | N11 | N13 | N15 | N17 | N19 | N21 | N23 | N25 | N27 |
            N29 | N31 | N33 | N35 | N37 | N39 | N41 | N43 | N45 | N47 | N49 | N51 | N53 | N55 |
            N57 | N59 | N61 | N63 | N65;
        pred marked(Odd), ready;
        believe marked(N41);
        action visit;
        rule next: marked(N41) && ready => { visit }
    }
}

#[test]
fn a_wide_type_with_many_gaps_is_searched() {
    let agent = gaps::Agent::new();
    assert_eq!(failing(agent.explain().rule("next")), ["ready"]);
    assert_says(dribble_agent::explain::Recording::new(&agent).to_html(), r#""marked(N41)""#);
}

agent! {
    mod porter {
        type Person = Al | Bo | Cy;
        type Metres = 0..=9;
        pred sees(Person), away(Person, one Metres);
        believe sees(Cy) && away(Al, 7) && away(Bo, 2);
        action wave(p: Person);

        rule greet: new sees(p) => do wave(p);
        rule visit: away(p, n) by lowest abs(n - 3) => do wave(p);
    }
}

#[test]
fn a_belief_is_not_new_and_an_instance_is_best() {
    let mut agent = porter::Agent::new();
    assert_says(agent.explain(), "with p = Cy\n      `new sees(p)` holds");
    agent.step(&mut ()).unwrap();
    assert_says(agent.explain(), "rule visit(Bo, 2) applies, and is chosen");
    assert_says(agent.explain(), "it is best `by lowest abs(n - 3)`, with the value 1");
    assert_says(
        agent.explain(),
        "p = Cy\n      `new sees(p)` is false: the belief is not new, since this rule has fired",
    );
    agent.set(porter::Belief::Sees(porter::Person::Cy), false).unwrap();
    assert!(!agent.explain().to_string().contains("not new"));
}
