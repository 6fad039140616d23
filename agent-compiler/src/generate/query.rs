//! Planned conditions as expressions and loops.

use super::Generator;
use super::tokens::{count, int, joined, mask, numbered, runs, shifted, value_at};
use crate::layout::query::{Coordinate, Index, Position, Row, Search, Slot, Stage, Test};
use crate::layout::tables::Form;
use crate::layout::{Order, Width};
use crate::logic::atoms::Block;
use crate::logic::cond::Cond;
use crate::logic::variables::{number, term_of};
use crate::model::{Domain, Term, VariableId};
use proc_macro2::{Span, TokenStream};
use quote::quote;

impl Generator<'_> {
    /// A `bool` expression.
    pub(super) fn cond(&mut self, cond: &Cond) -> TokenStream {
        let test = self.planner.test(cond);
        self.test(&test)
    }

    /// Statements that run `body` for the values of `variables` that make `cond` true.
    pub(super) fn each(
        &mut self,
        variables: &[VariableId],
        cond: &Cond,
        order: Order,
        body: TokenStream,
    ) -> TokenStream {
        let search = self.planner.search(variables, cond, order);
        self.search(&search, body)
    }

    /// An `Int` expression that can stand beside any operator.
    pub(super) fn term(&mut self, term: &Term) -> TokenStream {
        let magnitude = term.summands.iter().fold(term.constant.unsigned_abs(), |sum, it| {
            let domain = self.planner.variables.domain(it.variable);
            let largest = domain.low().unsigned_abs().max(domain.high().unsigned_abs());
            sum.saturating_add(largest.saturating_mul(it.factor.unsigned_abs()))
        });
        self.is_wide |= magnitude > i32::MAX as u64;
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

    pub(super) fn terms(&mut self, terms: &[Term]) -> Vec<TokenStream> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    /// A variable's distance from its least value.
    pub(super) fn offset(&mut self, value: &Term, variable: VariableId, word: Width) -> TokenStream {
        let offset = self.term(&value.clone().plus(-1, &number(self.planner.variables.domain(variable).low())));
        quote!(#offset as #word)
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
            let value = value_at(quote!((#offset #outer / #weight)), &block.domains[column]);
            quote!(let #name = #value;)
        };
        variables.iter().enumerate().map(bind).collect()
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
                let (term, runs) = (self.term(term), runs(domain));
                quote!(#runs.position(#term as i32).unwrap_or(0))
            }
        }
    }

    /// The position in a place, or the positions in a list.
    fn slot(&mut self, slot: &Slot) -> TokenStream {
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

    pub(super) fn test(&mut self, test: &Test) -> TokenStream {
        let state = self.state.clone();
        match test {
            Test::Const(value) => quote!(#value),
            Test::Bit(view, index) => {
                let (table, index) = (self.table(view), self.bit_index(index));
                quote!(#table.get(#index))
            }
            Test::Mask { view, word, mask: bits, value } => {
                let (table, word, bits, value) = (self.table(view), count(*word), mask(*bits), mask(*value));
                quote!(#table.word(#word) & #bits == #value)
            }
            Test::Has(slot, position) => {
                let (held, position) = (self.slot(slot), self.index(position));
                match slot.view.form {
                    Form::Places(_) => quote!(#held == #position),
                    _ => quote!(#held.binary_search(&((#position) as u32)).is_ok()),
                }
            }
            Test::Within(term, domain) => self.within(term, domain),
            Test::GoalClass(class) => {
                let class = self.term(class);
                quote!(goal.class() as Int == #class)
            }
            Test::Call(relation, arguments) => {
                let (function, arguments) = (self.function_name(*relation), self.terms(arguments));
                quote!(#state.#function(#(#arguments),*))
            }
            Test::Question { id, instance } => {
                let first = instance.first + self.first_questions[id.0 as usize] as u64;
                let question = self.index(&Index { first, ..instance.clone() });
                match self.analysis.vocabulary.questions[*id].of_beliefs {
                    true => quote!(#state.entails(#question)),
                    false => quote!(THEORY.entails::<Scratch>(#question, |atom| goal.value(atom))),
                }
            }
            Test::Not(inner) => {
                let operand = self.test(inner);
                if matches!(**inner, Test::Bit(..) | Test::Call(..)) { quote!(!#operand) } else { quote!(!(#operand)) }
            }
            Test::All(parts) => joined(parts.iter().map(|part| self.operand(part)).collect(), &quote!(&&)),
            Test::Any(parts) => joined(parts.iter().map(|part| self.operand(part)).collect(), &quote!(||)),
            Test::Iff(left, right) => {
                let (left, right) = (self.test(left), self.test(right));
                quote!((#left) == (#right))
            }
            Test::Exists(search) => {
                self.labels += 1;
                let label = syn::Lifetime::new(&format!("'exists_{}", self.labels), Span::call_site());
                let search = self.search(search, quote!(break #label true;));
                quote!((#label: { #search false }))
            }
            Test::AnyAdopted(inner) => {
                let inner = self.test(inner);
                quote!(goals.adopted.held().iter().any(|goal| #inner))
            }
        }
    }

    fn operand(&mut self, test: &Test) -> TokenStream {
        let operand = self.test(test);
        if matches!(test, Test::All(_) | Test::Any(_)) { quote!((#operand)) } else { operand }
    }

    fn within(&mut self, term: &Term, domain: &Domain) -> TokenStream {
        let value = self.term(term);
        let (lows, highs): (Vec<_>, Vec<_>) = domain.runs().iter().map(|run| (int(run.low), int(run.high))).unzip();
        self.is_wide |= domain.low() < i32::MIN.into() || domain.high() > i32::MAX.into();
        if domain.size() == 1 {
            quote!(#value == #(#lows)*)
        } else {
            quote!(::core::matches!(#value, #(#lows..=#highs)|*))
        }
    }

    pub(super) fn search(&mut self, Search(stages): &Search, body: TokenStream) -> TokenStream {
        stages
            .as_ref()
            .map(|stages| stages.iter().rev().fold(body, |body, stage| self.stage(stage, body)))
            .unwrap_or_default()
    }

    fn stage(&mut self, stage: &Stage, body: TokenStream) -> TokenStream {
        match stage {
            Stage::If(Test::Const(true)) => body,
            Stage::If(test) => {
                let test = self.test(test);
                quote!(if #test { #body })
            }
            Stage::Let(variable, value) => {
                let (name, value) = (self.local(*variable), self.term(value));
                quote!(let #name: Int = #value; #body)
            }
            Stage::Lookup(variable, slot) => {
                let (name, held, column) = (self.local(*variable), self.slot(slot), slot.view.columns.len() - 1);
                let (value, size) =
                    (value_at(quote!(at), &slot.view.block.domains[column]), count(slot.view.block.columns()));
                match slot.view.form {
                    Form::Places(_) => quote!(if let at @ 0..#size = #held { let #name = #value; #body }),
                    _ => quote!(for at in #held.iter().map(|&at| at as usize) { let #name = #value; #body }),
                }
            }
            Stage::Count(variable, run) => {
                let (name, low, end) =
                    (self.local(*variable), self.term(&number(run.low)), self.term(&number(run.high + 1)));
                quote!(for #name in #low..#end as Int { #body })
            }
            Stage::Walk(variable, domain) => {
                let (name, runs) = (self.local(*variable), runs(domain));
                quote!(for #name in #runs.values().map(Int::from) { #body })
            }
            Stage::Pick(variable, values) => {
                let (name, values) = (self.local(*variable), self.terms(values));
                quote!(for #name in ascending([#(#values as Int),*]) { #body })
            }
            Stage::Ones { variable, base, word, row } => {
                let (name, row, bit) = (self.local(*variable), self.row(row, *word), numbered("bit", variable.0));
                // The sum below is the variable, so its range counts.
                self.term(&term_of(*variable));
                let base = (*base != number(0)).then(|| self.term(base)).map(|base| quote!(#base +));
                quote!(for #bit in Ones::<#word>(#row) { let #name = #base #bit as Int; #body })
            }
        }
    }

    fn row(&mut self, row: &Row, word: Width) -> TokenStream {
        match row {
            Row::Mask(bits) => {
                let bits = mask(*bits);
                quote!(#bits)
            }
            Row::Window { view, start, skip, raise, is_in_one_word } => {
                let start = match skip.as_constant() {
                    Some(skip) => self.index(&Index { first: start.first + skip as u64, ..start.clone() }),
                    None => {
                        let (start, skip) = (self.index(start), self.term(skip));
                        quote!(#start + #skip as usize)
                    }
                };
                let (table, read) = (self.table(view), if *is_in_one_word { quote!(slice) } else { quote!(window) });
                let (bits, by) = (quote!(#table.#read::<#word>(#start)), count(*raise));
                if *raise == 0 { bits } else { quote!((#bits << #by)) }
            }
            Row::Place(slot, shift) => {
                let (held, shift) = (self.slot(slot), self.term(shift));
                quote!(only_bit::<#word>(#held as i64 + #shift as i64))
            }
            Row::Only(bit) | Row::Below(bit) => {
                let (function, bit) =
                    (if matches!(row, Row::Only(_)) { quote!(only_bit) } else { quote!(bits_below) }, self.term(bit));
                quote!(#function::<#word>(#bit as i64))
            }
            Row::AllIf(test) => {
                let test = self.test(test);
                quote!(all_bits_if::<#word>(#test))
            }
            Row::Not(inner) => {
                let inner = self.row(inner, word);
                quote!(!#inner)
            }
            Row::And(parts) | Row::Or(parts) => {
                let operator = if matches!(row, Row::And(_)) { quote!(&) } else { quote!(|) };
                let joined = joined(parts.iter().map(|part| self.row(part, word)).collect(), &operator);
                quote!((#joined))
            }
            Row::AnyAdopted(inner) => {
                let inner = self.row(inner, word);
                quote!(goals.adopted.held().iter().fold(0 as #word, |row, goal| row | #inner))
            }
        }
    }
}
