//! The battlefield, as a grid of cells. It knows nothing of agents.

use super::soldier::{Damage, Heading, Range};
use super::{Army, Position};
use bevy_ecs::prelude::*;

/// In pixels.
pub const WIDTH: usize = 960;
pub const HEIGHT: usize = 480;
const CELL: usize = 8;
const COLUMNS: usize = WIDTH / CELL;
const ROWS: usize = HEIGHT / CELL;

pub const OUT_OF_SIGHT: Range = Range::new(127).unwrap();
const HERE: Range = Range::new(0).unwrap();

/// What a cell holds for one army.
#[derive(Clone, Copy)]
struct Cell {
    /// The nearest enemy, for each heading.
    enemies: [Range; 4],
    /// Those that the enemy has shot here, and that have hit nobody yet.
    arrows: u8,
}

#[derive(Resource)]
pub struct Field {
    cells: Vec<[Cell; 2]>,
    rng: fastrand::Rng,
}

fn direction(heading: Heading) -> Position {
    let [x, y] = [[0.0, -1.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0]][heading as usize];
    Position { x, y }
}

impl Position {
    fn towards(self, direction: Self, pixels: f32) -> Self {
        let x = (self.x + direction.x * pixels).clamp(0.0, WIDTH as f32 - 1.0);
        Self { x, y: (self.y + direction.y * pixels).clamp(0.0, HEIGHT as f32 - 1.0) }
    }

    fn cell(self) -> usize {
        self.y as usize / CELL * COLUMNS + self.x as usize / CELL
    }
}

impl Field {
    pub fn new() -> Self {
        let cell = Cell { enemies: [OUT_OF_SIGHT; 4], arrows: 0 };
        Self { cells: vec![[cell; 2]; COLUMNS * ROWS], rng: fastrand::Rng::with_seed(1) }
    }

    /// Somewhere in the army's part of the field, whose front is a wave.
    pub fn camp(&mut self, army: Army) -> Position {
        let y = self.rng.f32() * (HEIGHT - 1) as f32;
        let depth = self.rng.f32() * (300.0 + 70.0 * (y / 45.0 + army as u8 as f32).sin());
        Position { x: if army == Army::Red { depth } else { WIDTH as f32 - 1.0 - depth }, y }
    }

    /// A sweep for each heading: a cell is one further from the enemy than its neighbour on that side.
    pub fn look_around(&mut self, standing: impl Iterator<Item = (Position, Army)>) {
        self.cells.iter_mut().flatten().for_each(|cell| cell.enemies = [OUT_OF_SIGHT; 4]);
        standing.for_each(|(position, army)| self.cells[position.cell()][1 - army as usize].enemies = [HERE; 4]);
        let len = self.cells.len();
        let mut pass_on = |heading: Heading, from: usize, to: usize| {
            for army in 0..2 {
                let further = Range::new(self.cells[from][army].enemies[heading as usize].get() + 1);
                let own = &mut self.cells[to][army].enemies[heading as usize];
                *own = further.map_or(*own, |further| further.min(*own));
            }
        };
        for (cell, mirrored) in (0..len).zip((0..len).rev()) {
            if cell >= COLUMNS {
                pass_on(Heading::North, cell - COLUMNS, cell);
                pass_on(Heading::South, mirrored + COLUMNS, mirrored);
            }
            if cell % COLUMNS > 0 {
                pass_on(Heading::West, cell - 1, cell);
                pass_on(Heading::East, mirrored + 1, mirrored);
            }
        }
    }

    pub fn enemies(&self, position: Position, army: Army) -> [Range; 4] {
        self.cells[position.cell()][army as usize].enemies
    }

    /// With a stagger, so that no ranks form.
    pub fn walk(&mut self, from: Position, heading: Heading, pixels: f32) -> Position {
        let stagger = Position { x: self.rng.f32() - 0.5, y: self.rng.f32() - 0.5 };
        from.towards(direction(heading), pixels).towards(stagger, 2.0)
    }

    pub fn shoot(&mut self, from: Position, army: Army, heading: Heading, range: Range) {
        let target = from.towards(direction(heading), (range.get() as usize * CELL) as f32);
        let arrows = &mut self.cells[target.cell()][1 - army as usize].arrows;
        *arrows = (*arrows + 1).min(8);
    }

    pub fn take_arrow(&mut self, position: Position, army: Army) -> Option<Damage> {
        let arrows = &mut self.cells[position.cell()][army as usize].arrows;
        *arrows = arrows.checked_sub(1)?;
        Damage::new(self.rng.i32(1..=30))
    }
}
