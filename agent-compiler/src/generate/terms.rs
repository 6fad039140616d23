//! Terms and table indexes as expressions.

use super::Generator;
use super::tokens::{count, int, joined, padded, shifted};
use crate::gather::Gather;
use crate::layout::query::{Coordinate, Index, Position, Slot};
use crate::layout::tables::Form;
use crate::layout::{TupleType, Width};
use crate::logic::atoms::Block;
use crate::logic::variables::{number, term_of};
use crate::model::{Run, Term, VariableId};
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    /// An `Int` expression that can stand beside any operator. If its value may not fit an `i32`, `Int` becomes `i64`.
    pub(super) fn term(&mut self, term: &Term) -> TokenStream {
        let magnitude = term.summands.iter().fold(term.constant.unsigned_abs(), |sum, it| {
            let domain = self.planner.variables.domain(it.variable);
            let largest = domain.low().unsigned_abs().max(domain.high().unsigned_abs());
            sum.saturating_add(largest.saturating_mul(it.factor.unsigned_abs()))
        });
        self.is_wide |= magnitude > i32::MAX as u64;
        if !term.is_linear() || magnitude > i64::MAX as u64 {
            return self.arithmetic(term);
        }
        let mut sum = TokenStream::new();
        for summand in &term.summands {
            let (variable, size) = (self.local(summand.variable), int(summand.factor.abs()));
            let sign = if summand.factor < 0 { Some(quote!(-)) } else { (!sum.is_empty()).then(|| quote!(+)) };
            sum.extend(if summand.factor.abs() == 1 {
                quote!(#sign #variable)
            } else {
                quote!(#sign #size * #variable)
            });
        }
        match int(term.constant) {
            constant if sum.is_empty() && term.constant >= 0 => quote!(#constant),
            constant if sum.is_empty() => quote!((#constant as Int)),
            _ if term.as_variable().is_some() => sum,
            _ => {
                let sum = shifted(sum, term.constant);
                quote!((#sum))
            }
        }
    }

    /// Makes `Int` wide enough for a variable whose value is computed by code that [`Self::term`] did not write.
    pub(super) fn make_room_for(&mut self, variable: VariableId) {
        self.term(&term_of(variable));
    }

    pub(super) fn terms(&mut self, terms: &[Term]) -> Vec<TokenStream> {
        terms.iter().map(|term| self.term(term)).gather()
    }

    /// A variable's distance from its least value.
    pub(super) fn offset(&mut self, value: &Term, variable: VariableId, word: Width) -> TokenStream {
        let offset = self.term(&value.clone().plus(-1, &number(self.planner.variables.domain(variable).low())));
        quote!(#offset as #word)
    }

    /// The values of `variables`, each as its distance from the least, in a tuple of the runtime.
    pub(super) fn offsets(&mut self, values: &[Term], variables: &[VariableId], tuple: TupleType) -> TokenStream {
        padded(
            values.iter().zip(variables).map(|(value, &variable)| self.offset(value, variable, tuple.word)),
            tuple.len,
        )
    }

    /// Gives `variable` the value that is `offset` from its least.
    pub(super) fn let_offset(&mut self, variable: VariableId, offset: TokenStream) -> TokenStream {
        let (domain, name) = (self.planner.variables.domain(variable).hull(), self.local(variable));
        self.is_wide |= domain.size() > i32::MAX as u64 || domain.low.min(-domain.high) < -i64::from(i32::MAX);
        let value = shifted(quote!(#offset as Int), domain.low);
        quote!(let #name = #value;)
    }

    /// Gives `variables` the values of the tuple in `block` whose number is `number`.
    pub(super) fn let_tuple(&self, variables: &[VariableId], block: &Block, number: TokenStream) -> TokenStream {
        let first = count(block.first);
        let offset = if block.first == 0 { number } else { quote!((#number - #first)) };
        let bind = |(column, &variable): (usize, &VariableId)| {
            let (name, weight) = (self.local(variable), count(block.weight(column)));
            let outer = column.checked_sub(1).map(|outer| count(block.weight(outer))).map(|outer| quote!(% #outer));
            let value = self.value_at(quote!((#offset #outer / #weight)), &block.domains[column]);
            quote!(let #name = #value;)
        };
        variables.iter().enumerate().map(bind).collect()
    }

    /// One test of each variable, which cannot fail. It tells rustc that no index made of them needs another.
    pub(super) fn assume_ranges(&self, variables: &[VariableId], otherwise: &TokenStream) -> TokenStream {
        let tests = variables.iter().map(|&variable| {
            let (name, Run { low, high }) = (self.local(variable), self.planner.variables.domain(variable).hull());
            let (low, high) = (int(low), int(high));
            quote!(if SPENDS_SPACE && !::core::matches!(#name, #low..=#high) { return #otherwise; })
        });
        tests.collect()
    }

    /// A `usize` expression.
    pub(super) fn index(&mut self, index: &Index) -> TokenStream {
        let mut sum = Vec::new();
        for coordinate in &index.coordinates {
            let (position, weight) = (self.position(&coordinate.position), count(coordinate.weight));
            sum.push(if coordinate.weight == 1 { position } else { quote!(#position * #weight) });
        }
        let first = count(index.first);
        sum.extend((index.first > 0 || sum.is_empty()).then(|| quote!(#first)));
        joined(sum, &quote!(+))
    }

    /// As [`Self::index`], with a remainder that changes nothing but tells rustc that a row's bits lie in one word.
    pub(super) fn bit_index(&mut self, index: &Index) -> TokenStream {
        let mut row = index.clone();
        match row.coordinates.pop() {
            Some(Coordinate { position: Position::Offset { offset, size: size @ ..=64 }, weight: 1 }) => {
                let start = (row.as_constant() != Some(0)).then(|| self.index(&row)).map(|start| quote!(#start +));
                let (offset, bound) = (self.term(&offset), count(size.next_power_of_two()));
                quote!(#start #offset as usize % #bound)
            }
            _ => self.index(index),
        }
    }

    pub(super) fn index_in(&mut self, block: &Block, terms: &[Term]) -> TokenStream {
        self.index(&self.planner.index(block, terms))
    }

    fn position(&mut self, position: &Position) -> TokenStream {
        match position {
            Position::Offset { offset, .. } => {
                let offset = self.term(offset);
                quote!(#offset as usize)
            }
            Position::Checked { offset, size } => {
                let (offset, size) = (self.term(offset), count(*size));
                quote!(index_below(#offset as i64, #size))
            }
            Position::Among(term, domain) => {
                let (term, runs) = (self.term(term), self.runs(domain));
                quote!(#runs.position(#term as i32).unwrap_or(0))
            }
        }
    }

    /// The position in a place, or the positions in a list.
    pub(super) fn slot(&mut self, slot: &Slot) -> TokenStream {
        let table = self.table(&slot.view);
        if slot.view.form != Form::KeyedLists {
            let row = self.index(&slot.row);
            return quote!(#table.get(#row));
        }
        let (first, mut key) = (count(slot.row.first), Vec::new());
        for coordinate in &slot.row.coordinates {
            let (position, weight) = (self.position(&coordinate.position), count(coordinate.weight));
            key.push(quote!((#position) as u64 * #weight));
        }
        quote!(#table.get(#(#key +)* #first))
    }
}
