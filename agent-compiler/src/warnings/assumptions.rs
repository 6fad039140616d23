//! Checks and proofs that may pass, and yet be false of the agent in the field.

use std::collections::BTreeSet;

use super::walk::{self, Node, Visit};
use super::{Lint, Linter};
use crate::analyse::{ShapeKind, Write};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::logic::written::with_nested;
use crate::model::{
    ActionId, Check, Claim, Duration, FormulaKind, Item, PredicateId, PredicateKind, Proof, Property, PropertyKind,
    RuleKind, Select, Step, StepKind, Strategy, Temporal, TripleMove,
};

/// A warning names at most this many predicates.
const MOST_NAMED: usize = 4;

/// An action, and a predicate that it reads and that the world can change while it runs.
#[derive(Clone, Copy)]
struct Race {
    action: ActionId,
    predicate: PredicateId,
}

/// What the program shows of the world around it.
struct Environment {
    /// The predicates that only the host can change.
    host_only: BTreeSet<PredicateId>,
    /// The predicates that steer the agent.
    read: BTreeSet<PredicateId>,
    races: Vec<Race>,
}

impl<'p> Linter<'p> {
    /// A claim that should fail is spared: its counterexample is real, whatever else can happen.
    pub(super) fn unstated_assumptions(&mut self) {
        let program = self.program;
        if program.checks.is_empty() && program.proofs.is_empty() && program.team_checks().is_empty() {
            return;
        }
        let environment = self.environment();
        program.checks.iter().filter(|it| !it.should_fail).for_each(|check| self.of_check(check, &environment));
        program.proofs.iter().filter(|it| !it.should_fail).for_each(|proof| self.of_proof(proof, &environment));
        for (number, check) in program.team_checks().iter().enumerate().filter(|(_, it)| !it.should_fail) {
            let asked = || program.questions().iter().filter(|it| it.check == Some(number));
            let read = self.read_by(&|visit| asked().for_each(|it| walk::formula(&it.formula, visit)));
            self.of_paths(&check.item, check.duration, &read, &environment);
        }
    }

    fn environment(&self) -> Environment {
        let (program, analysis, vocabulary) = (self.program, self.analysis, &self.analysis.vocabulary);
        // What the laws entail of an open atom changes with all that they read.
        let changed_by = |writes: &mut dyn Iterator<Item = &Write>| {
            let mut changed: BTreeSet<_> = writes.filter_map(Write::predicate).chain(program.inputs()).gather();
            changed.extend(program.lapsing.keys());
            changed.extend(
                vocabulary.tied.iter().filter(|_| !changed.is_disjoint(&analysis.laws.in_theory)).gather::<Vec<_>>(),
            );
            changed
        };
        let of_events = || analysis.events.values().flat_map(|event| &event.effects.writes);
        let updates = analysis
            .shapes
            .values()
            .filter_map(|it| if let ShapeKind::Update(it) = &it.kind { Some(it) } else { None });
        let own = analysis.actions.values().map(|action| &action.effects).chain(updates).flat_map(|it| &it.writes);
        let (by_world, by_any) = (changed_by(&mut of_events()), changed_by(&mut own.chain(of_events())));
        // One lane's effects reach another's running action as an event's do.
        let by_world = if program.has_lanes() { by_any.clone() } else { by_world };
        let is_belief = |&id: &PredicateId| program.predicates[id].kind.is_belief();
        let race = |action| {
            let predicate = *analysis.actions[action].reads(vocabulary).intersection(&by_world).next()?;
            Some(Race { action, predicate })
        };
        Environment {
            host_only: program.predicates.ids().filter(is_belief).filter(|it| !by_any.contains(it)).gather(),
            read: self
                .read_by(&|visit| [walk::behaviour, walk::conditions].iter().for_each(|walk| walk(program, visit))),
            races: analysis.actions.ids().filter_map(race).gather(),
        }
    }

    fn read_by(&self, walk: &dyn Fn(&mut Visit<'_, 'p>)) -> BTreeSet<PredicateId> {
        let (program, mut read, mut defs) = (self.program, BTreeSet::new(), BTreeSet::new());
        walk(&mut |node| match node {
            Node::Formula(FormulaKind::Use(def, _)) => _ = defs.insert(*def),
            Node::Formula(FormulaKind::Atom(atom)) => match program.predicates[atom.predicate].kind {
                PredicateKind::Derived(def) => _ = defs.insert(def),
                _ => _ = read.insert(atom.predicate),
            },
            _ => {}
        });
        read.extend(program.predicates_in(defs.into_iter().map(|def| &program.defs[def].body)));
        read
    }

    fn of_paths(&mut self, check: &Item, duration: Duration, read: &BTreeSet<PredicateId>, environment: &Environment) {
        self.host_only(check, environment, read);
        if let (Duration::Unstated, Some(&race)) = (duration, environment.races.first()) {
            self.instant_actions(check, race, "add `#[running]`, or `#[instant]` if the host never answers `Running`");
        }
    }

    fn of_check(&mut self, check: &'p Check, environment: &Environment) {
        let read = self.read_by(&|visit| walk::property(&check.property, visit));
        self.of_paths(&check.item, check.duration, &read, environment);
        let is_unfair = check.strategy == Strategy::AnyFair && self.program.options.select != Select::Fair;
        if is_unfair && needs_progress(&check.property, true) {
            let name = &check.item.name;
            let message = format!("`{}` counts on fair choices, but `step` need not make them here", name.text);
            let help = "add `#![select(fair)]`, or remove `#[any(fair)]` to check the agent as it steps";
            self.warn(Lint::UnfairSelect, &check.item.allow, Diagnostic::error(name.span, message).help(help));
        }
    }

    fn of_proof(&mut self, proof: &'p Proof, environment: &Environment) {
        // A triple speaks of its own steps alone, in every state.
        let is_triple = matches!(proof.claim, Claim::Triple { .. });
        if !is_triple {
            self.host_only(&proof.item, environment, &self.read_by(&|visit| walk::claim(&proof.claim, visit)));
        }
        let reaction = self.program.rules.values().find(|rule| rule.kind == RuleKind::React);
        if let (Claim::Ensures(..), Some(reaction)) = (&proof.claim, reaction) {
            let name = &proof.item.name;
            let message =
                format!("`{}` counts on each rule getting its turn, but a `react` rule comes first", name.text);
            let warning = Diagnostic::error(name.span, message)
                .note(reaction.item.name.span, "while this one applies, `step` fires no `rule`")
                .help("make it a `rule`, or write a `check` beside the proof");
            self.warn(Lint::UnfairSelect, &proof.item.allow, warning);
        }
        let steps = |made: &'p TripleMove| match made {
            TripleMove::Step(step) => std::slice::from_ref(step),
            TripleMove::Rule(instance) => &self.program.rules[instance.rule].body.steps,
        };
        let steps = with_nested(proof.claim.moves().iter().flat_map(steps));
        let is_taken = |race: &&Race| {
            steps.iter().any(|it: &&Step| matches!(it.kind, StepKind::Action(id, _) if id == race.action))
        };
        let race = environment.races.iter().find(|race| !is_triple || is_taken(race));
        if let (Duration::Unstated, Some(&race)) = (proof.duration, race) {
            self.instant_actions(
                &proof.item,
                race,
                "say so with `#[instant]`, and write a `#[running] check` beside it",
            );
        }
    }

    fn host_only(&mut self, claim: &Item, environment: &Environment, claimed: &BTreeSet<PredicateId>) {
        let is_read = |it: &&PredicateId| environment.read.contains(it) || claimed.contains(it);
        let names = environment.host_only.iter().filter(is_read).map(|&it| &self.program.predicates[it].item.name);
        let names: Vec<_> = names.gather();
        let Some(first) = names.first() else { return };
        let mut listed: Vec<_> = names.iter().take(MOST_NAMED).map(|name| format!("`{}`", name.text)).gather();
        listed.extend((names.len() > MOST_NAMED).then(|| format!("{} more", names.len() - MOST_NAMED)));
        let message = format!("`{}` assumes that the host never changes {}", claim.name.text, listed.join(" or "));
        let warning = Diagnostic::error(claim.name.span, message)
            .note(first.span, "nothing in the program changes this predicate")
            .help("declare it with `input pred`, change it in an `event`, or make it `static` if it is fixed");
        self.warn(Lint::HostOnlyPredicate, &claim.allow, warning);
    }

    fn instant_actions(&mut self, claim: &Item, Race { action, predicate }: Race, help: &str) {
        let (action, predicate) =
            (&self.program.actions[action].item.name, &self.program.predicates[predicate].item.name);
        let message = format!(
            "`{}` assumes that actions take no time, but the world can change `{}` while `{}` runs",
            claim.name.text, predicate.text, action.text
        );
        let warning = Diagnostic::error(claim.name.span, message).note(action.span, "this action reads it");
        self.warn(Lint::InstantActions, &claim.allow, warning.help(help));
    }
}

/// Whether the property, with this sign, asks that something happens at last on every path.
fn needs_progress(property: &Property, positive: bool) -> bool {
    use PropertyKind::*;
    let within = |inner: &Property| needs_progress(inner, positive);
    let either = |inner: &Property| needs_progress(inner, true) || needs_progress(inner, false);
    match &property.kind {
        Eventually(inner) => positive || within(inner),
        Always(inner) => !positive || within(inner),
        Temporal(self::Temporal::Until, p, q) => positive || within(p) || within(q),
        Temporal(self::Temporal::WeakUntil, p, q) => !positive || within(p) || within(q),
        Temporal(self::Temporal::Unless, p, q) => !positive || either(p) || within(q),
        Temporal(..) => true,
        SomePath(inner) => !positive && within(inner),
        AllPaths(inner) => positive && within(inner),
        Not(inner) => needs_progress(inner, !positive),
        Implies(p, q) => needs_progress(p, !positive) || within(q),
        Iff(p, q) => either(p) || either(q),
        And(parts) | Or(parts) => parts.iter().any(within),
        Next(inner) | Forall(_, inner) | Exists(_, inner) | Can(_, inner) | After(_, inner) => within(inner),
        _ => false,
    }
}
