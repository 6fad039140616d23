//! Syntax to [`Program`]: looks names up, binds variables, and checks what needs no logic.
//!
//! The program that comes out is always valid. An item with a mistake is left out, or keeps only its signature,
//! and so does whatever depends on it, without a second message.

mod arithmetic;
mod attribute;
mod block;
mod claim;
mod def;
mod effect;
mod formula;
mod item;
mod lane;
mod links;
mod lookup;
mod rule;
mod signature;
mod stand_in;
mod statement;
mod step;
mod strip;
mod team;
mod term;
mod trigger;
mod types;
mod variable;

use rustc_hash::{FxHashMap, FxHashSet};

pub use block::MOST_ATTEMPTS;
pub use links::Link;
pub use strip::declarations_only;

use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::ids::IdVec;
use crate::model::{DefId, PredicateId, Program, TypeId};
use crate::parse::syntax;
use crate::source::{Sources, Span};

struct Resolver<'a> {
    sources: &'a Sources,
    module: &'a syntax::Module,
    /// Those of this program: in a team the shared ones, and then the member's own or the team's checks.
    items: &'a [&'a syntax::Item],
    team: team::Teamwork<'a>,
    errors: &'a mut Vec<Diagnostic>,
    program: Program,
    names: lookup::Namespaces<'a>,
    defs: IdVec<DefId, def::Summary>,
    current: CurrentItem<'a>,
    /// For each type that has a mistake, one that does for the signatures of the generated module.
    stand_ins: FxHashMap<&'a str, TypeId>,
    /// The first `for` of each predicate that can lapse.
    lapses: FxHashMap<PredicateId, Span>,
    /// Of all predicates that take state.
    atoms: u64,
    counting: Option<arithmetic::Counting>,
    /// The sides of equations that have been resolved ahead, for the range of the other side.
    equated: FxHashMap<Span, Option<arithmetic::Counted>>,
    links: Vec<Link>,
}

/// What is known of the item being resolved, and forgotten before the next.
#[derive(Default)]
struct CurrentItem<'a> {
    /// Innermost last.
    scope: Vec<variable::Binding<'a>>,
    /// It has a mistake, or depends on something that has.
    failed: bool,
    /// The names that have been reported, or whose fault lies elsewhere.
    excused: FxHashSet<&'a str>,
    /// A binder is past a limit, and has bound none of its variables.
    has_too_many_variables: bool,
    /// The variables that are existential within one condition.
    confined: FxHashMap<&'a str, Span>,
    /// What its formulas so far depend on.
    uses: def::Dependencies,
    /// The parts that may be a `new`.
    triggers: Vec<Span>,
}

/// The module's program and, if that is a team, the program of each of its roles.
pub struct Resolution {
    pub program: Program,
    pub members: Vec<Program>,
    pub links: Vec<Link>,
}

pub fn resolve(module: &syntax::Module, sources: &Sources, errors: &mut Vec<Diagnostic>) -> Resolution {
    if module.items.iter().any(|item| matches!(item.kind, syntax::ItemKind::Agent(_))) {
        return team::resolve(module, sources, errors);
    }
    let items: Vec<_> = module.items.iter().gather();
    let mut resolver = Resolver::new(module, &items, sources, errors);
    resolver.run();
    Resolution { program: resolver.program, members: Vec::new(), links: resolver.links }
}

impl<'a> Resolver<'a> {
    fn new(
        module: &'a syntax::Module,
        items: &'a [&'a syntax::Item],
        sources: &'a Sources,
        errors: &'a mut Vec<Diagnostic>,
    ) -> Self {
        Self {
            sources,
            module,
            items,
            team: team::Teamwork::default(),
            errors,
            program: Program::default(),
            names: lookup::Namespaces::new(module),
            defs: IdVec::default(),
            current: CurrentItem::default(),
            stand_ins: FxHashMap::default(),
            lapses: FxHashMap::default(),
            atoms: 0,
            counting: None,
            equated: FxHashMap::default(),
            links: Vec::new(),
        }
    }

    fn run(&mut self) {
        self.module_and_options();
        self.constants_and_types();
        self.roster();
        let declared = self.signatures();
        self.def_bodies(&declared.defs);
        self.identity();
        self.lanes();
        self.typed_goals();
        self.action_bodies(&declared.actions);
        self.statements();
        self.starts();
        self.rules();
        self.claims();
        self.questions();
        self.laws_on_what_lapses();
        self.stand_in_for_signatures();
    }

    fn begin_item(&mut self) {
        self.current = CurrentItem::default();
    }

    fn report(&mut self, error: Diagnostic) {
        self.current.failed = true;
        self.errors.push(error);
    }

    fn error(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.report(Diagnostic::error(span, message).help(help));
    }

    /// Gives up on something whose cause has been reported.
    fn give_up<T>(&mut self) -> Option<T> {
        self.current.failed = true;
        None
    }
}

/// Runs through all the results before it fails, so that each reports its own mistakes.
fn all<T>(results: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    let (mut all, mut is_whole) = (Vec::new(), true);
    for result in results {
        is_whole &= result.is_some();
        all.extend(result);
    }
    is_whole.then_some(all)
}

/// `1 argument`, `2 arguments`.
fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}
