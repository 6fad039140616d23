//! Checks leave the agent as it is.

use dribble_agent_compiler::expand_text;

const PROGRAM: &str = "
    type Node = 0..20;
    pred edge(Node, Node), at(one Node);
    open pred wet, cold;
    def reaches(a: Node, b: Node) = a == b || (edge(a, c) && reaches(c, b));
    law wet -> cold;
    action go(n: Node) { +at(n); }
    action link(a: Node, b: Node) { +edge(a, b); }
    rule hop: at(a) && edge(a, b) && reaches(1, 2) => { go(b) }
";

/// Each wants something that the program does not: an index, a stored predicate, a question, a step, a longer plan.
const CHECKS: &str = "
    check by_column: always forall b: Node { at(b) -> edge(_, b) };
    check searched: always forall a: Node, b: Node { reaches(a, b) };
    check question: always B(wet <-> cold);
    check steps: can { commit { link(1, 2); adopt(wet || cold); +(wet || !cold) } } true;
";

/// The expansion, without what the feature `check` adds.
fn without_checks(items: &str) -> String {
    let mut text = expand_text(&format!("mod agent {{ #![allow(warnings)] {items} }}")).to_string();
    assert!(!text.contains("compile_error"), "{text}");
    // What `explain` adds holds the text of the program, checks and all.
    let openings = ["__runtime :: with_checks !", "with_checks !", "explain_interface !"];
    while let Some(start) = openings.iter().find_map(|opening| text.find(opening)) {
        let mut depth = 0;
        let closes = |character| {
            depth += i32::from(character == '{') - i32::from(character == '}');
            character == '}' && depth == 0
        };
        let length = text[start..].find(closes).unwrap();
        text.replace_range(start..=start + length, "");
    }
    // Locals end in a number, which counts the checks' variables too.
    let words = text.split_inclusive(|it: char| !it.is_alphanumeric() && it != '_');
    let unnumbered =
        |word: &str| word.chars().filter(|it| !(it.is_numeric() && word.contains('_'))).collect::<String>();
    words.map(unnumbered).collect::<String>().split_whitespace().collect()
}

#[test]
fn checks_change_no_code_of_the_agent() {
    assert!(without_checks(&format!("{PROGRAM} {CHECKS}")) == without_checks(PROGRAM));
}
