//! A statement for each name in a program, in the order of the text.

use super::declarations::{Declaration, Declarations, Owner};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::naming::{ident, is_expressible};
use crate::parse::keywords;
use crate::parse::syntax::{self, ItemKind, Openness};
use crate::resolve::Link;
use crate::source::{Sources, Span, TokenKind};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// A known word with the completion's marker in it is an unknown one, whose statement has another form. rust-analyzer
/// gives up unless that offset of the first expansion is in a name too, so a long one stands before each reference.
fn filler() -> Ident {
    format_ident!("__{}", "X".repeat(80))
}

/// An item, which may not have been read. Lanes and agents have others inside.
#[derive(Clone, Copy)]
struct Region {
    span: Span,
    owner: Owner,
    /// Rust's own, from here to the end.
    closure: Option<Span>,
}

struct Writer<'a> {
    sources: &'a Sources,
    declarations: &'a Declarations<'a>,
    errors: &'a [Diagnostic],
    /// By their first tokens.
    regions: BTreeMap<u32, Region>,
    /// The token that declares each use.
    declared: FxHashMap<u32, u32>,
    /// The uses of each declaration, in order.
    uses: FxHashMap<u32, Vec<u32>>,
    /// The variables that have a `let` around the next statement, by their tokens, innermost last.
    scope: Vec<u32>,
    written: FxHashSet<u32>,
}

/// A function for each outermost item.
pub fn in_items(
    module: &syntax::Module,
    declarations: &Declarations,
    links: &[Link],
    errors: &[Diagnostic],
) -> TokenStream {
    let sources = declarations.sources;
    let read = module.items.iter().map(|item| match item.kind {
        ItemKind::Agent(_) => Region { span: item.span, owner: Some(item.name.span), closure: None },
        ItemKind::Predicate(Openness::Input { closure }, _) => Region { span: item.span, owner: item.agent, closure },
        _ => Region { span: item.span, owner: item.agent, closure: None },
    });
    let lost = module.lost_items.iter().map(|&span| Region { span, owner: None, closure: None });
    let regions = read.chain(lost).filter(|it| sources.is_inline(it.span.first)).map(|it| (it.span.first, it));
    let declared: BTreeMap<_, _> =
        links.iter().filter(|it| it.used != it.declared).map(|it| (it.used, it.declared)).collect();
    let mut uses: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
    declared.iter().for_each(|(&used, &declared)| uses.entry(declared).or_default().push(used));
    let (regions, declared) = (regions.collect(), declared.into_iter().collect());
    let mut writer = Writer {
        sources,
        declarations,
        errors,
        regions,
        declared,
        uses,
        scope: Vec::new(),
        written: FxHashSet::default(),
    };
    let (mut functions, mut next, filler) = (Vec::new(), 0, filler());
    while let Some((_, &region)) = writer.regions.range(next..).next() {
        let (name, statements) = (format_ident!("item{}", functions.len()), writer.region(region, region.owner));
        let names = declarations.module(region.owner, "names");
        functions.push(quote!(fn #name() { #statements #filler; use self::#names::*; }));
        next = region.span.last + 1;
    }
    quote!(#(#functions)* const #filler: () = ();)
}

impl Writer<'_> {
    fn region(&mut self, Region { span, closure, .. }: Region, owner: Owner) -> TokenStream {
        // An item that ends too soon is reported in the next, whose keyword it may have taken for a name.
        let is_faulty = self.errors.iter().any(|it| (span.first..=span.last + 2).contains(&it.span.first));
        let (mut statements, mut token, outer) = (TokenStream::new(), span.first, self.scope.len());
        while token <= closure.map_or(span.last, |it| it.first - 1) {
            if let Some(&inner) = self.regions.get(&token).filter(|_| token > span.first) {
                let inside = self.region(inner, owner);
                statements.extend(quote!({ #inside }));
                token = inner.span.last;
            } else if self.sources.token(token).kind == TokenKind::Word && !self.written.contains(&token) {
                statements.extend(self.word(token, owner, is_faulty));
            }
            token += 1;
        }
        self.scope.truncate(outer);
        statements
    }

    fn word(&mut self, token: u32, owner: Owner, is_faulty: bool) -> Option<TokenStream> {
        if let Some(&declared) = self.declared.get(&token) {
            return Some(self.reference(token, declared));
        }
        let text = &*self.sources.token(token).text;
        match self.declarations.at(token) {
            Some(Declaration::Variable { of }) => return Some(self.variable(token, of, owner)),
            None if is_faulty && is_expressible(text) => {}
            _ => return None,
        }
        // The resolver has not come this far, or knows no such name.
        match self.in_scope(text).or_else(|| self.declarations.named(owner, text)) {
            Some(declared) => Some(self.reference(token, declared)),
            None => keywords().all(|it| it != text).then(|| self.variable(token, None, owner)),
        }
    }

    fn in_scope(&self, name: &str) -> Option<u32> {
        self.scope.iter().rev().copied().find(|&it| *self.sources.token(it).text == *name)
    }

    fn ident(&self, token: u32) -> Ident {
        ident(&self.sources.token(token).text, self.sources.rust_span(Span::at(token)))
    }

    fn reference(&self, token: u32, declared: u32) -> TokenStream {
        let name = self.ident(token);
        let paths = self.declarations.paths(declared, &name);
        let filler = filler();
        let statements = match self.declarations.at(declared) {
            Some(Declaration::Generated(item)) => match item.kind {
                ItemKind::Type(_) => quote!(#(let _: #paths;)*),
                ItemKind::Agent(_) => quote!(#(let _: #paths::Agent;)*),
                _ => quote!(#(#paths;)*),
            },
            Some(Declaration::Variable { .. }) | None => quote!(#name;),
            Some(_) => quote!(#(#paths;)*),
        };
        quote!(#filler; #statements)
    }

    fn variable(&mut self, token: u32, of: Option<u32>, owner: Owner) -> TokenStream {
        let (text, span) = (&*self.sources.token(token).text, self.sources.rust_span(Span::at(token)));
        let uses = |declared| self.uses.get(&declared).map_or(&[][..], Vec::as_slice);
        // A word that stands once may be the start of another, so it is a use too. Of the tokens with a word's span,
        // completion prefers one that is spelt the same.
        let (name, own) = match uses(token) {
            [] if is_expressible(text) => (Ident::new_raw(text, span), vec![token]),
            _ => (self.ident(token), Vec::new()),
        };
        let of = of.and_then(|it| self.declarations.path(it)).into_iter();
        // Alone, the name of a stub would be a pattern for that.
        let is_binding = self.declarations.named(owner, text).map(|_| quote_spanned!(span=> @ _));
        let binding = quote!(let #name #is_binding #(: #of)*;);
        let hides_one_in_use =
            self.in_scope(text).is_some_and(|outer| uses(outer).last().is_some_and(|&it| it > token));
        let at_once = if hides_one_in_use { [&own, uses(token)].concat() } else { own };
        let names: Vec<_> = at_once.iter().map(|&it| self.ident(it)).gather();
        self.written.extend(at_once);
        if hides_one_in_use {
            return quote!({ #binding #(#names;)* });
        }
        self.scope.push(token);
        quote!(#binding #(#names;)*)
    }
}
