//! From a search to what a finding says of it.

use super::evaluate::Evaluator;
use super::evidence::evidence;
use super::nearest::{Nearest, Query, nearest};
use crate::explanation::{Failure, Finding, Location, Standing};
use crate::words::{bindings, joined, location};
use dribble_agent_outline::{Clause, ClauseKind, Outline, Value, VariableId, Words};

/// The fuel for telling how the nearest instance fails, as a part of the search's.
const TELLING_SHARE: u64 = 3;

impl Finding {
    pub(super) fn new(kind: &'static str, name: String, location: Location) -> Self {
        let (sentence, bindings, notes, failures) = Default::default();
        Self {
            kind,
            name,
            member: None,
            lane: None,
            location,
            standing: Standing::Fails,
            sentence,
            bindings,
            notes,
            failures,
        }
    }

    pub(super) fn saying(self, standing: Standing, sentence: String) -> Self {
        Self { standing, sentence, ..self }
    }

    pub(super) fn note_values(&mut self, label: &str, outline: &'static Outline, of: &[VariableId], values: &[Value]) {
        let bindings = bindings(outline, of, values);
        self.notes.extend((!bindings.is_empty()).then(|| format!("{label} {}", joined(&bindings, ", "))));
        self.bindings.extend(bindings);
    }
}

pub fn failure(outline: &'static Outline, words: &'static Words, fault: impl Into<String>) -> Failure {
    Failure { text: &words.text, location: location(outline, words.place), fault: fault.into() }
}

/// The nearest instance, and how it fails.
pub struct Diagnosis {
    pub values: Option<Vec<Value>>,
    /// For each clause that is false.
    pub faults: Vec<Fault>,
    pub is_cut_short: bool,
}

pub struct Fault {
    pub clause: usize,
    pub text: String,
}

pub const CUT_SHORT: &str = "the search was cut short: an instance that it did not reach may come nearer";

pub fn diagnose(evaluator: &mut Evaluator, query: Query) -> Diagnosis {
    let (variables, clauses, kept) = (query.variables, query.clauses, evaluator.fuel / TELLING_SHARE);
    evaluator.fuel -= kept;
    let Nearest { values, indifferent, is_cut_short } = nearest(evaluator, query);
    evaluator.fuel += kept;
    let Some(values) = values else { return Diagnosis { values: None, faults: Vec::new(), is_cut_short } };
    evaluator.with(variables, &values, |it| {
        let truths: Vec<_> = clauses.iter().map(|clause| it.truth(&clause.holds)).collect();
        let fails = |&index: &usize| matches!(truths[index], Ok(Some(false)));
        // An atom that is false is not new either, which needs no saying.
        let repeats = |index: usize| {
            let is_alike = |other: usize| clauses[other].words.text == clauses[index].words.text;
            matches!(clauses[index].kind, ClauseKind::New) && (0..index).filter(fails).any(is_alike)
        };
        let failing = (0..clauses.len()).filter(fails).filter(|&index| !repeats(index));
        let faults = failing.map(|clause| Fault { clause, text: fault(it, &clauses[clause], &indifferent) }).collect();
        Diagnosis {
            values: Some(values.clone()),
            faults,
            is_cut_short: is_cut_short || truths.iter().any(Result::is_err),
        }
    })
}

/// What to say of a clause that is false.
pub fn fault(evaluator: &mut Evaluator, clause: &Clause, indifferent: &[VariableId]) -> String {
    let outline = evaluator.outline;
    let open = clause.variables.iter().filter(|it| indifferent.contains(it)).map(|&it| &outline.variables[it].name);
    let open = joined(open, ", ");
    match &clause.kind {
        ClauseKind::Types => "has an argument outside its type".to_owned(),
        ClauseKind::Value => "divides by zero".to_owned(),
        ClauseKind::New => "is false: the belief is not new, since this rule has fired for it".to_owned(),
        ClauseKind::Condition if !open.is_empty() => format!("is false for any {open}"),
        ClauseKind::Condition => format!("is false{}", given(evaluator, clause)),
        ClauseKind::Goal { .. } if !open.is_empty() => {
            format!("is false for any {open}: no goal entails it, or it is believed already")
        }
        ClauseKind::Goal { believed } => match evaluator.truth(believed) {
            Ok(Some(true)) => "is false: it is believed already".to_owned(),
            Ok(_) => "is false: no goal entails it".to_owned(),
            Err(_) => "is false".to_owned(),
        },
    }
}

/// The beliefs that decide a clause, unless they would only repeat it.
pub fn given(evaluator: &mut Evaluator, clause: &Clause) -> String {
    let facts = joined(evidence(evaluator, &clause.holds), ", ");
    let repeats = facts.trim_start_matches('!') == clause.words.text.trim_start_matches('!');
    if facts.is_empty() || repeats { String::new() } else { format!(", given {facts}") }
}

impl Diagnosis {
    pub fn failures(&self, outline: &'static Outline, words: impl Fn(usize) -> &'static Words) -> Vec<Failure> {
        self.faults.iter().map(|fault| failure(outline, words(fault.clause), &fault.text)).collect()
    }
}
