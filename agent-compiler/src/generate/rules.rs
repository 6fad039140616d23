//! The searches for rules that apply, and their bodies.

use super::Generator;
use super::tokens::{count, ident, lists, numbered};
use crate::analyse::{BodyKind, Rule, ShapeKind};
use crate::layout::Order;
use crate::layout::query::Test;
use crate::layout::rule_sets::{FEWEST_RULES, Pattern, RuleSet};
use crate::logic::cond::Cond;
use crate::logic::variables::term_of;
use crate::model::{Optimize, RuleKind, VariableId};
use proc_macro2::TokenStream;
use quote::quote;

/// rustc's time grows faster than a function's size, so longer ones are split.
const MOST_RULES_IN_A_FUNCTION: usize = 64;
/// Past this many, bodies without variables are rows of a table.
const MOST_SPELLED_OUT_BODIES: usize = 32;
const MOST_ALWAYS_INLINED: usize = 32;

/// A rule with its number at run time.
#[derive(Clone, Copy)]
pub(super) struct Numbered<'a> {
    pub number: usize,
    pub rule: &'a Rule,
}

/// What one of the four searches is given besides `accept`.
struct Input {
    name: TokenStream,
    kind: TokenStream,
}

impl<'a> Generator<'a> {
    /// For a function with this many parts.
    pub(super) fn inlining(&self, parts: usize) -> TokenStream {
        let is_small = parts <= MOST_ALWAYS_INLINED && self.program.options.optimize != Optimize::Size;
        if is_small { quote!(#[inline(always)]) } else { quote!(#[inline]) }
    }

    pub(super) fn rules_of(&self, kind: RuleKind) -> Vec<Numbered<'a>> {
        let rules = self.analysis.rules.iter().enumerate().map(|(number, rule)| Numbered { number, rule });
        rules.filter(|it| it.rule.kind == kind).collect()
    }

    pub(super) fn rule_methods(&mut self) -> TokenStream {
        let plan = || Input { name: quote!(plan), kind: quote!(&<Self as Program>::Plan) };
        let searches = [
            ("find_reaction", RuleKind::React, Input { name: quote!(limit), kind: quote!(usize) }),
            ("find_revision", RuleKind::Revise, plan()),
            ("find_recovery", RuleKind::Recover, plan()),
            ("find_rule", RuleKind::Goal, Input { name: quote!(goals), kind: quote!(&Goals<Self>) }),
        ];
        let searches = searches.map(|(name, kind, input)| self.search_method(name, &self.rules_of(kind), &input));
        let (body_kind, expand) = (self.body_kind(), self.expand());
        quote!(#(#searches)* #body_kind #expand)
    }

    fn search_method(&mut self, name: &str, rules: &[Numbered], input: &Input) -> Option<TokenStream> {
        rules.first()?;
        let mut parts = self.offers(rules, input, &|cond| cond.clone());
        let adopts = self.analysis.shapes.values().any(|shape| matches!(shape.kind, ShapeKind::Adopt(_)));
        if !adopts && rules.iter().any(|it| it.rule.applies.contains(&mut |part| matches!(part, Cond::AnyAdopted(_)))) {
            // Only the host can adopt a goal, and few do. Without one, `G` reads constant tables alone.
            let general = self.outline(&parts, input);
            let unadopted = |cond: &Cond| {
                cond.rewrite(true, &mut |part, _| matches!(part, Cond::AnyAdopted(_)).then_some(Cond::FALSE))
            };
            parts = vec![quote!(if !SPENDS_SPACE || !goals.adopted.held().is_empty() { return #general; })];
            parts.extend(self.offers(rules, input, &unadopted));
        }
        let (method, Input { name, kind }, inline) = (ident(name), input, self.inlining(parts.len()));
        Some(quote! {
            #inline
            fn #method(&self, #name: #kind, mut accept: impl FnMut(InstanceOf<Self>) -> bool) -> Option<InstanceOf<Self>> {
                #(#parts)*
                None
            }
        })
    }

    /// Statements that offer the instances of `rules` in order.
    fn offers(&mut self, rules: &[Numbered], input: &Input, simplify: &dyn Fn(&Cond) -> Cond) -> Vec<TokenStream> {
        let conds: Vec<_> = rules.iter().map(|it| simplify(&it.rule.applies)).collect();
        let is_plain = |it: &Numbered| {
            it.rule.kind == RuleKind::Goal && it.rule.variables.is_empty() && rules.len() >= FEWEST_RULES
        };
        let tests: Vec<Option<Test>> =
            rules.iter().zip(&conds).map(|(it, cond)| is_plain(it).then(|| self.planner.test(cond))).collect();
        let (mut parts, mut next) = (Vec::new(), 0);
        while let Some(&first) = rules.get(next) {
            let consecutive = rules[next..].iter().zip(first.number..).take_while(|(it, number)| it.number == *number);
            let set =
                RuleSet::gather(consecutive.zip(&tests[next..]).map_while(|(_, test)| Pattern::of(test.as_ref()?)));
            let is_set = set.patterns.len() >= FEWEST_RULES;
            parts.push(if is_set { self.offer_set(&set, first.number) } else { self.offer_rule(first, &conds[next]) });
            next += if is_set { set.patterns.len() } else { 1 };
        }
        if parts.len() <= MOST_RULES_IN_A_FUNCTION {
            return parts;
        }
        let calls = parts.chunks(MOST_RULES_IN_A_FUNCTION).map(|group| self.outline(group, input));
        calls.map(|call| quote!(if let found @ Some(_) = #call { return found; })).collect()
    }

    /// Moves part of a search to a function of its own, and returns the call.
    fn outline(&mut self, parts: &[TokenStream], Input { name, kind }: &Input) -> TokenStream {
        let function = numbered("rules", self.helpers.len());
        self.helpers.push(quote! {
            #[inline(never)]
            fn #function(&self, #name: #kind, mut accept: impl FnMut(InstanceOf<Self>) -> bool) -> Option<InstanceOf<Self>> {
                #(#parts)*
                None
            }
        });
        quote!(self.#function(#name, &mut accept))
    }

    fn offer_rule(&mut self, numbered: Numbered, cond: &Cond) -> TokenStream {
        let Numbered { number, rule } = numbered;
        let offer = self.offer_instance(numbered);
        let mut search = self.each(&rule.variables, cond, Order::Ascending, offer);
        for (depth, pattern) in rule.head.iter().enumerate().rev() {
            let (matched, depth) = (self.match_step(pattern.shape, &pattern.fields), count(depth));
            let (pattern, bind) = (matched.pattern, matched.bind);
            search = quote!(if let Some(#pattern) = plan.get(#depth) { #bind #search });
        }
        let number = count(number);
        if rule.kind == RuleKind::React { quote!(if #number < limit { #search }) } else { quote!({ #search }) }
    }

    pub(super) fn offer_instance(&mut self, Numbered { number, rule }: Numbered) -> TokenStream {
        let (values, number) = (self.layout.values, count(number));
        let offsets: Vec<_> = rule.variables.iter().map(|&it| self.offset(&term_of(it), it, values.word)).collect();
        let zeros = (offsets.len()..values.len).map(|_| count(0));
        quote! {
            let instance = Instance { rule: #number, values: [#(#offsets,)* #(#zeros),*] };
            if accept(instance) { return Some(instance); }
        }
    }

    /// Gives the first variables of a rule their values in `instance`.
    pub(super) fn let_values(&mut self, variables: &[VariableId]) -> TokenStream {
        let bind = |(index, &variable): (usize, _)| {
            let index = count(index);
            self.let_offset(variable, quote!(instance.values[#index]))
        };
        variables.iter().enumerate().map(bind).collect()
    }

    fn body_kind(&self) -> TokenStream {
        let name = |kind: BodyKind| ident(&format!("{kind:?}"));
        let mut end = 0;
        let stretches: Vec<_> = self.analysis.rules.chunk_by(|a, b| a.body_kind == b.body_kind).collect();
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

    fn expand(&mut self) -> TokenStream {
        let rules = &self.analysis.rules;
        let is_ground = |rule: &Rule| {
            rule.head.is_empty() && rule.body.iter().flat_map(|it| &it.fields).all(|it| it.summands.is_empty())
        };
        let has_table = rules.iter().filter(|rule| is_ground(rule)).count() > MOST_SPELLED_OUT_BODIES;
        let otherwise = if has_table { self.body_table(&is_ground) } else { quote!(false) };
        let mut arms = Vec::new();
        for (number, rule) in
            rules.iter().enumerate().filter(|(_, rule)| rule.applies != Cond::FALSE && !(has_table && is_ground(rule)))
        {
            let (literal, bind, head, steps) =
                (count(number), self.let_values(&rule.variables), count(rule.head.len()), self.steps(&rule.body));
            arms.push((number, quote!(#literal => { #bind plan.replace(#head, &[#(#steps),*]) })));
        }
        let (inline, arms) = (self.inlining(arms.len()), self.split_expansions(arms, &otherwise));
        quote! {
            #inline
            fn expand(instance: InstanceOf<Self>, plan: &mut Self::Plan) -> bool {
                match instance.rule { #(#arms)* _ => #otherwise }
            }
        }
    }

    fn split_expansions(&mut self, arms: Vec<(usize, TokenStream)>, otherwise: &TokenStream) -> Vec<TokenStream> {
        if arms.len() <= MOST_RULES_IN_A_FUNCTION {
            return arms.into_iter().map(|(_, arm)| arm).collect();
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
        arms.chunks(MOST_RULES_IN_A_FUNCTION).map(outline).collect()
    }

    /// Defines the table, and returns the expression that expands a rule from it.
    fn body_table(&mut self, is_ground: &dyn Fn(&Rule) -> bool) -> TokenStream {
        let rules = &self.analysis.rules;
        let bodies: Vec<_> = rules.iter().map(|rule| is_ground(rule).then(|| self.steps(&rule.body))).collect();
        let lengths: std::collections::BTreeSet<_> = bodies.iter().flatten().map(Vec::len).collect();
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
