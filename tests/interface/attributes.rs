//! Rust's own attributes, on types and checks.

use dribble_agent::agent;

agent! {
    mod lamp {
        /// Its first name is its default.
        #[derive(Default, Clone, core::hash::Hash)]
        type Colour = Red | Green;
        pred shows(one Colour);
        rule light: !shows(_) => do +shows(Green);

        #[ignore = "it is false, and would fail if it ran"]
        check never_lit: always !shows(_);
        #[cfg(any())]
        check left_out: always !shows(_);
        #[cfg(test)]
        check lit: eventually shows(Green);
    }
}

#[test]
fn a_derive_reaches_the_enum() {
    assert_eq!(lamp::Colour::default(), lamp::Colour::Red);
}

#[cfg(feature = "check")]
#[test]
fn ignore_and_cfg_reach_the_test_and_leave_the_function() {
    assert!(lamp::check::never_lit().fails() && lamp::check::left_out().fails());
    let listed = |flags: &[&str]| {
        let output = std::process::Command::new(std::env::current_exe().unwrap()).args(flags).output().unwrap();
        let names = String::from_utf8(output.stdout).unwrap();
        ["never_lit", "left_out", "lit"].map(|name| names.contains(&format!("::{name}: test")))
    };
    assert_eq!(listed(&["--list", "lamp"]), [true, false, true]);
    assert_eq!(listed(&["--list", "--ignored", "lamp"]), [true, false, false]);
}
