//! What the variables and relations in conditions stand for.

use super::derived::{Component, OnDemand};
use crate::gather::Gather;
use crate::ids::IdVec;
use crate::logic::atoms::{Atoms, Block};
use crate::logic::cond::{Cond, FactsId, QuestionId, Relation};
use crate::logic::evaluate::World;
use crate::logic::facts::Facts;
use crate::logic::fuel::Fuel;
use crate::logic::simplify::Simplifier;
use crate::logic::theory::Case;
use crate::logic::variables::{Variables, number, numbers, only_open, solve};
use crate::model::{DefId, Domain, PredicateId, Program, Term, TypedGoalId, Value, VariableId};
use crate::source::Span;
use std::collections::{BTreeMap, BTreeSet};

/// A pure formula whose instances are asked about.
#[derive(Clone, Debug)]
pub struct Question {
    pub variables: Vec<VariableId>,
    pub formula: Cond,
    /// Asked of the beliefs, with their laws; else of a goal.
    pub of_beliefs: bool,
    pub span: Span,
    /// For each instance, in order, the cases in which it is false.
    pub cases: Vec<Vec<Case>>,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub parameters: Vec<VariableId>,
    pub body: Cond,
}

#[derive(Clone, Debug)]
pub struct Vocabulary {
    pub variables: Variables,
    pub atoms: Atoms,
    pub facts: IdVec<FactsId, Facts>,
    pub statics: BTreeMap<PredicateId, FactsId>,
    pub questions: IdVec<QuestionId, Question>,
    /// The `def`s that are called rather than unfolded.
    pub defs: BTreeMap<DefId, Definition>,
    /// Each derived predicate's body.
    pub derived: BTreeMap<PredicateId, Definition>,
    /// The derived predicates that are searched when asked for.
    pub on_demand: BTreeMap<PredicateId, OnDemand>,
    /// The others, each after those that it reads.
    pub stored: Vec<Component>,
    /// The predicates along which atoms are derived from those that they rest on.
    pub links: BTreeSet<PredicateId>,
    /// The laws and sentences that mention open atoms, as pure formulas.
    pub ties: Vec<Cond>,
    /// The open predicates in them.
    pub tied: BTreeSet<PredicateId>,
    /// The predicates with a `one` place.
    pub places: BTreeSet<PredicateId>,
    /// The `input` predicates.
    pub owned_by_world: BTreeSet<PredicateId>,
    /// The hidden predicates for `new`.
    pub notes: BTreeSet<PredicateId>,
    /// The predicates that can lapse.
    pub lapsing: BTreeSet<PredicateId>,
    /// The numbers of typed goals.
    pub typed: IdVec<TypedGoalId, Block>,
    pub sentence_count: usize,
    pub item_count: usize,
    pub class_count: usize,
    /// Some `adopt` step names a derived atom.
    pub adopts_derived: bool,
}

/// The numbers below `count`, and at least 0.
pub fn indexes(count: usize) -> Domain {
    numbers(0, (count as Value - 1).max(0))
}

impl Vocabulary {
    pub fn new(program: &Program) -> Self {
        let variables = Variables::of(program);
        let mut next = 0;
        let block = |goal: &crate::model::TypedGoal| {
            let block = Block::packed(variables.domains(&goal.parameters), next);
            next = block.end();
            block
        };
        Self {
            typed: program.typed_goals.values().map(block).collect(),
            variables,
            atoms: Atoms::of(program),
            facts: IdVec::default(),
            statics: BTreeMap::new(),
            questions: IdVec::default(),
            defs: BTreeMap::new(),
            derived: BTreeMap::new(),
            on_demand: BTreeMap::new(),
            stored: Vec::new(),
            links: BTreeSet::new(),
            ties: Vec::new(),
            tied: BTreeSet::new(),
            places: program.predicates.ids().filter(|&it| program.predicates[it].one).gather(),
            owned_by_world: program.inputs().gather(),
            lapsing: program.lapsing.keys().copied().gather(),
            notes: program.notes.values().flatten().map(|note| note.predicate).gather(),
            sentence_count: 0,
            item_count: 0,
            class_count: 0,
            adopts_derived: false,
        }
    }

    pub fn domains(&self, relation: Relation) -> Vec<Domain> {
        match relation {
            Relation::Atom(it) | Relation::Held(it, _) | Relation::Implied(it, _) | Relation::GoalLiteral(it, _) => {
                self.atoms.domains(it).to_vec()
            }
            Relation::Facts(facts) => self.facts[facts].domains.clone(),
            Relation::Def(def) => self.variables.domains(&self.defs[&def].parameters),
            Relation::Believed(it) | Relation::GoalEntails(it) => self.variables.domains(&self.questions[it].variables),
            Relation::Active(goal) => self.typed[goal].domains.clone(),
            Relation::Sentence => vec![indexes(self.sentence_count)],
            Relation::Item => vec![indexes(self.item_count)],
            Relation::GoalClass => vec![indexes(self.class_count + 1)],
        }
    }

    pub fn typed_goal_count(&self) -> u64 {
        self.typed.values().last().map_or(0, Block::end)
    }

    /// The numbers of the atoms that a goal can name are below this.
    pub fn goal_atoms(&self) -> u64 {
        if self.adopts_derived { self.atoms.first_sentence } else { self.atoms.closed_end }
    }

    /// Not for a static predicate, whose atoms have no numbers.
    pub fn is_open(&self, predicate: PredicateId) -> bool {
        self.atoms.blocks[predicate].first < self.atoms.open_end
    }

    /// Not for a static predicate either.
    pub fn is_derived(&self, predicate: PredicateId) -> bool {
        self.atoms.blocks[predicate].first >= self.atoms.closed_end
    }

    /// Whether the compiler made these facts. Those that the program states come first.
    pub fn is_table(&self, facts: FactsId) -> bool {
        facts.0 as usize >= self.statics.len()
    }

    pub fn facts_of(&self, relation: Relation) -> Option<&Facts> {
        if let Relation::Facts(facts) = relation { Some(&self.facts[facts]) } else { None }
    }

    /// A test of known facts, settled now if it can be.
    pub fn fact(&self, facts: FactsId, arguments: Vec<Term>) -> Cond {
        let table = &self.facts[facts];
        match arguments.iter().map(Term::as_constant).gather::<Option<Vec<_>>>() {
            _ if table.is_empty() => Cond::FALSE,
            Some(tuple) => Cond::Const(table.contains(&tuple)),
            None => self
                .variables
                .all_within(&arguments, &table.domains)
                .and(Cond::Holds(Relation::Facts(facts), arguments)),
        }
    }

    /// Of a closed or static predicate, for arguments within their types.
    pub fn is_true(&self, predicate: PredicateId, arguments: Vec<Term>) -> Cond {
        match self.statics.get(&predicate) {
            Some(&facts) => self.fact(facts, arguments),
            None => Cond::Holds(Relation::Atom(predicate), arguments),
        }
    }

    /// For arguments within their types.
    pub fn believed_literal(&self, predicate: PredicateId, arguments: &[Term], positive: bool) -> Cond {
        let holds = |relation| Cond::Holds(relation, arguments.to_vec());
        if !self.is_open(predicate) {
            return holds(Relation::Atom(predicate)).signed(positive);
        }
        let implied = self.tied.contains(&predicate).then(|| holds(Relation::Implied(predicate, positive)));
        holds(Relation::Held(predicate, positive)).or(implied.unwrap_or(Cond::FALSE))
    }

    /// The predicates on which `cond` depends, through `def`s and derived predicates too.
    pub fn inputs(&self, cond: &Cond) -> BTreeSet<PredicateId> {
        let (mut seen, mut stack) = (BTreeSet::new(), vec![cond]);
        while let Some(cond) = stack.pop() {
            cond.visit_signed(true, &mut |relation, _| match relation {
                _ if !seen.insert(relation) => {}
                Relation::Def(def) => stack.push(&self.defs[&def].body),
                Relation::Atom(predicate) => stack.extend(self.derived.get(&predicate).map(|it| &it.body)),
                Relation::Believed(question) => stack.push(&self.questions[question].formula),
                _ => {}
            });
        }
        let predicate = |relation| match relation {
            Relation::Atom(it) | Relation::Held(it, _) | Relation::Implied(it, _) => Some(it),
            _ => None,
        };
        seen.into_iter().filter_map(predicate).gather()
    }

    /// As [`Self::inputs`], for any tuple of one relation.
    pub(super) fn inputs_of(&self, relation: Relation) -> BTreeSet<PredicateId> {
        self.inputs(&Cond::Holds(relation, Vec::new()))
    }

    pub fn simplify(&mut self, cond: Cond) -> Cond {
        Simplifier::new(&mut self.variables, &self.places).simplify(cond)
    }

    /// Takes out of `open` each variable to which an equation, a `one` place or a fact that is a function leaves one
    /// value. Returns the conjuncts that do so.
    pub fn determine<'c>(&self, open: &mut BTreeSet<VariableId>, cond: &'c Cond) -> Vec<&'c Cond> {
        let decided = |conjunct: &Cond, open: &BTreeSet<_>| {
            let terms = conjunct.terms();
            let (column, variable) = only_open(terms, &Vec::from_iter(open.iter().copied()))?;
            solve(&terms[column], &number(0), variable)?;
            let is_function = match conjunct {
                Cond::Within(_, domain) => domain.size() == 1,
                Cond::Holds(Relation::Atom(it), _) => self.places.contains(it) && column + 1 == terms.len(),
                Cond::Holds(Relation::Facts(it), _) => self.facts[*it].is_function(column),
                _ => false,
            };
            is_function.then_some(variable)
        };
        let mut deciding = Vec::new();
        while let Some((conjunct, variable)) = cond.conjuncts().iter().find_map(|it| Some((it, decided(it, open)?))) {
            open.remove(&variable);
            deciding.push(conjunct);
        }
        deciding
    }

    pub fn known<'a>(&'a self, fuel: &'a Fuel) -> Known<'a> {
        Known { vocabulary: self, fuel }
    }
}

/// The world of what holds in every state.
pub struct Known<'a> {
    vocabulary: &'a Vocabulary,
    fuel: &'a Fuel,
}

impl World for Known<'_> {
    fn variables(&self) -> &Variables {
        &self.vocabulary.variables
    }

    fn fuel(&self) -> &Fuel {
        self.fuel
    }

    fn listed(&self, relation: Relation) -> Option<&Facts> {
        self.vocabulary.facts_of(relation)
    }
}
