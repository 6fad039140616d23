//! Drives agents with random percepts, goals and answers that are the same on every machine, and logs what they do.
//! The chip logs with `defmt`, the desktop with `Display` and `Debug`.

#[cfg(target_os = "none")]
use defmt::println;
use dribble_agent::Outcome;

const ROUNDS: u32 = 300;
/// An agent starts anew this often, since random percepts soon leave it with nothing to do.
const ROUNDS_OF_A_LIFE: u32 = 30;

/// A xorshift generator.
pub struct Dice(u32);

impl Default for Dice {
    fn default() -> Self {
        Self(1)
    }
}

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        (self.0 >> 8) as usize % bound.max(1)
    }

    pub fn pick<I: Iterator>(&mut self, all: fn() -> I) -> Option<I::Item> {
        all().nth(self.below(all().count()))
    }

    pub fn outcome(&mut self) -> Outcome {
        match self.below(8) {
            0 => Outcome::Failed,
            1 | 2 => Outcome::Running,
            _ => Outcome::Done,
        }
    }
}

macro_rules! replay {
    ($($name:ident),*) => {$({
        #[inline(never)]
        #[allow(unreachable_code, unused_variables, reason = "a program may have no events or typed goals")]
        fn replay() {
            use crate::agents::$name::{Agent, Belief, Event, Goal};
            let (mut agent, mut dice) = (Agent::new(), Dice::default());
            println!("agent {}", stringify!($name));
            for round in 1..=ROUNDS {
                let Some(belief) = dice.pick(Belief::all) else { return };
                let literal = dribble_agent::Literal::new(belief, dice.below(2) == 0);
                match (dice.below(10), dice.pick(Event::all), dice.pick(Goal::all)) {
                    (0..=2, ..) => println!("update {}: {:?}", literal, agent.update([literal])),
                    (3, ..) => println!("adopt {}: {:?}", literal, agent.adopt([literal])),
                    (4, Some(event), _) => println!("observe {}: {:?}", event, agent.observe(event)),
                    (5, _, Some(goal)) => agent.activate(goal),
                    _ => {}
                }
                println!("step: {:?}", agent.step(&mut |_| dice.outcome()));
                if round % ROUNDS_OF_A_LIFE == 0 {
                    println!("{:?}", agent);
                    agent = Agent::with_seed(round.into());
                }
            }
        }
        replay();
    })*};
}

pub fn all() {
    replay!(guard, dribble_tower, goal_shopping, logic_derived, logic_entailment, logic_sentences);
    replay!(types_courier, wanderer, lanes_talks, turret);
    let team = crate::agents::team_auction::Team::new();
    crate::agents::team_auction::Bidder::all().for_each(|bidder| println!("{:?}", team.bidder(bidder)));
}
