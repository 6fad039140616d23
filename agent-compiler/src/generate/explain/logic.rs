//! Conditions in the outline's terms. It holds only the variables, domains and relations that they reach.

use crate::analyse::Analysis;
use crate::gather::Gather;
use crate::logic::atoms::Block;
use crate::logic::cond::{Cond, Relation};
use crate::model::{Domain, Operation, Program, Sort, Term, VariableId};
use crate::source::Sources;
use dribble_agent_outline::{self as outline, Outline, Source};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

pub(super) struct Outliner<'a> {
    pub program: &'a Program,
    pub sources: &'a Sources,
    pub analysis: &'a Analysis,
    pub outline: Outline,
    first_questions: &'a [usize],
    domains: BTreeMap<Domain, outline::DomainId>,
    variables: FxHashMap<VariableId, outline::VariableId>,
    relations: FxHashMap<Relation, outline::RelationId>,
}

fn push<T>(list: &mut Vec<T>, item: T) -> usize {
    list.push(item);
    list.len() - 1
}

impl<'a> Outliner<'a> {
    pub fn new(
        program: &'a Program,
        sources: &'a Sources,
        analysis: &'a Analysis,
        first_questions: &'a [usize],
    ) -> Self {
        let (outline, domains, variables, relations) = Default::default();
        Self { program, sources, analysis, outline, first_questions, domains, variables, relations }
    }

    fn domain(&mut self, domain: &Domain) -> outline::DomainId {
        if let Some(&known) = self.domains.get(domain) {
            return known;
        }
        let runs = domain.runs().iter().map(|run| outline::Run { low: run.low, high: run.high }).gather();
        let id = push(&mut self.outline.domains, outline::Domain { has_names: domain.sort == Sort::Name, runs });
        *self.domains.entry(domain.clone()).or_insert(id)
    }

    fn variable(&mut self, variable: VariableId) -> outline::VariableId {
        if let Some(&known) = self.variables.get(&variable) {
            return known;
        }
        let variables = &self.analysis.vocabulary.variables;
        let (name, domain) = (variables.name(variable).to_owned(), self.domain(variables.domain(variable)));
        let is_computed = variables.is_computed(variable);
        let id = push(&mut self.outline.variables, outline::Variable { name, domain, is_computed });
        *self.variables.entry(variable).or_insert(id)
    }

    pub fn variables<'v>(&mut self, variables: impl IntoIterator<Item = &'v VariableId>) -> Vec<outline::VariableId> {
        variables.into_iter().map(|&variable| self.variable(variable)).gather()
    }

    pub fn term(&mut self, term: &Term) -> outline::Term {
        let summands = term.summands.iter();
        let summands = summands.map(|it| outline::Summand { variable: self.variable(it.variable), factor: it.factor });
        let summands = summands.gather();
        let operation = |it: &Operation| outline::Operation {
            factor: it.factor,
            operator: it.operator,
            operands: it.operands.iter().map(|operand| self.term(operand)).gather(),
        };
        outline::Term { constant: term.constant, summands, operations: term.operations.iter().map(operation).gather() }
    }

    pub fn cond(&mut self, cond: &Cond) -> outline::Cond {
        use outline::Cond as To;
        match cond {
            Cond::Const(value) => To::Const { value: *value },
            Cond::Holds(relation, arguments) => To::Holds {
                relation: self.relation(*relation),
                arguments: arguments.iter().map(|term| self.term(term)).gather(),
            },
            Cond::Within(term, domain) => To::Within { term: self.term(term), domain: self.domain(domain) },
            Cond::Not(inner) => To::Not { inner: self.cond(inner).into() },
            Cond::And(parts) => To::And { parts: parts.iter().map(|part| self.cond(part)).gather() },
            Cond::Or(parts) => To::Or { parts: parts.iter().map(|part| self.cond(part)).gather() },
            Cond::Iff(left, right) => To::Iff { left: self.cond(left).into(), right: self.cond(right).into() },
            Cond::Exists(variables, body) => To::Exists {
                variables: self.variables(variables),
                free: self.variables(&cond.free_variables()),
                body: self.cond(body).into(),
            },
            Cond::AnyAdopted(body) => To::AnyAdopted { body: self.cond(body).into() },
            Cond::Count(variables, body, total) => To::Count {
                variables: self.variables(variables),
                free: self.variables(body.free_variables().iter().filter(|it| !variables.contains(it))),
                body: self.cond(body).into(),
                total: self.term(total),
            },
        }
    }

    fn relation(&mut self, relation: Relation) -> outline::RelationId {
        if let Some(&known) = self.relations.get(&relation) {
            return known;
        }
        let (vocabulary, source) = (&self.analysis.vocabulary, self.source(relation));
        let packed = |first| Block::packed(vocabulary.domains(relation), first);
        let (predicate, block) = match relation {
            Relation::Atom(it) | Relation::Held(it, _) | Relation::Implied(it, _) | Relation::GoalLiteral(it, _) => {
                (Some(it), vocabulary.atoms.blocks[it].clone())
            }
            Relation::Facts(facts) => (vocabulary.statics.iter().find(|it| *it.1 == facts).map(|it| *it.0), packed(0)),
            Relation::Believed(it) | Relation::GoalEntails(it) => {
                (None, packed(self.first_questions[it.0 as usize] as u64))
            }
            Relation::Active(goal) => (None, vocabulary.typed[goal].clone()),
            Relation::Sentence => (None, packed(vocabulary.atoms.first_sentence)),
            Relation::Def(_) | Relation::Item | Relation::GoalClass => (None, packed(0)),
        };
        let name = predicate.map(|it| self.program.predicates[it].item.name.text.clone()).unwrap_or_default();
        let column = |(index, domain)| outline::Column { domain: self.domain(domain), weight: block.weight(index) };
        let columns = block.domains.iter().enumerate().map(column).gather();
        let id = push(&mut self.outline.relations, outline::Relation { name, source, first: block.first, columns });
        *self.relations.entry(relation).or_insert(id)
    }

    fn source(&mut self, relation: Relation) -> Source {
        let vocabulary = &self.analysis.vocabulary;
        match relation {
            Relation::Atom(it) => Source::Closed { has_one_place: self.program.predicates[it].one },
            Relation::Sentence => Source::Closed { has_one_place: false },
            // A condition never asks for one of the two without the other.
            Relation::Held(_, positive) | Relation::Implied(_, positive) => Source::Open { positive },
            Relation::Facts(it) => {
                let facts = &vocabulary.facts[it];
                Source::Facts { numbers: facts.ranks_by(facts.domains.len().saturating_sub(1)) }
            }
            Relation::Def(it) => {
                let def = &vocabulary.defs[&it];
                Source::Def { parameters: self.variables(&def.parameters), body: self.cond(&def.body) }
            }
            Relation::Believed(_) => Source::Believed,
            Relation::Item => Source::Item,
            Relation::Active(_) => Source::Active,
            Relation::GoalLiteral(_, positive) => Source::GoalLiteral { positive },
            Relation::GoalClass => Source::GoalClass,
            Relation::GoalEntails(_) => Source::GoalEntails,
        }
    }
}
