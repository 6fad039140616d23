//! All that depends on the chip, an nRF51822: pins, a timer, and what to do after a panic.
#![no_std]

#[cfg(feature = "emulator")]
pub mod emulator;

use core::convert::Infallible;
use cortex_m::peripheral::NVIC;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use greenhouse::wiring::{Input, Output};
use nrf51_pac::{GPIO, Interrupt, TIMER0, gpio, timer0};

pub const TICK_MS: u32 = 100;

fn port() -> &'static gpio::RegisterBlock {
    // SAFETY: the registers always exist, and each access here concerns one pin alone.
    unsafe { &*GPIO::ptr() }
}

fn timer() -> &'static timer0::RegisterBlock {
    // SAFETY: the registers always exist, and nothing else uses this timer.
    unsafe { &*TIMER0::ptr() }
}

/// Raises the `TIMER0` interrupt once a tick.
pub fn start_ticking() {
    let timer = timer();
    timer.bitmode.write(|w| w.bitmode()._32bit());
    // SAFETY: 16 MHz over 2^4 is a valid rate, 1 MHz, and any number is a valid period.
    timer.prescaler.write(|w| unsafe { w.bits(4) });
    timer.cc[0].write(|w| unsafe { w.bits(TICK_MS * 1000) });
    timer.shorts.write(|w| w.compare0_clear().enabled());
    timer.intenset.write(|w| w.compare0().set());
    // SAFETY: 1 triggers a task, and no critical section relies on this interrupt's mask.
    timer.tasks_start.write(|w| unsafe { w.bits(1) });
    unsafe { NVIC::unmask(Interrupt::TIMER0) };
}

/// For the handler of `TIMER0`.
pub fn acknowledge_tick() {
    timer().events_compare[0].reset();
}

/// A GPIO pin, as its bit in the port.
pub struct Pin(u32);

impl Pin {
    pub fn input(wire: Input) -> Self {
        port().pin_cnf[wire as usize].write(|w| w.dir().input().input().connect().pull().pulldown());
        Self(1 << wire as u32)
    }

    pub fn output(wire: Output) -> Self {
        port().pin_cnf[wire as usize].write(|w| w.dir().output());
        Self(1 << wire as u32)
    }
}

impl ErrorType for Pin {
    type Error = Infallible;
}

impl InputPin for Pin {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(port().in_.read().bits() & self.0 != 0)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|is_high| !is_high)
    }
}

impl OutputPin for Pin {
    fn set_high(&mut self) -> Result<(), Infallible> {
        // SAFETY: any set of pins is valid.
        port().outset.write(|w| unsafe { w.bits(self.0) });
        Ok(())
    }

    fn set_low(&mut self) -> Result<(), Infallible> {
        // SAFETY: any set of pins is valid.
        port().outclr.write(|w| unsafe { w.bits(self.0) });
        Ok(())
    }
}

/// A reset turns every relay off.
#[cfg(not(feature = "emulator"))]
#[panic_handler]
fn reset_after_panic(_: &core::panic::PanicInfo<'_>) -> ! {
    cortex_m::peripheral::SCB::sys_reset()
}
