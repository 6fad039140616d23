//! The first action of a plan as one guarded command, so that executing it takes one dispatch.

use super::Generator;
use super::rules::MOST_ALWAYS_INLINED;
use super::tokens::numbered;
use crate::analyse::{BodyKind, Operation, ShapeId, ShapeKind, StepValue};
use crate::gather::Gather;
use crate::layout::{Order, PlanStorage};
use crate::logic::cond::Cond;
use crate::logic::variables::terms_of;
use crate::model::Optimize;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeSet;

impl<'a> Generator<'a> {
    /// The steps that stand in the text outside a `do`.
    fn planned_steps(&self) -> impl Iterator<Item = &'a StepValue> + use<'a> {
        let analysis = self.analysis;
        let bodies = analysis.rules.iter().filter(|it| it.body_kind == BodyKind::Plan).flat_map(|it| &it.body);
        let starts = analysis.lanes.values().flat_map(|lanes| lanes.starts.iter().take(1).flatten());
        let blocks = analysis.shapes.values().flat_map(|shape| shape.kind.blocks());
        analysis.start.iter().chain(starts).chain(bodies).chain(blocks.flat_map(|it| &it.values))
    }

    fn action_of(&self, shape: ShapeId) -> Option<&'a Operation> {
        let ShapeKind::Action(action) = self.analysis.shapes[shape].kind else { return None };
        Some(&self.analysis.actions[action])
    }

    /// Those that get a command. Each has its own call of the host, so there must not be too many.
    pub(super) fn planned_actions(&self) -> BTreeSet<ShapeId> {
        let has_guard = |&shape: &ShapeId| self.action_of(shape).is_some_and(|it| it.effects.keeps_laws.is_some());
        let actions: BTreeSet<_> = self.planned_steps().map(|step| step.shape).filter(has_guard).gather();
        let pays = actions.len() <= MOST_ALWAYS_INLINED && self.program.options.optimize != Optimize::Size;
        if pays { actions } else { BTreeSet::new() }
    }

    pub(super) fn plan_methods(&mut self, actions: &BTreeSet<ShapeId>) -> TokenStream {
        if self.planned_steps().next().is_none() {
            return quote!(
                const MAKES_PLANS: bool = !SPENDS_SPACE;
            );
        } else if actions.is_empty() {
            return TokenStream::new();
        }
        let (bare, others): (Vec<_>, Vec<_>) = actions.iter().partition(|&&shape| self.is_bare(shape));
        let (bare, others) =
            if bare.len() > 1 { (bare, others) } else { (Vec::new(), Vec::from_iter(actions.iter().copied())) };
        let mut arms: Vec<_> = others.into_iter().filter_map(|shape| self.perform_arm(shape)).gather();
        arms.extend((!bare.is_empty()).then(|| self.bare_arm(&bare)));
        let first = match self.layout.plan {
            PlanStorage::Array => quote!(plan.peek(0)),
            PlanStorage::Word { .. } => quote!(plan.get(0).as_ref()),
        };
        quote! {
            const HAS_ACTION_COMMANDS: bool = SPENDS_SPACE;

            #[inline(always)]
            fn perform_first(mind: &mut Mind<Self>, plan: &Self::Plan, host: &mut (impl Host<super::Action> + ?Sized))
                -> Progress<Self::Witness> {
                match #first { #(#arms)* _ => return Progress::NotBegun }
                Progress::Done
            }
        }
    }

    /// The action is always enabled, and has no effects.
    fn is_bare(&self, shape: ShapeId) -> bool {
        self.action_of(shape).is_some_and(|Operation { locals, precondition, effects, .. }| {
            locals.is_empty() && *precondition == Cond::TRUE && effects.fits == Cond::TRUE && effects.writes.is_empty()
        })
    }

    /// Bare actions differ only to the host, so they share an arm, and the processor need not guess which it is.
    fn bare_arm(&self, shapes: &[ShapeId]) -> TokenStream {
        let names = shapes.iter().map(|&shape| self.shape_name(shape));
        quote! {
            Some(&step @ (#(Step::#names { .. })|*)) => match Self::action(step).map(|action| host.perform(action)) {
                None | Some(Outcome::Done) => {}
                Some(outcome) => return Progress::Suspended { done: 0, witness: Blank::BLANK, outcome },
            }
        }
    }

    fn perform_arm(&mut self, shape: ShapeId) -> Option<TokenStream> {
        let Operation { locals, precondition, effects, .. } = self.action_of(shape)?;
        let guard = effects.fits.clone().and(effects.keeps_laws.clone()?);
        let found = self.offsets(&terms_of(locals), locals, self.layout.witness);
        let search = self.reading(quote!(mind.beliefs), |this| {
            let guard = this.cond(&guard);
            let leave = quote!(if #guard { break 'witness #found; } return Progress::NotBegun;);
            this.each(locals, precondition, Order::Ascending, leave)
        });
        let (matched, command) = (self.match_shape(shape), numbered("do", shape.0));
        let (pattern, bind, fields) = (matched.pattern, matched.bind, self.locals(&self.field_variables(shape)));
        // The fields are read as they were written: a wide load of narrow stores stalls the processor.
        let (first, others) = (fields.iter().take(1), fields.iter().skip(1));
        Some(quote! {
            Some(#pattern) => {
                #(let #first = *#first;)* #(let #others = read_apart(#others);)* #bind
                let witness = 'witness: { #search return Progress::NotBegun };
                if let Err((witness, outcome)) = Self::#command(mind, host, Some(witness), #(#fields),*) {
                    return Progress::Suspended { done: 0, witness, outcome };
                }
            }
        })
    }
}
