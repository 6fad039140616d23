//! A made-up day in the greenhouse, for the emulator and the desktop.

use crate::wiring::{Input, Output};

/// The ticks that the vent's motor needs from end to end.
const VENT_TRAVEL: u32 = 20;
/// The ticks of drying that one tick of pumping makes up for.
const PUMP_RATE: u32 = 5;
const DRY_AFTER: u32 = 140;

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
    /// Lets one tick pass, and sets every input. Returns the new time, until the day is over.
    pub fn advance(&mut self, is_on: impl Fn(Output) -> bool, mut set: impl FnMut(Input, bool)) -> Option<u32> {
        self.tick += 1;
        let during = |from, to| (from..to).contains(&self.tick);
        let is_jammed = during(400, 450);
        if is_on(Output::Opener) && is_on(Output::Unlatch) && !is_jammed {
            self.vent = (self.vent + 1).min(VENT_TRAVEL);
        } else if is_on(Output::Closer) && !is_jammed {
            self.vent = self.vent.saturating_sub(1);
        }
        self.thirst = if is_on(Output::Pump) { self.thirst.saturating_sub(PUMP_RATE) } else { self.thirst + 1 };

        set(Input::Cold, during(0, 60) || during(400, 520));
        set(Input::Hot, during(100, 350));
        set(Input::Storm, during(110, 130));
        set(Input::TankLow, during(165, 200));
        set(Input::Dry, self.thirst >= DRY_AFTER);
        set(Input::VentOpen, self.vent == VENT_TRAVEL);
        set(Input::VentShut, self.vent == 0);
        during(0, 600).then_some(self.tick)
    }
}
