//! A line on the terminal that tells how far a long check has come.

use std::fmt;
use std::io::{IsTerminal, Write};
use std::time::{Duration, Instant};

const QUIET_START: Duration = Duration::from_secs(1);
const INTERVAL: Duration = Duration::from_millis(250);
const CLEAR_LINE: &str = "\r\x1b[K";

pub(crate) struct Progress<'a> {
    name: &'a str,
    /// When to show the next line; never, without a terminal.
    due: Option<Instant>,
    shown: bool,
}

impl<'a> Progress<'a> {
    pub fn new(name: &'a str) -> Self {
        let terminal = std::io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        Self { name, due: terminal.then(|| Instant::now() + QUIET_START), shown: false }
    }

    pub fn show(&mut self, status: fmt::Arguments) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            write(&format!("{CLEAR_LINE}check {}: {status}", self.name));
            (self.due, self.shown) = (Some(Instant::now() + INTERVAL), true);
        }
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        if self.shown {
            write(CLEAR_LINE);
        }
    }
}

/// Not `eprint!`, which the test harness holds back until the test is over. A closed terminal stops no check.
fn write(text: &str) {
    _ = std::io::stderr().write_all(text.as_bytes());
}
