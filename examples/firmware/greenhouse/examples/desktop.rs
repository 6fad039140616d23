//! The controller with pins in memory. It prints what the firmware prints in the emulator.

use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use greenhouse::{actuators::Actuators, agent::Agent, sensors::Sensors, simulation::Simulation};
use std::{cell::Cell, convert::Infallible};

struct Pin<'a>(&'a Cell<bool>);

impl ErrorType for Pin<'_> {
    type Error = Infallible;
}

impl InputPin for Pin<'_> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.0.get())
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.0.get())
    }
}

impl OutputPin for Pin<'_> {
    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0.set(true);
        Ok(())
    }

    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0.set(false);
        Ok(())
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let port: [Cell<bool>; 32] = Default::default();
    let mut sensors = Sensors::new(|wire| Pin(&port[wire as usize]));
    let mut actuators = Actuators::new(|wire| Pin(&port[wire as usize]), |wire| Pin(&port[wire as usize]));
    let (mut agent, mut day, mut now) = (Agent::new(), Simulation::default(), 0);
    loop {
        agent.sense(&sensors.read()?)?;
        while let Ok(transition) = agent.step(&mut actuators) {
            println!("{now:3} {transition}");
        }
        let (is_on, set) = (|wire| port[wire as usize].get(), |wire, level| port[wire as usize].set(level));
        let Some(ticks) = day.advance(agent.next_deadline(), is_on, set) else { return Ok(()) };
        agent.advance(ticks);
        now += ticks;
    }
}
