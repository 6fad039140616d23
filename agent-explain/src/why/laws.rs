//! Which laws and sentences the effects of a step would contradict.

use super::clauses::{failure, given};
use super::evaluate::Evaluator;
use super::satisfy::{is_satisfiable, is_settled};
use crate::explanation::Finding;
use dribble_agent_outline::{Axiom, Statement};
use std::collections::BTreeSet;

const CUT_SHORT: &str = "the search was cut short: fewer of these may be enough for a contradiction";

/// `after` is in the state that the effects would make.
pub fn tell_laws(after: &mut Evaluator, finding: &mut Finding) {
    let (outline, failures) = (after.outline, finding.failures.len());
    for law in &outline.laws {
        if matches!(after.truth(&law.holds), Ok(Some(false))) {
            let fault = format!("is a law that its effects would break{}", given(after, law));
            finding.failures.push(failure(outline, &law.words, fault));
        }
    }
    if finding.failures.len() == failures
        && let Some(group) = (0..outline.groups.len()).find(|&group| after.subject.contradicts(group))
    {
        tell_group(after, &outline.groups[group], finding);
    }
}

fn tell_group(after: &mut Evaluator, group: &[Axiom], finding: &mut Finding) {
    let Core { statements, is_cut_short } = core_of(after, group);
    for &number in &statements {
        let Statement { words, is_law } = &after.outline.statements[number];
        let fault = match (statements.len(), is_law) {
            (1, true) => "is a law that its effects would break".to_owned(),
            (1, false) => "is a sentence that its effects would make false".to_owned(),
            (count, _) => format!("is one of {count} laws or sentences that cannot all hold after its effects"),
        };
        finding.failures.push(failure(after.outline, words, fault));
    }
    finding.notes.extend(is_cut_short.then(|| CUT_SHORT.to_owned()));
}

/// Statements that the beliefs contradict together. Unless it is cut short, each of them is needed for that.
struct Core {
    statements: BTreeSet<usize>,
    is_cut_short: bool,
}

/// A minimal unsatisfiable core, by deletion. Invariant: the beliefs contradict `statements`. The compiled agent has
/// found that of the whole group, and a statement is left out only once it is shown of the rest.
fn core_of(after: &mut Evaluator, group: &[Axiom]) -> Core {
    let mut axioms: Vec<_> = group.iter().filter(|axiom| !is_settled(after.subject, &axiom.holds)).collect();
    let mut statements: BTreeSet<_> = axioms.iter().map(|axiom| axiom.statement).collect();
    for suspect in statements.clone().into_iter().rev() {
        let others: Vec<_> = axioms.iter().filter(|it| it.statement != suspect).map(|it| &it.holds).collect();
        match is_satisfiable(after, &others) {
            Ok(true) => {}
            Ok(false) => {
                statements.remove(&suspect);
                axioms.retain(|axiom| axiom.statement != suspect);
            }
            Err(_) => return Core { statements, is_cut_short: true },
        }
    }
    Core { statements, is_cut_short: false }
}
