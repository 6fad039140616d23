//! Errors in files give the file, line and column, and quote the line.

use dribble_agent::{agent, include_agent};

include_agent!("files/mistakes.agent");
include_agent!("files/notation.agent");
include_agent!("files/unclosed.agent");
include_agent!("files/mismatched.agent");
include_agent!("files/surplus.agent");
include_agent!("files/comment.agent");
include_agent!("files/string.agent");
include_agent!("files/coloured.agent");
include_agent!("files/closure.agent");
include_agent!("files/missing.agent");
include_agent!("files");
include_agent!(files);
include_agent!("files/rooms.agent", "files/cycle.agent");

agent! {
    mod includes {
        include "files/cycle.agent";
        #[allow(unused)]
        include "files/rooms.agent";
        pred at;
    }
}

fn main() {}
