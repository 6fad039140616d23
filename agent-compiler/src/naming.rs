//! The Rust names of the things that a program declares.

use proc_macro2::{Ident, Span};

/// The public types of every generated module.
pub const GENERATED_TYPES: [&str; 8] =
    ["Agent", "Belief", "Action", "Event", "Goal", "Step", "Transition", "Population"];

/// Those of a team and its members besides.
pub const TEAM_TYPES: [&str; 3] = ["Team", "Member", "Message"];

/// What a team's module or its `Team` has, and so no member can be called.
pub const TEAM_ITEMS: [&str; 19] = [
    "new",
    "with_seed",
    "step",
    "run",
    "observe",
    "update",
    "set",
    "believes",
    "beliefs",
    "mail_of",
    "advance",
    "next_deadline",
    "snapshot",
    "restore",
    "explain",
    "check",
    "checks",
    "__team",
    "__runtime",
];

/// The keywords of any edition that can be written raw.
const KEYWORDS: [&str; 48] = [
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn", "else", "enum",
    "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop", "macro", "match", "mod", "move",
    "mut", "override", "priv", "pub", "ref", "return", "static", "struct", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// The variant for a predicate, action, event or typed goal: `in_cart` gives `InCart`.
pub fn camel_case(name: &str) -> String {
    let mut camel = String::with_capacity(name.len());
    for word in name.split('_') {
        let mut letters = word.chars();
        camel.extend(letters.next().into_iter().flat_map(char::to_uppercase));
        camel.push_str(letters.as_str());
    }
    camel
}

/// Whether Rust has an identifier for `text`, raw or not.
pub fn is_expressible(text: &str) -> bool {
    let mut letters = text.chars();
    letters.next().is_some_and(|first| first == '_' || unicode_ident::is_xid_start(first))
        && letters.all(unicode_ident::is_xid_continue)
        && !matches!(text, "_" | "self" | "Self" | "super" | "crate")
}

/// The identifier for `text`, raw where it is a keyword.
///
/// What Rust cannot express gets a stand-in. The resolver refuses such names wherever they would be public.
pub fn ident(text: &str, span: Span) -> Ident {
    if KEYWORDS.contains(&text) {
        Ident::new_raw(text, span)
    } else if is_expressible(text) {
        Ident::new(text, span)
    } else {
        let letters: String = text.chars().filter(|letter| unicode_ident::is_xid_continue(*letter)).collect();
        Ident::new(&format!("_{letters}_"), span)
    }
}
