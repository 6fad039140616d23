//! Effects as guarded writes, and the condition under which they fit.

use super::Analyser;
use super::conditions::is_atom;
use super::vocabulary::indexes;
use crate::diagnostic::Diagnostic;
use crate::logic::atoms::GroundAtom;
use crate::logic::cond::{Cond, Relation};
use crate::logic::facts::{Facts, tuple_at};
use crate::logic::meaning::Meaning;
use crate::logic::parts::{self, Leaf, Part};
use crate::logic::variables::{Substitution, number, substitute, terms_of};
use crate::model::{
    Effect, EffectKind, Formula, FormulaKind, Literal, PredicateId, PredicateKind, Term, Value, VariableId,
};
use crate::source::Span;
use dribble_agent_runtime::private::AtomLiteral;
use std::collections::BTreeMap;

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

/// Guards read the state from before; removals come first, then additions.
#[derive(Clone, Debug)]
pub struct Effects {
    pub writes: Vec<Write>,
    pub fits: Cond,
}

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

#[derive(Clone, Debug)]
pub(super) struct Sentence {
    /// Its place among the meanings.
    pub meaning: usize,
    pub span: Span,
    pub is_first_belief: bool,
    pub can_be_added: bool,
    pub can_be_removed: bool,
}

#[derive(Default)]
pub(super) struct Sentences {
    pub list: Vec<Sentence>,
    by_meaning: BTreeMap<usize, usize>,
}

/// For each instance of a formula, the literals that it entails, as facts over its variables and their arguments.
#[derive(Default)]
pub(super) struct LiteralFacts(pub BTreeMap<(PredicateId, bool), Facts>);

impl Analyser<'_> {
    pub(super) fn effects(&mut self, effects: &[Effect], span: Span) -> Effects {
        let mut draft = Draft::default();
        self.draft_all(effects, &Scope::EVERYWHERE, &mut draft);
        self.finish(draft, span)
    }

    fn draft_all(&mut self, effects: &[Effect], scope: &Scope, draft: &mut Draft) {
        for effect in effects {
            match &effect.kind {
                EffectKind::Add(literal) => self.draft_literal(literal, Target::Believe, scope, draft),
                EffectKind::Remove(literal) => self.draft_literal(literal, Target::Retract, scope, draft),
                EffectKind::AddParts(formula) => self.draft_formula(formula, Target::Believe, scope, draft),
                EffectKind::RemoveParts(formula) => self.draft_formula(formula, Target::Retract, scope, draft),
                EffectKind::For { variables, body } => {
                    self.draft_all(body, &scope.inside(variables, Cond::TRUE), draft)
                }
                EffectKind::If { condition, then, otherwise } => {
                    let condition = self.condition(condition);
                    self.draft_all(then, &scope.inside(&[], condition.clone()), draft);
                    self.draft_all(otherwise, &scope.inside(&[], !condition), draft);
                }
            }
        }
    }

    fn draft_literal(
        &mut self,
        Literal { atom, positive }: &Literal,
        target: Target,
        scope: &Scope,
        draft: &mut Draft,
    ) {
        let arguments: Vec<_> = atom.arguments.iter().map(|term| substitute(term, &Substitution::new())).collect();
        let typed = self.vocabulary.variables.all_within(&arguments, self.vocabulary.atoms.domains(atom.predicate));
        if target == Target::Believe {
            draft.require(scope, typed.clone());
        }
        self.write_literal(atom.predicate, arguments, *positive, target, scope.inside(&[], typed), draft);
    }

    fn write_literal(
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

    /// A formula to be believed, split at its outer `&&` and `forall`.
    pub(super) fn outer_parts(&mut self, formula: &Formula) -> Vec<OuterPart> {
        let mut parts = Vec::new();
        let whole = Enclosing { variables: Vec::new(), typed: Cond::TRUE, span: None };
        self.collect_outer_parts(formula, &whole, &mut Substitution::new(), &mut parts);
        parts
    }

    fn collect_outer_parts(
        &mut self,
        formula: &Formula,
        outer: &Enclosing,
        substitution: &mut Substitution,
        parts: &mut Vec<OuterPart>,
    ) {
        match &formula.kind {
            _ if self.within_budget(formula.span, self.fuel.burn(20)).is_none() => {}
            FormulaKind::And(conjuncts) => {
                conjuncts.iter().for_each(|it| self.collect_outer_parts(it, outer, substitution, parts))
            }
            FormulaKind::Forall(variables, body) => {
                let variables =
                    [outer.variables.clone(), self.vocabulary.variables.rename(variables, substitution)].concat();
                self.collect_outer_parts(body, &Enclosing { variables, ..outer.clone() }, substitution, parts);
            }
            FormulaKind::Use(def, arguments) => {
                let def = &self.program.defs[*def];
                let (typed, mut inner) = self.bind(&def.parameters, arguments, substitution);
                let span = outer.span.or(Some(formula.span));
                self.collect_outer_parts(
                    &def.body,
                    &Enclosing { typed: outer.typed.clone().and(typed), span, ..outer.clone() },
                    &mut inner,
                    parts,
                );
            }
            _ => parts.push(OuterPart {
                variables: outer.variables.clone(),
                formula: outer.typed.clone().and(self.pure(formula, substitution)),
                span: outer.span.unwrap_or(formula.span),
            }),
        }
    }

    /// A part that is written as guarded literals needs no table. Any other is looked up by its variables' values.
    pub(super) fn draft_part(&mut self, formula: Cond, target: Target, scope: &Scope, span: Span, draft: &mut Draft) {
        let first = draft.writes.len();
        let parts = parts::split(formula.clone(), &is_atom);
        if parts::are_literals(&parts) && (target == Target::Adopt || formula.is_unipolar(is_atom)) {
            for Part { variables, guard, leaf } in parts {
                let scope = scope.inside(&variables, guard);
                match leaf {
                    Leaf::Literal { predicate, arguments, positive } => {
                        self.write_part_literal(predicate, arguments, positive, target, scope, span, draft)
                    }
                    _ if target == Target::Retract => {}
                    _ => draft.require(&scope, Cond::FALSE),
                }
            }
        } else {
            self.draft_instances(&formula, target, scope, span, draft);
        }
        for write in &draft.writes[first..] {
            let is_derived = |it| matches!(self.program.predicates[it].kind, PredicateKind::Derived(_));
            self.vocabulary.adopts_derived |= matches!(write.relation, Relation::GoalLiteral(it, _) if is_derived(it));
        }
    }

    #[expect(clippy::too_many_arguments, reason = "a literal, and where it goes")]
    fn write_part_literal(
        &mut self,
        id: PredicateId,
        arguments: Vec<Term>,
        positive: bool,
        target: Target,
        scope: Scope,
        span: Span,
        draft: &mut Draft,
    ) {
        let predicate = &self.program.predicates[id];
        let name = &predicate.item.name.text;
        let error = match predicate.kind {
            PredicateKind::Derived(_) if target != Target::Adopt => Diagnostic::error(
                span,
                format!("`{name}` is derived from other beliefs, so it cannot be added or removed"),
            )
            .help("change the beliefs that its `def` reads"),
            PredicateKind::Closed if target == Target::Retract && !positive => {
                Diagnostic::error(span, format!("`{name}` is closed, so there is no belief `!{name}` to remove"))
                    .help(format!("make it true with `+{name}`, or declare it with `open pred`"))
            }
            _ => return self.write_literal(id, arguments, positive, target, scope, draft),
        };
        self.errors.push(error);
    }

    fn draft_instances(&mut self, formula: &Cond, target: Target, scope: &Scope, span: Span, draft: &mut Draft) {
        let variables: Vec<_> = formula.free_variables().into_iter().collect();
        let Some(meanings) = self.meanings_of(&variables, formula, span) else { return };
        let domains = self.vocabulary.variables.domains(&variables);
        let (mut inconsistent, mut literals, mut numbered) =
            (Facts::new(domains.clone()), LiteralFacts::default(), Vec::new());
        for (rank, meaning) in meanings.iter().enumerate() {
            let tuple = tuple_at(&domains, rank as u64);
            if target == Target::Adopt || matches!(meaning, Meaning::Literals(_)) {
                self.note_literals(&mut literals, &domains, &tuple, self.meanings.literals(meaning));
            }
            match *meaning {
                Meaning::Inconsistent => _ = inconsistent.insert(&tuple),
                Meaning::Literals(_) => {}
                Meaning::Other(other) if target == Target::Adopt => {
                    numbered.push([tuple, vec![self.class_of(other, span) as Value]].concat())
                }
                Meaning::Other(other) => match self.sentence_of(other, target, span) {
                    Some(sentence) => numbered.push([tuple, vec![sentence as Value]].concat()),
                    None => return,
                },
            }
        }
        if target != Target::Retract {
            let inconsistent = self.vocabulary.facts.push(inconsistent);
            draft.require(scope, !self.vocabulary.fact(inconsistent, terms_of(&variables)));
        }
        for ((predicate, positive), facts) in literals.0 {
            for (scope, arguments) in self.each_row(facts, &variables, scope) {
                self.write_part_literal(predicate, arguments, positive, target, scope, span, draft);
            }
        }
        let relation = if target == Target::Adopt { Relation::GoalClass } else { Relation::Sentence };
        let count = numbered.iter().filter_map(|tuple| tuple.last()).max().map_or(0, |&last| last as usize + 1);
        let mut facts = Facts::new([domains, vec![indexes(count)]].concat());
        numbered.iter().for_each(|tuple| _ = facts.insert(tuple));
        for (scope, arguments) in self.each_row(facts, &variables, scope) {
            draft.write(scope, target != Target::Retract, relation, arguments);
        }
    }

    /// The scopes in which the returned terms are the rest of a fact that starts with `variables`.
    fn each_row(&mut self, facts: Facts, variables: &[VariableId], scope: &Scope) -> Vec<(Scope, Vec<Term>)> {
        if variables.is_empty() {
            return facts.tuples().map(|tuple| (scope.clone(), tuple.into_iter().map(number).collect())).collect();
        }
        let rest = self.vocabulary.variables.fresh_for(&facts.domains[variables.len()..]);
        let facts = self.vocabulary.facts.push(facts);
        vec![(
            scope.inside(&rest, self.vocabulary.fact(facts, terms_of(&[variables, &rest].concat()))),
            terms_of(&rest),
        )]
    }

    pub(super) fn meanings_of(&mut self, variables: &[VariableId], formula: &Cond, span: Span) -> Option<Vec<Meaning>> {
        let instances = self.instances(variables, formula);
        let meanings =
            instances.and_then(|props| props.into_iter().map(|prop| self.meanings.of(prop, &self.fuel)).collect());
        self.within_budget(span, meanings)
    }

    pub(super) fn note_literals(
        &self,
        facts: &mut LiteralFacts,
        domains: &[crate::model::Domain],
        tuple: &[Value],
        literals: &[AtomLiteral],
    ) {
        let atoms = &self.vocabulary.atoms;
        for literal in literals {
            if let GroundAtom::Atom(predicate, arguments) = atoms.decode(literal.atom()) {
                let empty = || Facts::new([domains, atoms.domains(predicate)].concat());
                facts
                    .0
                    .entry((predicate, literal.is_positive()))
                    .or_insert_with(empty)
                    .insert(&[tuple, &arguments].concat());
            }
        }
    }

    fn sentence_of(&mut self, meaning: usize, target: Target, span: Span) -> Option<usize> {
        let atoms = &self.vocabulary.atoms;
        if let Some(&closed) = self.meanings.other(meaning).atoms.iter().find(|&&atom| !atoms.is_open(atom)) {
            let closed = atoms.text(self.program, closed);
            let message = format!(
                "this is not a conjunction of literals, so it is a sentence, and a sentence cannot depend on the closed atom `{closed}`"
            );
            let help = "declare the predicate with `open pred`, or state the formula as a `law`";
            self.errors.push(Diagnostic::error(span, message).help(help));
            return None;
        }
        let Sentences { list, by_meaning } = &mut self.sentences;
        let index = *by_meaning.entry(meaning).or_insert_with(|| {
            list.push(Sentence { meaning, span, is_first_belief: false, can_be_added: false, can_be_removed: false });
            list.len() - 1
        });
        list[index].can_be_added |= target == Target::Believe;
        list[index].can_be_removed |= target == Target::Retract;
        self.vocabulary.sentence_count = list.len();
        Some(index)
    }

    /// Adds the requirement that no two additions clash.
    pub(super) fn finish(&mut self, Draft { writes, mut requirements }: Draft, span: Span) -> Effects {
        let mut additions: BTreeMap<Relation, Vec<&Write>> = BTreeMap::new();
        writes
            .iter()
            .filter(|write| write.adds)
            .for_each(|write| additions.entry(write.relation).or_default().push(write));
        for (&relation, own) in &additions {
            let rival = match relation {
                Relation::Atom(predicate) if self.program.predicates[predicate].one => relation,
                Relation::Held(predicate, true) => Relation::Held(predicate, false),
                Relation::GoalLiteral(predicate, true) => Relation::GoalLiteral(predicate, false),
                _ => continue,
            };
            let rivals = additions.get(&rival).map_or(&[][..], Vec::as_slice);
            for (index, write) in own.iter().enumerate() {
                let others = if rival == relation { &rivals[index..] } else { rivals };
                if self.within_budget(span, self.fuel.burn(others.len() as u64 / 4)).is_none() {
                    break;
                }
                requirements
                    .extend(others.iter().map(|other| !self.clash(write, other)).filter(|cond| *cond != Cond::TRUE));
            }
        }
        Effects { writes, fits: Cond::all(requirements) }
    }

    /// Two values for a `one` place, or a literal with its negation.
    fn clash(&mut self, first: &Write, second: &Write) -> Cond {
        let keys = first.arguments.len() - usize::from(first.relation == second.relation);
        let differ =
            |(a, b): (&Term, &Term)| a.summands.is_empty() && b.summands.is_empty() && a.constant != b.constant;
        if first.arguments[..keys].iter().zip(&second.arguments).any(differ) {
            return Cond::FALSE;
        }
        let (variables, mut renaming) = (&mut self.vocabulary.variables, Substitution::new());
        let renamed = variables.rename(&second.variables, &mut renaming);
        let arguments: Vec<_> = second.arguments.iter().map(|term| substitute(term, &renaming)).collect();
        let same_keys = variables.all_equal(&first.arguments[..keys], &arguments);
        let same_value =
            variables.all_equal(&first.arguments[keys..], &arguments[keys..]).and(Cond::Const(keys < arguments.len()));
        let clash = Cond::all([
            same_keys,
            !same_value,
            first.guard.clone(),
            variables.instantiate(&second.guard, &mut renaming),
        ]);
        Cond::exists(&[&first.variables[..], &renamed].concat(), clash)
    }
}

/// `forall variables { formula }`, where each instance of the pure formula is one part.
pub(super) struct OuterPart {
    pub variables: Vec<VariableId>,
    pub formula: Cond,
    pub span: Span,
}

#[derive(Clone)]
struct Enclosing {
    variables: Vec<VariableId>,
    /// The arguments of the enclosing `def`s are within their types.
    typed: Cond,
    /// The outermost use of a `def`, which is what the user wrote here.
    span: Option<Span>,
}
