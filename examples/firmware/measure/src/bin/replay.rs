//! Logs the replay with `defmt`.
#![no_std]
#![no_main]

use defmt_semihosting as _;

#[cortex_m_rt::entry]
fn main() -> ! {
    measure::replay::all();
    measure::probe::exit(cortex_m_semihosting::debug::EXIT_SUCCESS)
}
