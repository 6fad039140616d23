//! Thresholds on keyed `one` places, and reactions with variables. A tick is perhaps a reading, then one step.

use timing::ones;
use ward::{Action, Agent, Bed, Event, Percent, Pulse};

dribble_agent::include_agent!("varied/ward.agent");

const BEDS: usize = 32;

#[derive(Clone, Copy)]
struct Reading {
    bed: u8,
    pulse: u8,
    oxygen: u8,
}

#[derive(Clone, Copy, Debug)]
enum Act {
    Page(u8),
    FitMask(u8),
    RemoveMask(u8),
    Infuse(u8, u8),
    Chart(u8),
}

#[derive(Default)]
struct Ward {
    pulse: [u8; BEDS],
    rate: [u8; BEDS],
    hypoxic: u32,
    saturated: u32,
    masked: u32,
    due: u32,
    /// The next action at each level of urgency.
    urgent: Option<Act>,
    relief: Option<Act>,
    routine: Option<Act>,
}

impl Ward {
    #[inline]
    fn read(&mut self, Reading { bed, pulse, oxygen }: Reading) {
        self.pulse[usize::from(bed)] = pulse;
        self.hypoxic = self.hypoxic & !(1 << bed) | u32::from(oxygen < 88) << bed;
        self.saturated = self.saturated & !(1 << bed) | u32::from(oxygen > 95) << bed;
        self.due |= 1 << bed;
    }

    #[inline]
    fn choose(&self) -> Option<Act> {
        let due = || ones(self.due.into());
        if let Some(bed) = due().find(|&bed| self.pulse[bed] > 120 && self.rate[bed] < 10) {
            Some(Act::Infuse(bed as u8, self.rate[bed] + 1))
        } else if let Some(bed) = due().find(|&bed| self.pulse[bed] < 70 && self.rate[bed] > 0) {
            Some(Act::Infuse(bed as u8, self.rate[bed] - 1))
        } else {
            due().next().map(|bed| Act::Chart(bed as u8))
        }
    }

    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        if self.urgent.is_none() {
            let (short, recovered) = (self.hypoxic & !self.masked, self.saturated & self.masked);
            if short != 0 {
                self.urgent = Some(Act::Page(short.trailing_zeros() as u8));
                return true;
            } else if recovered != 0 && self.relief.is_none() {
                self.relief = Some(Act::RemoveMask(recovered.trailing_zeros() as u8));
                return true;
            }
        }
        let Some(action) = self.urgent.take().or_else(|| self.relief.take()).or_else(|| self.routine.take()) else {
            self.routine = self.choose();
            return self.routine.is_some();
        };
        act(action);
        match action {
            Act::Page(bed) => self.urgent = Some(Act::FitMask(bed)),
            Act::FitMask(bed) => self.masked |= 1 << bed,
            Act::RemoveMask(bed) => self.masked &= !(1 << bed),
            Act::Infuse(bed, rate) => (self.rate[usize::from(bed)], self.due) = (rate, self.due & !(1 << bed)),
            Act::Chart(bed) => self.due &= !(1 << bed),
        }
        true
    }
}

fn by_hand(ticks: &[Option<Reading>], mut act: impl FnMut(Act)) -> u64 {
    let (mut ward, mut steps) = (Ward { pulse: [80; BEDS], saturated: !0, ..Ward::default() }, 0);
    for &tick in ticks {
        if let Some(reading) = tick {
            ward.read(reading);
        }
        steps += u64::from(ward.step(&mut act));
    }
    steps
}

fn agent(ticks: &[Option<Reading>], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    for &tick in ticks {
        if let Some(Reading { bed, pulse, oxygen }) = tick {
            let (pulse, oxygen) = (Pulse::new(pulse.into()).unwrap(), Percent::new(oxygen.into()).unwrap());
            agent.observe(Event::Reading(Bed::new(bed.into()).unwrap(), pulse, oxygen)).unwrap();
        }
        steps += u64::from(agent.step(&mut host).is_ok());
    }
    steps
}

fn main() {
    let ticks = timing::input(1 << 17, |rng| {
        let (bed, pulse, oxygen) = (rng.below(BEDS) as u8, 50 + rng.below(90) as u8, 86 + rng.below(15) as u8);
        rng.one_in(3).then_some(Reading { bed, pulse, oxygen })
    });
    timing::compare!(&ticks[..], agent, by_hand, Agent, Ward);
}
