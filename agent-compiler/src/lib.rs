//! The compiler behind `dribble-agent`'s macros: tokens in, tokens out.
//!
//! This crate is an implementation detail. Its interface changes with any release.
#![doc(hidden)]
#![allow(missing_docs)]

pub mod analyse;
pub mod diagnostic;
mod gather;
mod generate;
mod graph;
pub mod ids;
pub mod layout;
pub mod limits;
pub mod lint;
pub mod logic;
pub mod model;
pub mod naming;
mod parse;
pub mod prove;
mod resolve;
#[cfg(feature = "slice")]
pub mod slice;
mod sorting;
pub mod source;
mod span;
mod spelling;
pub mod symbolic;
pub mod warnings;

use proc_macro2::TokenStream;

use diagnostic::Diagnostic;
use model::Program;
use source::Sources;

/// `agent! { .. }`.
pub fn expand_agent(input: TokenStream) -> TokenStream {
    compile(Resolved::read(|sources, errors| {
        let first = sources.add_tokens(input);
        parse::parse(sources, first, errors)
    }))
}

/// `include_agent!("path")`.
pub fn expand_include(input: TokenStream) -> TokenStream {
    compile(Resolved::read(|sources, errors| {
        let first = sources.add_tokens(input);
        parse::parse_named_file(sources, first, errors)
    }))
}

/// Expands a program as `include_agent!` would if it were in a file.
pub fn expand_text(text: &str) -> TokenStream {
    compile(Resolved::from_bytes(text.as_bytes()))
}

/// Runs the stages that need no logic.
pub fn resolve_text(text: &str) -> Result<Program, Vec<Diagnostic>> {
    let Resolved { program, errors, .. } = Resolved::from_bytes(text.as_bytes());
    if errors.is_empty() { Ok(program) } else { Err(errors) }
}

/// A program that has been parsed and resolved. It is valid even if there are errors: what had them is left out.
pub struct Resolved {
    pub sources: Sources,
    pub program: Program,
    pub errors: Vec<Diagnostic>,
}

impl Resolved {
    /// Reads the contents of a file.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self::read(|sources, errors| {
            let file = sources.add_bytes("program.agent", bytes, errors);
            let first = sources.file(file).first_token;
            parse::parse(sources, first, errors)
        })
    }

    fn read(parse: impl FnOnce(&mut Sources, &mut Vec<Diagnostic>) -> parse::syntax::Module) -> Self {
        let (mut sources, mut errors) = (Sources::default(), Vec::new());
        let module = parse(&mut sources, &mut errors);
        let program = resolve::resolve(&module, &sources, &mut errors);
        Self { sources, program, errors }
    }
}

fn compile(Resolved { sources, program, mut errors }: Resolved) -> TokenStream {
    let mut output = sources.file_dependencies();
    match analyse::analyse(&program) {
        Ok(analysis) if errors.is_empty() => {
            output
                .extend(warnings::warnings(&program, &sources, &analysis).iter().map(|it| sources.compile_warning(it)));
            output.extend(translate(&program, &sources, &analysis));
            output.extend(sources.compile_errors(prove::prove(&program, &sources, &analysis)));
        }
        analysed => {
            errors.extend(analysed.err().into_iter().flatten());
            output.extend(sources.compile_errors(errors));
            let declarations = resolve::declarations_only(&program);
            if let (Ok(analysis), false) = (analyse::analyse(&declarations), program.module.name.text.is_empty()) {
                output.extend(translate(&declarations, &sources, &analysis));
            }
        }
    }
    output
}

/// The stages after the analysis.
fn translate(program: &Program, sources: &Sources, analysis: &analyse::Analysis) -> TokenStream {
    let layout = layout::lay_out(program, analysis);
    generate::generate(program, sources, analysis, &layout)
}
