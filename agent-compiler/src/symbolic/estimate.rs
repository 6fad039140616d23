//! What grounding will cost, known ahead.
//!
//! The lower bound counts only work that is sure to be done, and so refuses nothing that would have fitted the budget.

use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

use super::bindings::CASE_STEPS;
use super::ground::{NODE_STEPS, atom_steps};
use super::{Bindings, Encoder};
use crate::analyse::Vocabulary;
use crate::gather::Gather;
use crate::limits::PROOF_STEPS;
use crate::logic::cond::{Cond, Relation};
use crate::logic::evaluate::can_narrow;
use crate::logic::fuel::{Budgeted, OverBudget};
use crate::logic::written::variables_of;
use crate::model::{DefId, Term, VariableId};

/// The most instances of atoms in a guard that is grounded as it stands.
const CHEAP_ATOMS: u64 = 20_000;

impl Encoder<'_> {
    /// Gives up at once on a quantifier that is far past any budget.
    pub(super) fn foresee_quantifier(&self, variables: &[VariableId], body: &Cond) -> Budgeted<()> {
        let mut estimate = Estimate::new(&self.analysis.vocabulary);
        // The whole budget counts, not what is left of it: a `def` may have been unfolded, and paid for, before.
        let fits = estimate.quantifier(variables, body, &[]) <= PROOF_STEPS;
        if fits { Ok(()) } else { Err(OverBudget::Steps) }
    }

    /// A guard compares each write with each other, and with each atom read after it. Where that has too many
    /// instances, it is cheaper to compose the circuits of what the guard was derived from.
    pub fn is_cheap(&self, guard: &Cond, bindings: &Bindings) -> bool {
        let mut known = bindings.known.variables().gather();
        Estimate::new(&self.analysis.vocabulary).most_atoms(guard, &mut known) <= CHEAP_ATOMS
    }
}

struct Estimate<'a> {
    vocabulary: &'a Vocabulary,
    /// A `def` is grounded once for each tuple of arguments, so only its first use counts.
    unfolded: FxHashSet<DefId>,
}

impl<'a> Estimate<'a> {
    fn new(vocabulary: &'a Vocabulary) -> Self {
        Self { vocabulary, unfolded: FxHashSet::default() }
    }

    fn cases(&self, variables: &[VariableId]) -> u64 {
        variables.iter().fold(1, |cases, &it| cases.saturating_mul(self.vocabulary.variables.domain(it).size()))
    }

    fn most_atoms(&self, cond: &Cond, known: &mut BTreeSet<VariableId>) -> u64 {
        match cond {
            Cond::Const(_) | Cond::Holds(..) | Cond::Within(..) => {
                self.cases(&Vec::from_iter(variables_of(cond.terms()).into_iter().filter(|it| !known.contains(it))))
            }
            Cond::Not(inner) | Cond::AnyAdopted(inner) => self.most_atoms(inner, known),
            Cond::And(parts) | Cond::Or(parts) => {
                parts.iter().map(|part| self.most_atoms(part, known)).fold(0, u64::saturating_add)
            }
            Cond::Iff(left, right) => self.most_atoms(left, known).saturating_add(self.most_atoms(right, known)),
            Cond::Exists(variables, body) | Cond::Count(variables, body, _) => {
                known.extend(variables);
                self.most_atoms(body, known).saturating_mul(self.cases(variables))
            }
        }
    }

    fn quantifier(&mut self, variables: &[VariableId], body: &Cond, varying: &[VariableId]) -> u64 {
        if can_narrow(body) {
            return 0;
        }
        let each = self.steps(body, &[varying, variables].concat()).saturating_add(CASE_STEPS);
        each.saturating_mul(self.cases(variables))
    }

    /// The fewest for each of the cases, which differ in the values of `varying`.
    fn steps(&mut self, cond: &Cond, varying: &[VariableId]) -> u64 {
        let inside = match cond {
            Cond::Not(inner) => return self.steps(inner, varying),
            Cond::Const(_) | Cond::Within(..) | Cond::AnyAdopted(_) | Cond::Count(..) => 0,
            Cond::Holds(Relation::Def(def), arguments) => self.unfolding(*def, arguments, varying),
            Cond::Holds(_, arguments) => atom_steps(arguments.len()) as u64,
            Cond::And(parts) | Cond::Or(parts) => {
                // A part that comes to a constant may spare those after it.
                let sure = parts.iter().take_while(|part| is_monotone(part.unsigned().0)).count();
                parts.iter().take(sure + 1).map(|part| self.steps(part, varying)).fold(0, u64::saturating_add)
            }
            Cond::Iff(left, right) => self.steps(left, varying).saturating_add(self.steps(right, varying)),
            // It is grounded once for each tuple of its free variables.
            Cond::Exists(..) if !varying.iter().all(|&it| cond.mentions(it)) => 0,
            Cond::Exists(variables, body) => self.quantifier(variables, body, varying),
        };
        inside.saturating_add(NODE_STEPS as u64)
    }

    /// An argument that may be outside its type stands behind a test of that, so it is not counted.
    fn unfolding(&mut self, id: DefId, arguments: &[Term], varying: &[VariableId]) -> u64 {
        let def = &self.vocabulary.defs[&id];
        let passed =
            |&variable| Some(def.parameters[arguments.iter().position(|it| it.as_variable() == Some(variable))?]);
        match varying.iter().map(passed).gather::<Option<Vec<_>>>() {
            Some(varying) if self.unfolded.insert(id) => self.steps(&def.body, &varying),
            _ => 0,
        }
    }
}

/// Whether it only joins leaves. It is then true if they all are and false if none is, so never a constant.
fn is_monotone(cond: &Cond) -> bool {
    match cond {
        Cond::Holds(relation, _) => matches!(relation, Relation::Atom(_) | Relation::Held(..)),
        Cond::And(parts) | Cond::Or(parts) => parts.iter().all(is_monotone),
        Cond::Exists(_, body) => is_monotone(body),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analyse::{Analysis, analyse};
    use crate::logic::fuel::Fuel;
    use crate::symbolic::{Circuit, FanIn};

    fn analysis(size: u32, condition: &str) -> Analysis {
        let long = ["r(x)"; 30].join(" && ");
        let items = format!("pred p(N), r(N), q; def row(x: N) = {long} && forall y: N {{ p(y) || x < y }};");
        let text = format!("mod m {{ type N = 0..{size}; {items} action a if {condition}; }}");
        analyse(&crate::resolve_text(&text).unwrap()).unwrap()
    }

    fn condition(analysis: &Analysis) -> &Cond {
        &analysis.actions.values().as_slice()[0].precondition
    }

    /// The steps that are charged, unless the condition is refused; and the gates that were made.
    fn ground(analysis: &Analysis) -> (Option<u64>, usize) {
        let mut encoder = Encoder::new(analysis, Circuit::new(FanIn::Any, Fuel::new(PROOF_STEPS)));
        let grounded = encoder.ground(condition(analysis), &Bindings::default());
        let spent = grounded.ok().map(|_| PROOF_STEPS - encoder.circuit.fuel.left());
        (spent, encoder.circuit.leaf(crate::symbolic::Leaf::Selector(0)).number())
    }

    const OVER_PAIRS: [&str; 5] = [
        "forall x: N, y: N { p(x) && p(y) -> x == y }",
        "forall x: N, y: N { x < y || q }",
        "forall x: N { p(x) -> exists y: N { p(y) && x != y } }",
        "forall x: N { !q || row(x) }",
        "exists x: N { B(row(x) <-> row(x)) }",
    ];

    #[test]
    fn a_condition_far_past_the_budget_is_refused_before_it_is_grounded() {
        for text in OVER_PAIRS {
            assert!(matches!(ground(&analysis(65_536, text)), (None, ..=2)), "{text}");
        }
    }

    #[test]
    fn it_never_counts_more_than_is_spent() {
        let with_short_cuts = [
            "forall x: N { x == 0 -> row(x) }",
            "forall x: N { p(x + 39) && row(x) }",
            "forall x: N { (q && !q) && row(x) }",
            "forall x: N { (p(x) || !p(x)) && row(x + 1) }",
            "forall x: N, y: N { row(x) }",
            "forall x: N { p(x) <-> exists y: N { r(y) } }",
        ];
        for text in OVER_PAIRS.into_iter().chain(with_short_cuts) {
            let analysis = analysis(40, text);
            let least = Estimate::new(&analysis.vocabulary).steps(condition(&analysis), &[]);
            assert!(matches!(ground(&analysis), (Some(spent), _) if least <= spent), "{text}");
        }
    }
}
