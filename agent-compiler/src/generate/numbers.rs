//! Operations on numbers, and counts.

use super::Generator;
use super::tokens::{ident, int};
use crate::gather::Gather;
use crate::layout::Width;
use crate::layout::query::{Search, Stage, Test};
use crate::logic::variables::term_of;
use crate::model::{Operation, Operator, Term, VariableId};
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    /// A sum whose parts may overflow on the way, since only its result is known to fit.
    pub(super) fn arithmetic(&mut self, term: &Term) -> TokenStream {
        self.is_wide |= !self.planner.variables.interval(term).lies_within(i32::MIN, i32::MAX);
        let mut parts: Vec<_> = term.summands.iter().map(|it| (it.factor, self.term(&term_of(it.variable)))).gather();
        parts.extend(term.operations.iter().map(|it| (it.factor, self.operation(it))));
        parts.extend((term.constant != 0).then(|| (term.constant, quote!(1))));
        let scaled = parts.into_iter().map(|(factor, part)| {
            self.is_wide |= i32::try_from(factor).is_err();
            let size = int(factor);
            if factor == 1 { part } else { quote!(Int::wrapping_mul(#size, #part)) }
        });
        scaled.reduce(|sum, part| quote!(Int::wrapping_add(#sum, #part))).unwrap_or(quote!(0))
    }

    /// In the narrowest type that holds its operands and its result: a small processor divides in software.
    fn operation(&mut self, operation: &Operation) -> TokenStream {
        let variables = &self.planner.variables;
        let mut values: Vec<_> = operation.operands.iter().map(|it| variables.interval(it)).gather();
        values.push(operation.interval(&|it| variables.domain(it).hull()));
        let are_within = |low: i64, high: u64| values.iter().all(|it| it.lies_within(low, high));
        let is_narrow = are_within(i32::MIN.into(), i32::MAX as u64);
        let unsigned = [Width::U8, Width::U16, Width::U32].into_iter().find(|it| are_within(0, it.greatest()));
        let kind = match unsigned.filter(|_| operation.operator.divides()) {
            Some(width) => quote!(#width),
            None if is_narrow => quote!(i32),
            None => quote!(i64),
        };
        self.is_wide |= !is_narrow;
        let operands: Vec<_> =
            self.terms(&operation.operands).into_iter().map(|it| quote!(#it as Int as #kind)).gather();
        let call = |name: &str| {
            let name = ident(name);
            quote!(#kind::#name(#(#operands),*))
        };
        let result = match operation.operator {
            Operator::Multiply => call("wrapping_mul"),
            Operator::Divide => [call("checked_div"), quote!(.unwrap_or(0))].into_iter().collect(),
            Operator::Remainder => [call("checked_rem"), quote!(.unwrap_or(0))].into_iter().collect(),
            Operator::Abs => call("wrapping_abs"),
            Operator::Min => call("min"),
            Operator::Max => call("max"),
            Operator::Order => quote!(#kind::cmp(#(&(#operands)),*)),
        };
        quote!((#result as Int))
    }

    /// Gives `total` the number of the search's solutions, a word at a time if its last loop tests nothing.
    pub(super) fn tally(&mut self, total: VariableId, search: &Search) -> TokenStream {
        let total = self.local(total);
        let counting = match search.0.as_deref() {
            Some([outer @ .., Stage::Ones { word, row, .. }, Stage::If(Test::Const(true))]) => {
                let row = self.row(row, *word);
                self.search(&Search(Some(outer.to_vec())), quote!(#total += #word::count_ones(#row) as Int;))
            }
            _ => self.search(search, quote!(#total += 1;)),
        };
        quote!(let mut #total: Int = 0; { #counting })
    }

    /// Selection sort: each turn searches for the least value after the last.
    pub(super) fn sorted(&mut self, variable: VariableId, search: &Search, body: &TokenStream) -> TokenStream {
        let name = self.local(variable);
        let find = self
            .search(search, quote!(if Some(#name) > last && next.is_none_or(|it| #name < it) { next = Some(#name); }));
        quote! {
            let successor = |last: Option<Int>| { let mut next: Option<Int> = None; #find next };
            for #name in ::core::iter::successors(successor(None), |&last| successor(Some(last))) { #body }
        }
    }
}
