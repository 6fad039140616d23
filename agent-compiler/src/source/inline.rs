//! Programs that arrive as Rust tokens, and parts of programs that leave as them.

extern crate proc_macro;

use crate::gather::Gather;
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, TokenStream, TokenTree, token_stream};

use super::token::Origin;
use super::writer::TokenWriter;
use super::{Position, Sources, Span, Token, TokenKind};

/// A group whose tokens are being read.
struct OpenGroup {
    rest: token_stream::IntoIter,
    /// Where its closing bracket stands, if it has brackets.
    close: Option<proc_macro2::Span>,
}

impl Sources {
    /// Adds the input of a macro, and returns the number of its first token.
    pub fn add_tokens(&mut self, input: TokenStream) -> u32 {
        let is_block = |tree: &TokenTree| matches!(tree, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace);
        self.block = input.clone().into_iter().find(is_block).map(|block| block.span());
        let mut writer = TokenWriter::new(self);
        let mut groups = vec![OpenGroup { rest: input.into_iter(), close: None }];
        while let Some(group) = groups.last_mut() {
            match group.rest.next() {
                Some(TokenTree::Group(inner)) => {
                    let bracket = opening_bracket(&inner);
                    if let Some(bracket) = bracket {
                        writer.open(bracket, Origin::Rust(inner.span_open()));
                    }
                    let close = bracket.map(|_| inner.span_close());
                    groups.push(OpenGroup { rest: inner.stream().into_iter(), close });
                }
                Some(TokenTree::Punct(punct)) => {
                    writer.symbol(punct.as_char(), punct.spacing() == Spacing::Joint, Origin::Rust(punct.span()));
                }
                Some(tree) => push_leaf(&mut writer, tree),
                None => {
                    if let Some(span) = groups.pop().and_then(|group| group.close) {
                        writer.close(Origin::Rust(span));
                    }
                }
            }
        }
        writer.finish(Origin::Rust(proc_macro2::Span::call_site()))
    }

    /// Where the braces of an inline module start, and their text with its comments, if Rust tells it.
    pub fn inline_block(&self) -> Option<(Position, String)> {
        self.block.and_then(|block| Some((position(block), block.source_text()?)))
    }

    /// The tokens of `span`, whose brackets are balanced, for Rust to read: a visibility, an attribute, a path.
    pub fn rust_tokens(&self, span: Span) -> TokenStream {
        let mut outer: Vec<TokenStream> = Vec::new();
        let mut current = TokenStream::new();
        for index in span.first..=span.last {
            let (token, rust_span) = (self.token(index), self.rust_span(Span::at(index)));
            match token.kind {
                TokenKind::Open => outer.push(std::mem::take(&mut current)),
                TokenKind::Close => {
                    let delimiter = match &*token.text {
                        ")" => Delimiter::Parenthesis,
                        "]" => Delimiter::Bracket,
                        _ => Delimiter::Brace,
                    };
                    let inner = std::mem::replace(&mut current, outer.pop().unwrap_or_default());
                    let mut group = Group::new(delimiter, inner);
                    group.set_span(rust_span);
                    current.extend([TokenTree::Group(group)]);
                }
                _ => current.extend(leaf_trees(token, rust_span)),
            }
        }
        current
    }

    /// As [`Self::rust_tokens`], for any expression or type. `None` if Rust cannot split a file's text into tokens.
    pub fn rust_code(&self, span: Span) -> Option<TokenStream> {
        match (self.token(span.first).origin, self.token(span.last).origin) {
            (Origin::File { file, start, .. }, Origin::File { end, .. }) => {
                self.file(file).text().get(start..end)?.parse().ok()
            }
            _ => Some(self.rust_tokens(span)),
        }
    }
}

/// A fragment such as `$condition:expr` comes in invisible brackets, which matter only around an operator.
fn opening_bracket(group: &Group) -> Option<&'static str> {
    match group.delimiter() {
        Delimiter::Parenthesis => Some("("),
        Delimiter::Bracket => Some("["),
        Delimiter::Brace => Some("{"),
        Delimiter::None => {
            let symbols = group.stream().into_iter().skip(1).filter_map(|tree| match tree {
                TokenTree::Punct(punct) => Some(punct.as_char()),
                _ => None,
            });
            let symbols: String = symbols.collect();
            let is_operation = symbols.contains("||") || symbols.contains(['&', '+', '-']);
            (is_operation && !symbols.contains(['.', ';'])).then_some("(")
        }
    }
}

fn push_leaf(writer: &mut TokenWriter, tree: TokenTree) {
    let (text, origin) = (tree.to_string(), Origin::Rust(tree.span()));
    if let Some(magnitude) = text.strip_prefix('-') {
        writer.symbol('-', false, origin);
        return writer.push(Token::new(TokenKind::Number, magnitude, origin));
    }
    let (kind, text) = match tree {
        TokenTree::Ident(_) => (TokenKind::Word, text.strip_prefix("r#").unwrap_or(&text)),
        _ if text.starts_with(|first: char| first.is_ascii_digit()) => (TokenKind::Number, &*text),
        _ => (TokenKind::Quoted, &*text),
    };
    writer.push(Token { tree: Some(tree), ..Token::new(kind, text, origin) });
}

fn leaf_trees(token: &Token, span: proc_macro2::Span) -> Vec<TokenTree> {
    if let Some(tree) = &token.tree {
        return vec![tree.clone()];
    }
    match token.kind {
        TokenKind::Word => vec![Ident::new(&token.text, span).into()],
        TokenKind::Symbol => {
            let symbols = token.text.char_indices().filter(|(_, symbol)| "!#$%&'*+,-./:;<=>?@^|~".contains(*symbol));
            let punct = |(at, symbol)| {
                let is_joint = at + 1 < token.text.len() || token.is_joint;
                let mut punct = Punct::new(symbol, if is_joint { Spacing::Joint } else { Spacing::Alone });
                punct.set_span(span);
                TokenTree::Punct(punct)
            };
            symbols.map(punct).gather()
        }
        _ => token.text.parse::<Literal>().into_iter().map(TokenTree::Literal).gather(),
    }
}

pub(super) fn position(span: proc_macro2::Span) -> Position {
    if !proc_macro::is_available() {
        return Position::default();
    }
    let span = span.unwrap();
    Position { file: span.file(), line: span.line(), column: span.column() }
}

/// The Rust file that holds `span`, if it is on disk.
pub(super) fn local_file(span: proc_macro2::Span) -> Option<std::path::PathBuf> {
    proc_macro::is_available().then(|| span.unwrap().local_file())?
}
