//! Rust within a program: the closures of inputs, and paths and calls where the macro cannot use them.

use super::cursor::mistake;
use super::{Parsed, Parser};
use crate::diagnostic::Diagnostic;
use crate::source::{Span, TokenKind};

impl Parser<'_> {
    pub(super) fn starts_closure(&self, index: u32) -> bool {
        matches!(self.text_at(index + u32::from(self.text_at(index) == "move")), "|" | "||")
    }

    /// `= |world, arguments| ..`, if that follows. Only its end is found here: rustc reads it.
    pub(super) fn closure(&mut self) -> Parsed<Option<Span>> {
        if !self.eat("=") {
            return Ok(None);
        }
        let first = self.at;
        if self.at_end() || self.is(";") || self.is(",") {
            return Err(self.expected_with("a closure", "write it like `= |world| world.celsius > 80.0`"));
        }
        self.eat("move");
        if self.eat("|") {
            self.skip_until(|parser| parser.is("|") || parser.is(";"));
        }
        // The commas of `f::<A, B>()` stand in no brackets.
        let mut angles = 0_u32;
        while !(self.at_end() || self.is(";") || self.is(",") && angles == 0 || self.at > first && self.follows_rust())
        {
            match self.text() {
                "<" if angles > 0 || self.text_at(self.at - 1) == "::" => angles += 1,
                ">" => angles = angles.saturating_sub(1),
                _ => {}
            }
            self.at = self.after(self.at);
        }
        Ok(Some(self.since(first)))
    }

    /// Whether an item starts right after a whole expression, as it does where a `;` is left out.
    fn follows_rust(&self) -> bool {
        let ends_expression = match self.kind_at(self.at - 1) {
            TokenKind::Symbol => false,
            TokenKind::Word => !matches!(self.text_at(self.at - 1), "if" | "match" | "raw" | "while" | "in"),
            _ => true,
        };
        ends_expression && self.starts_item(self.at)
    }

    /// Explains `limits::TOP` and `sensors::clear()`. `Room::Hall` is another mistake.
    pub(super) fn refuse_rust_path(&self) -> Parsed<()> {
        let mut end = self.at + u32::from(!self.is("::"));
        if self.text_at(end) != "::" {
            return Ok(());
        }
        while self.text_at(end) == "::" && self.kind_at(end + 1) == TokenKind::Word {
            end += 2;
        }
        let (path, is_call) = (Span { first: self.at, last: (end - 1).max(self.at) }, self.text_at(end) == "(");
        if is_call && !self.in_constant {
            return Err(self.rust_condition(Span { last: self.after(end) - 1, ..path }));
        } else if !self.in_constant && self.text().starts_with(char::is_uppercase) {
            return Ok(());
        }
        let (module, name) = (self.module.name.as_ref().map_or("", |it| &it.text), self.text_at(path.last));
        let message = format!("the macro cannot see Rust's values, such as `{}`", self.sources.excerpt(path));
        let help = format!(
            "write the number here, as in `const {name} = 20;`, and let Rust use the module's constant `{module}::{name}`"
        );
        Err(mistake(path, message, help))
    }

    /// Explains `world.clear()` and `world.celsius > 80`.
    pub(super) fn refuse_rust_receiver(&self) -> Parsed<()> {
        let mut end = self.at + 1;
        while self.text_at(end) == "." && self.kind_at(end + 1) == TokenKind::Word {
            end = self.after_call(end + 1);
        }
        let goes_on = matches!(self.text_at(end), "=>" | "&&" | "||") || self.comparison_at(end).is_some();
        if end > self.at + 1 && goes_on {
            Err(self.rust_condition(Span { first: self.at, last: end - 1 }))
        } else {
            Ok(())
        }
    }

    fn rust_condition(&self, span: Span) -> Box<Diagnostic> {
        let words = (span.first..=span.last).take_while(|&index| self.text_at(index) != "(");
        let name = words.last().map_or("", |index| self.text_at(index));
        let code: String = self.sources.excerpt(span).replace(". ", ".");
        let help = format!(
            "a Rust condition is an `input`: declare `input pred {name} = |world| {code};` under `#![world(Type)]`, \
             write `{name}` here, and call `agent.sense(&world)`"
        );
        mistake(span, "a condition cannot run Rust", help)
    }
}
