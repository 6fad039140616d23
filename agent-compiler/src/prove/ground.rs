//! Turns formulas and conditions into circuits.

use super::bindings::{Bindings, Call};
use super::budget::Budgeted;
use super::circuit::Bit;
use super::leaf::{Fact, Leaf};
use super::logic::Logic;
use crate::logic::written::{free_variables, variables_of};
use crate::model::{Atom, DefId, Formula, FormulaKind, PredicateKind, Term};

/// What grounding a formula costs besides its parts.
pub const NODE_STEPS: usize = 2;

pub fn atom_steps(atom: &Atom) -> usize {
    1 + 2 * atom.arguments.len()
}

/// One part of a formula to be believed.
pub struct Part<'p> {
    pub formula: Bit,
    pub written: &'p Formula,
    pub bindings: &'p Bindings,
}

impl Logic<'_> {
    /// The states in which a condition holds.
    pub fn condition(&mut self, condition: &Formula, bindings: &Bindings) -> Budgeted<Bit> {
        let grounded = self.ground(condition, bindings)?;
        self.without_derived(grounded)
    }

    /// With `def`s unfolded, static atoms and comparisons evaluated, and derived atoms opaque.
    pub fn ground(&mut self, formula: &Formula, bindings: &Bindings) -> Budgeted<Bit> {
        self.circuit.budget.spend(NODE_STEPS)?;
        match &formula.kind {
            FormulaKind::Constant(value) => Ok(Bit::constant(*value)),
            FormulaKind::Atom(atom) if atom.arguments.iter().all(|it| bindings.knows(it)) => {
                Ok(self.atom(atom, bindings))
            }
            FormulaKind::Atom(atom) => {
                let variables = variables_of(&atom.arguments);
                self.in_some_case(&variables, bindings, &mut |logic, known| Ok(logic.atom(atom, known)))
            }
            FormulaKind::Use(def, arguments) => self.unfold(*def, arguments, bindings),
            FormulaKind::Compare(comparison, left, right) if bindings.knows(left) && bindings.knows(right) => {
                Ok(Bit::constant(comparison.holds(bindings.value(left), bindings.value(right))))
            }
            FormulaKind::Compare(comparison, left, right) => {
                self.in_some_case(&variables_of([left, right]), bindings, &mut |_, known| {
                    Ok(Bit::constant(comparison.holds(known.value(left), known.value(right))))
                })
            }
            FormulaKind::Not(inner) => Ok(!self.ground(inner, bindings)?),
            FormulaKind::And(parts) => self.conjunction(parts, true, bindings),
            FormulaKind::Or(parts) => Ok(!self.conjunction(parts, false, bindings)?),
            FormulaKind::Implies(left, right) => {
                let left = self.ground(left, bindings)?;
                let right = if left == Bit::FALSE { Bit::TRUE } else { self.ground(right, bindings)? };
                Ok(self.circuit.or(!left, right))
            }
            FormulaKind::Iff(left, right) => {
                let (left, right) = (self.ground(left, bindings)?, self.ground(right, bindings)?);
                Ok(self.circuit.choose(left, right, !right))
            }
            FormulaKind::Forall(variables, body) => {
                self.foresee_quantifier(variables, body)?;
                Ok(!self.in_some_case(variables, bindings, &mut |logic, inner| Ok(!logic.ground(body, inner)?))?)
            }
            FormulaKind::Exists(variables, body) => {
                self.foresee_quantifier(variables, body)?;
                self.in_some_case(variables, bindings, &mut |logic, inner| logic.ground(body, inner))
            }
            FormulaKind::Believes(inner) => self.modality(Self::believed, inner, bindings),
            FormulaKind::Goal(inner) => self.modality(Self::wanted, inner, bindings),
        }
    }

    /// `B` or `G` of a formula.
    pub fn modality(
        &mut self,
        holds: fn(&mut Self, Bit) -> Budgeted<Bit>,
        formula: &Formula,
        bindings: &Bindings,
    ) -> Budgeted<Bit> {
        self.in_some_case(&free_variables(formula), bindings, &mut |logic, known| {
            let grounded = logic.ground(formula, known)?;
            holds(logic, grounded)
        })
    }

    /// Of the parts, or else of their negations.
    fn conjunction(&mut self, parts: &[Formula], positive: bool, bindings: &Bindings) -> Budgeted<Bit> {
        let mut bits = Vec::new();
        for part in parts {
            match self.ground(part, bindings)?.signed(positive) {
                Bit::FALSE => return Ok(Bit::FALSE),
                bit => bits.push(bit),
            }
        }
        Ok(self.circuit.all(bits))
    }

    fn atom(&mut self, atom: &Atom, known: &Bindings) -> Bit {
        self.circuit.budget.charge(atom_steps(atom));
        let Some(fact) = Fact::new(self.program, atom.predicate, &known.values(&atom.arguments)) else {
            return Bit::FALSE;
        };
        match (self.program.predicates[atom.predicate].kind, self.statics) {
            (PredicateKind::Static, Some(statics)) => Bit::constant(statics.contains(&fact)),
            (PredicateKind::Static | PredicateKind::Closed, _) => self.circuit.leaf(Leaf::Closed(fact)),
            (PredicateKind::Open, _) => self.circuit.leaf(Leaf::Open(fact)),
            (PredicateKind::Derived(_), _) => self.circuit.leaf(Leaf::Derived(fact)),
        }
    }

    fn unfold(&mut self, id: DefId, arguments: &[Term], outer: &Bindings) -> Budgeted<Bit> {
        let def = &self.program.defs[id];
        let Some(Call { bindings, within_types }) = self.call(&def.parameters, arguments, outer)? else {
            return Ok(Bit::FALSE);
        };
        let key = (id, bindings);
        let body = match self.unfolded.get(&key) {
            Some(&body) => body,
            None => {
                let body = self.ground(&def.body, &key.1)?;
                *self.unfolded.entry(key).or_insert(body)
            }
        };
        Ok(self.circuit.and(within_types, body))
    }

    /// Splits a formula, whose variables are known, at its outer `&&` and `forall`, those of `def`s too.
    pub fn each_part(
        &mut self,
        written: &Formula,
        bindings: &Bindings,
        visit: &mut dyn FnMut(&mut Self, Part) -> Budgeted<()>,
    ) -> Budgeted<()> {
        self.circuit.budget.spend(2)?;
        let formula = match &written.kind {
            FormulaKind::And(parts) => return parts.iter().try_for_each(|part| self.each_part(part, bindings, visit)),
            FormulaKind::Forall(variables, body) => {
                return self.each_case(variables, bindings, &mut |logic, inner, _| logic.each_part(body, inner, visit));
            }
            FormulaKind::Use(def, arguments) => {
                let def = &self.program.defs[*def];
                match self.call(&def.parameters, arguments, bindings)? {
                    Some(call) => return self.each_part(&def.body, &call.bindings, visit),
                    None => Bit::FALSE,
                }
            }
            _ => self.ground(written, bindings)?,
        };
        visit(self, Part { formula, written, bindings })
    }
}
