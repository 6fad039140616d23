//! Any bytes are decoded, parsed and resolved, and their errors rendered, without a panic.
#![no_main]

use dribble_agent_compiler::Resolved;
use dribble_agent_compiler::source::{Sources, TokenKind};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if !may_read_files(bytes) {
        let Resolved { sources, errors, .. } = Resolved::from_bytes(bytes);
        assert_eq!(errors.is_empty(), sources.compile_errors(errors.clone()).is_empty());
    }
});

/// A made-up path could name any file, and a path is always quoted.
fn may_read_files(bytes: &[u8]) -> bool {
    let mut sources = Sources::default();
    let file = sources.add_bytes("input", bytes, &mut Vec::new());
    let kinds = (sources.file(file).first_token..).map(|index| (index, sources.token(index).kind));
    let mut kinds = kinds.take_while(|(_, kind)| *kind != TokenKind::End);
    kinds.any(|(index, kind)| kind == TokenKind::Quoted && sources.token(index - 1).kind == TokenKind::Word)
}
