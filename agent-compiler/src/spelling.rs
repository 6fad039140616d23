//! Finds the name that a misspelt one was meant to be.

use crate::gather::Gather;

/// Longer names get no suggestion: comparing them is quadratic.
const LONGEST: usize = 64;

/// The first of the closest candidates, if it is close enough to be a slip of the hand.
pub fn nearest<'a>(written: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let folded = |name: &str| name.chars().flat_map(char::to_lowercase).gather::<Vec<char>>();
    let wanted = folded(written);
    if wanted.len() > LONGEST {
        return None;
    }
    // Any single letter is one edit from any other, so those must match but for case.
    let mut allowed = (wanted.len() / 3).max(1).min(wanted.len().saturating_sub(1));
    let mut best = None;
    for candidate in candidates {
        if candidate == written || candidate.chars().count().abs_diff(wanted.len()) > allowed {
            continue;
        }
        match distance(&wanted, &folded(candidate)) {
            0 => return Some(candidate),
            edits if edits <= allowed => (best, allowed) = (Some(candidate), edits - 1),
            _ => {}
        }
    }
    best
}

/// The optimal string alignment distance: insertions, deletions, replacements and swaps of neighbours.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut two_back = vec![0; b.len() + 1];
    let mut previous: Vec<usize> = (0..=b.len()).gather();
    let mut current = two_back.clone();
    for i in 0..a.len() {
        current[0] = i + 1;
        for j in 0..b.len() {
            let mut edits = (previous[j] + usize::from(a[i] != b[j])).min(previous[j + 1] + 1).min(current[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                edits = edits.min(two_back[j - 1] + 1);
            }
            current[j + 1] = edits;
        }
        (two_back, previous, current) = (previous, current, two_back);
    }
    previous[b.len()]
}
