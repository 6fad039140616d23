//! The compiler behind `dribble-agent`'s macros: tokens in, tokens out.
//!
//! This crate is an implementation detail. Its interface changes with any release.
#![doc(hidden)]
#![allow(missing_docs)]

pub mod analyse;
pub mod diagnostic;
mod editor;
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

use analyse::Analysis;
use diagnostic::Diagnostic;
use gather::Gather;
use generate::Analysed;
use model::Program;
pub use parse::keywords;
pub use resolve::Link;
use source::Sources;

/// Who reads an expansion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    Rustc,
    /// It also gets a reference for each use of a name.
    Editor,
}

/// `agent! { .. }`.
pub fn expand_agent(input: TokenStream, audience: Audience) -> TokenStream {
    let resolved = Resolved::read(|sources, errors| {
        let first = sources.add_tokens(input);
        parse::parse(sources, first, errors)
    });
    compile(resolved, audience)
}

/// `include_agent!("path")`.
pub fn expand_include(input: TokenStream) -> TokenStream {
    let resolved = Resolved::read(|sources, errors| {
        let first = sources.add_tokens(input);
        parse::parse_named_file(sources, first, errors)
    });
    compile(resolved, Audience::Rustc)
}

/// Expands a program as `include_agent!` would if it were in a file.
pub fn expand_text(text: &str) -> TokenStream {
    compile(Resolved::from_bytes(text.as_bytes()), Audience::Rustc)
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
    /// If it is a team, the program of each role.
    pub members: Vec<Program>,
    pub errors: Vec<Diagnostic>,
    pub links: Vec<Link>,
    module: parse::syntax::Module,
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
        let resolve::Resolution { program, members, links } = resolve::resolve(&module, &sources, &mut errors);
        Self { sources, program, members, errors, links, module }
    }
}

fn compile(
    Resolved { sources, program, members, mut errors, links, module }: Resolved,
    audience: Audience,
) -> TokenStream {
    let programs: Vec<&Program> = [&program].into_iter().chain(&members).gather();
    let preface = match audience {
        Audience::Rustc => TokenStream::new(),
        Audience::Editor => editor::references(&module, &programs, &links, &errors, &sources),
    };
    // The module comes before all that a mistake changes, as the editor's code needs.
    let mut output = sources.file_dependencies();
    match analyse_all(&programs, &mut errors) {
        Some(analyses) if errors.is_empty() => {
            output.extend(translate(&programs, &analyses, &sources, &preface));
            // A team has nothing but what its members have too.
            let agents = || programs.iter().zip(&analyses).skip(usize::from(!members.is_empty()));
            let mut shown = std::collections::BTreeSet::new();
            // An editor has them from `cargo check`. Their spans would give a word a second meaning.
            let warned = agents().filter(|_| audience == Audience::Rustc);
            let found = warned.flat_map(|(it, analysis)| warnings::in_team(it, &sources, analysis, &programs));
            let fresh = found.filter(|it| shown.insert((it.diagnostic.span, it.diagnostic.message.clone())));
            output.extend(fresh.take(limits::ERRORS).map(|it| sources.compile_warning(&it)));
            errors.extend(agents().flat_map(|(it, analysis)| prove::prove(it, &sources, analysis)));
        }
        _ => {
            let declarations: Vec<_> = programs.into_iter().map(resolve::declarations_only).gather();
            let declarations: Vec<_> = declarations.iter().gather();
            if let (Some(analyses), false) =
                (analyse_all(&declarations, &mut Vec::new()), program.module.name.text.is_empty())
            {
                output.extend(translate(&declarations, &analyses, &sources, &preface));
            }
        }
    }
    output.extend(sources.compile_errors(errors));
    output
}

fn analyse_all(programs: &[&Program], errors: &mut Vec<Diagnostic>) -> Option<Vec<Analysis>> {
    let analyses: Vec<_> =
        programs.iter().filter_map(|it| analyse::analyse(it).map_err(|own| errors.extend(own)).ok()).gather();
    (analyses.len() == programs.len()).then_some(analyses)
}

/// The stages after the analysis, for a program and any members of it. `preface` opens the module.
fn translate(programs: &[&Program], analyses: &[Analysis], sources: &Sources, preface: &TokenStream) -> TokenStream {
    let all: Vec<_> = programs.iter().zip(analyses).map(|(program, analysis)| Analysed { program, analysis }).gather();
    match all[0] {
        team if team.program.roster.is_some() => generate::generate_team(team, &all[1..], sources, preface),
        Analysed { program, analysis } => {
            generate::generate(program, sources, analysis, &layout::lay_out(program, analysis), preface)
        }
    }
}
