//! Settling only what changed, with the runtime's `Chain`.

use super::Generator;
use super::tokens::{count, lists, mask};
use crate::gather::Gather;
use crate::layout::Width;
use crate::layout::chain::{Chain, Cut, Layered, Source, Uncut};
use crate::layout::tables::{BitArray, Store};
use crate::logic::cond::{Cond, Relation};
use crate::logic::theory::Case;
use crate::logic::variables::terms_of;
use crate::model::PredicateKind;
use dribble_agent_runtime::private::{Digits, Dimensions};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use std::collections::BTreeSet;

fn node_word(chain: &Chain) -> Width {
    Width::of_bits(chain.widest_cut() as u64)
}

/// A table of records, as bytes: rustc reads those far faster than numbers.
fn bytes_static<const N: usize>(name: &TokenStream, records: &[[u8; N]]) -> TokenStream {
    let (len, bytes) = (count(records.len() * N), Literal::byte_string(records.as_flattened()));
    quote!(static #name: Aligned<[u8; #len]> = Aligned(*#bytes);)
}

impl Generator<'_> {
    /// The type and the first value of the field `cuts`, which is empty where there is no room for tables.
    pub(super) fn cuts_field(&self) -> (TokenStream, TokenStream) {
        let Some(chain) = &self.chain else { return (quote!(Cuts<[u8; 0]>), quote!(Blank::BLANK)) };
        let side = |nodes: fn(&Cut) -> u64| {
            let runs = chain.cuts.chunk_by(|a, b| nodes(a) == nodes(b));
            let (values, counts): (Vec<_>, Vec<_>) = runs.map(|run| (mask(nodes(&run[0])), count(run.len()))).unzip();
            quote!(expand_runs(0, &[#(Repeat { value: #values, count: #counts }),*]))
        };
        let (word, len) = (node_word(chain), count(chain.cuts.len()));
        let (reached, viable) = (side(|cut| cut.reached), side(|cut| cut.viable));
        (quote!(Cuts<[#word; #len * SPENDS_SPACE as usize]>), quote!(Cuts { reached: #reached, viable: #viable }))
    }

    /// Defines `settle_changes`, and returns the belief base's items for a change of one open atom.
    pub(super) fn define_chain(&mut self, chain: &Chain) -> TokenStream {
        self.define_chain_tables(chain);
        let stale = BitArray::of(chain.part_count().max(1) as u64);
        let closed: Vec<_> = chain.sources(self.tables()).into_iter().map(|it| self.mark_readers(chain, it)).gather();
        let closed_readers = count(chain.closed_readers().flat_map(|it| it.1).copied().gather::<BTreeSet<_>>().len());
        let (mut mark, mut uncut, mut hold_uncut) = (quote!(stale.put(OWNERS.of(atom), true)), None, None);
        if !chain.uncut.is_empty() {
            self.define_uncut(chain);
            mark = quote!(if !self.holds_entailed(atom as u32) { #mark });
            uncut = Some(quote!(&&stale.members().all(|part| self.settle_uncut(part, false))));
            hold_uncut = Some(quote! {
                value == old || self.holds_entailed(atom as u32) || self.settle_uncut(part, old.is_none())
            });
        }
        // An event that forgets a whole episode leaves beliefs that are nearer to the first ones than to the last.
        self.helpers.push(quote! {
            fn mend(&mut self, first: usize, last: usize) -> bool { CHAIN.mend(self, first, last) }

            fn settle_changes(&mut self, mut before: &Self, mut dirty: DirtyBits) -> bool {
                let (mut stale, held) = (<#stale>::BLANK, self.held);
                if held.distance(&Self::INITIAL.held) + #closed_readers < held.distance(&before.held) {
                    (before, dirty) = (&Self::INITIAL, DirtyBits::MAX);
                    (self.implied, self.cuts) = (before.implied, before.cuts);
                }
                held.each_change(&before.held, |atom| #mark);
                #(#closed)*
                CHAIN.mend_runs(&stale, |first, last| self.mend(first, last)) #uncut
            }
        });
        self.hold_method(hold_uncut)
    }

    /// Where beliefs were only added, what they entailed still holds, and narrows the search. To hold a literal that
    /// was entailed leaves the models as they are, and needs no search at all.
    fn define_uncut(&mut self, chain: &Chain) {
        let layered = |uncut: &Uncut| {
            let Some(Layered { layers, nodes }) = &uncut.layered else { return quote!(None) };
            let (layers, nodes) =
                (Literal::byte_string(layers.as_flattened()), Literal::byte_string(nodes.as_flattened()));
            quote!(Some(Layered { layers: #layers.as_chunks().0, nodes: #nodes.as_chunks().0 }))
        };
        let (groups, layered) = (chain.uncut.iter().map(|it| count(it.group)), chain.uncut.iter().map(layered));
        let room = chain.uncut.iter().filter_map(|it| it.layered.as_ref()).map(Layered::room).max().unwrap_or(1);
        let (first, end) = (count(chain.segment_count()), count(chain.part_count()));
        self.constants.push(quote!(static UNCUT: &[(usize, Option<Layered>)] = &[#((#groups, #layered)),*];));
        self.helpers.push(quote! {
            #[inline(never)]
            fn settle_uncut(&mut self, part: usize, only_adds: bool) -> bool {
                let Some(&(group, layered)) = UNCUT.get(part.wrapping_sub(#first)) else { return true };
                let mut implied = self.implied;
                let known = |atom| if only_adds { self.believed_value(atom) } else { self.value(atom) };
                let note = |atom, value: Option<bool>| implied.put(atom, value.filter(|_| self.value(atom).is_none()));
                let is_consistent = match layered {
                    Some(layered) => layered.consequences::<#room>(known, note),
                    None => THEORY.diagram(group).consequences(Scratch::BLANK, |atom| self.value(atom), note),
                };
                self.implied = implied;
                is_consistent
            }

            #[inline]
            fn holds_entailed(&mut self, atom: u32) -> bool {
                let held = self.held.get(atom);
                let was_entailed = (#first..#end).contains(&OWNERS.of(atom as usize))
                    && held.is_some()
                    && held == self.implied.get(atom);
                if was_entailed { self.implied.put(atom, None); }
                was_entailed
            }
        });
    }

    fn hold_method(&mut self, uncut: Option<TokenStream>) -> TokenStream {
        let mut arms = Vec::new();
        for (id, predicate) in self.program.predicates.iter().filter(|(_, it)| it.kind == PredicateKind::Open) {
            let block = &self.analysis.vocabulary.atoms.blocks[id];
            let variables = self.planner.variables.fresh_for(&block.domains);
            let (atom, dirty) = (self.index_in(block, &terms_of(&variables)), mask(self.tables().any_change([id])));
            arms.push(self.match_symbol("Belief", &predicate.item, &variables).arm(quote!((#atom, #dirty))));
        }
        let settles = match uncut {
            Some(uncut) => quote!(if part < CHAIN.segments.len() { self.mend(part, part) } else { #uncut }),
            None => quote!(self.mend(part, part)),
        };
        quote! {
            const SETTLES_IN_PLACE: bool = SPENDS_SPACE;

            #[inline(always)]
            fn hold(&mut self, belief: super::Belief, value: Option<bool>) -> Option<DirtyBits> {
                let (atom, dirty): (usize, DirtyBits) = match belief { #(#arms)* _ => return None };
                let (old, part) = (self.held.get(atom as u32), OWNERS.of(atom));
                self.held.put(atom as u32, value);
                if (#settles) { return Some(dirty); }
                self.held.put(atom as u32, old);
                self.mend(part, part);
                None
            }
        }
    }

    fn define_chain_tables(&mut self, chain: &Chain) {
        let statics = [
            bytes_static(&quote!(SEGMENTS), &chain.segments()),
            bytes_static(&quote!(SEGMENT_TABLES), &chain.tables()),
            bytes_static(&quote!(OWNER_TABLE), &chain.owners()),
        ];
        let Dimensions { windows, nodes, worlds } = chain.dimensions();
        let [nodes, worlds] =
            [nodes, worlds].map(|Digits { count, bits }| quote!(Digits { count: #count, bits: #bits }));
        let closed: Vec<_> = chain.closed_readers().gather();
        let readers = (!closed.is_empty()).then(|| {
            let atoms = closed.iter().map(|it| count(*it.0));
            let parts = lists(closed.iter().map(|it| it.1.iter().copied().map(count)));
            quote!(static READERS: KeyedLists<u16> = KeyedLists { keys: &[#(#atoms),*], lists: #parts };)
        });
        let sources = chain.sources(self.tables());
        let (closed_windows, word) = (sources.iter().rev().map(|&it| self.closed_window(it)), node_word(chain));
        let items = quote! {
            #(#statics)*
            #readers
            const OWNERS: Owners = Owners(OWNER_TABLE.0.as_chunks().0);
            const CHAIN: Chain = Chain {
                dimensions: Dimensions { windows: #windows, nodes: #nodes, worlds: #worlds },
                segments: SEGMENTS.0.as_chunks().0,
                tables: SEGMENT_TABLES.0.as_chunks().0,
            };

            impl Chained for Beliefs {
                type Nodes = #word;

                #[inline(always)]
                fn window(&self, first: usize) -> Signed<u64> { #(#closed_windows)* self.held.window(first) }

                #[inline(always)]
                fn imply(&mut self, first: usize, atoms: u64, certain: Signed<u64>) {
                    self.implied.imply(&self.held, first, atoms, certain);
                }

                #[inline(always)]
                fn cuts(&self) -> Cuts<&[#word]> { Cuts { reached: &self.cuts.reached, viable: &self.cuts.viable } }

                #[inline(always)]
                fn cuts_mut(&mut self) -> Cuts<&mut [#word]> {
                    Cuts { reached: &mut self.cuts.reached, viable: &mut self.cuts.viable }
                }
            }
        };
        self.constants.push(items);
    }

    fn source_field(&self, source: Source) -> proc_macro2::Ident {
        self.store_name(match source {
            Source::Flags => Store::Flags,
            Source::Bits(it) | Source::Places(it) | Source::Computed(it) => Store::Predicate(it),
            Source::Sentences => Store::Sentences,
        })
    }

    /// Returns the window at `first` if that lies in `source`, given that it lies in no later one.
    fn closed_window(&self, source: Source) -> Option<TokenStream> {
        let (field, start) = (self.source_field(source), count(self.tables().first_atom(source)));
        let atoms = match source {
            Source::Computed(_) => return None,
            Source::Places(it) => {
                let stride = count(self.analysis.vocabulary.atoms.blocks[it].stride);
                quote!(only_bit(self.#field.get(offset / #stride) as i64 - (offset % #stride) as i64))
            }
            _ => quote!(self.#field.window(offset)),
        };
        Some(quote!(if let Some(offset) = first.checked_sub(#start) { return Signed::closed(#atoms); }))
    }

    /// Marks as `stale` the parts that test an atom of `source` that has changed.
    fn mark_readers(&self, chain: &Chain, source: Source) -> TokenStream {
        let (field, start) = (self.source_field(source), count(self.tables().first_atom(source)));
        let mark = quote!(|offset: usize| READERS.get((#start + offset) as u64).iter().for_each(|&part| stale.put(part.into(), true)));
        let scan = match source {
            Source::Places(it) => {
                let stride = count(self.analysis.vocabulary.atoms.blocks[it].stride);
                quote!(each_changed_value(&before.#field, &self.#field, #stride, #mark);)
            }
            Source::Computed(it) => {
                let block = &self.analysis.vocabulary.atoms.blocks[it];
                let atoms = chain.readers.range(block.first as u32..block.end() as u32).map(|it| count(*it.0));
                quote! {
                    let changed = [#(#atoms),*].iter().filter(|&&atom| self.value(atom) != before.value(atom));
                    changed.map(|&atom| atom as usize - #start).for_each(#mark);
                }
            }
            _ => quote!(each_changed_bit(&before.#field, &self.#field, #mark);),
        };
        let (Source::Bits(it) | Source::Places(it) | Source::Computed(it)) = source else { return scan };
        let holds = Cond::Holds(Relation::Atom(it), Vec::new());
        let changes = mask(self.tables().can_make(&holds, true) | self.tables().can_make(&holds, false));
        quote!(if dirty & #changes != 0 { #scan })
    }

    /// A statement that answers `question` from the cuts, where there are any.
    pub(super) fn entails_by_chain(&mut self, chain: &Chain, cases: &[&Case]) -> TokenStream {
        let assumptions: Vec<_> = cases.iter().map(|case| chain.assumptions(case)).gather();
        let ends = assumptions.iter().scan(0, |end, own| {
            *end += own.len();
            Some(count(*end))
        });
        let items = Literal::byte_string(assumptions.concat().as_flattened());
        let diagrams = lists(cases.iter().map(|case| chain.other_diagrams(case).into_iter().map(count)));
        self.constants.push(quote! {
            static ASSUMPTIONS: Lists<Assumption> = Lists { starts: &[0, #(#ends),*], items: #items.as_chunks().0 };
            static OTHER_DIAGRAMS: Lists<u32> = #diagrams;
        });
        quote! {
            if SPENDS_SPACE {
                let allows = |case| CHAIN.allows(self, ASSUMPTIONS.get(case));
                return THEORY.entails_with::<Scratch>(question, |atom| self.believed_value(atom), &OTHER_DIAGRAMS, allows);
            }
        }
    }
}
