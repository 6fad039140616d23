//! Terms, and the lists of them that are arguments.

use super::cursor::mistake;
use super::syntax::{Call, Operand, Summand, Term};
use super::{Parsed, Parser};
use crate::model::{Operator, Value};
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
        loop {
            let first_factor = self.at;
            let factor = self.factor()?;
            summands.extend(self.product(first_factor, factor)?);
            if !self.eat("+") && !self.is("-") {
                return Ok(Term { summands, span: self.since(first) });
            }
        }
    }

    /// Multiplies and divides what has been read since the token `first`. Each operator is a level of nesting.
    fn product(&mut self, first: u32, left: Vec<Summand>) -> Parsed<Vec<Summand>> {
        let Some(operator) = self.product_operator(self.at) else { return Ok(left) };
        let left = Term { summands: left, span: self.since(first) };
        let start = self.advance().last + 1;
        self.nested(|parser| {
            let right = Term { summands: parser.factor()?, span: parser.since(start) };
            let operand = Operand::Operation(operator, vec![left, right], parser.since(first));
            parser.product(first, vec![Summand { negated: false, operand }])
        })
    }

    pub(super) fn product_operator(&self, index: u32) -> Option<Operator> {
        Some(match self.text_at(index) {
            "*" => Operator::Multiply,
            "/" => Operator::Divide,
            "%" => Operator::Remainder,
            _ => return None,
        })
    }

    /// An operand or a sum in brackets, with its signs. Division rounds towards zero, so a sign may bind either way.
    fn factor(&mut self) -> Parsed<Vec<Summand>> {
        let mut negated = false;
        while self.eat("-") {
            negated = !negated;
        }
        if !self.eat("(") {
            return Ok(vec![Summand { negated, operand: self.term_operand(negated)? }]);
        }
        let mut summands = self.nested(Self::term)?.summands;
        self.expect(")", "these brackets hold a term, such as `n + 1`")?;
        summands.iter_mut().for_each(|summand| summand.negated ^= negated);
        Ok(summands)
    }

    /// `count x: T`. Anywhere else the word is a name.
    pub(super) fn starts_count(&self) -> bool {
        let has_binder = self.kind_at(self.at + 1) == TokenKind::Word && self.text_at(self.at + 2) == ":";
        matches!(self.text(), "count" | "sum" | "findall") && has_binder
    }

    fn count(&mut self) -> Parsed<Operand> {
        let first = self.at;
        self.refuse_foreign_aggregate(true)?;
        self.advance();
        let variables = self.binders()?;
        let condition = self.without_modals(|parser| parser.enclosed("{", "}"))?;
        Ok(Operand::Count(variables, Box::new(condition), self.since(first)))
    }

    /// The function that the next tokens call.
    pub(super) fn function(&self) -> Option<Operator> {
        let operator = match self.text() {
            "abs" => Operator::Abs,
            "min" => Operator::Min,
            "max" => Operator::Max,
            _ => return None,
        };
        (self.text_at(self.at + 1) == "(").then_some(operator)
    }

    fn function_call(&mut self, operator: Operator) -> Parsed<Operand> {
        let Call { name, arguments, span, .. } = self.nested(Self::call)?;
        let (count, example) = if operator == Operator::Abs { (1, "n") } else { (2, "n, 10") };
        if arguments.len() != count {
            let message = format!("`{}` takes {}", name.text, ["one number", "two numbers"][count - 1]);
            return Err(mistake(span, message, format!("write it like `{}({example})`", name.text)));
        }
        Ok(Operand::Operation(operator, arguments, span))
    }

    fn term_operand(&mut self, negated: bool) -> Parsed<Operand> {
        if self.kind() == TokenKind::Number {
            let value = self.number(negated)?;
            self.advance();
            return Ok(Operand::Number(value));
        } else if self.is("_") {
            return Ok(Operand::Wildcard(self.advance()));
        } else if self.starts_count() {
            return self.count();
        } else if let Some(operator) = self.function() {
            return self.function_call(operator);
        }
        self.refuse_rust_path()?;
        if self.kind() != TokenKind::Word {
            return Err(
                self.expected_with("a term", "a term is a constant, a number, a variable, or arithmetic on them")
            );
        }
        self.refuse_foreign_aggregate(true)?;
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
            let help = "numbers are whole: count in a smaller unit, or compare it in the closure of an `input`";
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
