//! `do` bodies, and the actions of plans, as straight-line code.

use super::Generator;
use super::rules::MOST_RULES_IN_A_FUNCTION;
use super::tokens::{count, mask, numbered, padded};
use crate::analyse::{BodyKind, Effects, Rule, ShapeId, ShapeKind, StepValue};
use crate::gather::Gather;
use crate::layout::{Order, Width};
use crate::logic::cond::Cond;
use crate::logic::variables::terms_of;
use crate::model::RuleKind;
use crate::sorting::Sorting;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::{BTreeMap, BTreeSet};

/// So many bodies that differ only in their constants share their code, and read those from a table. That also spares
/// the processor a guess at which it is.
const FEWEST_SHARING: usize = 3;
const MOST_TABLED_FIELDS: usize = 8;

/// Rules that one match arm carries out.
struct Group<'a> {
    numbers: Vec<usize>,
    rule: &'a Rule,
}

impl<'a> Generator<'a> {
    pub(super) fn command_methods(&mut self) -> TokenStream {
        let (can_run, groups, planned) = (self.can_run(), self.groups(), self.planned_actions());
        let steps = || groups.iter().flat_map(|group| &group.rule.body);
        let inline = self.inlining(steps().count().div_ceil(2));
        for shape in steps().map(|step| step.shape).chain(planned.iter().copied()).gather::<BTreeSet<_>>() {
            self.define_command(shape, &inline);
        }
        let plan_methods = self.plan_methods(&planned);
        if groups.is_empty() && self.effect_table.is_none() {
            return quote!(#can_run #plan_methods);
        }
        self.define_arguments(&groups);
        let mut arms: Vec<_> = groups.iter().map(|group| self.carry_out_arm(group)).gather();
        let signature = quote! {
            (mind: &mut Mind<Self>, instance: Unpacked<<Self as Program>::Values>, host: &mut (impl Host<super::Action> + ?Sized))
                -> Progress<<Self as Program>::Witness>
        };
        let body = |arms: &[TokenStream]| quote!(match instance.rule { #(#arms)* _ => return Progress::NotBegun } Progress::Done);
        if arms.len() > MOST_RULES_IN_A_FUNCTION {
            let outline = |(arms, groups): (&[TokenStream], &[Group])| {
                let (name, body) = (numbered("carry_out", self.helpers.len()), body(arms));
                self.helpers.push(quote!(#[inline(never)] fn #name #signature { #body }));
                let numbers = pattern(groups.iter().flat_map(|group| group.numbers.iter().copied()).gather());
                quote!(#numbers => return Self::#name(mind, instance, host),)
            };
            let size = MOST_RULES_IN_A_FUNCTION;
            arms = arms.chunks(size).zip(groups.chunks(size)).map(outline).gather();
        }
        if let Some(table) = self.effect_table.clone() {
            let (numbers, row) = (pattern(table.rows.keys().copied().gather()), self.carry_out_row(&table));
            arms.push(quote!(#numbers => { #row }));
        }
        let body = body(&arms);
        quote!(#can_run #plan_methods #inline fn carry_out #signature { #body })
    }

    fn can_run(&mut self) -> TokenStream {
        let mut arms = Vec::new();
        let methods = self.analysis.rules.iter().enumerate().filter(|(_, it)| it.kind == RuleKind::Method);
        for (number, rule) in methods.filter(|(_, it)| it.can_run != Cond::TRUE) {
            let (number, bind, guard) = (count(number), self.let_values(&rule.variables), self.cond(&rule.can_run));
            arms.push(quote!(#number => { #bind #guard }));
        }
        let method = quote! {
            #[inline]
            fn can_run(&self, instance: InstanceOf<Self>) -> bool { match instance.rule { #(#arms)* _ => true } }
        };
        if arms.is_empty() { TokenStream::new() } else { method }
    }

    /// Whether the bodies of all `rule`s are one piece of code.
    pub(super) fn shares_bodies(&self) -> bool {
        let mut rules = self.analysis.rules.iter().filter(|it| it.kind == RuleKind::Goal && it.is_possible);
        self.effect_table.is_some() || (rules.all(|it| it.body_kind != BodyKind::Plan) && self.groups().len() == 1)
    }

    fn groups(&self) -> Vec<Group<'a>> {
        let (mut alike, mut groups) = (BTreeMap::<Vec<ShapeId>, Vec<usize>>::new(), Vec::new());
        let rules = &self.analysis.rules;
        let alone = |number: usize| Group { numbers: vec![number], rule: &rules[number] };
        let is_row = |number| self.effect_table.as_ref().is_some_and(|it| it.rows.contains_key(&number));
        let has_command =
            |&(number, rule): &(_, &Rule)| rule.body_kind != BodyKind::Plan && rule.is_possible && !is_row(number);
        for (number, rule) in rules.iter().enumerate().filter(has_command) {
            let fields: Vec<_> = rule.body.iter().flat_map(|step| &step.fields).gather();
            if fields.len() <= MOST_TABLED_FIELDS && fields.iter().all(|field| field.as_constant().is_some()) {
                alike.entry(rule.body.iter().map(|step| step.shape).gather()).or_default().push(number);
            } else {
                groups.push(alone(number));
            }
        }
        for numbers in alike.into_values() {
            match numbers.len() {
                FEWEST_SHARING.. => groups.push(Group { rule: &rules[numbers[0]], numbers }),
                _ => groups.extend(numbers.into_iter().map(alone)),
            }
        }
        groups.order_by(|group| group.numbers[0]);
        groups
    }

    /// For each rule that shares its code, its steps' fields, each as its distance from the least value.
    fn define_arguments(&mut self, groups: &[Group]) {
        let offsets = |step: &StepValue| -> Vec<u64> {
            let lows = self.field_variables(step.shape).into_iter().map(|it| self.planner.variables.domain(it).low());
            step.fields.iter().zip(lows).map(|(field, low)| field.constant.abs_diff(low)).gather()
        };
        let shared = groups.iter().filter(|group| group.numbers.len() > 1).flat_map(|group| &group.numbers);
        let rows: BTreeMap<usize, Vec<_>> =
            shared.map(|&it| (it, self.analysis.rules[it].body.iter().flat_map(offsets).gather())).gather();
        let (Some(&greatest), Some((&last, _))) = (rows.values().flatten().max(), rows.last_key_value()) else {
            return;
        };
        let (word, width) = (Width::holding(greatest), rows.values().map(Vec::len).max().unwrap_or(0));
        let rows = (0..=last).map(|rule| padded(rows.get(&rule).into_iter().flatten().copied().map(count), width));
        let (len, width) = (count(last + 1), count(width));
        self.constants.push(quote!(static ARGUMENTS: [[#word; #width]; #len] = [#(#rows),*];));
    }

    fn carry_out_arm(&mut self, Group { numbers, rule }: &Group) -> TokenStream {
        let is_shared = numbers.len() > 1 && rule.body.iter().any(|step| !step.fields.is_empty());
        let mut code = match is_shared {
            true => quote!(let row = ARGUMENTS.get(instance.rule as usize).copied().unwrap_or_default();),
            false => self.let_values(&rule.variables),
        };
        let mut columns = (0_usize..).map(count);
        for (done, step) in rule.body.iter().enumerate() {
            let fields = self.field_variables(step.shape);
            let (arguments, values) = if is_shared {
                let lets =
                    fields.iter().zip(columns.by_ref()).map(|(&it, column)| self.let_offset(it, quote!(row[#column])));
                (lets.collect(), self.terms(&terms_of(&fields)))
            } else {
                (TokenStream::new(), self.terms(&step.fields))
            };
            let (command, done) = (numbered("do", step.shape.0), count(done));
            code.extend(match self.analysis.shapes[step.shape].kind {
                ShapeKind::Action(_) => quote! {
                    #arguments
                    if let Err((witness, outcome)) = Self::#command(mind, host, None, #(#values),*) {
                        return Progress::Suspended { done: #done, witness, outcome };
                    }
                },
                _ => quote!(#arguments Self::#command(mind, #(#values),*);),
            });
        }
        let numbers = pattern(numbers.iter().copied().gather());
        quote!(#numbers => { #code })
    }

    /// One step, which is known to be enabled. An action finds its `witness` unless it is given.
    fn define_command(&mut self, shape: ShapeId, inline: &TokenStream) {
        let fields = self.field_variables(shape);
        let (name, names) = (numbered("do", shape.0), self.locals(&fields));
        let step = self.step(&StepValue { shape, fields: terms_of(&fields) });
        let apply = |this: &Self, effects: &Effects| match effects.keeps_laws {
            _ if effects.writes.is_empty() => TokenStream::new(),
            None => quote!(mind.apply_with_inference(#step, witness);),
            Some(_) => {
                let (write, dirty) = (numbered("write", shape.0), mask(this.tables().dirtied_by(&effects.writes)));
                quote!(mind.beliefs.#write(#(#names,)* witness); mind.commit(#dirty);)
            }
        };
        let body = match &self.analysis.shapes[shape].kind {
            ShapeKind::Action(id) => {
                let (action, witness) = (&self.analysis.actions[*id], quote!(<Self as Program>::Witness));
                let found = self.offsets(&terms_of(&action.locals), &action.locals, self.layout.witness);
                let search = (!action.locals.is_empty()).then(|| {
                    let leave = quote!(break 'witness #found;);
                    let search = self.planner.search(&action.locals, &action.witness, Order::Ascending).assured();
                    self.reading(quote!(mind.beliefs), |this| this.search(&search, leave))
                });
                let (asked, apply) = (self.action(*id, &fields), apply(self, &action.effects));
                return self.helpers.push(quote! {
                    #inline
                    fn #name(
                        mind: &mut Mind<Self>,
                        host: &mut (impl Host<super::Action> + ?Sized),
                        witness: Option<#witness>,
                        #(#names: Int),*
                    ) -> Result<(), (#witness, Outcome)> {
                        let witness = match witness { Some(it) => it, None => 'witness: { #search Blank::BLANK } };
                        match host.perform(#asked) {
                            Outcome::Done => { #apply Ok(()) }
                            outcome => Err((witness, outcome)),
                        }
                    }
                });
            }
            ShapeKind::Update(effects) => {
                let apply = apply(self, effects);
                quote!(let witness: <Self as Program>::Witness = Blank::BLANK; #apply)
            }
            ShapeKind::Adopt(_) => quote!(_ = mind.adopt_step(#step);),
            ShapeKind::Activate(_) => quote!(mind.activate_step(#step);),
            _ => quote!(mind.drop_step(#step);),
        };
        self.helpers.push(quote!(#inline fn #name(mind: &mut Mind<Self>, #(#names: Int),*) { #body }));
    }
}

fn pattern(numbers: BTreeSet<usize>) -> TokenStream {
    let numbers = Vec::from_iter(numbers);
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match (count(run[0]), count(run[run.len() - 1])) {
        (only, _) if run.len() == 1 => quote!(#only),
        (first, last) => quote!(#first..=#last),
    });
    quote!(#(#runs)|*)
}
