//! The pages of the manual, so that `cargo test` compiles and runs their examples.
//!
//! A page whose examples need other crates goes in `tests/manual.rs`.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    coming_from: "../docs/coming-from.md",
    embedded: "../docs/embedded.md",
    errors: "../docs/errors.md",
    games: "../docs/games.md",
    language: "../docs/language.md",
    proofs: "../docs/proofs.md",
}

#[cfg(all(feature = "check", feature = "explain"))]
pages! {
    debugging: "../docs/debugging.md",
}

#[cfg(feature = "check")]
pages! {
    papers: "../docs/papers.md",
    readme: "../README.md",
    recipes: "../docs/recipes.md",
    teams: "../docs/teams.md",
    tutorial: "../docs/tutorial.md",
    verification: "../docs/verification.md",
}

#[cfg(feature = "population")]
pages! {
    populations: "../docs/populations.md",
}

/// Generated code in a crate of the previous edition.
///
/// ```edition2021
/// dribble_agent::include_agent!("tests/conformance/cases/dribble_plan_shapes.agent");
/// dribble_agent::include_agent!("tests/conformance/cases/logic_derived.agent");
/// dribble_agent::include_agent!("tests/conformance/cases/logic_sentences.agent");
/// dribble_agent::include_agent!("tests/conformance/cases/types_courier.agent");
/// dribble_agent::include_agent!("benches/workloads/guard.agent");
///
/// fn main() {
///     assert_eq!(guard::Agent::new().step(&mut ()).unwrap().to_string(), "rule idle");
/// }
/// ```
mod edition_2021 {}
