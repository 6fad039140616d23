//! Splits a file into tokens as Rust would, keeping their positions.

use unicode_ident::{is_xid_continue, is_xid_start};

use super::token::Origin;
use super::writer::{TokenWriter, closing_bracket};
use super::{FileId, Span, Token, TokenKind};
use crate::diagnostic::Diagnostic;
use crate::limits;

/// Returns the number of the first token, and the first fault.
pub(super) fn lex(text: &str, file: FileId, writer: TokenWriter) -> (u32, Option<Diagnostic>) {
    let mut lexer = Lexer { text, file, start: 0, at: 0, writer, error: None };
    while let Some(first) = lexer.rest().chars().next() {
        lexer.start = lexer.at;
        lexer.token(first);
        if lexer.writer.next_index() > limits::TOKENS {
            lexer.report_too_long();
        }
    }
    if let Some(&open) = lexer.writer.open_brackets().last() {
        lexer.report_unclosed(open);
    }
    let end = text.trim_end().len();
    (lexer.writer.finish(Origin::File { file, start: end, end }), lexer.error)
}

struct Lexer<'a> {
    text: &'a str,
    file: FileId,
    /// Where the current token starts.
    start: usize,
    at: usize,
    writer: TokenWriter<'a>,
    /// The first fault. Those after it mostly follow from it.
    error: Option<Diagnostic>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn origin(&self) -> Origin {
        Origin::File { file: self.file, start: self.start, end: self.at }
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|next| !wanted(next)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn push(&mut self, kind: TokenKind) {
        self.writer.push(Token::new(kind, &self.text[self.start..self.at], self.origin()));
    }

    /// Makes the text just read a token, for the error to point at.
    fn report(&mut self, message: String, help: &str) {
        let span = Span::at(self.writer.next_index());
        self.push(TokenKind::Symbol);
        self.error.get_or_insert_with(|| Diagnostic::error(span, message).help(help));
    }

    fn report_unclosed(&mut self, open: u32) {
        let bracket = &self.writer.token(open).text;
        let error = Diagnostic::error(Span::at(open), format!("this `{bracket}` is never closed"));
        self.error.get_or_insert(error.help(format!("add the missing `{}`", closing_bracket(bracket))));
    }

    fn report_too_long(&mut self) {
        let message = format!("here the program is past the limit of {} words and symbols", limits::TOKENS);
        let error = Diagnostic::error(Span::at(self.writer.next_index() - 1), message);
        self.error.get_or_insert(error.help("let rules with variables stand for many, and the host `set` bulk data"));
        self.at = self.text.len();
    }

    fn token(&mut self, first: char) {
        let rest = self.rest();
        match first {
            _ if is_blank(first) => self.at += first.len_utf8(),
            '/' if rest.starts_with("//") => self.line_comment(),
            '/' if rest.starts_with("/*") => self.block_comment(),
            '"' => self.string(),
            // In an input's closure, the bracket or quote of a character opens nothing.
            '\'' if rest.starts_with(r"'\") && rest.get(3..4) == Some("'") => self.character(4),
            '\'' if rest.get(2..3) == Some("'")
                && rest[1..].starts_with(['(', ')', '[', ']', '{', '}', '"', ';', ',']) =>
            {
                self.character(3);
            }
            '\u{1b}' => {
                self.at += 1;
                self.report("the file has a terminal's colour codes in it".to_owned(), "save it as plain text");
            }
            'r' if rest[1..].trim_start_matches('#').starts_with('"') => self.raw_string(),
            '0'..='9' => {
                self.take_while(is_xid_continue);
                if self.rest().strip_prefix('.').is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit())) {
                    self.at += 1;
                    self.take_while(is_xid_continue);
                }
                self.push(TokenKind::Number);
            }
            _ if starts_word(first) => self.word(),
            '(' | '[' | '{' => {
                self.at += 1;
                self.writer.open(&rest[..1], self.origin());
            }
            ')' | ']' | '}' => {
                self.at += 1;
                self.close(&rest[..1]);
            }
            // The parser reports those that mean nothing here, and goes on with the next item.
            _ => {
                self.at += first.len_utf8();
                let joint = self.rest().starts_with(|next: char| next.is_ascii_punctuation() && next != '/');
                self.writer.symbol(first, joint, self.origin());
            }
        }
    }

    fn word(&mut self) {
        if self.rest().strip_prefix("r#").is_some_and(|after| after.starts_with(starts_word)) {
            self.at += 2;
        }
        let word = self.take_while(is_xid_continue);
        if word.is_ascii() {
            return self.writer.push(Token::new(TokenKind::Word, word, self.origin()));
        }
        // Rust composes accents (NFC) in the identifiers that it makes, as it does in inline programs.
        let composed = proc_macro2::Ident::new(word, proc_macro2::Span::call_site()).to_string();
        self.writer.push(Token::new(TokenKind::Word, &composed, self.origin()));
    }

    fn close(&mut self, bracket: &str) {
        let Some(&open) = self.writer.open_brackets().last() else {
            return self.report(format!("this `{bracket}` closes nothing"), "remove it, or add its opening bracket");
        };
        let expected = closing_bracket(&self.writer.token(open).text);
        if expected != bracket {
            let error = Diagnostic::error(
                Span::at(self.writer.next_index()),
                format!("expected `{expected}`, found `{bracket}`"),
            );
            let help = format!("add the missing `{expected}`, or remove this `{bracket}`");
            self.error.get_or_insert(error.note(Span::at(open), "the bracket that is still open").help(help));
            // A brace ends a block, whatever is open within it.
            if bracket != "}" {
                return self.push(TokenKind::Symbol);
            }
            while self.writer.open_brackets().last().is_some_and(|open| &*self.writer.token(*open).text != "{") {
                self.writer.close(self.origin());
            }
        }
        self.writer.close(self.origin());
    }

    fn line_comment(&mut self) {
        let comment = self.take_while(|next| next != '\n');
        if let Some(doc) = comment.strip_prefix("//!") {
            self.writer.doc(doc, true);
        } else if let Some(doc) = comment.strip_prefix("///").filter(|doc| !doc.starts_with('/')) {
            self.writer.doc(doc, false);
        }
    }

    fn block_comment(&mut self) {
        let bytes = self.rest().as_bytes();
        let (mut length, mut depth) = (2, 1);
        while depth > 0 {
            match bytes.get(length..length + 2) {
                Some(b"/*") => (length, depth) = (length + 2, depth + 1),
                Some(b"*/") => (length, depth) = (length + 2, depth - 1),
                Some(_) => length += 1,
                None => return self.report_endless(2, "comment", "end it with `*/`"),
            }
        }
        let inside = &self.rest()[2..length - 2];
        self.at += length;
        if let Some(doc) = inside.strip_prefix('!') {
            self.writer.doc(doc, true);
        } else if let Some(doc) = inside.strip_prefix('*').filter(|doc| !doc.is_empty() && !doc.starts_with('*')) {
            self.writer.doc(doc, false);
        }
    }

    fn string(&mut self) {
        let mut escaped = false;
        let end = self.rest()[1..].find(|next| {
            let ends = next == '"' && !escaped;
            escaped = next == '\\' && !escaped;
            ends
        });
        let Some(end) = end else { return self.report_endless(1, "string", "end it with `\"`") };
        self.at += end + 2;
        self.push(TokenKind::Quoted);
    }

    fn character(&mut self, length: usize) {
        self.at += length;
        self.push(TokenKind::Quoted);
    }

    fn raw_string(&mut self) {
        let opening = self.rest().find('"').unwrap_or_default() + 1;
        let closing = format!("\"{}", "#".repeat(opening - 2));
        let Some(end) = self.rest()[opening..].find(&closing) else {
            return self.report_endless(opening, "string", &format!("end it with `{closing}`"));
        };
        self.at += opening + end + closing.len();
        self.push(TokenKind::Quoted);
    }

    fn report_endless(&mut self, opening: usize, what: &str, help: &str) {
        self.at += opening;
        self.report(format!("this {what} never ends"), help);
        self.at = self.text.len();
    }
}

fn starts_word(first: char) -> bool {
    first == '_' || is_xid_start(first)
}

/// Spaces of every width, the marks that editors leave unseen, and the end-of-file mark of DOS.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{1a}')
}
