//! The cave as it really is.

#[derive(Clone, Copy, PartialEq)]
pub struct Square {
    pub x: i32,
    pub y: i32,
}

impl Square {
    fn touches(self, other: Self) -> bool {
        self.x.abs_diff(other.x) + self.y.abs_diff(other.y) == 1
    }
}

pub struct Cave {
    pub pits: &'static [Square],
    pub wumpus: Square,
    pub gold: Square,
}

impl Cave {
    pub const TEXTBOOK: Self = Self {
        pits: &[Square { x: 3, y: 1 }, Square { x: 3, y: 3 }, Square { x: 4, y: 4 }],
        wumpus: Square { x: 1, y: 3 },
        gold: Square { x: 2, y: 3 },
    };

    pub fn is_breezy(&self, square: Square) -> bool {
        self.pits.iter().any(|pit| pit.touches(square))
    }

    pub fn stinks(&self, square: Square) -> bool {
        self.wumpus.touches(square)
    }
}
