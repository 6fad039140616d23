//! The types by which `step` searches typed goals: an implementation of the runtime's `Family` for each family.

use super::super::Generator;
use super::super::tokens::{count, numbered};
use super::{BELIEVED, TRIGGERED, kind_tokens};
use crate::gather::Gather;
use crate::layout::Width;
use crate::layout::families::{Family, Members, Rank, Specialised, Truth};
use crate::logic::atoms::Block;
use crate::logic::cond::Cond;
use crate::logic::variables::Substitution;
use proc_macro2::TokenStream;
use quote::quote;

/// One member's test takes about as long as this many turns of a union.
const TURNS_FOR_A_MEMBER: u64 = 4;
/// A sieve evaluates all of a condition, where a test stops at the first part that settles it.
const MOST_SIEVED_NODES: usize = 64;

impl Generator<'_> {
    /// Defines a type for each family, and returns the type that covers all goals.
    pub(super) fn families_type(&mut self, Specialised { families, padding }: &Specialised) -> TokenStream {
        let Some(last) = families.last() else { return quote!(Scanned<0, 0>) };
        let mut leaves: Vec<_> = families.iter().map(|family| self.define_family(family)).gather();
        if families.len() < self.program.typed_goals.len() {
            let (first, shift) = (count(self.analysis.vocabulary.typed[last.id].end()), count(*padding));
            leaves.push(quote!(Scanned<#first, #shift>));
        }
        let tree = balanced(&leaves);
        quote!(Spent<SPENDS_SPACE, #tree, Scanned<0, 0>>)
    }

    fn define_family(&mut self, family: &Family) -> TokenStream {
        let (name, block) = (numbered("Family", family.id.0), &self.analysis.vocabulary.typed[family.id]);
        let (first, rows, columns) = (count(block.first), count(block.rows()), count(block.columns()));
        let kind = kind_tokens(&self.program.typed_goals[family.id].kind);
        let (believed, triggered) = (numbered(BELIEVED, family.id.0), numbered(TRIGGERED, family.id.0));
        let (subgoal, search) = Self::method_dispatch(family.rules.iter().copied(), &quote!(beliefs));
        let (regular, truths) = (self.regular_items(family), self.reading(quote!(beliefs), |it| it.truths(family)));
        self.constants.push(quote! {
            #[derive(Clone, Copy)]
            pub struct #name;

            impl Family<Beliefs> for #name {
                const KIND: GoalKind = #kind;
                const FIRST: usize = #first;
                const ROWS: usize = #rows;
                const COLUMNS: usize = #columns;
                #regular

                #[inline(always)]
                fn is_believed(beliefs: &Beliefs, position: usize) -> bool { beliefs.#believed(position) }

                #[inline(always)]
                fn is_triggered(beliefs: &Beliefs, position: usize) -> bool { beliefs.#triggered(position) }

                #[inline(always)]
                fn believes_subgoal(beliefs: &Beliefs, instance: InstanceOf<Beliefs>) -> bool { #subgoal }

                #[inline(always)]
                fn find_instance(
                    beliefs: &Beliefs,
                    instance: InstanceOf<Beliefs>,
                    accept: impl FnMut(InstanceOf<Beliefs>) -> bool,
                ) -> Option<InstanceOf<Beliefs>> { #search }

                #truths
            }
        });
        quote!(Sieved<Self, #name>)
    }

    fn regular_items(&mut self, family: &Family) -> TokenStream {
        let Some(ranks) = &family.ranks else {
            let shift = count(family.padding);
            return quote!(const TRIED_SHIFT: usize = #shift;);
        };
        let (tables, first) = (&self.analysis.methods, self.analysis.vocabulary.typed[family.id].first as usize);
        let (first_method, first_entry) = (count(tables.first_method[first]), count(tables.first_entry[first]));
        let entries = count(tables.first_entry[first + 1] - tables.first_entry[first]);
        let (entry, first_tried) =
            (ranks.iter().map(|it| count(it.entry)), ranks.iter().map(|it| count(it.first_tried)));
        let bind = self.let_parameters(family.id);
        let identity = |(number, rank): (usize, &Rank)| {
            let values = self.offsets(&rank.values, &self.analysis.rules[rank.rule].variables, self.layout.values);
            let (number, rule) = (count(number), count(rank.rule));
            quote!(#number => Instance { rule: #rule, values: #values },)
        };
        let identities = ranks.iter().enumerate().map(identity);
        quote! {
            const REGULAR: Option<Regular> = Some(Regular {
                first_method: #first_method,
                first_entry: #first_entry,
                entries: #entries,
                ranks: &[#(Rank { entry: #entry, first_tried: #first_tried }),*],
            });

            #[inline(always)]
            fn identity(position: usize, rank: usize) -> InstanceOf<Beliefs> {
                #bind
                match rank { #(#identities)* _ => Blank::BLANK }
            }
        }
    }

    /// The family's conditions for a chunk. Without them, the runtime takes each to be unknown.
    fn truths(&mut self, family: &Family) -> Option<TokenStream> {
        let (&last, outer) = self.program.typed_goals[family.id].parameters.split_last()?;
        let (members, goal) = (self.planner.members(last)?, &self.analysis.typed_goals[family.id]);
        let mut bind =
            self.let_tuple(outer, &Block::packed(self.planner.variables.domains(outer), 0), quote!(chunk.row));
        bind.extend(members.word_counter().map(|it| self.local(it)).map(|it| quote!(let #it = chunk.word as Int;)));

        // The runtime asks a `maintain` goal for no κ, and only an `achieve` goal for its φ. That spares their indexes.
        let kind = &self.program.typed_goals[family.id].kind;
        let achieves = matches!(kind, crate::model::GoalKind::Achieve { .. });
        let maintains = matches!(kind, crate::model::GoalKind::Maintain { .. });
        let believed = if achieves { self.truth_of(&goal.believed, &members) } else { quote!(Truth::UNKNOWN) };
        let triggered = self.truth_of(&goal.triggered, &members);
        let (mut subgoals, mut applicable) = (Vec::new(), Vec::new());
        for (number, rank) in family.ranks.iter().flatten().enumerate() {
            let (number, rule) = (count(number), &self.analysis.rules[rank.rule]);
            let (identifying, others) = rule.variables.split_at(rank.values.len());
            let mut arm = |cond: &Cond| {
                let mut values: Substitution = identifying.iter().copied().zip(rank.values.iter().cloned()).gather();
                let cond = self.planner.variables.instantiate(cond, &mut values);
                let truth = self.truth_of(&cond, &members);
                quote!(#number => #truth,)
            };
            subgoals.extend((!maintains).then(|| arm(&rule.subgoal_believed)));
            applicable.push(arm(&Cond::exists(others, rule.applies.clone())));
        }
        Some(quote! {
            #[inline(always)]
            fn believed(beliefs: &Beliefs, chunk: Chunk) -> Truth { #bind #believed }

            #[inline(always)]
            fn triggered(beliefs: &Beliefs, chunk: Chunk) -> Truth { #bind #triggered }

            #[inline(always)]
            fn subgoal_believed(beliefs: &Beliefs, rank: usize, chunk: Chunk) -> Truth {
                #bind
                match rank { #(#subgoals)* _ => Truth::UNKNOWN }
            }

            #[inline(always)]
            fn applicable(beliefs: &Beliefs, rank: usize, chunk: Chunk) -> Truth {
                #bind
                match rank { #(#applicable)* _ => Truth::UNKNOWN }
            }
        })
    }

    fn truth_of(&mut self, cond: &Cond, members: &Members) -> TokenStream {
        let truth = if cond.size() <= MOST_SIEVED_NODES { self.planner.truth(cond, members) } else { Truth::Unknown };
        self.truth(&truth)
    }

    fn truth(&mut self, truth: &Truth) -> TokenStream {
        match truth {
            Truth::Unknown => quote!(Truth::UNKNOWN),
            Truth::Exactly(row) => {
                let row = self.row(row, Width::U64);
                quote!(Truth::exactly(#row))
            }
            Truth::Not(inner) => {
                let inner = self.truth(inner);
                quote!((!#inner))
            }
            Truth::And(parts) | Truth::Or(parts) => {
                let join = if matches!(truth, Truth::And(_)) { quote!(and) } else { quote!(or) };
                parts
                    .iter()
                    .map(|part| self.truth(part))
                    .reduce(|all, part| quote!(#all.#join(#part)))
                    .unwrap_or_default()
            }
            Truth::Union { search, each, turns } => {
                let (each, fewest_members) = (self.truth(each), count(turns / TURNS_FOR_A_MEMBER));
                let search = self.search(search, quote!(union = union.or(#each);));
                quote!((if chunk.has_more_than(#fewest_members) {
                    let mut union = Truth::exactly(0);
                    #search
                    union
                } else {
                    Truth::UNKNOWN
                }))
            }
        }
    }
}

fn balanced(leaves: &[TokenStream]) -> TokenStream {
    if let [leaf] = leaves {
        return leaf.clone();
    }
    let (left, right) = leaves.split_at(leaves.len() / 2);
    let (left, right) = (balanced(left), balanced(right));
    quote!(Then<#left, #right>)
}
