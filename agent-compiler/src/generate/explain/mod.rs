//! What `explain`, recordings and state graphs need: an outline of the program as bytes, and a few small methods.

mod items;
mod logic;
mod theory;

use super::Generator;
use super::tokens::count;
use crate::analyse::checks::Property;
use crate::analyse::{ShapeKind, inputs};
use crate::gather::Gather;
use crate::layout::Order;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::terms_of;
use crate::model::Strategy;
use dribble_agent_outline::{Listing, Text, Wire};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// A shorter row is read atom by atom.
const SHORTEST_SEARCHED_ROW: u64 = 32;

fn bytes(value: &impl Wire) -> Literal {
    let mut bytes = Vec::new();
    value.write(&mut bytes);
    Literal::byte_string(&bytes)
}

impl Generator<'_> {
    /// The library drops all of it unless its feature `explain` is on.
    pub(super) fn explanations(&mut self) -> TokenStream {
        let outline = bytes(&items::outline(self.program, self.sources, self.analysis, &self.first_questions));
        let (listing, shapes, rows) = (bytes(&self.listing()), self.shape_arms(), self.row_arms());
        let questions = (!self.analysis.vocabulary.questions.is_empty()).then(|| {
            quote! {
                #[inline]
                fn believes_question(&self, question: usize) -> bool { self.entails(question) }

                #[inline]
                fn goal_entails(goal: &FormulaOf<Self>, question: usize) -> bool {
                    THEORY.entails::<Scratch>(question, |atom| goal.value(atom))
                }
            }
        });
        let groups = (!self.analysis.laws.theory.groups.is_empty()).then(|| {
            quote! {
                #[inline]
                fn uninferred_value(&self, atom: u32) -> Option<bool> { self.value(atom) }
                #[inline]
                fn contradicts(&self, group: usize) -> bool {
                    !THEORY.diagram(group).is_satisfiable(Scratch::BLANK, |atom| self.value(atom))
                }
            }
        });
        let inputs = self.program.inputs().next().map(|_| {
            let property = Property::Condition(Cond::TRUE);
            let list = self.input_list(&inputs::explored(self.program, self.analysis, Strategy::Any, false, &property));
            quote!(const INPUTS: &'static [Input] = #list;)
        });
        quote! {
            explain_interface! {
                impl Beliefs for super::Agent, super::Action, super::Transition {
                    const OUTLINE: &'static [u8] = #outline;
                    const LISTING: &'static [u8] = #listing;
                    #inputs
                    #questions
                    #groups

                    #[inline]
                    fn shape(step: Step, field: &mut dyn FnMut(i64)) -> usize {
                        match step { #(#shapes)* _ => 0 }
                    }

                    #[inline]
                    fn search_row(&self, atom: usize, found: &mut dyn FnMut(i64)) -> bool {
                        match atom { #(#rows)* _ => false }
                    }
                }
            }
        }
    }

    fn shape_arms(&mut self) -> Vec<TokenStream> {
        let mut arms = Vec::new();
        for (id, shape) in self.analysis.shapes.iter() {
            if !matches!(shape.kind, ShapeKind::Action(_) | ShapeKind::Abstract(_)) {
                let (fields, number) = (shape.fields.iter().map(|it| self.local(it.variable)), count(id.0));
                let code = quote!(#(field(#fields as i64);)* #number);
                arms.push(self.match_shape(id).arm(code));
            }
        }
        arms
    }

    fn row_arms(&mut self) -> Vec<TokenStream> {
        let mut arms = Vec::new();
        for (id, block) in self.analysis.vocabulary.atoms.blocks.iter() {
            if !self.program.predicates[id].kind.is_closed() || block.columns() < SHORTEST_SEARCHED_ROW {
                continue;
            }
            let variables = self.planner.variables.fresh_for(&block.domains);
            let (keys, last) = variables.split_at(variables.len() - 1);
            let (holds, value) = (Cond::Holds(Relation::Atom(id), terms_of(&variables)), self.local(last[0]));
            let search = self.each(last, &holds, Order::Ascending, quote!(found(#value as i64);));
            let (first, end, bind) =
                (count(block.first), count(block.end()), self.let_tuple(keys, block, quote!(atom)));
            arms.push(quote!(#first..#end => { #bind #search true }));
        }
        arms
    }

    fn listing(&self) -> Listing {
        let module = &self.program.module;
        let inline = self.sources.inline_block().map(|(start, block)| Text {
            file: start.file,
            first_line: start.line,
            text: format!("mod {} {block}", self.program.roster.as_ref().map_or(&module.name, |it| &it.module).text),
        });
        let files = self.sources.files().iter();
        let files = files.map(|file| Text { file: file.name.clone(), first_line: 1, text: file.text().to_owned() });
        Listing { docs: module.docs.clone(), texts: inline.into_iter().chain(files).gather() }
    }
}
