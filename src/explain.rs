//! Why an agent acts as it does: explanations, recordings and state graphs. Without the feature `explain`, this module
//! is empty and agents have no `explain` method.

#[cfg(feature = "explain")]
pub use dribble_agent_explain::{
    Explanation, Failure, Finding, Inspect, Location, Recordable, Recording, Standing, StateGraph, TooManyStates,
};

#[cfg(not(feature = "explain"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __explain_interface {
    ($($items:tt)*) => {};
}
