//! The async greenhouse on `embassy-executor` and `embassy-time`.
#![no_std]
#![no_main]

use core::cell::Cell;
use core::task::Waker;
use cortex_m::interrupt::{Mutex, free};
use cortex_m_semihosting::{debug, hprintln};
use dribble_agent::EmbassyClock;
use firmware::timer;
use nrf51_pac::interrupt;

static SLEEPER: Mutex<Cell<Option<Sleeper>>> = Mutex::new(Cell::new(None));

struct Sleeper {
    until: u64,
    waker: Waker,
}

#[interrupt]
fn TIMER0() {
    timer::set_alarm(u64::MAX);
    if let Some(sleeper) = free(|cs| SLEEPER.borrow(cs).take()) {
        sleeper.waker.wake();
    }
}

/// A time driver for one task. On a board, that of `embassy-nrf` serves; QEMU lacks the clock that it uses.
struct Driver;

embassy_time_driver::time_driver_impl!(static DRIVER: Driver = Driver);

impl embassy_time_driver::Driver for Driver {
    fn now(&self) -> u64 {
        timer::now()
    }

    fn schedule_wake(&self, at: u64, waker: &Waker) {
        free(|cs| {
            let until = SLEEPER.borrow(cs).take().map_or(at, |sleeper| sleeper.until.min(at));
            SLEEPER.borrow(cs).set(Some(Sleeper { until, waker: waker.clone() }));
            timer::set_alarm(until);
        });
    }
}

#[embassy_executor::main]
async fn main(_spawner: embassy_executor::Spawner) {
    timer::start();
    let clock = EmbassyClock::new(embassy_time::Duration::from_millis(greenhouse::TICK_MS.into()));
    greenhouse::story::tell(clock, |line| hprintln!("{}", line)).await;
    firmware::emulator::exit(debug::EXIT_SUCCESS);
}
