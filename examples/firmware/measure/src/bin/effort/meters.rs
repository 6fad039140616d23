//! Instructions and stack of one call. It needs QEMU's `-icount shift=10`.

use core::arch::asm;
use nrf51_pac::TIMER0;

/// An instruction takes 2^10 ns, and the timer counts at 16 MHz.
const COUNTS_PER_1000_INSTRUCTIONS: u32 = 16_384;
const PAINT: u32 = 0x5ca1_ab1e;
const PAINTED_WORDS: usize = 256;

pub struct Counter {
    timer: TIMER0,
    overhead: u32,
}

impl Counter {
    pub fn start(timer: TIMER0) -> Self {
        timer.bitmode.write(|w| w.bitmode()._32bit());
        // SAFETY: 0 is the full rate, and 1 triggers a task.
        timer.prescaler.write(|w| unsafe { w.bits(0) });
        timer.tasks_start.write(|w| unsafe { w.bits(1) });
        let mut counter = Self { timer, overhead: 0 };
        counter.overhead = counter.instructions(&mut || unsafe { asm!("") });
        // SAFETY: it does nothing.
        assert_eq!(counter.instructions(&mut || unsafe { asm!(".rept 100", "nop", ".endr") }), 100);
        counter
    }

    /// How many more instructions `work` takes than a function that does nothing.
    #[inline(never)]
    pub fn instructions(&self, work: &mut dyn FnMut()) -> u32 {
        // SAFETY: 1 triggers a task.
        let capture = |index: usize| self.timer.tasks_capture[index].write(|w| unsafe { w.bits(1) });
        capture(0);
        work();
        capture(1);
        let counts = self.timer.cc[1].read().bits().wrapping_sub(self.timer.cc[0].read().bits());
        (counts * 1000 + COUNTS_PER_1000_INSTRUCTIONS / 2) / COUNTS_PER_1000_INSTRUCTIONS - self.overhead
    }
}

/// The bytes from the caller's stack pointer to the lowest word that `work` writes.
#[inline(never)]
pub fn stack(work: &mut dyn FnMut()) -> usize {
    let top: *mut u32;
    // SAFETY: no interrupt is enabled, so the RAM below the stack pointer is unused, and the statics end far below it.
    unsafe {
        asm!("mov {}, sp", out(reg) top);
        for depth in 1..=PAINTED_WORDS {
            top.sub(depth).write_volatile(PAINT);
        }
        work();
        let mut depth = PAINTED_WORDS;
        while depth > 0 && top.sub(depth).read_volatile() == PAINT {
            depth -= 1;
        }
        assert!(depth < PAINTED_WORDS / 2, "the stack may be deeper than the paint");
        depth * size_of::<u32>()
    }
}
