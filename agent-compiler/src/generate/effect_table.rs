//! `do` bodies as rows of a table.

use super::Generator;
use super::tokens::{count, mask};
use crate::gather::Gather;
use crate::layout::effect_table::{EffectRow, EffectTable, Shift};
use crate::layout::tables::Store;
use crate::model::PredicateId;
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    /// Defines the table, and returns the statements that carry out the row of `instance`.
    pub(super) fn carry_out_row(&mut self, table: &EffectTable) -> TokenStream {
        let Some((&last, spare)) = table.rows.last_key_value() else { return TokenStream::new() };
        let rows = (0..=last).map(|rule| self.effect_row(table, table.rows.get(&rule).unwrap_or(spare)));
        let (word, flags, places) = (table.word, self.tables().shared(Store::Flags).word, count(table.places.len()));
        let (len, rows) = (count(last + 1), Vec::from_iter(rows));
        self.constants
            .push(quote!(static EFFECTS: [EffectRow<super::Action, #flags, #word, #places>; #len] = [#(#rows),*];));
        let writes = table.rows.values().flat_map(|row| &self.analysis.actions[row.action].effects.writes);
        let dirty = mask(self.tables().dirtied_by(&Vec::from_iter(writes.cloned())));
        quote! {
            let Some(row) = EFFECTS.get(instance.rule as usize) else { return Progress::NotBegun };
            match host.perform(row.action) {
                Outcome::Done => { mind.beliefs.write_row(row); mind.commit(#dirty); }
                outcome => return Progress::Suspended { done: 0, witness: mind.beliefs.first_witness(instance.instance()), outcome },
            }
        }
    }

    fn effect_row(&self, table: &EffectTable, row: &EffectRow) -> TokenStream {
        let action = &self.program.actions[row.action];
        let types = action.parameters.iter().filter_map(|&it| self.program.variables[it].declared);
        let arguments: Vec<_> = types.zip(&row.arguments).map(|(id, &value)| self.typed_constant(id, value)).gather();
        let action = self.symbol_variant(&action.item, &arguments);
        let bit =
            |flag: &PredicateId| self.tables().flags().iter().position(|it| it == flag).map_or(0, |at| 1_u64 << at);
        let cleared = mask(row.flags.keys().map(bit).sum());
        let set = mask(row.flags.iter().filter(|(_, adds)| **adds).map(|(flag, _)| bit(flag)).sum());
        let shifts = table.places.iter().map(|place| {
            let Shift { keeps, add } = row.places.get(place).copied().unwrap_or(Shift { keeps: true, add: 0 });
            let (keep, add) =
                (mask(if keeps { table.word.greatest() } else { 0 }), mask(add as u64 & table.word.greatest()));
            quote!(Shift { keep: #keep, add: #add })
        });
        quote!(EffectRow { action: super::Action::#action, keep: !#cleared, set: #set, places: [#(#shifts),*] })
    }

    /// Once it is known which places are `followed`, by a view or by [`Self::before_write`]. Those go through their writers.
    pub(super) fn define_row_writer(&mut self, table: &EffectTable, followed: impl Fn(PredicateId) -> bool) {
        let places = table.places.iter().enumerate().map(|(column, &place)| {
            let (column, field) = (count(column), self.store_name(Store::Predicate(place)));
            let (shift, add) = (quote!(row.places[#column]), self.writer_name("add", place));
            let new = quote!(#shift.applied_to(self.#field.get(0)));
            let value = self.value_at(new.clone(), &self.analysis.vocabulary.atoms.domains(place)[0]);
            match followed(place) {
                true => quote!(if #new != self.#field.get(0) { self.#add(#value); }),
                false => quote!(self.#field.put(0, #new);),
            }
        });
        let flags = (!self.tables().flags().is_empty())
            .then(|| quote!(self.flags.mask_word(0, row.keep.into(), row.set.into());));
        let (word, flag_word, len) = (table.word, self.tables().shared(Store::Flags).word, count(table.places.len()));
        self.helpers.push(quote! {
            #[inline(always)]
            fn write_row(&mut self, row: &EffectRow<super::Action, #flag_word, #word, #len>) { #flags #(#places)* }
        });
    }
}
