//! Hands circuits to the SAT solver.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};
use rustc_hash::{FxHashMap, FxHashSet};

use super::circuit::{Bit, Circuit, Gate};
use super::leaf::Leaf;
use crate::gather::Gather;
use crate::logic::fuel::Budgeted;

/// The leaves that are true. All others are false.
pub type Model = BTreeSet<Leaf>;

/// What the solver's work costs in steps of the budget.
const SOLVER_STEPS: usize = 20;
const CLAUSE_STEPS: usize = 3;
const CONFLICT_STEPS: u64 = 50;
const LEARNT_LITERAL_STEPS: u64 = 8;
/// About the most propagations between two looks at the budget.
const SLICE: u32 = 10_000_000;
/// The solver reads a clause again whenever a literal in it turns false, and does not count that work.
const WIDEST_CLAUSE: usize = 32;
/// The most tries to make a model smaller.
const SHRINKS: usize = 40;

/// Counts the steps that conflicts cost, and pauses the solver after a slice of them.
#[derive(Clone, Default)]
struct Meter {
    conflicts_left: Rc<Cell<u32>>,
    steps: Rc<Cell<u64>>,
}

impl Callbacks for Meter {
    fn on_new_clause(&mut self, clause: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.conflicts_left.set(self.conflicts_left.get().saturating_sub(1));
            self.steps.set(self.steps.get() + CONFLICT_STEPS + LEARNT_LITERAL_STEPS * clause.len() as u64);
        }
    }

    fn stop(&self) -> bool {
        self.conflicts_left.get() == 0
    }
}

/// Asks whether some circuits can be true together.
pub struct Query {
    solver: Solver<Meter>,
    meter: Meter,
    /// By a gate's positive output.
    literals: FxHashMap<Bit, Lit>,
    leaves: BTreeMap<Leaf, Lit>,
    /// A literal implies its bit only where some clause needs that (Plaisted and Greenbaum).
    needed: FxHashSet<Bit>,
    undefined: Vec<Bit>,
}

impl Query {
    pub fn new(circuit: &mut Circuit, required: &[Bit]) -> Budgeted<Self> {
        circuit.spend(SOLVER_STEPS)?;
        let meter = Meter::default();
        let mut query = Self {
            solver: Solver::new(SolverOpts::default(), meter.clone()),
            meter,
            literals: FxHashMap::default(),
            leaves: BTreeMap::new(),
            needed: FxHashSet::default(),
            undefined: Vec::new(),
        };
        required.iter().try_for_each(|&bit| query.require(circuit, bit))?;
        Ok(query)
    }

    pub fn leaves(&self) -> Vec<Leaf> {
        self.leaves.keys().copied().gather()
    }

    pub fn require(&mut self, circuit: &mut Circuit, root: Bit) -> Budgeted<()> {
        for part in circuit.conjuncts(root)? {
            let clause = match circuit.gate(part) {
                Gate::And(inputs) => inputs.iter().map(|&input| self.literal(circuit, !input)).gather(),
                Gate::Leaf(_) => vec![self.literal(circuit, part)],
            };
            self.add(circuit, clause)?;
        }
        self.define(circuit)
    }

    /// A literal that implies the bit, to be assumed or denied later.
    pub fn prepare(&mut self, circuit: &mut Circuit, bit: Bit) -> Budgeted<Lit> {
        let literal = self.literal(circuit, bit);
        self.define(circuit).map(|()| literal)
    }

    fn define(&mut self, circuit: &mut Circuit) -> Budgeted<()> {
        while let Some(bit) = self.undefined.pop() {
            let Gate::And(inputs) = circuit.gate(bit).clone() else { continue };
            let unless = !self.literal(circuit, bit);
            if bit.is_positive() {
                for &input in inputs.iter() {
                    let input = self.literal(circuit, input);
                    self.add(circuit, vec![unless, input])?;
                }
            } else {
                let clause = inputs.iter().map(|&input| self.literal(circuit, !input)).chain([unless]).gather();
                self.add(circuit, clause)?;
            }
        }
        Ok(())
    }

    fn add(&mut self, circuit: &mut Circuit, mut clause: Vec<Lit>) -> Budgeted<()> {
        circuit.spend(CLAUSE_STEPS + 2 * clause.len())?;
        while clause.len() > WIDEST_CLAUSE {
            clause = clause.chunks(WIDEST_CLAUSE).map(|chunk| self.name_for(chunk)).gather();
        }
        self.solver.add_clause_reuse(&mut clause);
        Ok(())
    }

    fn name_for(&mut self, disjunction: &[Lit]) -> Lit {
        let name = Lit::new(self.solver.new_var_default(), true);
        self.solver.add_clause_reuse(&mut [disjunction, &[!name]].concat());
        name
    }

    fn literal(&mut self, circuit: &Circuit, bit: Bit) -> Lit {
        let leaf = circuit.as_leaf(bit);
        if leaf.is_none() && self.needed.insert(bit) {
            self.undefined.push(bit);
        }
        let literal = *self.literals.entry(bit.positive()).or_insert_with(|| {
            // The solver tries false first, which should ask nothing of a gate and leave a leaf out of the model.
            let literal = Lit::new(self.solver.new_var_default(), leaf.is_some() || bit.is_positive());
            self.leaves.extend(leaf.map(|leaf| (leaf, literal)));
            literal
        });
        if bit.is_positive() { literal } else { !literal }
    }

    pub fn solve(&mut self, circuit: &mut Circuit) -> Budgeted<Option<Model>> {
        self.solve_assuming(circuit, &[])
    }

    /// A model in which the bit is true as well.
    pub fn solve_with(&mut self, circuit: &mut Circuit, bit: Bit) -> Budgeted<Option<Model>> {
        let literal = self.prepare(circuit, bit)?;
        self.solve_assuming(circuit, &[literal])
    }

    fn solve_assuming(&mut self, circuit: &mut Circuit, assumed: &[Lit]) -> Budgeted<Option<Model>> {
        let work = |it: &Self| it.solver.num_propagations() + 2 * it.solver.num_decisions() + it.meter.steps.get();
        loop {
            circuit.spend(SOLVER_STEPS)?;
            self.meter.conflicts_left.set((SLICE / self.solver.num_vars().max(1)).clamp(10, 2_000));
            let before = work(self);
            let answer = self.solver.solve_limited(assumed);
            circuit.fuel.charge(work(self) - before);
            if answer == lbool::FALSE {
                return Ok(None);
            } else if answer == lbool::TRUE {
                circuit.charge(self.solver.num_vars() as usize);
                let true_leaves = self.leaves.iter().filter(|(_, it)| self.solver.value_lit(**it) == lbool::TRUE);
                return Ok(Some(true_leaves.map(|(&leaf, _)| leaf).gather()));
            }
        }
    }

    /// A model with fewer beliefs and goals, so that the user reads only those that matter.
    pub fn shrink(&mut self, circuit: &mut Circuit, kept: Bit, mut model: Model) -> Model {
        let kept = self.literal(circuit, kept);
        let is_shown = |leaf: &Leaf| !matches!(leaf, Leaf::Selector(_));
        let (mut essential, mut batch) = (Model::new(), usize::MAX);
        for _ in 0..SHRINKS {
            let tried: Model = model.difference(&essential).copied().filter(is_shown).take(batch).gather();
            if tried.is_empty() {
                break;
            }
            let absent = |leaf: &Leaf| is_shown(leaf) && (!model.contains(leaf) || tried.contains(leaf));
            let denied = self.leaves.iter().filter(|(leaf, _)| absent(leaf)).map(|(_, &literal)| !literal);
            let assumed: Vec<Lit> = denied.chain([kept]).gather();
            match self.solve_assuming(circuit, &assumed) {
                Ok(Some(smaller)) => (model, batch) = (smaller, tried.len() * 2),
                Ok(None) if tried.len() == 1 => essential.extend(tried),
                Ok(None) => batch = tried.len() / 2,
                Err(_) => break,
            }
        }
        model
    }
}
