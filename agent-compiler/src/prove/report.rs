//! The error for a false claim.

use super::claims::{Example, Literal, Refutation};
use super::leads_to::Gap;
use super::progress::{Cause, Miss, Stall};
use super::words::Words;
use crate::analyse::proofs::Claim;
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::logic::evaluate::Assignment;
use crate::model::Name;
use crate::symbolic::{Kinds, Leaf, Model};

/// The most entries in one list, and the most states in one error.
const ENTRIES: usize = 16;
const STATES: usize = 3;

const UNREACHABLE: &str = "a proof covers every consistent state, reachable or not: if the agent is never in such a \
                           state, prove an invariant above that rules it out";

impl Words<'_> {
    pub fn error(&self, name: &Name, claim: &Claim, refutation: &Refutation) -> Diagnostic {
        let quote = |span| self.quote(span, &Assignment::default());
        let (kept, reached) = match claim {
            Claim::Triple { before: left, after: right, .. }
            | Claim::Unless(left, right)
            | Claim::Ensures(left, right)
            | Claim::LeadsTo(left, right) => (quote(left.span), quote(right.span)),
            Claim::Invariant(_) | Claim::Extending => Default::default(),
        };
        let (reason, help) = match refutation {
            Refutation::AtFirst(read) => {
                let read = read.iter().map(|&literal| self.condition(literal)).gather();
                let help = "an invariant holds in the first state too: change it, or the `believe` and `goal` items";
                (format!("it is false at first{}", row("where", read)), help)
            }
            Refutation::Triple(example, skipped) => {
                let skipped = row("not enabled", skipped.iter().map(|&step| quote(step)).gather());
                (format!("`{reached}` can be false afterwards{}{skipped}", self.example(example)), UNREACHABLE)
            }
            Refutation::Broken(instance, example) => {
                let fault = match claim {
                    Claim::Invariant(_) => "breaks it".to_owned(),
                    _ if reached == "false" => format!("does not keep `{kept}`"),
                    _ => format!("neither keeps `{kept}` nor reaches `{reached}`"),
                };
                (format!("{} {fault}{}", self.instance(instance), self.example(example)), UNREACHABLE)
            }
            Refutation::Underived(Gap { state, chain }) => {
                let names = chain.iter().map(|&at| self.prover.program.proofs[at].item.name.text.clone()).gather();
                let (state, chain) = (self.state(state), row("claims that lead there", or_none(names)));
                let help = "prove an `ensures` above that starts from this state, or an invariant that rules it out";
                (format!("no chain of the claims above leads to `{reached}` from this state{state}{chain}"), help)
            }
            Refutation::Stalled(Stall::NoRules) => {
                ("the program has no `rule`".to_owned(), "`ensures` counts on a rule, never on an event or a method")
            }
            Refutation::Stalled(Stall::Everywhere(state)) => {
                (format!("no rule reaches `{reached}` from this state{}", self.state(state)), UNREACHABLE)
            }
            Refutation::Stalled(Stall::Misses(misses)) => {
                let misses: String = misses.iter().take(STATES).map(|miss| self.miss(miss)).collect();
                let help = "one instance must do so from every state, reachable or not: split the claim into cases, \
                            or prove an invariant above that rules states out";
                (format!("no one rule instance always reaches `{reached}`{misses}"), help)
            }
        };
        Diagnostic::error(name.span, format!("`{}` does not hold: {reason}", name.text)).help(help)
    }

    fn miss(&self, Miss { instance, example, cause }: &Miss) -> String {
        let (fault, details) = match cause {
            Cause::DoesNotApply => ("does not apply here", self.state(&example.state)),
            Cause::GoalsFull => ("exceeds `goal_capacity` here", self.state(&example.state)),
            Cause::FallsShort => ("falls short here", self.example(example)),
        };
        format!("\n{} {fault}{details}", self.instance(instance))
    }

    fn state(&self, state: &Model) -> String {
        let of_kind = |kinds| state.iter().filter(|it| it.kind().meets(kinds)).map(|&it| self.leaf(it)).gather();
        row("beliefs", or_none(of_kind(Kinds::BELIEF))) + &row("goals", of_kind(Kinds::GOAL))
    }

    fn example(&self, Example { state, changes }: &Example) -> String {
        let change = |&Literal { leaf, positive }: &Literal| match leaf {
            Leaf::Goal(_) | Leaf::Active(..) => {
                format!("{} goal {}", if positive { "adopts" } else { "drops" }, self.leaf(leaf))
            }
            _ => format!("{}{}", if positive { '+' } else { '-' }, self.leaf(leaf)),
        };
        self.state(state) + &row("changes", or_none(changes.iter().map(change).gather()))
    }

    fn condition(&self, Literal { leaf, positive }: Literal) -> String {
        let text = self.leaf(leaf);
        match (leaf, positive) {
            (Leaf::Goal(_) | Leaf::Active(..), true) => format!("goal {text}"),
            (Leaf::Goal(_) | Leaf::Active(..), false) => format!("no goal {text}"),
            (_, true) => text,
            (Leaf::Closed(_), false) => format!("!{text}"),
            (_, false) => format!("no belief {text}"),
        }
    }
}

fn or_none(entries: Vec<String>) -> Vec<String> {
    if entries.is_empty() { vec!["none".to_owned()] } else { entries }
}

/// A line of its own, unless there is nothing to list.
fn row(label: &str, mut entries: Vec<String>) -> String {
    if entries.len() > ENTRIES {
        let more = format!("and {} more", entries.len() - ENTRIES);
        entries.splice(ENTRIES.., [more]);
    }
    if entries.is_empty() { String::new() } else { format!("\n  {label}: {}", entries.join("; ")) }
}
