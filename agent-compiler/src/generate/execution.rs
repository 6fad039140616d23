//! What executing each kind of step does.

use super::Generator;
use super::tokens::{Matched, mask, numbered};
use crate::analyse::{Effects, ShapeId, ShapeKind, Steps};
use crate::logic::cond::Cond;
use crate::model::VariableId;
use proc_macro2::TokenStream;
use quote::quote;

/// The match arms of the methods that the runtime calls for an action or update in a plan.
#[derive(Default)]
struct Arms {
    precondition: Vec<TokenStream>,
    fits: Vec<TokenStream>,
    keeps_laws: Vec<TokenStream>,
    needs_inference: Vec<TokenStream>,
    dirties: Vec<TokenStream>,
    write: Vec<TokenStream>,
}

impl Generator<'_> {
    pub(super) fn step_methods(&mut self) -> TokenStream {
        let (mut arms, mut unfold) = (Arms::default(), Vec::new());
        for (id, shape) in self.analysis.shapes.iter() {
            let matched = self.match_shape(id);
            match &shape.kind {
                ShapeKind::Action(action) => {
                    let action = &self.analysis.actions[*action];
                    arms.precondition.extend(self.precondition(action).map(|search| matched.arm(search)));
                    self.effect_arms(id, &action.locals, &action.effects, &matched, &mut arms);
                }
                ShapeKind::Update(effects) => self.effect_arms(id, &[], effects, &matched, &mut arms),
                other => unfold.extend(self.recurring(|this| this.unfolding(other)).map(|code| matched.arm(code))),
            }
        }
        let Arms { precondition, fits, keeps_laws, needs_inference, dirties, write } = arms;
        let inline = self.inlining(self.analysis.shapes.len());
        // Only so does the `match` on a block's kind merge with the one that opens it.
        let has_blocks = self.analysis.blocks().next().is_some();
        let unfolds_inline = if has_blocks { self.inlining(unfold.len()) } else { quote!(#[inline]) };
        let laws = (!keeps_laws.is_empty() || !needs_inference.is_empty()).then(|| {
            quote! {
                #inline
                fn keeps_laws(&self, step: Step, witness: Self::Witness) -> bool {
                    match step { #(#keeps_laws)* _ => true }
                }

                #inline
                fn needs_inference(step: Step) -> bool {
                    match step { #(#needs_inference => true,)* _ => false }
                }
            }
        });
        let descriptions = self.step_descriptions();
        quote! {
            #laws
            #descriptions

            #inline
            fn precondition(&self, step: Step) -> Option<Self::Witness> {
                match step { #(#precondition)* _ => Some(Blank::BLANK) }
            }

            #inline
            fn effects_fit(&self, step: Step, witness: Self::Witness) -> bool {
                match step { #(#fits)* _ => true }
            }

            #inline
            fn dirties(step: Step) -> DirtyBits {
                match step { #(#dirties)* _ => 0 }
            }

            #inline
            fn write_effects(&mut self, step: Step, witness: Self::Witness) {
                match step { #(#write)* _ => {} }
            }

            #unfolds_inline
            fn unfold(&self, step: Step, plan: &mut Self::Plan) -> Unfolded {
                match step { #(#unfold)* _ => Unfolded::Blocked }
            }
        }
    }

    fn effect_arms(
        &mut self,
        shape: ShapeId,
        locals: &[VariableId],
        effects: &Effects,
        matched: &Matched,
        arms: &mut Arms,
    ) {
        let bind = self.let_witness(locals);
        let mut guard =
            |cond: &Cond| (*cond != Cond::TRUE).then(|| self.cond(cond)).map(|it| matched.arm(quote!(#bind #it)));
        arms.fits.extend(guard(&effects.fits));
        match &effects.keeps_laws {
            Some(keeps_laws) => arms.keeps_laws.extend(guard(keeps_laws)),
            None => arms.needs_inference.push(matched.pattern.clone()),
        }
        if !effects.writes.is_empty() {
            let (pattern, dirty) = (&matched.pattern, mask(self.tables().dirtied_by(&effects.writes)));
            let (fields, inline) = (self.field_variables(shape), self.inlining(self.analysis.shapes.len()));
            let write = self.define_write(numbered("write", shape.0), &fields, locals, effects, &inline);
            arms.dirties.push(quote!(#pattern => #dirty,));
            arms.write.push(matched.arm(quote!(self.#write)));
        }
    }

    fn unfolding(&mut self, kind: &ShapeKind) -> Option<TokenStream> {
        let leave = quote!(plan.pop(); Unfolded::Done);
        let (condition, then, otherwise) = match kind {
            ShapeKind::If { condition, then, otherwise } => {
                (condition, self.replacement(then, None, None), self.replacement(otherwise, None, None))
            }
            ShapeKind::While { condition, body } => {
                (condition, self.replacement(body, None, Some(quote!(step))), leave)
            }
            ShapeKind::Wait(condition) => (condition, leave, quote!(Unfolded::Blocked)),
            ShapeKind::Let(it) => return Some(self.binding(it)),
            ShapeKind::Open(open) => return Some(self.opening(open)),
            _ => return None,
        };
        let condition = self.cond(condition);
        Some(quote!(if #condition { #then } else { #otherwise }))
    }

    /// `has_room` is a further test, with its `&&`.
    pub(super) fn replacement(
        &mut self,
        Steps { values, fit }: &Steps,
        has_room: Option<TokenStream>,
        last: Option<TokenStream>,
    ) -> TokenStream {
        let misfit =
            (*fit != Cond::TRUE).then(|| self.cond(fit)).map(|fit| quote!(if !(#fit) { return Unfolded::Blocked; }));
        let steps = self.steps(values);
        quote!(#misfit Unfolded::if_it_fits(#has_room plan.replace(1, &[#(#steps,)* #last])))
    }
}
