//! From actions to pins: the agent's [`Host`].

use crate::agent::Action;
use crate::wiring::{Input, Output};
use dribble_agent::{Host, Outcome};
use embedded_hal::digital::{InputPin, OutputPin};

const WATERING_TICKS: u16 = 30;
/// A vent that has not reached its limit switch by then is jammed.
const TRAVEL_TICKS: u16 = 40;

/// The relays, and the limit switches of the vent.
pub struct Actuators<I, O> {
    heater: O,
    pump: O,
    unlatch: O,
    opener: O,
    closer: O,
    lamp: O,
    vent_open: I,
    vent_shut: I,
    /// How long the action under way has taken.
    ticks: u16,
}

impl<I: InputPin, O: OutputPin<Error = I::Error>> Actuators<I, O> {
    pub fn new(input: impl Fn(Input) -> I, output: impl Fn(Output) -> O) -> Self {
        Self {
            heater: output(Output::Heater),
            pump: output(Output::Pump),
            unlatch: output(Output::Unlatch),
            opener: output(Output::Opener),
            closer: output(Output::Closer),
            lamp: output(Output::Lamp),
            vent_open: input(Input::VentOpen),
            vent_shut: input(Input::VentShut),
            ticks: 0,
        }
    }

    /// Starts `action` or goes on with it. It never waits.
    fn advance(&mut self, action: Action) -> Result<Outcome, I::Error> {
        match action {
            Action::HeaterOn => self.heater.set_high()?,
            Action::HeaterOff => self.heater.set_low()?,
            Action::Unlatch => self.unlatch.set_high()?,
            Action::RaiseAlarm => self.lamp.set_high()?,
            Action::Water if self.ticks < WATERING_TICKS => return self.pump.set_high().map(|()| Outcome::Running),
            Action::OpenVent if self.vent_open.is_low()? => return travel(&mut self.opener, self.ticks),
            Action::ShutVent if self.vent_shut.is_low()? => return travel(&mut self.closer, self.ticks),
            Action::ShutVent => self.unlatch.set_low().and(self.lamp.set_low())?,
            Action::Water | Action::OpenVent => {}
        }
        Ok(Outcome::Done)
    }

    /// Tries every motor, even if a pin fails.
    fn stop_motors(&mut self) -> Result<(), I::Error> {
        self.ticks = 0;
        self.pump.set_low().and(self.opener.set_low()).and(self.closer.set_low())
    }
}

fn travel<O: OutputPin>(motor: &mut O, ticks: u16) -> Result<Outcome, O::Error> {
    if ticks < TRAVEL_TICKS { motor.set_high().map(|()| Outcome::Running) } else { Ok(Outcome::Failed) }
}

/// `Running` ends the agent's work for one tick, so counting those answers measures time.
impl<I: InputPin, O: OutputPin<Error = I::Error>> Host<Action> for Actuators<I, O> {
    fn perform(&mut self, action: Action) -> Outcome {
        match self.advance(action).unwrap_or(Outcome::Failed) {
            Outcome::Running => {
                self.ticks += 1;
                Outcome::Running
            }
            outcome => self.stop_motors().map_or(Outcome::Failed, |()| outcome),
        }
    }

    fn cancel(&mut self, _action: Action) {
        _ = self.stop_motors();
    }
}
