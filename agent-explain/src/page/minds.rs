//! The distinct states of the agents in a run, with their explanations.

use super::pool::{Pool, array};
use crate::explanation::{Finding, Location};
use crate::subject::Subject;
use crate::why::Inquiry;
use crate::words::{goal_texts, plan_texts};
use std::collections::HashMap;
use std::hash::{Hash, Hasher};

/// States get their full explanations, from both ends of the run inwards, until those have taken this many tests..
const MOST_WORK: u64 = 60_000_000;
/// .. or this much text. The others get a summary.
const MOST_BYTES: usize = 32 << 20;
/// What wording a finding costs, in tests.
const WORK_PER_FINDING: u64 = 60;

#[derive(Clone, Copy)]
struct Mind<'a>(&'a dyn Subject);

impl PartialEq for Mind<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.equals(other.0)
    }
}

impl Eq for Mind<'_> {}

impl Hash for Mind<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.hash_into(hasher);
    }
}

#[derive(Default)]
pub struct Minds<'a> {
    distinct: Vec<&'a dyn Subject>,
    numbers: HashMap<Mind<'a>, usize>,
    /// Their numbers, in the order of the run.
    visited: Vec<usize>,
}

impl<'a> Minds<'a> {
    pub fn visit(&mut self, agent: &'a dyn Subject) -> usize {
        let number = *self.numbers.entry(Mind(agent)).or_insert(self.distinct.len());
        self.distinct.extend((number == self.distinct.len()).then_some(agent));
        self.visited.push(number);
        number
    }

    pub fn write(&self, pool: &mut Pool) -> String {
        let (mut written, mut work, first_byte) = (vec![String::new(); self.distinct.len()], 0, pool.bytes());
        for number in self.visited.iter().rev().zip(&self.visited).flat_map(|(&late, &early)| [late, early]) {
            if !written[number].is_empty() {
                continue;
            }
            let (state, mut inquiry) = (self.distinct[number], Inquiry::new(self.distinct[number]));
            let (goals, plan) = (pool.texts(&goal_texts(state)), pool.texts(&plan_texts(state)));
            let mut fields = vec![goals, plan, pool.text(&inquiry.summary())];
            if work < MOST_WORK && pool.bytes() - first_byte < MOST_BYTES {
                let findings: Vec<_> = inquiry.explanation().findings.iter().map(|it| finding(it, pool)).collect();
                work += inquiry.spent + WORK_PER_FINDING * findings.len() as u64;
                fields.push(pool.list(&findings));
            }
            written[number] = array(fields);
        }
        array(written)
    }
}

fn finding(finding: &Finding, pool: &mut Pool) -> usize {
    let standing = pool.text(&format!("{:?}", finding.standing));
    let mut fields = vec![standing, sentence(&finding.sentence, Some(finding.location), pool)];
    fields.extend(finding.notes.iter().map(|note| sentence(note, None, pool)));
    fields.extend(finding.failures.iter().map(|it| sentence(&it.sentence(), Some(it.location), pool)));
    pool.list(&fields)
}

fn sentence(text: &str, location: Option<Location>, pool: &mut Pool) -> usize {
    let mut fields = vec![pool.text(text)];
    fields.extend(location.into_iter().flat_map(|it| [pool.text(it.file), it.line as usize]));
    pool.list(&fields)
}
