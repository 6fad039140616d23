//! Conditions as claims. What beliefs and adopted goals entail becomes a quantifier over their models.

use std::collections::{BTreeMap, BTreeSet};

use super::claim::{Claim, Literal, Quantified, Symbol, is_modest};
use super::{Effort, GIVE_UP};
use crate::analyse::Vocabulary;
use crate::gather::Gather;
use crate::ids::IdVec;
use crate::logic::cond::{Cond, FactsId, Relation, is_held_or_implied};
use crate::logic::fuel::Budgeted;
use crate::logic::variables::{number, numbers, term_of};
use crate::model::{Domain, PredicateId, Term, VariableId};

/// Claims are walked recursively, and unfolding makes them deeper than their text.
const DEEPEST: usize = 100;

/// What the program's variables stand for, the innermost last.
pub type Scope = Vec<(VariableId, Term)>;

type Quantifier = fn(Box<Quantified>) -> Claim;

/// The models that a pure formula speaks of.
#[derive(Clone, Copy)]
enum Model {
    OfBeliefs(VariableId),
    OfGoal { goal: VariableId, model: VariableId },
}

/// The vocabulary, with one name for each table.
pub struct Signature<'a> {
    pub vocabulary: &'a Vocabulary,
    /// Static facts go by their predicate, and equal tables by the first of them.
    tables: IdVec<FactsId, Relation>,
}

impl<'a> Signature<'a> {
    pub fn new(vocabulary: &'a Vocabulary) -> Self {
        let mut firsts = BTreeMap::new();
        let made = vocabulary.facts.iter().filter(|(id, _)| vocabulary.is_table(*id));
        let made = made.map(|(id, facts)| Relation::Facts(*firsts.entry(facts.contents()).or_insert(id)));
        Self { vocabulary, tables: vocabulary.statics.keys().copied().map(Relation::Atom).chain(made).collect() }
    }
}

pub struct Translator<'a> {
    signature: &'a Signature<'a>,
    effort: &'a mut Effort,
    depth: usize,
    open_atoms: usize,
    /// The adopted goal at hand.
    goal: Option<VariableId>,
    model: Option<Model>,
    pub(super) mentioned: BTreeSet<PredicateId>,
}

impl<'a> Translator<'a> {
    pub(super) fn new(signature: &'a Signature, effort: &'a mut Effort) -> Self {
        Self { signature, effort, depth: 0, open_atoms: 0, goal: None, model: None, mentioned: BTreeSet::new() }
    }

    pub fn condition(&mut self, cond: &Cond, scope: &mut Scope) -> Budgeted<Claim> {
        self.effort.spend(1)?;
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(GIVE_UP);
        }
        let mut inner = |cond: &Cond| self.condition(cond, scope);
        let claim = match cond {
            Cond::Const(value) => Claim::constant(*value),
            Cond::Not(negated) => !inner(negated)?,
            Cond::And(parts) | Cond::Or(parts) => {
                let is_or = matches!(cond, Cond::Or(_));
                let needed = (0..parts.len()).filter(|&at| !is_held_or_implied(&parts[at..], is_or));
                let parts = needed.map(|at| inner(&parts[at])).gather::<Budgeted<_>>()?;
                if is_or { Claim::Any(parts) } else { Claim::All(parts) }
            }
            Cond::Iff(left, right) => {
                let both = Claim::All(vec![inner(left)?, inner(right)?]);
                Claim::Any(vec![both, Claim::All(vec![!inner(left)?, !inner(right)?])])
            }
            Cond::Exists(variables, body) => self.exists(variables, scope, |it, scope| it.condition(body, scope))?,
            Cond::Within(term, domain) => Claim::within(&self.term(term, scope)?, domain),
            Cond::Holds(relation, arguments) => self.holds(*relation, self.terms(arguments, scope)?)?,
            Cond::Count(..) => return Err(GIVE_UP),
            Cond::AnyAdopted(body) => {
                let goal = self.effort.new_variable();
                let outer = self.goal.replace(goal);
                let body = self.condition(body, scope)?;
                self.goal = outer;
                over_indexes(Claim::Exists, goal, Claim::All(vec![literal(Symbol::Adopted, vec![term_of(goal)]), body]))
            }
        };
        self.depth -= 1;
        Ok(claim)
    }

    /// A pure formula holds in every model of the beliefs.
    pub fn believed(&mut self, formula: &Cond, scope: &mut Scope) -> Budgeted<Claim> {
        self.entailed(None, |it| it.condition(formula, scope))
    }

    /// It holds in every model of `goal`, or else of the beliefs.
    fn entailed(
        &mut self,
        goal: Option<VariableId>,
        formula: impl FnOnce(&mut Self) -> Budgeted<Claim>,
    ) -> Budgeted<Claim> {
        let (model, open_atoms) = (self.effort.new_variable(), self.open_atoms);
        let outer = self.model.replace(goal.map_or(Model::OfBeliefs(model), |goal| Model::OfGoal { goal, model }));
        let body = formula(self)?;
        self.model = outer;
        Ok(if self.open_atoms == open_atoms { body } else { over_indexes(Claim::Forall, model, body) })
    }

    pub fn exists(
        &mut self,
        variables: &[VariableId],
        scope: &mut Scope,
        body: impl FnOnce(&mut Self, &mut Scope) -> Budgeted<Claim>,
    ) -> Budgeted<Claim> {
        let symbols: Vec<VariableId> = variables.iter().map(|_| self.effort.new_variable()).gather();
        scope.extend(variables.iter().zip(&symbols).map(|(variable, new)| (*variable, term_of(*new))));
        self.depth += variables.len();
        let body = body(self, scope)?;
        self.depth -= variables.len();
        scope.truncate(scope.len() - variables.len());
        Ok(variables.iter().zip(symbols).rfold(body, |body, (written, variable)| {
            let domain = self.signature.vocabulary.variables.domain(*written).clone();
            Claim::Exists(Box::new(Quantified { variable, domain, body }))
        }))
    }

    pub fn terms(&self, terms: &[Term], scope: &Scope) -> Budgeted<Vec<Term>> {
        terms.iter().map(|term| self.term(term, scope)).gather()
    }

    fn term(&self, term: &Term, scope: &Scope) -> Budgeted<Term> {
        let mut sum = number(term.constant);
        for summand in &term.summands {
            let (_, value) = scope.iter().rfind(|(variable, _)| *variable == summand.variable).ok_or(GIVE_UP)?;
            sum = sum.plus(summand.factor, value);
        }
        if term.is_linear() && is_modest(&sum) { Ok(sum) } else { Err(GIVE_UP) }
    }

    /// The arguments lie within these domains.
    pub fn fit<'d>(arguments: &[Term], domains: impl Iterator<Item = &'d Domain>) -> Claim {
        Claim::All(arguments.iter().zip(domains).map(|(argument, domain)| Claim::within(argument, domain)).gather())
    }

    fn holds(&mut self, relation: Relation, mut arguments: Vec<Term>) -> Budgeted<Claim> {
        let vocabulary = self.signature.vocabulary;
        let of_goal = matches!(relation, Relation::GoalLiteral(..) | Relation::GoalEntails(_) | Relation::GoalClass);
        let goal = if of_goal { Some(self.goal.ok_or(GIVE_UP)?) } else { None };
        let passed = |parameters: &[VariableId], arguments| parameters.iter().copied().zip(arguments).gather();
        match relation {
            Relation::Atom(predicate) => self.atom(predicate, arguments),
            // Where laws or sentences have a say, a literal may be believed without being held.
            Relation::Held(predicate, positive) if vocabulary.tied.contains(&predicate) => {
                let believed = self.holds(Relation::Implied(predicate, positive), arguments.clone())?;
                Ok(Claim::All(vec![literal(Symbol::Relation(relation), arguments), believed]))
            }
            Relation::Held(predicate, positive)
            | Relation::Implied(predicate, positive)
            | Relation::GoalLiteral(predicate, positive) => {
                self.entailed(goal, |it| it.atom(predicate, arguments).map(|atom| if positive { atom } else { !atom }))
            }
            // `GoalEntails` is read only beside the test of the goal's class, so it may as well include that.
            Relation::Believed(question) | Relation::GoalEntails(question) => {
                let question = &vocabulary.questions[question];
                self.entailed(goal, |it| it.condition(&question.formula, &mut passed(&question.variables, arguments)))
            }
            Relation::Def(def) => {
                let def = &vocabulary.defs[&def];
                self.condition(&def.body, &mut passed(&def.parameters, arguments))
            }
            Relation::Facts(facts) => {
                let name = self.signature.tables[facts];
                self.mentioned.extend(if let Relation::Atom(predicate) = name { Some(predicate) } else { None });
                Ok(literal(Symbol::Relation(name), arguments))
            }
            Relation::Sentence | Relation::Item | Relation::Active(_) | Relation::GoalClass => {
                arguments.extend(goal.map(term_of));
                Ok(literal(Symbol::Relation(relation), arguments))
            }
        }
    }

    fn atom(&mut self, predicate: PredicateId, mut arguments: Vec<Term>) -> Budgeted<Claim> {
        self.mentioned.insert(predicate);
        let (mut symbol, own) = (Symbol::Relation(Relation::Atom(predicate)), arguments.len());
        match self.model {
            Some(Model::OfGoal { goal, model }) => {
                arguments.extend([term_of(goal), term_of(model)]);
                symbol = Symbol::InGoal(predicate);
            }
            _ if !self.signature.vocabulary.is_open(predicate) => {}
            Some(Model::OfBeliefs(model)) => arguments.push(term_of(model)),
            None => return Err(GIVE_UP),
        }
        self.open_atoms += usize::from(arguments.len() > own);
        Ok(literal(symbol, arguments))
    }
}

fn literal(symbol: Symbol, arguments: Vec<Term>) -> Claim {
    Claim::Literal(Literal { symbol, arguments, positive: true })
}

/// Models and goals are told apart by numbers, of which there are more than any tableau could use.
fn over_indexes(quantifier: Quantifier, variable: VariableId, body: Claim) -> Claim {
    quantifier(Box::new(Quantified { variable, domain: numbers(0, 1 << 30), body }))
}
