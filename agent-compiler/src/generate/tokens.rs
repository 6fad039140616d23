//! Names, numbers and arrays as tokens.

use super::Generator;
use crate::gather::Gather;
use crate::layout::tables::BitArray;
use crate::layout::{TupleType, Width};
use crate::model::{Name, Sort, TypeId, Value, VariableId};
use crate::naming;
use proc_macro2::{Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// The sign is a token of its own, since rust-analyzer misreads a negative literal that is passed on to a macro.
pub fn int(value: Value) -> TokenStream {
    let size = count(value.unsigned_abs());
    if value < 0 { quote!(-#size) } else { quote!(#size) }
}

pub fn count(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}

pub fn mask(bits: u64) -> Literal {
    if bits < 10 { count(bits) } else { format!("{bits:#x}").parse().unwrap_or_else(|_| count(bits)) }
}

pub fn ident(text: &str) -> Ident {
    naming::ident(text, Span::call_site())
}

/// A private name that no other of its kind has.
pub fn numbered(name: &str, number: impl std::fmt::Display) -> Ident {
    ident(&format!("{name}_{number}"))
}

pub fn docs(lines: &[String], otherwise: &str) -> TokenStream {
    if lines.is_empty() && !otherwise.is_empty() { quote!(#[doc = #otherwise]) } else { quote!(#(#[doc = #lines])*) }
}

/// `name(fields)`, or `name` alone.
pub fn variant(name: impl ToTokens, fields: &[impl ToTokens]) -> TokenStream {
    if fields.is_empty() { quote!(#name) } else { quote!(#name(#(#fields),*)) }
}

/// An array of `len` numbers: `first`, then zeros.
pub fn padded(first: impl IntoIterator<Item = impl ToTokens>, len: usize) -> TokenStream {
    let first = first.into_iter().map(ToTokens::into_token_stream);
    let numbers = first.chain(std::iter::repeat(quote!(0))).take(len);
    quote!([#(#numbers),*])
}

/// `expression + constant`.
pub fn shifted(expression: TokenStream, constant: Value) -> TokenStream {
    let size = count(constant.unsigned_abs());
    match constant.signum() {
        0 => expression,
        1 => quote!(#expression + #size),
        _ => {
            let constant = int(constant);
            quote!(#expression + #constant)
        }
    }
}

/// Joins operands with an associative operator, as a shallow tree: rustc recurses along a chain.
pub fn joined(mut operands: Vec<TokenStream>, operator: &TokenStream) -> TokenStream {
    const WIDEST: usize = 32;
    let join = |operands: &[TokenStream]| {
        let (first, rest) = (operands.first(), operands.iter().skip(1));
        quote!(#first #(#operator #rest)*)
    };
    while operands.len() > WIDEST {
        operands = operands.chunks(WIDEST).map(join).map(|group| quote!((#group))).gather();
    }
    join(&operands)
}

/// An array literal. Long stretches of one value are written once, so that the text does not grow with the types.
pub fn array(len: u64, most: u64, others: impl IntoIterator<Item = (u64, u64)>) -> TokenStream {
    let mut stretches: Vec<(u64, u64)> = Vec::new();
    let mut push = |value, length| match stretches.last_mut() {
        _ if length == 0 => {}
        Some((last, so_far)) if *last == value => *so_far += length,
        _ => stretches.push((value, length)),
    };
    let mut next = 0;
    for (index, value) in others {
        push(most, index - next);
        push(value, 1);
        next = index + 1;
    }
    push(most, len - next);
    let (most, len_literal) = (count(most), count(len));
    match stretches[..] {
        [] => quote!([]),
        [(value, _)] => {
            let value = count(value);
            quote!([#value; #len_literal])
        }
        _ if len > 8 * stretches.len() as u64 => {
            let (values, counts): (Vec<_>, Vec<_>) = stretches.iter().map(|it| (count(it.0), count(it.1))).unzip();
            quote!(expand_runs(#most, &[#(Repeat { value: #values, count: #counts }),*]))
        }
        _ => {
            let values = stretches.iter().flat_map(|&(value, length)| (0..length).map(move |_| count(value)));
            quote!([#(#values),*])
        }
    }
}

/// A `Bits` with these bits set, which are ascending.
pub fn bits(shape: BitArray, members: &[u64]) -> TokenStream {
    let width = shape.word.bits();
    let word = |members: &[u64]| (members[0] / width, members.iter().fold(0, |word, bit| word | 1 << (bit % width)));
    let words = array(shape.words, 0, members.chunk_by(|a, b| a / width == b / width).map(word));
    quote!(Bits(#words))
}

/// The type of a `Bits` with a summary of the words that are not zero.
pub fn sparse_bits(shape: BitArray) -> TokenStream {
    let (words, summary) = (count(shape.words), count(shape.words.div_ceil(64)));
    quote!(SparseBits<#words, #summary>)
}

/// Whether a set has so many words that a summary finds its next member sooner than a scan.
pub fn needs_summary(shape: BitArray) -> bool {
    const MOST_SCANNED_WORDS: u64 = 2;
    shape.words > MOST_SCANNED_WORDS
}

/// The type of a set whose next member is quickly found.
pub fn member_set(shape: BitArray) -> TokenStream {
    if needs_summary(shape) { sparse_bits(shape) } else { quote!(#shape) }
}

/// A `Lists`.
pub fn lists<T: ToTokens>(lists: impl IntoIterator<Item = impl IntoIterator<Item = T>>) -> TokenStream {
    let (mut starts, mut items) = (vec![0], Vec::new());
    for list in lists {
        items.extend(list);
        starts.push(items.len() as u64);
    }
    let starts = starts.into_iter().map(count);
    quote!(Lists { starts: &[#(#starts),*], items: &[#(#items),*] })
}

/// A user's Rust, for a module other than the one that it is written in: a path's leading `super` becomes `outer`.
pub fn with_super_as(tokens: TokenStream, outer: &TokenStream) -> TokenStream {
    let (mut moved, mut colons) = (TokenStream::new(), 0);
    for tree in tokens {
        let is_colon = matches!(&tree, TokenTree::Punct(it) if it.as_char() == ':');
        match tree {
            TokenTree::Ident(word) if word == "super" && colons < 2 => moved.extend(outer.clone()),
            TokenTree::Group(group) => {
                let mut inner = Group::new(group.delimiter(), with_super_as(group.stream(), outer));
                inner.set_span(group.span());
                inner.to_tokens(&mut moved);
            }
            other => other.to_tokens(&mut moved),
        }
        colons = if is_colon { colons + 1 } else { 0 };
    }
    moved
}

/// A match arm's pattern, and the statements that give its variables their values.
pub(super) struct Matched {
    pub pattern: TokenStream,
    pub bind: TokenStream,
}

impl Matched {
    pub fn arm(&self, code: TokenStream) -> TokenStream {
        let Self { pattern, bind } = self;
        quote!(#pattern => { #bind #code })
    }
}

impl ToTokens for Width {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        Ident::new(&format!("u{}", self.bits()), Span::call_site()).to_tokens(tokens);
    }
}

impl ToTokens for BitArray {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (word, words) = (self.word, count(self.words));
        tokens.extend(quote!(Bits<#word, #words>));
    }
}

impl ToTokens for TupleType {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (word, len) = (self.word, count(self.len));
        tokens.extend(quote!([#word; #len]));
    }
}

impl Generator<'_> {
    pub(super) fn user_ident(&self, name: &Name) -> Ident {
        naming::ident(&name.text, self.sources.rust_span(name.span))
    }

    pub(super) fn variant_name(&self, name: &Name) -> Ident {
        naming::ident(&naming::camel_case(&name.text), self.sources.rust_span(name.span))
    }

    /// A user's type, as `machine` sees it.
    pub(super) fn type_path(&self, id: TypeId) -> TokenStream {
        let name = self.user_ident(&self.program.types[id].item.name);
        quote!(super::#name)
    }

    /// A constant of a user's type.
    pub(super) fn typed_constant(&self, id: TypeId, value: Value) -> TokenStream {
        let (path, domain) = (self.type_path(id), &self.program.types[id].domain);
        let value = if domain.contains(value) { value } else { domain.low() };
        match self.program.names.get(value as usize).filter(|_| domain.sort == Sort::Name) {
            Some(name) => {
                let name = self.user_ident(name);
                quote!(#path::#name)
            }
            None => {
                let offset = int(value - domain.low());
                quote!(#path { offset: #offset })
            }
        }
    }

    pub(super) fn local(&self, variable: VariableId) -> Ident {
        numbered(self.planner.variables.name(variable), variable.0)
    }

    /// The variables as values of the user's types, which rustc infers.
    pub(super) fn typed_locals(&self, variables: &[VariableId]) -> Vec<TokenStream> {
        self.locals(variables).iter().map(|it| quote!(Value::of(#it as i32))).gather()
    }

    pub(super) fn locals(&self, variables: &[VariableId]) -> Vec<Ident> {
        variables.iter().map(|&variable| self.local(variable)).gather()
    }
}
