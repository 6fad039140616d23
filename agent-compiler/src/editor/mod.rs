//! Code for rust-analyzer alone, through which it understands the names inside `agent!`.
//!
//! It asks what the tokens of the expansion that have a word's span refer to. So each use of a name becomes a path with
//! the use's span, and leads to an item with the declaration's: a generated type, value or constant, a `let`, or a
//! stub. For `rule go: at(x) => { leave(x) }`:
//!
//! ```text
//! fn item() { predicates::at; let x: super::Room; actions::leave; x; use names::*; }
//! pub mod predicates { pub fn at(_: Room) {} }
//! ```
//!
//! To complete a word, rust-analyzer expands the macro again with a marker in it, and then looks at the same offset of
//! the first expansion. So this code comes first, in the order of the text, and has the same form after a mistake.

mod declarations;
mod uses;

use crate::diagnostic::Diagnostic;
use crate::model::Program;
use crate::parse::syntax;
use crate::resolve::Link;
use crate::source::Sources;
use declarations::Declarations;
use proc_macro2::TokenStream;
use quote::quote;

/// The first item of the generated module. `programs` are the module's own and those of its members.
pub fn references(
    module: &syntax::Module,
    programs: &[&Program],
    links: &[Link],
    errors: &[Diagnostic],
    sources: &Sources,
) -> TokenStream {
    let declarations = Declarations::new(module, programs, sources);
    let (uses, stubs) = (uses::in_items(module, &declarations, links, errors), declarations.stubs());
    quote!(mod __editor { #uses #stubs })
}
