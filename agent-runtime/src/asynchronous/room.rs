//! Pinned room for a future of each lane. An array would do, but no safe code can pin one of its elements.

use core::marker::PhantomData;
use core::pin::Pin;

/// A number, in binary.
pub trait Room {
    type For<F>: PinnedSlots<F>;
}

pub struct One;
pub struct Twice<R>(PhantomData<R>);
pub struct OneAnd<R>(PhantomData<R>);

impl Room for One {
    type For<F> = Option<F>;
}

impl<R: Room> Room for Twice<R> {
    type For<F> = Pair<R::For<F>, R::For<F>>;
}

impl<R: Room> Room for OneAnd<R> {
    type For<F> = Pair<Option<F>, R::For<F>>;
}

pub trait PinnedSlots<F> {
    const LEN: usize;
    const EMPTY: Self;

    /// Past the end, it is the last.
    fn slot(self: Pin<&mut Self>, at: usize) -> Pin<&mut Option<F>>;
}

impl<F> PinnedSlots<F> for Option<F> {
    const LEN: usize = 1;
    const EMPTY: Self = None;

    #[inline]
    fn slot(self: Pin<&mut Self>, _at: usize) -> Pin<&mut Self> {
        self
    }
}

pin_project_lite::pin_project! {
    pub struct Pair<A, B> {
        #[pin]
        first: A,
        #[pin]
        second: B,
    }
}

impl<F, A: PinnedSlots<F>, B: PinnedSlots<F>> PinnedSlots<F> for Pair<A, B> {
    const LEN: usize = A::LEN + B::LEN;
    const EMPTY: Self = Self { first: A::EMPTY, second: B::EMPTY };

    #[inline]
    fn slot(self: Pin<&mut Self>, at: usize) -> Pin<&mut Option<F>> {
        let pair = self.project();
        if at < A::LEN { pair.first.slot(at) } else { pair.second.slot(at - A::LEN) }
    }
}
