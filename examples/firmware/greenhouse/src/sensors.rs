//! From pins to percepts.

use crate::wiring::Input;
use embedded_hal::digital::InputPin;

/// Two thermostats, a soil probe, a float switch and a wind switch.
pub struct Sensors<I> {
    cold: I,
    hot: I,
    dry: I,
    tank_low: I,
    storm: I,
}

/// What they said at one moment: the world that the agent's inputs read.
pub struct Sample {
    pub cold: bool,
    pub hot: bool,
    pub dry: bool,
    pub tank_low: bool,
    pub storm: bool,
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

    pub fn read(&mut self) -> Result<Sample, I::Error> {
        Ok(Sample {
            cold: self.cold.is_high()?,
            hot: self.hot.is_high()?,
            dry: self.dry.is_high()?,
            tank_low: self.tank_low.is_high()?,
            storm: self.storm.is_high()?,
        })
    }
}
