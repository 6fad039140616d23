//! Program text: where it comes from, and where each token stands in it.

mod encoding;
mod files;
mod inline;
mod lexer;
mod report;
mod token;
mod writer;

use crate::gather::Gather;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

pub use crate::span::Span;
pub use files::{File, FileId};
use token::Origin;
pub use token::{Token, TokenKind};

/// A place for people to look at. Lines and columns count from 1, and are 0 where Rust does not tell them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

/// The tokens of a program and of the files that it includes.
///
/// Each text ends with a [`TokenKind::End`], and its brackets are balanced. Doc comments are kept aside.
#[derive(Debug)]
pub struct Sources {
    tokens: Vec<Token>,
    files: Vec<File>,
    /// The paths by which files were found. Symbolic links stay in them, so that cargo follows one that is moved.
    dependencies: BTreeSet<PathBuf>,
    /// The `///` lines in front of a token.
    outer_docs: BTreeMap<u32, Vec<String>>,
    /// The `//!` lines in front of a token.
    inner_docs: BTreeMap<u32, Vec<String>>,
    /// The braces of an inline module, and all between them.
    block: Option<proc_macro2::Span>,
}

impl Default for Sources {
    /// Token 0 stands for the macro call, so that the default [`Span`] is valid.
    fn default() -> Self {
        let call = Token::new(TokenKind::End, "", Origin::Rust(proc_macro2::Span::call_site()));
        Self {
            tokens: vec![call],
            files: Vec::new(),
            dependencies: BTreeSet::new(),
            outer_docs: BTreeMap::new(),
            inner_docs: BTreeMap::new(),
            block: None,
        }
    }
}

impl Sources {
    pub fn token(&self, index: u32) -> &Token {
        self.tokens.get(index as usize).unwrap_or(&self.tokens[0])
    }

    /// The span of the first token, or the call site if that is in a file.
    pub fn rust_span(&self, span: Span) -> proc_macro2::Span {
        match self.token(span.first).origin {
            Origin::Rust(span) => span,
            Origin::File { .. } => proc_macro2::Span::call_site(),
        }
    }

    /// Whether the token came from Rust, and so has a span of its own.
    pub fn is_inline(&self, index: u32) -> bool {
        matches!(self.token(index).origin, Origin::Rust(_))
    }

    /// The user's words, tidily spaced.
    pub fn text(&self, span: Span) -> String {
        let mut text = String::new();
        let mut previous: Option<&Token> = None;
        let mut after_sign = false;
        for token in (span.first..=span.last).map(|index| self.token(index)) {
            if previous.is_some_and(|previous| !after_sign && token.is_spaced_from(previous)) {
                text.push(' ');
            }
            after_sign = matches!(&*token.text, "+" | "-") && !previous.is_some_and(Token::ends_term);
            text.push_str(&token.text);
            previous = Some(token);
        }
        text
    }

    /// The first token of `span` that is this word.
    pub fn find_word(&self, span: Span, word: &str) -> Option<Span> {
        (span.first..=span.last).find(|&index| &*self.token(index).text == word).map(Span::at)
    }

    /// [`Self::text`], cut short enough for a message.
    pub fn excerpt(&self, span: Span) -> String {
        const TOKENS: u32 = 40;
        if span.token_count() <= TOKENS {
            self.text(span)
        } else {
            format!("{} ..", self.text(Span { first: span.first, last: span.first + TOKENS - 1 }))
        }
    }

    pub fn position(&self, span: Span) -> Position {
        match self.token(span.first).origin {
            Origin::Rust(span) => inline::position(span),
            Origin::File { file, start, .. } => self.file(file).position(start),
        }
    }

    /// Whether both stand in one file, or both inline.
    pub fn in_same_text(&self, a: Span, b: Span) -> bool {
        let file = |span: Span| match self.token(span.first).origin {
            Origin::Rust(_) => None,
            Origin::File { file, .. } => Some(file),
        };
        file(a) == file(b)
    }

    /// The lines of the `///` comments in front of any token of `span`.
    pub fn outer_docs(&self, span: Span) -> Vec<String> {
        docs_within(&self.outer_docs, span)
    }

    /// The lines of the `//!` comments in front of any token of `span`.
    pub fn inner_docs(&self, span: Span) -> Vec<String> {
        docs_within(&self.inner_docs, span)
    }
}

fn docs_within(docs: &BTreeMap<u32, Vec<String>>, span: Span) -> Vec<String> {
    docs.range(span.first..=span.last.max(span.first)).flat_map(|(_, lines)| lines.iter().cloned()).gather()
}
