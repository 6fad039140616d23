//! Gold miners on a grid, a stock task for teams of agents. Miners report the gold that they see, and a foreman sends
//! one to each nugget, the nearest to the depot first.

use dribble_agent::agent;
use dribble_agent::prelude::*;
use mine::{Event, Line, Miner, Team, miner};

agent! {
    /// The depot is at (0, 0).
    mod mine {
        type Miner = Ada | Ben;
        type Line = 0..4;
        static pred gold(Line, Line), rock(Line, Line);
        believe gold(2, 0) && gold(0, 2) && gold(3, 2) && rock(1, 1);

        agent foreman {
            pred known(Line, Line), assigned(Line, Line), banked(Line, Line), busy(Miner);
            message found(x: Line, y: Line) if !known(x, y) { +known(x, y); }
            message delivered(m: Miner, x: Line, y: Line) { +banked(x, y); -busy(m); }

            rule assign(m: Miner): !busy(m) && known(x, y) && !assigned(x, y) by lowest x + y
                => do { +busy(m); +assigned(x, y); send miner(m).fetch(x, y) }
        }

        agent miner(me: Miner) {
            pred column(one Line), row(one Line), seen(Line, Line), job(Line, Line), loaded;
            believe column(0) && row(0);
            def away(x: Line, y: Line, steps: Line) = column(a) && row(b) && abs(x - a) + abs(y - b) == steps;

            event spot(x: Line, y: Line) if gold(x, y) && !seen(x, y) && (away(x, y, 1) || away(x, y, 2) || away(x, y, 3)) {
                +seen(x, y);
            }
            message fetch(x: Line, y: Line) { +job(x, y); }
            action walk(x: Line, y: Line) if away(x, y, 1) && !rock(x, y) { +column(x); +row(y); }
            action dig { +loaded; }
            action unload { -loaded; }
            plan go(Line, Line);

            rule report: new seen(x, y) => do send foreman.found(x, y);
            rule work: job(x, y) => { go(x, y); dig; go(0, 0); unload; -job(x, y); send foreman.delivered(me, x, y) }
            revise there: { go(x, y) } if away(x, y, 0) => {}
            revise onwards: { go(x, y) } if away(a, b, 1) && !rock(a, b) by lowest abs(x - a) + abs(y - b)
                => { walk(a, b); go(x, y) }
        }

        check no_nugget_is_fetched_twice: always forall x: Line, y: Line { !(miner(Ada).job(x, y) && miner(Ben).job(x, y)) };
        // Miners walk greedily. With `rock(2, 2)` too, this finds one going to and fro for ever.
        check the_farthest_is_banked: foreman.known(3, 2) leadsto foreman.banked(3, 2);
    }
}

fn picture(team: &Team) -> String {
    let foreman = team.foreman().view();
    let square = |x, y| match Miner::all().find(|&it| team.miner(it).view().away(x, y, Line::new(0).unwrap())) {
        Some(miner) => miner.to_string().remove(0),
        None if foreman.rock(x, y) => '#',
        None if foreman.gold(x, y) && !foreman.banked(x, y) => '$',
        None => '.',
    };
    Line::all().map(|y| Line::all().flat_map(|x| [square(x, y), ' ']).chain(['\n']).collect::<String>()).collect()
}

/// Shows the grid after each walk.
fn dig(mut show: impl FnMut(&Team)) -> Team {
    let mut team = Team::new();
    for _ in 0..1000 {
        // An event that is not enabled is refused: the miners see what is in sight.
        Event::all()
            .filter(|it| matches!(it, Event::Miner(_, miner::Event::Spot(..))))
            .for_each(|it| _ = team.observe(it));
        match team.step(&mut ()) {
            Ok(made) if matches!(made.action(), Some(mine::Action::Miner(_, miner::Action::Walk(..)))) => show(&team),
            Ok(_) => {}
            Err(_) => break,
        }
    }
    team
}

fn main() {
    println!("{}", picture(&dig(|team| println!("{}", picture(team)))));
}

#[test]
fn all_the_gold_is_banked() {
    assert_eq!(picture(&Team::new()).matches('$').count(), 3);
    assert_eq!(picture(&dig(|_| ())).matches('$').count(), 0);
}
