//! The arrows of a team's sequence chart, found by comparing each mailbox before and after a move.

use std::collections::VecDeque;

pub struct Letter {
    /// Its number in the pool.
    pub text: usize,
    /// `None` if it was sent while nothing was recorded.
    pub from: Option<usize>,
    pub to: usize,
    pub sent: usize,
    pub taken: Option<usize>,
}

pub struct Post {
    pub letters: Vec<Letter>,
    /// For each member, the numbers of the letters that wait.
    waiting: Vec<VecDeque<usize>>,
}

/// One step of a run.
#[derive(Clone, Copy)]
pub struct Turn {
    pub step: usize,
    pub mover: Option<usize>,
    pub takes_mail: bool,
}

impl Post {
    pub fn new(members: usize) -> Self {
        Self { letters: Vec::new(), waiting: vec![VecDeque::new(); members] }
    }

    /// `mail` is what waits for the member after the turn. Returns whether that has changed.
    pub fn follow(&mut self, Turn { step, mover, takes_mail }: Turn, to: usize, mail: &[usize]) -> bool {
        let waiting = &mut self.waiting[to];
        let before = Vec::from_iter(waiting.iter().map(|&letter| self.letters[letter].text));
        let fewest = usize::from(takes_mail && mover == Some(to));
        let taken = (fewest..before.len()).find(|&taken| mail.starts_with(&before[taken..])).unwrap_or(before.len());
        waiting.drain(..taken).for_each(|letter| self.letters[letter].taken = Some(step));
        for &text in &mail[waiting.len()..] {
            waiting.push_back(self.letters.len());
            self.letters.push(Letter { text, from: mover, to, sent: step, taken: None });
        }
        before != mail
    }
}
