//! Goals that can never be believed, or not by anything that the program does.

use rustc_hash::FxHashMap;

use super::refute::{Axiom, Premise, Scope};
use super::{Lint, Linter};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::written::with_nested;
use crate::model::{Formula, FormulaKind, GoalKind, PredicateKind, StepKind, Term, VariableId};

struct Goal<'p> {
    /// What the warning points at.
    formula: &'p Formula,
    variables: Vec<VariableId>,
    lowered: Option<&'p Cond>,
    /// For an `adopt`, the values of its shape's fields.
    fields: Scope,
    allow: &'p [String],
    /// It lasts until it is believed.
    awaited: bool,
}

impl<'p> Linter<'p> {
    pub(super) fn hopeless_goals(&mut self) {
        let (program, analysis) = (self.program, self.analysis);
        let written = |formula: &'p Formula, variables: &[VariableId], allow| {
            let lowered = analysis.wording.goal(formula.span);
            Goal { formula, variables: variables.to_vec(), lowered, fields: Scope::new(), allow, awaited: true }
        };
        let mut goals: Vec<Goal> = program.goals.iter().map(|it| written(&it.formula, &[], &it.allow)).gather();
        // A `perform` goal only selects methods: `at(Hall) && at(Yard)` is a fine round trip.
        for goal in program.typed_goals.values().filter(|goal| !matches!(goal.kind, GoalKind::Perform { .. })) {
            let awaited = matches!(goal.kind, GoalKind::Achieve { .. });
            goals.push(Goal { awaited, ..written(&goal.formula, &goal.parameters, &goal.item.allow) });
        }
        let sites: FxHashMap<_, _> = analysis.wording.sites.iter().map(|site| (site.span, &site.step)).collect();
        let me = Vec::from_iter(program.identity().map(|it| it.in_starts));
        let start = program.start.iter().map(|start| (&start.steps, me.clone(), &program.start_allow));
        let lanes = program
            .lanes
            .values()
            .filter_map(|it| Some((&it.start.as_ref()?.steps, [&it.parameters[..], &me].concat(), &it.start_allow)));
        let bodies = program.rules.values().map(|rule| (&rule.body.steps, rule.variables.clone(), &rule.item.allow));
        let events = program.events.values();
        let events = events.map(|it| (&it.goal_steps, [&it.parameters[..], &it.locals].concat(), &it.item.allow));
        for (steps, mut variables, allow) in start.chain(lanes).chain(bodies).chain(events) {
            for step in with_nested(steps) {
                if let StepKind::Let { binder, .. } = &step.kind {
                    variables.extend(&binder.variables);
                }
                let (StepKind::Adopt(formula), Some(site)) = (&step.kind, sites.get(&step.span)) else { continue };
                let shape = &analysis.shapes[site.shape];
                let fields = shape.variables().into_iter().zip(site.fields.iter().cloned()).gather();
                goals.push(Goal {
                    lowered: analysis.wording.goal(shape.span),
                    fields,
                    ..written(formula, &variables, allow)
                });
            }
        }
        goals.iter().for_each(|goal| self.hopeless_goal(goal));
    }

    fn hopeless_goal(&mut self, goal: &Goal) {
        if let Some(axioms) = self.never_believed(goal, Premise::AnyBeliefs) {
            let axioms = self.with_folded(goal.formula.span, axioms);
            let cause = if axioms.is_empty() { ": it contradicts itself" } else { "" };
            let warning = Diagnostic::error(goal.formula.span, format!("this goal can never be believed{cause}"))
                .help("remove the part that cannot hold; to want one thing after another, make them two goals");
            self.warn(Lint::ImpossibleGoal, goal.allow, self.because(&axioms, warning));
        } else if goal.awaited && self.wants(Lint::UnreachableGoal, goal.allow) {
            self.unreachable_goal(goal);
        }
    }

    fn unreachable_goal(&mut self, goal: &Goal) {
        let Some(axioms) = self.never_believed(goal, Premise::NoPercepts) else { return };
        let help = "add an action or an event that does; if only the host sets it, make it an `input`";
        let warning = match goal.formula.conjuncts().into_iter().find(|part| self.is_atom_never_made(part, goal)) {
            Some(atom) => {
                let text = self.sources.excerpt(atom.span);
                Diagnostic::error(
                    atom.span,
                    format!("this goal needs `{text}`, which no action, event or update makes true"),
                )
            }
            None => {
                let predicates = axioms.iter().filter_map(|axiom| match axiom {
                    Axiom::OnlyMade(id) => Some(&self.program.predicates[*id]),
                    _ => None,
                });
                let changing = predicates.filter(|predicate| predicate.kind != PredicateKind::Static);
                let names: Vec<String> = changing.take(4).map(|it| format!("`{}`", it.item.name.text)).gather();
                if names.is_empty() {
                    return;
                }
                let message = format!(
                    "this goal needs an atom of {} that no action, event or update makes true",
                    names.join(" or ")
                );
                Diagnostic::error(goal.formula.span, message)
            }
        };
        self.warn(Lint::UnreachableGoal, goal.allow, warning.help(help));
    }

    fn is_atom_never_made(&mut self, part: &Formula, goal: &Goal) -> bool {
        let (FormulaKind::Atom(atom), vocabulary) = (&part.kind, &self.analysis.vocabulary) else { return false };
        let holds = Cond::Holds(Relation::Atom(atom.predicate), atom.arguments.clone());
        let typed = vocabulary.variables.all_within(&atom.arguments, vocabulary.atoms.domains(atom.predicate));
        let lowered = typed.and(holds);
        let alone = Goal {
            formula: part,
            lowered: Some(&lowered),
            fields: Scope::new(),
            variables: goal.variables.clone(),
            ..*goal
        };
        self.never_believed(&alone, Premise::NoPercepts).is_some()
    }

    fn never_believed(&mut self, goal: &Goal, premise: Premise) -> Option<Vec<Axiom>> {
        let lowered = goal.lowered?;
        self.refuter.refute(goal.formula.span.token_count(), premise, |translator| {
            translator.exists(&goal.variables, &mut Scope::new(), |translator, scope| {
                let (fields, values): (Vec<_>, Vec<Term>) = goal.fields.iter().cloned().unzip();
                let fields = fields.into_iter().zip(translator.terms(&values, scope)?);
                translator.believed(lowered, &mut scope.iter().cloned().chain(fields).gather())
            })
        })
    }
}
