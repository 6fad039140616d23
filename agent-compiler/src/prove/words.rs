//! Beliefs, goals and moves in the user's own words.

use super::bindings::Bindings;
use super::claims::Instance;
use super::goals::Origin;
use super::leaf::{Fact, Leaf};
use super::logic::Logic;
use super::moves::Mutation;
use crate::logic::atoms::{argument_domains, call_text, value_text};
use crate::model::{Item, VariableId};
use crate::source::{Sources, Span};

pub struct Words<'a> {
    pub logic: &'a Logic<'a>,
    pub sources: &'a Sources,
}

impl Words<'_> {
    fn variable(&self, variable: VariableId, bindings: &Bindings) -> Option<String> {
        let program = self.logic.program;
        Some(value_text(program, &program.variables[variable].domain, bindings.known(variable)?))
    }

    fn fact(&self, fact: Fact) -> String {
        let program = self.logic.program;
        let name = &program.predicates[fact.predicate].item.name.text;
        call_text(program, name, &argument_domains(program, fact.predicate), &fact.arguments(program))
    }

    fn call(&self, item: &Item, variables: &[VariableId], bindings: &Bindings) -> String {
        let program = self.logic.program;
        let known = |&it: &VariableId| Some((program.variables[it].domain.clone(), bindings.known(it)?));
        let (domains, values): (Vec<_>, Vec<_>) = variables.iter().filter_map(known).unzip();
        call_text(program, &item.name.text, &domains, &values)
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
            Mutation::Action(action) => format!("the action `{}`", call(&action.item)),
            Mutation::Event(event) => format!("the event `{}`", call(&event.item)),
            Mutation::Step(step, rule) => {
                let owner = rule.map_or("start", |rule| &rule.item.name.text);
                format!("the step `{}` of `{owner}`", self.quote(step.span, values))
            }
            Mutation::Rule(rule) => format!("the {} `{}`", rule.kind.keyword(), call(&rule.item)),
            Mutation::Abandon(id, _) => format!("abandoning `{}`", call(&program.typed_goals[id].item)),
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
