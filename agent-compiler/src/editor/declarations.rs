//! What stands for each declaration of a program.

use crate::gather::Gather;
use crate::model::{Name, Program, Sort, Value};
use crate::naming::ident;
use crate::parse::syntax::{self, Item, ItemKind, Openness};
use crate::source::{Sources, Span};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A value is a variant of each type that has it. A use refers to this many of those, so that a rename reaches them.
const MOST_VARIANTS: usize = 8;

/// The `agent` item that something stands in, by the place of its name.
pub type Owner = Option<Span>;

#[derive(Clone, Copy)]
pub enum Declaration<'a> {
    /// A type, a constant or a role, which the generated module has under that name.
    Generated(&'a Item),
    /// With the module of stubs for its kind.
    Stub(&'a Item, &'static str),
    /// Its number in the first program that has it.
    Value(&'a Program, Value),
    /// With the token that declares its type, if one type has just its values.
    Variable { of: Option<u32> },
}

pub struct Declarations<'a> {
    pub sources: &'a Sources,
    programs: &'a [&'a Program],
    items: &'a [Item],
    by_token: BTreeMap<u32, Declaration<'a>>,
    by_name: FxHashMap<(Owner, &'a str), u32>,
}

impl<'a> Declarations<'a> {
    pub fn new(module: &'a syntax::Module, programs: &'a [&'a Program], sources: &'a Sources) -> Self {
        let (mut by_token, mut by_name) = (BTreeMap::new(), FxHashMap::default());
        for item in &module.items {
            let Some(declaration) = of_item(item) else { continue };
            by_token.insert(item.name.span.first, declaration);
            by_name.entry((item.agent, &*item.name.text)).or_insert(item.name.span.first);
        }
        for &program in programs {
            let owner = program.role().map(|role| role.item.name.span);
            for (name, value) in program.names.iter().zip(0..) {
                by_token.entry(name.span.first).or_insert(Declaration::Value(program, value));
                by_name.entry((owner, &*name.text)).or_insert(name.span.first);
            }
            let is_written = |name: &Name| name.text != "_" && *sources.token(name.span.first).text == name.text;
            for variable in program.variables.values().filter(|it| is_written(&it.name)) {
                let equal = || program.types.values().find(|it| it.domain == variable.domain);
                let of = variable.declared.map(|it| &program.types[it]).or_else(equal);
                let of = of.map(|it| it.item.name.span.first);
                by_token.entry(variable.name.span.first).or_insert(Declaration::Variable { of });
            }
        }
        Self { sources, programs, items: &module.items, by_token, by_name }
    }

    pub fn at(&self, token: u32) -> Option<Declaration<'a>> {
        self.by_token.get(&token).copied()
    }

    /// The token that declares a word, judged by its spelling alone.
    pub fn named(&self, owner: Owner, word: &str) -> Option<u32> {
        self.by_name.get(&(owner, word)).or_else(|| self.by_name.get(&(None, word))).copied()
    }

    /// The paths, from `__editor`, of what `declared` declares. Each ends in `last`.
    pub fn paths(&self, declared: u32, last: &Ident) -> Vec<TokenStream> {
        match self.at(declared) {
            Some(Declaration::Generated(item)) => {
                let role = self.role(item.agent).into_iter();
                vec![quote!(super #(::#role)*::#last)]
            }
            Some(Declaration::Stub(item, kind)) => {
                let module = self.module(item.agent, kind);
                vec![quote!(#module::#last)]
            }
            Some(Declaration::Value(program, value)) => {
                let types =
                    program.types.values().filter(|it| it.domain.sort == Sort::Name && it.domain.contains(value));
                let types = types.filter_map(|it| self.path(it.item.name.span.first));
                types.take(MOST_VARIANTS).map(|of| quote!(#of::#last)).gather()
            }
            Some(Declaration::Variable { .. }) => vec![quote!(#last)],
            None => Vec::new(),
        }
    }

    /// One that no word of the program leads to.
    pub fn path(&self, declared: u32) -> Option<TokenStream> {
        self.paths(declared, &plain(&self.sources.token(declared).text)).pop()
    }

    fn role(&self, owner: Owner) -> Option<Ident> {
        owner.map(|name| plain(&self.sources.token(name.first).text))
    }

    /// The module `names` has all that an owner's items can name.
    pub fn module(&self, owner: Owner, kind: &str) -> Ident {
        plain(&owner.map_or(kind.to_owned(), |name| format!("{}_{kind}", self.sources.token(name.first).text)))
    }

    pub fn stubs(&self) -> TokenStream {
        let mut modules: BTreeMap<(Owner, &str), TokenStream> = BTreeMap::new();
        for declaration in self.by_token.values() {
            if let &Declaration::Stub(item, kind) = declaration {
                modules.entry((item.agent, kind)).or_default().extend(self.stub(item));
            }
        }
        let roles = self.items.iter().filter(|it| matches!(it.kind, ItemKind::Agent(_))).map(|it| Some(it.name.span));
        let scopes = [None].into_iter().chain(roles).map(|owner| {
            // The checks of a team speak of all its members, and each member sends to the others.
            let is_seen = |of: Owner, kind| of.is_none() || owner.is_none() || of == owner || kind == "messages";
            let stubs = modules.keys().filter(|it| is_seen(it.0, it.1)).map(|it| self.module(it.0, it.1));
            let (name, generated) = (self.module(owner, "names"), self.generated(owner));
            quote!(mod #name { #(pub use super::#stubs::*;)* #(pub use super::#generated;)* })
        });
        let stubs = modules.iter().map(|(&(owner, kind), stubs)| {
            let (name, names) = (self.module(owner, kind), self.module(owner, "names"));
            quote!(pub mod #name { use super::#names::*; #stubs })
        });
        stubs.chain(scopes).collect()
    }

    /// What imports the types, values and constants that `owner` sees.
    fn generated(&self, owner: Owner) -> Vec<TokenStream> {
        let program = self.programs.iter().find(|it| it.role().map(|role| role.item.name.span) == owner);
        let mut imports = Vec::new();
        for of in program.iter().flat_map(|it| it.types.values()) {
            let path = self.path(of.item.name.span.first);
            imports.extend(path.iter().filter(|_| of.domain.sort == Sort::Name).map(|path| quote!(#path::*)));
            imports.extend(path);
        }
        let constants = program.iter().flat_map(|it| &it.constants).map(|it| it.item.name.span.first);
        let roles = self.programs.iter().filter_map(|it| it.role()).map(|it| it.item.name.span.first);
        imports.extend(constants.chain(roles).filter_map(|it| self.path(it)));
        imports
    }

    /// Its documentation is what a hover shows.
    fn stub(&self, item: &Item) -> TokenStream {
        let (keyword, places) = match &item.kind {
            ItemKind::Predicate(Openness::Closed, places) => ("pred ", &places[..]),
            ItemKind::Predicate(Openness::Open, places) => ("open pred ", &places[..]),
            ItemKind::Predicate(Openness::Static, places) => ("static pred ", &places[..]),
            ItemKind::Predicate(Openness::Input { .. }, places) => ("input pred ", &places[..]),
            ItemKind::Plan(places) => ("plan ", &places[..]),
            _ => ("", &[][..]),
        };
        let parameter = |name: Option<&Name>, of: &Name| {
            let name = name.filter(|it| it.text != "_").map(|it| plain(&it.text));
            let (name, of) = (name.map_or(quote!(_), |it| quote!(#it)), plain(&of.text));
            quote!(#name: #of)
        };
        let places = places.iter().map(|it| parameter(it.label.as_ref(), &it.type_name));
        let parameters: Vec<_> =
            places.chain(item.parameters.iter().map(|it| parameter(Some(&it.name), &it.type_name))).gather();
        let text = self.sources.excerpt(item.span).replace(['\n', '\r'], " ");
        let (name, docs) = (ident(&item.name.text, self.sources.rust_span(item.name.span)), &item.docs);
        let declared = format!(" ```text\n {keyword}{text}\n ```");
        // A function would be completed with brackets.
        let stub = match parameters.is_empty() {
            true => quote!(pub struct #name;),
            false => quote!(pub fn #name(#(#parameters),*) {}),
        };
        quote!(#[doc = #declared] #(#[doc = #docs])* #stub)
    }
}

fn of_item(item: &Item) -> Option<Declaration<'_>> {
    let kind = match &item.kind {
        ItemKind::Type(_) | ItemKind::Const(_) | ItemKind::Agent(_) => return Some(Declaration::Generated(item)),
        ItemKind::Predicate(..) | ItemKind::Def { .. } => "predicates",
        ItemKind::Action(_) | ItemKind::Plan(_) => "actions",
        ItemKind::Event(event) if event.is_message => "messages",
        ItemKind::Rule(_) => "rules",
        ItemKind::TypedGoal(_) => "goals",
        _ => return None,
    };
    Some(Declaration::Stub(item, kind))
}

fn plain(name: &str) -> Ident {
    ident(name, proc_macro2::Span::call_site())
}
