//! The macros of `dribble-agent`. Depend on that crate, which re-exports them.

use dribble_agent_compiler::Audience;
use proc_macro::TokenStream;

/// `cfg(rust_analyzer)` would tell too, but it trips the lint `unexpected_cfgs`, which a user's crate may forbid.
fn audience() -> Audience {
    let program = std::env::current_exe().unwrap_or_default();
    let is_editor = program.file_name().is_some_and(|name| name.to_string_lossy().contains("rust-analyzer"));
    if is_editor { Audience::Editor } else { Audience::Rustc }
}

/// Compiles the agent program written within it to a module.
///
/// The module holds an `Agent`, a Rust type for each `type`, and the enums `Belief`, `Action`, `Event` and `Goal`.
/// The module `dribble_agent::sample` shows one, and `docs/language.md` is the reference.
///
/// | Item | Declares |
/// |---|---|
/// | `type Room = Hall \| Yard;`, `type Level = 0..=9;`, `const LOW = 2;` | names and whole numbers |
/// | `pred at(one Room);`, `open pred ..`, `static pred ..` | what can be believed |
/// | `def home = at(Hall);` | an abbreviation, which may be recursive |
/// | `believe f;`, `law f;`, `goal f;` | first beliefs, lasting beliefs, a first goal |
/// | `action a(x: T) if c { +p(x); -q; }`, `event ..` | what the agent does, and what the world does |
/// | `rule r: c => { steps }`, `rule r: c => do step;` | how to act when there is no plan |
/// | `revise r: { head } if c => { steps }` | how to rewrite the front of the plan |
/// | `react r: c => { steps }` | what interrupts any plan |
/// | `recover r: { head } if c => { steps }` | what follows a failed action |
/// | `plan p(T);`, `start { steps }` | a step that only stands for others; the first plan |
/// | `achieve`, `perform`, `maintain`, `method` | typed goals, and the ways to serve them |
/// | `check c: property;`, `prove p: claim;` | what `cargo test` explores, and what the compiler proves |
/// | `include "path";` | the items of a file |
///
/// ```
/// use dribble_agent::{Outcome, Stop, agent};
/// use lift::{Action, Agent, Belief, Floor};
///
/// agent! {
///     mod lift {
///         type Floor = 0..=9;
///         pred at(one Floor);
///         believe at(0);
///
///         action up if at(f) { +at(f + 1); }
///         action down if at(f) { +at(f - 1); }
///
///         rule rise: at(f) && G(at(wanted)) && f < wanted => do up;
///         rule sink: at(f) && G(at(wanted)) && f > wanted => do down;
///     }
/// }
///
/// let mut agent = Agent::new();
/// agent.adopt([Belief::At(Floor::new(2).unwrap())])?;
///
/// let mut commands = Vec::new();
/// let mut motor = |action| {
///     commands.push(action);
///     Outcome::Done
/// };
/// assert_eq!(agent.run(&mut motor, 100).stop, Stop::Done);
/// assert_eq!(commands, [Action::Up, Action::Up]);
/// # Ok::<(), dribble_agent::Refused>(())
/// ```
#[proc_macro]
pub fn agent(program: TokenStream) -> TokenStream {
    dribble_agent_compiler::expand_agent(program.into(), audience()).into()
}

/// Compiles the agent program in a file to a module.
///
/// The path starts at the folder of the crate's `Cargo.toml`. A change to the file builds the crate again.
/// The file holds what [`agent!`] would. With this in `src/lamp.agent`:
///
/// ```text
#[doc = include_str!("lamp.agent")]
/// ```
///
/// ```
/// dribble_agent::include_agent!("src/lamp.agent");
///
/// let mut agent = lamp::Agent::new();
/// assert_eq!(agent.step(&mut ())?.to_string(), "rule light");
/// assert!(agent.believes(lamp::Belief::Lit));
/// # Ok::<(), dribble_agent::Stop>(())
/// ```
#[proc_macro]
pub fn include_agent(path: TokenStream) -> TokenStream {
    dribble_agent_compiler::expand_include(path.into()).into()
}
