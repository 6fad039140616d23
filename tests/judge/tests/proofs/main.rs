//! The prover, through the compiler as a library.

mod generator;
mod messages;
mod naive;
mod papers;
mod random;
mod scale;
mod semantics;
mod sharp;

use dribble_agent_compiler::Resolved;
use dribble_agent_compiler::analyse::analyse;
use dribble_agent_compiler::diagnostic::Diagnostic;
use dribble_agent_compiler::prove::prove;

/// The prover's errors for a module that has no others.
fn errors_of_module(text: &str) -> Vec<Diagnostic> {
    let Resolved { sources, program, errors, .. } = Resolved::from_bytes(text.as_bytes());
    assert!(errors.is_empty(), "{}\n{text}", sources.render(&errors[0]));
    let analysis = analyse(&program).unwrap_or_else(|errors| panic!("{}\n{text}", sources.render(&errors[0])));
    prove(&program, &sources, &analysis)
}

fn messages(items: &str) -> Vec<String> {
    errors_of_module(&format!("mod test {{ {items} }}")).into_iter().map(|error| error.message).collect()
}

#[track_caller]
fn assert_as_marked(items: &str) {
    let messages = messages(items);
    assert!(messages.is_empty(), "{}", messages.join("\n\n"));
}
