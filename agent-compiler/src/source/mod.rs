//! Program text: where it comes from, and where each token stands in it.

/// A run of tokens, by their numbers in [`Sources`]. Both ends are included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub first: u32,
    pub last: u32,
}
