//! The generation stage: the module's public types, and inside them a private `machine` that implements the runtime's
//! traits. Each file adds the methods for one construct.

mod assumptions;
mod beliefs;
mod blocks;
mod bodies;
mod chain;
mod checks;
mod commands;
mod derived;
mod domains;
mod effect_table;
mod effects;
mod events;
mod execution;
mod explain;
mod goals;
mod held;
mod indexes;
mod inputs;
mod lanes;
mod numbers;
mod packing;
mod plan_actions;
#[cfg(feature = "population")]
mod population;
mod properties;
mod query;
mod ranking;
mod rule_sets;
mod rules;
mod schema;
#[cfg(feature = "serde")]
mod snapshot;
mod state_types;
mod step_table;
mod steps;
mod storage;
mod symbols;
mod team;
mod terms;
mod theory;
mod time;
mod tokens;
mod triggers;
mod typed;
mod values;
mod view;
mod writers;

use crate::analyse::Analysis;
use crate::layout::effect_table::EffectTable;
use crate::layout::maintained::Views;
use crate::layout::tables::{Store, Tables, View};
use crate::layout::{Layout, Planner};
use crate::model::{Domain, Optimize, PredicateId, Program, Select};
use crate::source::Sources;
use crate::warnings::{LARGE_AGENT_KIB, large_agent};
use proc_macro2::TokenStream;
use quote::quote;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

struct Generator<'a> {
    program: &'a Program,
    sources: &'a Sources,
    analysis: &'a Analysis,
    layout: &'a Layout,
    planner: Planner<'a>,
    /// The indexes and tables of facts that the code so far reads.
    used: BTreeMap<Store, View>,
    /// The number of each question's first instance, then that of the first class.
    first_questions: Vec<usize>,
    /// The laws and sentences as segments, once `settle` has been generated.
    chain: Option<Rc<crate::layout::chain::Chain>>,
    effect_table: Option<Rc<EffectTable>>,
    /// The belief base that conditions read.
    state: TokenStream,
    /// While guards are generated that must not see some writes: the arrays that they read a copy of.
    frozen: Option<effects::Frozen>,
    /// The predicates of which some effect removes every atom.
    emptied: BTreeSet<PredicateId>,
    /// Those of which some effect writes a row at once.
    row_written: BTreeSet<PredicateId>,
    /// The groups of notes whose atoms are counted.
    news: Vec<Vec<PredicateId>>,
    /// The lanes that a write of each predicate stirs by their keys.
    stirrings: BTreeMap<PredicateId, BTreeSet<lanes::Stirring>>,
    /// Functions of the belief base that the traits' methods call.
    helpers: Vec<TokenStream>,
    /// Constants that they read.
    constants: Vec<TokenStream>,
    /// The sets of values that have a constant of their own, with its number.
    named_domains: RefCell<BTreeMap<Domain, usize>>,
    /// Some sum does not fit an `i32`.
    is_wide: bool,
    labels: usize,
    /// While a team's own module is generated: the programs of its roles.
    team: Vec<&'a Program>,
}

pub use team::{Analysed, generate_team};

struct Module {
    module: TokenStream,
    /// What has to stand where the macro does.
    beside: Option<TokenStream>,
}

pub fn generate(
    program: &Program,
    sources: &Sources,
    analysis: &Analysis,
    layout: &Layout,
    preface: &TokenStream,
) -> TokenStream {
    let Module { module, beside } = Generator::new(program, sources, analysis, layout).module(preface);
    quote!(#module #beside)
}

impl<'a> Generator<'a> {
    fn new(program: &'a Program, sources: &'a Sources, analysis: &'a Analysis, layout: &'a Layout) -> Self {
        let tables = Tables::new(program, analysis);
        Self {
            program,
            sources,
            analysis,
            layout,
            effect_table: EffectTable::of(&tables).map(Rc::new),
            planner: Planner::new(tables),
            used: BTreeMap::new(),
            first_questions: theory::first_questions(analysis),
            chain: None,
            state: quote!(self),
            frozen: None,
            emptied: BTreeSet::new(),
            row_written: BTreeSet::new(),
            news: Vec::new(),
            stirrings: BTreeMap::new(),
            helpers: Vec::new(),
            constants: Vec::new(),
            named_domains: RefCell::default(),
            is_wide: false,
            labels: 0,
            team: Vec::new(),
        }
    }

    /// For code that reads the finished machine, and adds no index to it.
    fn on_top(&self, analysis: &'a Analysis) -> Self {
        let mut generator = Self::new(self.program, self.sources, analysis, self.layout);
        generator.planner.tables.kept_indexes = Some(self.used.keys().copied().collect());
        generator
    }

    /// What such code needs. Its constants hide the machine's of the same names, and its functions the beliefs'.
    fn probe(&self) -> TokenStream {
        let (facts, runs, int) = (self.fact_tables(), self.named_runs(), self.int_type());
        let Self { helpers, constants, .. } = self;
        quote! {
            type Int = #int;
            #facts
            #runs
            #(#constants)*

            struct Probe<'a>(&'a Beliefs);

            impl ::core::ops::Deref for Probe<'_> {
                type Target = Beliefs;

                #[inline(always)]
                fn deref(&self) -> &Beliefs { self.0 }
            }

            impl Probe<'_> { #(#helpers)* }
        }
    }

    fn int_type(&self) -> TokenStream {
        if self.is_wide { quote!(i64) } else { quote!(i32) }
    }

    /// Generates code whose conditions read the belief base `state`.
    fn reading<T>(&mut self, state: TokenStream, generate: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.state, state);
        let generated = generate(self);
        self.state = outer;
        generated
    }

    /// Generates code that may run at every step, so that a view can pay for itself.
    fn recurring<T>(&mut self, generate: impl FnOnce(&mut Self) -> T) -> T {
        self.with_views(
            if self.program.options.optimize == Optimize::Size { Views::None } else { Views::Any },
            generate,
        )
    }

    fn with_views<T>(&mut self, views: Views, generate: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.planner.views, views);
        let generated = generate(self);
        self.planner.views = outer;
        generated
    }

    fn tables(&self) -> &Tables<'a> {
        &self.planner.tables
    }

    fn library(&self) -> TokenStream {
        self.program.options.crate_path.clone().unwrap_or_else(|| quote!(::dribble_agent))
    }

    /// The public module around `items`. `what` it is serves where it has no doc comment.
    fn wrapped(&self, what: &str, items: &TokenStream) -> TokenStream {
        let (module, prefix, library) = (&self.program.module, &self.program.options.module_prefix, self.library());
        let (name, docs) =
            (self.user_ident(&module.name), tokens::docs(&module.docs, &format!("The {what} `{}`.", module.name.text)));
        let imports = self.member_imports().unwrap_or(quote!(use #library::__private as __runtime;));
        quote! {
            #docs
            #prefix mod #name {
                #![allow(dead_code, missing_docs, nonstandard_style, unreachable_code, unreachable_pub, unused)]
                #![allow(clippy::all, clippy::nursery, clippy::pedantic, clippy::restriction)]

                #imports
                #items
            }
        }
    }

    fn module(mut self, preface: &TokenStream) -> Module {
        let (options, library) = (&self.program.options, self.library());
        let selector = match options.select {
            Select::First => quote!(|_| __runtime::First),
            Select::Fair => quote!(|_| __runtime::Fair::FIRST),
            Select::Random => quote!(|seed| __runtime::Random(seed)),
        };
        let (impls, checks) = ([self.value_impls(), self.symbol_impls()], self.public_checks());
        let (values, symbols, machine) = (self.public_values(), self.public_symbols(), self.machine());
        let (has_time, has_lanes) = (self.program.has_time, self.program.has_lanes());
        let population = cfg!(feature = "population").then(|| {
            let time = has_time.then(|| quote!(__runtime::population::time_interface! {}));
            quote! {
                __runtime::if_population! { __runtime::population::population_interface! { program: machine::Beliefs } #time }
            }
        });
        let (time, lanes) = (
            has_time.then(|| quote!(__runtime::time_interface! {})),
            has_lanes.then(|| quote!(__runtime::lane_interface! {})),
        );
        let driver = (has_time || has_lanes).then(|| self.driver());
        let explanations = self.explanations();
        // Last, since explanations may name a set of values that the agent itself does not.
        let (runs, sense) = (self.named_runs(), self.public_sense(&library));
        let is_large = quote!(::core::mem::size_of::<super::Agent>() > 1024 * #LARGE_AGENT_KIB);
        let warning = large_agent(self.program).map(|warning| self.sources.compile_warning_if(&warning, &is_large));
        let for_team = self.program.member.as_ref().map(|_| quote!(pub(super)));
        let items = quote! {
            #preface
            #values
            #symbols
            __runtime::agent_interface! { #for_team program: machine::Beliefs, selector: #selector }
            #time #lanes #driver
            #population

            #checks

            #for_team mod machine {
                use ::core::prelude::rust_2021::*;
                use super::__runtime::*;
                #(#impls)*
                #machine
                #explanations
                #runs
                #warning
            }
        };
        Module { module: self.wrapped("agent", &items), beside: sense }
    }

    /// The extension for checks has one too, so nothing is implemented here for the public types.
    fn machine(&mut self) -> TokenStream {
        let names = [self.schema(), self.step_enum()];
        let belief_base = [self.belief_methods(), self.listing_methods(), self.derive_method(), self.settle_method()];
        let program = [
            self.program_types(),
            self.step_table(),
            self.recurring(Self::rule_methods),
            self.command_methods(),
            self.trigger_methods(),
            self.step_methods(),
            self.event_methods(),
            self.goal_methods(),
            self.typed_goal_methods(),
            self.block_methods(),
            self.time_methods(),
            self.lane_methods(),
            self.identity_methods(),
        ];
        #[cfg(feature = "serde")]
        if !self.program.is_extension() {
            self.define_snapshots();
        }
        let (sense, sensing) = self.private_sense().unzip();
        #[cfg(feature = "population")]
        let population = self.population(sensing.as_ref());
        #[cfg(not(feature = "population"))]
        let population = sensing.and(None::<TokenStream>);
        self.define_functions();
        // Last, when all the indexes that conditions read are known.
        self.define_writers();
        let reindex = self.reindex_method();
        let (storage, initial) = self.storage();
        let (int, checkable, view) = (self.int_type(), self.checkable(), self.view());
        let Self { helpers, constants, .. } = self;
        let has_room = match self.program.options.optimize {
            Optimize::ByTarget => quote!(HAS_ROOM_FOR_TABLES),
            Optimize::Speed => quote!(true),
            Optimize::Size => quote!(false),
        };
        quote! {
            type Int = #int;
            const SPENDS_SPACE: bool = #has_room;

            #storage
            #(#constants)*
            #(#names)*

            impl Beliefs {
                #(#helpers)*
            }

            impl BeliefBase for Beliefs {
                type Belief = super::Belief;

                const INITIAL: Self = #initial;
                #(#belief_base)*
                #reindex
            }

            impl Program for Beliefs {
                #(#program)*
            }

            #sense
            #view
            #checkable
            #population
        }
    }
}
