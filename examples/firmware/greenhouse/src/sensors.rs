//! From pins to percepts.

use crate::agent::{Belief, Climate};
use crate::wiring::Input;
use dribble_agent::Literal;
use embedded_hal::digital::InputPin;

/// Two thermostats, a soil probe, a float switch and a wind switch.
pub struct Sensors<I> {
    cold: I,
    hot: I,
    dry: I,
    tank_low: I,
    storm: I,
}

impl<I: InputPin> Sensors<I> {
    pub fn new(pin: impl Fn(Input) -> I) -> Self {
        Self {
            cold: pin(Input::Cold),
            hot: pin(Input::Hot),
            dry: pin(Input::Dry),
            tank_low: pin(Input::TankLow),
            storm: pin(Input::Storm),
        }
    }

    /// One sample, for `Agent::update`.
    pub fn read(&mut self) -> Result<[Literal<Belief>; 4], I::Error> {
        let climate = match (self.cold.is_high()?, self.hot.is_high()?) {
            (true, _) => Climate::Cold,
            (false, false) => Climate::Mild,
            (false, true) => Climate::Hot,
        };
        Ok([
            Belief::Climate(climate).into(),
            Literal::new(Belief::Dry, self.dry.is_high()?),
            Literal::new(Belief::TankLow, self.tank_low.is_high()?),
            Literal::new(Belief::Storm, self.storm.is_high()?),
        ])
    }
}
