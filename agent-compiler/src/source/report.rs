//! Turns diagnostics into text, and into tokens that make rustc show that text.

use std::fmt::Write;

use proc_macro2::{Literal, TokenStream};
use quote::quote_spanned;

use super::token::Origin;
use super::{Sources, Span};
use crate::diagnostic::{Diagnostic, Warning};
use crate::gather::Gather;
use crate::limits;
use crate::sorting::Sorting;

/// How many characters of a long line are quoted on each side of the fault.
const CONTEXT: usize = 80;

impl Sources {
    /// The whole message. It quotes what is in a file; rustc quotes what is inline.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let mut text = diagnostic.message.clone();
        text.push_str(&self.quotation(diagnostic.span).unwrap_or_default());
        for note in &diagnostic.notes {
            let place = self.quotation(note.span).unwrap_or_else(|| self.inline_place(note.span));
            let _ = write!(text, "\nnote: {}{place}", note.message);
        }
        if let Some(help) = &diagnostic.help {
            let _ = write!(text, "\nhelp: {help}");
        }
        text
    }

    /// The errors worth showing, in the order of the text.
    pub fn select_errors(&self, mut errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let faults: Vec<Diagnostic> = self.files.iter().filter_map(|file| file.fault.clone()).gather();
        if !faults.is_empty() {
            return faults;
        }
        errors.order_by(|error| error.span.first);
        errors.dedup_by(|a, b| a.span == b.span && a.message == b.message);
        if let Some(first_hidden) = errors.get(limits::ERRORS) {
            let message = format!("{} more errors are not shown, from here on", errors.len() - limits::ERRORS);
            let summary = Diagnostic::error(first_hidden.span, message).help("mend those above, and build again");
            errors.splice(limits::ERRORS.., [summary]);
        }
        errors
    }

    pub fn compile_errors(&self, errors: Vec<Diagnostic>) -> TokenStream {
        self.select_errors(errors).iter().map(|error| self.compile_error(error)).collect()
    }

    fn compile_error(&self, error: &Diagnostic) -> TokenStream {
        // An error reaches from the span of the macro's path to that of its brackets.
        let (first, last) = (self.anchor(error.span.first), self.anchor(error.span.last));
        let mut message = Literal::string(&self.render(error));
        message.set_span(last);
        let mut tokens = quote_spanned!(first=> ::core::compile_error!);
        tokens.extend(quote_spanned!(last=> { #message }));
        tokens
    }

    /// Stable Rust gives macros no warnings, but it does report a value for a deprecated field. It marks that from the
    /// field's name to the end of the value.
    pub fn compile_warning(&self, Warning { lint, diagnostic }: &Warning) -> TokenStream {
        let (first, last, name) = (self.anchor(diagnostic.span.first), self.anchor(diagnostic.span.last), lint.name());
        let message = format!("{}\nnote: `#[allow({name})]` on the item silences this", self.render(diagnostic));
        let (field, value) = (crate::naming::ident(name, first), quote_spanned!(last=> ()));
        quote::quote! {
            const _: () = {
                #[allow(dead_code)]
                struct Warning {
                    #[deprecated(note = #message)]
                    #field: (),
                }
                let _ = Warning { #field: #value };
            };
        }
    }

    /// As [`Self::compile_warning`], for the module, if a constant expression is true. It picks one of two constants.
    pub fn compile_warning_if(&self, Warning { lint, diagnostic }: &Warning, condition: &TokenStream) -> TokenStream {
        let (name, span) = (lint.name(), self.anchor(diagnostic.span.first));
        let message = format!("{}\nnote: `#![allow({name})]` in the module silences this", self.render(diagnostic));
        let constant = crate::naming::ident(name, span);
        quote::quote! {
            const _: () = {
                struct Warning<const IS_SHOWN: bool>;
                impl Warning<true> { #[deprecated(note = #message)] const #constant: () = (); }
                impl Warning<false> { const #constant: () = (); }
                Warning::<{ #condition }>::#constant
            };
        }
    }

    /// Makes cargo build the crate again when one of the files changes.
    pub fn file_dependencies(&self) -> TokenStream {
        let paths = self.dependencies.iter().filter_map(|path| path.to_str());
        quote::quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*)
    }

    /// The Rust token to blame: this one, or the path that led to its file.
    fn anchor(&self, mut token: u32) -> proc_macro2::Span {
        loop {
            match self.token(token).origin {
                Origin::Rust(span) => return span,
                Origin::File { file, .. } => token = self.file(file).named_at.first,
            }
        }
    }

    fn inline_place(&self, span: Span) -> String {
        let position = self.position(span);
        format!(": `{}` at line {}, column {}", self.excerpt(span), position.line, position.column)
    }

    fn quotation(&self, span: Span) -> Option<String> {
        let Origin::File { file: id, start, end } = self.token(span.first).origin else { return None };
        let end = match self.token(span.last).origin {
            Origin::File { file, end: last_end, .. } if file == id => last_end.max(end),
            _ => end,
        };
        let file = self.file(id);
        let (from, to) = (file.position(start), file.position(end));
        let hidden = (from.column - 1).saturating_sub(CONTEXT);
        let indent = from.column - 1 - hidden;
        let printable = |character: char| if character.is_control() { ' ' } else { character };
        let line: String = file.line(from.line).chars().skip(hidden).take(indent + CONTEXT).map(printable).collect();
        let available = line.chars().count().saturating_sub(indent);
        let width = if to.line == from.line { available.min(to.column - from.column) } else { available };
        let before: usize = line.chars().take(indent).map(columns).sum();
        let marked: usize = line.chars().skip(indent).take(width).map(columns).sum();
        let (margin, marks) = (" ".repeat(from.line.to_string().len()), "^".repeat(marked.max(1)));
        Some(format!(
            "\n{margin}--> {}:{}:{}\n{margin} |\n{} | {}\n{margin} | {}{marks}",
            from.file,
            from.line,
            from.column,
            from.line,
            line.trim_end(),
            " ".repeat(before),
        ))
    }
}

/// How wide a terminal draws it: an accent goes on the letter before, and East Asian scripts take two columns.
fn columns(character: char) -> usize {
    match u32::from(character) {
        0x300..=0x36F | 0x200B..=0x200F | 0x3099..=0x309A => 0,
        0x1100..=0x115F | 0x2E80..=0xA4CF | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF | 0xFF01..=0xFF60 | 0x20000..=0x3FFFD => {
            2
        }
        _ => 1,
    }
}
