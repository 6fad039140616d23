//! Effects as guarded writes, and the condition under which they fit.

use super::Lowerer;
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::variables::{Substitution, all_numeric, numbers, numeric};
use crate::model::{Binder, Effect, EffectKind, Formula, Literal, PredicateId, Term, TypedGoalId, VariableId};
use crate::source::Span;

/// For all values of `variables` that make `guard` true, adds or removes a tuple.
#[derive(Clone, Debug)]
pub struct Write {
    pub variables: Vec<VariableId>,
    pub guard: Cond,
    pub adds: bool,
    pub relation: Relation,
    /// Within the relation's types, if the effects fit.
    pub arguments: Vec<Term>,
}

impl Write {
    /// One that has no loop and no guard.
    pub(super) fn always(adds: bool, relation: Relation, arguments: Vec<Term>) -> Self {
        Self { variables: Vec::new(), guard: Cond::TRUE, adds, relation, arguments }
    }

    /// The predicate of the belief that it writes.
    pub fn predicate(&self) -> Option<PredicateId> {
        if let Relation::Atom(it) | Relation::Held(it, _) = self.relation { Some(it) } else { None }
    }
}

/// Guards read the state from before; removals come first, then additions.
#[derive(Clone, Debug)]
pub struct Effects {
    pub writes: Vec<Write>,
    pub timed: Vec<Timed>,
    /// What is added is within its types, and consistent in itself.
    pub typed: Cond,
    /// That, and no two additions clash.
    pub fits: Cond,
    /// Effects that fit keep the laws exactly if this holds before them. `None` where that takes inference, so that
    /// they have to be tried on a copy.
    pub keeps_laws: Option<Cond>,
}

/// One of the writes adds its atom for so many ticks.
#[derive(Clone, Debug)]
pub struct Timed {
    pub write: usize,
    pub ticks: Term,
}

impl Effects {
    /// Those that cannot fail but for their types.
    pub(super) fn plain(writes: Vec<Write>, typed: Cond) -> Self {
        Self { writes, timed: Vec::new(), fits: typed.clone(), typed, keeps_laws: Some(Cond::TRUE) }
    }

    /// The arguments of the writes, and their ticks.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.writes.iter().flat_map(|write| &write.arguments).chain(self.timed.iter().map(|it| &it.ticks))
    }

    /// The writes, for code that knows that they fit, and so need not test that again.
    pub fn fitting_writes(&self) -> Vec<Write> {
        let known = &self.fits.conjuncts()[..self.fits.conjuncts().len().min(MOST_KNOWN_CONJUNCTS)];
        let unknown =
            |write: &Write| Cond::all(write.guard.conjuncts().iter().filter(|it| !known.contains(it)).cloned());
        self.writes.iter().map(|write| Write { guard: unknown(write), ..write.clone() }).gather()
    }
}

/// Each is compared with each conjunct of each guard.
const MOST_KNOWN_CONJUNCTS: usize = 32;

/// The `if`s and `for`s around an effect.
#[derive(Clone)]
pub(super) struct Scope {
    pub variables: Vec<VariableId>,
    pub guard: Cond,
}

impl Scope {
    pub const EVERYWHERE: Self = Self { variables: Vec::new(), guard: Cond::TRUE };

    pub fn inside(&self, variables: &[VariableId], guard: Cond) -> Self {
        Self { variables: [&self.variables, variables].concat(), guard: self.guard.clone().and(guard) }
    }
}

/// Effects in the making.
#[derive(Default)]
pub(super) struct Draft {
    pub writes: Vec<Write>,
    pub timed: Vec<Timed>,
    pub requirements: Vec<Cond>,
}

impl Draft {
    pub fn write(&mut self, scope: Scope, adds: bool, relation: Relation, arguments: Vec<Term>) {
        if scope.guard != Cond::FALSE {
            self.writes.push(Write { variables: scope.variables, guard: scope.guard, adds, relation, arguments });
        }
    }

    pub fn require(&mut self, scope: &Scope, cond: Cond) {
        self.requirements.push(Cond::forall(&scope.variables, (!scope.guard.clone()).or(cond)));
    }
}

/// What becomes of a formula's literals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    Believe,
    Retract,
    Adopt,
}

impl Lowerer<'_> {
    pub(super) fn effects(&mut self, effects: &[Effect], of_event: bool, span: Span) -> Effects {
        let mut draft = Draft::default();
        self.draft_all(effects, &Scope::EVERYWHERE, &mut draft);
        let mut effects = self.finish(draft, span);
        self.keep_notes(&mut effects, of_event, span);
        effects
    }

    pub(super) fn activation(&self, goal: TypedGoalId, arguments: &[Term]) -> Effects {
        let arguments = all_numeric(arguments);
        let typed = self.vocabulary.variables.all_within(&arguments, &self.vocabulary.typed[goal].domains);
        let mut draft = Draft::default();
        draft.write(Scope::EVERYWHERE.inside(&[], typed.clone()), true, Relation::Active(goal), arguments);
        Effects::plain(draft.writes, typed)
    }

    fn draft_all(&mut self, effects: &[Effect], scope: &Scope, draft: &mut Draft) {
        for effect in effects {
            if !self.can_copy(scope.guard.size(), effect.span) {
                return;
            }
            match &effect.kind {
                EffectKind::Add(literal) => self.draft_literal(literal, Target::Believe, scope, draft),
                EffectKind::AddFor(literal, ticks) => self.draft_timed(literal, ticks, scope, draft),
                EffectKind::Let { binder, then, otherwise } => {
                    let rest = self.draft_let(binder, then, scope, draft);
                    self.draft_all(otherwise, &rest, draft);
                }
                EffectKind::Remove(literal) => self.draft_literal(literal, Target::Retract, scope, draft),
                EffectKind::AddParts(formula) => self.draft_formula(formula, Target::Believe, scope, draft),
                EffectKind::RemoveParts(formula) => self.draft_formula(formula, Target::Retract, scope, draft),
                EffectKind::For { variables, body } => {
                    self.draft_all(body, &scope.inside(variables, Cond::TRUE), draft)
                }
                EffectKind::If { condition, then, otherwise } => {
                    let rest = self.draft_if(condition, then, scope, draft);
                    self.draft_all(otherwise, &rest, draft);
                }
            }
        }
    }

    /// Returns the scope of the `else`. A chain of those is deep, so the work stays out of its frames.
    fn draft_if(&mut self, condition: &Formula, then: &[Effect], scope: &Scope, draft: &mut Draft) -> Scope {
        let condition = self.condition(condition);
        self.draft_all(then, &scope.inside(&[], condition.clone()), draft);
        scope.inside(&[], !condition)
    }

    fn draft_let(&mut self, binder: &Binder, then: &[Effect], scope: &Scope, draft: &mut Draft) -> Scope {
        let fit = self.added_within_types(then);
        let choice = self.choice(binder, fit);
        let (is_chosen, some) = (self.is_chosen(&choice), Cond::exists(&choice.variables, choice.applies));
        let some = self.vocabulary.variables.instantiate(&some, &mut Substitution::new());
        self.draft_all(then, &scope.inside(&choice.variables, is_chosen), draft);
        scope.inside(&[], !some)
    }

    fn draft_timed(&mut self, literal: &Literal, ticks: &Term, scope: &Scope, draft: &mut Draft) {
        let (write, ticks) = (draft.writes.len(), numeric(ticks));
        draft.require(scope, self.vocabulary.variables.fits(&ticks, &numbers(1, u32::MAX.into())));
        self.draft_literal(literal, Target::Believe, scope, draft);
        draft.timed.extend((write < draft.writes.len()).then_some(Timed { write, ticks }));
    }

    /// As for the steps of a branch, those inside an `if` or `for` do not count.
    fn added_within_types(&self, effects: &[Effect]) -> Cond {
        Cond::all(effects.iter().map(|effect| {
            let (EffectKind::Add(literal) | EffectKind::AddFor(literal, _)) = &effect.kind else { return Cond::TRUE };
            let arguments = all_numeric(&literal.atom.arguments);
            self.vocabulary.variables.all_within(&arguments, self.vocabulary.atoms.domains(literal.atom.predicate))
        }))
    }

    fn draft_literal(
        &mut self,
        Literal { atom, positive }: &Literal,
        target: Target,
        scope: &Scope,
        draft: &mut Draft,
    ) {
        let arguments = all_numeric(&atom.arguments);
        let typed = self.vocabulary.variables.all_within(&arguments, self.vocabulary.atoms.domains(atom.predicate));
        if target == Target::Believe {
            draft.require(scope, typed.clone());
        }
        self.write_literal(atom.predicate, arguments, *positive, target, scope.inside(&[], typed), draft);
    }

    pub(super) fn write_literal(
        &self,
        predicate: PredicateId,
        arguments: Vec<Term>,
        positive: bool,
        target: Target,
        scope: Scope,
        draft: &mut Draft,
    ) {
        match target {
            Target::Adopt => draft.write(scope, true, Relation::GoalLiteral(predicate, positive), arguments),
            _ if !self.is_open(predicate) => {
                draft.write(scope, target == Target::Believe && positive, Relation::Atom(predicate), arguments)
            }
            Target::Retract => draft.write(scope, false, Relation::Held(predicate, positive), arguments),
            Target::Believe => {
                draft.write(scope.clone(), false, Relation::Held(predicate, !positive), arguments.clone());
                draft.write(scope, true, Relation::Held(predicate, positive), arguments);
            }
        }
    }

    fn draft_formula(&mut self, formula: &Formula, target: Target, scope: &Scope, draft: &mut Draft) {
        for part in self.outer_parts(formula) {
            self.draft_part(part.formula, target, &scope.inside(&part.variables, Cond::TRUE), part.span, draft);
        }
    }

    /// Adds the requirement that no two additions clash.
    pub(super) fn finish(&mut self, Draft { writes, timed, mut requirements }: Draft, span: Span) -> Effects {
        let (typed, clashes) = (Cond::all(requirements.clone()), self.clashes(&writes));
        requirements.extend(self.report.within_budget(span, clashes).into_iter().flatten().map(|clash| !clash));
        Effects { writes, timed, typed, fits: Cond::all(requirements), keeps_laws: None }
    }
}
