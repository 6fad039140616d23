//! Can panic, and formats. `cargo xtask firmware` must find both, or its search of the other binaries shows nothing.
#![no_std]
#![no_main]

use core::hint::black_box;
use measure as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    loop {
        cortex_m_semihosting::hprintln!("{}", [1, 2][black_box(0)]);
    }
}
