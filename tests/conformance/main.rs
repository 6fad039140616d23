//! Plays every trace of `cases/` against its compiled program.

#[cfg(feature = "explain")]
mod explanations;
mod teams;
#[cfg(feature = "check")]
mod verdicts;

use std::fs;
use std::path::{Path, PathBuf};

/// Gives each case a module, which holds the compiled program and the tests of it. Its checks stand in brackets.
macro_rules! cases {
    ($($name:ident: $path:tt $([$($check:ident)*])?,)*) => {
        const PROGRAMS: &[&str] = &[$($path),*];

        $(
            #[allow(deprecated, reason = "the cases do on purpose what the compiler warns of")]
            mod $name {
                dribble_agent::include_agent!($path);

                #[test]
                fn follows_its_trace() {
                    agent_judge::play(&mut *agent_judge::subject!($name, explains_itself), &super::trace_of($path));
                }

                fn explains_itself(_agent: &mut $name::Agent) {
                    #[cfg(feature = "explain")]
                    {
                        use super::explanations::{Choice, assert_agrees};
                        let choices = _agent.choices().map(|it| Choice { kind: it.kind(), rule: it.rule(), text: format!("{it:#}") });
                        assert_agrees(&_agent.explain(), &Vec::from_iter(choices));
                    }
                }

                #[test]
                #[cfg(feature = "check")]
                fn gives_its_verdicts() {
                    let found = [$($(super::verdicts::replayed($name::check::$check(), $name::Agent::new())),*)?];
                    super::verdicts::compare(&found, &super::trace_of($path));
                }
            }
        )*
    };
}

fn in_package(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn trace_of(program: &str) -> String {
    fs::read_to_string(in_package(program).with_extension("trace")).unwrap()
}

#[test]
fn every_case_is_listed() {
    let listed: Vec<_> = PROGRAMS.iter().chain(teams::PROGRAMS).map(|program| in_package(program)).collect();
    for folder in ["conformance/cases", "conformance/cases/random"] {
        for path in fs::read_dir(in_package(folder)).unwrap().map(|entry| entry.unwrap().path()) {
            assert!(path.is_dir() || listed.contains(&path.with_extension("agent")), "{}", path.display());
        }
    }
}

cases! {
    dribble_goal_formulas: "conformance/cases/dribble_goal_formulas.agent",
    dribble_grid: "conformance/cases/dribble_grid.agent",
    dribble_host: "conformance/cases/dribble_host.agent" [succeeds succeeds_on_any_floor never_gives_up],
    dribble_plan_full: "conformance/cases/dribble_plan_full.agent",
    dribble_plan_shapes: "conformance/cases/dribble_plan_shapes.agent" [waits_for_the_signal],
    dribble_reactions: "conformance/cases/dribble_reactions.agent",
    dribble_tower: "conformance/cases/dribble_tower.agent"
        [succeeds succeeds_whatever_it_picks blind_commitment shortest_way rule_needs_empty_plan bare_action_keeps_plan impossible_move never_undoes_work],
    dribble_tower_as_printed: "conformance/cases/dribble_tower_as_printed.agent" [succeeds],
    dribble_tower_stale_plan: "conformance/cases/dribble_tower_stale_plan.agent" [never_blocks some_way_works],
    goal_do_with_host: "conformance/cases/goal_do_with_host.agent",
    goal_fairness: "conformance/cases/goal_fairness.agent"
        [this_strategy every_fair_one every_one a_mixed_formula weak_is_not_strong],
    goal_shopping: "conformance/cases/goal_shopping.agent" [status_is_stable can_succeed correct],
    goal_shopping_mended: "conformance/cases/goal_shopping_mended.agent"
        [correct starts_at_home paying_needs_the_cart],
    goal_subgoals: "conformance/cases/goal_subgoals.agent",
    goal_tower: "conformance/cases/goal_tower.agent" [always_succeeds can_always_escape],
    goal_tower_bottom_up: "conformance/cases/goal_tower_bottom_up.agent",
    inputs_boiler: "conformance/cases/inputs_boiler.agent"
        [never_burns never_open_and_burning does_not_stay_so always_a_reading],
    inputs_running: "conformance/cases/inputs_running.agent"
        [holds_if_instant fails_if_lasting actions_end orders_are_explored],
    logic_derived: "conformance/cases/logic_derived.agent",
    logic_entailment: "conformance/cases/logic_entailment.agent",
    logic_goal_base: "conformance/cases/logic_goal_base.agent",
    logic_sentences: "conformance/cases/logic_sentences.agent",
    numbers_preferences: "conformance/cases/numbers_preferences.agent" [clears ties_go_one_way],
    numbers_terms: "conformance/cases/numbers_terms.agent",
    threeapl_tower: "conformance/cases/threeapl_tower.agent",
    types_achieve_rotate: "conformance/cases/types_achieve_rotate.agent" [arrives],
    types_achieve_rounds: "conformance/cases/types_achieve_rounds.agent",
    types_apl: "conformance/cases/types_apl.agent"
        [single_minded intentions_are_goals maintenance_stays goals_are_intentions gets_dirty_and_clean],
    types_courier: "conformance/cases/types_courier.agent",
    triggers_new: "conformance/cases/triggers_new.agent",
    types_maintain: "conformance/cases/types_maintain.agent" [never_dropped],
    types_perform: "conformance/cases/types_perform.agent" [chores_end],
    checks_5041: "conformance/cases/random/checks_5041.agent" [c0 c1 c2 c3 c4 c5],
    checks_5167: "conformance/cases/random/checks_5167.agent" [c0 c1 c2 c3 c4 c5],
    checks_5171: "conformance/cases/random/checks_5171.agent" [c0 c1 c2 c3 c4 c5],
    checks_5190: "conformance/cases/random/checks_5190.agent" [c0 c1 c2 c3 c4 c5],
    dribble_5061: "conformance/cases/random/dribble_5061.agent",
    dribble_5086: "conformance/cases/random/dribble_5086.agent",
    dribble_5090: "conformance/cases/random/dribble_5090.agent",
    dribble_5183: "conformance/cases/random/dribble_5183.agent",
    dribble_5247: "conformance/cases/random/dribble_5247.agent",
    dribble_5270: "conformance/cases/random/dribble_5270.agent",
    dribble_5296: "conformance/cases/random/dribble_5296.agent",
    dribble_5305: "conformance/cases/random/dribble_5305.agent",
    dribble_5307: "conformance/cases/random/dribble_5307.agent",
    dribble_5377: "conformance/cases/random/dribble_5377.agent",
    dribble_5407: "conformance/cases/random/dribble_5407.agent",
    dribble_5410: "conformance/cases/random/dribble_5410.agent",
    logic_5057: "conformance/cases/random/logic_5057.agent",
    logic_5113: "conformance/cases/random/logic_5113.agent",
    logic_5147: "conformance/cases/random/logic_5147.agent",
    logic_5203: "conformance/cases/random/logic_5203.agent",
    logic_5232: "conformance/cases/random/logic_5232.agent",
    logic_5276: "conformance/cases/random/logic_5276.agent",
    logic_5327: "conformance/cases/random/logic_5327.agent",
    logic_5341: "conformance/cases/random/logic_5341.agent",
    logic_5342: "conformance/cases/random/logic_5342.agent",
    logic_5511: "conformance/cases/random/logic_5511.agent",
    logic_5527: "conformance/cases/random/logic_5527.agent",
    logic_5575: "conformance/cases/random/logic_5575.agent",
    numbers_5022: "conformance/cases/random/numbers_5022.agent",
    numbers_5043: "conformance/cases/random/numbers_5043.agent",
    numbers_5062: "conformance/cases/random/numbers_5062.agent",
    numbers_5144: "conformance/cases/random/numbers_5144.agent",
    numbers_5198: "conformance/cases/random/numbers_5198.agent",
    numbers_5232: "conformance/cases/random/numbers_5232.agent",
    numbers_5313: "conformance/cases/random/numbers_5313.agent",
    numbers_5407: "conformance/cases/random/numbers_5407.agent",
    types_5001: "conformance/cases/random/types_5001.agent",
    types_5003: "conformance/cases/random/types_5003.agent",
    types_5008: "conformance/cases/random/types_5008.agent",
    types_5011: "conformance/cases/random/types_5011.agent",
    types_5028: "conformance/cases/random/types_5028.agent",
    types_5029: "conformance/cases/random/types_5029.agent",
    types_5030: "conformance/cases/random/types_5030.agent",
    types_5033: "conformance/cases/random/types_5033.agent",
    types_5035: "conformance/cases/random/types_5035.agent",
    types_5042: "conformance/cases/random/types_5042.agent",
    types_5052: "conformance/cases/random/types_5052.agent",
    types_5056: "conformance/cases/random/types_5056.agent",
    blocks_deadline: "conformance/cases/blocks_deadline.agent" [in_time in_time_however_slow in_time_whatever_the_host],
    blocks_failure: "conformance/cases/blocks_failure.agent" [ends one_or_the_other],
    blocks_fresh_reading: "conformance/cases/blocks_fresh_reading.agent",
    blocks_guards: "conformance/cases/blocks_guards.agent" [ends mows],
    blocks_let: "conformance/cases/blocks_let.agent" [all_clean],
    blocks_reactions: "conformance/cases/blocks_reactions.agent",
    lanes_robot: "conformance/cases/lanes_robot.agent" [docks settles settles_unfairly],
    lanes_talks: "conformance/cases/lanes_talks.agent" [ends],
    time_lapses: "conformance/cases/time_lapses.agent" [reloads calms_down],
    time_sleep: "conformance/cases/time_sleep.agent" [is_served can_be_served sleeping_is_not_blocked sleeping_is_stopped],
    blocks_5032: "conformance/cases/random/blocks_5032.agent",
    blocks_5083: "conformance/cases/random/blocks_5083.agent",
    blocks_5085: "conformance/cases/random/blocks_5085.agent",
    blocks_5247: "conformance/cases/random/blocks_5247.agent",
    blocks_5282: "conformance/cases/random/blocks_5282.agent",
    blocks_5401: "conformance/cases/random/blocks_5401.agent",
    blocks_5442: "conformance/cases/random/blocks_5442.agent",
    blocks_5461: "conformance/cases/random/blocks_5461.agent",
    lanes_5004: "conformance/cases/random/lanes_5004.agent",
    lanes_5018: "conformance/cases/random/lanes_5018.agent",
    lanes_5022: "conformance/cases/random/lanes_5022.agent",
    lanes_5031: "conformance/cases/random/lanes_5031.agent",
    lanes_5032: "conformance/cases/random/lanes_5032.agent",
    lanes_5040: "conformance/cases/random/lanes_5040.agent",
    lanes_5041: "conformance/cases/random/lanes_5041.agent",
    lanes_5043: "conformance/cases/random/lanes_5043.agent",
    timed_5004: "conformance/cases/random/timed_5004.agent" [c0 c1 c2 c3],
    timed_5022: "conformance/cases/random/timed_5022.agent" [c0 c1 c2 c3],
    timed_5032: "conformance/cases/random/timed_5032.agent" [c0 c1 c2 c3],
}
