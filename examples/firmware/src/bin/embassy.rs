//! The async greenhouse on `embassy-executor`.
#![no_std]
#![no_main]

use core::cell::Cell;
use core::future::poll_fn;
use core::task::{Poll, Waker};
use cortex_m::interrupt::{Mutex, free};
use cortex_m_semihosting::{debug, hprintln};
use embedded_hal_async::delay::DelayNs;
use nrf51_pac::interrupt;

static TICKS: Mutex<Cell<u32>> = Mutex::new(Cell::new(0));
static SLEEPER: Mutex<Cell<Option<Waker>>> = Mutex::new(Cell::new(None));

#[interrupt]
fn TIMER0() {
    firmware::acknowledge_tick();
    free(|cs| {
        TICKS.borrow(cs).update(|ticks| ticks.wrapping_add(1));
        SLEEPER.borrow(cs).take().map(Waker::wake);
    });
}

/// Delays for one task. On a board, `embassy_time::Delay` serves; QEMU lacks the clock that its nRF driver uses.
struct Timer;

impl DelayNs for Timer {
    async fn delay_ns(&mut self, nanoseconds: u32) {
        let (start, ticks) = (free(|cs| TICKS.borrow(cs).get()), nanoseconds.div_ceil(firmware::TICK_MS * 1_000_000));
        poll_fn(|context| {
            free(|cs| {
                SLEEPER.borrow(cs).set(Some(context.waker().clone()));
                if TICKS.borrow(cs).get().wrapping_sub(start) < ticks { Poll::Pending } else { Poll::Ready(()) }
            })
        })
        .await;
    }
}

#[embassy_executor::main]
async fn main(_spawner: embassy_executor::Spawner) {
    firmware::start_ticking();
    greenhouse::story::tell(Timer, Timer, |line| hprintln!("{}", line)).await;
    firmware::emulator::exit(debug::EXIT_SUCCESS);
}
