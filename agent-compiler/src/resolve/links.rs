//! Which declaration each use of a name refers to, for editors.

use super::Resolver;
use crate::model::Name;
use crate::source::Span;

/// Two words, by the numbers of their tokens.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub used: u32,
    pub declared: u32,
}

impl Resolver<'_> {
    pub(super) fn link(&mut self, used: &Name, declared: Span) {
        self.links.push(Link { used: used.span.first, declared: declared.first });
    }
}
