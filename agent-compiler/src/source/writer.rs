//! Turns what the lexer or Rust has read into [`Token`]s.

use super::token::Origin;
use super::{Sources, Token, TokenKind};

/// The symbols of more than one character, and the starts of those. `<-` is not among them: `n<-1` compares.
const COMPOUND_SYMBOLS: [&str; 11] = ["&&", "||", "->", "=>", "==", "!=", "<=", ">=", "..", "..=", "::"];

/// Appends one text to [`Sources`]: joins symbols, pairs brackets and sets doc comments aside.
pub(super) struct TokenWriter<'a> {
    sources: &'a mut Sources,
    first: u32,
    open: Vec<u32>,
    /// Nothing stands between the last token, a symbol, and the next.
    joint: bool,
}

impl<'a> TokenWriter<'a> {
    pub fn new(sources: &'a mut Sources) -> Self {
        Self { first: sources.tokens.len() as u32, sources, open: Vec::new(), joint: false }
    }

    pub fn next_index(&self) -> u32 {
        self.sources.tokens.len() as u32
    }

    /// The brackets not yet closed, outermost first.
    pub fn open_brackets(&self) -> &[u32] {
        &self.open
    }

    pub fn token(&self, index: u32) -> &Token {
        self.sources.token(index)
    }

    pub fn push(&mut self, token: Token) {
        self.joint = false;
        self.sources.tokens.push(token);
    }

    pub fn symbol(&mut self, symbol: char, joint: bool, origin: Origin) {
        if symbol == '>' && self.ends_with(&["<", "-"]) {
            self.sources.tokens.pop();
            self.extend_last("<->", origin);
        } else if let Some(compound) = self.compound_with(symbol) {
            self.extend_last(compound, origin);
        } else {
            self.push(Token::new(TokenKind::Symbol, symbol.encode_utf8(&mut [0; 4]), origin));
        }
        self.joint = joint;
        self.sources.tokens.last_mut().into_iter().for_each(|last| last.is_joint = joint);
    }

    /// What the last token and `symbol` are together, if they are one symbol.
    fn compound_with(&self, symbol: char) -> Option<&'static str> {
        let last = &*self.sources.tokens.last().filter(|_| self.joint)?.text;
        COMPOUND_SYMBOLS.into_iter().find(|compound| compound.strip_suffix(symbol) == Some(last))
    }

    fn extend_last(&mut self, text: &str, added: Origin) {
        let Some(last) = self.sources.tokens.last_mut() else { return };
        last.text = text.into();
        if let (Origin::File { end, .. }, Origin::File { end: new_end, .. }) = (&mut last.origin, added) {
            *end = new_end;
        }
    }

    fn ends_with(&self, texts: &[&str]) -> bool {
        let written = &self.sources.tokens[self.first as usize..];
        written.len() >= texts.len() && written.iter().rev().zip(texts.iter().rev()).all(|(a, b)| &*a.text == *b)
    }

    pub fn open(&mut self, bracket: &str, origin: Origin) {
        self.open.push(self.next_index());
        self.push(Token::new(TokenKind::Open, bracket, origin));
    }

    /// Closes the innermost open bracket.
    pub fn close(&mut self, origin: Origin) {
        let Some(open) = self.open.pop() else { return };
        if self.take_doc_attribute(open) {
            return;
        }
        let bracket = closing_bracket(&self.token(open).text);
        self.sources.tokens[open as usize].partner = self.next_index();
        self.push(Token { partner: open, ..Token::new(TokenKind::Close, bracket, origin) });
    }

    /// Turns `#[doc = ".."`, which is how a macro sees a doc comment, back into one.
    fn take_doc_attribute(&mut self, open: u32) -> bool {
        let is = |index: u32, text: &str| index >= self.first && &*self.token(index).text == text;
        if self.next_index() != open + 4 || !(is(open, "[") && is(open + 1, "doc") && is(open + 2, "=")) {
            return false;
        }
        let inner = is(open - 1, "!");
        let hash = open - 1 - u32::from(inner);
        let Some(text) = self.token(open + 3).string().filter(|_| is(hash, "#")) else { return false };
        self.sources.tokens.truncate(hash as usize);
        self.doc(&text, inner);
        true
    }

    pub fn doc(&mut self, text: &str, inner: bool) {
        let next = self.next_index();
        let docs = if inner { &mut self.sources.inner_docs } else { &mut self.sources.outer_docs };
        docs.entry(next).or_default().extend(text.split('\n').map(str::to_owned));
        self.joint = false;
    }

    /// Returns the number of the text's first token.
    pub fn finish(mut self, origin: Origin) -> u32 {
        while !self.open.is_empty() {
            self.close(origin);
        }
        self.push(Token::new(TokenKind::End, "", origin));
        self.first
    }
}

pub(super) fn closing_bracket(opening: &str) -> &'static str {
    match opening {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}
