//! Conditions as claims. `B` and `G` become quantifiers over models, and over goals.

use std::collections::BTreeSet;

use super::Effort;
use super::claim::{Claim, HUGE, Literal, Quantified, is_modest};
use crate::logic::fuel::{Budgeted, OverBudget};
use crate::logic::variables::{number, numbers, term_of};
use crate::model::{
    Atom, DefId, Domain, Formula, FormulaKind, GoalKind, PredicateId, PredicateKind, Program, Term, VariableId,
};

/// Claims are walked recursively, and unfolding makes them deeper than their text.
const DEEPEST: usize = 100;

/// How many active goals are inconsistent. New variables are numbered from 1.
const ABSURD_GOALS: VariableId = VariableId(0);

/// What the program's variables stand for, the innermost last.
pub type Scope = Vec<(VariableId, Term)>;

type Quantifier = fn(Box<Quantified>) -> Claim;

/// Where atoms are true or false.
#[derive(Clone, Copy)]
enum Model {
    /// Outside `B`, where there are no open atoms.
    Closed,
    OfBeliefs(VariableId),
    OfGoal {
        goal: VariableId,
        model: VariableId,
    },
}

pub struct Translator<'a> {
    program: &'a Program,
    effort: &'a mut Effort,
    depth: usize,
    open_atoms: usize,
    pub(super) mentioned: BTreeSet<PredicateId>,
}

impl<'a> Translator<'a> {
    pub(super) fn new(program: &'a Program, effort: &'a mut Effort) -> Self {
        Self { program, effort, depth: 0, open_atoms: 0, mentioned: BTreeSet::new() }
    }

    pub fn condition(&mut self, condition: &Formula, scope: &mut Scope) -> Budgeted<Claim> {
        self.formula(condition, scope, Model::Closed)
    }

    /// `B(formula)`: it holds in every model of the beliefs.
    pub fn believed(&mut self, formula: &Formula, scope: &mut Scope) -> Budgeted<Claim> {
        let (model, open_atoms) = (self.effort.new_variable(), self.open_atoms);
        let body = self.formula(formula, scope, Model::OfBeliefs(model))?;
        Ok(if self.open_atoms == open_atoms { body } else { over_indexes(Claim::Forall, model, body) })
    }

    /// `G(formula)`. A goal base may be taken to hold the goal `true`, which makes no `G` true, so it is never empty.
    fn wanted(&mut self, formula: &Formula, scope: &mut Scope) -> Budgeted<Claim> {
        let program = self.program;
        self.effort.spend(program.typed_goals.len() / 64)?;
        let achieves = program.typed_goals.values().any(|goal| matches!(goal.kind, GoalKind::Achieve { .. }));
        if program.options.goal_capacity == Some(0) && program.goals.is_empty() && !achieves {
            return Ok(Claim::constant(false));
        }
        let (goal, model) = (self.effort.new_variable(), self.effort.new_variable());
        let holds = self.formula(formula, scope, Model::OfGoal { goal, model })?;
        let entailed = over_indexes(Claim::Exists, goal, over_indexes(Claim::Forall, model, holds));
        // Unlike a plain goal, an `achieve` goal may be inconsistent, and then it entails everything.
        let absurd = achieves.then(|| Claim::Within(term_of(ABSURD_GOALS), numbers(1, HUGE)));
        let entailed = Claim::Any([entailed].into_iter().chain(absurd).collect());
        Ok(Claim::All(vec![entailed, !self.believed(formula, scope)?]))
    }

    pub fn exists(
        &mut self,
        variables: &[VariableId],
        scope: &mut Scope,
        body: impl FnOnce(&mut Self, &mut Scope) -> Budgeted<Claim>,
    ) -> Budgeted<Claim> {
        self.quantified(Claim::Exists, variables, scope, body)
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        variables: &[VariableId],
        scope: &mut Scope,
        body: impl FnOnce(&mut Self, &mut Scope) -> Budgeted<Claim>,
    ) -> Budgeted<Claim> {
        let symbols: Vec<VariableId> = variables.iter().map(|_| self.effort.new_variable()).collect();
        scope.extend(variables.iter().zip(&symbols).map(|(variable, new)| (*variable, term_of(*new))));
        self.depth += variables.len();
        let body = body(self, scope)?;
        self.depth -= variables.len();
        scope.truncate(scope.len() - variables.len());
        Ok(variables.iter().zip(symbols).rfold(body, |body, (written, variable)| {
            quantifier(Box::new(Quantified { variable, domain: self.program.variables[*written].domain.clone(), body }))
        }))
    }

    pub fn terms(&self, terms: &[Term], scope: &Scope) -> Budgeted<Vec<Term>> {
        terms.iter().map(|term| self.term(term, scope)).collect()
    }

    fn term(&self, term: &Term, scope: &Scope) -> Budgeted<Term> {
        let mut sum = number(term.constant);
        for summand in &term.summands {
            let (_, value) =
                scope.iter().rfind(|(variable, _)| *variable == summand.variable).ok_or(OverBudget::Steps)?;
            sum = sum.plus(summand.factor, value);
        }
        if is_modest(&sum) { Ok(sum) } else { Err(OverBudget::Steps) }
    }

    /// The arguments lie within these domains.
    pub fn fit<'d>(arguments: &[Term], domains: impl Iterator<Item = &'d Domain>) -> Claim {
        Claim::All(arguments.iter().zip(domains).map(|(argument, domain)| Claim::within(argument, domain)).collect())
    }

    fn formula(&mut self, formula: &Formula, scope: &mut Scope, model: Model) -> Budgeted<Claim> {
        self.effort.spend(1)?;
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(OverBudget::Steps);
        }
        let mut inner = |formula: &Formula| self.formula(formula, scope, model);
        let claim = match &formula.kind {
            FormulaKind::Constant(value) => Claim::constant(*value),
            FormulaKind::Not(negated) => !inner(negated)?,
            FormulaKind::And(parts) => Claim::All(parts.iter().map(inner).collect::<Budgeted<_>>()?),
            FormulaKind::Or(parts) => Claim::Any(parts.iter().map(inner).collect::<Budgeted<_>>()?),
            FormulaKind::Implies(left, right) => Claim::Any(vec![!inner(left)?, inner(right)?]),
            FormulaKind::Iff(left, right) => {
                let both = Claim::All(vec![inner(left)?, inner(right)?]);
                Claim::Any(vec![both, Claim::All(vec![!inner(left)?, !inner(right)?])])
            }
            FormulaKind::Forall(variables, body) | FormulaKind::Exists(variables, body) => {
                let quantifier =
                    if matches!(formula.kind, FormulaKind::Forall(..)) { Claim::Forall } else { Claim::Exists };
                self.quantified(quantifier, variables, scope, |this, scope| this.formula(body, scope, model))?
            }
            FormulaKind::Compare(how, left, right) => {
                Claim::compare(*how, &self.term(left, scope)?, &self.term(right, scope)?)
            }
            FormulaKind::Atom(atom) => self.atom(atom, scope, model)?,
            FormulaKind::Use(def, arguments) => self.unfolded(*def, &self.terms(arguments, scope)?, model)?,
            FormulaKind::Believes(believed) => self.believed(believed, scope)?,
            FormulaKind::Goal(wanted) => self.wanted(wanted, scope)?,
        };
        self.depth -= 1;
        Ok(claim)
    }

    fn unfolded(&mut self, def: DefId, arguments: &[Term], model: Model) -> Budgeted<Claim> {
        let (program, def) = (self.program, &self.program.defs[def]);
        let fit = Self::fit(arguments, def.parameters.iter().map(|it| &program.variables[*it].domain));
        let mut scope = def.parameters.iter().copied().zip(arguments.iter().cloned()).collect();
        Ok(Claim::All(vec![fit, self.formula(&def.body, &mut scope, model)?]))
    }

    fn atom(&mut self, atom: &Atom, scope: &Scope, model: Model) -> Budgeted<Claim> {
        let (mut arguments, mut in_goal) = (self.terms(&atom.arguments, scope)?, false);
        match (self.program.predicates[atom.predicate].kind, model) {
            (PredicateKind::Static, _) => {}
            (_, Model::OfGoal { goal, model }) => {
                arguments.extend([term_of(goal), term_of(model)]);
                in_goal = true;
            }
            (PredicateKind::Open, Model::OfBeliefs(model)) => {
                arguments.push(term_of(model));
                self.open_atoms += 1;
            }
            (PredicateKind::Open, Model::Closed) => return Err(OverBudget::Steps),
            _ => {}
        }
        self.mentioned.insert(atom.predicate);
        Ok(Claim::Literal(Literal { predicate: atom.predicate, in_goal, arguments, positive: true }))
    }
}

/// Models and goals are told apart by numbers, of which there are more than any tableau could use.
fn over_indexes(quantifier: Quantifier, variable: VariableId, body: Claim) -> Claim {
    quantifier(Box::new(Quantified { variable, domain: numbers(0, 1 << 30), body }))
}
