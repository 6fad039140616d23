//! Prints RAM, the stack that `step` and `update` take, and the most instructions in a step of the guard, as lines
//! of a name and a number.
#![no_std]
#![no_main]

mod meters;
mod ram;

use core::hint::black_box;
use cortex_m_semihosting::{debug, hprintln};
use dribble_agent::{Literal, Outcome};
use measure::agents::guard::{Agent, Belief};
use measure::{probe::Answer, replay::Dice};

const OUTCOMES: [Outcome; 3] = [Outcome::Done, Outcome::Running, Outcome::Failed];
const BELIEFS: [Belief; 7] =
    [Belief::Enemy, Belief::Hurt, Belief::Noise, Belief::Armed, Belief::AtPost, Belief::Potion, Belief::Alerted];
const BELIEF_BASES: u32 = 1 << BELIEFS.len();

/// The deepest stack in a random run.
macro_rules! print_stack {
    ($label:literal, $name:ident) => {{
        use measure::agents::$name::{Agent, Belief};
        let (mut agent, mut dice, mut deepest) = (Agent::new(), Dice::default(), 0);
        for round in 0..3000 {
            let percept = dice.pick(Belief::all).map(|belief| Literal::new(belief, dice.below(2) == 0));
            let mut host = Answer(dice.outcome());
            if round % 50 == 0 {
                agent = Agent::new();
                _ = agent.adopt(percept);
            } else {
                let mut update = || _ = black_box(agent.update(black_box(percept.as_slice()).iter().copied()));
                deepest = deepest.max(meters::stack(&mut update));
            }
            deepest = deepest.max(meters::stack(&mut || _ = black_box(agent.step(&mut host))));
        }
        hprintln!("ram.{0} {1}\nstack.{0} {2}", $label, size_of::<Agent>(), deepest);
    }};
}

fn literals(bits: u32) -> impl Iterator<Item = Literal<Belief>> {
    BELIEFS.into_iter().enumerate().map(move |(bit, belief)| Literal::new(belief, bits >> bit & 1 == 1))
}

fn believing(agent: &Agent, bits: u32) -> Agent {
    let mut agent = agent.clone();
    assert!(agent.update(literals(bits)).is_ok());
    agent
}

#[derive(Default)]
struct Worst {
    states: u32,
    instructions: u32,
}

impl Worst {
    /// Steps from `state` with each answer of the host, and returns the results.
    fn include(&mut self, counter: &meters::Counter, state: &Agent) -> [Agent; 3] {
        self.states += 1;
        OUTCOMES.map(|outcome| {
            let (mut agent, mut host) = (state.clone(), Answer(outcome));
            let instructions = counter.instructions(&mut || _ = black_box(agent.step(&mut host)));
            self.instructions = self.instructions.max(instructions);
            agent
        })
    }
}

/// The host may set any belief at any time, so a state is any belief base with any situation that some run reaches:
/// a plan, and which action and reaction are under way.
fn print_guard_instructions(counter: &meters::Counter) {
    assert!(Belief::all().eq(BELIEFS));
    let mut situations = [const { None }; 64];
    situations[0] = Some(believing(&Agent::new(), 0));
    let (mut plain, mut with_goal) = (Worst::default(), Worst::default());
    for index in 0.. {
        let Some(situation) = situations[index].clone() else { break };
        for beliefs in 0..BELIEF_BASES {
            let state = believing(&situation, beliefs);
            for next in plain.include(counter, &state).map(|next| believing(&next, 0)) {
                let place = situations.iter_mut().find(|known| known.as_ref().is_none_or(|known| *known == next));
                *place.expect("room for every situation") = Some(next);
            }
            for goal in (0..BELIEF_BASES).filter(|&goal| goal != beliefs) {
                let mut state = state.clone();
                assert!(state.adopt(literals(goal)).is_ok());
                with_goal.include(counter, &state);
            }
        }
    }
    hprintln!("states.plain {}\ninstructions.plain {}", plain.states, plain.instructions);
    hprintln!("states.with_goal {}\ninstructions.with_goal {}", with_goal.states, with_goal.instructions);
}

#[cortex_m_rt::entry]
fn main() -> ! {
    ram::print();
    print_stack!("guard", guard);
    print_stack!("tower", dribble_tower);
    print_stack!("controller", greenhouse);
    // SAFETY: nothing else uses a peripheral.
    print_guard_instructions(&meters::Counter::start(unsafe { nrf51_pac::Peripherals::steal() }.TIMER0));
    measure::probe::exit(debug::EXIT_SUCCESS)
}
