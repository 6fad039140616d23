//! What `agent.view()` tells of each predicate and `def`. Like checks, this adds nothing to the agent that ships.

use super::report::Report;
use super::{Analysis, Lowerer};
use crate::gather::Gather;
use crate::logic::cond::Cond;
use crate::logic::fuel::{Fuel, INSTANCES, STEPS};
use crate::logic::theory::Theory;
use crate::logic::variables::terms_of;
use crate::model::{Atom, Formula, FormulaKind, Item, PredicateKind, TypeId, VariableId};

#[derive(Clone, Debug)]
pub struct Readers {
    /// The agent's analysis, with the variables, functions and questions that the readers add.
    pub analysis: Analysis,
    pub readers: Vec<Reader>,
}

#[derive(Clone, Debug)]
pub struct Reader {
    pub item: Item,
    pub types: Vec<TypeId>,
    /// One for each of the types.
    pub variables: Vec<VariableId>,
    pub believed: Cond,
    pub answer: Answer,
}

#[derive(Clone, Debug)]
pub enum Answer {
    Truth,
    /// The value of the last variable, at a `one` place.
    Value,
    /// True, false or unknown.
    Open {
        denied: Cond,
    },
}

impl Lowerer<'_> {
    /// A `def` that nothing else asks about may be past the budget. It gets no reader, and is no error.
    pub(super) fn readers(&mut self, agent: &Analysis) -> Readers {
        let (program, mut analysis, mut readers) = (self.program, agent.clone(), Vec::new());
        (self.vocabulary, self.most_instances) = (agent.vocabulary.clone(), INSTANCES);
        self.report = Report::default();
        self.report.fuel = Fuel::new(STEPS / 8);
        let (theory, mut derived) = (&mut analysis.laws.theory, Vec::new());
        for (predicate, it) in program.predicates.iter().filter(|(_, it)| !it.kind.is_hidden()) {
            let kind = |arguments| FormulaKind::Atom(Atom { predicate, arguments });
            readers.extend(self.reader(&it.item, &it.arguments, it.one, &kind, theory));
            derived.extend(if let PredicateKind::Derived(def) = it.kind { Some(def) } else { None });
        }
        for (id, def) in program.defs.iter().filter(|(id, _)| !derived.contains(id)) {
            let types: Vec<_> = def.parameters.iter().filter_map(|&it| program.variables[it].declared).gather();
            readers.extend(self.reader(&def.item, &types, false, &|it| FormulaKind::Use(id, it), theory));
        }
        analysis.vocabulary = self.vocabulary.clone();
        Readers { analysis, readers }
    }

    fn reader(
        &mut self,
        item: &Item,
        types: &[TypeId],
        is_place: bool,
        applied: &dyn Fn(Vec<crate::model::Term>) -> FormulaKind,
        theory: &mut Theory,
    ) -> Option<Reader> {
        let domains: Vec<_> = types.iter().map(|&it| self.program.types[it].domain.clone()).gather();
        let (variables, questions) = (self.vocabulary.variables.fresh_for(&domains), self.vocabulary.questions.len());
        let formula = Formula { kind: applied(terms_of(&variables)), span: item.span };
        let believed = self.believes(&formula);
        let answer = match self.uses_open(&formula) {
            true => {
                let negation = Formula { kind: FormulaKind::Not(Box::new(formula)), span: item.span };
                Answer::Open { denied: self.believes(&negation) }
            }
            false if is_place => Answer::Value,
            false => Answer::Truth,
        };
        if self.vocabulary.questions.len() > questions {
            self.answer_questions(theory);
        }
        if std::mem::take(&mut self.report.is_past_budget) {
            self.vocabulary.questions.truncate(questions);
            return None;
        }
        Some(Reader { item: item.clone(), types: types.to_vec(), variables, believed, answer })
    }
}
