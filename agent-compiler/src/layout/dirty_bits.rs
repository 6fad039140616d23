//! The runtime's `DirtyBits` masks: what a change may have changed, and which changes a condition cares about.

use super::tables::Tables;
use crate::analyse::Write;
use crate::logic::cond::{Cond, Relation};
use crate::model::{PredicateId, PredicateKind};
use dribble_agent_runtime::private::{DirtyBits, dirtied_by};

const SENTENCES: DirtyBits = 1 << 63;

impl Tables<'_> {
    /// A flag's place is its bit, so that a percept can work out its mask without a table.
    fn dirty(&self, predicate: PredicateId, gains: bool) -> DirtyBits {
        let atoms = &self.analysis.vocabulary.atoms;
        let place = match self.is_flag(predicate) {
            true => (atoms.blocks[predicate].first - atoms.open_end) as usize,
            false => self.flags().len() + predicate.0 as usize,
        };
        dirtied_by(place, gains)
    }

    pub fn any_change(&self, predicates: impl IntoIterator<Item = PredicateId>) -> DirtyBits {
        predicates.into_iter().fold(0, |mask, it| mask | self.dirty(it, true) | self.dirty(it, false))
    }

    /// The changes that can break a law, or change what is entailed.
    pub fn constrained(&self) -> DirtyBits {
        let sentences = if self.analysis.vocabulary.sentence_count > 0 { SENTENCES } else { 0 };
        self.any_change(self.analysis.laws.constrained.iter().copied()) | sentences
    }

    pub fn dirtied_by(&self, writes: &[Write]) -> DirtyBits {
        let dirty = |write: &Write| match write.relation {
            Relation::Atom(it) if !(write.adds && self.program.predicates[it].one) => self.dirty(it, write.adds),
            Relation::Atom(it) | Relation::Held(it, _) => self.any_change([it]),
            _ => SENTENCES,
        };
        writes.iter().map(dirty).fold(0, |mask, dirty| mask | dirty)
    }

    /// The changes that can give `cond` the truth value `value`.
    pub fn can_make(&self, cond: &Cond, value: bool) -> DirtyBits {
        let mut seen = std::collections::BTreeSet::new();
        cond.visit_signed(value, &mut |relation, sign| _ = seen.insert((relation, sign)));
        let mask = |(relation, sign)| match relation {
            Relation::Atom(it) if self.program.predicates[it].kind == PredicateKind::Closed => self.dirty(it, sign),
            _ => {
                let inferred = matches!(relation, Relation::Implied(..) | Relation::Believed(_));
                let inputs = self.analysis.vocabulary.inputs(&Cond::Holds(relation, Vec::new()));
                self.any_change(inputs) | if inferred { self.constrained() } else { 0 }
            }
        };
        seen.into_iter().map(mask).fold(0, |all, mask| all | mask)
    }
}
