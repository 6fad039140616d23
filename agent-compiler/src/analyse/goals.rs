//! Plain goals, and what any goal entails: `G`, `adopt` and `drop`.

use super::achievers::Achievers;
use super::conditions::{is_atom, worst_case};
use super::effects::{Draft, Scope, Target};
use super::sentences::LiteralFacts;
use super::vocabulary::indexes;
use super::{Effects, Lowerer, Write};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::ids::IdVec;
use crate::logic::cond::{Cond, FactsId, Relation};
use crate::logic::facts::{Facts, tuple_at};
use crate::logic::fuel::Budgeted;
use crate::logic::meaning::Meaning;
use crate::logic::parts::{self, Leaf, Part};
use crate::logic::prop::Prop;
use crate::logic::theory::{Case, Theory};
use crate::logic::variables::{number, numbers, term_of, terms_of};
use crate::model::{Domain, Formula, PredicateId, Term, TypedGoalId, Value, VariableId};
use crate::source::Span;
use dribble_agent_runtime::private::AtomLiteral;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct GoalItem {
    pub span: Span,
    /// 0 for a conjunction of literals.
    pub class: usize,
    pub literals: Vec<AtomLiteral>,
    pub believed: Cond,
}

/// The step `drop(f)`.
#[derive(Clone, Debug)]
pub struct DropGoals {
    pub items: Vec<Write>,
    /// Whether the adopted goal at hand goes.
    pub adopted: Cond,
}

/// Goals that the compiler knows, one for each tuple of some parameters.
#[derive(Clone)]
pub(super) struct Family {
    pub domains: Vec<Domain>,
    pub meanings: Vec<Meaning>,
    literals: BTreeMap<(PredicateId, bool), FactsId>,
    /// The same without the member, where that speeds up a search.
    of_any: BTreeMap<(PredicateId, bool), FactsId>,
    inconsistent: FactsId,
    /// Each consistent one is a conjunction of literals.
    only_literals: bool,
}

impl Family {
    /// Those of the literals that some member entails.
    pub fn predicates(&self) -> impl Iterator<Item = PredicateId> {
        self.literals.keys().map(|&(predicate, _)| predicate)
    }
}

/// Every goal that the text can create.
#[derive(Default)]
pub(super) struct Possible {
    /// One family without parameters for each item, or one for them all whose parameter is the item's number.
    items: Vec<Rc<Family>>,
    pub typed: IdVec<TypedGoalId, Rc<Family>>,
    pub achievers: Achievers,
    /// The place among the meanings of class 1, class 2 and so on.
    pub classes: Vec<usize>,
    class_by_meaning: BTreeMap<usize, usize>,
    last_class_span: Span,
    /// One `G` asks about the same formula for each family, and for the classes.
    last_asked: Option<(Cond, Rc<[Meaning]>)>,
}

/// Up to this many `goal` items are each tested by code of their own, in which their literals are constants.
const SEPARATE_ITEMS: usize = 4;
/// A longer conjunction is tested against a table.
const SPELLED_OUT_LITERALS: usize = 16;

impl Lowerer<'_> {
    pub(super) fn class_of(&mut self, meaning: usize, span: Span) -> usize {
        self.goals.last_class_span = span;
        let Possible { classes, class_by_meaning, .. } = &mut self.goals;
        let class = *class_by_meaning.entry(meaning).or_insert_with(|| {
            classes.push(meaning);
            classes.len()
        });
        self.vocabulary.class_count = classes.len();
        class
    }

    pub(super) fn class_texts(&self) -> Vec<String> {
        self.goals.classes.iter().map(|&meaning| self.text_of(&self.meanings.other(meaning).prop)).gather()
    }

    pub(super) fn class_formulas(&self) -> Vec<Prop> {
        self.goals.classes.iter().map(|&meaning| self.meanings.other(meaning).essence()).gather()
    }

    /// For each class, the cases in which it is false.
    pub(super) fn class_cases(&mut self, theory: &mut Theory) -> Vec<Vec<Case>> {
        let props = self.goals.classes.iter().map(|&meaning| self.meanings.other(meaning).prop.clone());
        let cases: Budgeted<_> = props.map(|prop| theory.cases(prop, true, &self.report.fuel)).gather();
        self.report.within_budget(self.goals.last_class_span, cases).unwrap_or_default()
    }

    pub(super) fn family(&mut self, domains: Vec<Domain>, meanings: Vec<Meaning>) -> Rc<Family> {
        let (mut literals, mut inconsistent) = (LiteralFacts::default(), Facts::new(domains.clone()));
        for (rank, meaning) in meanings.iter().enumerate() {
            let tuple = tuple_at(&domains, rank as u64);
            self.note_literals(&mut literals, &domains, &tuple, self.meanings.literals(meaning));
            if *meaning == Meaning::Inconsistent {
                inconsistent.insert_rank(rank as u64);
            }
        }
        let facts = &mut self.vocabulary.facts;
        // A long goal's table is made twice, and one view can serve both only if they are one.
        let mut intern = |new: Facts| {
            let known = (new.len() > SPELLED_OUT_LITERALS).then(|| facts.iter().find(|(_, it)| **it == new)).flatten();
            known.map(|(id, _)| id).unwrap_or_else(|| facts.push(new))
        };
        let literals = literals.0.into_iter().map(|(key, literals)| (key, intern(literals))).gather();
        let only_literals = !meanings.iter().any(|meaning| matches!(meaning, Meaning::Other(_)));
        let (inconsistent, of_any) = (facts.push(inconsistent), BTreeMap::new());
        Rc::new(Family { domains, meanings, literals, of_any, inconsistent, only_literals })
    }

    /// Many `goal` items as one family. A search finds the literals that any has before it asks which.
    fn item_family(&mut self, meanings: Vec<Meaning>) -> Rc<Family> {
        let mut family = Rc::unwrap_or_clone(self.family(vec![indexes(meanings.len())], meanings));
        for (&key, &facts) in &family.literals {
            let facts = &self.vocabulary.facts[facts];
            let mut projected = Facts::new(facts.domains[1..].to_vec());
            facts.tuples().for_each(|tuple| _ = projected.insert(&tuple[1..]));
            family.of_any.insert(key, self.vocabulary.facts.push(projected));
        }
        Rc::new(family)
    }

    /// Equivalent items count once.
    pub(super) fn goal_items(&mut self) -> Vec<GoalItem> {
        let (mut items, mut meanings, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        for goal in &self.program.goals {
            let span = goal.formula.span;
            let pure = self.worded_goal(span, &goal.formula);
            let Some(meaning) = self.meanings_of(&[], &pure, span).and_then(|mut it| it.pop()) else { continue };
            if meaning == Meaning::Inconsistent {
                self.report.errors.push(
                    Diagnostic::error(span, "this goal is inconsistent: it can never be true")
                        .help("remove the part that contradicts the rest"),
                );
            } else if seen.insert(meaning.clone()) {
                items.push(self.goal_item(&goal.formula, &meaning));
                meanings.push(meaning);
            }
        }
        self.vocabulary.item_count = items.len();
        self.goals.items = if items.len() > SEPARATE_ITEMS {
            vec![self.item_family(meanings)]
        } else {
            meanings.into_iter().map(|meaning| self.family(Vec::new(), vec![meaning])).gather()
        };
        items
    }

    fn goal_item(&mut self, formula: &Formula, meaning: &Meaning) -> GoalItem {
        let literals = self.meanings.literals(meaning).to_vec();
        let class = if let Meaning::Other(other) = meaning { self.class_of(*other, formula.span) } else { 0 };
        let mut believed = self.believes(formula);
        if class == 0 && believed.conjuncts().len() > SPELLED_OUT_LITERALS {
            let family = self.family(Vec::new(), vec![meaning.clone()]);
            believed = Cond::all(family.literals.iter().map(|(&(predicate, positive), &facts)| {
                let variables = self.vocabulary.variables.fresh_for(self.vocabulary.atoms.domains(predicate));
                let arguments = terms_of(&variables);
                let believed = self.vocabulary.believed_literal(predicate, &arguments, positive);
                Cond::forall(&variables, (!self.vocabulary.fact(facts, arguments)).or(believed))
            }));
        }
        GoalItem { span: formula.span, class, literals, believed }
    }

    /// The writes that build the goal of `adopt(formula)`. They fit if it is consistent.
    pub(super) fn adoption(&mut self, step: Span, formula: &Formula) -> Effects {
        let (pure, mut draft) = (self.worded_goal(step, formula), Draft::default());
        self.draft_part(pure, Target::Adopt, &Scope::EVERYWHERE, formula.span, &mut draft);
        self.finish(draft, formula.span)
    }

    pub(super) fn dropping(&mut self, step: Span, formula: &Formula) -> DropGoals {
        let pure = self.worded_goal(step, formula);
        let parts = self.split(pure, is_atom, formula.span);
        DropGoals {
            items: self.items_entailing(&parts, formula.span),
            adopted: self.adopted_entails(&parts, formula.span),
        }
    }

    /// The first half of `G(formula)`: a plain goal or an active `achieve` goal entails it.
    pub(super) fn some_goal_entails(&mut self, formula: Cond, span: Span) -> Cond {
        let parts = self.split(formula, is_atom, span);
        let held = |write: Write| {
            Cond::exists(&write.variables, Cond::Holds(write.relation, write.arguments).and(write.guard))
        };
        let mut ways: Vec<_> = self.items_entailing(&parts, span).into_iter().map(held).gather();
        let nodes = parts.iter().map(Part::size).sum();
        for (index, id) in self.goals.achievers.that_may_entail(&parts, &self.vocabulary.atoms).into_iter().enumerate()
        {
            if index > 0 && !self.can_copy(nodes, span) {
                break;
            }
            let parameters = self.vocabulary.variables.fresh_for(&self.goals.typed[id].domains);
            ways.push(Cond::exists(&parameters, self.active_goal_entails(id, &parameters, &parts, span)));
        }
        if self.program.options.goal_capacity != Some(0) || super::proofs::is_for_proof(self.program) {
            ways.push(Cond::any_adopted(self.adopted_entails(&parts, span)));
        }
        Cond::any(ways)
    }

    /// For values of the goal's `parameters`.
    pub(super) fn active_goal_entails(
        &mut self,
        goal: TypedGoalId,
        parameters: &[VariableId],
        parts: &[Part],
        span: Span,
    ) -> Cond {
        let entails = self.member_entails(&Rc::clone(&self.goals.typed[goal]), &terms_of(parameters), parts, span);
        Cond::Holds(Relation::Active(goal), terms_of(parameters)).and(entails)
    }

    /// The removal of each item that entails `parts`.
    fn items_entailing(&mut self, parts: &[Part], span: Span) -> Vec<Write> {
        let mut draft = Draft::default();
        for (index, family) in self.goals.items.clone().iter().enumerate() {
            let variables = self.vocabulary.variables.fresh_for(&family.domains);
            let guard = self.member_entails(family, &terms_of(&variables), parts, span);
            let item = variables.first().map_or(number(index as Value), |&variable| term_of(variable));
            draft.write(Scope { variables, guard }, false, Relation::Item, vec![item]);
        }
        draft.writes
    }

    fn member_entails(&mut self, family: &Family, member: &[Term], parts: &[Part], span: Span) -> Cond {
        let has = |this: &Self, predicate, arguments: &[Term], positive| {
            let (facts, of_any) =
                (family.literals.get(&(predicate, positive)), family.of_any.get(&(predicate, positive)));
            let of_any = of_any.map_or(Cond::TRUE, |&facts| this.vocabulary.fact(facts, arguments.to_vec()));
            facts.map_or(Cond::FALSE, |&facts| of_any.and(this.vocabulary.fact(facts, [member, arguments].concat())))
        };
        let entails = parts::join(parts, |leaf| match leaf {
            Leaf::False => Cond::FALSE,
            Leaf::Literal { predicate, arguments, positive } => has(self, *predicate, arguments, *positive),
            Leaf::Disjunction(either) if family.only_literals && either.is_unipolar(is_atom) => {
                worst_case(either, is_atom, |predicate, arguments, positive| has(self, predicate, arguments, positive))
            }
            Leaf::Disjunction(either) => {
                self.tabulate_entailment(&family.domains, &family.meanings, member, either, span)
            }
        });
        self.vocabulary.fact(family.inconsistent, member.to_vec()).or(entails)
    }

    /// Settles, for each of `goals` and each instance of `formula`, whether the one entails the other.
    pub(super) fn tabulate_entailment(
        &mut self,
        domains: &[Domain],
        goals: &[Meaning],
        member: &[Term],
        formula: &Cond,
        span: Span,
    ) -> Cond {
        let variables: Vec<_> = formula.free_variables().into_iter().gather();
        let Some(instances) = self.asked(&variables, formula, span) else { return Cond::FALSE };
        let mut facts = Facts::new([domains, &self.vocabulary.variables.domains(&variables)].concat());
        let filled = self.note_entailments(goals, &instances, &mut facts);
        let facts = self.vocabulary.facts.push(facts);
        let entails = self.vocabulary.fact(facts, [member, &terms_of(&variables)].concat());
        self.report.cond_within_budget(span, filled.map(|()| entails))
    }

    fn asked(&mut self, variables: &[VariableId], formula: &Cond, span: Span) -> Option<Rc<[Meaning]>> {
        if let Some((_, meanings)) = self.goals.last_asked.clone().filter(|(last, _)| last == formula) {
            return self.report.within_budget(span, self.report.fuel.burn(meanings.len() as u64)).map(|()| meanings);
        }
        let meanings: Rc<[Meaning]> = self.meanings_of(variables, formula, span)?.into();
        self.goals.last_asked = Some((formula.clone(), Rc::clone(&meanings)));
        Some(meanings)
    }

    /// A consistent goal entails only the instances that share an atom with it, and those that have none.
    fn note_entailments(&mut self, goals: &[Meaning], instances: &[Meaning], facts: &mut Facts) -> Budgeted<()> {
        let mut with_atom: FxHashMap<Option<u32>, Vec<usize>> = FxHashMap::default();
        for (at, instance) in instances.iter().enumerate() {
            let atoms = self.meanings.atoms(instance);
            let keys = atoms.iter().copied().map(Some).chain(atoms.is_empty().then_some(None));
            keys.for_each(|key| with_atom.entry(key).or_default().push(at));
        }
        for (goal, first) in goals.iter().zip((0_u64..).step_by(instances.len().max(1))) {
            let atoms = self.meanings.atoms(goal);
            let lists = || atoms.iter().copied().map(Some).chain([None]).filter_map(|key| with_atom.get(&key));
            let is_sparse = *goal != Meaning::Inconsistent
                && atoms.len() < instances.len()
                && atoms.len() + lists().map(Vec::len).sum::<usize>() < instances.len();
            self.report.fuel.burn(if is_sparse { atoms.len() as u64 } else { 0 })?;
            let related: BTreeSet<usize> =
                if is_sparse { lists().flatten().copied().gather() } else { (0..instances.len()).gather() };
            for at in related {
                if self.meanings.entails(goal, &instances[at], &self.report.fuel)? {
                    self.report.fuel.burn(1)?;
                    facts.insert_rank(first + at as u64);
                }
            }
        }
        Ok(())
    }

    fn adopted_entails(&mut self, parts: &[Part], span: Span) -> Cond {
        let (program, adopts_derived) = (self.program, self.vocabulary.adopts_derived);
        let has = |predicate, arguments: &[Term], positive| match program.predicates[predicate].kind {
            crate::model::PredicateKind::Derived(_) if !adopts_derived => Cond::FALSE,
            _ => Cond::Holds(Relation::GoalLiteral(predicate, positive), arguments.to_vec()),
        };
        parts::join(parts, |leaf| match leaf {
            Leaf::False => Cond::FALSE,
            Leaf::Literal { predicate, arguments, positive } => has(*predicate, arguments, *positive),
            Leaf::Disjunction(either) if either.is_unipolar(is_atom) => {
                worst_case(either, is_atom, has).or(self.class_entails(either, span))
            }
            Leaf::Disjunction(either) => {
                let (question, arguments) = self.ask(either.clone(), false, span);
                Cond::Holds(Relation::GoalEntails(question), arguments).or(self.class_entails(either, span))
            }
        })
    }

    fn class_entails(&mut self, formula: &Cond, span: Span) -> Cond {
        if self.goals.classes.is_empty() {
            return Cond::FALSE;
        }
        let classes = numbers(1, self.goals.classes.len() as Value);
        let class = self.vocabulary.variables.fresh("class", classes.clone());
        let meanings: Vec<_> = self.goals.classes.iter().copied().map(Meaning::Other).gather();
        let entails = self.tabulate_entailment(&[classes], &meanings, &[term_of(class)], formula, span);
        Cond::exists(&[class], Cond::Holds(Relation::GoalClass, vec![term_of(class)]).and(entails))
    }
}
