//! Running a loop with the widest vectors that the processor has.
#![allow(missing_docs, reason = "for generated code alone")]

use multiversion::multiversion;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Instructions {
    /// The widest vectors that the processor has.
    Widest,
    /// None wider than those of AVX2.
    Avx2,
    /// Only what every processor of the target has.
    Portable,
}

impl Instructions {
    /// `kernel` is inlined into a function for each instruction set, where the optimiser turns its loops into vector
    /// code. What it reads and writes comes as arguments, which tells the optimiser that they do not overlap.
    #[inline(always)]
    pub(crate) fn run<A, B, C, T>(self, a: A, b: B, c: C, kernel: impl FnOnce(A, B, C) -> T) -> T {
        match self {
            Self::Widest => avx512(a, b, c, kernel),
            Self::Avx2 => avx2(a, b, c, kernel),
            Self::Portable => portable(a, b, c, kernel),
        }
    }
}

// AVX-512 is stable since Rust 1.89.
#[rustversion::since(1.89)]
#[multiversion(targets("x86_64+avx2+avx512f+avx512vl+avx512bw+avx512dq"))]
fn avx512<A, B, C, T, K: FnOnce(A, B, C) -> T>(a: A, b: B, c: C, kernel: K) -> T {
    multiversion::target::match_target! {
        "x86_64+avx512f" => kernel(a, b, c),
        _ => avx2(a, b, c, kernel),
    }
}

#[rustversion::before(1.89)]
use avx2 as avx512;

#[multiversion(targets("x86_64+avx2"))]
fn avx2<A, B, C, T, K: FnOnce(A, B, C) -> T>(a: A, b: B, c: C, kernel: K) -> T {
    multiversion::target::match_target! {
        "x86_64+avx2" => kernel(a, b, c),
        _ => portable(a, b, c, kernel),
    }
}

#[inline(never)]
fn portable<A, B, C, T>(a: A, b: B, c: C, kernel: impl FnOnce(A, B, C) -> T) -> T {
    kernel(a, b, c)
}
