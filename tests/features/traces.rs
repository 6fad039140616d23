//! The feature `tracing`.

use dribble_agent::agent;
use std::fmt::Debug;
use std::sync::{Arc, Mutex, OnceLock};
use tracing::field::Field;
use tracing::span::{Attributes, Id, Record};
use tracing::{Dispatch, Event, Level, Metadata, Subscriber};

agent! {
    mod kettle {
        pred full, hot;
        goal hot;
        action fill { +full; }
        action boil if full { +hot; }
        rule brew: G(hot) => { boil }
        revise top_up: { boil } if !full => { fill; boil }
        check boils: eventually hot;
    }
}

/// Keeps the fields of each event, and of each span, as a line.
struct Lines(Arc<Mutex<Vec<String>>>);

impl Lines {
    /// While there is just one subscriber, `tracing` takes a thread without it to speak for all. So two others stay.
    fn new(lines: &Arc<Mutex<Vec<String>>>) -> Self {
        static OTHERS: OnceLock<[Dispatch; 2]> = OnceLock::new();
        OTHERS.get_or_init(|| [(); 2].map(|()| Dispatch::new(Self(Arc::default()))));
        Self(Arc::clone(lines))
    }
}

impl Subscriber for Lines {
    fn event(&self, event: &Event) {
        assert_eq!((event.metadata().target(), event.metadata().level()), ("dribble_agent", &Level::DEBUG));
        let mut fields = Vec::new();
        event.record(&mut |field: &Field, value: &dyn Debug| fields.push(format!("{field}={value:?}")));
        self.0.lock().unwrap().push(fields.join(" "));
    }

    fn enabled(&self, _: &Metadata) -> bool {
        true
    }

    fn new_span(&self, span: &Attributes) -> Id {
        let mut fields = vec![span.metadata().name().to_owned()];
        span.record(&mut |field: &Field, value: &dyn Debug| fields.push(format!("{field}={value:?}")));
        self.0.lock().unwrap().push(fields.join(" "));
        Id::from_u64(1)
    }

    fn record(&self, _: &Id, _: &Record) {}
    fn record_follows_from(&self, _: &Id, _: &Id) {}
    fn enter(&self, _: &Id) {}
    fn exit(&self, _: &Id) {}
}

#[test]
fn each_transition_is_one_event_and_looking_ahead_makes_none() {
    let lines = Arc::default();
    tracing::subscriber::with_default(Lines::new(&lines), || {
        let mut agent = kettle::Agent::new();
        #[cfg(feature = "explain")]
        assert_eq!(agent.explain().transition(), Some("rule brew"));
        #[cfg(feature = "check")]
        assert!(kettle::check::boils().holds());
        agent.step(&mut ()).unwrap();
        let choice = agent.choices().next().unwrap();
        agent.apply(choice, &mut ()).unwrap();
        agent.run(&mut (), 10);
    });
    let expected = [
        r#"message=rule brew agent="features::traces::kettle" kind="rule" rule="brew""#,
        r#"message=revise top_up agent="features::traces::kettle" kind="revise" rule="top_up""#,
        r#"message=execute fill agent="features::traces::kettle" kind="execute" action=fill"#,
        r#"message=execute boil agent="features::traces::kettle" kind="execute" action=boil"#,
    ];
    assert_eq!(*lines.lock().unwrap(), expected);
}

#[cfg(feature = "population")]
mod populations {
    use super::{Arc, Lines, agent, kettle};
    use dribble_agent::population::AgentSet;

    agent! {
        mod lamp {
            #![allow(warnings)]
            type Id = 0..400;
            pred dark, too_large_to_slice(Id);
            action light { -dark; }
            rule dusk: dark => do light;
        }
    }

    fn lines_of(work: impl FnOnce()) -> Vec<String> {
        let lines = Arc::default();
        tracing::subscriber::with_default(Lines::new(&lines), work);
        lines.lock().unwrap().clone()
    }

    #[test]
    fn an_array_reports_each_transition_in_a_span_with_the_index() {
        assert!(!lamp::Population::STORAGE.is_bit_sliced());
        let mut lamps = lamp::Population::new(2);
        lamps.set(lamp::Belief::Dark, &AgentSet::from_iter([1])).unwrap();
        let event = r#"message=rule dusk agent="features::traces::populations::lamp" kind="rule" rule="dusk""#;
        assert_eq!(lines_of(|| assert_eq!(lamps.step(&mut ()), 1)), ["member index=0", "member index=1", event]);
    }

    #[test]
    fn a_bit_sliced_population_reports_only_the_agents_that_it_steps_one_by_one() {
        assert!(kettle::Population::STORAGE.is_bit_sliced());
        let mut kettles = kettle::Population::new(3);
        kettles.modify(2, |agent| agent.adopt([kettle::Belief::Full]).unwrap());
        let event = r#"message=rule brew agent="features::traces::kettle" kind="rule" rule="brew""#;
        assert_eq!(lines_of(|| assert_eq!(kettles.step(&mut ()), 3)), ["member index=2", event]);
    }
}

agent! {
    mod pair {
        agent caller { start { send callee.ring } }
        agent callee { pred rung; message ring { +rung; } }
    }
}

#[test]
fn a_team_names_the_member_of_each_transition() {
    let lines = Arc::default();
    tracing::subscriber::with_default(Lines::new(&lines), || {
        let mut team = pair::Team::new();
        #[cfg(feature = "explain")]
        assert!(team.explain().transition().is_some());
        team.run(&mut (), 10);
    });
    let lines = lines.lock().unwrap();
    assert_eq!(lines.len(), 2, "{lines:?}");
    assert!(lines[1].starts_with("message=callee: receive ring") && lines[1].contains("member=callee"), "{lines:?}");
}
