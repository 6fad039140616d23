//! The time in microseconds, and one alarm.

use core::cell::Cell;
use cortex_m::interrupt::{Mutex, free};
use cortex_m::peripheral::NVIC;
use nrf51_pac::{Interrupt, TIMER0, timer0};

/// The counter has 32 bits, and must be read before it comes round.
const LONGEST_SLEEP: u64 = 1 << 31;

static LAST_READ: Mutex<Cell<u64>> = Mutex::new(Cell::new(0));

fn timer() -> &'static timer0::RegisterBlock {
    // SAFETY: the registers always exist, and nothing else uses this timer.
    unsafe { &*TIMER0::ptr() }
}

pub fn start() {
    let timer = timer();
    timer.bitmode.write(|w| w.bitmode()._32bit());
    // SAFETY: 16 MHz over 2^4 is a valid rate, 1 MHz.
    timer.prescaler.write(|w| unsafe { w.bits(4) });
    timer.intenset.write(|w| w.compare0().set());
    // SAFETY: 1 triggers a task, and no critical section relies on this interrupt's mask.
    timer.tasks_start.write(|w| unsafe { w.bits(1) });
    unsafe { NVIC::unmask(Interrupt::TIMER0) };
}

/// Since [`start`].
pub fn now() -> u64 {
    free(|cs| {
        // SAFETY: 1 triggers a task.
        timer().tasks_capture[1].write(|w| unsafe { w.bits(1) });
        let last = LAST_READ.borrow(cs);
        last.update(|last| last + u64::from(timer().cc[1].read().bits().wrapping_sub(last as u32)));
        last.get()
    })
}

/// The `TIMER0` interrupt becomes pending at that time, or earlier if it is far off.
pub fn set_alarm(time: u64) {
    // SAFETY: any number is a valid time.
    timer().cc[0].write(|w| unsafe { w.bits(time.min(now() + LONGEST_SLEEP) as u32) });
    timer().events_compare[0].reset();
    NVIC::unpend(Interrupt::TIMER0);
    if now() >= time {
        NVIC::pend(Interrupt::TIMER0);
    }
}
