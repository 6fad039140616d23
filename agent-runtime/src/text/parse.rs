//! `FromStr` for generated types: it reads what `Display` writes, with free spacing.

use super::address::Address;
use super::schema::{Parts, Signature, Symbol, Type, Value};
use core::fmt;

/// Why text or a value is not of a generated type. Its `Display` names the part that is wrong.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ParseError {
    part: Excerpt,
    problem: Problem,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Problem {
    Unknown { noun: &'static str },
    NotAName { type_name: &'static str },
    NotANumber { type_name: &'static str, least: i32, greatest: i32 },
    ArgumentCount { expected: usize, found: usize },
    Unclosed,
    Trailing,
    Undotted,
}

/// The start of the offending text. There is no heap to keep all of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Excerpt {
    bytes: [u8; Self::ROOM],
    len: u8,
    is_cut: bool,
}

impl Excerpt {
    const ROOM: usize = 62;

    fn of(text: &str) -> Self {
        let len = (0..=text.len().min(Self::ROOM)).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
        let mut bytes = [0; Self::ROOM];
        bytes.iter_mut().zip(text.bytes().take(len)).for_each(|(slot, byte)| *slot = byte);
        Self { bytes, len: len as u8, is_cut: len < text.len() }
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.bytes.get(..self.len.into()).and_then(|bytes| core::str::from_utf8(bytes).ok()) {
            None | Some("") => f.write_str("empty text"),
            Some(text) => write!(f, "`{text}{}`", if self.is_cut { ".." } else { "" }),
        }
    }
}

impl ParseError {
    fn new(part: &str, problem: Problem) -> Self {
        Self { part: Excerpt::of(part), problem }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn __undotted(text: &str) -> Self {
        Self::new(text.trim(), Problem::Undotted)
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let part = self.part;
        match self.problem {
            Problem::Unknown { noun } => write!(f, "{part} is not the name of {noun}"),
            Problem::NotAName { type_name } => write!(f, "{part} is not a value of type `{type_name}`"),
            Problem::NotANumber { type_name, least, greatest } => {
                write!(f, "{part} is not a value of type `{type_name}`, a whole number from {least} to {greatest}")
            }
            Problem::ArgumentCount { expected: 1, found } => write!(f, "{part} takes 1 argument, not {found}"),
            Problem::ArgumentCount { expected, found } => write!(f, "{part} takes {expected} arguments, not {found}"),
            Problem::Unclosed => write!(f, "the arguments of {part} have no closing `)`"),
            Problem::Undotted => write!(f, "{part} does not start with a member and a dot"),
            Problem::Trailing => write!(f, "unexpected {part} after the closing `)`"),
        }
    }
}

impl fmt::Debug for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ParseError").field(&format_args!("{self}")).finish()
    }
}

impl core::error::Error for ParseError {}

impl Type {
    pub fn parse(&self, text: &str) -> Result<i32, ParseError> {
        let text = text.trim();
        if !self.names.is_empty() {
            let value = self.runs.values().find(|&value| self.name_of(value) == Some(text));
            return value.ok_or_else(|| ParseError::new(text, Problem::NotAName { type_name: self.name }));
        }
        parse_number(text).filter(|&value| self.runs.position(value).is_some()).ok_or_else(|| {
            let greatest = self.runs.greatest();
            ParseError::new(text, Problem::NotANumber { type_name: self.name, least: self.runs.least(), greatest })
        })
    }
}

fn parse_number(text: &str) -> Option<i32> {
    match text.strip_prefix('-') {
        Some(digits) => i32::try_from(-i64::from(digits.trim_start().parse::<u32>().ok()?)).ok(),
        None => text.parse().ok(),
    }
}

pub fn parse_value<V: Value>(text: &str) -> Result<V, ParseError> {
    V::TYPE.parse(text).map(V::of)
}

/// `TryFrom` for a type of names and one that it includes.
#[inline]
pub fn narrow<Wide: Value, Narrow: Value>(value: Wide) -> Result<Narrow, ParseError> {
    Narrow::from_raw(value.raw()).ok_or_else(|| {
        let name = Wide::TYPE.name_of(value.raw()).unwrap_or("this number");
        ParseError::new(name, Problem::NotAName { type_name: Narrow::TYPE.name })
    })
}

pub fn parse_symbol<S: Symbol>(text: &str) -> Result<S, ParseError> {
    let mut arguments = S::NO_ARGUMENTS;
    let mut slots = arguments.as_mut().iter_mut();
    let symbol =
        parse_call(text, S::SIGNATURES, S::NOUN, &mut |value| slots.next().into_iter().for_each(|it| *it = value))?;
    S::join(Parts { symbol, arguments }).ok_or_else(|| ParseError::new(text, Problem::Unknown { noun: S::NOUN }))
}

/// Returns the place of the signature, and gives `argument` each value.
pub(crate) fn parse_call(
    text: &str,
    signatures: &[Signature],
    noun: &'static str,
    argument: &mut dyn FnMut(i32),
) -> Result<usize, ParseError> {
    let dotted = text.split_once('.').filter(|_| signatures.iter().any(|it| it.name.contains('.')));
    let (address, call) = dotted.map_or((None, text), |(address, call)| (Some(Address::of(address)), call));
    let (name, rest) = call.split_once('(').unwrap_or((call, ")"));
    let whole_name = text.get(..text.len() - call.len() + name.len()).unwrap_or(name).trim();
    let is_meant = |it: &Signature| {
        address.map_or(it.name == whole_name && !it.name.contains('.'), |to| to.leads(name.trim(), it.name))
    };
    let found = signatures.iter().enumerate().find(|(_, it)| is_meant(it));
    let (symbol, signature) = found.ok_or_else(|| ParseError::new(whole_name, Problem::Unknown { noun }))?;
    let (inside, after) = rest.split_once(')').ok_or(ParseError::new(whole_name, Problem::Unclosed))?;
    if !after.trim().is_empty() {
        return Err(ParseError::new(after.trim(), Problem::Trailing));
    }
    let (words, receiver) = (|| inside.trim().split_terminator(','), address.and_then(Address::receiver));
    let (expected, found) = (signature.arguments.len().saturating_sub(receiver.iter().len()), words().count());
    if expected != found {
        return Err(ParseError::new(whole_name, Problem::ArgumentCount { expected, found }));
    }
    for (of, word) in signature.arguments.iter().zip(receiver.into_iter().chain(words())) {
        argument(of.parse(word)?);
    }
    Ok(symbol)
}
