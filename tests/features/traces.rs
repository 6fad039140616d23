//! The feature `tracing`.

use dribble_agent::agent;
use std::fmt::Debug;
use std::sync::{Arc, Mutex};
use tracing::field::Field;
use tracing::span::{Attributes, Id, Record};
use tracing::{Event, Level, Metadata, Subscriber};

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

/// Keeps each event's fields as a line.
struct Lines(Arc<Mutex<Vec<String>>>);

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

    fn new_span(&self, _: &Attributes) -> Id {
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
    tracing::subscriber::with_default(Lines(Arc::clone(&lines)), || {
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
