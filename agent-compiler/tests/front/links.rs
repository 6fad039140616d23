//! What editors rely on: each word of a program is a keyword, a declaration, or linked to one.

use std::collections::BTreeSet;

use dribble_agent_compiler::source::TokenKind;
use dribble_agent_compiler::{Resolved, keywords};

use crate::programs_in;

#[test]
fn every_use_of_a_name_is_linked_to_its_declaration() {
    let (programs, keywords) = (programs_in("tests/conformance/cases"), BTreeSet::from_iter(keywords()));
    let mut linked = 0;
    for text in programs.iter().filter(|it| !it.contains("include \"") && !it.contains("world(")) {
        let Resolved { sources, links, .. } = Resolved::from_bytes(text.as_bytes());
        let word = |token: u32| &*sources.token(token).text;
        assert!(links.iter().all(|it| word(it.used) == word(it.declared)), "{text}");
        let known = BTreeSet::from_iter(links.iter().flat_map(|it| [it.used, it.declared]));
        let used = BTreeSet::from_iter(links.iter().map(|it| word(it.used)));
        let mut token = 1;
        while sources.token(token).kind != TokenKind::End {
            // A name in use may also be that of an unused declaration.
            let declares = is_item(word(token - 1)) || word(token + 1) == ":";
            let is_name = used.contains(word(token)) && !keywords.contains(word(token));
            assert!(!is_name || declares || known.contains(&token), "`{}`, token {token} of {text}", word(token));
            token = if word(token) == "[" { sources.token(token).partner } else { token + 1 };
        }
        linked += links.len();
    }
    assert!(linked > 1000, "only {linked} names were linked");
}

fn is_item(keyword: &str) -> bool {
    ["mod", "pred", "action", "event", "message", "lane", "rule", "revise", "react", "recover"].contains(&keyword)
}

#[test]
fn the_grammar_and_the_page_know_every_keyword() {
    for file in ["editors/vscode/agent.tmLanguage.json", "agent-explain/src/page/source.js"] {
        let text = std::fs::read_to_string(format!("{}/../{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let text = text.replace("\\b", " ");
        let words = BTreeSet::from_iter(text.split(|it: char| !it.is_alphanumeric() && it != '_'));
        assert_eq!(Vec::from_iter(keywords().filter(|it| !words.contains(it))), [""; 0], "in {file}");
    }
}
