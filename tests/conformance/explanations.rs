//! Explanations interpret the program, so after each line of a trace they are held against what the compiled agent can do.

use dribble_agent::explain::{Explanation, Standing};

/// A transition that the agent could make.
pub struct Choice {
    pub kind: &'static str,
    pub rule: Option<&'static str>,
    /// With its lane in front, if there are lanes.
    pub text: String,
}

pub fn assert_agrees(why: &Explanation, choices: &[Choice]) {
    for finding in why.findings() {
        let can_move = matches!(finding.standing(), Standing::Chosen | Standing::Possible);
        let in_lane =
            || choices.iter().filter(|it| finding.lane().is_none_or(|lane| it.text.starts_with(&format!("{lane}: "))));
        let is_offered = |kind| in_lane().any(|it| it.kind == kind && it.rule.is_none_or(|it| it == finding.name()));
        match finding.kind() {
            _ if finding.standing() == Standing::Unknown => assert!(finding.to_string().contains("cut short")),
            kind @ ("rule" | "react" | "revise") => assert_eq!(can_move, is_offered(kind), "{finding}\nin {why}"),
            "step" => assert_eq!(can_move, is_offered("execute"), "{finding}\nin {why}"),
            "block" => assert!(can_move && is_offered("failed"), "{finding}\nin {why}"),
            "method" if is_offered("method") => {
                let mut instances = why.findings().iter().filter(|it| it.name() == finding.name());
                assert!(instances.any(|it| !matches!(it.standing(), Standing::Fails | Standing::OutOfTurn)), "{why}");
            }
            _ => {}
        }
        if finding.standing() == Standing::Fails && finding.kind() != "goal" {
            assert!(finding.to_string().lines().skip(1).any(|line| !line.contains("nearest:")), "{finding}");
            let text = finding.to_string();
            let vague = ["its precondition is false", "its condition is false", "a law or a believed sentence"];
            assert!(!vague.iter().any(|words| text.contains(words)), "{text}");
        }
    }
}
