//! A small law over open atoms. In each case the agent gets eight clues, and runs after each.

use sleuth::{Action, Agent, Belief, Event, Suspect};

dribble_agent::include_agent!("varied/sleuth.agent");

const SUSPECTS: [Suspect; 6] =
    [Suspect::Butler, Suspect::Cook, Suspect::Doctor, Suspect::Gardener, Suspect::Heir, Suspect::Vicar];
const EVERYONE: u8 = (1 << SUSPECTS.len()) - 1;

/// Whether a suspect had a motive or, if it is not about that, the chance.
#[derive(Clone, Copy)]
struct Clue {
    suspect: Suspect,
    about_motive: bool,
    value: bool,
}

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Charge(Suspect),
    Release(Suspect),
}

/// Masks of the suspects.
#[derive(Clone, Copy, Default)]
struct Case {
    motive: u8,
    no_motive: u8,
    chance: u8,
    no_chance: u8,
    held: u8,
}

impl Case {
    /// Who may have done it: the laws' consequences, worked out for these kinds of clue.
    #[inline]
    fn possible(&self) -> u8 {
        match self.motive & self.chance {
            0 => EVERYONE & !(self.no_motive | self.no_chance),
            proven if proven.is_power_of_two() => proven,
            _ => 0,
        }
    }

    /// False if the clue contradicts the others.
    #[inline]
    fn learn(&mut self, clue: Clue) -> bool {
        let (mut next, bit) = (*self, 1 << clue.suspect as u8);
        let (yes, no) = if clue.about_motive {
            (&mut next.motive, &mut next.no_motive)
        } else {
            (&mut next.chance, &mut next.no_chance)
        };
        (*yes, *no) = if clue.value { (*yes | bit, *no & !bit) } else { (*yes & !bit, *no | bit) };
        let consistent = next.possible() != 0;
        if consistent {
            *self = next;
        }
        consistent
    }

    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        let possible = self.possible();
        let is_solved = possible.is_power_of_two() && self.held & possible != 0;
        let due = if is_solved { possible } else { self.held & !possible };
        let Some(&suspect) = SUSPECTS.get(due.trailing_zeros() as usize) else { return false };
        act(if is_solved { Act::Charge(suspect) } else { Act::Release(suspect) });
        self.held &= !(1 << suspect as u8);
        true
    }
}

fn by_hand(cases: &[[Clue; 8]], mut act: impl FnMut(Act)) -> u64 {
    let mut steps = 0;
    for clues in cases {
        let mut case = Case { held: EVERYONE, ..Case::default() };
        for &clue in clues {
            assert!(case.learn(clue));
            while case.step(&mut act) {
                steps += 1;
            }
        }
    }
    steps
}

fn agent(cases: &[[Clue; 8]], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    for clues in cases {
        agent.observe(Event::NewCase).unwrap();
        for clue in clues {
            let belief = if clue.about_motive { Belief::Motive(clue.suspect) } else { Belief::Chance(clue.suspect) };
            agent.set(belief, clue.value).unwrap();
            steps += agent.run(&mut host, 1000).steps;
        }
    }
    steps
}

fn main() {
    let cases = timing::input(1 << 13, |rng| {
        let mut truth = SUSPECTS.map(|_| [[false, false], [false, true], [true, false]][rng.below(3)]);
        truth[rng.below(SUSPECTS.len())] = [true, true];
        [(); 8].map(|()| {
            let (index, about_motive) = (rng.below(SUSPECTS.len()), rng.one_in(2));
            Clue { suspect: SUSPECTS[index], about_motive, value: truth[index][usize::from(about_motive)] }
        })
    });
    timing::compare!(&cases[..], agent, by_hand, Agent, Case);
}
