//! The domestic robot, a stock example of agent programming. It brings its owner beer and restocks the fridge, but
//! keeps to the day's limit.

use dribble_agent::{Refused, agent};
use home::{Event, Team, owner};

agent! {
    mod home {
        const LIMIT = 3;
        const CRATE = 2;
        type Served = 0..=LIMIT;
        type Stock = 0..=CRATE;

        agent owner {
            pred thirsty, has_beer, refused;
            event thirst if !thirsty && !has_beer { +thirsty; -refused; }
            message beer { +has_beer; -thirsty; }
            message enough { +refused; -thirsty; }
            action drink { -has_beer; }

            rule ask: new thirsty => { send robot.request }
            rule enjoy: has_beer => { drink }
        }

        agent robot {
            type Spot = Fridge | Sofa;
            pred at(one Spot), stock(one Stock), served(one Served), asked, carrying;
            believe at(Sofa) && stock(1) && served(0);

            event midnight { +served(0); }
            message request { +asked; }
            message delivery { +stock(CRATE); }
            action go(to: Spot) { +at(to); }
            action take if at(Fridge) && stock(n) { +stock(n - 1); +carrying; }
            // The count is read at the end, since midnight may pass meanwhile.
            action hand_over if at(Sofa) && carrying { -carrying; if let served(n) { +served(n + 1); } }

            rule refuse: asked && served(LIMIT) => { -asked; send owner.enough }
            rule serve: asked => { -asked; take; hand_over; send owner.beer }
            revise to_fridge: { take } if !at(Fridge) => { go(Fridge); take }
            revise restock: { take } if stock(0) => { send supermarket.order; wait !stock(0); take }
            revise to_sofa: { hand_over } if !at(Sofa) => { go(Sofa); hand_over }
        }

        agent supermarket {
            pred ordered;
            message order { +ordered; }
            action drive;
            rule deliver: ordered => { -ordered; drive; send robot.delivery }
        }

        #[running]
        check keeps_to_the_limit: always !(robot.carrying && robot.served(LIMIT));
        #[running]
        check always_answers: owner.thirsty leadsto (owner.has_beer || owner.refused);
        #[running]
        check orders_only_when_out: always (supermarket.ordered -> robot.stock(0));
    }
}

/// The owner gets thirsty four times.
fn evening() -> Result<Vec<String>, Refused> {
    let (mut team, mut story) = (Team::new(), Vec::new());
    for _ in 0..4 {
        team.observe(Event::Owner(owner::Event::Thirst))?;
        while let Ok(made) = team.step(&mut ()) {
            story.extend((made.action().is_some() || made.kind() == "receive").then(|| made.to_string()));
        }
    }
    Ok(story)
}

fn main() -> Result<(), Refused> {
    println!("{}", evening()?.join("\n"));
    Ok(())
}

#[test]
fn the_fourth_beer_is_refused() {
    let story = evening().unwrap();
    let times = |line: &str| story.iter().filter(|it| *it == line).count();
    assert_eq!((times("owner: execute drink"), times("robot: receive delivery")), (3, 1));
    assert_eq!(story.last().unwrap(), "owner: receive enough");
}
