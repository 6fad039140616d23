//! Beliefs, sentences and plain goals.

use super::edits::Edits;
use super::error::{Quoted, Restored, refuse};
use super::format::{Formula, State};
use super::formula::{Catalogue, Found};
use super::glossary::{KnownGoal, KnownSentence, Saveable};
use super::pattern::tokens;
use super::reader::Reader;
use crate::goals::{AtomLiteral, FormulaOf, GoalSlots, Goals, Literals};
use crate::machine::believed::believed_literals;
use crate::program::DirtyBits;
use crate::storage::{BitSet, Blank, Tuple};
use crate::text::schema::{Signature, Symbol};
use crate::text::write_call;
use crate::{Literal, Refused};
use alloc::string::{String, ToString};
use alloc::{collections::BTreeMap, vec::Vec};

/// The true closed atoms and the open literals that are held. What they entail is worked out again.
fn held_literals<P: Saveable>(beliefs: &P) -> impl Iterator<Item = Literal<P::Belief>> {
    believed_literals(beliefs)
        .filter(|it| !P::is_open(it.belief()) || beliefs.held_value(it.belief().number()).is_some())
}

pub(super) fn save_beliefs<P: Saveable>(beliefs: &P) -> Vec<String> {
    held_literals(beliefs).map(|literal| literal.to_string()).collect()
}

pub(super) fn save_sentences<P: Saveable>(beliefs: &P) -> Vec<Formula> {
    let held = P::GLOSSARY.sentences.iter().filter(|sentence| beliefs.holds_sentence(sentence.number));
    sorted(held.map(|sentence| sentence.formula.save()))
}

pub(super) fn save_goals<P: Saveable>(goals: &Goals<P>) -> Vec<Formula> {
    let adopted = goals.adopted.held();
    let known = P::GLOSSARY.goals.iter().filter(|known| match known.item {
        Some(item) => goals.items.get(item),
        None => adopted.iter().any(|goal| goal.class() == known.class),
    });
    let conjunctions = adopted.iter().filter(|goal| goal.class() == 0).map(|goal| {
        let side = |positive| goal.literals.atoms(positive, 0).map(move |atom| AtomLiteral::new(atom, positive));
        let literals = side(true).chain(side(false));
        Formula {
            ground: sorted(literals.map(|it| literal_text(P::GLOSSARY.predicates, it))).join(" && "),
            written: None,
        }
    });
    sorted(known.map(|known| known.formula.save()).chain(conjunctions))
}

/// By their text, so that no order of the compiler's shows.
fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.collect();
    items.sort();
    items
}

fn literal_text(predicates: &[Signature], literal: AtomLiteral) -> String {
    let mut text = String::from(if literal.is_positive() { "" } else { "!" });
    if let Some((predicate, rank)) = predicates.iter().find_map(|it| Some((it, it.rank_of_number(literal.atom())?))) {
        _ = write_call(&mut text, predicate, predicate.arguments_at(rank));
    }
    text
}

pub(super) fn restore_beliefs<P: Saveable>(reader: &Reader, edits: &Edits, state: &State) -> Restored<P> {
    // `settle` works from a consistent base, and redoes only what differs from it.
    let first = P::INITIAL;
    let mut beliefs = first;
    // A predicate that the saved program lacked keeps its first beliefs, and so does a sentence with one.
    let is_new =
        |belief: P::Belief| P::Belief::SIGNATURES.get(belief.split().symbol).is_some_and(|it| edits.is_new(it.name));
    held_literals(&first).filter(|it| !is_new(it.belief())).for_each(|literal| _ = beliefs.forget(literal.belief()));
    for KnownSentence { formula, number, is_permanent } in P::GLOSSARY.sentences {
        let is_kept = first.holds_sentence(*number) && tokens(formula.ground).iter().any(|word| edits.is_new(word));
        beliefs.put_sentence(*number, *is_permanent || is_kept);
    }
    add_literals(reader, &state.beliefs, &mut beliefs).map_err(|error| error.within("beliefs"))?;
    add_sentences(reader, &state.sentences, &mut beliefs).map_err(|error| error.within("sentences"))?;
    beliefs.derive(DirtyBits::MAX);
    if beliefs.settle(&first, DirtyBits::MAX) {
        return Ok(beliefs);
    }
    let laws: Vec<_> = beliefs.broken_laws().unwrap_or(&[]).iter().map(|law| Quoted(law).to_string()).collect();
    refuse!("they are inconsistent with {}", laws.join(" and ")).map_err(|error| error.within("beliefs"))
}

fn add_literals<P: Saveable>(reader: &Reader, texts: &[String], beliefs: &mut P) -> Restored<()> {
    let mut signs = BTreeMap::new();
    for text in texts {
        let denied = text.trim_start().strip_prefix('!');
        let (belief, positive) = (reader.symbol::<P::Belief>(denied.unwrap_or(text))?, denied.is_none());
        if *signs.entry(belief.number()).or_insert(positive) != positive {
            return refuse!("they hold both `{belief}` and `!{belief}`");
        } else if positive && beliefs.has_rival(belief) {
            return refuse!("`{belief}` gives a `one` place a second value");
        }
        beliefs.add(Literal::new(belief, positive));
    }
    Ok(())
}

fn add_sentences<P: Saveable>(reader: &Reader, saved: &[Formula], beliefs: &mut P) -> Restored<()> {
    let known = P::GLOSSARY.sentences;
    let catalogue = Catalogue::new(reader, known.iter().map(|sentence| &sentence.formula));
    for sentence in saved {
        let Found::Known(index) = catalogue.find(sentence)? else {
            return refuse!("nothing in the program believes the sentence {}", Quoted(&sentence.ground));
        };
        beliefs.put_sentence(known[index].number, true);
    }
    Ok(())
}

pub(super) fn restore_goals<P: Saveable>(reader: &Reader, saved: &[Formula], beliefs: &P) -> Restored<Goals<P>> {
    let mut goals = Goals { items: P::Items::BLANK, adopted: P::Adopted::BLANK, active: P::Active::BLANK };
    let catalogue = Catalogue::new(reader, P::GLOSSARY.goals.iter().map(|goal| &goal.formula));
    for goal in saved {
        let text = Quoted(&goal.ground);
        let added = match catalogue.find(goal)? {
            Found::Known(index) => match P::GLOSSARY.goals[index] {
                KnownGoal { item: Some(item), .. } => hold_item(&mut goals, item, beliefs),
                KnownGoal { class, literals, .. } => {
                    adopt(&mut goals, class, literals.iter().copied().map(AtomLiteral), beliefs)
                }
            },
            Found::Unknown(ground) => {
                let is_adoptable =
                    |it: &AtomLiteral| P::SCHEMA.goal_predicates.iter().any(|p| p.rank_of_number(it.atom()).is_some());
                let Some(literals) = ground.conjuncts().filter(|literals| literals.iter().all(is_adoptable)) else {
                    return refuse!("no `goal` item or `adopt` step of the program gives the goal {text}");
                };
                adopt(&mut goals, 0, literals.into_iter(), beliefs)
            }
        };
        match added {
            Ok(()) => {}
            Err(Refused::AlreadyBelieved) => return refuse!("the goal {text} is believed"),
            Err(Refused::GoalsFull) if goals.adopted.room() > 0 => {
                return refuse!("the goal {text} has too many literals: raise `goal_size`");
            }
            Err(Refused::GoalsFull) => return refuse!("there is no room for the goal {text}: raise `goal_capacity`"),
            Err(_) => return refuse!("the goal {text} is inconsistent"),
        }
    }
    Ok(goals)
}

fn hold_item<P: Saveable>(goals: &mut Goals<P>, item: usize, beliefs: &P) -> Result<(), Refused> {
    goals.items.put(item, true);
    beliefs.drop_believed_items(goals, DirtyBits::MAX);
    if goals.items.get(item) { Ok(()) } else { Err(Refused::AlreadyBelieved) }
}

fn adopt<P: Saveable>(
    goals: &mut Goals<P>,
    class: usize,
    mut literals: impl Iterator<Item = AtomLiteral>,
    beliefs: &P,
) -> Result<(), Refused> {
    let mut goal = FormulaOf::<P>::BLANK;
    goal.class.set_item(0, class as u64);
    if !literals.all(|literal| goal.literals.insert(literal)) {
        return Err(Refused::GoalsFull);
    }
    if goal.is_consistent() { goals.adopt(&goal, beliefs) } else { Err(Refused::Inconsistent) }
}
