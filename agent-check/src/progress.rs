//! A line on the terminal that tells how far a long check has come.

use std::fmt;
use std::io::{IsTerminal, Write};
use std::time::{Duration, Instant};

const QUIET_START: Duration = Duration::from_secs(1);
const INTERVAL: Duration = Duration::from_millis(250);
const CLEAR_LINE: &str = "\r\x1b[K";

pub(crate) struct Progress<'a> {
    name: &'a str,
    terminal: Box<dyn Write + 'a>,
    /// When to show the next line; never, without a terminal.
    due: Option<Instant>,
    shown: bool,
}

impl<'a> Progress<'a> {
    /// It writes to standard error itself, since the test harness holds `eprint!` back until the test is over.
    pub fn new(name: &'a str) -> Self {
        let stderr = std::io::stderr();
        let can_redraw = stderr.is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        Self::on(stderr, name, can_redraw.then(|| Instant::now() + QUIET_START))
    }

    fn on(terminal: impl Write + 'a, name: &'a str, due: Option<Instant>) -> Self {
        Self { name, terminal: Box::new(terminal), due, shown: false }
    }

    pub fn show(&mut self, status: fmt::Arguments) {
        if self.due.is_some() {
            self.show_at(Instant::now(), status);
        }
    }

    fn show_at(&mut self, now: Instant, status: fmt::Arguments) {
        if self.due.is_some_and(|due| due <= now) {
            self.write(&format!("{CLEAR_LINE}check {}: {status}", self.name));
            (self.due, self.shown) = (Some(now + INTERVAL), true);
        }
    }

    /// A closed terminal stops no check.
    fn write(&mut self, text: &str) {
        _ = self.terminal.write_all(text.as_bytes());
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        if self.shown {
            self.write(CLEAR_LINE);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Limit;
    use crate::bits::{Packer, Unpacker};
    use crate::fairness::Label;
    use crate::search::{Request, Settings, explore};
    use crate::space::{Cursor, Instance, Space, Successors};

    fn written(due: Option<Instant>, work: impl FnOnce(&mut Progress)) -> String {
        let mut terminal = Vec::new();
        work(&mut Progress::on(&mut terminal, "safe", due));
        String::from_utf8(terminal).unwrap()
    }

    /// Shows each of these times, in milliseconds after `start`, when it has come.
    fn tick(progress: &mut Progress, start: Instant, times: &[u64]) {
        times.iter().for_each(|&time| progress.show_at(start + Duration::from_millis(time), format_args!("{time}")));
    }

    #[test]
    fn a_long_check_redraws_one_line_now_and_then_and_clears_it() {
        let start = Instant::now();
        let text = written(Some(start + QUIET_START), |it| tick(it, start, &[0, 999, 1000, 1249, 1250, 1300]));
        assert_eq!(text, "\r\x1b[Kcheck safe: 1000\r\x1b[Kcheck safe: 1250\r\x1b[K");
    }

    #[test]
    fn a_short_check_and_one_without_a_terminal_write_nothing() {
        let start = Instant::now();
        assert_eq!(written(Some(start + QUIET_START), |it| tick(it, start, &[0, 999])), "");
        assert_eq!(written(None, |it| tick(it, start, &[0, 5000])), "");
    }

    /// Counts round from 0 to 3.
    struct Counter(u64);

    impl Space for Counter {
        fn cursor(&self) -> Box<dyn Cursor + '_> {
            Box::new(Self(0))
        }
    }

    impl Cursor for Counter {
        fn load(&mut self, state: &[u64], _first: bool) {
            self.0 = Unpacker::new(state).take(2);
        }

        fn save(&self, packer: &mut Packer) {
            packer.put(self.0, 2);
        }

        fn holds(&mut self, _: &Instance) -> Result<bool, Limit> {
            Ok(false)
        }

        fn successors(&mut self, successors: &mut Successors) -> Result<(), Limit> {
            successors.push(Label::TURN, |packer| Self((self.0 + 1) % 4).save(packer));
            Ok(())
        }

        fn jump(&mut self, _: &Instance) -> Result<bool, Limit> {
            Ok(false)
        }
    }

    fn count_states(progress: &mut Progress) -> u64 {
        let request =
            Request { roots: None, follow_edges: true, keep_edges: false, atoms: &[], is_violation: &|_| Ok(false) };
        explore(&Counter(0), &request, &Settings { name: "safe", max_states: 9, threads: 1 }, progress).states
    }

    #[test]
    fn a_search_tells_how_many_states_it_has_found_and_expanded() {
        let text = written(Some(Instant::now()), |progress| assert_eq!(count_states(progress), 4));
        assert!(text.starts_with("\r\x1b[Kcheck safe: 2 states found, 1 expanded\r"), "{text:?}");
    }

    #[test]
    fn a_terminal_that_takes_no_more_stops_no_search() {
        assert_eq!(count_states(&mut Progress::on(&mut [0; 3][..], "safe", Some(Instant::now()))), 4);
    }
}
