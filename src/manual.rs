//! The pages of the manual, so that `cargo test` compiles and runs their examples.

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
    readme: "../README.md",
    games: "../docs/games.md",
    language: "../docs/language.md",
    proofs: "../docs/proofs.md",
    tutorial: "../docs/tutorial.md",
}

#[cfg(all(feature = "check", feature = "explain"))]
pages! {
    debugging: "../docs/debugging.md",
}

#[cfg(feature = "check")]
pages! {
    verification: "../docs/verification.md",
}

#[cfg(feature = "serde")]
pages! {
    snapshots: "../docs/snapshots.md",
}

#[cfg(feature = "population")]
pages! {
    populations: "../docs/populations.md",
}
