//! The agents that a population brings before its host together.

use crate::AgentSet;
use dribble_agent_runtime::Outcome;
use dribble_agent_runtime::private::Ones;
use std::fmt;

/// Some agents whose indices lie near each other: a borrowed stretch of an [`AgentSet`].
#[derive(Clone, Copy)]
pub struct Group<'a> {
    first_word: usize,
    words: &'a [u64],
}

impl<'a> Group<'a> {
    #[inline]
    pub(crate) fn new(first_word: usize, words: &'a [u64]) -> Self {
        Self { first_word, words }
    }

    /// The members, in ascending order.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = usize> + 'a {
        let members = |(&word, index): (&u64, usize)| Ones(word).map(move |bit| index * 64 + bit as usize);
        self.words.iter().zip(self.first_word..).flat_map(members)
    }

    /// The number of members.
    #[inline]
    #[must_use]
    pub fn len(self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether there is no member. A host never gets such a group.
    #[inline]
    #[must_use]
    pub fn is_empty(self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// A bit for each agent: bit `b` of word `w` stands for agent `(first_word + w) * 64 + b`.
    #[inline]
    #[must_use]
    pub fn words(self) -> &'a [u64] {
        self.words
    }

    /// The place that the first of [`Self::words`] has among those of an [`AgentSet`].
    #[inline]
    #[must_use]
    pub fn first_word(self) -> usize {
        self.first_word
    }
}

impl fmt::Debug for Group<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

/// The agents that ask for one action, and the host's answers. Each answer is [`Outcome::Done`] until it is changed.
pub struct Batch<'a> {
    agents: Group<'a>,
    running: &'a mut [u64],
    failed: &'a mut [u64],
    is_answered: bool,
}

impl<'a> Batch<'a> {
    /// `running` and `failed` lie as the words of `agents` do.
    #[inline]
    pub(crate) fn new(agents: Group<'a>, running: &'a mut [u64], failed: &'a mut [u64]) -> Self {
        Self { agents, running, failed, is_answered: false }
    }

    /// Whether any answer was other than `Done`.
    #[inline]
    pub(crate) fn is_answered(&self) -> bool {
        self.is_answered
    }

    /// Lets `ask` answer some of them, whose words lie as this batch's do.
    #[inline]
    pub(crate) fn ask_among(&mut self, agents: Group<'_>, ask: impl FnOnce(&mut Batch<'_>)) {
        let mut part = Batch::new(agents, self.running, self.failed);
        ask(&mut part);
        self.is_answered |= part.is_answered;
    }

    /// The agents that ask.
    #[inline]
    #[must_use]
    pub fn agents(&self) -> Group<'a> {
        self.agents
    }

    /// Answers each agent in turn, in ascending order.
    #[inline]
    pub fn answer_each(&mut self, mut answer: impl FnMut(usize) -> Outcome) {
        for (index, &word) in self.agents.words.iter().enumerate() {
            for bit in Ones(word) {
                let outcome = answer((self.agents.first_word + index) * 64 + bit as usize);
                if outcome != Outcome::Done || self.is_answered {
                    self.answer_word(index, 1 << bit, outcome);
                }
            }
        }
    }

    /// Gives them all the same answer.
    #[inline]
    pub fn answer_all(&mut self, outcome: Outcome) {
        for (index, &word) in self.agents.words.iter().enumerate() {
            self.answer_word(index, word, outcome);
        }
    }

    /// Answers those of them that are in `agents`.
    #[inline]
    pub fn answer_among(&mut self, agents: &AgentSet, outcome: Outcome) {
        for (index, &word) in self.agents.words.iter().enumerate() {
            self.answer_word(index, word & agents.word(self.agents.first_word + index), outcome);
        }
    }

    #[inline]
    fn answer_word(&mut self, index: usize, agents: u64, outcome: Outcome) {
        for (words, kind) in [(&mut *self.running, Outcome::Running), (&mut *self.failed, Outcome::Failed)] {
            words[index] = if outcome == kind { words[index] | agents } else { words[index] & !agents };
        }
        self.is_answered |= agents != 0 && outcome != Outcome::Done;
    }
}

impl fmt::Debug for Batch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch").field("agents", &self.agents).finish_non_exhaustive()
    }
}
