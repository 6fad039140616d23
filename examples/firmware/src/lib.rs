//! All that depends on the chip, an nRF51822: pins, a timer, and what to do after a panic.
#![no_std]

#[cfg(feature = "emulator")]
pub mod emulator;
pub mod timer;

use core::convert::Infallible;
use cortex_m::peripheral::NVIC;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use greenhouse::wiring::{Input, Output};
use nrf51_pac::{GPIO, GPIOTE, Interrupt, gpio};

fn port() -> &'static gpio::RegisterBlock {
    // SAFETY: the registers always exist, and each access here concerns one pin alone.
    unsafe { &*GPIO::ptr() }
}

/// Until the next call, a change of any input wakes the chip.
pub fn watch_inputs() {
    // SAFETY: the registers always exist, and nothing else uses them.
    let events = unsafe { &*GPIOTE::ptr() };
    events.events_port.reset();
    NVIC::unpend(Interrupt::GPIOTE);
    let levels = port().in_.read().bits();
    for wire in Input::ALL {
        let is_high = levels >> wire as u32 & 1 == 1;
        port().pin_cnf[wire as usize].modify(|_, w| if is_high { w.sense().low() } else { w.sense().high() });
    }
    events.intenset.write(|w| w.port().set());
    // SAFETY: no critical section relies on this interrupt's mask.
    unsafe { NVIC::unmask(Interrupt::GPIOTE) };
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
