//! A hunter in the Wumpus world.
//!
//! It never sees a pit or the Wumpus. It is told the laws of the cave and what it feels and smells, and enters a
//! square only if these entail that the square is safe.

mod cave;

use cave::{Cave, Square};
use dribble_agent::{Literal, Outcome, Refused, Stop, agent};
use hunter::{Action, Agent, Belief, Line};

agent! {
    /// Looks for the gold, and takes no risks.
    mod hunter {
        type Line = 1..=4;

        open pred pit(Line, Line), wumpus(Line, Line), breeze(Line, Line), stench(Line, Line);
        pred visited(Line, Line), glitter, has_gold;

        // An atom outside its type is false, so the walls need no cases of their own.
        law forall x: Line, y: Line {
            breeze(x, y) <-> pit(x - 1, y) || pit(x + 1, y) || pit(x, y - 1) || pit(x, y + 1)
        };
        law forall x: Line, y: Line {
            stench(x, y) <-> wumpus(x - 1, y) || wumpus(x + 1, y) || wumpus(x, y - 1) || wumpus(x, y + 1)
        };
        law exists x: Line, y: Line { wumpus(x, y) };
        law forall x: Line, y: Line, a: Line, b: Line { wumpus(x, y) && wumpus(a, b) -> x == a && y == b };

        def safe(x: Line, y: Line) = !pit(x, y) && !wumpus(x, y);
        def within_reach(x: Line, y: Line) =
            (x == 1 && y == 1) || visited(x - 1, y) || visited(x + 1, y) || visited(x, y - 1) || visited(x, y + 1);

        believe safe(1, 1);
        goal has_gold;

        /// Walks over visited squares, and on into a new one.
        action enter(x: Line, y: Line) if within_reach(x, y) && !visited(x, y) { +visited(x, y); }
        action grab if glitter { +has_gold; }

        rule take: G(has_gold) => do grab;
        rule explore: G(has_gold) && B(safe(x, y)) => do enter(x, y);
    }
}

fn square(x: Line, y: Line) -> Square {
    Square { x: x.get(), y: y.get() }
}

/// Steps the hunter until it stops, and shows `watch` each action with what the hunter believes after it.
fn hunt(cave: &Cave, mut watch: impl FnMut(Action, &Agent)) -> Result<Stop, Refused> {
    let mut agent = Agent::new();
    loop {
        let mut chosen = None;
        let moved = agent.step(&mut |action| {
            chosen = Some(action);
            Outcome::Done
        });
        if let Err(stop) = moved {
            return Ok(stop);
        }
        if let Some(Action::Enter(x, y)) = chosen {
            agent.update([
                Literal::new(Belief::Breeze(x, y), cave.is_breezy(square(x, y))),
                Literal::new(Belief::Stench(x, y), cave.stinks(square(x, y))),
                Literal::new(Belief::Glitter, cave.gold == square(x, y)),
            ])?;
        }
        if let Some(action) = chosen {
            watch(action, &agent);
        }
    }
}

/// What the hunter knows of each square, with north at the top.
fn map(agent: &Agent) -> Vec<String> {
    let symbol = |x, y| match (Belief::Pit(x, y), Belief::Wumpus(x, y)) {
        _ if agent.believes(Belief::Visited(x, y)) => " .",
        (_, wumpus) if agent.believes(wumpus) => " W",
        (pit, _) if agent.believes(pit) => " P",
        (pit, wumpus) if agent.believes(!pit) && agent.believes(!wumpus) => " s",
        _ => " ?",
    };
    let mut rows: Vec<String> = Line::all().map(|y| Line::all().map(|x| symbol(x, y)).collect()).collect();
    rows.reverse();
    rows
}

fn main() -> Result<(), Refused> {
    println!(". visited   s safe   P pit   W Wumpus   ? unknown\n");
    let stop = hunt(&Cave::TEXTBOOK, |action, agent| {
        println!("{action}");
        if let Action::Enter(x, y) = action {
            let felt = [Belief::Breeze(x, y), Belief::Stench(x, y), Belief::Glitter];
            felt.into_iter().filter(|&it| agent.believes(it)).for_each(|it| println!("    senses {it}"));
            map(agent).iter().for_each(|row| println!("   {row}"));
        }
    })?;
    println!("{stop}");
    Ok(())
}

#[test]
fn the_hunter_locates_the_wumpus_and_a_pit_and_gets_the_gold_alive() {
    let (cave, mut maps) = (Cave::TEXTBOOK, Vec::new());
    let stop = hunt(&cave, |action, agent| {
        if let Action::Enter(x, y) = action {
            assert!(cave.wumpus != square(x, y) && !cave.pits.contains(&square(x, y)), "{action}");
        }
        maps.push(map(agent));
    });
    assert_eq!(stop, Ok(Stop::Done));
    assert_eq!(maps[2], [" ? ? ? ?", " W ? ? ?", " . s ? ?", " . . P ?"]);
}

#[test]
fn the_hunter_does_not_gamble() {
    let cave = Cave { pits: &[Square { x: 2, y: 1 }], ..Cave::TEXTBOOK };
    let mut actions = Vec::new();
    assert_eq!(hunt(&cave, |action, _| actions.push(action.to_string())), Ok(Stop::Idle));
    assert_eq!(actions, ["enter(1, 1)"]);
}
