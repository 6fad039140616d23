//! A compiled agent as a transition system.

mod field;
mod moment;
mod packing;
mod paths;
mod script;
mod space;
mod story;
mod ticks;
mod untimed;
mod world;

pub use field::Field;
pub use moment::Moment;
pub use packing::{Pack, Selection};
pub use paths::Strategy;
pub use story::{Call, Told};

use crate::Limit;
use crate::bits::{Packer, Unpacker};
use crate::property::Property;
use crate::search::Settings;
use crate::temporal::{Answer, decide};
use crate::verdict::{Finding, Verdict};
use dribble_agent_runtime::private::{Input, Machine, Program, with_room};
use paths::Paths;
use space::AgentSpace;
use ticks::Ticking;

/// A search that follows where jumps have lost track.
struct Fallback {
    ticking: Ticking,
    max_states: u64,
}

/// Short counts have fewer states than their abstraction, so they get a try first.
const FALLBACKS: [Fallback; 4] = [
    Fallback { ticking: Ticking::OneByOne, max_states: 10_000 },
    Fallback { ticking: Ticking::Untimed, max_states: u64::MAX },
    Fallback { ticking: Ticking::Sampled, max_states: 200_000 },
    Fallback { ticking: Ticking::OneByOne, max_states: u64::MAX },
];

/// What the compiler generates for a program that has checks.
pub trait Checkable: Program<Items: Pack, Active: Pack, Tried: Pack, Pending: Pack, Selector: Selection<Self>> {
    /// For each check of a program with inputs, those that it has to vary.
    const INPUTS: &'static [&'static [Input]] = &[];

    /// For each check of a program with time, whether nothing in it counts the ticks between two deadlines.
    const JUMPS: &'static [bool] = &[];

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
    /// Explores the agent of the program `P`.
    pub fn run<P: Checkable>(&self, number: usize) -> Verdict {
        with_room::<Machine<P>, _>(|| match Paths::<P>::new(self, number) {
            Ok(paths) => self.explore(paths, number),
            Err(limit) => Verdict::new(self, 0, Finding::Unknown(limit, None)),
        })
    }

    fn explore<P: Checkable>(&self, mut paths: Paths<P>, number: usize) -> Verdict {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        let settings = Settings { name: self.name, max_states: self.max_states, threads };
        let (property, space) = (P::property(number), AgentSpace::new(&paths));
        let mut decision = decide(&space, &property, &settings);
        if space.has_lost_track.into_inner() && !matches!(decision.answer, Answer::Fails(_)) {
            for Fallback { ticking, max_states } in &FALLBACKS[if property.is_linear() { 0 } else { 3 }..] {
                paths.ticking = *ticking;
                let settings = Settings { max_states: self.max_states.min(*max_states), ..settings };
                decision = decide(&AgentSpace::new(&paths), &property, &settings);
                if let (Ticking::OneByOne | Ticking::Untimed, Answer::Holds)
                | (Ticking::OneByOne | Ticking::Sampled, Answer::Fails(_)) = (ticking, &decision.answer)
                {
                    break;
                }
            }
        }
        let finding = match decision.answer {
            Answer::Holds => Finding::Holds,
            Answer::Fails(path) => Finding::Fails(story::tell(&paths, &path)),
            Answer::Unknown(limit, path) => Finding::Unknown(limit, path.map(|path| story::tell(&paths, &path))),
        };
        Verdict::new(self, decision.states, finding)
    }
}

/// The limit that a transition met, if that is why it was not made.
fn limit_of(stop: dribble_agent_runtime::Stop) -> Option<Limit> {
    match stop {
        dribble_agent_runtime::Stop::PlanFull => Some(Limit::PlanFull),
        dribble_agent_runtime::Stop::GoalsFull => Some(Limit::GoalsFull),
        _ => None,
    }
}
