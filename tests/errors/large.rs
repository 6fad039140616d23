//! Programs past the limits that take thousands of words to pass. `tests/errors.rs` writes them to the target folder.

use dribble_agent::include_agent;

include_agent!("../../../tmp/large/rules.agent");
include_agent!("../../../tmp/large/bytes.agent");
include_agent!("../../../tmp/large/tokens.agent");
include_agent!("../../../tmp/large/values.agent");
include_agent!("../../../tmp/large/roles.agent");
include_agent!("../../../tmp/large/includes.agent");
include_agent!("../../../tmp/large/included_types.agent");
include_agent!("../../../tmp/large/cycle.agent");
include_agent!("../../../tmp/large/derived.agent");
include_agent!("../../../tmp/large/scope.agent");
include_agent!("../../../tmp/large/else_if.agent");
include_agent!("../../../tmp/large/body.agent");
include_agent!("../../../tmp/large/steps.agent");
include_agent!("../../../tmp/large/nodes.agent");

macro_rules! doubled {
    ([] $($items:tt)*) => { dribble_agent::agent! { mod flood { $($items)* } } };
    ([$_:tt $($times:tt)*] $($items:tt)*) => { doubled! { [$($times)*] $($items)* $($items)* } };
}

// Of equal errors at one place, rustc shows one.
doubled! { [2 4 8 16 32 64 128 256] law lit; }

fn main() {}
