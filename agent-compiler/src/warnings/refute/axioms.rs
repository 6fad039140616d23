//! What a program guarantees about its atoms.

use std::collections::{BTreeMap, BTreeSet};

use super::claim::{Claim, HUGE, Literal};
use super::{Effort, Premise, Translator};
use crate::logic::fuel::Budgeted;
use crate::logic::variables::numbers;
use crate::model::{
    Atom, DefId, Domain, EffectKind, Formula, FormulaKind, PredicateId, PredicateKind, Program, StepKind, Term, Value,
};
use crate::warnings::walk::{self, Node};

/// Laws that one question may draw on.
const MOST_LAWS: usize = 16;
/// An atom that more entries than these could make true is taken to be possible.
const MOST_CASES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Axiom {
    /// Its last argument has at most one value.
    One(PredicateId),
    /// Its atoms are false unless the program makes them true: always so for a static predicate.
    OnlyMade(PredicateId),
    Law(usize),
}

/// The atoms of one predicate that the program may make true.
#[derive(Default)]
struct Made {
    single: BTreeSet<Vec<Value>>,
    /// A set of values for each argument.
    families: Vec<Vec<Domain>>,
    /// Those that a `believe` states outright.
    stated: BTreeSet<Vec<Value>>,
}

#[derive(Default)]
pub struct Axioms {
    made: BTreeMap<PredicateId, Made>,
    laws_about: BTreeMap<PredicateId, Vec<usize>>,
    law_predicates: Vec<BTreeSet<PredicateId>>,
}

/// The axioms of one attempt.
pub struct Assumed<'a> {
    pub program: &'a Program,
    axioms: &'a [Axiom],
    made: &'a BTreeMap<PredicateId, Made>,
}

impl Axioms {
    pub fn of(program: &Program) -> Self {
        let mut axioms = Self::default();
        let mut makers = Makers { program, made: &mut axioms.made, only_open: false, unfolded: BTreeSet::new() };
        for belief in &program.beliefs {
            makers.formula(&belief.formula, true);
            makers.stated(&belief.formula);
        }
        walk::behaviour(program, &mut |node| match node {
            Node::Effect(EffectKind::Add(literal)) if literal.positive => makers.atom(&literal.atom),
            Node::Effect(EffectKind::AddParts(formula)) => makers.formula(formula, true),
            // A goal that is dropped is a note of the agent to itself, and need never come true.
            Node::Step(StepKind::Drop(formula)) => makers.formula(formula, true),
            _ => {}
        });
        // A law can entail an open atom, but only constrains a closed one.
        (makers.only_open, makers.unfolded) = (true, BTreeSet::new());
        program.laws.iter().for_each(|law| makers.formula(&law.formula, true));
        for (index, law) in program.laws.iter().enumerate() {
            let mut effort = Effort::new(u64::from(law.formula.span.token_count()) + 100);
            let mut translator = Translator::new(program, &mut effort);
            let is_small = translator.believed(&law.formula, &mut Vec::new()).is_ok();
            let predicates = if is_small { translator.mentioned } else { BTreeSet::new() };
            predicates.iter().for_each(|predicate| axioms.laws_about.entry(*predicate).or_default().push(index));
            axioms.law_predicates.push(predicates);
        }
        axioms
    }

    /// Those that bear on the `predicates`, directly or through laws.
    pub fn about(&self, program: &Program, mut predicates: BTreeSet<PredicateId>, premise: Premise) -> Vec<Axiom> {
        let (mut axioms, mut laws) = (Vec::new(), BTreeSet::new());
        let mut pending: Vec<PredicateId> = predicates.iter().copied().collect();
        while let Some(id) = pending.pop() {
            let predicate = &program.predicates[id];
            let only_made = match predicate.kind {
                PredicateKind::Static => true,
                PredicateKind::Closed | PredicateKind::Open => premise == Premise::NoPercepts,
                PredicateKind::Derived(_) => false,
            };
            axioms.extend(predicate.one.then_some(Axiom::One(id)));
            axioms.extend(only_made.then_some(Axiom::OnlyMade(id)));
            for &law in self.laws_about.get(&id).into_iter().flatten().take(MOST_LAWS) {
                if laws.len() < MOST_LAWS && laws.insert(law) {
                    pending.extend(self.law_predicates[law].iter().filter(|it| predicates.insert(**it)));
                }
            }
        }
        axioms.extend(laws.into_iter().map(Axiom::Law));
        axioms.sort_unstable();
        axioms
    }

    /// `axioms` are ascending.
    pub fn assumed<'a>(&'a self, program: &'a Program, axioms: &'a [Axiom]) -> Assumed<'a> {
        Assumed { program, axioms, made: &self.made }
    }
}

impl Assumed<'_> {
    pub fn is_one(&self, literal: &Literal) -> bool {
        literal.positive && !literal.in_goal && self.axioms.binary_search(&Axiom::One(literal.predicate)).is_ok()
    }

    /// What follows for the arguments of `literal` from the atoms that the program makes true.
    pub fn consequence(&self, literal: &Literal, effort: &mut Effort) -> Budgeted<Claim> {
        if literal.in_goal || self.axioms.binary_search(&Axiom::OnlyMade(literal.predicate)).is_err() {
            return Ok(Claim::constant(true));
        }
        let Some(made) = self.made.get(&literal.predicate) else { return Ok(Claim::constant(!literal.positive)) };
        let predicate = &self.program.predicates[literal.predicate];
        let arguments = &literal.arguments[..predicate.arguments.len()];
        let tuple: Option<Vec<Value>> = arguments.iter().map(Term::as_constant).collect();
        if !literal.positive {
            let is_stated = tuple.is_some_and(|tuple| made.stated.contains(&tuple));
            return Ok(Claim::constant(!(is_stated && predicate.kind == PredicateKind::Static)));
        } else if tuple.as_ref().is_some_and(|tuple| made.single.contains(tuple)) {
            return Ok(Claim::constant(true));
        }
        let single = made.single.iter().take(if tuple.is_none() { usize::MAX } else { 0 });
        let single = single.map(|tuple| tuple.iter().map(|&value| numbers(value, value)).collect());
        let mut cases = Vec::new();
        for family in made.families.iter().cloned().chain(single) {
            effort.spend(1)?;
            let admits = |(term, values): (&Term, &Domain)| term.as_constant().is_none_or(|it| values.contains(it));
            if arguments.iter().zip(&family).all(admits) {
                cases.push(Translator::fit(arguments, family.iter()));
            }
            if cases.len() > MOST_CASES {
                return Ok(Claim::constant(true));
            }
        }
        Ok(Claim::Any(cases))
    }
}

struct Makers<'a> {
    program: &'a Program,
    made: &'a mut BTreeMap<PredicateId, Made>,
    only_open: bool,
    unfolded: BTreeSet<(DefId, bool)>,
}

impl Makers<'_> {
    /// To believe a consistent formula can make true only the atoms that it does not merely deny.
    fn formula(&mut self, formula: &Formula, positive: bool) {
        let mut pending = vec![(formula, positive)];
        let mut in_equivalence = BTreeSet::new();
        while let Some((formula, positive)) = pending.pop() {
            match &formula.kind {
                FormulaKind::Atom(atom) if positive => self.atom(atom),
                FormulaKind::Use(def, _) if self.unfolded.insert((*def, positive)) => {
                    pending.push((&self.program.defs[*def].body, positive));
                }
                FormulaKind::Not(inner) => pending.push((inner, !positive)),
                FormulaKind::Implies(left, right) => pending.extend([(&**left, !positive), (&**right, positive)]),
                FormulaKind::Iff(left, right) if in_equivalence.insert(formula.span) => {
                    pending.extend([true, false].into_iter().flat_map(|sign| [(&**left, sign), (&**right, sign)]));
                }
                FormulaKind::Iff(..) => {}
                _ => pending.extend(formula.children().into_iter().map(|child| (child, positive))),
            }
        }
    }

    fn atom(&mut self, atom: &Atom) {
        if self.only_open && self.program.predicates[atom.predicate].kind != PredicateKind::Open {
            return;
        }
        let made = self.made.entry(atom.predicate).or_default();
        let values = |term: &Term| match (term.as_constant(), &term.summands[..]) {
            (Some(value), _) => numbers(value, value),
            (_, [only]) if only.factor == 1 => self.program.variables[only.variable].domain.shifted(term.constant),
            _ => numbers(-HUGE, HUGE),
        };
        match atom.arguments.iter().map(Term::as_constant).collect() {
            Some(tuple) => _ = made.single.insert(tuple),
            None => made.families.push(atom.arguments.iter().map(values).collect()),
        }
    }

    fn stated(&mut self, formula: &Formula) {
        for part in formula.conjuncts() {
            if let FormulaKind::Atom(atom) = &part.kind
                && let Some(tuple) = atom.arguments.iter().map(Term::as_constant).collect()
            {
                self.made.entry(atom.predicate).or_default().stated.insert(tuple);
            }
        }
    }
}
