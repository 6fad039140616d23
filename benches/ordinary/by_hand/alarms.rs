//! The satellite in plain Rust.

use super::alarms::Fault;

/// The faults that matter in sunlight, and in eclipse.
const WATCHED: [u32; 2] = [0xbb_bbbb, 0x77_7777];

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
pub enum Act {
    Isolate(Fault),
    Report(Fault),
    Clear(Fault),
    Scan,
    Store,
    Transmit,
}

pub struct Satellite {
    pub faults: u32,
    pub handling: u32,
    pub eclipse: bool,
    /// The last step first.
    pub plan: [Act; 51],
    pub len: u8,
}

impl Satellite {
    pub const FIRST: Self = Self { faults: 0, handling: 0, eclipse: false, plan: [Act::Scan; 51], len: 0 };

    #[inline]
    fn push<const N: usize>(&mut self, steps: [Act; N]) {
        self.plan[usize::from(self.len)..][..N].copy_from_slice(&steps);
        self.len += N as u8;
    }

    #[inline]
    pub fn step(&mut self, names: &[Fault], act: &mut impl FnMut(Act)) {
        let more_urgent = self.handling.wrapping_sub(1) & !self.handling;
        let due = self.faults & WATCHED[usize::from(self.eclipse)] & more_urgent;
        if due != 0 {
            let index = due.trailing_zeros() as usize;
            let fault = names[index];
            self.handling |= 1 << index;
            self.push([Act::Clear(fault), if index < 8 { Act::Isolate(fault) } else { Act::Report(fault) }]);
        } else if self.len == 0 {
            self.push([Act::Transmit, Act::Store, Act::Scan]);
        } else {
            self.len -= 1;
            let action = self.plan[usize::from(self.len)];
            act(action);
            if let Act::Clear(fault) = action {
                self.faults &= !(1 << fault as u32);
                self.handling &= !(1 << fault as u32);
            }
        }
    }
}
