//! Reading and writing one belief at a time, as the host does.

use super::Generator;
use super::tokens::{count, mask};
use super::triggers::Renewal;
use crate::analyse::{Percept, Shape, ShapeKind};
use crate::gather::Gather;
use crate::layout::Order;
use crate::layout::tables::{BitArray, Store};
use crate::logic::atoms::Block;
use crate::logic::cond::{Cond, Relation};
use crate::logic::facts::tuple_count;
use crate::logic::variables::{term_of, terms_of};
use crate::model::{Comparison, PredicateId, PredicateKind, VariableId};
use proc_macro2::TokenStream;
use quote::quote;

/// What each method does for one kind of belief. Its code can read `belief`'s arguments, and `positive`.
struct Access {
    believes: TokenStream,
    add: TokenStream,
    /// `None` where forgetting is adding the negation.
    forget: Option<TokenStream>,
    has_rival: Option<TokenStream>,
}

impl Generator<'_> {
    pub(super) fn belief_methods(&mut self) -> TokenStream {
        let (mut believes, mut add, mut forget, mut has_rival, mut open) = (vec![], vec![], vec![], vec![], vec![]);
        let (mut places, mut add_once, mut end) = (Vec::new(), Vec::new(), self.tables().flags().len() as u64);
        for (id, predicate) in self.program.predicates.iter() {
            let domains = self.analysis.vocabulary.atoms.domains(id);
            let variables = self.planner.variables.fresh_for(domains);
            let matched = self.match_symbol("Belief", &predicate.item, &variables);
            let access = match predicate.kind {
                PredicateKind::Closed if !variables.is_empty() => self.closed_access(id, &variables),
                PredicateKind::Open => self.open_access(id, &variables),
                _ => continue,
            };
            let arm = |code| matched.arm(code);
            open.extend((predicate.kind == PredicateKind::Open).then(|| matched.pattern.clone()));
            let keys = domains[..domains.len() - usize::from(predicate.one)].to_vec();
            // A predicate that starts a word is found without a sum.
            let first = end.next_multiple_of(tuple_count(&keys).next_power_of_two().min(64));
            let block = Block::packed(keys, first);
            let (place, change) = (self.index_in(&block, &terms_of(&variables)), &access.add);
            let settles = if predicate.kind == PredicateKind::Open { quote!(true) } else { quote!(positive) };
            let ranges = self.assume_ranges(&variables, &quote!(None));
            add_once.push(arm(quote!(#ranges settled.claim(#place, #settles)?; Some({ #change }))));
            places.push(arm(place));
            end = block.end();
            believes.push(arm(access.believes));
            add.push(arm(access.add));
            forget.extend(access.forget.map(arm));
            has_rival.extend(access.has_rival.map(arm));
        }
        if let Some(access) = self.flag_access() {
            let arm = |code| quote!(belief => { let flag = Self::flag(belief); #code });
            let change = &access.add;
            add_once.push(arm(quote!(settled.claim(flag, positive)?; Some({ #change }))));
            places.push(arm(quote!(flag)));
            believes.push(arm(access.believes));
            add.push(arm(access.add));
        }
        let (admits, is_constrained, place_bits) = (self.admits(), self.is_constrained(), BitArray::of(end));
        let inherit_notes = self.inherit_notes();
        let (believed_value, constrained) = (self.believed_value(), mask(self.tables().constrained()));
        quote! {
            const CONSTRAINED: DirtyBits = #constrained;

            #[inline]
            fn believes(&self, literal: Literal<super::Belief>) -> bool {
                let positive = literal.is_positive();
                match literal.belief() { #(#believes)* }
            }

            #[inline]
            fn believed_value(&self, atom: u32) -> Option<bool> { #believed_value }

            #admits
            #is_constrained
            #inherit_notes

            type Places = #place_bits;

            #[inline]
            fn place(belief: super::Belief) -> usize { match belief { #(#places)* } }

            #[inline(always)]
            fn add_once(&mut self, literal: Literal<super::Belief>, settled: &mut Self::Places) -> Option<DirtyBits> {
                let positive = literal.is_positive();
                match literal.belief() { #(#add_once)* }
            }

            #[inline]
            fn is_open(belief: super::Belief) -> bool {
                match belief { #(#open => true,)* _ => false }
            }

            #[inline]
            fn has_rival(&self, belief: super::Belief) -> bool {
                match belief { #(#has_rival)* _ => false }
            }

            #[inline(always)]
            fn add(&mut self, literal: Literal<super::Belief>) -> DirtyBits {
                let positive = literal.is_positive();
                match literal.belief() { #(#add)* }
            }

            #[inline]
            fn forget(&mut self, belief: super::Belief) -> DirtyBits {
                match belief { #(#forget)* _ => self.add(Literal::new(belief, false)) }
            }
        }
    }

    /// The guard of the host's `set`.
    fn admits(&mut self) -> Option<TokenStream> {
        let mut arms = Vec::new();
        for (&id, Percept { arguments, may_add, may_remove }) in &self.analysis.percepts {
            let [may_add, may_remove] =
                [may_add, may_remove].map(|guard| match guard.as_ref().map(|it| self.cond(it)) {
                    Some(guard) => quote!(Some(#guard)),
                    None => quote!(None),
                });
            let matched = self.match_symbol("Belief", &self.program.predicates[id].item, arguments);
            arms.push(matched.arm(quote!(if literal.is_positive() { #may_add } else { #may_remove })));
        }
        let open = self.analysis.laws.in_theory.iter().map(|&id| &self.program.predicates[id]);
        let open = open.filter(|it| it.kind == PredicateKind::Open).map(|it| self.variant_name(&it.item.name));
        (!self.analysis.laws.constrained.is_empty()).then(|| {
            quote! {
                #[inline(always)]
                fn admits(&self, literal: Literal<super::Belief>) -> Option<bool> {
                    match literal.belief() { #(#arms)* #(super::Belief::#open { .. } => None,)* _ => Some(true) }
                }
            }
        })
    }

    fn is_constrained(&self) -> Option<TokenStream> {
        let predicates = self.analysis.laws.constrained.iter().map(|&id| &self.program.predicates[id]);
        let beliefs = predicates.filter(|it| it.kind.is_belief());
        let names: Vec<_> = beliefs.map(|it| self.variant_name(&it.item.name)).gather();
        (!names.is_empty()).then(|| {
            quote! {
                #[inline]
                fn is_constrained(belief: super::Belief) -> bool {
                    match belief { #(super::Belief::#names { .. } => true,)* _ => false }
                }
            }
        })
    }

    /// Whether a change to the predicate sets off work that is worth a test of whether anything changed.
    pub(super) fn has_dependants(&self, predicate: PredicateId) -> bool {
        let mut stored = self.analysis.vocabulary.stored.iter();
        let is_guard = |it: &Shape| matches!(&it.kind, ShapeKind::End(end) if self.analysis.vocabulary.inputs(&end.holds).contains(&predicate));
        self.analysis.laws.in_theory.contains(&predicate)
            || stored.any(|it| it.inputs.contains(&predicate))
            || self.program.has_lanes()
            || self.has_guards() && self.analysis.shapes.values().any(is_guard)
    }

    fn closed_access(&mut self, id: PredicateId, variables: &[VariableId]) -> Access {
        let (relation, arguments) = (Relation::Atom(id), terms_of(variables));
        let (holds, dirty) =
            (self.cond(&Cond::Holds(relation, arguments.clone())), mask(self.tables().any_change([id])));
        let Renewal { tabled, branched } = self.renew(id, variables, &holds);
        let unchanged =
            (self.has_dependants(id) || branched.is_some()).then(|| quote!(if (#holds) == positive { 0 } else));
        let (put, names) = (self.writer_name("put", id), self.locals(variables));
        let has_rival = variables.split_last().filter(|_| self.program.predicates[id].one).map(|(&value, keys)| {
            let rival = self.planner.variables.fresh("rival", self.planner.variables.domain(value).clone());
            let differs = self.planner.variables.compare(Comparison::NotEqual, &term_of(rival), &term_of(value));
            let held = Cond::Holds(relation, terms_of(&[keys, &[rival]].concat()));
            let search = self.each(&[rival], &held.and(differs), Order::Any, quote!(return true;));
            quote!(#search false)
        });
        let stop = self.stop_count(id, &arguments, &holds);
        let add = quote!(#stop #unchanged { #tabled #branched self.#put(#(#names,)* positive); #dirty });
        Access { believes: quote!((#holds) == positive), add, forget: None, has_rival }
    }

    fn open_access(&mut self, id: PredicateId, variables: &[VariableId]) -> Access {
        let atom = self.index_in(&self.analysis.vocabulary.atoms.blocks[id], &terms_of(variables));
        let (atom, dirty) = (quote!((#atom) as u32), mask(self.tables().any_change([id])));
        Access {
            believes: quote!(self.believed_value(#atom) == Some(positive)),
            add: quote!(self.held.put(#atom, Some(positive)); #dirty),
            forget: Some(quote!(self.held.put(#atom, None); #dirty)),
            has_rival: None,
        }
    }

    fn flag_access(&mut self) -> Option<Access> {
        let flags = self.tables().flags();
        let flags = &flags[..flags.partition_point(|it| !self.analysis.vocabulary.notes.contains(it))];
        flags.first()?;
        let names = flags.iter().map(|&it| self.variant_name(&self.program.predicates[it].item.name));
        let bits = (0..flags.len()).map(count);
        self.helpers.push(quote! {
            #[inline(always)]
            fn flag(belief: super::Belief) -> usize {
                match belief { #(super::Belief::#names => #bits,)* _ => 0 }
            }
        });
        let believes = quote!(self.flags.get(flag) == positive);
        let notes = self.renew_flags(flags);
        let unchanged = flags.iter().any(|&it| self.has_dependants(it)).then(|| quote!(if #believes { 0 } else));
        let mut stops = Vec::new();
        for (bit, &flag) in flags.iter().enumerate().map(|(bit, flag)| (count(bit), flag)) {
            stops.extend(self.stop_count(flag, &[], &believes).map(|stop| quote!(#bit => { #stop })));
        }
        let stop = (!stops.is_empty()).then(|| quote!(match flag { #(#stops)* _ => {} }));
        let add = quote!(#stop #unchanged {
            #notes
            self.flags.put(flag, positive);
            dirtied_by(flag, true) | dirtied_by(flag, false)
        });
        Some(Access { believes, add, forget: None, has_rival: None })
    }

    /// Also defines `value`, which is the same without inference, and is what the decision diagrams read.
    fn believed_value(&mut self) -> TokenStream {
        let atoms = &self.analysis.vocabulary.atoms;
        let (open_end, first_sentence) = (count(atoms.open_end), count(atoms.first_sentence));
        let mut arms =
            Vec::from_iter((atoms.open_end > 0).then(|| quote!(0..#open_end => self.held.get(atom as u32),)));
        if let flags @ 1.. = self.tables().flags().len() {
            let end = count(atoms.open_end + flags as u64);
            arms.push(quote!(#open_end..#end => Some(self.flags.get(atom - #open_end)),));
        }
        for &id in &atoms.order {
            let block = &atoms.blocks[id];
            if block.first >= atoms.open_end && !self.tables().is_flag(id) {
                let variables = self.planner.variables.fresh_for(&block.domains);
                let (first, end, bind) =
                    (count(block.first), count(block.end()), self.let_tuple(&variables, block, quote!(atom)));
                let holds = self.cond(&Cond::Holds(Relation::Atom(id), terms_of(&variables)));
                arms.push(quote!(#first..#end => { #bind Some(#holds) }));
            }
        }
        let has_sentences = self.tables().shared(Store::Sentences).words > 0;
        arms.extend(
            has_sentences.then(|| quote!(#first_sentence.. => Some(self.sentences.get(atom - #first_sentence)),)),
        );
        self.helpers.push(quote! {
            #[inline]
            fn value(&self, atom: u32) -> Option<bool> {
                let atom = atom as usize;
                match atom { #(#arms)* _ => None }
            }
        });
        if self.has_implied() {
            quote!(self.value(atom).or_else(|| self.implied.get(atom)))
        } else {
            quote!(self.value(atom))
        }
    }
}
