//! Methods of every program. They come from traits, since a user's crate may have given the generated types its own.

#[cfg(feature = "alloc")]
use {crate::stack::with_room, alloc::boxed::Box};

/// Typed access to an `Agent`'s beliefs.
///
/// ```
/// use dribble_agent::prelude::*;
///
/// dribble_agent::agent! {
///     mod lift {
///         type Floor = 0..=9;
///         pred at(one Floor), called(Floor);
///         def busy = called(_);
///         believe at(2);
///         event call(floor: Floor) if !busy && !at(floor) { +called(floor); }
///     }
/// }
///
/// let agent = lift::Agent::new();
/// assert_eq!(agent.view().at().map(lift::Floor::get), Some(2));
/// assert!(!agent.view().busy());
/// ```
pub trait HasView {
    /// Has a method for each predicate and `def`, which takes its arguments. It gives a `bool`; for a `one` place, the
    /// value there; and `Option<bool>` for what uses an open predicate, where `None` is unknown.
    type View<'a>: Copy
    where
        Self: 'a;

    /// The beliefs as they are now. It copies nothing.
    fn view(&self) -> Self::View<'_>;
}

/// All that a `Transition` asked of the host.
pub trait HasActions {
    /// The program's `Action`.
    type Action;

    /// The actions in the order in which the host heard of them. Those of a `do` end with the first that the host did
    /// not answer with `Done`. For one of `choices()`, they are those that it would ask for.
    fn actions(&self) -> impl Iterator<Item = Self::Action>;
}

/// Ways to make an `Agent` that is too large for the stack. They need the feature `alloc`; without `std` as well, an
/// unoptimised build still passes the agent through the caller's stack.
pub trait NewBoxed: Default + Send {
    /// As `Agent::new`.
    #[cfg(feature = "alloc")]
    #[must_use]
    fn new_boxed() -> Box<Self> {
        with_room::<Self, _>(Box::default)
    }

    /// As `Agent::restore`.
    ///
    /// # Errors
    /// Refuses a snapshot that is inconsistent, or names something that the program does not have.
    #[cfg(feature = "serde")]
    fn restore_boxed(snapshot: &crate::Snapshot) -> Result<Box<Self>, crate::RestoreError>
    where
        Self: crate::snapshot::Restore,
    {
        with_room::<Self, _>(|| Self::restore_here(snapshot).map(Box::new))
    }
}
