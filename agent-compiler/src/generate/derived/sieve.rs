//! One search for all the values of one argument of a derived predicate.

use super::Generator;
use super::flood::{Follow, Links, Target, padded, set_size};
use crate::analyse::OnDemand;
use crate::generate::tokens::count;
use crate::layout::Width;
use crate::layout::flood::{Cursor, Link};
use crate::layout::sieve::Sieve;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::{number, terms_of};
use crate::model::{PredicateId, VariableId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Generator<'_> {
    fn sieve_name(&self, predicate: PredicateId, column: usize) -> Ident {
        self.writer_name(&format!("sift{column}"), predicate)
    }

    /// The search runs at most once, and not for a value that is alone in its word: a search for that may stop early.
    pub(in crate::generate) fn sift(&mut self, sieve: &Sieve, body: &TokenStream) -> TokenStream {
        let Sieve { at, row, predicate, arguments, column, positive } = sieve;
        let (state, function) = (self.state.clone(), self.sieve_name(*predicate, *column));
        let (row, mut others) = (self.row(row, Width::U64), self.terms(arguments));
        others.remove(*column);
        let low = self.analysis.vocabulary.atoms.domains(*predicate)[*column].low();
        let (start, sign) = (self.term(&at.base.clone().plus(-1, &number(low))), (!positive).then(|| quote!(!)));
        let test = self.cond(&Cond::Holds(Relation::Atom(*predicate), arguments.clone()).signed(*positive));
        let each = self.each_atom(at, &quote!(if found.is_some() || #test { #body }));
        let word = quote! {
            let mut from: u64 = #row;
            if found.is_none() && from.without_lowest_one() != 0 { found = Some(#state.#function(#(#others),*)); }
            if let Some(found) = &found { from &= #sign found.window::<u64>(#start as usize); }
            #each
        };
        let Some(chunk) = at.chunk else { return quote!({ let mut found = None; #word }) };
        let (chunks, chunk) = (count(self.planner.variables.domain(chunk).size()), self.local(chunk));
        quote!({ let mut found = None; for #chunk in 0..#chunks as Int { #word } })
    }

    /// Defines the function that gives the values of `column` for which the atom holds.
    pub(super) fn define_sieve(&mut self, predicate: PredicateId, search: &OnDemand, column: usize) {
        let mut others = search.parameters.clone();
        let ranged = others.remove(column);
        let Some(at) = self.planner.cursor(&search.moving) else { return };
        let to = Target { set: quote!(frontier), block: padded(self.planner.variables.domains(&search.moving), 0) };
        let body = if ranged == at.last {
            self.flood_forward(search, &to)
        } else {
            self.flood_backward(search, &at, &to, ranged)
        };
        let (name, others) = (self.sieve_name(predicate, column), self.locals(&others));
        let words = count(self.planner.variables.domain(ranged).size().div_ceil(64));
        self.helpers.push(quote!(fn #name(&self, #(#others: Int),*) -> Bits<u64, #words> { #body }));
    }

    /// For the one parameter that moves: all that follows from the atoms that hold outright.
    fn flood_forward(&mut self, search: &OnDemand, to: &Target) -> TokenStream {
        let premise = self.planner.variables.fresh_for(&to.block.domains);
        let Some(at) = self.planner.cursor(&premise) else { return TokenStream::new() };
        let (target, mut links) = (terms_of(&search.moving), Links::default());
        for call in &search.calls {
            let is_read = self.planner.variables.all_equal(&search.moved_by(call), &terms_of(&premise));
            let variables = [&search.moving[..], &call.variables].concat();
            let link = Link { variables, context: is_read.and(call.context.clone()), target: target.clone() };
            self.plan_link(&mut links, &at, &link, to.clone(), true);
        }
        let seeds = Link { variables: search.moving.clone(), context: search.outright.clone(), target };
        let seeds = self.put_found(&seeds, to);
        let flood = self.flood(&at, to, &links, &seeds, &TokenStream::new());
        quote!(#flood frontier.seen)
    }

    /// For a parameter that no link reads: the values with which some atom that is reached holds outright.
    fn flood_backward(&mut self, search: &OnDemand, at: &Cursor, to: &Target, ranged: VariableId) -> TokenStream {
        let answers = Target { set: quote!(answers), block: padded(self.planner.variables.domains(&[ranged]), 0) };
        let link = Link { variables: vec![ranged], context: search.outright.clone(), target: terms_of(&[ranged]) };
        let (size, mut outright) = (set_size(answers.block.end()), Links::default());
        self.plan_link(&mut outright, at, &link, answers, false);
        let Follow { of_word, of_atom, .. } = self.follow(at, &outright);
        let (of_atoms, links) = (self.each_atom(at, &of_atom), self.backward_links(search, at, to));
        let first = self.index_in(&to.block, &terms_of(&search.moving));
        let flood = self.flood(at, to, &links, &quote!(frontier.insert(#first);), &quote!(#of_word #of_atoms));
        quote!(let mut answers = AtomSet::#size::BLANK; #flood answers.bits())
    }
}
