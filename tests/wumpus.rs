//! A 4 by 4 Wumpus world fits the logic budget however it is phrased, and its deductions are those of brute force.

use dribble_agent::{Literal, agent};

agent! {
    /// Named squares and a table of neighbours, with the laws as one-way implications.
    mod named {
        type Square = A1 | A2 | A3 | A4 | B1 | B2 | B3 | B4 | C1 | C2 | C3 | C4 | D1 | D2 | D3 | D4;
        static pred next_to(Square, Square);
        def adjacent(a: Square, b: Square) = next_to(a, b) || next_to(b, a);
        believe next_to(A1, A2) && next_to(A2, A3) && next_to(A3, A4) && next_to(B1, B2) && next_to(B2, B3)
            && next_to(B3, B4) && next_to(C1, C2) && next_to(C2, C3) && next_to(C3, C4) && next_to(D1, D2)
            && next_to(D2, D3) && next_to(D3, D4) && next_to(A1, B1) && next_to(B1, C1) && next_to(C1, D1)
            && next_to(A2, B2) && next_to(B2, C2) && next_to(C2, D2) && next_to(A3, B3) && next_to(B3, C3)
            && next_to(C3, D3) && next_to(A4, B4) && next_to(B4, C4) && next_to(C4, D4);

        open pred pit(Square), wumpus(Square), breeze(Square), stench(Square);
        law forall s: Square, t: Square { adjacent(s, t) && pit(t) -> breeze(s) };
        law forall s: Square { breeze(s) -> exists t: Square { adjacent(s, t) && pit(t) } };
        law forall s: Square, t: Square { adjacent(s, t) && wumpus(t) -> stench(s) };
        law forall s: Square { stench(s) -> exists t: Square { adjacent(s, t) && wumpus(t) } };
        law exists s: Square { wumpus(s) };
        law forall s: Square, t: Square { s != t -> !(wumpus(s) && wumpus(t)) };

        event found_safe(s: Square) if B(!pit(s) && !wumpus(s));
        event found_deadly(s: Square) if B(pit(s) || wumpus(s));
    }
}

agent! {
    /// Coordinates, with the laws as first beliefs and "exactly one" in a single formula.
    mod coordinates {
        type Line = 0..4;
        def adjacent(x: Line, y: Line, a: Line, b: Line) =
            (x == a && (y == b + 1 || y == b - 1)) || (y == b && (x == a + 1 || x == a - 1));

        open pred pit(Line, Line), wumpus(Line, Line), breeze(Line, Line), stench(Line, Line);
        believe forall x: Line, y: Line {
            (breeze(x, y) <-> exists a: Line, b: Line { adjacent(x, y, a, b) && pit(a, b) })
                && (stench(x, y) <-> exists a: Line, b: Line { adjacent(x, y, a, b) && wumpus(a, b) })
        };
        believe exists x: Line, y: Line { forall a: Line, b: Line { wumpus(a, b) <-> a == x && b == y } };

        event found_safe(x: Line, y: Line) if B(!pit(x, y) && !wumpus(x, y));
        event found_deadly(x: Line, y: Line) if B(pit(x, y) || wumpus(x, y));
    }
}

agent! {
    /// Numbered squares. `safe` is an atom, and the Wumpus is in no pit, so all 80 open atoms hang together.
    mod entangled {
        type Square = 0..16;
        def row_end(s: Square) = s == 3 || s == 7 || s == 11 || s == 15;
        def adjacent(s: Square, t: Square) =
            t == s + 4 || s == t + 4 || (t == s + 1 && !row_end(s)) || (s == t + 1 && !row_end(t));

        open pred pit(Square), wumpus(Square), breeze(Square), stench(Square), safe(Square);
        pred visited(Square);
        law forall s: Square { breeze(s) <-> exists t: Square { adjacent(s, t) && pit(t) } };
        law forall s: Square { stench(s) <-> exists t: Square { adjacent(s, t) && wumpus(t) } };
        law forall s: Square { safe(s) <-> !pit(s) && !wumpus(s) };
        law forall s: Square { visited(s) -> safe(s) };
        law forall s: Square { wumpus(s) -> !pit(s) };
        law exists s: Square { wumpus(s) };
        law forall s: Square, t: Square { wumpus(s) && wumpus(t) -> s == t };

        event found_safe(s: Square) if B(safe(s));
        event found_deadly(s: Square) if B(pit(s) || wumpus(s));
    }
}

agent! {
    /// The percepts are closed, and the laws speak only of visited squares.
    mod closed_percepts {
        type Line = 0..4;
        open pred pit(Line, Line), wumpus(Line, Line);
        pred visited(Line, Line), breeze(Line, Line), stench(Line, Line);
        def near_pit(x: Line, y: Line) = pit(x - 1, y) || pit(x + 1, y) || pit(x, y - 1) || pit(x, y + 1);
        def near_wumpus(x: Line, y: Line) =
            wumpus(x - 1, y) || wumpus(x + 1, y) || wumpus(x, y - 1) || wumpus(x, y + 1);

        law forall x: Line, y: Line {
            visited(x, y) -> !pit(x, y) && !wumpus(x, y)
                && (breeze(x, y) <-> near_pit(x, y)) && (stench(x, y) <-> near_wumpus(x, y))
        };
        law wumpus(_, _);
        law forall x: Line, y: Line, a: Line, b: Line { wumpus(x, y) && (a != x || b != y) -> !wumpus(a, b) };

        event found_safe(x: Line, y: Line) if B(!pit(x, y) && !wumpus(x, y));
        event found_deadly(x: Line, y: Line) if B(pit(x, y) || wumpus(x, y));
    }
}

/// A bit for each square, row by row.
type Squares = u16;

fn beside(squares: Squares) -> Squares {
    squares << 4 | squares >> 4 | (squares & 0x7777) << 1 | (squares & 0xeeee) >> 1
}

fn has(squares: Squares, square: usize) -> bool {
    squares >> square & 1 == 1
}

struct Cave {
    pits: Squares,
    wumpus: Squares,
    visited: Squares,
}

#[derive(Debug, PartialEq)]
struct Deduced {
    safe: Squares,
    deadly: Squares,
}

impl Cave {
    fn random(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let wumpus = 1 << random.u32(..16);
        let pits = random.u16(..) & random.u16(..) & random.u16(..) & !wumpus;
        Self { pits, wumpus, visited: random.u16(..) & !pits & !wumpus }
    }

    /// What holds in every cave that would give the same percepts.
    fn brute_force(&self, wumpus_avoids_pits: bool) -> Deduced {
        let fits = |guess, real| guess & self.visited == 0 && (beside(guess) ^ beside(real)) & self.visited == 0;
        let lairs: Vec<Squares> = (0..16).map(|square| 1 << square).filter(|&it| fits(it, self.wumpus)).collect();
        let mut deduced = Deduced { safe: !0, deadly: !0 };
        for pits in (0..=Squares::MAX).filter(|&it| fits(it, self.pits)) {
            for lair in lairs.iter().filter(|&lair| !wumpus_avoids_pits || lair & pits == 0) {
                deduced.safe &= !(pits | lair);
                deduced.deadly &= pits | lair;
            }
        }
        deduced
    }
}

/// `arguments` spells a square as the module does, and `on_entry` is what a visit tells besides breeze and stench.
macro_rules! assert_exact {
    ($module:ident, wumpus_avoids_pits: $avoids:literal, arguments: $arguments:expr, on_entry: $on_entry:expr) => {
        let mut ever = Deduced { safe: 0, deadly: 0 };
        for seed in 0..12 {
            let (cave, mut agent) = (Cave::random(seed), $module::Agent::new());
            let text = |name: &str, square: usize| format!("{name}({})", $arguments(square));
            let felt = [("breeze", beside(cave.pits)), ("stench", beside(cave.wumpus))];
            let percepts = (0..16).filter(|&square| has(cave.visited, square)).flat_map(|square| {
                let felt = felt.map(|(name, it)| Literal::new(text(name, square).parse().unwrap(), has(it, square)));
                felt.into_iter().chain($on_entry.map(|literal| text(literal, square).parse().unwrap()))
            });
            agent.update(percepts).unwrap();

            let mut squares_where = |event| -> Squares {
                let is_enabled = |&square: &usize| agent.observe(text(event, square).parse().unwrap()).is_ok();
                (0..16).filter(is_enabled).map(|square| 1 << square).sum()
            };
            let deduced = Deduced { safe: squares_where("found_safe"), deadly: squares_where("found_deadly") };
            assert_eq!(deduced, cave.brute_force($avoids), "seed {seed}");
            ever = Deduced { safe: ever.safe | deduced.safe & !cave.visited, deadly: ever.deadly | deduced.deadly };
        }
        assert!(ever.safe != 0 && ever.deadly != 0, "these caves call for no deduction");
    };
}

fn pair(square: usize) -> String {
    format!("{}, {}", square / 4, square % 4)
}

#[test]
fn named_squares() {
    let name = |square: usize| format!("{}{}", ["A", "B", "C", "D"][square / 4], square % 4 + 1);
    assert_exact!(named, wumpus_avoids_pits: false, arguments: name, on_entry: ["!pit", "!wumpus"]);
}

#[test]
fn coordinates_with_arithmetic() {
    assert_exact!(coordinates, wumpus_avoids_pits: false, arguments: pair, on_entry: ["!pit", "!wumpus"]);
}

#[test]
fn laws_about_closed_percepts() {
    assert_exact!(closed_percepts, wumpus_avoids_pits: false, arguments: pair, on_entry: ["visited"]);
}

#[test]
fn pits_and_wumpus_tied_together() {
    assert_exact!(entangled, wumpus_avoids_pits: true, arguments: std::convert::identity, on_entry: ["visited"]);
}
