//! Beliefs, goals and moves in the user's own words.

use super::Prover;
use super::claims::Instance;
use super::moves::Mutation;
use crate::gather::Gather;
use crate::logic::atoms::{call_text, value_text};
use crate::logic::evaluate::Assignment;
use crate::logic::facts::tuple_at;
use crate::model::{Domain, Item, Note, NotedLane, PredicateId, PredicateKind, Value};
use crate::source::{Sources, Span};
use crate::symbolic::{Fact, Leaf};

pub(super) struct Words<'a> {
    pub prover: &'a Prover<'a>,
    pub sources: &'a Sources,
}

impl Words<'_> {
    fn member(&self, item: &Item, domains: &[Domain], rank: u64) -> String {
        call_text(self.prover.program, &item.name.text, domains, &tuple_at(domains, rank))
    }

    fn fact(&self, Fact { predicate, rank }: Fact) -> String {
        let program = self.prover.program;
        let domains = self.prover.encoder.analysis.vocabulary.atoms.domains(predicate);
        let PredicateKind::Note(of) = program.predicates[predicate].kind else {
            return self.member(&program.predicates[predicate].item, domains, rank);
        };
        let note = program.notes_of(of).iter().find(|note| note.predicate == predicate);
        note.map(|note| self.news(of, note, &tuple_at(domains, rank))).unwrap_or_default()
    }

    /// `tuple` is the note's own. Where the atom does not tell the lane, it starts with values that do.
    fn news(&self, of: PredicateId, note: &Note, tuple: &[Value]) -> String {
        let (program, vocabulary) = (self.prover.program, &self.prover.encoder.analysis.vocabulary);
        let (apart, own) = tuple.split_at(note.lanes_apart().len());
        let (rule, arguments) = (&program.rules[note.rule], note.all_arguments(own, |constant| constant));
        let atom = call_text(program, &program.predicates[of].item.name.text, vocabulary.atoms.domains(of), &arguments);
        let news = format!("{atom} new to {}", rule.item.name.text);
        if apart.is_empty() {
            return news;
        }
        let (lane, mut apart) = (&program.lanes[rule.lane], apart.iter().copied());
        let value = |parameter: &NotedLane| match *parameter {
            NotedLane::Argument(at) => Some(arguments[at]),
            NotedLane::Apart(_) => apart.next(),
        };
        let values: Vec<_> = note.lane.iter().filter_map(value).gather();
        let domains = vocabulary.variables.domains(&lane.parameters);
        format!("{news} in {}", call_text(program, &lane.item.name.text, &domains, &values))
    }

    /// The text, with values in the place of variables.
    pub fn quote(&self, span: Span, values: &Assignment) -> String {
        let variables = &self.prover.encoder.analysis.vocabulary.variables;
        let is_in_name = |character: char| character.is_alphanumeric() || character == '_';
        let mut quoted = String::new();
        for piece in self.sources.excerpt(span).split_inclusive(|character| !is_in_name(character)) {
            let (word, rest) = piece.split_at(piece.trim_end_matches(|character| !is_in_name(character)).len());
            let variable = values.variables().find(|&it| variables.name(it) == word && rest != "(");
            let text = |it| Some(value_text(self.prover.program, variables.domain(it), values.get(it)?));
            quoted.extend([variable.and_then(text).as_deref().unwrap_or(word), rest]);
        }
        quoted
    }

    /// A belief or goal.
    pub fn leaf(&self, leaf: Leaf) -> String {
        let Prover { program, proofs, goals, .. } = self.prover;
        match leaf {
            Leaf::Closed(fact) | Leaf::Held { fact, positive: true } => self.fact(fact),
            Leaf::Held { fact, positive: false } => format!("!{}", self.fact(fact)),
            Leaf::Sentence(number) => {
                let quote = proofs.sentences.get(&number).map(|it| self.quote(it.quote.span, &it.quote.values));
                quote.map(|text| if is_bracketed(&text) { text } else { format!("({text})") }).unwrap_or_default()
            }
            Leaf::Goal(number) => self.quote(goals[number].span, &goals[number].values),
            Leaf::Active(id, rank) => {
                let domains = &proofs.analysis.vocabulary.typed[id].domains;
                format!("achieve {}", self.member(&program.typed_goals[id].item, domains, rank))
            }
            _ => String::new(),
        }
    }

    pub fn instance(&self, Instance { made, values }: &Instance) -> String {
        let (program, variables) = (self.prover.program, self.prover.variables(*made));
        let domains = self.prover.encoder.analysis.vocabulary.variables.domains(&variables);
        let tuple: Vec<_> = variables.iter().filter_map(|&it| values.get(it)).gather();
        let call = |item: &Item| call_text(program, &item.name.text, &domains, &tuple);
        match *made {
            Mutation::Action(id) => format!("the action `{}`", call(&program.actions[id].item)),
            Mutation::Event(id) => format!("the event `{}`", call(&program.events[id].item)),
            Mutation::Lapse(id) => format!("the lapse of `{}`", call(&program.predicates[id].item)),
            Mutation::Inputs => "a change of the inputs".to_owned(),
            Mutation::Step(site, rule) => {
                let owner = rule.map_or("start", |rule| &program.rules[rule.id].item.name.text);
                format!("the step `{}` of `{owner}`", self.quote(site.span, values))
            }
            Mutation::Rule(rule) => format!("the {} `{}`", rule.kind.keyword(), call(&program.rules[rule.id].item)),
            Mutation::Abandon(id) => format!("abandoning `{}`", call(&program.typed_goals[id].item)),
        }
    }
}

/// Whether one pair of parentheses holds all the rest.
fn is_bracketed(text: &str) -> bool {
    let mut depth = 0;
    let first_outside = text.find(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0
    });
    text.starts_with('(') && first_outside == Some(text.len() - 1)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_counterexample_tells_the_atom_of_a_note_from_its_lane() {
        let cases = [
            ("d: Door", "f", "Back, 6", "-seen(6) new to greet in porter(Back)"),
            ("d: Door", "6", "Back", "-seen(6) new to greet in porter(Back)"),
            ("f: Floor, d: Door", "f", "6, Back", "-seen(6) new to greet in porter(6, Back)"),
            ("f: Floor", "f", "6", "-seen(6) new to greet\\n"),
        ];
        for (lane, argument, instance, change) in cases {
            let program = format!(
                "mod m {{
                    type Door = Front | Back;
                    type Floor = 5..=6;
                    pred seen(Floor), greeted;
                    lane porter({lane}) {{ rule greet: new seen({argument}) => do +greeted; }}
                    prove shy: {{ !greeted }} rule greet({instance}) {{ !greeted }};
                }}"
            );
            let expansion = crate::expand_text(&program).to_string();
            assert!(expansion.contains(change), "{expansion:.2000}");
        }
    }
}
