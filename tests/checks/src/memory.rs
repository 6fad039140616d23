//! A search that outgrows the memory ends with a verdict.
#![cfg(target_os = "linux")]

use dribble_agent::check::Limit;
use std::process::Command;

const IN_LITTLE_MEMORY: &str = "DRIBBLE_TEST_IN_LITTLE_MEMORY";

/// Runs itself again under a limit. The states are wide, so that few fill it.
#[test]
#[allow(unnameable_test_items)]
fn it_is_unknown_and_names_the_cause() {
    dribble_agent::agent! {
        mod panel {
            type Lamp = 0..4096;
            type Near = 0..40;
            pred lit(Lamp);
            event light(n: Near) { +lit(n); }
            check safety: always !lit(4095);
            check liveness: always some eventually lit(0);
        }
    }
    if std::env::var_os(IN_LITTLE_MEMORY).is_some() {
        for verdict in [panel::check::safety(), panel::check::liveness()] {
            assert!(verdict.limit() == Some(Limit::Memory) && verdict.states() > 1000, "{verdict}");
            let text = verdict.to_string();
            assert!(text.contains("memory") && text.contains(&verdict.states().to_string()), "{text}");
        }
        return;
    }
    let mut limited = Command::new("sh");
    limited.args(["-c", r#"ulimit -v 330000 && exec "$0" --exact memory::it_is_unknown_and_names_the_cause"#]);
    let output = limited.arg(std::env::current_exe().unwrap()).env(IN_LITTLE_MEMORY, "1").output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && said.contains("1 passed"), "{said}");
}
