//! The model checker's runs as recordings.

use crate::{Recordable, Recording};
use dribble_agent_check::{Counterexample, Replay, ReplayError, Verdict};
use dribble_agent_runtime::private::with_room;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

impl<A: Recordable + Replay> Recording<A> {
    /// Replays a counterexample on a new agent or team. The page marks the steps that repeat for ever.
    ///
    /// ```
    /// use dribble_agent::explain::Recording;
    ///
    /// dribble_agent::agent! {
    ///     mod lamp {
    ///         pred lit;
    ///         event spark { +lit; }
    ///         #[should_fail]
    ///         check stays_dark: always !lit;
    ///     }
    /// }
    ///
    /// let verdict = lamp::check::stays_dark();
    /// let recording = Recording::<lamp::Agent>::of_counterexample(verdict.counterexample().unwrap())?;
    /// assert_eq!(recording.label(1), Some("event spark"));
    /// # Ok::<(), dribble_agent::check::ReplayError>(())
    /// ```
    ///
    /// # Errors
    /// If the counterexample is of another program.
    pub fn of_counterexample(counterexample: &Counterexample) -> Result<Self, ReplayError> {
        let mut agent = with_room::<A, _>(Box::<A>::default);
        let mut recording = Self::new(&*agent);
        for made in counterexample.moves() {
            made.replay(&mut *agent)?;
            recording.record(made, &agent);
        }
        recording.loop_start = counterexample.loop_start().map(|place| place + 1);
        Ok(recording)
    }
}

/// What a check's test does before it asserts. `tests` is the path of the module `checks`.
pub fn write_page<A: Recordable + Replay>(verdict: &Verdict, tests: &str) {
    let page = |it| Ok(Recording::<A>::of_counterexample(it)?.to_html());
    keep_page(verdict.counterexample().map(page), verdict.name(), tests);
}

/// No trouble with the page may change the test's result.
fn keep_page(page: Option<Result<String, ReplayError>>, check: &str, tests: &str) {
    let name = format!("{}{check}.html", tests.trim_end_matches("checks").replace("::", "."));
    let folder = target_folder().join("dribble-agent");
    let path = folder.join(name);
    // One from an earlier run would mislead.
    _ = fs::remove_file(&path);
    let write = |page: Result<String, ReplayError>| -> Result<(), Box<dyn Error>> {
        fs::create_dir_all(&folder)?;
        Ok(fs::write(&path, page?)?)
    };
    match page.map(write) {
        None => {}
        Some(Ok(())) => println!("the counterexample as a page: {}", path.display()),
        Some(Err(error)) => println!("cannot write the counterexample to {}: {error}", path.display()),
    }
}

/// Cargo tells it only to integration tests. It leaves its marks there, and the test's program lies below.
fn target_folder() -> PathBuf {
    let Ok(program) = env::current_exe() else { return env::temp_dir() };
    let is_marked = |folder: &&Path| ["CACHEDIR.TAG", ".rustc_info.json"].iter().any(|it| folder.join(it).exists());
    program.ancestors().find(is_marked).or(program.parent()).map_or_else(env::temp_dir, Path::to_owned)
}
