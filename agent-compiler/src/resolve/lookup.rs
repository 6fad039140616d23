//! The namespaces, and the errors about names.

use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

use super::Resolver;
use crate::diagnostic::Diagnostic;
use crate::model::{ActionId, DefId, LaneId, Name, PlanId, PredicateId, RuleId, TypeId, TypedGoalId, Value};
use crate::naming;
use crate::parse::syntax;
use crate::source::Span;
use crate::spelling::nearest;

/// How many declared names may be compared with unknown ones, in all.
const SUGGESTION_BUDGET: usize = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Space {
    /// Types, their values, and constants.
    Capital,
    Formula,
    Step,
    Event,
    Rule,
    TypedGoal,
    Lane,
    Check,
    Proof,
    Role,
}

#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    Type(TypeId),
    Name(Value),
    Number(Value),
    Predicate(PredicateId),
    Def(DefId),
    Action(ActionId),
    Plan(PlanId),
    Rule(RuleId),
    TypedGoal(TypedGoalId),
    Lane(LaneId),
    /// Not resolved yet, or it has a mistake, or nothing can refer to it.
    Unusable,
}

#[derive(Clone, Copy)]
pub struct Entry {
    /// With its article: `an action`.
    pub what: &'static str,
    pub span: Span,
    pub meaning: Meaning,
}

pub struct Namespaces<'a> {
    entries: BTreeMap<(Space, &'a str), Entry>,
    /// The first name that gives each variant of a generated enum.
    variants: FxHashMap<(Space, String), &'a Name>,
    lost: FxHashSet<&'a str>,
    compared: usize,
}

impl<'a> Namespaces<'a> {
    pub fn new(module: &'a syntax::Module) -> Self {
        let lost = module.lost_words.iter().map(String::as_str).collect();
        Self { entries: BTreeMap::new(), variants: FxHashMap::default(), lost, compared: 0 }
    }

    pub fn get(&self, space: Space, name: &'a str) -> Option<Entry> {
        self.entries.get(&(space, name)).copied()
    }

    pub fn meaning(&self, space: Space, name: &'a str) -> Option<Meaning> {
        self.get(space, name).map(|entry| entry.meaning)
    }

    pub fn define(&mut self, space: Space, name: &'a str, meaning: Meaning) {
        if let Some(entry) = self.entries.get_mut(&(space, name)) {
            entry.meaning = meaning;
        }
    }

    pub fn nearest(&mut self, space: Space, name: &str, wanted: impl Fn(Meaning) -> bool) -> Option<&'a str> {
        let entries = self.entries.range((space, "")..).take_while(|((found, _), _)| *found == space);
        let affordable = entries.take(SUGGESTION_BUDGET - self.compared).inspect(|_| self.compared += 1);
        nearest(name, affordable.filter(|(_, entry)| wanted(entry.meaning)).map(|((_, name), _)| *name))
    }
}

/// Letters of a script without capitals count as either.
pub fn may_be_capital(name: &str) -> bool {
    name.starts_with(|first: char| first != '_' && !first.is_lowercase())
}

pub fn is_capital(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

pub fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    let mut after_small = false;
    for letter in name.chars() {
        if letter.is_uppercase() && after_small {
            snake.push('_');
        }
        after_small = letter.is_lowercase();
        snake.extend(letter.to_lowercase());
    }
    snake
}

impl<'a> Resolver<'a> {
    /// Enters a name, as yet unusable. False if it is taken.
    pub(super) fn declare(&mut self, space: Space, name: &'a Name, what: &'static str) -> bool {
        let text = name.text.as_str();
        if let Some(first) = self.names.get(space, text) {
            let help = if first.what == what {
                "rename or remove one of the two".to_owned()
            } else {
                format!("{} and {what} cannot share a name: rename one of them", first.what)
            };
            let error = Diagnostic::error(name.span, format!("`{text}` is declared twice"));
            self.report(error.note(first.span, format!("it is first declared as {}", first.what)).help(help));
            return false;
        }
        self.names.entries.insert((space, text), Entry { what, span: name.span, meaning: Meaning::Unusable });
        match space {
            Space::Capital if !may_be_capital(text) => {
                let message = format!("`{text}` is {what}, so it must start with a capital letter");
                self.error(name.span, message, format!("write `{}`", naming::camel_case(text)));
            }
            Space::Capital | Space::Check | Space::Proof => {}
            _ => self.require_small(name, what),
        }
        true
    }

    /// What a use of a name refers to.
    pub(super) fn look_up(&mut self, space: Space, name: &'a Name) -> Option<Entry> {
        self.names.get(space, &name.text).inspect(|entry| self.link(name, entry.span))
    }

    pub(super) fn require_small(&mut self, name: &Name, what: &str) {
        if is_capital(&name.text) {
            let message = format!("`{}` is {what}, so it must not start with a capital letter", name.text);
            self.error(
                name.span,
                message,
                format!("write `{}`: capitals are for types and constants", snake_case(&name.text)),
            );
        }
    }

    /// False if `name` cannot be the Rust name `generated`.
    pub(super) fn require_expressible(&mut self, name: &Name, generated: &str) -> bool {
        let expressible = naming::is_expressible(generated);
        if !expressible {
            let becomes = if generated == name.text || generated.is_empty() {
                String::new()
            } else {
                format!(", as it would become `{generated}`")
            };
            self.error(
                name.span,
                format!("Rust cannot express the name `{}`{becomes}", name.text),
                "choose another name",
            );
        }
        expressible
    }

    /// False if `name` cannot have a variant of its own in the generated enum.
    pub(super) fn declare_variant(&mut self, space: Space, name: &'a Name, generated_enum: &str) -> bool {
        let variant = naming::camel_case(&name.text);
        if !self.require_expressible(name, &variant) {
            return false;
        }
        let first = *self.names.variants.entry((space, variant.clone())).or_insert(name);
        if first.text != name.text {
            let message =
                format!("`{}` and `{}` would both become `{generated_enum}::{variant}`", name.text, first.text);
            let error = Diagnostic::error(name.span, message).note(first.span, "the other one");
            self.report(error.help("rename one of them"));
        }
        first.text == name.text
    }

    /// Whether `name` owns its variant, and so can be generated.
    pub(super) fn has_variant(&self, space: Space, name: &Name) -> bool {
        let owner = self.names.variants.get(&(space, naming::camel_case(&name.text)));
        owner.is_some_and(|owner| owner.span == name.span)
    }

    /// Whether an error about this unknown name would be news.
    pub(super) fn is_news(&mut self, name: &'a Name) -> bool {
        self.current.failed = true;
        !self.module.lost_names
            && !self.names.lost.contains(name.text.as_str())
            && self.current.excused.insert(&name.text)
    }

    /// Reports a name that `space` lacks: as something else of that name, else with the nearest one there.
    pub(super) fn unknown(&mut self, space: Space, name: &'a Name, wanted: &str, declaration: &str) {
        if !self.is_news(name) {
            return;
        }
        let text = name.text.as_str();
        let others = [Space::Formula, Space::Step, Space::Event, Space::Capital, Space::TypedGoal, Space::Rule];
        let other = others.into_iter().find_map(|other| Some((other, self.names.get(other, text)?)));
        let near = self.names.nearest(space, text, |_| true);
        let Some((found, entry)) = other.filter(|(found, _)| *found < Space::Rule || near.is_none()) else {
            let help = near.map_or_else(|| declaration.to_owned(), |near| format!("did you mean `{near}`?"));
            return self.error(name.span, format!("there is no {wanted} called `{text}`"), help);
        };
        let help = match (space, found) {
            (Space::Formula, Space::Step) => {
                "a step is neither true nor false: name an atom that it changes, or move it among the steps of a rule"
                    .to_owned()
            }
            (Space::Step, Space::Formula) => {
                let has_arguments = self.argument_types(entry.meaning).is_some_and(|types| !types.is_empty());
                let text = if has_arguments { format!("{text}(..)") } else { text.to_owned() };
                format!("write `+{text}` to believe it, `wait {text}` to wait for it, or `adopt({text})` to want it")
            }
            (_, Space::Event) => {
                "an event is done by the world and reported with `observe`; the agent sees only its effects".to_owned()
            }
            _ => declaration.to_owned(),
        };
        let article = if wanted.starts_with('a') { "an" } else { "a" };
        let error = Diagnostic::error(name.span, format!("`{text}` is {}, not {article} {wanted}", entry.what));
        self.report(error.note(entry.span, "it is declared here").help(help));
    }

    pub(super) fn type_named(&mut self, name: &'a Name) -> Option<TypeId> {
        let text = name.text.as_str();
        match self.look_up(Space::Capital, name) {
            Some(Entry { meaning: Meaning::Type(id), .. }) => Some(id),
            Some(Entry { meaning: Meaning::Unusable, .. }) => self.give_up(),
            Some(entry) => {
                let error = Diagnostic::error(name.span, format!("`{text}` is {}, not a type", entry.what));
                self.report(error.note(entry.span, "it is declared here").help("name a type that holds it"));
                None
            }
            None => {
                let near = self.names.nearest(Space::Capital, text, |meaning| matches!(meaning, Meaning::Type(_)));
                let help = match near {
                    _ if text == "bool" => "an atom is true or false by itself: leave this argument out".to_owned(),
                    Some(near) => format!("did you mean `{near}`?"),
                    None if !may_be_capital(text) => {
                        "every type is declared and finite, as in `type Level = 0..=100;`".to_owned()
                    }
                    None => format!("declare it, as in `type {text} = First | Second;`"),
                };
                if self.is_news(name) {
                    self.error(name.span, format!("there is no type called `{text}`"), help);
                }
                None
            }
        }
    }
}
