//! Delete-and-rederive, as `analyse::Mending` describes it.
//!
//! A component has two sets of marks among the beliefs' fields. `suspects` may have become false, and `candidates` may
//! have become true. They also serve as its worklists, and are empty again when `derive` returns, so states stay canonical.

use super::Generator;
use super::flood::{Follow, Links, Target, padded, set_size};
use crate::analyse::{Component, Derivation, Mending, Trigger};
use crate::gather::Gather;
use crate::generate::tokens::{count, numbered};
use crate::layout::flood::{Cursor, Link};
use crate::layout::{Order, Width};
use crate::logic::atoms::Block;
use crate::logic::cond::{Cond, Relation};
use crate::logic::facts::tuple_count;
use crate::logic::variables::{Substitution, terms_of};
use crate::model::{PredicateId, Term, VariableId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::{BTreeMap, BTreeSet};

/// Deleting and rederiving an atom costs about three times as much as deriving it, and in a graph with cycles a deletion
/// that gets past one atom in so many tends to take them all. From there the component is derived anew.
const DELETED_SHARE: u64 = 4;

/// One component's marks.
struct Marks {
    suspects: Ident,
    candidates: Ident,
    blocks: BTreeMap<PredicateId, Block>,
    end: u64,
}

impl Marks {
    fn target(&self, set: &Ident, predicate: PredicateId) -> Target {
        Target { set: quote!(self.#set), block: self.blocks[&predicate].clone() }
    }
}

fn holds(predicate: PredicateId, arguments: &[Term]) -> Cond {
    Cond::Holds(Relation::Atom(predicate), arguments.to_vec())
}

impl<'a> Generator<'a> {
    fn mended_components(&self) -> impl Iterator<Item = (usize, &'a Mending)> + use<'a> {
        self.analysis.vocabulary.stored.iter().enumerate().filter_map(|(index, it)| Some((index, it.mending.as_ref()?)))
    }

    fn marks(&self, index: usize) -> Marks {
        let (vocabulary, mut blocks, mut end) = (&self.analysis.vocabulary, BTreeMap::new(), 0);
        for member in vocabulary.stored[index].members() {
            let block = padded(vocabulary.atoms.domains(member).to_vec(), end);
            end = block.end();
            blocks.insert(member, block);
        }
        // No `_` before the number: that is the form of the predicates' fields.
        let [suspects, candidates] = ["suspects", "candidates"].map(|it| quote::format_ident!("{it}{index}"));
        Marks { suspects, candidates, blocks, end }
    }

    /// The name and the type of each.
    pub(in crate::generate) fn mark_fields(&self) -> Vec<(Ident, TokenStream)> {
        let fields = |(index, _)| {
            let Marks { suspects, candidates, end, .. } = self.marks(index);
            let size = set_size(end);
            [suspects, candidates].map(|name| (name, quote!(AtomSet #size)))
        };
        self.mended_components().flat_map(fields).gather()
    }

    /// Marks the derived atoms that a write may affect, if any depend on the predicate.
    pub(in crate::generate) fn mark_call(
        &self,
        id: PredicateId,
        arguments: &[Ident],
        adds: bool,
    ) -> Option<TokenStream> {
        let is_watched =
            self.mended_components().any(|(_, it)| it.watches.iter().any(|watch| watch.trigger.predicate == id));
        let name = self.writer_name(if adds { "mark_added" } else { "mark_removed" }, id);
        is_watched.then(|| quote!(self.#name(#(#arguments),*);))
    }

    pub(super) fn define_markers(&mut self) {
        let watched: BTreeSet<_> =
            self.mended_components().flat_map(|(_, it)| &it.watches).map(|it| it.trigger.predicate).gather();
        for id in watched {
            let parameters = self.planner.variables.fresh_for(self.analysis.vocabulary.atoms.domains(id));
            let (names, held) = (self.locals(&parameters), self.cond(&holds(id, &terms_of(&parameters))));
            let [added, removed] = ["mark_added", "mark_removed"].map(|verb| self.writer_name(verb, id));
            let [mark_added, mark_removed] = [true, false].map(|adds| self.mark(id, &names, adds));
            let replaced = self.program.predicates[id].one.then(|| self.mark_replaced(id, &parameters));
            self.helpers.push(quote! {
                #[inline]
                fn #added(&mut self, #(#names: Int),*) { if !(#held) { #replaced #mark_added } }

                #[inline]
                fn #removed(&mut self, #(#names: Int),*) { if #held { #mark_removed } }
            });
        }
    }

    /// Adding a value to a `one` place removes the old one.
    fn mark_replaced(&mut self, id: PredicateId, parameters: &[VariableId]) -> Option<TokenStream> {
        let (&value, keys) = parameters.split_last()?;
        let old = self.planner.variables.fresh("old", self.planner.variables.domain(value).clone());
        let replaced = [keys, &[old]].concat();
        let mark = self.before_write(id, &self.locals(&replaced), false)?;
        Some(self.each(&[old], &holds(id, &terms_of(&replaced)), Order::Any, mark))
    }

    fn mark(&mut self, id: PredicateId, arguments: &[Ident], adds: bool) -> TokenStream {
        let mut statements = TokenStream::new();
        for (index, mending) in self.mended_components() {
            let marks = self.marks(index);
            for watch in mending.watches.iter().filter(|it| it.trigger.predicate == id) {
                let (names, gains) = (self.locals(&watch.trigger.variables), watch.positive == adds);
                let set = if gains { &marks.candidates } else { &marks.suspects };
                for derivation in &watch.trigger.derivations {
                    let link = self.link(derivation, Some(!gains));
                    let gather = self.put_found(&link, &marks.target(set, derivation.predicate));
                    statements.extend(quote!({ #(let #names = #arguments;)* #gather }));
                }
            }
        }
        statements
    }

    /// With `stored`, it leads only to the atoms that are stored, or only to the others.
    fn link(&self, Derivation { predicate, variables, cond }: &Derivation, stored: Option<bool>) -> Link {
        let target = terms_of(&variables[..self.analysis.vocabulary.atoms.domains(*predicate).len()]);
        let filter = stored.map_or(Cond::TRUE, |it| holds(*predicate, &target).signed(it));
        Link { variables: variables.clone(), context: cond.clone().and(filter), target }
    }

    /// Defines `derive_N`, which starts from nothing, and `mend_N`, which is false if it has given up.
    pub(super) fn define_mending(&mut self, index: usize, component: &Component, mending: &Mending) {
        let marks = self.marks(index);
        let Marks { suspects, candidates, .. } = &marks;
        let [derive, mend, spread] = ["derive", "mend", "spread"].map(|it| numbered(it, index));
        let clear: Vec<_> = component.members().map(|it| self.writer_name("clear", it)).gather();
        let seed = |it: &Derivation| self.put_found(&self.link(it, None), &marks.target(suspects, it.predicate));
        let seeds: TokenStream = component.seeds.iter().map(seed).collect();
        let (delete, test) = (self.delete(&marks, mending), self.test_candidates(&marks, component));
        let consequences = self.spread(&marks, component);
        self.helpers.push(quote! {
            fn #derive(&mut self) {
                #(self.#clear();)*
                (self.#suspects, self.#candidates) = (Blank::BLANK, Blank::BLANK);
                #seeds
                self.#spread();
            }

            #[inline]
            fn #mend(&mut self) -> bool {
                #delete
                if !self.#candidates.is_empty() { #test self.#spread(); }
                true
            }

            #[inline]
            fn #spread(&mut self) { #consequences }
        });
    }

    /// A loop that empties `set`, and runs the code that `visit` gives for each word of a trigger's atoms.
    fn drain(
        &mut self,
        marks: &Marks,
        set: &TokenStream,
        triggers: &[Trigger],
        mut visit: impl FnMut(&mut Self, &Trigger, &Cursor) -> TokenStream,
    ) -> TokenStream {
        let mut arms = Vec::new();
        for trigger in triggers {
            let (block, Some(at)) = (&marks.blocks[&trigger.predicate], self.planner.cursor(&trigger.variables)) else {
                continue;
            };
            let (first, end) = (count(block.first / 64), count(block.end() / 64));
            let (bind, visit) = (self.let_cursor(&at, block), visit(self, trigger, &at));
            arms.push(quote!(#first..#end => { #bind #visit }));
        }
        quote!(while let Some((word, mut from)) = #set.pop_word() { match word { #(#arms)* _ => {} } })
    }

    /// Keeps in `from` the atoms that are stored, or the others: an atom can be marked again while it waits its turn.
    fn keep_stored(&mut self, trigger: &Trigger, at: &Cursor, stored: bool) -> Option<TokenStream> {
        let row = self.planner.row_at(at, &holds(trigger.predicate, &terms_of(&trigger.variables)).signed(stored))?;
        let row = self.row(&row, Width::U64);
        Some(quote!(from &= #row;))
    }

    fn links(&mut self, marks: &Marks, trigger: &Trigger, at: &Cursor, stored: Option<bool>) -> Links {
        let mut links = Links::default();
        for it in &trigger.derivations {
            let (link, to) = (self.link(it, stored), marks.target(&marks.suspects, it.predicate));
            self.plan_link(&mut links, at, &link, to, it.predicate == trigger.predicate);
        }
        links
    }

    /// A member's body, or the part of it that needs no member, for the trigger's atom.
    fn body_of(&mut self, trigger: &Trigger, is_outright: bool) -> Cond {
        let vocabulary = &self.analysis.vocabulary;
        let definition = &vocabulary.derived[&trigger.predicate];
        let seed = vocabulary.stored.iter().flat_map(|it| &it.seeds).find(|it| it.predicate == trigger.predicate);
        let body = seed.filter(|_| is_outright).map_or(&definition.body, |it| &it.cond);
        let mut arguments: Substitution =
            definition.parameters.iter().copied().zip(terms_of(&trigger.variables)).gather();
        self.planner.variables.instantiate(body, &mut arguments)
    }

    /// The atoms of the cursor's word that need no member to hold, if bit operations can tell.
    fn outright_row(&mut self, trigger: &Trigger, at: &Cursor) -> Option<TokenStream> {
        let outright = self.body_of(trigger, true);
        let row = self.planner.row_at(at, &outright)?;
        Some(self.row(&row, Width::U64))
    }

    /// The first phase. Dependants are found while the atom is still there, since one may rest on it twice.
    fn delete(&mut self, marks: &Marks, mending: &Mending) -> TokenStream {
        let Marks { suspects, candidates, .. } = marks;
        let deletion = self.drain(marks, &quote!(self.#suspects), &mending.dependants, |this, trigger, at| {
            let (keep, links) = (this.keep_stored(trigger, at, true), this.links(marks, trigger, at, Some(true)));
            let Follow { saturate, of_word, of_atom } = this.follow(at, &links);
            let remove = this.write(Relation::Atom(trigger.predicate), &terms_of(&trigger.variables), false);
            let is_chain = mending.chain.is_some() && !links.has_shifts();
            let count_it = (!is_chain).then(|| quote!(deleted += 1;));
            let (mut keep, mut of_atom) = (quote!(#keep), quote!(#of_atom #remove #count_it));
            // What holds outright stays, unless a shift takes its whole word.
            if !links.has_shifts() {
                if let Some(outright) = this.outright_row(trigger, at) {
                    keep.extend(quote!(from &= !(#outright);));
                } else {
                    let outright = this.body_of(trigger, true);
                    let outright = this.cond(&outright);
                    of_atom = quote!(if !(#outright) { #of_atom });
                }
            }
            let of_atoms = this.each_atom(at, &of_atom);
            if is_chain {
                return quote!(#keep #of_atoms);
            }
            let most = count(marks.blocks.values().map(|it| tuple_count(&it.domains)).sum::<u64>() / DELETED_SHARE);
            quote! {
                if deleted > #most { return false; }
                #keep #saturate #of_word #of_atoms
                self.#candidates.merge_word(word, from);
            }
        });
        let Some((chain, trigger)) = mending.chain.as_ref().zip(mending.dependants.first()) else {
            return quote!(let mut deleted = 0_usize; #deletion);
        };
        let (walk, parameters) =
            (self.function_name(Relation::Atom(trigger.predicate)), self.locals(&trigger.variables));
        self.define_search(trigger.predicate, chain);
        let acquit = self.drain(marks, &quote!(marked), &mending.dependants, |this, _, at| {
            let keep = quote!(if !self.#walk(#(#parameters),*) { self.#suspects.merge_word(word, 1 << bit); });
            this.each_atom(at, &keep).unwrap_or_default()
        });
        quote! {
            if !self.#suspects.is_empty() {
                let (mut marked, mut deleted) = (::core::mem::replace(&mut self.#suspects, Blank::BLANK), 0_usize);
                #acquit
                #deletion
            }
        }
    }

    /// The candidates that hold move to the set of suspects, which is empty by now, to wait for `spread`.
    fn test_candidates(&mut self, marks: &Marks, component: &Component) -> TokenStream {
        let Marks { suspects: proved, candidates, .. } = marks;
        self.drain(marks, &quote!(self.#candidates), &component.triggers, |this, trigger, at| {
            let body = this.body_of(trigger, false);
            let (body, outright) = (this.cond(&body), this.outright_row(trigger, at).unwrap_or(quote!(0)));
            let test = this.each_atom(at, &quote!(holding |= u64::from(#body) << bit;));
            quote! {
                let mut holding = from & (#outright);
                from ^= holding;
                #test
                self.#proved.merge_word(word, holding);
            }
        })
    }

    /// Semi-naive evaluation: stores each waiting atom, and draws its consequences.
    fn spread(&mut self, marks: &Marks, component: &Component) -> TokenStream {
        let proved = &marks.suspects;
        self.drain(marks, &quote!(self.#proved), &component.triggers, |this, trigger, at| {
            let (keep, links) = (this.keep_stored(trigger, at, false), this.links(marks, trigger, at, None));
            let Follow { saturate, of_word, of_atom } = this.follow(at, &links);
            let add = this.write(Relation::Atom(trigger.predicate), &terms_of(&trigger.variables), true);
            let of_atoms = this.each_atom(at, &quote!(#add #of_atom));
            quote!(#keep #saturate #of_atoms #of_word)
        })
    }
}
