//! The clock and the input.

use std::hint::black_box;
use std::time::Instant;

/// The best of many short runs, in nanoseconds for each unit of work that `run` reports.
pub fn best(mut run: impl FnMut() -> u64) -> f64 {
    (0..60)
        .map(|_| {
            let (start, mut units) = (Instant::now(), 0);
            while start.elapsed().as_millis() < 8 {
                units += black_box(run());
            }
            start.elapsed().as_nanos() as f64 / units as f64
        })
        .fold(f64::MAX, f64::min)
}

/// Percepts that no branch predictor can learn.
pub fn noise(n: usize) -> Vec<u64> {
    let mut x = 0x9e37_79b9_7f4a_7c15_u64;
    (0..n)
        .map(|_| {
            x ^= x << 13;
            x ^= x >> 7;
            x ^= x << 17;
            x
        })
        .collect()
}

/// Enemy one time in four, hurt one in eight, noise one in four.
pub fn percepts(r: u64) -> [bool; 3] {
    [r & 3 == 0, r >> 2 & 7 == 0, r >> 5 & 3 == 0]
}
