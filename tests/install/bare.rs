//! Builds only if nothing links `std`, which has a panic handler too, or `alloc`, which needs an allocator.
#![no_std]

include!("lamp.rs");

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
