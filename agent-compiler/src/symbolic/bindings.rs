//! Values of variables. Some are left open, as a case for each value, so that one circuit covers every instance.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::{Bit, Encoder};
use crate::gather::Gather;
use crate::logic::cond::Cond;
use crate::logic::evaluate::{Assignment, latest};
use crate::logic::fuel::Budgeted;
use crate::logic::written::variables_of;
use crate::model::{Term, Value, VariableId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Case {
    pub value: Value,
    pub when: Bit,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Bindings {
    pub known: Assignment,
    /// For variables that are not known. Exactly one case holds wherever the variable's value matters.
    pub open: Vec<(VariableId, Rc<[Case]>)>,
}

/// A variable can have many cases, and its first nearly always tells it apart.
impl Hash for Bindings {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.known.hash(state);
        self.open.iter().for_each(|(_, cases)| cases.first().hash(state));
    }
}

impl Bindings {
    pub fn of(variables: &[VariableId], values: &[Value]) -> Self {
        Self { known: Assignment::of(variables, values), open: Vec::new() }
    }

    pub fn knows(&self, term: &Term) -> bool {
        self.open.is_empty() || term.variables().all(|variable| self.known.get(variable).is_some())
    }

    pub(super) fn restricted(&self, variables: &BTreeSet<VariableId>) -> Self {
        let mut part = Self::default();
        for &variable in variables {
            match self.known.get(variable) {
                Some(value) => part.known.push(variable, value),
                None => part.open.extend(latest(&self.open, variable).map(|cases| (variable, Rc::clone(cases)))),
            }
        }
        part
    }

    pub(super) fn open_variables(&self) -> Vec<VariableId> {
        self.open.iter().map(|(variable, _)| *variable).gather()
    }
}

/// Values for the parameters of a `def` or step.
pub(super) struct Call {
    pub bindings: Bindings,
    pub within_types: Bit,
}

/// The fewest steps that [`Encoder::each_case`] spends on a case.
pub const CASE_STEPS: u64 = 2;

pub type Visit<'v, E> = dyn FnMut(&mut E, &Bindings, &[Bit]) -> Budgeted<()> + 'v;

impl Encoder<'_> {
    /// Visits each way to make the variables known, in lexicographic order, with the conditions for that case.
    /// One that is not bound takes all its values.
    pub fn each_case(&mut self, variables: &[VariableId], outer: &Bindings, visit: &mut Visit<Self>) -> Budgeted<()> {
        let (mut unknown, mut ranges) = (Vec::new(), Vec::new());
        for &variable in variables {
            if outer.known.get(variable).is_none() {
                ranges.push(latest(&outer.open, variable).cloned().map_or_else(|| self.all_values(variable), Ok)?);
                unknown.push(variable);
            }
        }
        if ranges.is_empty() {
            return visit(self, outer, &[]);
        } else if ranges.iter().any(|range| range.is_empty()) {
            return Ok(());
        }
        self.circuit.fuel.foresee(ranges.iter().fold(CASE_STEPS, |steps, it| steps.saturating_mul(it.len() as u64)))?;
        let (mut bindings, mut places, mut conditions) = (outer.clone(), vec![0; ranges.len()], Vec::new());
        loop {
            self.circuit.spend(1 + ranges.len() - conditions.len())?;
            for at in conditions.len()..ranges.len() {
                let Case { value, when } = ranges[at][places[at]];
                bindings.known.push(unknown[at], value);
                conditions.push(when);
            }
            visit(self, &bindings, &conditions)?;
            let Some(next) = (0..ranges.len()).rfind(|&at| places[at] + 1 < ranges[at].len()) else { return Ok(()) };
            places[next] += 1;
            places[next + 1..].fill(0);
            bindings.known.pop(ranges.len() - next);
            conditions.truncate(next);
        }
    }

    fn all_values(&mut self, variable: VariableId) -> Budgeted<Rc<[Case]>> {
        let domain = self.analysis.vocabulary.variables.domain(variable);
        self.circuit.fuel.burn(domain.size())?;
        Ok(domain.values().map(|value| Case { value, when: Bit::TRUE }).collect())
    }

    /// True if `decide` is, in some case that [`Self::each_instance`] visits.
    pub(super) fn in_some_case(
        &mut self,
        variables: &[VariableId],
        cond: &Cond,
        bindings: &Bindings,
        decide: &mut dyn FnMut(&mut Self, &Bindings) -> Budgeted<Bit>,
    ) -> Budgeted<Bit> {
        let mut cases = Vec::new();
        self.each_instance(variables, cond, bindings, &mut |encoder, known, conditions| {
            match decide(encoder, known)? {
                Bit::FALSE => {}
                holds if conditions.iter().all(|&when| when == Bit::TRUE) => cases.push(holds),
                holds => cases.push(encoder.circuit.all([conditions, &[holds]].concat())),
            }
            Ok(())
        })?;
        Ok(if let [only] = cases[..] { only } else { self.circuit.any(cases) })
    }

    /// The variable has a value when one of the conditions for that value holds.
    pub(super) fn bind(&mut self, bindings: &mut Bindings, variable: VariableId, when: BTreeMap<Value, Vec<Bit>>) {
        let cases = when.into_iter().map(|(value, when)| Case { value, when: self.circuit.any(when) });
        let cases: Vec<Case> = cases.filter(|case| case.when != Bit::FALSE).gather();
        match cases[..] {
            [only] => bindings.known.push(variable, only.value),
            _ => bindings.open.push((variable, cases.into())),
        }
    }

    /// `None` if some argument is never within its type.
    pub(super) fn call(
        &mut self,
        parameters: &[VariableId],
        arguments: &[Term],
        outer: &Bindings,
    ) -> Budgeted<Option<Call>> {
        let (mut bindings, mut within_types) = (Bindings::default(), Vec::new());
        for (&parameter, argument) in parameters.iter().zip(arguments) {
            let domain = self.analysis.vocabulary.variables.domain(parameter);
            if let Some(value) = outer.known.known(argument) {
                if !domain.contains(value) {
                    return Ok(None);
                }
                self.circuit.spend(2)?;
                bindings.known.push(parameter, value);
                continue;
            }
            let (mut inside, mut outside) = (BTreeMap::<Value, Vec<Bit>>::new(), Vec::new());
            self.each_case(&variables_of([argument]), outer, &mut |encoder, case, conditions| {
                let (value, when) = (case.known.value(argument), encoder.circuit.all(conditions.to_vec()));
                if domain.contains(value) { inside.entry(value).or_default() } else { &mut outside }.push(when);
                Ok(())
            })?;
            if inside.is_empty() {
                return Ok(None);
            }
            within_types.push(!self.circuit.any(outside));
            self.bind(&mut bindings, parameter, inside);
        }
        Ok(Some(Call { bindings, within_types: self.circuit.all(within_types) }))
    }
}
