//! The step enum, and the plan that holds it.

use super::Generator;
use super::blocks::step_kind;
use super::tokens::{Matched, count, ident, numbered, padded, variant};
use crate::analyse::{Field, ShapeId, ShapeKind, StepValue};
use crate::gather::Gather;
use crate::ids::Id;
use crate::layout::{PlanStorage, Width};
use crate::logic::variables::number;
use crate::model::{ActionId, VariableId};
use crate::naming::camel_case;
use crate::sorting::Sorting;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Generator<'_> {
    pub(super) fn shape_name(&self, shape: ShapeId) -> Ident {
        match &self.analysis.shapes[shape].kind {
            ShapeKind::Action(it) if self.program.envelope(&self.program.actions[*it].item).is_some() => {
                ident(&format!("Send_{}", shape.0))
            }
            ShapeKind::Action(it) => ident(&camel_case(&self.program.actions[*it].item.name.text)),
            ShapeKind::Abstract(it) => numbered(&camel_case(&self.program.plans[*it].item.name.text), shape.0),
            other => numbered(other.name(), shape.0),
        }
    }

    fn field_word(&self, field: &Field) -> Width {
        Width::holding(self.planner.variables.domain(field.variable).hull().size() - 1)
    }

    pub(super) fn step_enum(&mut self) -> TokenStream {
        let shapes = &self.analysis.shapes;
        let (mut variants, mut ordered) = (Vec::new(), Vec::from_iter(shapes.iter()));
        if let PlanStorage::Array = self.layout.plan {
            // In the order of `Action`, so that turning one into the other takes no code.
            ordered.order_by(|(_, it)| if let ShapeKind::Action(action) = it.kind { action.0 } else { u32::MAX });
        }
        for (id, shape) in ordered {
            let field_type = |field: &Field| match (field.declared, self.field_word(field)) {
                (Some(declared), _) => self.type_path(declared),
                (None, word) => quote!(#word),
            };
            variants.push(variant(self.shape_name(id), &shape.fields.iter().map(field_type).gather::<Vec<_>>()));
        }
        let blank = shapes.iter().next().map(|(shape, it)| {
            let least = it.fields.iter().map(|field| number(self.planner.variables.domain(field.variable).low()));
            self.step(&StepValue { shape, fields: least.gather() })
        });
        variants.extend(blank.is_none().then(|| quote!(Nothing)));
        let (blank, coded) = (blank.unwrap_or(quote!(Step::Nothing)), self.step_codes());
        quote! {
            #[derive(Clone, Copy, PartialEq, Eq, Hash)]
            pub enum Step { #(#variants),* }

            impl Blank for Step {
                const BLANK: Self = #blank;
            }

            #coded
        }
    }

    fn step_codes(&self) -> Option<TokenStream> {
        let PlanStorage::Word { code_bits, .. } = self.layout.plan else { return None };
        let (names, codes) = (
            self.analysis.shapes.ids().map(|it| self.shape_name(it)),
            self.analysis.shapes.ids().map(|it| count(it.0)),
        );
        let code_bits = count(code_bits);
        Some(quote! {
            impl Coded for Step {
                const CODE_BITS: usize = #code_bits;

                #[inline(always)]
                fn code(self) -> u8 { self as u8 }

                #[inline(always)]
                fn from_code(code: u8) -> Self { Self::coded(code) }
            }

            impl Step {
                #[inline(always)]
                const fn coded(code: u8) -> Self {
                    match code { #(#codes => Self::#names,)* _ => Self::BLANK }
                }
            }
        })
    }

    /// The plan's type, and its first value.
    pub(super) fn plan_type(&mut self) -> (TokenStream, TokenStream) {
        let capacity = count(self.analysis.plan_capacity);
        let kind = match self.layout.plan {
            PlanStorage::Word { word, .. } => quote!(StepWord<Step, #word, #capacity>),
            PlanStorage::Array => {
                let word = Width::holding(self.analysis.plan_capacity as u64);
                quote!(StepArray<Step, #word, #capacity>)
            }
        };
        (kind, self.plan_value(&self.analysis.start))
    }

    /// A constant expression, for steps whose fields are constants.
    pub(super) fn plan_value(&mut self, steps: &[StepValue]) -> TokenStream {
        if let PlanStorage::Word { .. } = self.layout.plan {
            return self.step_word(&steps.iter().map(|step| step.shape).gather::<Vec<_>>());
        }
        let (len, steps) = (count(steps.len()), self.steps(steps));
        quote!(StepArray::new(&[#(#steps),*], #len))
    }

    pub(super) fn step_word(&self, plan: &[ShapeId]) -> TokenStream {
        let PlanStorage::Word { code_bits, .. } = self.layout.plan else { return TokenStream::new() };
        let word = count(plan.iter().rev().fold(1, |word, shape| word << code_bits | shape.index() as u64));
        quote!(StepWord::new(#word))
    }

    /// A constant expression, if the step's fields are constants.
    pub(super) fn step(&mut self, step: &StepValue) -> TokenStream {
        let mut fields = Vec::new();
        for (term, field) in step.fields.iter().zip(&self.analysis.shapes[step.shape].fields) {
            fields.push(match (field.declared, term.as_constant()) {
                (Some(declared), Some(value)) => self.typed_constant(declared, value),
                (Some(_), None) => {
                    let value = self.term(term);
                    quote!(Value::of(#value as i32))
                }
                (None, _) => self.offset(term, field.variable, self.field_word(field)),
            });
        }
        let variant = variant(self.shape_name(step.shape), &fields);
        quote!(Step::#variant)
    }

    pub(super) fn steps(&mut self, steps: &[StepValue]) -> Vec<TokenStream> {
        steps.iter().map(|step| self.step(step)).gather()
    }

    /// Matches a step of this shape, and gives `variables` the values of its fields.
    pub(super) fn match_step(&mut self, shape: ShapeId, variables: &[VariableId]) -> Matched {
        let (names, mut bind) = (self.locals(variables), TokenStream::new());
        for ((field, &variable), name) in self.analysis.shapes[shape].fields.iter().zip(variables).zip(&names) {
            bind.extend(match field.declared {
                Some(_) => quote!(let #name = #name.raw() as Int;),
                None => self.let_offset(variable, quote!(#name)),
            });
        }
        let variant = variant(self.shape_name(shape), &names);
        Matched { pattern: quote!(Step::#variant), bind }
    }

    pub(super) fn field_variables(&self, shape: ShapeId) -> Vec<VariableId> {
        self.analysis.shapes[shape].variables()
    }

    pub(super) fn match_shape(&mut self, shape: ShapeId) -> Matched {
        self.match_step(shape, &self.field_variables(shape))
    }

    /// The `Action` whose arguments are the values of `fields`.
    pub(super) fn action(&self, id: ActionId, fields: &[VariableId]) -> TokenStream {
        let values = self.typed_locals(fields);
        let action = self.symbol_variant(&self.program.actions[id].item, &values);
        quote!(super::Action::#action)
    }

    pub(super) fn step_descriptions(&self) -> TokenStream {
        let (mut kinds, mut actions, mut plans) = (Vec::new(), Vec::new(), Vec::new());
        let widest = self.program.plans.values().map(|plan| plan.arguments.len()).max().unwrap_or(0);
        for (id, shape) in self.analysis.shapes.iter() {
            let fields: Vec<_> = (0..shape.fields.len()).map(|it| numbered("field", it)).gather();
            let (pattern, kind) = (variant(self.shape_name(id), &fields), step_kind(&shape.kind));
            kinds.push(quote!(Step::#pattern => #kind,));
            match shape.kind {
                ShapeKind::Action(it) => {
                    let action = self.symbol_variant(&self.program.actions[it].item, &fields);
                    actions.push(quote!(Step::#pattern => Some(super::Action::#action),));
                }
                ShapeKind::Abstract(it) => {
                    let (symbol, raw) = (count(it.0), padded(fields.iter().map(|it| quote!(#it.raw())), widest));
                    plans.push(quote!(Step::#pattern => Some(Parts { symbol: #symbol, arguments: #raw }),));
                }
                _ => {}
            }
        }
        let (widest, inline) = (count(widest), self.inlining(kinds.len()));
        quote! {
            type PlanArguments = [i32; #widest];

            #inline
            fn step_kind(step: Step) -> StepKind {
                match step { #(#kinds)* _ => StepKind::Fail }
            }

            #inline
            fn action(step: Step) -> Option<super::Action> {
                match step { #(#actions)* _ => None }
            }

            #[inline]
            fn abstract_plan(step: Step) -> Option<Parts<[i32; #widest]>> {
                match step { #(#plans)* _ => None }
            }
        }
    }
}
