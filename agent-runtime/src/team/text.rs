//! Reading and writing what belongs to a member.

use super::{Crew, Role};
use crate::ParseError;
use crate::machine::inspect::Listed;
use crate::text::parse::parse_symbol;
use crate::text::schema::Symbol;
use core::fmt;

/// Splits `bidder(0).won`.
pub fn parse_dotted<Member: Symbol>(text: &str) -> Result<(Member, &str), ParseError> {
    let (member, own) = text.split_once('.').ok_or_else(|| ParseError::__undotted(text))?;
    Ok((parse_symbol(member)?, own))
}

/// The mailboxes that are not empty, as `Debug` shows them.
pub struct Mail<F>(pub F);

impl<F: Fn(&mut fmt::DebugMap<'_, '_>)> fmt::Debug for Mail<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut map = f.debug_map();
        self.0(&mut map);
        map.finish()
    }
}

impl<C: super::Cast> Crew<C> {
    pub fn list_mail<P: Role<Cast = C>>(&self, map: &mut fmt::DebugMap<'_, '_>) {
        for position in (0..P::MEMBERS.len()).filter(|&it| self.mail::<P>(it).next().is_some()) {
            if let Some(member) = P::member(position) {
                map.entry(&format_args!("{member}"), &Listed(|| self.mail::<P>(position)));
            }
        }
    }
}
