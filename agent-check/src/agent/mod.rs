//! A compiled agent as a transition system.

pub(crate) mod call;
mod fallback;
mod field;
mod moment;
pub(crate) mod packing;
mod paths;
pub(crate) mod script;
mod space;
pub(crate) mod story;
pub(crate) mod ticks;
pub(crate) mod untimed;
pub(crate) mod world;

pub use call::AgentCall;
pub use field::Field;
pub use moment::Moment;
pub use packing::{Pack, Selection};
pub use paths::Strategy;
pub use ticks::{Counts, Ticking};

pub(crate) use fallback::with_fallbacks;
pub(crate) use paths::{Cause, Paths};

use crate::Limit;
use crate::bits::{Packer, Unpacker};
use crate::property::Property;
use crate::search::Settings;
use crate::team::Question;
use crate::temporal::{Answer, Decision, decide};
use crate::verdict::Verdict;
use dribble_agent_runtime::Stop;
use dribble_agent_runtime::private::{Input, Machine, Program, Signature, with_room};
use space::AgentSpace;

/// What the compiler generates for a program that has checks.
pub trait Checkable: Program<Items: Pack, Active: Pack, Tried: Pack, Pending: Pack, Selector: Selection<Self>> {
    /// For each check of a program with inputs, those that it has to vary.
    const INPUTS: &'static [&'static [Input]] = &[];

    /// For each check of a program with time, whether nothing in it counts the ticks between two deadlines.
    const JUMPS: &'static [bool] = &[];

    /// In `INPUTS` and `JUMPS`, the checks of a member's team follow so many of its own.
    const OWN_CHECKS: usize = 0;

    /// What the checks of its team ask of a member.
    const QUESTIONS: &'static [Question] = &[];

    /// The `send` actions that can come onto a member's plan after its start, by their places among the actions.
    const RECURRING_SENDS: &'static [usize] = &[];

    /// Whether nothing can come before a `send` that is the first step of the plan.
    const SENDS_BLINDLY: bool = false;

    /// Decides one of [`Self::QUESTIONS`].
    fn answers(_machine: &Machine<Self>, _question: usize, _values: &[i64]) -> bool {
        false
    }

    /// A member's `wait`, as written.
    fn wait_text(_step: Self::Step) -> Option<&'static str> {
        None
    }

    /// Writes the beliefs, without what follows from them.
    fn pack(&self, packer: &mut Packer);
    /// Reads the beliefs, and rebuilds their indexes, derived atoms and consequences.
    fn unpack(unpacker: &mut Unpacker) -> Self;
    /// Writes a step.
    fn pack_step(step: Self::Step, packer: &mut Packer);
    /// Reads a step.
    fn unpack_step(unpacker: &mut Unpacker) -> Self::Step;
    /// Tells the text of each sentence that is held.
    fn sentences(&self, visit: &mut dyn FnMut(&str));
    /// Whether an event is marked `#[fair]`.
    fn is_fair(event: Self::Event) -> bool;
    /// The property of the check with this number.
    fn property(number: usize) -> Property;
    /// Decides an atomic proposition of a check.
    fn holds(moment: &Moment<Self>, atom: usize, values: &[i64]) -> bool;
    /// Makes the moves of a `can` or `after` whose property is temporal.
    fn jump(moment: &mut Moment<Self>, moves: usize, values: &[i64]) -> bool;
}

/// A `check` item's name and attributes.
pub struct Check {
    /// As written.
    pub name: &'static str,
    /// `#[any]`, `#[any(fair)]` or neither.
    pub strategy: Strategy,
    /// `#[failures]`.
    pub failures: bool,
    /// `#[running]`.
    pub running: bool,
    /// `#[prompt]`.
    pub prompt: bool,
    /// All of that, and what the world may change, in words.
    pub assumptions: &'static str,
    /// `#[max_states(N)]`.
    pub max_states: u64,
}

impl Check {
    /// Explores the agent of the program `P`: each one in turn, if that is an `agent` item with a parameter.
    pub fn run<P: Checkable>(&self, number: usize) -> Verdict {
        with_room::<Machine<P>, _>(|| {
            let mut paths = match Paths::<P>::new(self, number) {
                Ok(paths) => paths,
                Err(limit) => return Verdict::unknown_at_once(self, limit),
            };
            let (property, ticking, mut states) = (P::property(number), paths.ticking, 0);
            loop {
                let Decision { answer, states: own } = self.explore(&mut paths, &property);
                states += own;
                if answer != Answer::Holds || paths.position + 1 >= P::SCHEMA.member.first().map_or(1, Signature::count)
                {
                    return Verdict::of(self, Decision { answer, states }, |path| story::tell(&paths, path));
                }
                (paths.position, paths.ticking) = (paths.position + 1, ticking);
            }
        })
    }

    pub(crate) fn settings(&self) -> Settings<'_> {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        Settings { name: self.name, max_states: self.max_states, threads }
    }

    fn explore<P: Checkable>(&self, paths: &mut Paths<P>, property: &Property) -> Decision {
        let (settings, space) = (self.settings(), AgentSpace::new(paths));
        let decision = decide(&space, property, &settings);
        if !space.has_lost_track.into_inner() {
            return decision;
        }
        with_fallbacks(decision, property, &settings, |ticking, settings| {
            paths.ticking = ticking;
            decide(&AgentSpace::new(paths), property, settings)
        })
    }
}

/// The limit that a transition met, if that is why it was not made.
pub(crate) fn limit_of(stop: Stop) -> Option<Limit> {
    match stop {
        Stop::PlanFull => Some(Limit::PlanFull),
        Stop::GoalsFull => Some(Limit::GoalsFull),
        _ => None,
    }
}
