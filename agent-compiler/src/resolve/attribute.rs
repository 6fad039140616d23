//! The module's options, and the attributes of items.

use rustc_hash::FxHashMap;
use std::ops::RangeInclusive;

use quote::quote;

use super::Resolver;
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::limits;
use crate::lint::Lint;
use crate::model::{Item, Methods, Name, Optimize, Select};
use crate::parse::syntax::{self, Attribute, ItemKind};
use crate::parse::whole_number;
use crate::source::{Span, TokenKind};
use crate::spelling::nearest;

const OPTIONS: [&str; 10] = [
    "select",
    "methods",
    "optimize",
    "plan_capacity",
    "goal_capacity",
    "goal_size",
    "mailbox",
    "world",
    "crate",
    "allow",
];
const CHECK_ATTRIBUTES: [&str; 12] = [
    "allow",
    "any",
    "failures",
    "prompt",
    "running",
    "instant",
    "should_fail",
    "max_states",
    "ignore",
    "cfg",
    "lossy",
    "exhaustive",
];
/// How many of those also serve one agent.
const FOR_ONE_AGENT: usize = 10;
/// The attributes of items that rustc reads.
const PASSED_ON: [&str; 3] = ["derive", "ignore", "cfg"];

pub fn find<'a>(item: &'a syntax::Item, name: &str) -> Option<&'a Attribute> {
    item.attributes.iter().find(|attribute| attribute.name.text == name)
}

impl<'a> Resolver<'a> {
    pub(super) fn module_and_options(&mut self) {
        let module = self.module;
        let name = module.name.clone().filter(|name| self.require_expressible(name, &name.text));
        self.program.module =
            Item { name: name.unwrap_or_default(), docs: module.docs.clone(), allow: Vec::new(), span: module.span };
        for attribute in &module.attributes {
            match attribute.name.text.as_str() {
                "allow" => self.module_allow(attribute),
                name if OPTIONS.contains(&name) => {
                    let help = format!("write `#![{name}(..)]` as the first line within the braces");
                    self.error(attribute.span, format!("the option `{name}` belongs inside the module"), help);
                }
                name => {
                    let (tokens, options) = (self.sources.rust_tokens(attribute.span), &mut self.program.options);
                    options.shared_attributes.extend(matches!(name, "cfg" | "warn" | "deny").then(|| tokens.clone()));
                    options.module_prefix.extend(tokens);
                }
            }
        }
        self.option_list(&module.options);
        self.program.options.module_prefix.extend(module.visibility.map(|span| self.sources.rust_tokens(span)));
        if let Some(agent @ syntax::Item { kind: ItemKind::Agent(options), .. }) = self.team.agent {
            let own = self.item(agent);
            self.program.module = Item { allow: [own.allow, self.program.module.allow.clone()].concat(), ..own };
            self.program.options.module_prefix = quote!();
            self.option_list(options);
            self.program.options.module_prefix.extend(quote!(pub));
        }
    }

    /// Those of the module, and then those of the member, which take their place.
    pub(super) fn options(&self) -> impl Iterator<Item = &'a Attribute> {
        let own =
            self.team.agent.and_then(|it| if let ItemKind::Agent(options) = &it.kind { Some(options) } else { None });
        self.module.options.iter().chain(own.into_iter().flatten())
    }

    fn option_list(&mut self, options: &'a [Attribute]) {
        let mut seen: FxHashMap<&str, Span> = FxHashMap::default();
        for option in options {
            let name = option.name.text.as_str();
            let first = *seen.entry(name).or_insert(option.span);
            if name == "allow" {
                self.module_allow(option);
            } else if self.sources.text(first) != self.sources.text(option.span) {
                let error = Diagnostic::error(option.span, format!("the option `{name}` is set twice"));
                self.report(error.note(first, "it is first set here").help("keep one of the two"));
            } else {
                self.option(option);
            }
        }
    }

    fn option(&mut self, option: &Attribute) -> Option<()> {
        match option.name.text.as_str() {
            "select" => {
                let choices = [("first", Select::First), ("fair", Select::Fair), ("random", Select::Random)];
                self.program.options.select = self.choice(option, &choices)?;
            }
            "methods" => {
                let choices = [("rotate", Methods::Rotate), ("rounds", Methods::Rounds), ("any", Methods::Any)];
                self.program.options.methods = self.choice(option, &choices)?;
            }
            "optimize" => {
                let choices = [("speed", Optimize::Speed), ("size", Optimize::Size)];
                self.program.options.optimize = self.choice(option, &choices)?;
            }
            "plan_capacity" => {
                self.program.options.plan_capacity =
                    Some(self.amount(option, 0..=limits::PLAN_CAPACITY.into())? as u32);
            }
            "goal_capacity" => {
                self.program.options.goal_capacity =
                    Some(self.amount(option, 0..=limits::GOAL_CAPACITY.into())? as u32);
            }
            "goal_size" => {
                self.program.options.goal_size = Some(self.amount(option, 1..=limits::GOAL_SIZE.into())? as u32)
            }
            "mailbox" if !self.team.is_present() => {
                self.error(
                    option.span,
                    "only a team has mailboxes",
                    "remove the option, or put the items in `agent` items",
                );
            }
            "mailbox" => self.program.options.mailbox = Some(self.amount(option, 1..=limits::MAILBOX.into())? as u32),
            "world" => {
                // The commas of `Pair<A, B>` part no arguments.
                let ends = option.arguments.first().zip(option.arguments.last()).filter(|_| option.plain);
                self.program.options.world = ends.and_then(|(first, last)| self.sources.rust_code(first.to(*last)));
                if self.program.options.world.is_none() {
                    self.error(option.span, "`world` takes a Rust type", "write it like `#![world(Sensors)]`");
                }
            }
            "crate" => match only_argument(option).filter(|path| self.is_path(*path)) {
                Some(path) => self.program.options.crate_path = Some(self.sources.rust_tokens(path)),
                None => {
                    self.error(option.span, "`crate` takes the path of the library", "write `#![crate(::new_name)]`")
                }
            },
            name => {
                self.error(option.name.span, format!("there is no option called `{name}`"), suggest(name, &OPTIONS))
            }
        }
        Some(())
    }

    pub(super) fn is_path(&self, span: Span) -> bool {
        let start = span.first + u32::from(&*self.sources.token(span.first).text == "::");
        let tokens = (start..=span.last).map(|index| self.sources.token(index));
        let alternates = tokens.enumerate().all(|(at, token)| match at % 2 {
            0 => token.kind == TokenKind::Word && &*token.text != "_",
            _ => &*token.text == "::",
        });
        alternates && self.sources.token(span.last).kind == TokenKind::Word
    }

    pub(super) fn choice<T: Copy>(&mut self, attribute: &Attribute, choices: &[(&str, T)]) -> Option<T> {
        let argument = only_argument(attribute);
        let written = argument.map(|span| self.sources.excerpt(span)).unwrap_or_default();
        let chosen = choices.iter().find(|(word, _)| *word == written).map(|(_, chosen)| *chosen);
        if chosen.is_none() {
            let words: Vec<&str> = choices.iter().map(|(word, _)| *word).gather();
            let message = match argument {
                Some(_) => format!("`{}` does not take `{written}`", attribute.name.text),
                None => format!("`{}` takes one word, in parentheses", attribute.name.text),
            };
            self.error(argument.unwrap_or(attribute.span), message, suggest(&written, &words));
        }
        chosen
    }

    pub(super) fn amount(&mut self, attribute: &Attribute, allowed: RangeInclusive<u64>) -> Option<u64> {
        let argument = only_argument(attribute);
        let amount = argument.and_then(|span| whole_number(&self.sources.text(span)));
        let amount = amount.filter(|amount| allowed.contains(amount));
        if amount.is_none() {
            let name = &attribute.name.text;
            let message = format!("`{name}` takes a number from {} to {}", allowed.start(), allowed.end());
            self.error(argument.unwrap_or(attribute.span), message, format!("write it out, as in `{name}(16)`"));
        }
        amount
    }

    /// The names that are not the language's own go to Rust, which knows its lints.
    fn module_allow(&mut self, attribute: &Attribute) {
        for lint in self.allowed(attribute) {
            let is_own = Lint::is_name(&lint.text);
            if is_own {
                self.program.module.allow.push(lint.text.clone());
            } else if nearest(&lint.text, Lint::names()).is_some() || !self.is_path(lint.span) {
                self.unknown_lint(&lint);
                continue;
            }
            if !is_own || lint.text == "unused" {
                let path = self.sources.rust_tokens(lint.span);
                self.program.options.module_prefix.extend(quote!(#[allow(#path)]));
                self.program.options.shared_attributes.extend(quote!(#[allow(#path)]));
            }
        }
    }

    fn allowed(&mut self, attribute: &Attribute) -> Vec<Name> {
        if !attribute.plain || attribute.arguments.is_empty() {
            self.error(
                attribute.span,
                "`allow` takes the names of warnings",
                "write `allow(warnings)` for all of them",
            );
        }
        let is_reason = |span: Span| span.token_count() > 1 && &*self.sources.token(span.first).text == "reason";
        let names = attribute.arguments.iter().filter(|span| !is_reason(**span));
        names.map(|&span| Name { text: self.sources.text(span), span }).gather()
    }

    fn unknown_lint(&mut self, lint: &Name) {
        let help = suggest(&lint.text, &Lint::names().gather::<Vec<_>>());
        self.error(lint.span, format!("there is no warning called `{}`", lint.text), help);
    }

    /// Checks the attributes of an item, and returns what every item has. A bad attribute does not spoil the item.
    pub(super) fn item(&mut self, item: &'a syntax::Item) -> Item {
        let known: &[&str] = match item.kind {
            ItemKind::Check(_) if self.team.is_whole => &CHECK_ATTRIBUTES,
            ItemKind::Check(_) => &CHECK_ATTRIBUTES[..FOR_ONE_AGENT],
            ItemKind::Proof(_) => &["allow", "instant", "should_fail"],
            ItemKind::Type(_) => &["allow", "derive"],
            ItemKind::Event(syntax::Action { is_message: false, .. }) => &["allow", "fair"],
            _ => &["allow"],
        };
        let (mut allow, failed) = (Vec::new(), self.current.failed);
        for attribute in &item.attributes {
            let name = attribute.name.text.as_str();
            if !known.contains(&name) {
                self.misplaced_attribute(attribute, known);
            } else if name == "allow" {
                for lint in self.allowed(attribute) {
                    if Lint::is_name(&lint.text) { allow.push(lint.text) } else { self.unknown_lint(&lint) }
                }
            } else if PASSED_ON.contains(&name) {
            } else if let Some(first) = find(item, name).filter(|first| first.span != attribute.span) {
                let error = Diagnostic::error(attribute.span, format!("the attribute `{name}` is given twice"));
                self.report(error.note(first.span, "it is first given here").help("keep one of the two"));
            } else if !matches!(name, "any" | "max_states") && !is_bare(attribute) {
                self.error(attribute.span, format!("`{name}` takes no arguments"), format!("write `#[{name}]`"));
            }
        }
        self.current.failed = failed;
        Item { name: item.name.clone(), docs: item.docs.clone(), allow, span: item.span }
    }

    fn misplaced_attribute(&mut self, attribute: &Attribute, known: &[&str]) {
        let name = attribute.name.text.as_str();
        let help = match name {
            "should_fail" | "instant" => "it goes on a `check` or a `prove`".to_owned(),
            "running" if known.contains(&"instant") => {
                "a proof assumes that actions take no time: write a `#[running] check` beside it".to_owned()
            }
            "lossy" | "exhaustive" => "it goes on a `check` of a team, outside its `agent` items".to_owned(),
            "derive" => "it goes on a `type` of names".to_owned(),
            "fair" => "it goes on an `event`; on a check, write `#[any(fair)]`".to_owned(),
            _ if CHECK_ATTRIBUTES.contains(&name) => "it goes on a `check`".to_owned(),
            _ if OPTIONS.contains(&name) => format!("it is an option: write `#![{name}(..)]` at the top of the module"),
            _ => suggest(name, known),
        };
        self.error(attribute.span, format!("this item does not take the attribute `{name}`"), help);
    }
}

pub fn is_bare(attribute: &Attribute) -> bool {
    attribute.plain && attribute.arguments.is_empty()
}

fn only_argument(attribute: &Attribute) -> Option<Span> {
    match attribute.arguments[..] {
        [argument] if attribute.plain => Some(argument),
        _ => None,
    }
}

fn suggest(written: &str, known: &[&str]) -> String {
    match (nearest(written, known.iter().copied()), known) {
        (Some(near), _) => format!("did you mean `{near}`?"),
        (None, [only]) => format!("there is only `{only}`"),
        (None, _) => format!("choose from `{}`", known.join("`, `")),
    }
}
