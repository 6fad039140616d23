//! From actions to pins: the agent's [`Host`].

use crate::agent::Action;
use crate::wiring::{Input, Output};
use dribble_agent::{Host, Outcome};
use embedded_hal::digital::{InputPin, OutputPin};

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
        }
    }

    /// Starts `action` or goes on with it. It never waits.
    fn advance(&mut self, action: Action) -> Result<Outcome, I::Error> {
        match action {
            Action::HeaterOn => self.heater.set_high()?,
            Action::HeaterOff => self.heater.set_low()?,
            Action::Unlatch => self.unlatch.set_high()?,
            Action::LampOn => self.lamp.set_high()?,
            Action::LampOff => self.lamp.set_low()?,
            Action::Water => return run(&mut self.pump),
            Action::OpenVent if self.vent_open.is_low()? => return run(&mut self.opener),
            Action::ShutVent if self.vent_shut.is_low()? => return run(&mut self.closer),
            Action::ShutVent => self.unlatch.set_low()?,
            Action::OpenVent => {}
        }
        Ok(Outcome::Done)
    }

    fn stop(&mut self, action: Action) -> Result<(), I::Error> {
        match action {
            Action::Water => self.pump.set_low(),
            Action::OpenVent => self.opener.set_low(),
            Action::ShutVent => self.closer.set_low(),
            _ => Ok(()),
        }
    }
}

fn run<O: OutputPin>(motor: &mut O) -> Result<Outcome, O::Error> {
    motor.set_high().map(|()| Outcome::Running)
}

/// It keeps no time: the agent cancels what takes too long.
impl<I: InputPin, O: OutputPin<Error = I::Error>> Host<Action> for Actuators<I, O> {
    fn perform(&mut self, action: Action) -> Outcome {
        match self.advance(action).unwrap_or(Outcome::Failed) {
            Outcome::Running => Outcome::Running,
            outcome => self.stop(action).map_or(Outcome::Failed, |()| outcome),
        }
    }

    fn cancel(&mut self, action: Action) {
        _ = self.stop(action);
    }
}
