//! What is allowed, but is probably a mistake.
//!
//! A warning says only what is certain. Where that is too costly to settle, there is none.

mod applies;
mod assumptions;
mod goals;
mod methods;
mod plans;
mod refute;
mod rules;
mod subsets;
mod terms;
mod unused;
mod walk;

use crate::analyse::Analysis;
use crate::diagnostic::{Diagnostic, Note, Warning};
use crate::limits;
use crate::lint::Lint;
use crate::model::{Item, PredicateId, Program};
use crate::sorting::Sorting;
use crate::source::{Sources, Span};
use refute::{Axiom, Refuter};

/// The warnings for a program without errors, in the order of the text.
pub fn warnings(program: &Program, sources: &Sources, analysis: &Analysis) -> Vec<Warning> {
    in_team(program, sources, analysis, &[])
}

/// The same for one of the programs in `team`.
pub fn in_team(program: &Program, sources: &Sources, analysis: &Analysis, team: &[&Program]) -> Vec<Warning> {
    if program.module.allow.iter().any(|allowed| allowed == "warnings") {
        return Vec::new();
    }
    let mut linter = Linter { program, sources, analysis, refuter: Refuter::new(analysis), found: Vec::new() };
    linter.unused_items();
    linter.unsent_messages(team);
    linter.unrevised_plans();
    linter.endless_revisions();
    linter.impossible_recoveries();
    linter.unstated_assumptions();
    linter.hopeless_goals();
    linter.goals_and_methods_that_do_not_meet();
    linter.rules_that_never_fire();
    linter.found.order_by(|warning| warning.diagnostic.span.first);
    linter.zero_divisors();
    linter.found
}

/// A few copies of a larger agent fill a thread's stack.
pub const LARGE_AGENT_KIB: usize = 512;

/// The warning for an `Agent` past that size, which only rustc knows.
pub fn large_agent(program: &Program) -> Option<Warning> {
    let (lint, name) = (Lint::LargeAgent, &program.module.name);
    let message =
        format!("this `Agent` takes more than {LARGE_AGENT_KIB} KiB, so `new` and `restore` can overflow a stack");
    let help = "make it with `new_boxed` or `restore_boxed`, from `dribble_agent::prelude`; a smaller `goal_size` or \
                `goal_capacity` often shrinks it";
    let is_allowed = program.module.allow.iter().any(|allowed| lint.is_silenced_by(allowed));
    (!is_allowed).then(|| Warning { lint, diagnostic: Diagnostic::error(name.span, message).help(help) })
}

/// Each file of this module adds the methods for its warnings.
struct Linter<'p> {
    program: &'p Program,
    sources: &'p Sources,
    analysis: &'p Analysis,
    refuter: Refuter<'p>,
    found: Vec<Warning>,
}

impl Linter<'_> {
    /// Whether the warning would be shown for an item that allows those in `allow`.
    fn wants(&self, lint: Lint, allow: &[String]) -> bool {
        self.found.len() < limits::ERRORS
            && !allow.iter().chain(&self.program.module.allow).any(|allowed| lint.is_silenced_by(allowed))
    }

    fn warn(&mut self, lint: Lint, allow: &[String], diagnostic: Diagnostic) {
        if self.wants(lint, allow) {
            self.found.push(Warning { lint, diagnostic });
        }
    }

    /// False for an item of an included file: a file that agents share holds more than any one of them needs.
    fn is_own(&self, item: &Item) -> bool {
        self.sources.in_same_text(item.span, self.program.module.span) && !self.program.inherits(item)
    }

    /// The axioms, and the static facts that the lowering of the text at `span` took for granted.
    fn with_folded(&self, span: Span, mut axioms: Vec<Axiom>) -> Vec<Axiom> {
        axioms.extend(self.analysis.wording.folded(span).map(Axiom::OnlyMade));
        axioms.order();
        axioms.dedup();
        axioms
    }

    /// Adds a note for each axiom that a finding about any beliefs rests on.
    fn because(&self, axioms: &[Axiom], mut diagnostic: Diagnostic) -> Diagnostic {
        let about = |predicate: PredicateId, fact: &str| {
            let name = &self.program.predicates[predicate].item.name;
            Note { span: name.span, message: format!("`{}` {fact}", name.text) }
        };
        diagnostic.notes.extend(axioms.iter().take(4).map(|axiom| match *axiom {
            Axiom::Law(law) => {
                Note { span: self.program.laws[law].formula.span, message: "this law rules it out".to_owned() }
            }
            Axiom::One(id) => about(id, "has at most one value at its `one` place"),
            Axiom::OnlyMade(id) => about(id, "is static, so only what `believe` states of it is true"),
        }));
        diagnostic
    }
}
