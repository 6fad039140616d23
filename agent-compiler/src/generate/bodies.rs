//! Putting a rule's body on the plan.

use super::Generator;
use super::rules::MOST_RULES_IN_A_FUNCTION;
use super::tokens::{count, ident, lists, numbered};
use crate::analyse::{BodyKind, Rule};
use crate::gather::Gather;
use proc_macro2::TokenStream;
use quote::quote;

/// Past this many, bodies without variables are rows of a table.
const MOST_SPELLED_OUT_BODIES: usize = 32;

impl Generator<'_> {
    pub(super) fn body_kind(&self) -> TokenStream {
        let name = |kind: BodyKind| ident(&format!("{kind:?}"));
        let mut end = 0;
        let stretches: Vec<_> = self.analysis.rules.chunk_by(|a, b| a.body_kind == b.body_kind).gather();
        let last = name(stretches.last().map_or(BodyKind::Plan, |rules| rules[0].body_kind));
        let arms = stretches.iter().take(stretches.len().saturating_sub(1)).map(|rules| {
            let (first, kind) = (count(end), name(rules[0].body_kind));
            end += rules.len();
            let end = count(end);
            quote!(#first..#end => BodyKind::#kind,)
        });
        quote! {
            #[inline(always)]
            fn body_kind(rule: u16) -> BodyKind {
                match rule { #(#arms)* _ => BodyKind::#last }
            }
        }
    }

    pub(super) fn expand(&mut self) -> TokenStream {
        let rules = &self.analysis.rules;
        let is_ground = |rule: &Rule| {
            rule.head.is_empty() && rule.body.iter().flat_map(|it| &it.fields).all(|it| it.as_constant().is_some())
        };
        let has_table = rules.iter().filter(|rule| is_ground(rule)).count() > MOST_SPELLED_OUT_BODIES;
        let otherwise = if has_table { self.body_table(&is_ground) } else { quote!(false) };
        let mut arms = Vec::new();
        for (number, rule) in
            rules.iter().enumerate().filter(|(_, rule)| rule.is_possible && !(has_table && is_ground(rule)))
        {
            let (literal, bind, replace) =
                (count(number), self.let_values(&rule.variables), self.replacement_of_head(rule));
            arms.push((number, quote!(#literal => { #bind #replace })));
        }
        let (inline, arms) = (self.inlining(arms.len()), self.split_expansions(arms, &otherwise));
        quote! {
            #inline
            fn expand(instance: InstanceOf<Self>, plan: &mut Self::Plan) -> bool {
                match instance.rule { #(#arms)* _ => #otherwise }
            }
        }
    }

    /// Puts the body on `plan`, and tells whether it fits.
    pub(super) fn replacement_of_head(&mut self, Rule { head, body, kept, .. }: &Rule) -> TokenStream {
        let (head, steps) = (count(head.len() - kept), self.steps(&body[..body.len() - kept]));
        quote!(plan.replace(#head, &[#(#steps),*]))
    }

    fn split_expansions(&mut self, arms: Vec<(usize, TokenStream)>, otherwise: &TokenStream) -> Vec<TokenStream> {
        if arms.len() <= MOST_RULES_IN_A_FUNCTION {
            return arms.into_iter().map(|(_, arm)| arm).gather();
        }
        let outline = |group: &[(usize, TokenStream)]| {
            let (first, last, arms) =
                (count(group[0].0), count(group[group.len() - 1].0), group.iter().map(|(_, arm)| arm));
            let function = numbered("expand", group[0].0);
            self.helpers.push(quote! {
                #[inline(never)]
                fn #function(instance: InstanceOf<Self>, plan: &mut <Self as Program>::Plan) -> bool {
                    match instance.rule { #(#arms)* _ => #otherwise }
                }
            });
            quote!(#first..=#last => Self::#function(instance, plan),)
        };
        arms.chunks(MOST_RULES_IN_A_FUNCTION).map(outline).gather()
    }

    /// Defines the table, and returns the expression that expands a rule from it.
    fn body_table(&mut self, is_ground: &dyn Fn(&Rule) -> bool) -> TokenStream {
        let rules = &self.analysis.rules;
        let bodies: Vec<_> = rules.iter().map(|rule| is_ground(rule).then(|| self.steps(&rule.body))).gather();
        let lengths: std::collections::BTreeSet<_> = bodies.iter().flatten().map(Vec::len).gather();
        let (&[length], rule_count) = (&Vec::from_iter(lengths)[..], count(rules.len())) else {
            let bodies = lists(bodies.into_iter().map(Option::unwrap_or_default));
            self.constants.push(quote!(static BODIES: Lists<Step> = #bodies;));
            return quote!(plan.replace(0, BODIES.get(instance.rule.into())));
        };
        let length = count(length);
        let rows = bodies.iter().map(|body| body.as_ref().map_or(quote!(Blank::BLANK), |steps| quote!([#(#steps),*])));
        self.constants.push(quote!(static BODIES: [[Step; #length]; #rule_count] = [#(#rows),*];));
        quote!(BODIES.get(usize::from(instance.rule)).is_some_and(|body| plan.replace(0, body)))
    }
}
