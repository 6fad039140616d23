//! Planned conditions as expressions and loops.

use super::Generator;
use super::domains::{has_few_runs, is_wide, ranges};
use super::indexes::counts_name;
use super::tokens::{count, int, joined, mask, numbered};
use crate::gather::Gather;
use crate::layout::query::{Index, Row, Search, Stage, Test, Wanted};
use crate::layout::tables::{Form, Store};
use crate::layout::{Order, Width};
use crate::logic::cond::Cond;
use crate::logic::variables::{number, term_of};
use crate::model::{Domain, Term, VariableId};
use proc_macro2::{Punct, Spacing, TokenStream};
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
                match (view.store, view.form) {
                    (Store::Goal(_), Form::Bits(array)) => {
                        let (width, len) = (array.word, count(array.word.bits()));
                        quote!(#table.window::<#width>(#word * #len) & #bits == #value)
                    }
                    _ => quote!(#table.word(#word) & #bits == #value),
                }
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
            Test::All(parts) => joined(parts.iter().map(|part| self.operand(part)).gather(), &quote!(&&)),
            Test::Any(parts) => joined(parts.iter().map(|part| self.operand(part)).gather(), &quote!(||)),
            Test::Iff(left, right) => {
                let (left, right) = (self.test(left), self.test(right));
                quote!((#left) == (#right))
            }
            Test::Exists(search) => {
                self.labels += 1;
                let (tick, name) = (Punct::new('\'', Spacing::Joint), numbered("exists", self.labels));
                let label = quote!(#tick #name);
                let search = self.search(search, quote!(break #label true;));
                quote!((#label: { #search false }))
            }
            Test::AnyAdopted(inner) => {
                let inner = self.test(inner);
                quote!(goals.adopted.held().iter().any(|goal| #inner))
            }
            Test::InUnion(inner) => {
                let inner = self.test(inner);
                quote!(({ let goal = &goals.adopted.any_goal; #inner }))
            }
        }
    }

    fn operand(&mut self, test: &Test) -> TokenStream {
        let operand = self.test(test);
        if matches!(test, Test::All(_) | Test::Any(_)) { quote!((#operand)) } else { operand }
    }

    fn within(&mut self, term: &Term, domain: &Domain) -> TokenStream {
        let value = self.term(term);
        self.is_wide |= is_wide(domain);
        if domain.size() == 1 {
            let only = int(domain.low());
            quote!(#value == #only)
        } else if is_wide(domain) || has_few_runs(domain) {
            let ranges = ranges(domain);
            quote!(::core::matches!(#value, #(#ranges)|*))
        } else {
            let runs = self.runs(domain);
            quote!(#runs.contains(#value as i64))
        }
    }

    pub(super) fn search(&mut self, search: &Search, body: TokenStream) -> TokenStream {
        self.thinned_search(search, body, false)
    }

    /// If it `thins`, a row whose every bit runs `body` goes through the visitor `accept` first.
    pub(super) fn thinned_search(
        &mut self,
        Search(stages): &Search,
        body: TokenStream,
        mut thins: bool,
    ) -> TokenStream {
        let Some(stages) = stages else { return TokenStream::new() };
        stages.iter().enumerate().rev().fold(body, |body, (at, stage)| {
            let code = self.stage(stage, &stages[at + 1..], body, thins);
            thins &= matches!(stage, Stage::If(Test::Const(true)) | Stage::Let(..));
            code
        })
    }

    fn stage(&mut self, stage: &Stage, later: &[Stage], body: TokenStream, thins: bool) -> TokenStream {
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
                    (self.value_at(quote!(at), &slot.view.block.domains[column]), count(slot.view.block.columns()));
                match slot.view.form {
                    Form::Places(_) => quote!(if let at @ 0..#size = #held { let #name = #value; #body }),
                    _ => quote!(for at in #held.iter().map(|&at| at as usize) { let #name = #value; #body }),
                }
            }
            Stage::Read(variable, slot) => {
                let (name, held, column) = (self.local(*variable), self.slot(slot), slot.view.columns.len() - 1);
                let value = self.value_at(held, &slot.view.block.domains[column]);
                quote!(let #name = #value; #body)
            }
            Stage::CountFrom { variable, run, skipped, per } => {
                let (name, skipped, unskipped) =
                    (self.local(*variable), self.term(skipped), numbered("unskipped", variable.0));
                let (mask, per) =
                    ((*per > 1).then(|| quote!(let mut #unskipped = u64::MAX << (skipped % 64);)), count(*per));
                let (low, end) = (self.term(&number(run.low)), self.term(&number(run.high + 1)));
                quote!(let skipped = Int::max(#skipped, 0); #mask for #name in #low + skipped / #per..#end { #body })
            }
            Stage::Resume { bound, variables, is_whole } => {
                let resume = self.resume(*bound, variables, *is_whole);
                quote!(#resume #body)
            }
            Stage::Wanted(variables, wanted) => self.each_wanted(variables, wanted, later, body),
            Stage::Either { test, then, otherwise } => {
                let [then, otherwise] = [then, otherwise].map(|it| self.thinned_search(it, body.clone(), thins));
                let test = self.test(test);
                quote!(if #test { #then } else { #otherwise })
            }
            Stage::Each(branches) => {
                let branches = branches.iter().map(|it| self.thinned_search(it, body.clone(), thins));
                quote!(#({ #branches })*)
            }
            Stage::Walk(variable, domain) => {
                let (name, runs) = (self.local(*variable), self.runs(domain));
                quote!(for #name in #runs.values().map(Int::from) { #body })
            }
            Stage::Pick(variable, values) => {
                let (name, values) = (self.local(*variable), self.terms(values));
                quote!(for #name in ascending([#(#values as Int),*]) { #body })
            }
            Stage::Sift(sieve) => self.sift(sieve, &body),
            Stage::Tally(total, search) => [self.tally(*total, search), body].into_iter().collect(),
            Stage::Counter(total, view, index) => {
                let Store::Maintained(number) = view.store else { return body };
                self.table(view);
                let (state, name, counts, index) =
                    (self.state.clone(), self.local(*total), counts_name(number), self.index(index));
                quote!(let #name = #state.#counts.get(#index) as Int; #body)
            }
            Stage::Sorted(variable, search) => self.sorted(*variable, search, &body),
            Stage::Reversed(stage) => self.counted_loop(stage, body, thins, true),
            Stage::Count(..) | Stage::Ones { .. } => self.counted_loop(stage, body, thins, false),
        }
    }

    /// A loop that can run backwards.
    fn counted_loop(&mut self, stage: &Stage, body: TokenStream, thins: bool, is_reversed: bool) -> TokenStream {
        let reverse = is_reversed.then(|| quote!(.rev()));
        match stage {
            Stage::Count(variable, run) => {
                let (name, low, end) =
                    (self.local(*variable), self.term(&number(run.low)), self.term(&number(run.high + 1)));
                let range = quote!(#low..#end as Int);
                if is_reversed {
                    quote!(for #name in (#range).rev() { #body })
                } else {
                    quote!(for #name in #range { #body })
                }
            }
            Stage::Ones { variable, base, word, row } => {
                let (name, row, bit) = (self.local(*variable), self.row(row, *word), numbered("bit", variable.0));
                self.make_room_for(*variable);
                let base = (*base != number(0)).then(|| self.term(base)).map(|base| quote!(#base +));
                let row = if thins { quote!(accept.thin::<#word>(#row)) } else { row };
                quote!(for #bit in Ones::<#word>(#row) #reverse { let #name = #base #bit as Int; #body })
            }
            _ => body,
        }
    }

    /// If the search `resumes`, `after` is the instance of this rule that was taken last.
    fn resume(&mut self, bound: VariableId, variables: &[VariableId], is_whole: bool) -> TokenStream {
        let (word, earlier) = (Width::U64, &variables[..variables.len() - 1]);
        let offsets: Vec<_> = earlier.iter().map(|&it| self.offset(&term_of(it), it, word)).gather();
        let (places, own, past) = ((0..earlier.len()).map(count), count(earlier.len()), count(u8::from(is_whole)));
        self.make_room_for(bound);
        let narrow = self.layout.values.word;
        let offset = quote!((if resumes #(&& after.values[#places] == #offsets)* { after.values[#own] as #narrow as Int + #past } else { 0 }));
        self.let_offset(bound, offset)
    }

    fn each_wanted(
        &mut self,
        variables: &[VariableId],
        wanted: &Wanted,
        later: &[Stage],
        body: TokenStream,
    ) -> TokenStream {
        let Wanted { positive, first, len, period, weight, domains, weights } = wanted;
        let (first, [len, period, weight]) = (self.index(first), [len, period, weight].map(|&it| count(it)));
        let values = domains.iter().enumerate().map(|(column, domain)| {
            let (outer, own) = (column.checked_sub(1).map(|it| count(weights[it])).into_iter(), count(weights[column]));
            self.value_at(quote!((position #(% #outer)* / #own)), domain)
        });
        let names = self.locals(variables);
        let column = quote!(Column { positive: #positive, first: #first, len: #len, weight: #weight, period: #period });
        let bind = quote!(#(let #names = #values;)*);
        let passes = Search::selective_start(later).map(|start| self.test(&Test::Exists(start)));
        let filter = passes.map_or(quote!(Unfiltered), |passes| quote!(|position: usize| { #bind #passes }));
        quote!(for position in goals.adopted.positions(#column, #filter) { #bind #body })
    }

    pub(super) fn row(&mut self, row: &Row, word: Width) -> TokenStream {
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
                let is_slice = *is_in_one_word && !matches!(view.store, Store::Goal(_));
                let (table, read) = (self.table(view), if is_slice { quote!(slice) } else { quote!(window) });
                let (bits, by) = (quote!(#table.#read::<#word>(#start)), count(*raise));
                if *raise == 0 { bits } else { quote!((#bits << #by)) }
            }
            Row::Place(slot, shift) => {
                let (held, shift) = (self.slot(slot), self.term(shift));
                quote!(only_bit::<#word>(#held as i64 + #shift as i64))
            }
            Row::Only(bit) | Row::Below(bit) => {
                let function = if matches!(row, Row::Only(_)) { quote!(only_bit) } else { quote!(bits_below) };
                let bit = self.term(bit);
                quote!(#function::<#word>(#bit as i64))
            }
            Row::Unskipped(chunk) => {
                let unskipped = numbered("unskipped", chunk.0);
                quote!(::core::mem::replace(&mut #unskipped, u64::MAX))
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
                let joined = joined(parts.iter().map(|part| self.row(part, word)).gather(), &operator);
                quote!((#joined))
            }
            Row::AnyAdopted(inner) => {
                let inner = self.row(inner, word);
                quote!(goals.adopted.held().iter().fold(0 as #word, |row, goal| row | #inner))
            }
            Row::InUnion(inner) => {
                let inner = self.row(inner, word);
                quote!(({ let goal = &goals.adopted.any_goal; #inner }))
            }
        }
    }
}
