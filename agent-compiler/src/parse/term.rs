//! Terms, and the lists of them that are arguments.

use super::cursor::mistake;
use super::syntax::{Call, Operand, Summand, Term};
use super::{Parsed, Parser};
use crate::model::Value;
use crate::source::{Span, TokenKind};

impl Parser<'_> {
    /// The next token is a name.
    pub(super) fn call(&mut self) -> Parsed<Call> {
        let name = self.word();
        let arguments = self.list(Self::term)?;
        Ok(Call { span: self.since(name.span.first), name, arguments, depth: self.depth })
    }

    pub(super) fn term(&mut self) -> Parsed<Term> {
        let (first, mut summands) = (self.at, Vec::new());
        self.sum(false, &mut summands)?;
        Ok(Term { summands, span: self.since(first) })
    }

    fn sum(&mut self, negated: bool, summands: &mut Vec<Summand>) -> Parsed<()> {
        loop {
            let mut negated = negated;
            while self.eat("-") {
                negated = !negated;
            }
            if self.eat("(") {
                self.nested(|parser| parser.sum(negated, summands))?;
                self.expect(")", "these brackets hold a sum of numbers")?;
            } else {
                summands.push(Summand { negated, operand: self.term_operand(negated)? });
            }
            if !self.eat("+") && !self.is("-") {
                return Ok(());
            }
        }
    }

    fn term_operand(&mut self, negated: bool) -> Parsed<Operand> {
        if self.kind() == TokenKind::Number {
            let value = self.number(negated)?;
            self.advance();
            return Ok(Operand::Number(value));
        } else if self.is("_") {
            return Ok(Operand::Wildcard(self.advance()));
        }
        self.refuse_rust_path()?;
        if self.kind() != TokenKind::Word {
            return Err(self.expected_with("a term", "a term is a constant, a number, a variable, or a sum of them"));
        }
        let name = self.name("a term")?;
        if self.is("(") {
            let span = Span { first: name.span.first, last: self.after(self.at) - 1 };
            let help = "there are no nested terms: bind the value with an atom, as in `level(n) && n > 3`";
            return Err(mistake(span, format!("`{}(..)` is not a term", name.text), help));
        } else if self.is("::") {
            let span = Span { first: name.span.first, last: self.at + 1 };
            let help = format!("write `{}` alone", self.text_at(self.at + 1));
            return Err(mistake(span, "a constant is written without its type", help));
        }
        Ok(Operand::Word(name))
    }

    fn number(&self, negated: bool) -> Parsed<Value> {
        let text = self.text();
        let Some(value) = whole_number(text) else {
            let help = "numbers are whole: count in a smaller unit if you need fractions";
            return Err(mistake(self.here(), format!("`{text}` is not a whole number"), help));
        };
        if value > i32::MAX as u64 + u64::from(negated) {
            let help = "numbers lie between -2147483648 and 2147483647";
            return Err(mistake(self.here(), format!("the number `{text}` does not fit an `i32`"), help));
        }
        Ok(value as Value)
    }
}

/// The value of a Rust integer literal, or `u64::MAX` if it is more.
pub fn whole_number(literal: &str) -> Option<u64> {
    const SUFFIXES: [&str; 10] = ["i8", "i16", "i32", "i64", "isize", "u8", "u16", "u32", "u64", "usize"];
    let plain = SUFFIXES.iter().find_map(|suffix| literal.strip_suffix(suffix)).unwrap_or(literal);
    let (radix, digits) = match plain.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, plain),
    };
    let mut digits = digits.chars().filter(|digit| *digit != '_').map(|digit| digit.to_digit(radix)).peekable();
    digits.peek()?;
    digits.try_fold(0u64, |value, digit| Some(value.saturating_mul(radix.into()).saturating_add(digit?.into())))
}
