//! The greenhouse controller. The chip sleeps until the agent's next deadline, or until a switch changes.
#![no_std]
#![no_main]

use firmware::{Pin, timer};
use greenhouse::{actuators::Actuators, agent::Agent, sensors::Sensors};

const TICK_MICROS: u32 = greenhouse::TICK_MS * 1000;

#[cortex_m_rt::entry]
fn main() -> ! {
    // A pending interrupt ends `wfi` even while interrupts are masked. So none needs a handler, and none slips by.
    cortex_m::interrupt::disable();
    let (mut sensors, mut actuators) = (Sensors::new(Pin::input), Actuators::new(Pin::input, Pin::output));
    // The time up to which the agent has been told of ticks.
    let (mut agent, mut told) = (Agent::new(), 0);
    #[cfg(feature = "emulator")]
    let mut day = greenhouse::simulation::Simulation::default();
    timer::start();
    loop {
        firmware::watch_inputs();
        let ticks = (timer::now() - told) as u32 / TICK_MICROS;
        told += u64::from(ticks * TICK_MICROS);
        agent.advance(ticks);
        let Ok(sample) = sensors.read();
        // Only a law could refuse it, and the program has none.
        _ = agent.sense(&sample);
        while let Ok(_transition) = agent.step(&mut actuators) {
            #[cfg(feature = "emulator")]
            cortex_m_semihosting::hprintln!("{:3} {}", told / u64::from(TICK_MICROS), _transition);
        }
        let deadline = agent.next_deadline();
        #[cfg(feature = "emulator")]
        let deadline = Some(firmware::emulator::advance(&mut day, deadline));
        timer::set_alarm(deadline.map_or(u64::MAX, |ticks| told + u64::from(ticks) * u64::from(TICK_MICROS)));
        cortex_m::asm::wfi();
    }
}
