//! The checker on explicit graphs: random ones against a naive evaluator, and large ones with known answers.

use crate::naive::{Edge, Structure};
use dribble_agent_check::Limit;
use dribble_agent_check::internal::*;
use fastrand::Rng;

/// The atom that holds at the first moment. The others are the bits of `Table::atoms`.
const INIT: usize = 3;

/// State 0 is the first moment of state 1.
#[derive(Debug, Default)]
struct Table {
    edges: Vec<Vec<Edge>>,
    atoms: Vec<u64>,
    jumps: Vec<Option<usize>>,
    /// The state whose plan is full.
    full: Option<usize>,
}

struct At<'a>(&'a Table, usize);

/// In one, two or three words.
fn pack(state: usize, packer: &mut Packer) {
    packer.put(state as u64 - 1, 30);
    (0..state % 3).for_each(|_| packer.put(u64::MAX, 64));
}

impl Space for Table {
    fn cursor(&self) -> Box<dyn Cursor + '_> {
        Box::new(At(self, 0))
    }
}

impl Cursor for At<'_> {
    fn load(&mut self, state: &[u64], first: bool) {
        self.1 = if first { 0 } else { Unpacker::new(state).take(30) as usize + 1 };
    }

    fn save(&self, packer: &mut Packer) {
        pack(self.1.max(1), packer);
    }

    fn holds(&mut self, atom: &Instance) -> Result<bool, Limit> {
        Ok(self.0.holds(self.1, atom))
    }

    fn successors(&mut self, successors: &mut Successors) -> Result<(), Limit> {
        for edge in &self.0.edges[self.1] {
            let label = if edge.turn { Label::TURN } else { Label::EVENT };
            successors.push(edge.fair.map_or(label, |fair| label.fair(fair)), |packer| pack(edge.to, packer));
        }
        if self.0.full == Some(self.1) { Err(Limit::PlanFull) } else { Ok(()) }
    }

    fn jump(&mut self, _: &Instance) -> Result<bool, Limit> {
        Ok(self.0.jumps[self.1].map(|to| self.1 = to).is_some())
    }
}

impl Table {
    fn new(states: usize, mut state: impl FnMut(usize) -> (Vec<Edge>, u64)) -> Self {
        let (mut edges, mut atoms): (Vec<_>, Vec<_>) = (1..=states).map(&mut state).unzip();
        edges.insert(0, edges[0].clone());
        atoms.insert(0, atoms[0]);
        Self { edges, atoms, ..Self::default() }
    }

    fn random(random: &mut Rng) -> Self {
        let (states, fairness) = (random.usize(1..=6), random.bool());
        let edge = |random: &mut Rng, turn: bool| {
            let fair = (fairness && random.bool()).then(|| random.u32(..2) + 2 * u32::from(turn));
            Edge { to: random.usize(1..=states), turn, fair, running: 0 }
        };
        let mut table = Self::new(states, |_| {
            let turns: Vec<_> = (0..random.usize(1..=3)).map(|at| at == 0 || random.bool()).collect();
            (turns.into_iter().map(|turn| edge(random, turn)).collect(), random.u64(..8))
        });
        table.jumps = (0..states).map(|_| (random.u8(..4) > 0).then(|| random.usize(1..=states))).collect();
        table.jumps.insert(0, table.jumps[0]);
        table
    }

    fn holds(&self, state: usize, atom: &Instance) -> bool {
        if atom.index == INIT { state == 0 } else { self.atoms[state] >> atom.index & 1 == 1 }
    }

    fn decide(&self, property: &Property, max_states: u64, threads: usize) -> Decision {
        decide(self, property, &Settings { name: "test", max_states, threads })
    }

    fn follow(&self, path: &Path) -> Vec<Edge> {
        let mut state = 0;
        path.moves.iter().map(|&place| (self.edges[state][place], state = self.edges[state][place].to).0).collect()
    }
}

fn turn(to: usize) -> Edge {
    Edge { to, turn: true, fair: None, running: 0 }
}

fn atom(index: usize) -> Property {
    Property::Atom(Instance { index, values: Vec::new() })
}

fn always(p: Property) -> Property {
    Property::Always(Box::new(p))
}

fn eventually(p: Property) -> Property {
    Property::Eventually(Box::new(p))
}

fn not(p: Property) -> Property {
    Property::Not(Box::new(p))
}

/// `bits` bounds the temporal parts, each of which doubles the naive evaluator's work.
fn random_property(random: &mut Rng, depth: u32, bits: &mut u32) -> Property {
    use Property::*;
    let kind = if depth == 0 { 0 } else { random.usize(..18) };
    let cost = [0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 5][kind];
    if kind == 0 || cost > *bits {
        return atom(if random.u8(..12) == 0 { INIT } else { random.usize(..3) });
    }
    *bits -= cost;
    let mut part = || Box::new(random_property(random, depth - 1, bits));
    match kind {
        1 => Not(part()),
        2 => And(vec![*part(), *part()]),
        3 => Or(vec![*part(), *part()]),
        4 => Iff(part(), part()),
        5 => AllPaths(part()),
        6 => SomePath(part()),
        7 => Can(Instance { index: 0, values: Vec::new() }, part()),
        8 => Next(part()),
        9 => Always(part()),
        10 => Eventually(part()),
        11 => Until(part(), part()),
        12 => always(Eventually(part())),
        13 => eventually(Always(part())),
        14 => WeakUntil(part(), part()),
        15 => LeadsTo(part(), part()),
        16 => Unless(part(), part()),
        _ => Ensures(part(), part()),
    }
}

#[test]
fn random_formulas_on_random_graphs_agree_with_the_naive_evaluator() {
    let cases = std::env::var("RANDOM_CASES").map_or(6000, |cases| cases.parse().unwrap());
    let (mut held, mut loops) = (0, 0);
    for seed in 0..cases {
        let random = &mut Rng::with_seed(seed);
        let depth = random.u32(1..=5);
        let (table, property) = (Table::random(random), random_property(random, depth, &mut 6));
        let (atom, jump) =
            (|state, atom: &Instance| table.holds(state, atom), |state, _: &Instance| table.jumps[state]);
        let naive = Structure { edges: &table.edges, atom: &atom, jump: &jump };
        let answer = table.decide(&property, 100, 1).answer;
        assert_eq!(answer == Answer::Holds, naive.all_paths(&property)[0], "seed {seed}: {property:?} on {table:?}");
        match answer {
            Answer::Holds => held += 1,
            Answer::Fails(path) => {
                loops += u64::from(path.loop_start.is_some());
                naive.assert_refuted(&property, &table.follow(&path), path.loop_start);
            }
            Answer::Unknown(..) => panic!("seed {seed}: {answer:?}"),
        }
    }
    assert!(held > cases / 4 && loops > cases / 20, "too one-sided: {held} held, {loops} loops");
}

/// A square whose states go right or down, round the edges. Atom 0 holds in the far corner.
fn torus(side: usize) -> Table {
    Table::new(side * side, |state| {
        let (x, y) = ((state - 1) % side, (state - 1) / side);
        let (right, down) = ((x + 1) % side + y * side, x + (y + 1) % side * side);
        (vec![turn(right + 1), turn(down + 1)], u64::from(state == side * side))
    })
}

#[test]
fn an_invariant_has_a_shortest_counterexample() {
    let Answer::Fails(path) = torus(30).decide(&always(not(atom(0))), 900, 1).answer else { panic!() };
    assert_eq!((path.moves.len(), path.loop_start), (58, None));
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let (states, random) = (20_000, &mut Rng::with_seed(7));
    let table = Table::new(states, |state| {
        let event = Edge { to: random.usize(1..=states), turn: false, fair: (state > 10_000).then_some(0), running: 0 };
        (vec![turn(state % states + 1), turn(random.usize(1..=states)), event], u64::from(state == 12_345))
    });
    let reachable = always(Property::SomePath(Box::new(eventually(atom(0)))));
    assert_eq!(table.decide(&reachable, 20_000, 3), Decision { answer: Answer::Holds, states: 20_000 });
    for property in [always(not(atom(0))), always(eventually(atom(0))), eventually(always(not(atom(0))))] {
        let alone = table.decide(&property, 20_000, 1);
        assert!(matches!(alone.answer, Answer::Fails(_)));
        assert_eq!(table.decide(&property, 20_000, 3), alone);
    }
}

#[test]
fn a_limit_is_never_holds() {
    for property in [always(not(atom(1))), always(eventually(not(atom(1))))] {
        let mut table = torus(10);
        assert_eq!(table.decide(&property, 100, 1), Decision { answer: Answer::Holds, states: 100 });
        assert_eq!(table.decide(&property, 99, 1).answer, Answer::Unknown(Limit::States, None));
        table.full = Some(3);
        let path = Path { moves: vec![0, 0], loop_start: None };
        assert_eq!(table.decide(&property, 100, 1).answer, Answer::Unknown(Limit::PlanFull, Some(path)));
    }
}

#[test]
fn a_limit_hides_no_violation_that_was_reached() {
    let mut table = torus(10);
    (table.full, table.atoms[11]) = (Some(2), 1);
    let answer = table.decide(&always(not(atom(0))), 100, 1).answer;
    assert_eq!(answer, Answer::Fails(Path { moves: vec![1], loop_start: None }));
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    let table = Table::new(100_000, |state| (vec![turn(100_000.min(state + 1))], u64::from(state == 100_000)));
    assert_eq!(table.decide(&eventually(always(atom(0))), u64::MAX, 2).answer, Answer::Holds);
}

#[test]
fn many_recurrences_need_no_large_automaton() {
    let table = Table::new(40, |state| (vec![turn(state % 40 + 1), turn(state)], 1 << (state + INIT)));
    let recurrences = || (1..=40).map(|state| always(eventually(atom(state + INIT)))).collect();
    let Answer::Fails(path) = table.decide(&not(Property::And(recurrences())), 40, 1).answer else { panic!() };
    assert_eq!((path.moves.len(), path.loop_start), (40, Some(0)));
    assert_eq!(table.decide(&Property::Or(recurrences()), 40, 1).answer, Answer::Holds);
}
