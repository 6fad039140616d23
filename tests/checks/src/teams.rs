//! Checks of teams. `agent-check` also compares its reduction with the full search on thousands of tables.

use dribble_agent::check::Replay;
use dribble_agent::{Verdict, agent};

macro_rules! reduces_soundly {
    ($name:ident, $path:tt, $($reduced:ident $full:ident)*) => {
        #[test]
        #[allow(unnameable_test_items, deprecated, reason = "a random program earns warnings")]
        fn $name() {
            dribble_agent::include_agent!($path);

            println!("{}", include_str!($path));
            $(compare(&$name::check::$reduced(), &$name::check::$full(), $name::Team::new);)*
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/teams.rs"));

fn compare<Team: Replay>(reduced: &Verdict, full: &Verdict, new: fn() -> Team) {
    println!("{}: {} states of {}", reduced.name(), reduced.states(), full.states());
    assert_eq!((reduced.holds(), reduced.fails()), (full.holds(), !full.holds()), "{reduced}\n{full}");
    for story in [reduced, full].into_iter().filter_map(Verdict::counterexample) {
        assert!(story.moves().iter().all(|made| made.to_string() != "nothing"), "{story}");
        story.replay(&mut new()).unwrap();
    }
}

agent! {
    mod auction {
        #![mailbox(6)]
        type Bidder = 0..6;
        type Price = 0..=9;
        static pred worth(Bidder, Price);
        believe worth(0, 4) && worth(1, 7) && worth(2, 5) && worth(3, 1) && worth(4, 6) && worth(5, 2);

        agent seller {
            pred offer(Bidder, one Price);
            message bid(b: Bidder, p: Price) { +offer(b, p); }
            start {
                send bidder(_).call;
                wait forall b: Bidder { offer(b, _) };
                if let offer(b, p) by highest p { send bidder(b).win(p) }
            }
        }

        agent bidder(me: Bidder) {
            pred asked, won;
            message call { +asked; }
            message win(p: Price) if worth(me, p) { +won; }
            rule answer: new asked && worth(me, p) => { send seller.bid(me, p) }
        }

        check best_wins: eventually (bidder(1).won && done);
        check no_other: always forall b: Bidder { bidder(b).won -> b == 1 };
        #[exhaustive]
        check no_other_in_any_order: always forall b: Bidder { bidder(b).won -> b == 1 };
        check one_winner: always count b: Bidder { bidder(b).won } <= 1;
        #[lossy]
        #[should_fail]
        check best_wins_by_post: eventually bidder(1).won;
    }
}

#[test]
fn the_reduction_leaves_a_fiftieth_of_the_auction() {
    let (reduced, full) = (auction::check::no_other().states(), auction::check::no_other_in_any_order().states());
    assert!(reduced * 50 < full, "{reduced} of {full}");
}

agent! {
    mod doorway {
        check never_both: always !(host.guest_in && guest.host_in);

        agent host {
            pred guest_in;
            message entered { +guest_in; }
            start { wait guest_in; send guest.entered }
        }

        agent guest {
            pred host_in;
            message entered { +host_in; }
            start { wait host_in; send host.entered }
        }

        #[should_fail]
        check both_enter: eventually done;
    }
}

#[test]
fn a_deadlock_says_who_waits_for_what() {
    let story = doorway::check::both_enter().to_string();
    let expected = "deadlock, since no member can move:
     host stands at `wait guest_in`; its mailbox is empty
     guest stands at `wait host_in`; its mailbox is empty";
    assert!(story.ends_with(expected), "{story}");
}

agent! {
    mod crowded {
        #![mailbox(1)]

        agent chatter {
            rule talk: true => { send desk.noise }
        }

        agent quiet {
            start { send desk.plea }
        }

        agent desk {
            pred heard;
            message noise {}
            message plea { +heard; }
        }

        /// Weak fairness does not help a sender that finds the mailbox full again and again.
        #[should_fail]
        check is_heard: eventually desk.heard;
        check can_be_heard: always some eventually desk.heard;
    }
}

agent! {
    mod watch {
        agent guard {
            pred calm, alarmed;
            message fine { +calm for 600000; }
            start { sleep 100000; wait !calm; +alarmed }
        }

        agent post {
            start { sleep 50000; send guard.fine }
        }

        check alarms: eventually guard.alarmed;
        #[prompt]
        #[should_fail]
        check stays_quiet: always !guard.alarmed;
    }
}

#[test]
fn a_team_is_not_checked_tick_by_tick() {
    assert!(watch::check::alarms().states() < 1000);
    let verdict = watch::check::stays_quiet();
    let ticks = verdict
        .counterexample()
        .unwrap()
        .moves()
        .iter()
        .filter_map(|it| it.to_string().strip_prefix("advance ")?.parse::<u32>().ok());
    assert_eq!(ticks.sum::<u32>(), 650_000, "{verdict}");
}

agent! {
    mod heights {
        type Floor = 0..3;

        agent lift(me: Floor) {
            pred at(one Floor);
            start { +at(me) }
            #[should_fail]
            check stays_low: always !at(2);
        }
    }
}

#[test]
fn the_check_of_an_agent_item_covers_each_member() {
    let verdict = heights::lift::check::stays_low();
    let (story, mut agent) = (verdict.counterexample().unwrap(), heights::lift::Agent::new());
    story.replay(&mut agent).unwrap();
    assert_eq!((story.moves()[0].to_string(), agent.member().to_string()), ("as lift(2)".into(), "lift(2)".into()));
}
