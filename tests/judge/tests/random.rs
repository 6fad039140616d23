//! The generator writes valid programs, and the differential test sees them do everything and notices a difference.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use agent_judge::differential::{Met, assert_agreement, compare};
use agent_judge::reference::DEFAULT_PLAN_CAPACITY;
use agent_judge::subject::{Refusal, Report, same_program};
use agent_judge::{Call, Compiled, Interpreter, ScriptedHost, Subject, random};

/// An interpreter in the place of a compiled agent.
struct StandIn(Interpreter);

impl Subject for StandIn {
    fn step(&mut self, host: &mut ScriptedHost) -> Result<Report, String> {
        self.0.step(host)
    }

    fn call(&mut self, call: &Call, host: &mut ScriptedHost) -> Result<(), Refusal> {
        self.0.call(call, host)
    }

    fn believes(&self, literal: &str) -> bool {
        self.0.believes(literal)
    }

    fn beliefs(&self) -> Vec<String> {
        self.0.beliefs()
    }

    fn goal_count(&self) -> usize {
        self.0.goal_count()
    }

    fn active(&self) -> Vec<String> {
        self.0.active()
    }

    fn plan(&self) -> Vec<String> {
        self.0.plan()
    }

    fn plan_of(&self, lane: &str) -> Vec<String> {
        self.0.plan_of(lane)
    }

    fn deadline(&self) -> Option<u32> {
        self.0.deadline()
    }

    fn choices(&self) -> Vec<Report> {
        self.0.choices()
    }

    fn choose(&mut self, index: usize, host: &mut ScriptedHost) -> Result<Report, String> {
        self.0.choose(index, host)
    }
}

impl Compiled for StandIn {
    fn choose_from(&mut self, other: &dyn Compiled, index: usize, host: &mut ScriptedHost) -> Result<Report, String> {
        let choice = &same_program::<Self>(other).0.all_moves()[index];
        self.choose(self.0.all_moves().iter().position(|own| own == choice).ok_or("blocked")?, host)
    }

    fn duplicate(&self) -> Box<dyn Compiled> {
        Box::new(Self(self.0.clone()))
    }

    fn seeded(&self, _: u64) -> Box<dyn Compiled> {
        self.duplicate()
    }

    fn equals(&self, other: &dyn Compiled) -> bool {
        self.0 == same_program::<Self>(other).0
    }

    fn hash_code(&self) -> u64 {
        BuildHasherDefault::<DefaultHasher>::default().hash_one(&self.0)
    }

    fn plan_capacity(&self) -> usize {
        DEFAULT_PLAN_CAPACITY
    }
}

#[test]
fn a_seed_always_gives_the_same_program() {
    assert_eq!(random::program(7), random::program(7));
    assert_ne!(random::program(7).replace("program_7", ""), random::program(8).replace("program_8", ""));
}

#[test]
#[ignore = "takes a minute; `cargo xtask thorough` runs it"]
fn the_quick_batch_meets_every_kind_of_transition_and_stop() {
    let expected = "abandoned, achieved, blocked, cancelled, done, execute, failed, finish, goals full, idle, method, \
        performed, plan full, react, recover, refused, reset, revise, rule, run, skip, waiting";
    // No random `perform` goal gets to its end.
    let chores = include_str!("../../conformance/cases/types_perform.agent");
    let mut met: Met = assert_agreement(chores, &StandIn(Interpreter::from_text(chores)), 0);
    met.retain(|kind| kind == "performed");
    for seed in random::QUICK_BATCH {
        if met.len() < expected.split(", ").count() {
            let text = random::program(seed);
            met.extend(assert_agreement(&text, &StandIn(Interpreter::from_text(&text)), seed));
        }
    }
    assert_eq!(Vec::from_iter(met).join(", "), expected);
}

#[test]
fn a_small_change_to_a_program_is_noticed() {
    let text = include_str!("../../conformance/cases/dribble_host.agent");
    for (right, wrong) in [
        (" +seen(from);", ""),
        ("if !retried", "if !retried && ready && !obstacle"),
        ("if ready && at(from)", "if at(from)"),
        ("    type Room", "    #![goal_capacity(2)] type Room"),
        ("    type Room", "    #![plan_capacity(2)] type Room"),
    ] {
        let changed = StandIn(Interpreter::from_text(&text.replace(right, wrong)));
        assert!((0..100).any(|seed| compare(text, &changed, seed).is_err()), "`{right}` became `{wrong}`");
    }
}

/// What only the generated code of a program with each index or form has.
const MARKS_OF_INDEXES: [(&str, &str); 24] = [
    ("a view", "self . view0"),
    ("a view's counters", "Counts <"),
    ("a view that skips a place's like values", "old < 4 &&"),
    ("a transposed copy", "_by_0_"),
    ("a projection", "_any_"),
    ("a row written at once", ". put_row ("),
    ("rules picked by a table", "allowed_rules"),
    ("a table of effects", "static EFFECTS"),
    ("a plan's actions as commands", "fn perform_first"),
    ("a mask of pending reactions", "MaskedPending"),
    ("a fair search that resumes in a word", "unskipped"),
    ("a random search that counts words", "accept . thin"),
    ("a law as a guard", "fn admits"),
    ("goals as short lists", "AnyLiterals"),
    ("goals of a stated size", "LiteralList"),
    ("a loop through goals", "adopted . positions"),
    ("a loop through goals that filters", "| position : usize |"),
    ("the union of goals", "adopted . any_goal"),
    ("goals tested by words", "fn believes_words"),
    ("a sieved family", "fn applicable"),
    ("a family sieved by a view", "Truth :: exactly (beliefs . view"),
    ("a chain of segments", "fn mend ("),
    ("a mended `def`", "suspects"),
    ("a `def` followed by words", "Frontier"),
];

#[test]
fn the_quick_batch_has_every_index() {
    let expand = |seed| dribble_agent_compiler::expand_text(&random::program(seed)).to_string();
    let expansions: Vec<_> = random::QUICK_BATCH.map(expand).collect();
    let missing = MARKS_OF_INDEXES.iter().filter(|(_, mark)| !expansions.iter().any(|it| it.contains(mark)));
    assert_eq!(Vec::from_iter(missing.map(|(index, _)| *index)), [""; 0]);

    let retests = expansions.iter().flat_map(|it| it.split("let holds =").skip(1));
    let mut retests = retests.filter_map(|it| Some(it.split_once(", holds)")?.0));
    assert!(retests.any(|it| it.matches("self . view").count() > 1), "no view is mended by reading another");
}

/// The random programs' types are too small for one.
#[test]
fn a_regression_program_has_tournaments() {
    let code = dribble_agent_compiler::expand_text(include_str!("../../differential/regressions/tournaments.agent"));
    assert!(["Tournament < u16", "Tournament < u32"].iter().all(|mark| code.to_string().contains(mark)));
}

#[test]
fn a_regression_program_has_rows_that_sense_compares() {
    let code = dribble_agent_compiler::expand_text(include_str!("../../differential/regressions/sensed_rows.agent"));
    assert_eq!(code.to_string().matches("answers ^").count(), 2);
}

#[test]
fn few_places_and_sensed_ones_have_no_index() {
    let has_index = |targets: u32, closure: &str, condition: &str| {
        let text = format!(
            "mod hunter {{
                #![world(Sight)]
                type Target = 0..{targets};
                type Distance = 0..=100;
                input pred distance(Target, one Distance) {closure};
                action approach(t: Target);
                rule hunt: distance(t, d) {condition} => do approach(t);
            }}"
        );
        let code = dribble_agent_compiler::expand_text(&text).to_string();
        assert!(!code.contains("compile_error"));
        code.contains("self . view0") || code.contains("_by_0_")
    };
    assert_eq!([4, 127, 128].map(|targets| has_index(targets, "", "by lowest d")), [false, false, true]);
    for condition in ["by lowest d", "&& d < 50"] {
        assert_eq!(["", "= |w, t| w.to(t)"].map(|closure| has_index(1000, closure, condition)), [true, false]);
    }
}
