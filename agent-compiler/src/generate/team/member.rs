//! What the module of an `agent` item has beside an ordinary one.

use crate::analyse::ShapeKind;
use crate::analyse::checks::{Checks, Property};
use crate::analyse::inputs::{self, Input};
use crate::analyse::team::{OwnStart, recurring_sends};
use crate::gather::Gather;
use crate::generate::Generator;
use crate::generate::symbols::Symbol;
use crate::generate::tokens::count;
use crate::layout::Order;
use crate::logic::atoms::Block;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::terms_of;
use crate::model::{GoalKind, LaneId, RuleKind};
use proc_macro2::TokenStream;
use quote::quote;

impl<'a> Generator<'a> {
    pub(in crate::generate) fn member_imports(&self) -> Option<TokenStream> {
        self.program.member.as_ref()?;
        let items =
            self.program.types.values().map(|it| &it.item).chain(self.program.constants.iter().map(|it| &it.item));
        let shared = items.filter(|it| self.program.inherits(it)).map(|it| self.user_ident(&it.name));
        Some(quote!(use super::__runtime; pub use super::{Member, Message, #(#shared),*};))
    }

    /// An `Action::Send` can hold any message of the team, also one that this member never sends.
    pub(in crate::generate) fn foreign_sends(&self) -> Vec<Symbol<'a>> {
        let program = self.program;
        let own: Vec<_> = program.actions.values().filter_map(|it| program.envelope(&it.item)).gather();
        let all = program.roster.iter().flat_map(|it| it.envelopes.values()).filter(|_| !own.is_empty());
        let foreign = all.filter(|it| !own.iter().any(|own| std::ptr::eq(*own, *it)));
        foreign.map(|it| Symbol { item: &it.as_action, arguments: it.types(), block: None }).gather()
    }

    pub(in crate::generate) fn identity_signature(&self) -> TokenStream {
        let parameter = self.program.role().and_then(|role| Some((role, role.parameter.as_ref()?)));
        let symbol = parameter.map(|(role, it)| Symbol { item: &role.item, arguments: vec![it.of], block: None });
        self.signatures(symbol.as_slice())
    }

    pub(in crate::generate) fn identity_methods(&mut self) -> TokenStream {
        let Some(identity) = self.program.identity() else { return TokenStream::new() };
        let (me, relation) = ([identity.in_starts], Relation::Atom(identity.predicate));
        let block = Block::packed(self.planner.variables.domains(&me), 0);
        let (position, bind) = (self.index_in(&block, &terms_of(&me)), self.let_tuple(&me, &block, quote!(position)));
        let search = self.each(&me, &Cond::Holds(relation, terms_of(&me)), Order::Any, quote!(return #position;));
        let (write, mut starts) = (self.write(relation, &terms_of(&me), true), Vec::new());
        for OwnStart { lane, steps } in &self.analysis.own_starts {
            let numbers = if *lane == LaneId::MAIN { quote!(0..1) } else { self.lane_numbers(*lane) };
            let (bind, steps) = (self.let_lane(*lane, quote!(lane)), self.steps(steps));
            starts.push(quote! {
                for lane in #numbers {
                    #bind
                    machine.in_lane(lane, |it| it.plan.replace(it.plan.len(), &[#(#steps),*]));
                }
            });
        }
        quote! {
            #[inline]
            fn position(&self) -> usize { #search 0 }

            #[inline]
            fn put_position(&mut self, position: usize) { #bind #write }

            #[inline]
            fn start_at(machine: &mut Machine<Self>, position: usize) { #bind #(#starts)* }
        }
    }

    /// The items of `Checkable` that the checks of the team need.
    pub(in crate::generate) fn checkable_member(&mut self, checks: &Checks) -> Option<TokenStream> {
        let program = self.program;
        program.team_checks().first()?;
        let (mut described, mut arms) = (Vec::new(), Vec::new());
        for (number, (question, cond)) in program.questions().iter().zip(&checks.questions).enumerate() {
            let domains = question.variables.iter().map(|&it| self.runs(self.planner.variables.domain(it)));
            let check = question.check.map(count).map_or(quote!(None), |it| quote!(Some(#it)));
            described.push(quote!(check::Question { check: #check, domains: &[#(#domains),*] }));
            let (number, names, places) =
                (count(number), self.locals(&question.variables), (0..question.variables.len()).map(count));
            let holds = self.cond_now(cond);
            arms.push(quote!(#number => { #(let #names = values[#places] as Int;)* #holds }));
        }
        let is_watchful = self.analysis.rules.iter().any(|it| matches!(it.kind, RuleKind::React | RuleKind::Revise))
            || program.typed_goals.values().any(|it| matches!(it.kind, GoalKind::Achieve { .. }))
            || self.has_guards()
            || program.has_lanes();
        let (own, waits, is_blind) = (count(program.checks.len()), self.wait_texts(), !is_watchful);
        let recurring = recurring_sends(program).map(|it| count(it.0));
        Some(quote! {
            const RECURRING_SENDS: &'static [usize] = &[#(#recurring),*];
            const OWN_CHECKS: usize = #own;
            const QUESTIONS: &'static [check::Question] = &[#(#described),*];
            const SENDS_BLINDLY: bool = #is_blind;

            #[inline]
            fn answers(moment: &Machine<Self>, question: usize, values: &[i64]) -> bool {
                match question { #(#arms)* _ => false }
            }

            #[inline]
            fn wait_text(step: Step) -> Option<&'static str> { #(#waits)* None }
        })
    }

    /// For each `wait`, a statement that returns its text if it can have put `step` on the plan.
    fn wait_texts(&mut self) -> Vec<TokenStream> {
        let analysis = self.analysis;
        let waits = analysis
            .wording
            .sites
            .iter()
            .filter(|it| matches!(analysis.shapes[it.step.shape].kind, ShapeKind::Wait(_)));
        let test = |site: &crate::analyse::Site| {
            let fields = self.locals(&self.field_variables(site.step.shape)).into_iter().zip(&site.step.fields);
            let (names, values): (Vec<_>, Vec<_>) = fields
                .filter_map(|(name, term)| Some((name, crate::generate::tokens::int(term.as_constant()?))))
                .unzip();
            let text = self.sources.excerpt(site.span);
            let arm =
                self.match_shape(site.step.shape).arm(quote!(if true #(&& #names == #values)* { return Some(#text); }));
            quote!(match step { #arm _ => {} })
        };
        waits.map(test).gather()
    }

    pub(in crate::generate) fn inputs_for_team(&self, checks: &Checks) -> Vec<Vec<Input>> {
        let of_check = |(number, check): (usize, &crate::model::TeamCheck)| {
            let asked =
                self.program.questions().iter().zip(&checks.questions).filter(|(it, _)| it.check == Some(number));
            let conditions = asked.map(|(_, cond)| Property::Condition(cond.clone()));
            // Another member's time can make a prompt tick ask whether this one would stop.
            let property = Property::And(
                conditions.chain((check.sees_any_change || check.prompt).then_some(Property::Stopped)).gather(),
            );
            inputs::explored(self.program, self.analysis, check.strategy, check.prompt, &property)
        };
        self.program.team_checks().iter().enumerate().map(of_check).gather()
    }
}
