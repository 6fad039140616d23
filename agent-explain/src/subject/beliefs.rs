//! How one belief base differs from another.

use super::{Change, Explainable};
use dribble_agent_outline::{Sentence, Value};
use dribble_agent_runtime::Literal;
use dribble_agent_runtime::private::{Signature, Symbol};

/// The values in the last column of a row of a wide closed predicate, if the compiler has written a search for it.
pub(super) fn row<P: Explainable>(beliefs: &P, first_atom: u32) -> Option<Vec<Value>> {
    let mut values = Vec::new();
    beliefs.search_row(first_atom as usize, &mut |value| values.push(value)).then_some(values)
}

/// With no `before`, everything that is believed.
pub(super) fn changes<P: Explainable>(before: Option<&P>, after: &P, sentences: &[Sentence]) -> Vec<Change> {
    let (mut changes, mut order) = (Vec::new(), 0);
    if before == Some(after) {
        return changes;
    }
    for (symbol, signature) in P::Belief::SIGNATURES.iter().enumerate() {
        let width = signature.arguments.last().map_or(1, |last| last.runs.size());
        for first_rank in (0..signature.count()).step_by(width) {
            let first_atom = signature.number_at(first_rank);
            for column in suspects(before, after, signature, first_atom).unwrap_or_else(|| (0..width).collect()) {
                let atom = first_atom + column as u32;
                let (old, new) = (before.and_then(|it| it.believed_value(atom)), after.believed_value(atom));
                let belief = (old != new).then(|| P::Belief::at_rank(symbol, first_rank + column)).flatten();
                changes.extend(belief.into_iter().flat_map(|belief| {
                    let change = move |value: Option<bool>, is_added| {
                        let literal = Literal::new(belief, value.filter(|&it| it || P::is_open(belief))?);
                        Some(Change { order: order + first_rank + column, text: literal.to_string(), is_added })
                    };
                    change(old, false).into_iter().chain(change(new, true))
                }));
            }
        }
        order += signature.count();
    }
    for (sentence, order) in sentences.iter().zip(order..) {
        let is_held = |beliefs: &P| beliefs.believed_value(sentence.atom as u32) == Some(true);
        if before.is_some_and(is_held) != is_held(after) {
            changes.push(Change { order, text: format!("({})", sentence.text), is_added: is_held(after) });
        }
    }
    changes
}

/// The columns of a wide row in which the two differ.
fn suspects<P: Explainable>(before: Option<&P>, after: &P, signature: &Signature, atom: u32) -> Option<Vec<usize>> {
    let (new, runs) = (row(after, atom)?, signature.arguments.last()?.runs);
    let old = before.and_then(|before| row(before, atom)).unwrap_or_default();
    let mut values = [old, new].concat();
    // A stable sort merges the two ascending lists in linear time.
    values.sort();
    let unpaired = values.chunk_by(|a, b| a == b).filter(|equal| equal.len() == 1);
    Some(unpaired.filter_map(|value| runs.position(value[0] as i32)).collect())
}
