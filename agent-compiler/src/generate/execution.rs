//! What executing each kind of step does.

use super::Generator;
use super::effects::Arms;
use crate::analyse::{ShapeKind, Steps};
use crate::logic::cond::Cond;
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    pub(super) fn step_methods(&mut self) -> TokenStream {
        let (mut arms, mut unfold) = (Arms::default(), Vec::new());
        for (id, shape) in self.analysis.shapes.iter() {
            let matched = self.match_shape(id);
            match &shape.kind {
                ShapeKind::Action(action) => self.operation_arms(&self.analysis.actions[*action], &matched, &mut arms),
                ShapeKind::Update(effects) => self.effect_arms(effects, &matched, &mut arms),
                other => unfold.extend(self.unfolding(other).map(|code| matched.arm(code))),
            }
        }
        let (Arms { precondition, fits, touches, write }, descriptions) = (arms, self.step_descriptions());
        let (inline, first_step) = (self.inlining(self.analysis.shapes.len()), self.first_step());
        quote! {
            #descriptions
            #first_step

            #inline
            fn precondition(&self, step: Step) -> Option<Self::Witness> {
                match step { #(#precondition)* _ => Some(Blank::BLANK) }
            }

            #inline
            fn effects_fit(&self, step: Step, witness: Self::Witness) -> bool {
                match step { #(#fits)* _ => true }
            }

            #inline
            fn touches(step: Step) -> Touched {
                match step { #(#touches)* _ => 0 }
            }

            #inline
            fn write_effects(&mut self, step: Step, witness: Self::Witness) {
                match step { #(#write)* _ => {} }
            }

            #[inline]
            fn unfold(&self, step: Step, plan: &mut Self::Plan) -> Unfolded {
                match step { #(#unfold)* _ => Unfolded::Blocked }
            }
        }
    }

    fn unfolding(&mut self, kind: &ShapeKind) -> Option<TokenStream> {
        let leave = quote!(plan.pop(); Unfolded::Done);
        let (condition, then, otherwise) = match kind {
            ShapeKind::If { condition, then, otherwise } => {
                (condition, self.replacement(then, None), self.replacement(otherwise, None))
            }
            ShapeKind::While { condition, body } => (condition, self.replacement(body, Some(quote!(step))), leave),
            ShapeKind::Wait(condition) => (condition, leave, quote!(Unfolded::Blocked)),
            _ => return None,
        };
        let condition = self.cond(condition);
        Some(quote!(if #condition { #then } else { #otherwise }))
    }

    fn replacement(&mut self, Steps { values, fit }: &Steps, last: Option<TokenStream>) -> TokenStream {
        let misfit =
            (*fit != Cond::TRUE).then(|| self.cond(fit)).map(|fit| quote!(if !(#fit) { return Unfolded::Blocked; }));
        let steps = self.steps(values);
        quote!(#misfit Unfolded::if_it_fits(plan.replace(1, &[#(#steps,)* #last])))
    }
}
