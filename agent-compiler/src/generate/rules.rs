//! The searches for rules that apply.

use super::Generator;
use super::tokens::{Matched, count, ident, numbered};
use crate::analyse::Rule;
use crate::gather::Gather;
use crate::layout::query::Search;
use crate::layout::rule_sets::{FEWEST_RULES, Pattern, RuleSet};
use crate::layout::{Order, PlanStorage, TupleType, Width};
use crate::logic::cond::Cond;
use crate::logic::variables::terms_of;
use crate::model::{Optimize, RuleKind, Select, VariableId};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::{BTreeMap, BTreeSet};

/// rustc's time grows faster than a function's size, so longer ones are split.
pub(super) const MOST_RULES_IN_A_FUNCTION: usize = 64;
pub(super) const MOST_ALWAYS_INLINED: usize = 32;

/// A rule with its number at run time.
#[derive(Clone, Copy)]
pub(super) struct Numbered<'a> {
    pub number: usize,
    pub rule: &'a Rule,
}

/// So many rules that test only bits are a table even where space is short.
const FEWEST_SCANNED_RULES: usize = 16;

pub(super) struct Planned<'a> {
    pub numbered: Numbered<'a>,
    /// Empty for a rule with a preference, which is planned where it is written out.
    pub search: Search,
    /// `None` where no table is tried.
    pub pattern: Option<Pattern>,
}

/// What one of the four searches is given.
struct Input {
    parameters: TokenStream,
    arguments: TokenStream,
    /// The bound of `accept`.
    visitor: TokenStream,
    found: TokenStream,
}

/// What a search for rules of this kind offers.
pub(super) fn found(kind: RuleKind, rule: TokenStream, values: TokenStream) -> TokenStream {
    let name = if kind == RuleKind::Goal { quote!(Unpacked) } else { quote!(Instance) };
    quote!(#name { rule: #rule, values: #values })
}

impl<'a> Generator<'a> {
    /// For a function with this many parts.
    pub(super) fn inlining(&self, parts: usize) -> TokenStream {
        let is_small = parts <= MOST_ALWAYS_INLINED && self.program.options.optimize != Optimize::Size;
        if is_small { quote!(#[inline(always)]) } else { quote!(#[inline]) }
    }

    pub(super) fn rules_of(&self, kind: RuleKind) -> Vec<Numbered<'a>> {
        let rules = self.analysis.rules.iter().enumerate().map(|(number, rule)| Numbered { number, rule });
        rules.filter(|it| it.rule.kind == kind).gather()
    }

    pub(super) fn rule_methods(&mut self) -> TokenStream {
        let input = |name: TokenStream, kind| Input {
            parameters: quote!(#name: #kind),
            arguments: name,
            visitor: quote!(FnMut(InstanceOf<Self>) -> bool),
            found: quote!(InstanceOf<Self>),
        };
        let reactions = Input {
            visitor: quote!(Visitor<InstanceOf<Self>>),
            ..input(quote!(pending), quote!(&<Self as Program>::Pending))
        };
        let plan = || input(quote!(plan), quote!(&<Self as Program>::Plan));
        let found = quote!(Unpacked<<Self as Program>::Values>);
        let goals = Input {
            parameters: quote!(goals: &Goals<Self>, after: #found),
            arguments: quote!(goals, after),
            visitor: quote!(Visitor<#found>),
            found,
        };
        let searches = [
            ("find_reaction", RuleKind::React, reactions),
            ("find_revision", RuleKind::Revise, plan()),
            ("find_recovery", RuleKind::Recover, plan()),
            ("find_rule", RuleKind::Goal, goals),
        ];
        let searches = searches.map(|(name, kind, input)| self.search_method(name, &self.rules_of(kind), &input));
        let (body_kind, expand, revise_first) = (self.body_kind(), self.expand(), self.revise_first());
        quote!(#(#searches)* #body_kind #expand #revise_first)
    }

    fn revise_first(&mut self) -> Option<TokenStream> {
        let rules = Some(self.rules_of(RuleKind::Revise)).filter(|it| (1..=MOST_ALWAYS_INLINED).contains(&it.len()))?;
        let mut searches = Vec::new();
        for &revision in &rules {
            let (instance, replace) = (self.instance(revision), self.replacement_of_head(revision.rule));
            let revise = quote!(return Some(if #replace { Ok(#instance) } else { Err(Stop::PlanFull) }););
            let search = self.each_instance(revision, &revision.rule.variables, &revision.rule.applies, revise);
            searches.push(self.within_head(revision.rule, search));
        }
        let heads: BTreeSet<_> = rules.iter().filter_map(|it| Some(it.rule.head.first()?.shape)).gather();
        // Else rustc may test each rule's condition before its head.
        let is_head = (heads.len() < rules.len() && rules.iter().all(|it| !it.rule.head.is_empty())).then(|| {
            let heads = heads.into_iter().map(|shape| self.shape_name(shape));
            quote!(let Some(#(Step::#heads { .. })|*) = plan.get(0) else { return None };)
        });
        let inline = self.inlining(searches.len());
        Some(quote! {
            #inline
            fn revise_first(&self, plan: &mut Self::Plan) -> Option<Result<InstanceOf<Self>, Stop>> {
                #is_head
                #(#searches)*
                None
            }
        })
    }

    /// Runs `body` for the values of `variables` with which a rule applies, in their order.
    pub(super) fn each_instance(
        &mut self,
        numbered: Numbered,
        variables: &[VariableId],
        applies: &Cond,
        body: TokenStream,
    ) -> TokenStream {
        match numbered.rule.preference.as_ref().filter(|_| !variables.is_empty()) {
            Some(preference) => self.each_best(
                Some(numbered).filter(|it| it.rule.may_be_held_back()),
                variables,
                applies,
                preference,
                &body,
            ),
            None => self.each(variables, applies, Order::Ascending, body),
        }
    }

    fn search_method(&mut self, name: &str, rules: &[Numbered<'a>], input: &Input) -> Option<TokenStream> {
        rules.first()?;
        let method = |name: &str, inline: TokenStream, parts: Vec<TokenStream>| {
            let (name, Input { parameters, visitor, found, .. }) = (ident(name), input);
            quote! {
                #inline
                fn #name(&self, #parameters, mut accept: impl #visitor) -> Option<#found> {
                    let accept = &mut accept;
                    #(#parts)*
                    None
                }
            }
        };
        let parts = self.offers_by_lane(rules, input, &|cond| cond.clone());
        let is_of_adopted = |part: &Cond| matches!(part, Cond::AnyAdopted(_));
        let unadopted = |cond: &Cond| cond.rewrite(true, &mut |part, _| is_of_adopted(part).then_some(Cond::FALSE));
        let mut conds = rules.iter().map(|it| &it.rule.applies).filter(|it| it.contains(&mut { is_of_adopted }));
        if rules[0].rule.kind != RuleKind::Goal
            || self.tables().expects_goals()
            || conds.all(|cond| unadopted(cond) == Cond::FALSE)
        {
            return Some(method(name, self.inlining(parts.len()), parts));
        }
        let (general, parts) =
            (method(name, quote!(#[cold] #[inline]), parts), self.offers_by_lane(rules, input, &unadopted));
        let special = method("find_unadopted_rule", self.inlining(parts.len()), parts);
        Some(quote!(const HAS_UNADOPTED_SEARCH: bool = SPENDS_SPACE; #general #special))
    }

    fn selects(&self, rule: &Rule, select: Select) -> bool {
        rule.kind == RuleKind::Goal && self.program.options.select == select
    }

    /// As [`Self::offers`], but of the `rule`s and `react` rules only those of the lane in focus.
    fn offers_by_lane(
        &mut self,
        rules: &[Numbered<'a>],
        input: &Input,
        simplify: &dyn Fn(&Cond) -> Cond,
    ) -> Vec<TokenStream> {
        if !self.program.has_lanes() || !matches!(rules[0].rule.kind, RuleKind::Goal | RuleKind::React) {
            return self.offers(rules, input, simplify);
        }
        let mut by_lane = BTreeMap::<_, Vec<_>>::new();
        rules.iter().for_each(|it| by_lane.entry(self.program.rules[it.rule.id].lane).or_default().push(*it));
        let is_long = by_lane.len() > MOST_ALWAYS_INLINED;
        let arms = by_lane.into_iter().map(|(lane, rules)| {
            let (numbers, parts) = (self.lane_numbers(lane), self.offers(&rules, input, simplify));
            let call = is_long.then(|| self.outline(&parts, input));
            call.map_or(quote!(#numbers => { #(#parts)* }), |call| quote!(#numbers => return #call,))
        });
        vec![quote!(match self.lane() { #(#arms)* _ => {} })]
    }

    /// Statements that offer the instances of `rules` in order.
    fn offers(&mut self, rules: &[Numbered<'a>], input: &Input, simplify: &dyn Fn(&Cond) -> Cond) -> Vec<TokenStream> {
        let are_all_at_once = rules.iter().all(|it| it.rule.reacts_at_once());
        let plan = |&numbered: &Numbered<'a>| {
            let (Rule { variables, head, .. }, cond) = (numbered.rule, simplify(&self.applies_in_lane(numbered.rule)));
            if numbered.rule.preference.is_some() {
                return Planned { numbered, pattern: None, search: Search(None) };
            }
            let search = match self.selects(numbered.rule, Select::Fair) {
                true => self.planner.resumed_search(variables, &cond),
                false => self.planner.search(variables, &cond, Order::Ascending),
            };
            let is_tried = rules.len() >= FEWEST_RULES
                && self.program.lane_parameters(self.program.rules[numbered.rule.id].lane).is_empty()
                && matches!(numbered.rule.kind, RuleKind::Goal | RuleKind::React)
                && (!numbered.rule.reacts_at_once() || are_all_at_once);
            Planned { numbered, pattern: (is_tried && head.is_empty()).then(|| Pattern::of(&search)), search }
        };
        let planned: Vec<_> = rules.iter().map(plan).gather();
        let jumps = rules[0].rule.kind == RuleKind::Goal && !self.shares_bodies();
        let mut parts = Vec::new();
        for mut rest in self.runs_by_news(&planned) {
            let has_news = self.has_news(rest);
            while !rest.is_empty() {
                let (offer, taken) = self.offer_first(rest, jumps);
                parts.push(has_news.as_ref().map_or(offer.clone(), |has_news| quote!(if #has_news { #offer })));
                rest = &rest[taken..];
            }
        }
        let weight =
            parts.len().max(planned.iter().filter(|it| !it.pattern.as_ref().is_some_and(Pattern::is_exact)).count());
        if weight <= MOST_RULES_IN_A_FUNCTION {
            return parts;
        }
        let groups = parts.chunks((MOST_RULES_IN_A_FUNCTION * parts.len() / weight).max(1));
        let calls = groups.map(|group| self.outline(group, input));
        calls.map(|call| quote!(if let found @ Some(_) = #call { return found; })).gather()
    }

    /// Offers the first rule, with as many after it as one table serves, and tells how many that makes.
    fn offer_first(&mut self, rules: &[Planned], jumps: bool) -> (TokenStream, usize) {
        let Numbered { number: first, rule } = rules[0].numbered;
        if let Some((allowed, taken)) = self.bare_triggers(rules) {
            let (turn, offer) = (self.turn_of(rules), self.offer_rest(&rules[..taken]));
            return (quote!(for place in Ones(#allowed #turn) { #offer }), taken);
        }
        let consecutive = rules.iter().zip(first..).take_while(|(it, number)| it.numbered.number == *number);
        let masked = consecutive.map_while(|(it, _)| it.pattern.as_ref().filter(|it| it.is_masked()));
        let set = RuleSet::gather(masked.take_while(|_| rule.kind == RuleKind::Goal).map(Some));
        if set.patterns.len() >= FEWEST_SCANNED_RULES {
            let (offer, taken) = (self.offer_set(&set, first), set.patterns.len());
            if !set.is_short(jumps) {
                return (offer, taken);
            }
            let chain: TokenStream = rules[..taken].iter().map(|rule| self.offer_rule(rule)).collect();
            return (quote!(if SPENDS_SPACE { #chain } else #offer), taken);
        }
        if rules[0].pattern.as_ref().is_some_and(|it| it.is_telling) {
            let near = &rules[..rules.partition_point(|it| it.numbered.number < first + 64)];
            let near = &near[..near.iter().take_while(|it| it.pattern.is_some()).count()];
            let find = |number| near.binary_search_by_key(&number, |it| it.numbered.number).ok();
            let set = RuleSet::gather((first..first + 64).map(|it| near[find(it)?].pattern.as_ref()));
            if set.pays(jumps) {
                let taken = set.patterns.iter().flatten().count();
                return (self.offer_dispatch(&set, &rules[..taken]), taken);
            }
        }
        (self.offer_rule(&rules[0]), 1)
    }

    /// Moves part of a search to a function of its own, and returns the call.
    fn outline(
        &mut self,
        parts: &[TokenStream],
        Input { parameters, arguments, visitor, found }: &Input,
    ) -> TokenStream {
        let function = numbered("rules", self.helpers.len());
        self.helpers.push(quote! {
            #[inline(never)]
            fn #function(&self, #parameters, accept: &mut impl #visitor) -> Option<#found> {
                #(#parts)*
                None
            }
        });
        quote!(self.#function(#arguments, accept))
    }

    pub(super) fn offer_rule(&mut self, Planned { numbered, search, .. }: &Planned) -> TokenStream {
        let (search, number) = (self.offer_search(*numbered, search), count(numbered.number));
        match numbered.rule.kind {
            RuleKind::React if numbered.rule.reacts_at_once() => quote!({ #search }),
            RuleKind::React => quote!(if pending.first().is_none_or(|first| #number < first) { #search }),
            _ if self.selects(numbered.rule, Select::Fair) => quote!(if after.rule <= #number { #search }),
            _ => quote!({ #search }),
        }
    }

    pub(super) fn offer_search(&mut self, numbered: Numbered, search: &Search) -> TokenStream {
        let (rule, number, offer) = (numbered.rule, count(numbered.number), self.offer_instance(numbered));
        let thins = self.selects(rule, Select::Random) && !rule.may_be_held_back();
        let last = self.selects(rule, Select::Fair).then(|| quote!(let resumes = after.rule == #number;));
        let search = match rule.preference {
            Some(_) => self.each_instance(numbered, &rule.variables, &self.applies_in_lane(rule), offer),
            None => self.thinned_search(search, offer, thins),
        };
        let lane = self.let_lane(self.program.rules[rule.id].lane, quote!(self.lane()));
        self.within_head(rule, quote!(#lane #last #search))
    }

    /// Matches the head against `plan`, then runs `search`.
    fn within_head(&mut self, rule: &Rule, mut search: TokenStream) -> TokenStream {
        for (depth, pattern) in rule.head.iter().enumerate().rev() {
            let (Matched { pattern, bind }, depth) = (self.match_step(pattern.shape, &pattern.fields), count(depth));
            search = match self.layout.plan {
                PlanStorage::Array => quote!(if let Some(&#pattern) = plan.peek(#depth) { #bind #search }),
                PlanStorage::Word { .. } => quote!(if let Some(#pattern) = plan.get(#depth) { #search }),
            };
        }
        search
    }

    pub(super) fn values_of(&mut self, rule: &Rule) -> TokenStream {
        let word = if rule.kind == RuleKind::Goal { Width::U64 } else { self.layout.values.word };
        self.offsets(&terms_of(&rule.variables), &rule.variables, TupleType { word, ..self.layout.values })
    }

    pub(super) fn instance(&mut self, Numbered { number, rule }: Numbered) -> TokenStream {
        let (number, values) = (count(number), self.values_of(rule));
        found(rule.kind, quote!(#number), values)
    }

    pub(super) fn offer_instance(&mut self, numbered: Numbered) -> TokenStream {
        let instance = self.instance(numbered);
        quote! {
            let instance = #instance;
            if accept.accepts(instance) { return Some(instance); }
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
}
