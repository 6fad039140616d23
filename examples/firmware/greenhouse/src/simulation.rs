//! A made-up day in the greenhouse, for the emulator and the desktop.

use crate::wiring::{Input, Output};

/// The ticks that the vent's motor needs from end to end.
const VENT_TRAVEL: u32 = 20;
/// The ticks of drying that one tick of pumping makes up for.
const PUMP_RATE: u32 = 5;
const DRY_AFTER: u32 = 140;
const DAY: u32 = 600;

pub struct Simulation {
    tick: u32,
    /// 0 is shut.
    vent: u32,
    thirst: u32,
}

impl Default for Simulation {
    fn default() -> Self {
        Self { tick: 0, vent: VENT_TRAVEL / 4, thirst: 0 }
    }
}

impl Simulation {
    /// Lets ticks pass until an input changes, but at most `most`, and sets every input. Returns how many have passed,
    /// until the day is over.
    pub fn advance(
        &mut self,
        most: Option<u32>,
        is_on: impl Fn(Output) -> bool,
        mut set: impl FnMut(Input, bool),
    ) -> Option<u32> {
        let (start, levels) = (self.tick, self.levels());
        while self.levels() == levels && Some(self.tick - start) != most && self.tick < DAY {
            self.pass_a_tick(&is_on);
        }
        Input::ALL.into_iter().for_each(|wire| set(wire, self.level(wire)));
        (self.tick < DAY).then_some(self.tick - start)
    }

    fn pass_a_tick(&mut self, is_on: impl Fn(Output) -> bool) {
        self.tick += 1;
        let is_jammed = self.during(400, 450);
        if is_on(Output::Opener) && is_on(Output::Unlatch) && !is_jammed {
            self.vent = (self.vent + 1).min(VENT_TRAVEL);
        } else if is_on(Output::Closer) && !is_jammed {
            self.vent = self.vent.saturating_sub(1);
        }
        self.thirst = if is_on(Output::Pump) { self.thirst.saturating_sub(PUMP_RATE) } else { self.thirst + 1 };
    }

    fn levels(&self) -> [bool; Input::ALL.len()] {
        Input::ALL.map(|wire| self.level(wire))
    }

    fn level(&self, wire: Input) -> bool {
        match wire {
            Input::Cold => self.during(1, 60) || self.during(400, 520),
            Input::Hot => self.during(100, 350),
            Input::Storm => self.during(110, 130),
            Input::TankLow => self.during(165, 200),
            Input::Dry => self.thirst >= DRY_AFTER,
            Input::VentOpen => self.vent == VENT_TRAVEL,
            Input::VentShut => self.vent == 0,
        }
    }

    fn during(&self, from: u32, to: u32) -> bool {
        (from..to).contains(&self.tick)
    }
}
