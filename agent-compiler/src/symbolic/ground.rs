//! The grounder: conditions and pure formulas as circuits.

use super::bindings::Call;
use super::{Bindings, Bit, Encoder, Leaf};
use crate::gather::Gather;
use crate::logic::atoms::GroundAtom;
use crate::logic::cond::{Cond, QuestionId, Relation, is_held_or_implied};
use crate::logic::fuel::Budgeted;
use crate::logic::prop::Prop;
use crate::logic::written::variables_of;
use crate::model::{DefId, Term, Value};

/// What grounding a condition costs besides its parts.
pub const NODE_STEPS: usize = 2;

pub fn atom_steps(arguments: usize) -> usize {
    1 + 2 * arguments
}

impl<'a> Encoder<'a> {
    /// The states in which a condition holds.
    pub fn condition(&mut self, condition: &'a Cond, bindings: &Bindings) -> Budgeted<Bit> {
        let grounded = self.ground(condition, bindings)?;
        self.without_derived(grounded)
    }

    /// The states in which a relation has a tuple.
    pub fn has_tuple(&mut self, relation: Relation, tuple: &[Value]) -> Budgeted<Bit> {
        let holds = self.holds(relation, tuple)?;
        self.without_derived(holds)
    }

    /// With `def`s unfolded, facts and comparisons evaluated, and derived atoms opaque.
    pub(super) fn ground(&mut self, cond: &'a Cond, bindings: &Bindings) -> Budgeted<Bit> {
        if let Cond::Not(inner) = cond {
            return Ok(!self.ground(inner, bindings)?);
        }
        self.circuit.spend(NODE_STEPS)?;
        match cond {
            Cond::Holds(Relation::Def(def), arguments) => self.unfold(*def, arguments, bindings),
            Cond::Holds(..) | Cond::Within(..) if cond.terms().iter().all(|it| bindings.knows(it)) => {
                self.atom(cond, bindings)
            }
            Cond::Holds(..) | Cond::Within(..) => {
                self.in_some_case(&variables_of(cond.terms()), &Cond::TRUE, bindings, &mut |it, case| {
                    it.atom(cond, case)
                })
            }
            Cond::And(parts) => self.conjunction(parts, true, bindings),
            Cond::Or(parts) => Ok(!self.conjunction(parts, false, bindings)?),
            Cond::Iff(left, right) => {
                let (left, right) = (self.ground(left, bindings)?, self.ground(right, bindings)?);
                Ok(self.circuit.iff(left, right))
            }
            Cond::Exists(variables, body) => self.exists(cond, variables, body, bindings),
            Cond::AnyAdopted(body) => self.any_adopted(body, bindings),
            Cond::Count(variables, body, total) => self.count(variables, body, total, bindings),
            Cond::Const(_) | Cond::Not(_) => Ok(Bit::constant(*cond == Cond::TRUE)),
        }
    }

    /// Of the parts, or else of their negations.
    fn conjunction(&mut self, parts: &'a [Cond], positive: bool, bindings: &Bindings) -> Budgeted<Bit> {
        let mut bits = Vec::new();
        for (at, part) in parts.iter().enumerate() {
            if is_held_or_implied(&parts[at..], !positive) {
                continue;
            }
            match self.ground(part, bindings)?.signed(positive) {
                Bit::FALSE => return Ok(Bit::FALSE),
                bit => bits.push(bit),
            }
        }
        Ok(self.circuit.all(bits))
    }

    /// Its variables are known.
    fn atom(&mut self, atom: &Cond, bindings: &Bindings) -> Budgeted<Bit> {
        match atom {
            Cond::Holds(relation, arguments) => self.holds(*relation, &bindings.known.values(arguments)),
            _ => Ok(Bit::constant(matches!(atom, Cond::Within(it, all) if all.contains(bindings.known.value(it))))),
        }
    }

    pub(super) fn holds(&mut self, relation: Relation, tuple: &[Value]) -> Budgeted<Bit> {
        self.circuit.charge(atom_steps(tuple.len()));
        let vocabulary = &self.analysis.vocabulary;
        match relation {
            Relation::Facts(facts) => Ok(Bit::constant(vocabulary.facts[facts].contains(tuple))),
            // It is read only beside `Held`, so it may as well include that.
            Relation::Implied(predicate, positive) => {
                let atom = self.holds(Relation::Atom(predicate), tuple)?;
                if atom == Bit::FALSE { Ok(atom) } else { self.believed(atom.signed(positive)) }
            }
            Relation::Believed(question) => {
                let formula = self.question(question, tuple)?;
                self.believed(formula)
            }
            Relation::GoalLiteral(predicate, positive) => Ok(self.goal_has_literal(predicate, tuple, positive)),
            Relation::GoalClass => Ok(self.goal_has_class(tuple[0] as usize)),
            Relation::GoalEntails(question) => {
                let formula = self.question(question, tuple)?;
                self.goal_entails(formula)
            }
            _ => Ok(Leaf::of(vocabulary, relation, tuple).map_or(Bit::FALSE, |leaf| self.circuit.leaf(leaf))),
        }
    }

    fn question(&mut self, question: QuestionId, tuple: &[Value]) -> Budgeted<Bit> {
        let question = &self.analysis.vocabulary.questions[question];
        self.ground(&question.formula, &Bindings::of(&question.variables, tuple))
    }

    fn unfold(&mut self, id: DefId, arguments: &[Term], outer: &Bindings) -> Budgeted<Bit> {
        let def = &self.analysis.vocabulary.defs[&id];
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

    /// A pure formula that is ground already.
    pub(super) fn prop(&mut self, prop: &Prop) -> Budgeted<Bit> {
        self.circuit.spend(NODE_STEPS)?;
        Ok(match prop {
            Prop::Const(value) => Bit::constant(*value),
            Prop::Literal(literal) => match self.analysis.vocabulary.atoms.decode(literal.atom()) {
                GroundAtom::Atom(predicate, tuple) => self.holds(Relation::Atom(predicate), &tuple)?,
                GroundAtom::Sentence(number) => self.circuit.leaf(Leaf::Sentence(number)),
            }
            .signed(literal.is_positive()),
            Prop::And(parts) | Prop::Or(parts) => {
                let parts = parts.iter().map(|part| self.prop(part)).gather::<Budgeted<_>>()?;
                if matches!(prop, Prop::And(_)) { self.circuit.all(parts) } else { self.circuit.any(parts) }
            }
            Prop::Iff(left, right) => {
                let (left, right) = (self.prop(left)?, self.prop(right)?);
                self.circuit.iff(left, right)
            }
        })
    }
}
