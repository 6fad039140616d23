//! What saving and restoring need to know of the program.

use super::Generator;
use super::domains::{is_wide, ranges};
use super::symbols::Symbol;
use super::tokens::{count, int};
use crate::analyse::snapshot::{KnownFormula, KnownGoal, KnownSentence};
use crate::analyse::{Field, Operation, StepValue};
use crate::layout::Order;
use crate::layout::tables::Store;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::{number, term_of, terms_of};
use crate::model::{Domain, NotedLane, PredicateKind, Sort, Term, VariableId};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::collections::BTreeMap;

impl Generator<'_> {
    /// A build script's use of the feature turns it on for the compiler alone, hence the helper macro.
    pub(super) fn define_snapshots(&mut self) {
        let (glossary, steps) = (self.glossary(), self.step_conversions());
        let (laws, fits, notes) = (self.broken_law(), self.method_fits(), self.note_access());
        let sentences = (self.tables().shared(Store::Sentences).words > 0).then(|| {
            quote! {
                fn holds_sentence(&self, number: usize) -> bool { self.sentences.get(number) }
                fn put_sentence(&mut self, number: usize, held: bool) { self.sentences.put(number, held); }
            }
        });
        self.constants.push(quote! {
            with_serde! {
                impl snapshot::Saveable for Beliefs {
                    const GLOSSARY: &'static snapshot::Glossary = &#glossary;

                    fn held_value(&self, atom: u32) -> Option<bool> { self.value(atom) }
                    #sentences #steps #laws #fits #notes
                }
                snapshot_interface!(super::Agent);
            }
        });
    }

    fn glossary(&self) -> TokenStream {
        let (program, analysis, glossary) = (self.program, self.analysis, &self.analysis.glossary);
        let predicates =
            self.signatures(&self.predicate_symbols(|kind| kind != PredicateKind::Static && !kind.is_hidden()));
        let other_items = (program.types.values().map(|it| &it.item))
            .chain(program.defs.values().map(|it| &it.item))
            .chain(program.predicates.values().map(|it| &it.item));
        let (words, declared) = (other_items.map(|item| &item.name.text), &glossary.declared);
        let steps = glossary.steps.iter().map(|(shape, pattern)| {
            let domain = |field: &Field| self.slot_form("", self.planner.variables.domain(field.variable), true);
            let (number, fields) = (count(shape.0), analysis.shapes[*shape].fields.iter().map(domain));
            quote!(snapshot::StepForm { shape: #number, pattern: #pattern, fields: &[#(#fields),*] })
        });
        let sentences = glossary.sentences.iter().map(|KnownSentence { formula, number, is_permanent }| {
            let (formula, number) = (known(formula), count(*number));
            quote!(snapshot::KnownSentence { formula: #formula, number: #number, is_permanent: #is_permanent })
        });
        let goals = glossary.goals.iter().map(|KnownGoal { formula, item, class, literals }| {
            let (formula, class, literals) = (known(formula), count(*class), literals.iter().map(|it| count(it.0)));
            let item = item.map(count).map_or(quote!(None), |item| quote!(Some(#item)));
            quote!(snapshot::KnownGoal { formula: #formula, item: #item, class: #class, literals: &[#(#literals),*] })
        });
        let rules = analysis.rules.iter().map(|rule| {
            let is_read = |variable| rule.body.iter().any(|step| mention(&step.fields, variable));
            let (keyword, variables) = (rule.kind.keyword(), self.slots(&rule.variables, is_read));
            let lane = count(program.rules[rule.id].lane.0);
            quote!(snapshot::RuleForm { keyword: #keyword, lane: #lane, variables: #variables })
        });
        let locals = analysis.actions.values().map(|Operation { locals, effects, .. }| {
            self.slots(locals, |variable| {
                effects.fits.mentions(variable)
                    || effects.writes.iter().any(|write| write.guard.mentions(variable))
                    || effects.terms().flat_map(Term::variables).any(|it| it == variable)
            })
        });
        let noted = program.notes.keys().map(|&it| &program.predicates[it]);
        let noted: Vec<_> =
            noted.map(|it| Symbol { item: &it.item, arguments: it.arguments.clone(), block: None }).collect();
        let (noted, numbers) =
            (self.signatures(&noted), BTreeMap::from_iter(analysis.rules.iter().map(|it| it.id).zip(0_usize..)));
        let notes = program.notes.values().zip(0_usize..).flat_map(|(notes, predicate)| {
            let form = move |rule| quote!(snapshot::NoteForm { rule: #rule, predicate: #predicate });
            notes.iter().map(|note| count(numbers[&note.rule])).map(form)
        });
        quote!(snapshot::Glossary {
            names: &NAMES,
            declared: &[#(#declared),*],
            words: &[#(#words),*],
            predicates: #predicates,
            steps: &[#(#steps),*],
            sentences: &[#(#sentences),*],
            goals: &[#(#goals),*],
            rules: &[#(#rules),*],
            locals: &[#(#locals),*],
            noted: #noted,
            notes: &[#(#notes),*],
        })
    }

    fn note_access(&mut self) -> Option<TokenStream> {
        let (vocabulary, mut searches, mut writes) = (&self.analysis.vocabulary, Vec::new(), Vec::new());
        let notes = self.program.notes.iter().flat_map(|(&of, notes)| notes.iter().map(move |note| (of, note)));
        for (at, (of, note)) in notes.enumerate() {
            let (apart, lanes) = (note.lanes_apart(), self.program.rules[note.rule].lane);
            let of_atom = self.planner.variables.fresh_for(&vocabulary.atoms.domains(note.predicate)[apart.len()..]);
            let variables = [&apart[..], &of_atom].concat();
            let (relation, own, at) = (Relation::Atom(note.predicate), terms_of(&variables), count(at));
            let arguments = note.all_arguments(&terms_of(&of_atom), number);
            let parameter = |it: &NotedLane| match *it {
                NotedLane::Argument(at) => arguments[at].clone(),
                NotedLane::Apart(variable) => term_of(variable),
            };
            let parameters: Vec<_> = note.lane.iter().map(parameter).collect();
            let numbers = self.analysis.lanes.values().nth(lanes.0 as usize).map(|it| &it.numbers);
            let is_lane = numbers.map_or(Cond::TRUE, |it| self.planner.variables.all_within(&parameters, &it.domains));
            let lane = numbers.map_or(quote!(0), |numbers| self.index_in(numbers, &parameters));
            let (values, is_true) = (self.terms(&arguments), vocabulary.is_true(of, arguments));
            let is_noted = Cond::all([is_lane.clone(), is_true.clone(), !Cond::Holds(relation, own.clone())]);
            let search =
                self.each(&variables, &is_noted, Order::Ascending, quote!(found(#lane, &[#(#values as i32),*]);));
            searches.push(quote!(#at => { #search }));
            let names = self.locals(&of_atom);
            let patterns = note
                .all_arguments(&Vec::from_iter(names.iter().map(|it| quote!(#it))), |it| int(it).into_token_stream());
            let (is_true, remove) = (self.cond(&is_true), self.write(relation, &own, false));
            let noting =
                self.each(&apart, &is_lane, Order::Any, quote!(if lane == #lane { #remove return Some(#is_true); }));
            writes.push(quote!((#at, &[#(#patterns),*]) => { #(let #names = #names as Int;)* #noting None }));
        }
        (!writes.is_empty()).then(|| {
            quote! {
                fn each_noted(&self, note: usize, found: &mut dyn FnMut(usize, &[i32])) { match note { #(#searches)* _ => {} } }
                fn note_atom(&mut self, note: usize, lane: usize, arguments: &[i32]) -> Option<bool> { match (note, arguments) { #(#writes)* _ => None } }
            }
        })
    }

    fn slots(&self, variables: &[VariableId], is_read: impl Fn(VariableId) -> bool) -> TokenStream {
        let known = &self.planner.variables;
        let slots = variables
            .iter()
            .map(|&variable| self.slot_form(known.name(variable), known.domain(variable), is_read(variable)));
        quote!(&[#(#slots),*])
    }

    fn slot_form(&self, name: &str, domain: &Domain, is_read: bool) -> TokenStream {
        let values = if is_wide(domain) {
            let ranges = ranges(domain);
            quote!(snapshot::SlotValues::Wide(&[#(#ranges),*]))
        } else {
            let runs = self.runs(domain);
            quote!(snapshot::SlotValues::Narrow(#runs))
        };
        let holds_names = domain.sort == Sort::Name;
        quote!(snapshot::Slot { name: #name, holds_names: #holds_names, is_read: #is_read, values: #values })
    }

    fn step_conversions(&mut self) -> TokenStream {
        let (mut splits, mut joins) = (Vec::new(), Vec::new());
        for (id, shape) in self.analysis.shapes.iter() {
            let variables = shape.variables();
            let (number, names) = (count(id.0), self.locals(&variables));
            splits.push(self.match_shape(id).arm(quote!(fields(&[#(#names as i64),*]); #number)));
            let step = self.step(&StepValue { shape: id, fields: terms_of(&variables) });
            joins.push(quote!((#number, &[#(#names),*]) => { #(let #names = #names as Int;)* Some(#step) }));
        }
        quote! {
            fn split_step(step: Step, fields: &mut dyn FnMut(&[i64])) -> usize {
                match step { #(#splits)* _ => 0 }
            }

            fn join_step(shape: usize, fields: &[i64]) -> Option<Step> {
                match (shape, fields) { #(#joins)* _ => None }
            }
        }
    }

    fn method_fits(&mut self) -> TokenStream {
        let mut arms = Vec::new();
        for (&number, fits) in self.analysis.glossary.method_fits.iter().filter(|(_, fits)| **fits != Cond::TRUE) {
            let (bind, fits) = (self.let_values(&self.analysis.rules[number].variables), self.cond(fits));
            let number = count(number);
            arms.push(quote!(#number => { #bind #fits }));
        }
        quote! {
            fn body_fits(instance: InstanceOf<Self>) -> bool {
                match instance.rule { #(#arms)* _ => true }
            }
        }
    }

    fn broken_law(&mut self) -> TokenStream {
        let (laws, mut tests) = (&self.analysis.laws, Vec::new());
        for law in laws.closed.iter().filter(|law| law.holds != Cond::TRUE) {
            let (holds, text) = (self.cond(&law.holds), self.sources.text(law.span));
            tests.push(quote!(if !(#holds) { return Some(&[#text]); }));
        }
        let mut groups: BTreeMap<Vec<String>, Vec<_>> = BTreeMap::new();
        for (number, axioms) in laws.theory.groups.iter().enumerate() {
            let mut spans: Vec<_> = axioms.iter().map(|axiom| axiom.span).collect();
            spans.dedup();
            groups.entry(spans.into_iter().map(|it| self.sources.text(it)).collect()).or_default().push(count(number));
        }
        tests.extend(groups.iter().map(|(texts, numbers)| {
            quote! {
                let holds = |&group: &usize| THEORY.diagram(group).is_satisfiable(Scratch::BLANK, |it| self.value(it));
                if ![#(#numbers),*].iter().all(holds) { return Some(&[#(#texts),*]); }
            }
        }));
        quote!(fn broken_laws(&self) -> Option<&'static [&'static str]> { #(#tests)* None })
    }
}

fn mention(terms: &[Term], variable: VariableId) -> bool {
    terms.iter().flat_map(Term::variables).any(|it| it == variable)
}

fn known(KnownFormula { ground, written }: &KnownFormula) -> TokenStream {
    quote!(snapshot::KnownFormula { ground: #ground, written: &[#(#written),*] })
}
