//! The greenhouse controller. A timer interrupt tells the agent what the sensors say, and the main loop lets it act.
#![no_std]
#![no_main]

use core::cell::{Cell, RefCell};
use cortex_m::interrupt::{Mutex, free};
use firmware::Pin;
use greenhouse::{actuators::Actuators, agent::Agent, sensors::Sensors};
use nrf51_pac::interrupt;

static AGENT: Mutex<RefCell<Agent>> = Mutex::new(RefCell::new(Agent::new()));
static SENSORS: Mutex<RefCell<Option<Sensors<Pin>>>> = Mutex::new(RefCell::new(None));
static HAS_TICKED: Mutex<Cell<bool>> = Mutex::new(Cell::new(false));

#[interrupt]
fn TIMER0() {
    firmware::acknowledge_tick();
    free(|cs| {
        if let Some(sensors) = SENSORS.borrow(cs).borrow_mut().as_mut() {
            let Ok(sample) = sensors.read();
            // Only a law could refuse it, and the program has none.
            _ = AGENT.borrow(cs).borrow_mut().sense(&sample);
        }
        HAS_TICKED.borrow(cs).set(true);
    });
}

/// A pending interrupt ends `wfi` even while interrupts are masked, so no tick slips between the test and the sleep.
fn sleep_until_tick() {
    let mut has_ticked = false;
    while !has_ticked {
        free(|cs| {
            has_ticked = HAS_TICKED.borrow(cs).take();
            if !has_ticked {
                cortex_m::asm::wfi();
            }
        });
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut actuators = Actuators::new(Pin::input, Pin::output);
    free(|cs| SENSORS.borrow(cs).replace(Some(Sensors::new(Pin::input))));
    #[cfg(feature = "emulator")]
    let mut day = greenhouse::simulation::Simulation::default();
    firmware::start_ticking();
    loop {
        #[cfg(feature = "emulator")]
        let tick = firmware::emulator::advance(&mut day);
        sleep_until_tick();
        // Interrupts are masked for one step at a time, and the host never waits.
        while let Ok(_transition) = free(|cs| AGENT.borrow(cs).borrow_mut().step(&mut actuators)) {
            #[cfg(feature = "emulator")]
            cortex_m_semihosting::hprintln!("{:3} {}", tick, _transition);
        }
    }
}
