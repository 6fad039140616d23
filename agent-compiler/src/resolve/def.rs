//! The bodies of defs. Those that use themselves become derived predicates.

use super::Resolver;
use super::formula::{self, Context};
use super::lookup::{Meaning, Space};
use super::signature::DeclaredDef;
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::graph::{Component, components};
use crate::ids::Id;
use crate::limits;
use crate::model::{Predicate, PredicateId, PredicateKind};
use crate::parse::syntax::{self, Call, FormulaKind};
use crate::sorting::Sorting;
use crate::source::Span;

/// What formulas depend on, directly or through defs.
#[derive(Clone, Copy, Default)]
pub struct Dependencies {
    pub open: Option<OpenUse>,
    pub derived: Option<PredicateId>,
    /// A `count`, or the use of a def that has one.
    pub count: Option<Span>,
    /// Levels of nesting, with defs unfolded.
    pub height: usize,
}

/// An open predicate, and the atom that leads to it.
#[derive(Clone, Copy)]
pub struct OpenUse {
    pub predicate: PredicateId,
    pub at: Span,
}

/// What a use of a def brings with it.
#[derive(Clone, Copy, Default)]
pub struct Summary {
    pub uses: Dependencies,
    /// The predicate that it is, if it is recursive.
    pub derived_as: Option<PredicateId>,
    pub broken: bool,
}

/// A def named in the body of a def.
struct Use<'a> {
    def: usize,
    atom: &'a Call,
    /// The innermost operator above it that is not monotone.
    under: Option<&'static str>,
}

impl<'a> Resolver<'a> {
    pub(super) fn def_bodies(&mut self, defs: &[DeclaredDef<'a>]) {
        self.defs = defs.iter().map(|_| Summary::default()).collect();
        let mut uses: Vec<Vec<Use>> = defs.iter().map(|_| Vec::new()).gather();
        defs.iter().zip(&mut uses).for_each(|(def, uses)| self.find_uses(def.body, None, uses));
        let edges: Vec<Vec<usize>> = uses.iter().map(|uses| uses.iter().map(|used| used.def).gather()).gather();
        let components = components(&edges);
        let cyclic = components.iter().filter(|component| component.cyclic);
        let (too_long, cyclic): (Vec<_>, Vec<_>) =
            cyclic.partition(|cycle| cycle.nodes.len() > limits::DEFS_IN_A_CYCLE);
        too_long.into_iter().for_each(|cycle| self.refuse_cycle(defs, cycle));
        let mut derived: Vec<usize> = cyclic.iter().flat_map(|component| component.nodes.iter().copied()).gather();
        derived.order();
        derived.into_iter().for_each(|def| self.declare_derived(&defs[def]));
        for component in &components {
            let summaries: Vec<Summary> =
                component.nodes.iter().map(|def| self.def_body(&defs[*def], &uses[*def], component)).gather();
            let broken = summaries.iter().any(|summary| summary.broken);
            let height = summaries.iter().map(|summary| summary.uses.height).max().unwrap_or_default();
            for (def, summary) in component.nodes.iter().map(|def| &defs[*def]).zip(summaries) {
                self.defs[def.id] = Summary { broken, uses: Dependencies { height, ..summary.uses }, ..summary };
                if broken {
                    self.program.defs[def.id].body = formula::constant(false, def.body.span);
                }
            }
        }
    }

    fn refuse_cycle(&mut self, defs: &[DeclaredDef], cycle: &Component) {
        let (name, limit) = (&defs[cycle.nodes[0]].item.name, limits::DEFS_IN_A_CYCLE);
        let message = format!(
            "`{}` is one of {} defs that use each other, past the limit of {limit}",
            name.text,
            cycle.nodes.len()
        );
        self.error(name.span, message, "let one def with an argument stand for many");
        cycle.nodes.iter().for_each(|def| self.defs[defs[*def].id].broken = true);
    }

    fn find_uses(&self, formula: &'a syntax::Formula, under: Option<&'static str>, uses: &mut Vec<Use<'a>>) {
        if let FormulaKind::Atom(atom) = &formula.kind
            && let Some(Meaning::Def(def)) = self.names.meaning(Space::Formula, &atom.name.text)
        {
            uses.push(Use { def: def.index(), atom, under });
        }
        for (at, child) in formula.children().into_iter().enumerate() {
            let under = match formula.kind {
                FormulaKind::Not(_) => Some("under `!`"),
                FormulaKind::Iff(..) => Some("under `<->`"),
                FormulaKind::Implies(..) if at == 0 => Some("on the left of `->`"),
                _ => under,
            };
            self.find_uses(child, under, uses);
        }
    }

    fn declare_derived(&mut self, def: &DeclaredDef<'a>) {
        let arguments = self.parameter_types(&self.program.defs[def.id].parameters);
        if self.count_atoms(&def.item.name, &arguments).is_none() {
            self.defs[def.id].broken = true;
            return;
        }
        let item = self.program.defs[def.id].item.clone();
        let id = self.program.predicates.push(Predicate {
            item,
            kind: PredicateKind::Derived(def.id),
            labels: def.item.parameters.iter().map(|it| Some(it.name.text.clone())).gather(),
            arguments,
            one: false,
            input: None,
        });
        self.defs[def.id].derived_as = Some(id);
    }

    fn def_body(&mut self, def: &DeclaredDef<'a>, uses: &[Use], component: &Component) -> Summary {
        self.begin_item();
        self.rebind(&def.item.parameters, &self.program.defs[def.id].parameters.clone());
        let body = self
            .closed_over(def.body, if component.cyclic { Context::Plain("in a recursive def") } else { Context::Def });
        if component.cyclic {
            self.check_derived(def, uses, component);
        }
        let own = self.defs[def.id];
        let broken = own.broken || self.current.failed || body.is_none();
        if let Some(body) = body {
            self.program.defs[def.id].body = body;
        }
        let (derived, height) =
            (own.derived_as.or(self.current.uses.derived), self.current.uses.height.max(def.depth) + 1);
        Summary { uses: Dependencies { derived, height, ..self.current.uses }, broken, ..own }
    }

    /// The fewest atoms that satisfy a body exist only if it is monotone in its own cycle.
    fn check_derived(&mut self, def: &DeclaredDef, uses: &[Use], component: &Component) {
        let name = &def.item.name.text;
        for used in uses.iter().filter(|used| component.nodes.binary_search(&used.def).is_ok()) {
            let Some(under) = used.under else { continue };
            let other = &used.atom.name.text;
            let through = if other == name { String::new() } else { format!(", through `{other}`,") };
            let help = "a recursive def may only grow with its own atoms: define what is reached, and negate that in another def";
            self.error(used.atom.span, format!("`{name}` uses itself{through} {under}"), help);
        }
        if let Some(OpenUse { predicate, at }) = self.current.uses.open {
            let open = &self.program.predicates[predicate].item.name;
            let message = format!("`{name}` is recursive, so it cannot use the open predicate `{}`", open.text);
            let error = Diagnostic::error(at, message).note(open.span, "it is declared here");
            self.report(error.help("make that predicate closed, or take it out of the recursion"));
        }
    }
}
