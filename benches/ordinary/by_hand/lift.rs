//! The lift in plain Rust.

use timing::{Bits, first_from};

pub const FLOORS: usize = 16;
const WORDS: usize = FLOORS.div_ceil(64);

#[derive(Clone, Copy, Debug)]
pub enum Act {
    OpenDoor,
    CloseDoor,
    Up,
    Down,
    Turn,
}

pub struct Lift {
    pub called: Bits<WORDS>,
    pub at: u8,
    pub upward: bool,
    pub door_open: bool,
    pub next: Option<Act>,
}

impl Lift {
    pub const FIRST: Self = Self { called: Bits::EMPTY, at: 0, upward: true, door_open: false, next: None };

    #[inline]
    pub fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        let at = self.at as usize;
        let Some(action) = self.next.take() else {
            let Some(lowest) = self.called.first() else { return false };
            self.next = Some(match () {
                () if self.called.get(at) => Act::OpenDoor,
                () if self.upward && first_from(at, WORDS, |word| self.called.0[word]).is_some() => Act::Up,
                () if !self.upward && lowest < at => Act::Down,
                () => Act::Turn,
            });
            return true;
        };
        act(action);
        match action {
            Act::OpenDoor => (self.door_open, self.next) = (true, Some(Act::CloseDoor)),
            Act::CloseDoor => {
                self.door_open = false;
                self.called.put(at, false);
            }
            Act::Up => self.at += 1,
            Act::Down => self.at -= 1,
            Act::Turn => self.upward = !self.upward,
        }
        true
    }
}
