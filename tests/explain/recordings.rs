//! The pages that these tests save are opened in a browser by `cargo xtask page`.

use crate::{assert_says, tower};
use dribble_agent::explain::{Inspect, Recordable, Recording};
use dribble_agent::{Outcome, Stop, agent};

fn save(recording: &Recording<impl Recordable>, name: &str) {
    recording.save_html(format!("{}/{name}.html", env!("CARGO_TARGET_TMPDIR"))).unwrap();
}

fn labels(recording: &Recording<impl Recordable>) -> Vec<&str> {
    (0..=recording.steps()).map(|step| recording.label(step).unwrap()).collect()
}

/// `Inspect` is bound enough, and has the same types.
fn record_step<A: Inspect>(recording: &mut Recording<A>, agent: &mut A) -> Result<<A as Inspect>::Transition, Stop> {
    recording.step(agent, &mut ())
}

#[test]
fn a_recorded_run_is_the_run_and_goes_on_from_any_step() {
    let (mut agent, mut unwatched) = (tower::Agent::new(), tower::Agent::new());
    let mut recording = Recording::new(&agent);
    assert_eq!(recording.run(&mut agent, &mut (), 100), unwatched.run(&mut (), 100));
    assert_eq!(agent, unwatched);
    for step in 0..recording.steps() - 1 {
        let made = recording.agent(step).unwrap().clone().step(&mut ()).unwrap();
        assert_eq!(recording.label(step + 1), Some(&*made.to_string()));
    }
    assert_eq!(labels(&recording).last(), Some(&"stop done"));
    assert_eq!(record_step(&mut recording, &mut agent), Err(Stop::Done));
    assert!(recording.agent(recording.steps() + 1).is_none());
    save(&recording, "tower");
}

agent! {
    /// Holds </script><script>document.title = "run"</script>, <!-- and "quotes" \ 'too' & more.
    mod awkward {
        type Level = 0..=3;
        open pred wet, cold;
        pred level(one Level), bell;
        believe level(0);
        /// <img src=x onerror="document.title = 'run'">
        action fill if level(n) && n<3 { +level(n + 1); +(wet || cold); } // </SCRIPT>
        event ring { +bell; }
        rule top_up: bell => { fill }

        #[should_fail]
        check ends: eventually always !bell;
    }
}

#[test]
fn percepts_and_stops_are_recorded_once() {
    let mut agent = awkward::Agent::new();
    let mut recording = Recording::new(&agent);
    recording.run(&mut agent, &mut (), 5);
    recording.run(&mut agent, &mut (), 5);
    agent.set(awkward::Belief::Bell, true).unwrap();
    for _ in 0..3 {
        assert_eq!(recording.run(&mut agent, &mut |_| Outcome::Running, 5).stop, Stop::Waiting);
    }
    assert_eq!(recording.run(&mut agent, &mut (), 1).stop, Stop::Limit);
    recording.record("</script><b>\"mine\"</b>\n\u{2028}", &agent);
    assert_eq!(
        labels(&recording)[..6],
        ["start", "stop done", "percepts", "rule top_up", "stop waiting", "execute fill"]
    );
    let page = recording.to_html().to_lowercase();
    assert_eq!(
        (page.matches("</script").count(), page.matches("<!--").count(), page.matches("<img").count()),
        (2, 0, 0)
    );
    save(&recording, "awkward");
}

#[test]
fn a_counterexample_becomes_a_recording() {
    let verdict = awkward::check::ends();
    let counterexample = verdict.counterexample().unwrap();
    let recording = Recording::<awkward::Agent>::of_counterexample(counterexample).unwrap();
    let moves: Vec<_> = counterexample.moves().iter().map(ToString::to_string).collect();
    assert_eq!(labels(&recording)[1..], moves);
    assert_says(recording.to_html(), &format!(r#""loopStart":{},"#, counterexample.loop_start().unwrap() + 1));
    save(&recording, "counterexample");
}

#[test]
fn a_page_that_cannot_be_written_names_its_file() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/no such folder/run.html");
    assert_says(Recording::new(&tower::Agent::new()).save_html(path).unwrap_err(), path);
}

agent! {
    mod counter {
        type Count = 0..=50000;
        pred count(one Count);
        believe count(0);
        action tick if count(n) { +count(n + 1); }
        rule go: count(n) && n < 50000 => { tick }
    }
}

#[test]
fn a_hundred_thousand_distinct_states_are_all_explained() {
    let mut agent = counter::Agent::new();
    let mut recording = Recording::new(&agent);
    assert_eq!(recording.run(&mut agent, &mut (), 200_000).steps, 100_000);
    save(&recording, "long");
    let page = std::fs::read_to_string(concat!(env!("CARGO_TARGET_TMPDIR"), "/long.html")).unwrap();
    assert!(page.contains("rule go(25000) applies, and is chosen") && page.len() < 40 << 20);
}

agent! {
    /// Docks within its time, and blinks meanwhile.
    mod docker {
        input pred clear;
        pred docked, warned;
        action approach;
        action latch { +docked; }
        action back_off;
        action flash;

        start {
            within 900 { flash }
            try {
                retry 2 {
                    within 500 { approach; latch }
                }
            } else { +warned for 300; back_off }
        }

        lane lights {
            rule blink: !docked => { flash; sleep 400 }
        }
    }
}

#[test]
fn ticks_are_recorded() {
    let mut agent = docker::Agent::new();
    let mut recording = Recording::new(&agent);
    let host = &mut |action| if action == docker::Action::Approach { Outcome::Running } else { Outcome::Done };
    for _ in 0..5 {
        recording.run(&mut agent, host, 100);
        recording.advance(&mut agent, 250);
    }
    assert_eq!(labels(&recording).iter().filter(|it| **it == "failed within").count(), 2);
    assert_eq!((labels(&recording).pop(), agent.next_deadline()), (Some("advance 250"), Some(50)));
    save(&recording, "lanes");
}

agent! {
    mod auction {
        type Bidder = 0..2;

        /// Sells to the first bid.
        agent seller {
            pred sold(one Bidder), told;
            message bid(b: Bidder) if !sold(_) { +sold(b); }
            start { send bidder(_).offer }
            rule award: sold(b) && !told => { send bidder(b).win; +told }
        }

        agent bidder(me: Bidder) {
            pred keen, won;
            message offer { +keen; }
            message win { +won; }
            rule answer: keen => { -keen; send seller.bid(me) }
        }

        #[should_fail]
        check first_wins: eventually bidder(0).won;
    }
}

#[test]
fn a_team_is_recorded() {
    let (mut team, mut unwatched) = (auction::Team::new(), auction::Team::new());
    let mut recording = Recording::new(&team);
    assert_eq!(recording.run(&mut team, &mut (), 100), unwatched.run(&mut (), 100));
    assert_eq!(recording.agent(recording.steps()), Some(&unwatched));
    assert!(labels(&recording).contains(&"seller: refuse bid(1)"));
    save(&recording, "team");
}

/// The path that a check's test prints, when it is run as `cargo test` would.
fn page_of_check(test: &str) -> String {
    let run =
        std::process::Command::new(std::env::current_exe().unwrap()).args([test, "--exact", "--nocapture"]).output();
    let printed = String::from_utf8(run.unwrap().stdout).unwrap();
    printed.lines().find_map(|it| it.split_once("the counterexample as a page: ")).expect(&printed).1.to_owned()
}

#[test]
fn a_failing_check_writes_its_page_under_the_target_folder() {
    let target = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let path = page_of_check("recordings::auction::checks::first_wins");
    assert_eq!(target.join("dribble-agent/explain.recordings.auction.first_wins.html").to_str(), Some(&*path));
}
