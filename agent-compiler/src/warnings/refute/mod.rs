//! Shows that something cannot hold, whatever is believed and wanted.
//!
//! It is a first-order tableau. It keeps variables as symbols, so its cost follows the text and not the types. It
//! may miss a contradiction, and gives up when its budget is spent, but it never finds one where there is none.
//!
//! The SAT solver cannot take its place: to ground one variable of a thousand values is past a question's budget, and
//! the host may adopt goals that no circuit has a leaf for.

mod axioms;
mod claim;
mod made;
mod ranges;
mod tableau;
mod translate;

pub use axioms::Axiom;
pub use claim::Claim;
pub use translate::{Scope, Translator};

use crate::analyse::Analysis;
use crate::gather::Gather;
use crate::ids::Id;
use crate::logic::fuel::{Budgeted, Fuel, OverBudget};
use crate::model::VariableId;
use axioms::{Assumed, Axioms};
use translate::Signature;

/// Steps for one question, and for all of a program's, besides the one that each token earns.
const STEPS_PER_QUESTION: u64 = 4_000;
const STEPS_PER_PROGRAM: u64 = 300_000;

/// For what the tableau cannot express, or not cheaply. It ends the question as a spent budget does: with no warning.
const GIVE_UP: OverBudget = OverBudget::Steps;

/// The budget of the current question, and its supply of new variables.
pub struct Effort {
    fuel: Fuel,
    variables: usize,
}

impl Effort {
    fn new(steps: u64) -> Self {
        Self { fuel: Fuel::new(steps), variables: 0 }
    }

    fn spend(&self, steps: usize) -> Budgeted<()> {
        self.fuel.burn(steps as u64)
    }

    fn new_variable(&mut self) -> VariableId {
        self.variables += 1;
        VariableId::from_index(self.variables)
    }
}

pub struct Refuter<'p> {
    signature: Signature<'p>,
    axioms: Axioms<'p>,
    steps: u64,
}

/// What may be taken for granted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Premise {
    /// Only what holds of every belief base. The host may set any belief.
    AnyBeliefs,
    /// Also that no atom is true unless the program itself makes it so.
    NoPercepts,
}

impl<'p> Refuter<'p> {
    pub fn new(analysis: &'p Analysis) -> Self {
        let signature = Signature::new(&analysis.vocabulary);
        Self { axioms: Axioms::of(analysis, &signature), signature, steps: STEPS_PER_PROGRAM }
    }

    /// If the claim cannot hold, the axioms that rule it out, none of them needless. Its text has `tokens` tokens.
    pub fn refute(
        &mut self,
        tokens: u32,
        premise: Premise,
        claim: impl FnOnce(&mut Translator) -> Budgeted<Claim>,
    ) -> Option<Vec<Axiom>> {
        let earned = u64::from(tokens);
        self.steps += earned;
        let granted = self.steps.min(STEPS_PER_QUESTION + 8 * earned);
        let mut effort = Effort::new(granted);
        let mut translator = Translator::new(&self.signature, &mut effort);
        let claim = claim(&mut translator).ok();
        let mentioned = translator.mentioned;
        let needed = claim.and_then(|claim| {
            let axioms = self.axioms.about(mentioned, premise);
            if axioms.is_empty() {
                return self.closes(claim, &[], &mut effort).then(Vec::new);
            }
            let mut closes = |axioms: &[Axiom]| self.closes(claim.clone(), axioms, &mut effort);
            closes(&axioms).then(|| fewest(axioms, closes))
        });
        self.steps -= granted - effort.fuel.left();
        needed
    }

    fn closes(&self, claim: Claim, axioms: &[Axiom], effort: &mut Effort) -> bool {
        let mut translator = Translator::new(&self.signature, effort);
        let laws = axioms.iter().filter_map(|axiom| if let Axiom::Law(law) = axiom { Some(*law) } else { None });
        let laws = laws.map(|law| self.axioms.law(law, &mut translator));
        let Ok(mut claims) = laws.gather::<Budgeted<Vec<Claim>>>() else { return false };
        claims.push(claim);
        tableau::closes(claims, &Assumed { all: &self.axioms, chosen: axioms }, effort).unwrap_or(false)
    }
}

/// A minimal core, by deletion: leaves out what `suffices` can do without, the last ones first.
pub fn fewest<T: Clone>(mut items: Vec<T>, mut suffices: impl FnMut(&[T]) -> bool) -> Vec<T> {
    for at in (0..items.len()).rev() {
        let item = items.remove(at);
        if !suffices(&items) {
            items.insert(at, item);
        }
    }
    items
}
