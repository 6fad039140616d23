//! Tokens to syntax. After a mistake the parser goes on with the next step or item.

mod claim;
mod cursor;
mod declaration;
mod foreign_syntax;
mod formula;
mod item;
mod module;
mod recovery;
mod rule;
mod rust;
mod step;
pub mod syntax;
mod team;
mod term;

use rustc_hash::FxHashSet;

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Sources, Span, TokenKind};
pub use term::whole_number;

type Parsed<T> = Result<T, Box<Diagnostic>>;

/// The words that cannot be names.
const RESERVED: [&str; 13] =
    ["true", "false", "if", "else", "while", "for", "forall", "exists", "wait", "fail", "adopt", "drop", "do"];

/// The words that go on after a whole formula. Elsewhere they are names.
const AFTER_FORMULA: [&str; 8] = ["until", "weak_until", "unless", "leadsto", "ensures", "when", "redo", "retry"];

/// The other words that mean something in some place, and are names elsewhere.
#[rustfmt::skip]
const CONTEXTUAL: [&str; 42] = [
    "mod", "one", "by", "lowest", "highest", "new", "count", "abs", "min", "max", "B", "G", "let", "activate", "send",
    "sleep", "try", "within", "provided", "invariant", "init", "done", "blocked", "idle", "stopped", "committed",
    "enabled", "achieves", "maintains", "intends", "can", "after", "execute", "commit", "uncommit", "all", "some",
    "next", "always", "eventually", "pub", "i32",
];

/// Every word of the language.
pub fn keywords() -> impl Iterator<Item = &'static str> {
    item::KEYWORDS.into_iter().chain(RESERVED).chain(AFTER_FORMULA).chain(CONTEXTUAL)
}

struct Parser<'a> {
    sources: &'a mut Sources,
    errors: &'a mut Vec<Diagnostic>,
    module: syntax::Module,
    /// The next token.
    at: u32,
    /// Levels of nesting around the next token.
    depth: usize,
    /// The greatest `depth` in this item.
    deepest: usize,
    /// `else if` branches around the next token.
    else_ifs: usize,
    /// Whether the words of checks have their meaning.
    in_check: bool,
    /// Whether an instance of a rule may stand among steps.
    in_triple: bool,
    /// Whether a rule's condition is being read, after which no word but `by` goes on.
    in_rule: bool,
    /// Whether the terms being read are those of a `const` or a range.
    in_constant: bool,
    /// The lane whose items are being read.
    lane: Option<item::Header>,
    /// The name of the `agent` item whose items are being read.
    agent: Option<Span>,
    /// There has been an `agent` item, so a dot may follow the name of a member.
    is_team: bool,
    /// Predicates and defs, which hide the words of checks. Known once all other items are read.
    declared: FxHashSet<String>,
    claims: Vec<claim::Deferred>,
    /// The files being read, outermost first.
    including: Vec<FileId>,
    included: Vec<FileId>,
}

/// Reads the module that starts at the token `first`, and the files that it includes.
pub fn parse(sources: &mut Sources, first: u32, errors: &mut Vec<Diagnostic>) -> syntax::Module {
    Parser::new(sources, first, errors).program()
}

/// Reads the module in the file that the string at the token `first` names.
pub fn parse_named_file(sources: &mut Sources, first: u32, errors: &mut Vec<Diagnostic>) -> syntax::Module {
    let mut parser = Parser::new(sources, first, errors);
    let file = parser.sources.load(Span::at(first), parser.errors).map_err(Box::new).and_then(|file| {
        parser.advance();
        parser.eat(",");
        if parser.kind() == TokenKind::End {
            Ok(file)
        } else {
            Err(parser.expected_with("nothing after the path", "name one file; it can `include` others"))
        }
    });
    let Some(file) = parser.reported(file) else { return syntax::Module::default() };
    parser.including.push(file);
    parser.at = parser.sources.file(file).first_token;
    parser.program()
}

impl<'a> Parser<'a> {
    fn new(sources: &'a mut Sources, at: u32, errors: &'a mut Vec<Diagnostic>) -> Self {
        Self {
            sources,
            errors,
            module: syntax::Module::default(),
            at,
            depth: 0,
            deepest: 0,
            else_ifs: 0,
            in_check: false,
            in_triple: false,
            in_rule: false,
            in_constant: false,
            lane: None,
            agent: None,
            is_team: false,
            declared: FxHashSet::default(),
            claims: Vec::new(),
            including: Vec::new(),
            included: Vec::new(),
        }
    }

    fn program(mut self) -> syntax::Module {
        self.main_module();
        self.deferred_claims();
        self.module
    }
}
