//! Looks up the names that a snapshot uses, and writes them.

use super::error::{Quoted, RestoreError, Restored, refuse, unreadable};
use super::glossary::{Glossary, Saveable, Slot};
use super::pattern::{tokens, value_text};
use crate::program::{Instance, InstanceOf};
use crate::storage::Tuple;
use crate::text::names::Names;
use crate::text::parse::parse_call;
use crate::text::schema::{Parts, Signature, Symbol};
use alloc::{collections::BTreeMap, format, string::String, vec, vec::Vec};

pub struct Reader {
    pub(super) glossary: &'static Glossary,
    values: BTreeMap<&'static str, i64>,
}

/// The values that a snapshot gives to some variables. One that an edit has added has none.
pub(super) struct Valuation {
    variables: &'static [Slot],
    values: Vec<Option<i64>>,
}

impl Reader {
    pub(super) fn new(glossary: &'static Glossary) -> Self {
        Self { glossary, values: glossary.names.iter().zip(0..).collect() }
    }

    pub(super) fn is_value(&self, name: &str) -> bool {
        self.values.contains_key(name)
    }

    /// The value that `tokens` start with, and the tokens after it.
    pub(super) fn value<'a, 't>(&self, slot: &Slot, tokens: &'a [&'t str]) -> Option<(i64, &'a [&'t str])> {
        match tokens {
            [name, rest @ ..] if slot.holds_names => Some((*self.values.get(name)?, rest)),
            ["-", digits, rest @ ..] => Some((digits.parse::<i64>().ok()?.checked_neg()?, rest)),
            [digits, rest @ ..] => Some((digits.parse().ok()?, rest)),
            [] => None,
        }
    }

    /// Reads `name(a, b)`, or `name` alone.
    pub(super) fn call(&self, text: &str, signatures: &[Signature], noun: &'static str) -> Restored<Parts<Vec<i32>>> {
        if text.contains('.') {
            let mut arguments = Vec::new();
            let symbol = parse_call(text, signatures, noun, &mut |value| arguments.push(value));
            return Ok(Parts { symbol: symbol.map_err(|error| unreadable(error).at(text))?, arguments });
        }
        let (name, arguments) = text.split_once('(').unwrap_or((text, ")"));
        let Some((symbol, signature)) = signatures.iter().enumerate().find(|(_, it)| it.name == name.trim()) else {
            return refuse!("{} is not the name of {noun}", Quoted(name.trim()));
        };
        let Some(arguments) = arguments.trim_end().strip_suffix(')') else {
            return refuse!("{} does not end with `)`", Quoted(text));
        };
        let words = || arguments.trim().split_terminator(',').map(str::trim);
        let (expected, found) = (signature.arguments.len(), words().count());
        if expected != found {
            return refuse!("{} has {found} arguments, and the program gives it {expected}", Quoted(text));
        }
        let arguments = signature.arguments.iter().zip(words()).map(|(argument, word)| {
            let named = self.values.get(word).map(|&value| value as i32);
            let known = named.filter(|&value| !argument.names.is_empty() && argument.runs.position(value).is_some());
            known.map_or_else(|| argument.parse(word), Ok).map_err(|error| unreadable(error).at(text))
        });
        Ok(Parts { symbol, arguments: arguments.collect::<Restored<_>>()? })
    }

    pub(super) fn symbol<S: Symbol>(&self, text: &str) -> Restored<S> {
        let (Parts { symbol, arguments: values }, mut arguments) =
            (self.call(text, S::SIGNATURES, S::NOUN)?, S::NO_ARGUMENTS);
        arguments.as_mut().iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
        S::join(Parts { symbol, arguments }).map_or_else(|| refuse!("{} is not {}", Quoted(text), S::NOUN), Ok)
    }

    /// The number of an atom, which may be derived.
    pub(super) fn atom(&self, text: &str) -> Restored<u32> {
        let atom = self.call(text, self.glossary.predicates, "a predicate that can change")?;
        Ok(self.glossary.predicates.get(atom.symbol).map_or(0, |it| it.number_of(&atom.arguments)))
    }

    /// Reads `a = A, b = 1`.
    pub(super) fn valuation(&self, variables: &'static [Slot], text: &str) -> Restored<Valuation> {
        let mut values = vec![None; variables.len()];
        for binding in text.split_terminator(',') {
            let (name, word) = binding.split_once('=').map_or((binding.trim(), ""), |it| (it.0.trim(), it.1.trim()));
            let Some((variable, slot)) = variables.iter().zip(&mut values).find(|(it, _)| it.name == name) else {
                return refuse!("there is no variable {}", Quoted(name));
            };
            match self.value(variable, &tokens(word)) {
                _ if slot.is_some() => return refuse!("`{name}` has two values"),
                Some((value, [])) if variable.contains(value) => *slot = Some(value),
                _ => return refuse!("{} is not a value of `{name}`", Quoted(word)),
            }
        }
        Ok(Valuation { variables, values })
    }

    /// Reads `name with a = A, b = 1`.
    pub(super) fn instance<P: Saveable>(&self, keyword: &str, text: &str) -> Restored<(u16, Valuation)> {
        let (name, bindings) = split_bindings(text);
        let rule = rule_number::<P>(keyword, name)?;
        let variables = self.glossary.rules.get(rule).map_or(&[][..], |rule| rule.variables);
        Ok((rule as u16, self.valuation(variables, bindings).map_err(|error| error.at(text))?))
    }
}

impl Valuation {
    /// Each value as its distance from its variable's least, which stands in for one that is missing.
    pub fn offsets<T: Tuple>(&self) -> T {
        let mut offsets = T::BLANK;
        for (index, (variable, value)) in self.variables.iter().zip(&self.values).enumerate() {
            offsets.set_item(index, value.map_or(0, |value| value.abs_diff(variable.least())));
        }
        offsets
    }

    pub fn agrees_with(&self, offsets: &impl Tuple) -> bool {
        let mut values = self.variables.iter().zip(&self.values).enumerate();
        values.all(|(index, (variable, value))| {
            value.is_none_or(|it| it.abs_diff(variable.least()) == offsets.item(index))
        })
    }

    pub fn require_read(&self) -> Restored<()> {
        self.require(|_, variable| variable.is_read)
    }

    pub fn require_first(&self, count: usize) -> Restored<()> {
        self.require(|index, _| index < count)
    }

    fn require(&self, is_needed: impl Fn(usize, &Slot) -> bool) -> Restored<()> {
        match self.variables.iter().enumerate().find(|&(at, it)| self.values[at].is_none() && is_needed(at, it)) {
            Some((_, variable)) => refuse!("the variable `{}` has no value", variable.name),
            None => Ok(()),
        }
    }
}

pub(super) fn split_bindings(text: &str) -> (&str, &str) {
    text.trim().split_once(" with ").unwrap_or((text.trim(), ""))
}

pub(super) fn rule_number<P: Saveable>(keyword: &str, name: &str) -> Restored<usize> {
    let mut rules = P::SCHEMA.rules.iter().zip(P::GLOSSARY.rules);
    let number = rules.position(|(rule, form)| rule.signature.name == name.trim() && form.keyword == keyword);
    number.ok_or_else(|| RestoreError::new(format_args!("{} is not the name of a `{keyword}` item", Quoted(name))))
}

/// `head with a = A, b = 1`.
pub(super) fn with_bindings(head: &str, names: &Names, variables: &[Slot], offsets: &impl Tuple) -> String {
    let binding = |(index, it): (usize, &Slot)| {
        format!("{} = {}", it.name, value_text(names, it, it.least().wrapping_add_unsigned(offsets.item(index))))
    };
    let bindings: Vec<_> = variables.iter().enumerate().map(binding).collect();
    if bindings.is_empty() { head.into() } else { format!("{head} with {}", bindings.join(", ")) }
}

/// A rule with its first `count` variables.
pub(super) fn instance_text<P: Saveable>(Instance { rule, values }: InstanceOf<P>, count: usize) -> String {
    let Some((rule, form)) = P::SCHEMA.rules.iter().zip(P::GLOSSARY.rules).nth(rule.into()) else {
        return String::new();
    };
    with_bindings(
        rule.signature.name,
        P::GLOSSARY.names,
        form.variables.get(..count).unwrap_or(form.variables),
        &values,
    )
}

/// Refuses a rule of another lane than the one in focus.
pub(super) fn require_in_lane<P: Saveable>(beliefs: &P, rule: usize) -> Restored<()> {
    let (lane, mut rules) = (P::SCHEMA.lane(beliefs.lane()), P::SCHEMA.rules.iter().zip(P::GLOSSARY.rules));
    match rules.nth(rule).filter(|(_, form)| form.lane != lane.item) {
        Some((rule, _)) => refuse!("`{}` is no rule of the lane `{lane}`", rule.signature.name),
        None => Ok(()),
    }
}
