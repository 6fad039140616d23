//! What firmware relies on, as far as the desktop can show it. `cargo xtask firmware` shows the rest in QEMU.

mod asynchronous;
mod footprint;
mod goal_size;
