//! Beliefs, goals and moves in the user's own words.

use super::bindings::Bindings;
use super::claims::Instance;
use super::goals::Origin;
use super::leaf::{Fact, Leaf};
use super::logic::Logic;
use super::moves::Move;
use crate::model::{Domain, Item, Sort, Value, VariableId};
use crate::source::{Sources, Span};

pub struct Words<'a> {
    pub logic: &'a Logic<'a>,
    pub sources: &'a Sources,
}

impl Words<'_> {
    fn value(&self, domain: &Domain, value: Value) -> String {
        match self.logic.program.names.get(value as usize) {
            Some(name) if domain.sort == Sort::Name => name.text.clone(),
            _ => value.to_string(),
        }
    }

    fn variable(&self, variable: VariableId, bindings: &Bindings) -> Option<String> {
        Some(self.value(&self.logic.program.variables[variable].domain, bindings.known(variable)?))
    }

    fn fact(&self, fact: Fact) -> String {
        let program = self.logic.program;
        let predicate = &program.predicates[fact.predicate];
        let arguments = predicate.arguments.iter().zip(fact.arguments(program));
        applied(&predicate.item, arguments.map(|(&of, value)| self.value(&program.types[of].domain, value)).collect())
    }

    fn call(&self, item: &Item, variables: &[VariableId], bindings: &Bindings) -> String {
        applied(item, variables.iter().filter_map(|&variable| self.variable(variable, bindings)).collect())
    }

    /// The text, with values in the place of variables.
    pub fn quote(&self, span: Span, bindings: &Bindings) -> String {
        let is_in_name = |character: char| character.is_alphanumeric() || character == '_';
        let mut quoted = String::new();
        for piece in self.sources.excerpt(span).split_inclusive(|character| !is_in_name(character)) {
            let (word, rest) = piece.split_at(piece.trim_end_matches(|character| !is_in_name(character)).len());
            let variable = bindings.variables().find(|&it| self.logic.program.variables[it].name.text == word);
            let value = variable.filter(|_| rest != "(").and_then(|variable| self.variable(variable, bindings));
            quoted.extend([value.as_deref().unwrap_or(word), rest]);
        }
        quoted
    }

    /// A belief or goal.
    pub fn leaf(&self, leaf: Leaf) -> String {
        match leaf {
            Leaf::Closed(fact) | Leaf::Open(fact) | Leaf::Derived(fact) | Leaf::Held { fact, positive: true } => {
                self.fact(fact)
            }
            Leaf::Held { fact, positive: false } => format!("!{}", self.fact(fact)),
            Leaf::Sentence(number) => {
                let sentence = &self.logic.theory.sentences[number];
                let text = self.quote(sentence.span, &sentence.bindings);
                if is_bracketed(&text) { text } else { format!("({text})") }
            }
            Leaf::Goal(number) => {
                let goal = &self.logic.goals.list[number];
                let Origin::Achieve(id) = goal.origin else { return self.quote(goal.quote.span, &goal.quote.bindings) };
                let typed = &self.logic.program.typed_goals[id];
                format!("achieve {}", self.call(&typed.item, &typed.parameters, &goal.quote.bindings))
            }
            Leaf::Selector(_) => String::new(),
        }
    }

    pub fn instance(&self, Instance { made, values }: &Instance) -> String {
        let program = self.logic.program;
        let call = |item| self.call(item, made.variables(program), values);
        match *made {
            Move::Action(action) => format!("the action `{}`", call(&action.item)),
            Move::Event(event) => format!("the event `{}`", call(&event.item)),
            Move::Step(step, rule) => {
                let owner = rule.map_or("start", |rule| &rule.item.name.text);
                format!("the step `{}` of `{owner}`", self.quote(step.span, values))
            }
            Move::Rule(rule) => format!("the {} `{}`", rule.kind.keyword(), call(&rule.item)),
            Move::Abandon(id, _) => format!("abandoning `{}`", call(&program.typed_goals[id].item)),
        }
    }
}

fn applied(item: &Item, arguments: Vec<String>) -> String {
    if arguments.is_empty() { item.name.text.clone() } else { format!("{}({})", item.name.text, arguments.join(", ")) }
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
