//! Terms and conditions as wires, in a given state.
//!
//! What takes logic, such as goals and derived atoms, comes from the symbolic layer, which has a leaf for each atom. A
//! substitution puts the state's wires in their place.

use super::numbers::{Number, bounded};
use super::planes::Slot;
use super::{Cause, Sliceable, Slicer};
use crate::gather::Gather;
use crate::layout::Order;
use crate::logic::cond::{Cond, Relation};
use crate::logic::facts::rank;
use crate::model::{Domain, Operator, PredicateId, Term, Value, VariableId};
use crate::symbolic::{Bindings, Bit, Kinds, Leaf, Substitution};
use std::collections::BTreeMap;

/// The values of variables.
pub type Scope = BTreeMap<VariableId, Number>;

/// Some numbers have these values.
pub struct Tuple {
    pub values: Vec<Value>,
    pub when: Bit,
}

/// The slot that some keys pick.
pub struct Picked {
    pub slot: Slot,
    pub when: Bit,
}

/// What a `one` place holds.
pub struct Content {
    pub is_filled: Bit,
    pub value: Number,
}

pub fn scope_of(variables: &[VariableId], values: &[Number]) -> Scope {
    variables.iter().copied().zip(values.iter().cloned()).gather()
}

pub fn value_in(scope: &Scope, variable: VariableId) -> Number {
    debug_assert!(scope.contains_key(&variable), "a variable is read only once it has a value");
    scope.get(&variable).cloned().unwrap_or(Number::constant(0))
}

impl<'a> Slicer<'a> {
    pub(super) fn term(&mut self, term: &Term, scope: &Scope) -> Sliceable<Number> {
        self.circuit().spend(1 + term.summands.len())?;
        if let Some(variable) = term.as_variable() {
            return Ok(value_in(scope, variable));
        }
        let range_of = |variable| value_in(scope, variable).range;
        if term.variables().all(|variable| range_of(variable).size() == 1) {
            let value = term.evaluate(&|variable| range_of(variable).low);
            return bounded(value, value).map(|_| Number::constant(value));
        }
        let mut sum = Number::constant(bounded(term.constant, term.constant)?.low);
        for summand in &term.summands {
            let added = self.circuit().scaled(&value_in(scope, summand.variable), summand.factor)?;
            sum = self.circuit().sum(&sum, &added)?;
        }
        for operation in &term.operations {
            let (operands, interval) = (self.terms(&operation.operands, scope)?, operation.interval(&range_of));
            let (circuit, left, right) = (self.circuit(), &operands[0], &operands[operands.len() - 1]);
            let result = match operation.operator {
                Operator::Multiply => circuit.product(left, right)?,
                Operator::Divide => circuit.division(left, right)?[0].clone(),
                Operator::Remainder => circuit.division(left, right)?[1].clone(),
                Operator::Abs => circuit.magnitude(left),
                Operator::Min | Operator::Max => {
                    let is_left = circuit.is_less(left, right).signed(operation.operator == Operator::Min);
                    circuit.choose_number(is_left, left, right)
                }
                Operator::Order => return Err(Cause::LargeNumbers),
            };
            let added = circuit.scaled(&result.narrowed(bounded(interval.low, interval.high)?), operation.factor)?;
            sum = circuit.sum(&sum, &added)?;
        }
        Ok(sum)
    }

    pub(super) fn terms(&mut self, terms: &[Term], scope: &Scope) -> Sliceable<Vec<Number>> {
        terms.iter().map(|term| self.term(term, scope)).gather()
    }

    /// A decoder: the values within `domains` that the numbers can have.
    pub(super) fn tuples(&mut self, numbers: &[Number], domains: &[Domain]) -> Sliceable<Vec<Tuple>> {
        let mut tuples = vec![Tuple { values: Vec::new(), when: Bit::TRUE }];
        for (number, domain) in numbers.iter().zip(domains) {
            let possible = domain.intersection(&Domain::from_runs(domain.sort, vec![number.range]));
            self.circuit().fuel.copy(tuples.len().saturating_mul(possible.size() as usize))?;
            let mut longer = Vec::new();
            for Tuple { values, when } in tuples {
                for value in possible.values() {
                    let is_it = self.circuit().is_equal(number, &Number::constant(value));
                    let when = self.circuit().and(when, is_it);
                    longer
                        .extend((when != Bit::FALSE).then(|| Tuple { values: [&values[..], &[value]].concat(), when }));
                    self.circuit().spend(1)?;
                }
            }
            tuples = longer;
        }
        Ok(tuples)
    }

    /// `arguments` start with the keys.
    pub(super) fn slots(&mut self, predicate: PredicateId, arguments: &[Number]) -> Sliceable<Vec<Picked>> {
        let Some(keys) = self.planes.stores.get(&predicate).map(|store| store.keys.clone()) else {
            return Ok(Vec::new());
        };
        let tuples = self.tuples(arguments, &keys)?;
        let slots = &self.planes.stores[&predicate].slots;
        let pick = |it: &Tuple| Some(Picked { slot: slots[rank(&keys, &it.values)? as usize].clone(), when: it.when });
        Ok(tuples.iter().filter_map(pick).gather())
    }

    /// A place's value, or 0 for any other slot.
    pub(super) fn value_of(&self, predicate: PredicateId, slot: &Slot, state: &[Bit]) -> Number {
        let values = self.planes.stores.get(&predicate).and_then(|store| store.values.as_ref());
        values.map_or(Number::constant(0), |values| Number::stored(state[slot.value.clone()].to_vec(), values.hull()))
    }

    pub(super) fn content(&mut self, predicate: PredicateId, keys: &[Number], state: &[Bit]) -> Sliceable<Content> {
        let (mut is_filled, mut value) = (Bit::FALSE, None);
        for Picked { slot, when } in self.slots(predicate, keys)? {
            let (own, circuit) = (self.value_of(predicate, &slot, state), self.circuit());
            let holds = circuit.and(when, state[slot.holds]);
            is_filled = circuit.or(is_filled, holds);
            value = Some(value.map_or(own.clone(), |others| circuit.choose_number(when, &own, &others)));
        }
        Ok(Content { is_filled, value: value.unwrap_or(Number::constant(0)) })
    }

    pub(super) fn is_place(&self, predicate: PredicateId) -> bool {
        self.planes.stores.get(&predicate).is_some_and(|store| store.values.is_some())
    }

    pub(super) fn holds(&mut self, cond: &'a Cond, scope: &Scope, state: &[Bit]) -> Sliceable<Bit> {
        self.circuit().spend(2)?;
        match cond {
            Cond::Const(value) => Ok(Bit::constant(*value)),
            Cond::Not(inner) => Ok(!self.holds(inner, scope, state)?),
            Cond::And(parts) | Cond::Or(parts) => {
                let (is_and, mut all) = (matches!(cond, Cond::And(_)), Bit::TRUE);
                for part in parts {
                    if all != Bit::FALSE {
                        let holds = self.holds(part, scope, state)?;
                        all = self.circuit().and(all, holds.signed(is_and));
                    }
                }
                Ok(all.signed(is_and))
            }
            Cond::Iff(left, right) => {
                let (left, right) = (self.holds(left, scope, state)?, self.holds(right, scope, state)?);
                Ok(!self.circuit().xor(left, right))
            }
            Cond::Within(term, domain) => {
                let number = self.term(term, scope)?;
                self.circuit().is_within(&number, domain)
            }
            Cond::Holds(relation, arguments) => {
                let arguments = self.terms(arguments, scope)?;
                self.has_tuple(*relation, &arguments, state)
            }
            Cond::Exists(variables, body) => {
                let solutions = self.solutions(variables, body, scope, state, Order::Any)?;
                Ok(self.circuit().any(solutions.iter().map(|it| it.when).gather()))
            }
            Cond::Count(variables, body, total) => {
                let (count, total) = (self.count(variables, body, scope, state)?, self.term(total, scope)?);
                Ok(self.circuit().is_equal(&count, &total))
            }
            Cond::AnyAdopted(_) if self.planes.goals.len() == self.analysis.items.len() => Ok(Bit::FALSE),
            Cond::AnyAdopted(_) => {
                let variables = Vec::from_iter(cond.free_variables());
                let numbers: Vec<_> = variables.iter().map(|&it| value_in(scope, it)).gather();
                let domains = self.analysis.vocabulary.variables.domains(&variables);
                self.by_logic(&numbers, &domains, state, |it, values| {
                    Ok(it.encoder.condition(cond, &Bindings::of(&variables, values))?)
                })
            }
        }
    }

    pub(super) fn count(
        &mut self,
        bound: &[VariableId],
        body: &'a Cond,
        scope: &Scope,
        state: &[Bit],
    ) -> Sliceable<Number> {
        let solutions = self.solutions(bound, body, scope, state, Order::Any)?;
        self.circuit().count(&solutions.iter().map(|it| it.when).gather::<Vec<_>>())
    }

    fn has_tuple(&mut self, relation: Relation, arguments: &[Number], state: &[Bit]) -> Sliceable<Bit> {
        let vocabulary = &self.analysis.vocabulary;
        match relation {
            Relation::Atom(predicate) if self.is_place(predicate) => {
                let Content { is_filled, value } = self.content(predicate, arguments, state)?;
                let is_it = self.circuit().is_equal(&value, &arguments[arguments.len() - 1]);
                Ok(self.circuit().and(is_filled, is_it))
            }
            Relation::Atom(predicate) | Relation::Held(predicate, _) if self.planes.stores.contains_key(&predicate) => {
                let is_negation = usize::from(matches!(relation, Relation::Held(_, false)));
                let (slots, circuit) = (self.slots(predicate, arguments)?, self.circuit());
                let each = slots.iter().map(|it| circuit.and(it.when, state[it.slot.holds + is_negation])).gather();
                Ok(circuit.any(each))
            }
            Relation::Def(def) => {
                let (def, mut scope, mut fits) = (&vocabulary.defs[&def], Scope::new(), Bit::TRUE);
                for (&parameter, argument) in def.parameters.iter().zip(arguments) {
                    let is_within = self.bind(&mut scope, parameter, argument)?;
                    fits = self.circuit().and(fits, is_within);
                }
                let holds = if fits == Bit::FALSE { fits } else { self.holds(&def.body, &scope, state)? };
                Ok(self.circuit().and(fits, holds))
            }
            _ => self.by_logic(arguments, &vocabulary.domains(relation), state, |it, values| {
                Ok(it.encoder.has_tuple(relation, values)?)
            }),
        }
    }

    /// Returns whether the value is of the variable's type.
    pub(super) fn bind(&mut self, scope: &mut Scope, variable: VariableId, value: &Number) -> Sliceable<Bit> {
        let domain = self.analysis.vocabulary.variables.domain(variable);
        scope.insert(variable, value.narrowed(domain.hull()));
        self.circuit().is_within(value, domain)
    }

    /// Asks the symbolic layer about each value of the numbers.
    fn by_logic(
        &mut self,
        numbers: &[Number],
        domains: &[Domain],
        state: &[Bit],
        mut ask: impl FnMut(&mut Self, &[Value]) -> Sliceable<Bit>,
    ) -> Sliceable<Bit> {
        let mut any = Bit::FALSE;
        for Tuple { values, when } in self.tuples(numbers, domains)? {
            let holds = ask(self, &values)?;
            let holds = self.in_state(holds, state)?;
            let holds = self.circuit().and(when, holds);
            any = self.circuit().or(any, holds);
        }
        Ok(any)
    }

    /// What a circuit of the symbolic layer says of `state`.
    pub(super) fn in_state(&mut self, bit: Bit, state: &[Bit]) -> Sliceable<Bit> {
        let mut wires = Vec::new();
        for leaf in self.circuit().leaves(bit, Kinds::STATE)? {
            let (fact, relation) = match leaf {
                Leaf::Closed(fact) => (fact, Relation::Atom(fact.predicate)),
                Leaf::Held { fact, positive } => (fact, Relation::Held(fact.predicate, positive)),
                Leaf::Goal(goal) => {
                    wires.push((leaf, state[self.planes.goals.start + goal]));
                    continue;
                }
                _ => continue,
            };
            let arguments: Vec<_> =
                fact.arguments(&self.analysis.vocabulary).into_iter().map(Number::constant).gather();
            let is_stored = self.planes.stores.contains_key(&fact.predicate);
            wires.push((leaf, if is_stored { self.has_tuple(relation, &arguments, state)? } else { Bit::FALSE }));
        }
        Ok(Substitution::new(wires).apply(self.circuit(), bit)?)
    }
}
