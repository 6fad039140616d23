//! Quantifiers: which of their instances matter, and which were grounded before.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::bindings::Visit;
use super::{Bindings, Bit, Encoder};
use crate::gather::Gather;
use crate::logic::cond::{Cond, FactsId, Relation};
use crate::logic::evaluate::{World, can_narrow};
use crate::logic::facts::tuple_count;
use crate::logic::fuel::Budgeted;
use crate::logic::written::variables_of;
use crate::model::{Term, Value, VariableId};

/// A quantifier with fewer cases is grounded without further ado. Those inside it are looked at for themselves.
const FEW_CASES: u64 = 32;

/// The first columns of a table, by the others.
type Index = FxHashMap<Vec<Value>, Vec<Vec<Value>>>;

#[derive(Default)]
pub struct Quantifiers<'a> {
    /// Each write has its own copy of the conditions around it, so they are told apart by what they say.
    numbers: FxHashMap<&'a Cond, usize>,
    /// Spares reading a condition again. `None` for one that depends on the goal at hand.
    by_address: FxHashMap<*const Cond, Option<Rc<Quantifier>>>,
    grounded: FxHashMap<(usize, Bindings), Bit>,
    /// For the body of a `count`, whether at least so many of its cases hold.
    counters: FxHashMap<(*const Cond, Bindings), Rc<[Bit]>>,
    /// By the number of first columns.
    indexes: FxHashMap<(FactsId, usize), Index>,
}

struct Quantifier {
    number: usize,
    free: BTreeSet<VariableId>,
}

impl<'a> Encoder<'a> {
    /// `whole` is `exists variables { body }`.
    pub(super) fn exists(
        &mut self,
        whole: &'a Cond,
        variables: &[VariableId],
        body: &'a Cond,
        bindings: &Bindings,
    ) -> Budgeted<Bit> {
        let is_large = tuple_count(&self.analysis.vocabulary.variables.domains(variables)) >= FEW_CASES;
        let quantifier = if is_large { self.quantifier(whole, variables, body)? } else { None };
        let key = quantifier.map(|it| (it.number, bindings.restricted(&it.free)));
        if let Some(&known) = key.as_ref().and_then(|key| self.quantifiers.grounded.get(key)) {
            return Ok(known);
        }
        let holds = self.in_some_case(variables, body, bindings, &mut |it, inner| it.ground(body, inner))?;
        self.quantifiers.grounded.extend(key.map(|key| (key, holds)));
        Ok(holds)
    }

    /// Whether `total` values of the variables make `body` true.
    pub(super) fn count(
        &mut self,
        variables: &[VariableId],
        body: &'a Cond,
        total: &Term,
        bindings: &Bindings,
    ) -> Budgeted<Bit> {
        self.circuit.fuel.scan(body.size())?;
        let key = (std::ptr::from_ref(body), bindings.restricted(&body.free_variables()));
        if !self.quantifiers.counters.contains_key(&key) {
            let counter = self.unary_counter(variables, body, &key.1)?;
            self.quantifiers.counters.insert(key.clone(), counter.into());
        }
        let counter = Rc::clone(&self.quantifiers.counters[&key]);
        self.in_some_case(&variables_of([total]), &Cond::TRUE, bindings, &mut |encoder, case| {
            let Ok(total) = usize::try_from(case.known.value(total)) else { return Ok(Bit::FALSE) };
            let [enough, more] = [total, total + 1].map(|it| counter.get(it).copied().unwrap_or(Bit::FALSE));
            Ok(encoder.circuit.and(enough, !more))
        })
    }

    /// A sequential counter (Sinz 2005). Invariant: bit `k` holds if at least `k` of the cases so far do.
    fn unary_counter(&mut self, variables: &[VariableId], body: &'a Cond, outer: &Bindings) -> Budgeted<Vec<Bit>> {
        let mut at_least = vec![Bit::TRUE];
        self.each_case(variables, outer, &mut |encoder, case, _| {
            let holds = encoder.ground(body, case)?;
            if holds != Bit::FALSE {
                encoder.circuit.spend(at_least.len())?;
                at_least.push(Bit::FALSE);
                for k in (1..at_least.len()).rev() {
                    let reaches = encoder.circuit.and(at_least[k - 1], holds);
                    at_least[k] = encoder.circuit.or(at_least[k], reaches);
                }
            }
            Ok(())
        })?;
        Ok(at_least)
    }

    fn quantifier(&mut self, whole: &'a Cond, bound: &[VariableId], body: &Cond) -> Budgeted<Option<Rc<Quantifier>>> {
        let address = std::ptr::from_ref(whole);
        if !self.quantifiers.by_address.contains_key(&address) {
            self.foresee_quantifier(bound, body)?;
            self.circuit.fuel.scan(whole.size())?;
            let Quantifiers { numbers, by_address, .. } = &mut self.quantifiers;
            let is_of_goal =
                |it| matches!(it, Relation::GoalLiteral(..) | Relation::GoalClass | Relation::GoalEntails(_));
            let next = numbers.len();
            let quantifier = Quantifier { number: *numbers.entry(whole).or_insert(next), free: whole.free_variables() };
            by_address.insert(address, (!whole.reads(is_of_goal)).then(|| Rc::new(quantifier)));
        }
        Ok(self.quantifiers.by_address[&address].clone())
    }

    /// As [`Self::each_case`] for variables that are not bound, but in no set order, and without the values for which
    /// an equation or a fact makes `cond` false.
    pub(super) fn each_instance(
        &mut self,
        variables: &[VariableId],
        cond: &Cond,
        outer: &Bindings,
        visit: &mut Visit<Self>,
    ) -> Budgeted<()> {
        if variables.is_empty() || !can_narrow(cond) {
            return self.each_case(variables, outer, visit);
        }
        let (mut keys, fuel) = (outer.open_variables(), Rc::clone(&self.circuit.fuel));
        keys.retain(|&variable| self.is_key(variable, cond));
        let facts = self.analysis.vocabulary.known(&fuel);
        self.each_case(&keys, outer, &mut |encoder, outer, conditions| {
            let mut inner = outer.clone();
            if let Some(members) = encoder.members(variables, cond, outer)? {
                return members.iter().try_for_each(|member| {
                    inner.known.extend(variables, member);
                    visit(encoder, &inner, conditions).map(|()| inner.known.pop(variables.len()))
                });
            }
            let search = facts.find_possible(variables, cond, &mut outer.known.clone(), &mut |found| {
                std::mem::swap(found, &mut inner.known);
                let visited = visit(encoder, &inner, conditions);
                std::mem::swap(found, &mut inner.known);
                visited.map(|()| false)
            });
            search.map(drop)
        })
    }

    /// Whether `cond` looks the variable up in one of the compiler's tables. Those are sparse, so it pays to know it.
    fn is_key(&self, variable: VariableId, cond: &Cond) -> bool {
        match cond {
            Cond::Holds(Relation::Facts(it), _) => self.analysis.vocabulary.is_table(*it) && cond.mentions(variable),
            Cond::And(parts) | Cond::Or(parts) => parts.iter().any(|part| self.is_key(variable, part)),
            _ => false,
        }
    }

    /// The values with which `cond` can be true, if it reads a table that starts with all the variables, as that of a
    /// family's goals does. Searching by one column at a time would try every value of all but the last.
    fn members(&mut self, bound: &[VariableId], cond: &Cond, outer: &Bindings) -> Budgeted<Option<Vec<Vec<Value>>>> {
        let (vocabulary, columns) = (&self.analysis.vocabulary, bound.len());
        let (facts, arguments) = match cond {
            Cond::Holds(Relation::Facts(facts), arguments) if vocabulary.is_table(*facts) => (*facts, arguments),
            Cond::And(parts) => {
                return parts.iter().find_map(|it| self.members(bound, it, outer).transpose()).transpose();
            }
            Cond::Or(parts) => {
                let lists = parts.iter().map(|it| self.members(bound, it, outer));
                let lists = lists.collect::<Budgeted<Option<Vec<_>>>>()?;
                return Ok(lists.map(|lists| Vec::from_iter(lists.into_iter().flatten().gather::<BTreeSet<_>>())));
            }
            _ => return Ok(None),
        };
        let table = &vocabulary.facts[facts];
        let starts = arguments.iter().map(|it| it.as_variable()).take(columns).eq(bound.iter().copied().map(Some))
            && table.domains[..columns] == vocabulary.variables.domains(bound);
        let rest = arguments.iter().skip(columns).map(|it| outer.known.known(it)).gather::<Option<Vec<_>>>();
        let Some(rest) = rest.filter(|_| starts) else { return Ok(None) };
        let index = self.quantifiers.indexes.entry((facts, columns)).or_insert_with(|| {
            self.circuit.charge(table.len());
            let mut index = Index::default();
            table.tuples().for_each(|mut tuple| index.entry(tuple.split_off(columns)).or_default().push(tuple));
            index
        });
        let members = index.get(&rest).cloned().unwrap_or_default();
        self.circuit.spend(1 + members.len()).map(|()| Some(members))
    }
}
