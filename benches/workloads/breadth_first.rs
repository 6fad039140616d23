//! The baseline for `reach32`, in plain Rust.

const SIDE: usize = 32;

pub struct Grid {
    pub walls: [bool; SIDE * SIDE],
}

impl Grid {
    /// Whether the last square can be reached from the first.
    #[inline]
    pub fn has_way(&self) -> bool {
        let (mut closed, mut queue) = (self.walls, [0_u16; SIDE * SIDE]);
        let (mut next, mut len) = (0, usize::from(!closed[0]));
        closed[0] = true;
        while next < len {
            let square = usize::from(queue[next]);
            next += 1;
            if square == SIDE * SIDE - 1 {
                return true;
            }
            let mut visit = |is_inside: bool, neighbour: usize| {
                if is_inside && !closed[neighbour] {
                    closed[neighbour] = true;
                    queue[len] = neighbour as u16;
                    len += 1;
                }
            };
            visit(square / SIDE < SIDE - 1, square + SIDE);
            visit(square / SIDE > 0, square.wrapping_sub(SIDE));
            visit(square % SIDE < SIDE - 1, square + 1);
            visit(square % SIDE > 0, square.wrapping_sub(1));
        }
        false
    }
}
