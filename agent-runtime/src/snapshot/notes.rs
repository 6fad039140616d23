//! The atoms for which each rule with `new` has fired.

use super::error::{Quoted, Restored, refuse};
use super::format::Note;
use super::glossary::Saveable;
use super::reader::{Reader, require_in_lane};
use crate::text::write_call;
use alloc::{collections::BTreeMap, string::String, vec::Vec};

/// By the numbers of their lanes.
pub(super) fn save<P: Saveable>(beliefs: &P) -> BTreeMap<usize, Vec<Note>> {
    let mut by_rule = BTreeMap::<(usize, &str), Vec<String>>::new();
    for (number, form) in P::GLOSSARY.notes.iter().enumerate() {
        let (rule, predicate) = (&P::SCHEMA.rules[form.rule].signature, &P::GLOSSARY.noted[form.predicate]);
        beliefs.each_noted(number, &mut |lane, arguments| {
            let mut text = String::new();
            _ = write_call(&mut text, predicate, arguments.iter().copied());
            by_rule.entry((lane, rule.name)).or_default().push(text);
        });
    }
    let mut by_lane = BTreeMap::<_, Vec<_>>::new();
    for ((lane, rule), atoms) in by_rule {
        by_lane.entry(lane).or_default().push(Note { rule: rule.into(), atoms });
    }
    by_lane
}

/// For the lane in focus, to which all atoms are new so far. A note that no `new` asks for any more is refused,
/// as a belief would be.
pub(super) fn restore<P: Saveable>(reader: &Reader, saved: &[Note], beliefs: &mut P) -> Restored<()> {
    for Note { rule, atoms } in saved {
        let forms = P::GLOSSARY.notes.iter().enumerate();
        let forms: Vec<_> = forms.filter(|(_, it)| P::SCHEMA.rules[it.rule].signature.name == rule.trim()).collect();
        if forms.is_empty() {
            return refuse!("{} is not the name of a rule with `new`", Quoted(rule));
        }
        forms.iter().try_for_each(|(_, form)| require_in_lane(beliefs, form.rule))?;
        for text in atoms {
            let atom = reader.call(text, P::GLOSSARY.noted, "a predicate after `new`")?;
            let form = forms.iter().find(|(_, form)| form.predicate == atom.symbol);
            match form.and_then(|&(number, _)| beliefs.note_atom(number, beliefs.lane(), &atom.arguments)) {
                Some(true) => {}
                Some(false) => {
                    return refuse!("{} has fired for {}, which is not believed", Quoted(rule), Quoted(text));
                }
                None => return refuse!("{} has no `new` for {}", Quoted(rule), Quoted(text)),
            }
        }
    }
    Ok(())
}
