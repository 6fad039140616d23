//! Moving through the tokens.

use super::{Parsed, Parser, RESERVED};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::model::Name;
use crate::source::{Span, TokenKind};

pub(super) fn mistake(span: Span, message: impl Into<String>, help: impl Into<String>) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(span, message).help(help))
}

impl Parser<'_> {
    pub(super) fn text_at(&self, index: u32) -> &str {
        &self.sources.token(index).text
    }

    pub(super) fn kind_at(&self, index: u32) -> TokenKind {
        self.sources.token(index).kind
    }

    pub(super) fn text(&self) -> &str {
        self.text_at(self.at)
    }

    pub(super) fn kind(&self) -> TokenKind {
        self.kind_at(self.at)
    }

    pub(super) fn is(&self, text: &str) -> bool {
        self.text() == text
    }

    pub(super) fn is_pair(&self, first: &str, second: &str) -> bool {
        self.is(first) && self.text_at(self.at + 1) == second
    }

    /// Whether the enclosing brackets, or the text, end here.
    pub(super) fn at_end(&self) -> bool {
        matches!(self.kind(), TokenKind::Close | TokenKind::End)
    }

    pub(super) fn here(&self) -> Span {
        Span::at(self.at)
    }

    /// From the token `first` to the last one read.
    pub(super) fn since(&self, first: u32) -> Span {
        Span { first, last: (self.at - 1).max(first) }
    }

    /// The token after the one at `index`, or after all that it opens.
    pub(super) fn after(&self, index: u32) -> u32 {
        let token = self.sources.token(index);
        match token.kind {
            TokenKind::Open => token.partner + 1,
            TokenKind::End => index,
            _ => index + 1,
        }
    }

    /// The token after the name at `index` and its arguments, if it has any.
    pub(super) fn after_call(&self, index: u32) -> u32 {
        if self.text_at(index + 1) == "(" { self.after(index + 1) } else { index + 1 }
    }

    pub(super) fn advance(&mut self) -> Span {
        let span = self.here();
        self.at += u32::from(self.kind() != TokenKind::End);
        span
    }

    /// Passes over tokens and whole brackets, until `stop` holds or the enclosing brackets end.
    pub(super) fn skip_until(&mut self, stop: impl Fn(&Self) -> bool) {
        while !self.at_end() && !stop(self) {
            self.at = self.after(self.at);
        }
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.is(text);
        self.at += u32::from(found);
        found
    }

    pub(super) fn expect(&mut self, text: &str, help: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected_with(&format!("`{text}`"), help)) }
    }

    pub(super) fn expected(&self, wanted: &str) -> Box<Diagnostic> {
        let found = match self.text().chars().next() {
            None => "the end of the program".to_owned(),
            Some(symbol) if self.kind() == TokenKind::Symbol && !symbol.is_ascii_graphic() => {
                format!("`{}` (U+{:04X})", symbol.escape_debug(), u32::from(symbol))
            }
            _ => format!("`{}`", self.text()),
        };
        let mut error = Diagnostic::error(self.here(), format!("expected {wanted}, found {found}"));
        error.help = self.foreign_symbol().map(str::to_owned);
        Box::new(error)
    }

    /// As [`Self::expected`], with `help` unless the token itself suggests better.
    pub(super) fn expected_with(&self, wanted: &str, help: &str) -> Box<Diagnostic> {
        let mut error = self.expected(wanted);
        error.help.get_or_insert_with(|| help.to_owned());
        error
    }

    pub(super) fn report(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.errors.push(*mistake(span, message, help));
    }

    pub(super) fn reported<T>(&mut self, result: Parsed<T>) -> Option<T> {
        result.map_err(|error| self.errors.push(*error)).ok()
    }

    pub(super) fn is_name_at(&self, index: u32) -> bool {
        let text = self.text_at(index);
        self.kind_at(index) == TokenKind::Word && text != "_" && !text.starts_with('$') && !RESERVED.contains(&text)
    }

    /// Takes the next token as a name, whatever it is.
    pub(super) fn word(&mut self) -> Name {
        Name { text: self.text().to_owned(), span: self.advance() }
    }

    pub(super) fn name(&mut self, wanted: &str) -> Parsed<Name> {
        if self.is_name_at(self.at) {
            Ok(self.word())
        } else if RESERVED.contains(&self.text()) {
            let message = format!("expected {wanted}, found the reserved word `{}`", self.text());
            Err(mistake(self.here(), message, format!("these words cannot be names: {}", RESERVED.join(" "))))
        } else {
            Err(self.expected_with(wanted, "a name starts with a letter, and goes on with letters, digits and `_`"))
        }
    }

    /// `(a, b, ..)`, or nothing.
    pub(super) fn list<T>(&mut self, mut element: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut elements = Vec::new();
        if self.eat("(") {
            while !self.eat(")") {
                elements.push(element(self)?);
                if !self.is(")") && !self.eat(",") {
                    return Err(self.expected_with("`,` or `)`", "put a comma between arguments"));
                }
            }
        }
        Ok(elements)
    }

    /// Reads what is one level deeper.
    pub(super) fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= limits::NESTING {
            let message = format!("nesting is deeper than the limit of {} levels", limits::NESTING);
            return Err(mistake(self.here(), message, "flatten it: a chain of `&&` or `||` needs no brackets"));
        }
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        let result = inner(self);
        self.depth -= 1;
        result
    }

    /// Reads the operand of an operator. If it stands in brackets, the two are one level.
    pub(super) fn operand<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let is_all = matches!(self.text_at(self.after(self.at)), ")" | "}" | ";" | "=>" | "{" | "");
        if self.is("(") && is_all { inner(self) } else { self.nested(inner) }
    }
}
