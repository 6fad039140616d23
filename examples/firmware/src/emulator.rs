//! What stands in for the greenhouse and the console in QEMU.

use crate::port;
use cortex_m_semihosting::{debug, heprintln};
use greenhouse::simulation::Simulation;
use greenhouse::wiring::{Input, Output};

/// Lets the made-up day go on to the deadline or to the next change of an input, and returns the ticks until then, or
/// ends the run. QEMU's pins cannot wake the chip, so the alarm must.
/// An input has nothing wired to it, and so follows its pull resistor.
pub fn advance(day: &mut Simulation, deadline: Option<u32>) -> u32 {
    let is_on = |wire: Output| port().out.read().bits() >> wire as u32 & 1 == 1;
    let pull = |wire: Input, high| {
        port().pin_cnf[wire as usize].modify(|_, w| if high { w.pull().pullup() } else { w.pull().pulldown() });
    };
    day.advance(deadline, is_on, pull).unwrap_or_else(|| exit(debug::EXIT_SUCCESS))
}

pub fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}

#[panic_handler]
fn report_panic(panic: &core::panic::PanicInfo<'_>) -> ! {
    heprintln!("{}", panic);
    exit(debug::EXIT_FAILURE)
}
