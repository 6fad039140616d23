//! `new`: noting atoms, keeping notes when the host writes, and passing over rules that have no news.

use super::Generator;
use super::rules::Planned;
use super::tokens::{array, count, ident, int, mask, numbered};
use crate::analyse::triggers::note_writes;
use crate::analyse::{Rule, Write};
use crate::gather::Gather;
use crate::layout::Order;
use crate::layout::tables::Store;
use crate::logic::atoms::Block;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::terms_of;
use crate::model::{Note, PredicateId, PredicateKind, Value, VariableId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::BTreeMap;

/// Notes in fewer words, or of fewer rules, are searched about as fast as they are summed up.
const FEWEST_SUMMED_WORDS: u64 = 8;

/// So many notes that are flags are written through a table of masks, which takes no jump.
const FEWEST_TABLED_NOTES: usize = 4;
const MOST_TABLED_WORDS: u64 = 4096;

/// What the host's `set` does to notes. Its code can read `positive`.
pub(super) struct Renewal {
    /// It is harmless where nothing changes.
    pub tabled: Option<TokenStream>,
    /// For a change alone.
    pub branched: Option<TokenStream>,
}

/// The field that counts the atoms of some notes.
pub(super) fn news_name(group: usize) -> Ident {
    ident(&format!("news{group}"))
}

impl Generator<'_> {
    pub(super) fn trigger_methods(&mut self) -> TokenStream {
        let rules = &self.analysis.rules;
        let reacts = rules.iter().any(|it| it.reacts_at_once()).then(|| {
            quote!(
                const REACTS_AT_ONCE: bool = true;
            )
        });
        let (mut numbers, mut arms, mut rows) = (Vec::new(), Vec::new(), BTreeMap::new());
        let has_flags = |rule: &Rule| rule.triggers.iter().any(|it| self.tables().is_flag(it.note));
        let is_tabled = rules.iter().filter(|rule| has_flags(rule)).count() >= FEWEST_TABLED_NOTES;
        for (number, rule) in rules.iter().enumerate().filter(|(_, it)| !it.triggers.is_empty()) {
            let (mut writes, literal) = (rule.noting.writes.clone(), count(number));
            let flags = writes.extract_if(.., |it| is_tabled && it.arguments.is_empty());
            rows.insert(number as u64, flags.filter_map(|it| it.predicate()).gather());
            if !writes.is_empty() {
                let (bind, writes) = (self.let_values(&rule.variables), self.writes(&writes));
                arms.push(quote!(#literal => { #bind #writes }));
            }
            numbers.push(literal);
        }
        let tabled = self.put_flags(&rows, &quote!(instance.rule as usize), &quote!(false), &quote!(false));
        let inline = self.inlining(arms.len());
        let methods = (!numbers.is_empty()).then(|| {
            quote! {
                #[inline(always)]
                fn has_triggers(rule: u16) -> bool { matches!(rule, #(#numbers)|*) }

                #inline
                fn note(&mut self, instance: Unpacked<Self::Values>) { #tabled match instance.rule { #(#arms)* _ => {} } }
            }
        });
        quote!(#reacts #methods)
    }

    /// Where the flags of row `index` are `kept`, they stay; then those that are `set` are set.
    fn put_flags(
        &mut self,
        rows: &BTreeMap<u64, Vec<PredicateId>>,
        index: &TokenStream,
        kept: &TokenStream,
        set: &TokenStream,
    ) -> TokenStream {
        let (word, mut columns) = (self.tables().shared(Store::Flags).word, BTreeMap::<u64, BTreeMap<u64, u64>>::new());
        for (&row, bit) in rows.iter().flat_map(|(row, flags)| flags.iter().map(move |it| (row, it))) {
            let bit = self.flag_bit(*bit);
            *columns.entry(bit / word.bits()).or_default().entry(row).or_default() |= 1 << (bit % word.bits());
        }
        let mut code = TokenStream::new();
        for (at, masks) in columns {
            let (first, last) = (masks.keys().copied().min().unwrap_or(0), masks.keys().copied().max().unwrap_or(0));
            let (len, lowest) = (last + 1 - first, masks[&first].trailing_zeros());
            let is_diagonal =
                (first..=last).all(|row| masks.get(&row).copied() == 1_u64.checked_shl(lowest + (row - first) as u32));
            let (masks, name) = (
                array(len, 0, masks.into_iter().map(|(row, mask)| (row - first, mask))),
                numbered("NOTES", self.constants.len()),
            );
            let [at, len, first, lowest] = [at, len, first, lowest.into()].map(count);
            let mask = if is_diagonal {
                quote!(u64::from(is_written & (row < #len)) << (row.wrapping_add(#lowest) % 64))
            } else {
                self.constants.push(quote!(static #name: [#word; #len] = #masks;));
                quote!(#name.get(row).map_or(0, |&mask| u64::from(mask)) & all_bits_if::<u64>(is_written))
            };
            code.extend(quote! {
                let row = usize::wrapping_sub(#index, #first);
                let mask = |is_written: bool| #mask;
                self.flags.mask_word(#at, !mask(!#kept), mask(#set));
            });
        }
        code
    }

    fn flag_bit(&self, flag: PredicateId) -> u64 {
        self.tables().primary(Relation::Atom(flag)).map_or(0, |view| view.block.first)
    }

    /// For the host's `set` of one of `flags`, which is the one at `flag`.
    pub(super) fn renew_flags(&mut self, flags: &[PredicateId]) -> Option<TokenStream> {
        let (mut rows, mut arms) = (BTreeMap::new(), Vec::new());
        for (bit, &flag) in (0_u64..).zip(flags) {
            let (plain, of_lanes): (Vec<_>, Vec<_>) =
                self.program.notes_of(flag).iter().partition(|it| it.lanes_apart().is_empty());
            rows.insert(bit, plain.iter().map(|note| note.predicate).gather());
            let (bit, change) = (count(bit), (!of_lanes.is_empty()).then(|| self.change_notes(flag, &of_lanes, &[])));
            arms.extend(change.map(|change| quote!(#bit => { #change })));
        }
        let mut put = self.put_flags(&rows, &quote!(flag), &quote!(positive), &quote!(is_news));
        // A program with lanes comes here only if the flag changes.
        put.extend((!arms.is_empty()).then(|| quote!(match flag { #(#arms)* _ => {} })));
        (!put.is_empty()).then(|| quote!(let is_news = positive & !self.flags.get(flag); #put))
    }

    /// For the host's `set` of an atom with arguments, which `holds` or not so far.
    pub(super) fn renew(&mut self, predicate: PredicateId, variables: &[VariableId], holds: &TokenStream) -> Renewal {
        let block = Block::packed(self.analysis.vocabulary.atoms.domains(predicate).to_vec(), 0);
        let (mut notes, mut rows) = (Vec::from_iter(self.program.notes_of(predicate)), BTreeMap::<_, Vec<_>>::new());
        let row = |note: &Note| {
            block.number(
                &note.constants.iter().copied().gather::<Option<Vec<_>>>().filter(|_| note.lanes_apart().is_empty())?,
            )
        };
        let tabled = notes.iter().filter_map(|note| row(note)).count();
        if !self.program.predicates[predicate].one
            && tabled >= FEWEST_TABLED_NOTES
            && block.end() * (tabled as u64).div_ceil(64) <= MOST_TABLED_WORDS
        {
            notes.retain(|note| row(note).map(|row| rows.entry(row).or_default().push(note.predicate)).is_none());
        }
        let index = self.index_in(&block, &terms_of(variables));
        let put = self.put_flags(&rows, &index, &quote!(positive), &quote!(is_news));
        let tabled = (!put.is_empty()).then(|| quote!(let is_news = positive & !(#holds); #put));
        let branched = (!notes.is_empty()).then(|| self.change_notes(predicate, &notes, variables));
        Renewal { tabled, branched }
    }

    /// Notes with a constant are found by a jump.
    fn change_notes(&mut self, predicate: PredicateId, notes: &[&Note], variables: &[VariableId]) -> TokenStream {
        let declared = &self.program.predicates[predicate];
        let keys = &variables[..variables.len() - usize::from(declared.one)];
        let column = (0..keys.len()).max_by_key(|&at| notes.iter().filter(|it| it.constants[at].is_some()).count());
        let mut groups = BTreeMap::<Option<Value>, Vec<&Note>>::new();
        notes.iter().for_each(|note| groups.entry(column.and_then(|at| note.constants[at])).or_default().push(note));
        let (mut always, mut arms) = (TokenStream::new(), Vec::new());
        for (key, notes) in groups {
            let [add, remove] = [true, false].map(|adds| {
                let (relation, arguments) = (Relation::Atom(predicate), terms_of(variables));
                self.write_notes(&notes, &Write { variables: Vec::new(), guard: Cond::TRUE, adds, relation, arguments })
            });
            let change = quote!(if positive { #add } else { #remove });
            match key.map(int) {
                Some(key) => arms.push(quote!(#key => #change,)),
                None => always = change,
            }
        }
        let key = column.filter(|_| !arms.is_empty()).map(|at| self.local(keys[at])).into_iter();
        let arms = quote!(#(#arms)* _ => {});
        quote!(#always #(match #key { #arms })*)
    }

    /// What goes with a write that changes every atom that it reaches.
    pub(super) fn write_notes(&mut self, notes: &[&Note], write: &Write) -> TokenStream {
        let writes = notes.iter().flat_map(|note| note_writes(self.program, &self.planner.variables, note, write));
        self.writes(&writes.gather::<Vec<_>>())
    }

    pub(super) fn inherit_notes(&mut self) -> Option<TokenStream> {
        let (program, mut arms) = (self.program, Vec::new());
        for (&of, notes) in
            program.notes.iter().filter(|(it, _)| program.predicates[**it].kind == PredicateKind::Closed)
        {
            let variables = self.planner.variables.fresh_for(self.analysis.vocabulary.atoms.domains(of));
            let (relation, arguments) = (Relation::Atom(of), terms_of(&variables));
            let removal = Write { variables: Vec::new(), guard: Cond::TRUE, adds: false, relation, arguments };
            let mut code = TokenStream::new();
            for note in notes {
                for Write { variables, guard, relation, arguments, .. } in
                    note_writes(program, &self.planner.variables, note, &removal)
                {
                    let was_new = self.reading(quote!(before), |it| it.cond(&Cond::Holds(relation, arguments.clone())));
                    let remove = self.write(relation, &arguments, false);
                    let each = self.each(&variables, &guard, Order::Any, quote!(if !(#was_new) { #remove }));
                    code.extend(quote!({ #each }));
                }
            }
            arms.push(self.match_symbol("Belief", &program.predicates[of].item, &variables).arm(code));
        }
        (!arms.is_empty()).then(|| {
            quote! {
                const HAS_NOTES: bool = true;

                #[cold]
                #[inline]
                fn inherit_notes(&mut self, before: &Self, belief: super::Belief) { match belief { #(#arms)* _ => {} } }
            }
        })
    }

    /// Splits the rules into runs, so that [`Self::has_news`] serves the long runs of rules with `new`.
    pub(super) fn runs_by_news<'r, 'p>(&self, mut rules: &'r [Planned<'p>]) -> Vec<&'r [Planned<'p>]> {
        let (mut runs, mut start) = (Vec::new(), 0);
        for run in rules.chunk_by(|a, b| a.numbered.rule.triggers.is_empty() == b.numbered.rule.triggers.is_empty()) {
            if self.first_notes(run).is_some() {
                runs.extend([&rules[..start], run]);
                (rules, start) = (&rules[start + run.len()..], 0);
            } else {
                start += run.len();
            }
        }
        runs.into_iter().chain([rules]).filter(|run| !run.is_empty()).gather()
    }

    /// A note of each of the rules, if they are worth summing up.
    fn first_notes(&self, rules: &[Planned]) -> Option<Vec<PredicateId>> {
        let notes: Vec<_> =
            rules.iter().map(|it| Some(it.numbered.rule.triggers.first()?.note)).gather::<Option<_>>()?;
        let words = |&note: &PredicateId| {
            let block = &self.analysis.vocabulary.atoms.blocks[note];
            if self.program.predicates[note].one { block.rows() } else { (block.end() - block.first).div_ceil(64) }
        };
        (notes.iter().map(words).sum::<u64>() >= FEWEST_SUMMED_WORDS).then_some(notes)
    }

    /// A test that fails if none of the rules has news: a mask for the notes that are flags, a counter for the others.
    pub(super) fn has_news(&mut self, rules: &[Planned]) -> Option<TokenStream> {
        let (flags, others): (Vec<_>, Vec<_>) =
            self.first_notes(rules)?.into_iter().partition(|&it| self.tables().is_flag(it));
        let (word, mut masks) = (self.tables().shared(Store::Flags).word, BTreeMap::<u64, u64>::new());
        for bit in flags.into_iter().map(|it| self.flag_bit(it)) {
            *masks.entry(bit / word.bits()).or_default() |= 1 << (bit % word.bits());
        }
        let masked = masks.into_iter().map(|(at, bits)| (count(at * word.bits()), mask(bits)));
        let mut tests: Vec<_> = masked.map(|(at, bits)| quote!(self.flags.slice::<#word>(#at) & #bits != 0)).gather();
        if !others.is_empty() {
            let group = self.news.iter().position(|known| *known == others).unwrap_or(self.news.len());
            self.news.extend((group == self.news.len()).then_some(others));
            let name = news_name(group);
            tests.push(quote!(self.#name != 0));
        }
        Some(quote!(#((#tests))|*))
    }

    /// A word with a bit for each of the first rules, as far as those ask for nothing but a flag of their own.
    pub(super) fn bare_triggers(&self, rules: &[Planned]) -> Option<(TokenStream, usize)> {
        let bit = |Planned { numbered, pattern, .. }: &Planned| {
            let (rule, first) = (numbered.rule, numbered.rule.triggers.first()?);
            let is_bare =
                pattern.as_ref()?.is_exact() && self.tables().is_flag(first.note) && rule.applies == first.is_new();
            is_bare.then(|| (numbered.number as u64, self.flag_bit(first.note)))
        };
        let (number, first) = bit(rules.first()?)?;
        let len =
            rules.iter().zip(0..64).take_while(|&(rule, at)| bit(rule) == Some((number + at, first + at))).count();
        let (first, all) = (count(first), mask(u64::MAX >> (64 - len)));
        (len >= FEWEST_TABLED_NOTES).then(|| (quote!((self.flags.window::<u64>(#first) & #all)), len))
    }

    /// For a write that has added or removed an atom.
    pub(super) fn count_news(&self, note: PredicateId, adds: bool) -> Option<TokenStream> {
        let (name, step) = (news_name(self.news.iter().position(|it| it.contains(&note))?), if adds { 1 } else { -1 });
        Some(quote!(self.#name = self.#name.wrapping_add_signed(#step);))
    }

    pub(super) fn recount_news(&mut self) -> TokenStream {
        let names = (0..self.news.len()).map(news_name);
        let mut code = quote!(#(self.#names = 0;)*);
        for note in self.news.concat() {
            let variables = self.planner.variables.fresh_for(self.analysis.vocabulary.atoms.domains(note));
            let (holds, count) = (Cond::Holds(Relation::Atom(note), terms_of(&variables)), self.count_news(note, true));
            let each = self.each(&variables, &holds, Order::Any, quote!(#count));
            code.extend(quote!({ #each }));
        }
        code
    }
}
