//! One kind of token for inline programs and for files.

use proc_macro2::TokenTree;

use super::FileId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// An identifier or keyword, without `r#`; also `_`.
    Word,
    /// A literal that starts with a digit.
    Number,
    /// Any other literal, with its quotes.
    Quoted,
    Symbol,
    Open,
    Close,
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub text: Box<str>,
    /// For a bracket, the other one of its pair.
    pub partner: u32,
    pub(super) origin: Origin,
    /// For a symbol: the next one follows without a space, as in `<<`.
    pub is_joint: bool,
    /// An inline word or literal as it came, since `$crate` cannot be made again from its text.
    pub(super) tree: Option<TokenTree>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Origin {
    Rust(proc_macro2::Span),
    /// Byte offsets in the decoded text.
    File {
        file: FileId,
        start: usize,
        end: usize,
    },
}

/// The words after which a bracket holds a formula, and not arguments.
const BEFORE_FORMULA: [&str; 18] = [
    "if",
    "while",
    "wait",
    "believe",
    "law",
    "goal",
    "unless",
    "when",
    "invariant",
    "all",
    "some",
    "next",
    "always",
    "eventually",
    "until",
    "weak_until",
    "leadsto",
    "ensures",
];

impl Token {
    pub(super) fn new(kind: TokenKind, text: &str, origin: Origin) -> Self {
        Self { kind, text: text.into(), partner: 0, origin, is_joint: false, tree: None }
    }

    /// The value of a string literal.
    pub fn string(&self) -> Option<String> {
        let literal = (self.kind == TokenKind::Quoted).then(|| litrs::StringLit::parse(&*self.text))?;
        literal.ok().map(|literal| literal.value().to_owned())
    }

    pub(super) fn ends_term(&self) -> bool {
        matches!(self.kind, TokenKind::Word | TokenKind::Number) && !matches!(&*self.text, "do" | "execute")
            || &*self.text == ")"
    }

    pub(super) fn is_spaced_from(&self, previous: &Self) -> bool {
        match (&*previous.text, &*self.text) {
            ("(" | "[" | "!" | "#" | "." | ".." | "..=" | "::", _) | ("{", "}") => false,
            (_, ")" | "]" | "," | ";" | ":" | ".." | "..=" | "::" | "." | "") => false,
            (word, "(") if previous.kind == TokenKind::Word => BEFORE_FORMULA.contains(&word),
            _ => true,
        }
    }
}
