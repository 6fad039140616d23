//! Opening a block, what its end remembers, and `let`.

use super::Generator;
use super::tokens::{count, ident, mask};
use crate::analyse::{End, Let, Open, ShapeKind};
use crate::layout::Order;
use crate::layout::watches::Watcher;
use crate::logic::cond::Cond;
use crate::model::BlockKind;
use proc_macro2::TokenStream;
use quote::quote;

/// The runtime's `StepKind`.
pub(super) fn step_kind(kind: &ShapeKind) -> TokenStream {
    let name = ident(kind.name());
    let (ShapeKind::Open(Open { kind, .. }) | ShapeKind::End(End { kind, .. })) = kind else {
        return quote!(StepKind::#name);
    };
    let block = ident(&format!("{kind:?}"));
    quote!(StepKind::#name(Block::#block))
}

impl Generator<'_> {
    pub(super) fn has_guards(&self) -> bool {
        self.analysis.blocks().any(|block| matches!(block.kind, BlockKind::Within | BlockKind::Provided))
    }

    pub(super) fn block_methods(&mut self) -> TokenStream {
        let (mut guards, mut catches) = (Vec::new(), Vec::new());
        for (id, shape) in self.analysis.shapes.iter() {
            match &shape.kind {
                ShapeKind::End(End { holds, .. }) if *holds != Cond::TRUE => {
                    let holds = self.recurring(|this| this.cond(holds));
                    guards.push(self.match_shape(id).arm(holds));
                }
                ShapeKind::End(End { catches: cond, sequel, .. }) if *cond != Cond::FALSE => {
                    let (cond, steps) = (self.cond(cond), self.steps(&sequel.values));
                    catches.push(self.match_shape(id).arm(quote!((#cond) && plan.replace(len, &[#(#steps),*]))));
                }
                _ => {}
            }
        }
        let method = |arms: &[TokenStream], signature: TokenStream, otherwise: TokenStream| {
            let inline = self.inlining(arms.len());
            (!arms.is_empty()).then(|| quote!(#inline #signature { match step { #(#arms)* _ => #otherwise } }))
        };
        let guards = method(&guards, quote!(fn is_provided(&self, step: Step) -> bool), quote!(true));
        let catches =
            method(&catches, quote!(fn catch(step: Step, len: usize, plan: &mut Self::Plan) -> bool), quote!(false));
        let attempts = self.analysis.blocks().any(|block| matches!(block.kind, BlockKind::Try | BlockKind::Retry));
        let (caught, stirring) = (count(usize::from(attempts)), self.guard_stirring());
        let fails = self.analysis.shapes.values().any(|it| matches!(it.kind, ShapeKind::Fail));
        let fails = fails.then(|| {
            quote!(
                const HAS_FAIL_STEPS: bool = true;
            )
        });
        quote!(type Caught = [u8; #caught]; #fails #guards #catches #stirring)
    }

    /// Whether the beliefs have a flag that tells when the guards need a look. Lanes have more than that.
    pub(super) fn has_guard_flag(&self) -> bool {
        self.has_guards() && !self.program.has_lanes()
    }

    fn guard_stirring(&self) -> Option<TokenStream> {
        self.has_guards().then_some(())?;
        let steps = Watcher { tables: self.tables(), key: None }.steps();
        let watched = mask(steps.values().fold(0, |all, it| all | it.anywhere.changes));
        let stir = self.has_guard_flag().then(|| {
            quote! {
                #[inline(always)]
                fn stir(&mut self, changes: DirtyBits) { self.calm.0 &= changes & #watched == 0; }
            }
        });
        let (get, put) = match self.has_guard_flag() {
            true => (quote!(self.calm.0), quote!(self.calm.0 = is_calm)),
            false => (quote!(self.attention.0.calm.get(lane)), quote!(self.attention.0.calm.put(lane, is_calm))),
        };
        Some(quote! {
            const HAS_GUARDS: bool = true;
            const WATCHED_BY_GUARDS: DirtyBits = #watched;
            #stir

            #[inline(always)]
            fn is_calm(&self, lane: usize) -> bool { #get }

            #[inline(always)]
            fn put_calm(&mut self, lane: usize, is_calm: bool) { #put; }
        })
    }

    pub(super) fn opening(&mut self, Open { kind, steps, room, ticks }: &Open) -> TokenStream {
        let (others, room) = (count(room - 1), (*room > steps.values.len()).then_some(()));
        let has_room = room.map(|()| quote!(plan.len() + #others <= <Self::Plan as Plan<Step>>::CAPACITY &&));
        let replace = self.replacement(steps, has_room, None);
        match (ticks, steps.values.last()) {
            (Some(ticks), _) => {
                let ticks = self.term(ticks);
                quote!(#replace.then(Unfolded::Counting(#ticks as Int as u32)))
            }
            (_, Some(end)) if *kind == BlockKind::Provided => {
                let end = self.step(end);
                quote!(#replace.then(if self.is_provided(#end) { Unfolded::Done } else { Unfolded::Broken }))
            }
            _ => replace,
        }
    }

    pub(super) fn binding(&mut self, Let { choice, then, otherwise, repeats }: &Let) -> TokenStream {
        let (steps, again) = (self.steps(&then.values), repeats.then(|| quote!(step)));
        let take = quote!(return Unfolded::if_it_fits(plan.replace(1, &[#(#steps,)* #again])););
        let search = match &choice.preference {
            Some(preference) => self.each_best(None, &choice.variables, &choice.applies, preference, &take),
            None => self.each(&choice.variables, &choice.applies, Order::Ascending, take),
        };
        let otherwise = self.replacement(otherwise, None, None);
        quote!({ #search } #otherwise)
    }
}
