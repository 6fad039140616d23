//! Diagnosis with open predicates and a law. In each house the agent gets 16 findings, and runs after each.

use crate::CIRCUITS;
use crate::wiring::{Action, Agent, Belief, Circuit, Event, Lamp};

/// Whether a lamp is lit or, for a test of its bulb, whether that is dead.
#[derive(Clone, Copy)]
struct Finding {
    circuit: u8,
    lamp: u8,
    bulb_test: bool,
    value: bool,
}

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    OrderFuse(u8),
    OrderBulb(u8, u8),
}

/// Masks of a circuit's lamps.
#[derive(Clone, Copy, Default)]
struct Known {
    lit: u8,
    dark: u8,
    dead: u8,
    sound: u8,
    bulbs_ordered: u8,
    fuse_ordered: bool,
}

/// The law's consequences, worked out for these kinds of finding.
struct Wiring([Known; CIRCUITS]);

impl Wiring {
    /// False if the finding contradicts the others.
    #[inline]
    fn learn(&mut self, finding: Finding) -> bool {
        let (mut next, bit) = (self.0[usize::from(finding.circuit)], 1 << finding.lamp);
        let (yes, no) =
            if finding.bulb_test { (&mut next.dead, &mut next.sound) } else { (&mut next.lit, &mut next.dark) };
        (*yes, *no) = if finding.value { (*yes | bit, *no & !bit) } else { (*yes & !bit, *no | bit) };
        let consistent = next.lit & next.dead == 0 && (next.lit == 0 || next.dark & next.sound == 0);
        if consistent {
            self.0[usize::from(finding.circuit)] = next;
        }
        consistent
    }

    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        if let Some(circuit) = self.0.iter().position(|it| it.dark & it.sound != 0 && !it.fuse_ordered)
            && self.0.iter().any(|it| it.lit != 0)
        {
            act(Act::OrderFuse(circuit as u8));
            self.0[circuit].fuse_ordered = true;
            return true;
        }
        for (circuit, known) in self.0.iter_mut().enumerate() {
            let wanted = (known.dead | if known.lit != 0 { known.dark } else { 0 }) & !known.bulbs_ordered;
            if wanted != 0 {
                act(Act::OrderBulb(circuit as u8, wanted.trailing_zeros() as u8));
                known.bulbs_ordered |= 1 << wanted.trailing_zeros();
                return true;
            }
        }
        false
    }
}

fn by_hand(houses: &[[Finding; 16]], mut act: impl FnMut(Act)) -> u64 {
    let mut steps = 0;
    for findings in houses {
        let mut wiring = Wiring([Known::default(); CIRCUITS]);
        for &finding in findings {
            assert!(wiring.learn(finding));
            while wiring.step(&mut act) {
                steps += 1;
            }
        }
    }
    steps
}

fn agent(houses: &[[Finding; 16]], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    for findings in houses {
        agent.observe(Event::NextHouse).unwrap();
        for finding in findings {
            let circuit = Circuit::new(finding.circuit.into()).unwrap();
            let lamp = Lamp::new(finding.lamp.into()).unwrap();
            let belief = if finding.bulb_test { Belief::Dead(circuit, lamp) } else { Belief::Lit(circuit, lamp) };
            agent.set(belief, finding.value).unwrap();
            steps += agent.run(&mut host, 1000).steps;
        }
    }
    steps
}

pub fn compare() {
    let houses = timing::input(1 << 11, |rng| {
        let blown = [(); CIRCUITS].map(|()| rng.one_in(4));
        let dead = [(); CIRCUITS].map(|()| [(); 4].map(|()| rng.one_in(4)));
        [(); 16].map(|()| {
            let (circuit, lamp, bulb_test) = (rng.below(CIRCUITS), rng.below(4), rng.one_in(3));
            let value = if bulb_test { dead[circuit][lamp] } else { !blown[circuit] && !dead[circuit][lamp] };
            Finding { circuit: circuit as u8, lamp: lamp as u8, bulb_test, value }
        })
    });
    timing::compare!(&houses[..], agent, by_hand, Agent, Wiring);
}
