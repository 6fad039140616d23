//! A check's property. What one state decides is compiled; the temporal rest is built for the checker to interpret.

use super::Generator;
use super::tokens::{count, ident, joined};
use crate::analyse::Steps;
use crate::analyse::checks::{Application, MetaAction, PlanStart, Property};
use crate::gather::Gather;
use crate::logic::cond::Cond;
use crate::model::VariableId;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use rustc_hash::FxHashMap;

/// The code that the checker calls by number.
#[derive(Default)]
pub(super) struct Numbered {
    pub atoms: Arms,
    /// The moves of each `can` whose property is temporal.
    pub jumps: Arms,
}

#[derive(Default)]
pub(super) struct Arms {
    bodies: Vec<TokenStream>,
    numbers: FxHashMap<String, usize>,
}

impl Arms {
    /// Returns the number of `code`, and the values of the variables in `scope` that it reads, as two arguments.
    fn add(&mut self, code: TokenStream, scope: &[Ident]) -> TokenStream {
        let read: Vec<_> = scope.iter().filter(|variable| reads(code.clone(), variable)).gather();
        let places = (0..read.len()).map(count);
        let body = quote!(#(let #read = values[#places] as Int;)* #code);
        let number = count(*self.numbers.entry(body.to_string()).or_insert_with(|| {
            self.bodies.push(body);
            self.bodies.len() - 1
        }));
        quote!(#number, &[#(#read as i64),*])
    }

    pub fn arms(&self) -> TokenStream {
        let (numbers, bodies) = ((0..self.bodies.len()).map(count), &self.bodies);
        quote!(#(#numbers => { #bodies })*)
    }
}

fn reads(code: TokenStream, variable: &Ident) -> bool {
    code.into_iter().any(|token| match token {
        TokenTree::Ident(name) => name == *variable,
        TokenTree::Group(group) => reads(group.stream(), variable),
        _ => false,
    })
}

fn all(parts: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    joined([quote!(true)].into_iter().chain(parts.into_iter().map(|part| quote!((#part)))).gather(), &quote!(&&))
}

impl Generator<'_> {
    /// An expression of the checker's type `Property`.
    pub(super) fn property(&mut self, property: &Property, scope: &[Ident], numbered: &mut Numbered) -> TokenStream {
        if property.is_local() {
            let atom = numbered.atoms.add(self.holds(property), scope);
            return quote!(check::Property::atom(#atom));
        }
        let mut build = |this: &mut Self, operand| this.property(operand, scope, numbered);
        let (operator, operands) = match property {
            Property::And(parts) | Property::Or(parts) => {
                let join = if matches!(property, Property::And(_)) { quote!(all_of) } else { quote!(any_of) };
                let parts: Vec<_> = parts.iter().map(|part| build(self, part)).gather();
                return quote!(check::Property::#join([#(#parts),*]));
            }
            Property::Can(moves, then) => {
                let then = build(self, then);
                let jump = numbered.jumps.add(self.moves(moves), scope);
                return quote!(#then.after_moves(#jump));
            }
            Property::Exists(variables, body) => {
                let body = self.property(body, &[scope, &self.locals(variables)].concat(), numbered);
                return self.quantified(
                    variables,
                    body,
                    |values, each| quote!(check::Property::any_of(#values.map(#each))),
                );
            }
            Property::Not(inner) => ("Not".to_owned(), vec![inner]),
            Property::Iff(left, right) => ("Iff".to_owned(), vec![left, right]),
            Property::Prefixed(prefix, inner) => (format!("{prefix:?}"), vec![inner]),
            Property::Temporal(operator, left, right) => (format!("{operator:?}"), vec![left, right]),
            _ => return TokenStream::new(),
        };
        let (operator, operands) = (ident(&operator), operands.into_iter().map(|operand| build(self, operand)));
        quote!(check::Property::#operator(#(#operands.boxed()),*))
    }

    /// `join` is given an iterator over one variable's values, and a closure for one of them.
    fn quantified(
        &self,
        variables: &[VariableId],
        body: TokenStream,
        join: impl Fn(TokenStream, TokenStream) -> TokenStream,
    ) -> TokenStream {
        variables.iter().rev().fold(body, |body, &variable| {
            let (name, runs) = (self.local(variable), self.runs(self.planner.variables.domain(variable)));
            join(quote!(#runs.values()), quote!(|#name| { let #name = #name as Int; #body }))
        })
    }

    /// A `bool` expression about `moment`, for a local property.
    fn holds(&mut self, property: &Property) -> TokenStream {
        match property {
            Property::Condition(cond) => self.cond_now(cond),
            Property::Member(asked, exists) => all([self.cond_now(exists), self.answer(asked)]),
            Property::Counted { total, variables, condition, then } => {
                let (total, condition, then) = (self.local(*total), self.holds(condition), self.holds(then));
                let sum = self.quantified(
                    variables,
                    quote!((#condition) as Int),
                    |values, each| quote!(#values.map(#each).sum::<Int>()),
                );
                quote!({ let #total = #sum; #then })
            }
            Property::Init => quote!(moment.is_first()),
            Property::Done => quote!(moment.stop() == Some(Stop::Done)),
            Property::Blocked => quote!(moment.stop() == Some(Stop::Blocked)),
            Property::Idle => quote!(moment.stop() == Some(Stop::Idle)),
            Property::Stopped => quote!(moment.stop().is_some()),
            Property::Committed(plan) => self.plan_is(plan),
            Property::Enabled(step) => self.with_steps(step, |step| quote!(moment.is_enabled(#step))),
            Property::Applies(rule) => self.with_instance(rule, "applies"),
            Property::Intends { entry, entails } => {
                let (entry, entails) = (self.local(*entry), self.cond_now(entails));
                quote!(moment.any_entry(|#entry| { let #entry = #entry as Int; #entails }))
            }
            Property::Can(moves, then) => {
                let both = all([self.moves(moves), self.holds(then)]);
                quote!(moment.suppose(|moment| #both))
            }
            Property::Not(inner) => {
                let inner = self.holds(inner);
                quote!(!(#inner))
            }
            Property::And(parts) => all(parts.iter().map(|part| self.holds(part))),
            Property::Or(parts) => {
                let none = all(parts.iter().map(|part| self.holds(part)).map(|part| quote!(!(#part))));
                quote!(!(#none))
            }
            Property::Iff(left, right) => {
                let (left, right) = (self.holds(left), self.holds(right));
                quote!((#left) == (#right))
            }
            Property::Exists(variables, body) => {
                let body = self.holds(body);
                self.quantified(variables, body, |values, each| quote!(#values.any(#each)))
            }
            Property::Prefixed(..) | Property::Temporal(..) => TokenStream::new(),
        }
    }

    /// In a team, it is a comparison.
    pub(super) fn cond_now(&mut self, cond: &Cond) -> TokenStream {
        let holds = self.reading(quote!(check_probe), |this| this.cond(cond));
        if matches!(cond, Cond::Const(_)) || !self.team.is_empty() {
            return holds;
        }
        quote!({ let (check_probe, goals) = (Probe(moment.beliefs()), moment.goals()); #holds })
    }

    /// A `bool` expression that makes the moves on `moment`, as far as they can be made.
    fn moves(&mut self, moves: &[MetaAction]) -> TokenStream {
        all(moves.iter().map(|one| match one {
            MetaAction::Apply(rule) => self.with_instance(rule, "apply"),
            MetaAction::Execute(step) => all([self.plan_starts(step), quote!(moment.execute())]),
            MetaAction::Commit(steps) => self.with_steps(steps, |steps| quote!(moment.commit(&[#steps]))),
            MetaAction::Uncommit(plan) => all([
                self.plan_is(plan),
                quote!({
                    moment.uncommit();
                    true
                }),
            ]),
            MetaAction::Bare(step) => self.with_steps(step, |step| quote!(moment.perform(#step))),
        }))
    }

    fn with_steps(&mut self, steps: &Steps, call: impl Fn(TokenStream) -> TokenStream) -> TokenStream {
        let values = self.steps(&steps.values);
        all([self.cond_now(&steps.fit), call(quote!(#(#values),*))])
    }

    fn with_instance(&mut self, Application { rule, values, fit }: &Application, method: &str) -> TokenStream {
        let values = self.offsets(values, &self.analysis.rules[*rule].variables, self.layout.values);
        let (rule, method) = (count(*rule), ident(method));
        all([self.cond_now(fit), quote!(moment.#method(Instance { rule: #rule, values: #values }))])
    }

    fn plan_is(&mut self, plan: &PlanStart) -> TokenStream {
        let length = count(plan.steps.len());
        all([quote!(moment.plan().len() == #length), self.plan_starts(plan)])
    }

    fn plan_starts(&mut self, PlanStart { steps, matches }: &PlanStart) -> TokenStream {
        let mut bindings = TokenStream::new();
        for (depth, step) in steps.iter().enumerate() {
            let (matched, depth) = (self.match_step(step.shape, &step.fields), count(depth));
            let (pattern, bind) = (matched.pattern, matched.bind);
            bindings.extend(quote!(let Some(#pattern) = moment.plan().get(#depth) else { break 'plan false }; #bind));
        }
        let matches = self.cond_now(matches);
        quote!('plan: { #bindings #matches })
    }
}
