//! What a check means, worked out on the reference interpreter with the naive evaluator.

use crate::naive::{Edge, Structure};
use agent_judge::Interpreter;
use agent_judge::reference::{Assumptions, Bindings, Instance, PlanStep, Reading, Stop, Successor, Transition};
use dribble_agent_check::internal::Property as Formula;
use dribble_agent_compiler::model::{self, Check, GoalKind, Property, PropertyKind, Temporal};
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

const MOST_STATES: usize = 600;

/// A plan or goal base overflowed, or there are too many states.
#[derive(Debug)]
pub struct Undecided;

pub struct Oracle {
    check: &'static Check,
    successors: RefCell<HashMap<Interpreter, Rc<[Successor]>>>,
}

/// All that can be reached from state 0, to which no edge returns.
pub struct Graph {
    pub states: Vec<Interpreter>,
    /// In the order of each state's [`Oracle::successors`].
    pub edges: Vec<Vec<Edge>>,
    starts_at_first_moment: bool,
    /// For each atom, its value in each state.
    atoms: Vec<Vec<bool>>,
}

impl Graph {
    pub fn with_structure<T>(&self, judge: impl FnOnce(&Structure) -> T) -> T {
        judge(&Structure { edges: &self.edges, atom: &|state, it| self.atoms[it.index][state], jump: &|_, _| None })
    }
}

impl Oracle {
    pub fn new(check: &'static Check) -> Self {
        Self { check, successors: RefCell::default() }
    }

    pub fn successors(&self, state: &Interpreter) -> Result<Rc<[Successor]>, Undecided> {
        if !self.successors.borrow().contains_key(state) {
            let all = state.successors(Assumptions::of(self.check)).map_err(|_| Undecided)?;
            self.successors.borrow_mut().insert(state.clone(), all.into());
        }
        Ok(self.successors.borrow()[state].clone())
    }

    pub fn graph(&self, root: &Interpreter, starts_at_first_moment: bool) -> Result<Graph, Undecided> {
        let (mut states, mut edges) = (vec![root.clone()], Vec::new());
        let (mut numbers, mut fair_moves) = (HashMap::new(), HashMap::new());
        while let Some(state) = states.get(edges.len()) {
            let successors = self.successors(state)?;
            let edge = |next: &Successor| {
                let to = *numbers.entry(next.state.clone()).or_insert_with(|| {
                    states.push(next.state.clone());
                    states.len() - 1
                });
                let unused = fair_moves.len() as u32;
                let fair = next.fair.clone().map(|text| *fair_moves.entry(text).or_insert(unused));
                let lanes = if next.state.has_lanes() { next.state.are_running() } else { Vec::new() };
                let running = lanes.into_iter().fold(0, |bits, is_running| bits << 1 | u32::from(is_running));
                Edge { to, turn: next.is_turn, fair, running }
            };
            edges.push(successors.iter().map(edge).collect());
            if states.len() > MOST_STATES {
                return Err(Undecided);
            }
        }
        Ok(Graph { states, edges, starts_at_first_moment, atoms: Vec::new() })
    }

    /// Spells out the quantifiers, and adds the property's atoms to the graph.
    pub fn formula(&self, graph: &mut Graph, of: &'static Property, bindings: &Bindings) -> Result<Formula, Undecided> {
        use PropertyKind::*;
        let program = &graph.states[0].context().program;
        let mut part = |part| self.formula(graph, part, bindings).map(Box::new);
        Ok(match &of.kind {
            Not(p) => Formula::Not(part(p)?),
            AllPaths(p) => Formula::AllPaths(part(p)?),
            SomePath(p) => Formula::SomePath(part(p)?),
            Next(p) => Formula::Next(part(p)?),
            Always(p) => Formula::Always(part(p)?),
            Eventually(p) => Formula::Eventually(part(p)?),
            Implies(p, q) => Formula::Or(vec![Formula::Not(part(p)?), *part(q)?]),
            Iff(p, q) => Formula::Iff(part(p)?, part(q)?),
            Temporal(operator, p, q) => binary(*operator)(part(p)?, part(q)?),
            And(parts) => Formula::And(parts.iter().map(|p| Ok(*part(p)?)).collect::<Result<_, _>>()?),
            Or(parts) => Formula::Or(parts.iter().map(|p| Ok(*part(p)?)).collect::<Result<_, _>>()?),
            Forall(variables, body) | Exists(variables, body) => {
                let copies = bindings.extensions(program, variables).map(|it| self.formula(graph, body, &it));
                let join = if matches!(of.kind, Forall(..)) { Formula::And } else { Formula::Or };
                join(copies.collect::<Result<_, _>>()?)
            }
            atom => {
                let is_first = |number| number == 0 && graph.starts_at_first_moment;
                let values = graph.states.iter().zip(0..).map(|(it, at)| self.atom(it, is_first(at), atom, bindings));
                let values = values.collect::<Result<_, _>>()?;
                graph.atoms.push(values);
                Formula::atom(graph.atoms.len() - 1, &[])
            }
        })
    }

    fn atom(
        &self,
        state: &Interpreter,
        is_first: bool,
        atom: &'static PropertyKind,
        bindings: &Bindings,
    ) -> Result<bool, Undecided> {
        let context = state.context();
        let entails = |premise, formula| context.entails(premise, &context.ground(formula, bindings));
        Ok(match atom {
            PropertyKind::Condition(condition) => state.holds(condition, bindings),
            PropertyKind::Init => is_first,
            PropertyKind::Done => state.stop() == Some(Stop::Done),
            PropertyKind::Blocked => state.stop() == Some(Stop::Blocked),
            PropertyKind::Idle => state.stop() == Some(Stop::Idle),
            PropertyKind::Stopped => state.stop().is_some(),
            PropertyKind::Committed(steps) => state.is_committed_to(steps, bindings),
            PropertyKind::EnabledStep(it) => state.doing(&PlanStep::new(&context.program, it, bindings)).is_some(),
            PropertyKind::EnabledRule(it) => {
                let instance = Instance { rule: it.rule, values: bindings.evaluate_all(&it.values) };
                state.offering(&Transition::Rule(instance)).is_some()
            }
            PropertyKind::Achieves { goal, failure: second } | PropertyKind::Maintains { goal, trigger: second } => {
                let second = context.ground(second, bindings);
                state.goals.keys().filter(|active| entails(active.meaning(context), goal)).any(|active| {
                    let own = match (atom, active.kind(context)) {
                        (PropertyKind::Achieves { .. }, GoalKind::Achieve { unless }) => unless.as_ref(),
                        (PropertyKind::Maintains { .. }, GoalKind::Maintain { when, .. }) => Some(when),
                        _ => return false,
                    };
                    own.map_or(!second.is_consistent(), |own| {
                        context.ground(own, &active.bindings(context)).is_equivalent(&second)
                    })
                })
            }
            PropertyKind::Intends(formula) => {
                state.goals.values().flat_map(|it| it.entries.keys()).any(|&subgoal| entails(subgoal, formula))
            }
            PropertyKind::Can(moves, then) => self.after(state, moves, then, bindings)?.unwrap_or(false),
            PropertyKind::After(moves, then) => self.after(state, moves, then, bindings)?.unwrap_or(true),
            other => panic!("{other:?} is no atom"),
        })
    }

    /// `None` if the moves cannot be made.
    fn after(
        &self,
        state: &Interpreter,
        moves: &'static [model::MetaAction],
        then: &'static Property,
        bindings: &Bindings,
    ) -> Result<Option<bool>, Undecided> {
        let mut state = state.clone();
        for made in moves {
            let Some(next) = state.after(made, bindings).map_err(|_| Undecided)? else { return Ok(None) };
            state = next;
        }
        let mut graph = if is_temporal(then) {
            self.graph(&state, false)?
        } else {
            let edges = vec![vec![Edge { to: 0, turn: true, fair: None, running: 0 }]];
            Graph { states: vec![state], edges, starts_at_first_moment: false, atoms: Vec::new() }
        };
        let formula = self.formula(&mut graph, then, bindings)?;
        Ok(Some(graph.with_structure(|it| it.all_paths(&formula)[0])))
    }
}

fn binary(operator: Temporal) -> fn(Box<Formula>, Box<Formula>) -> Formula {
    match operator {
        Temporal::Until => Formula::Until,
        Temporal::WeakUntil => Formula::WeakUntil,
        Temporal::Unless => Formula::Unless,
        Temporal::LeadsTo => Formula::LeadsTo,
        Temporal::Ensures => Formula::Ensures,
    }
}

fn is_temporal(property: &Property) -> bool {
    use PropertyKind::*;
    match &property.kind {
        Next(_) | Always(_) | Eventually(_) | Temporal(..) => true,
        Not(p) | AllPaths(p) | SomePath(p) | Forall(_, p) | Exists(_, p) => is_temporal(p),
        Implies(p, q) | Iff(p, q) => is_temporal(p) || is_temporal(q),
        And(parts) | Or(parts) => parts.iter().any(is_temporal),
        _ => false,
    }
}
