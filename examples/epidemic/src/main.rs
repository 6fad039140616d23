//! An epidemic among a million people on a grid.
//!
//! `cargo run --release -- [FOLDER]` writes `epidemic.gif` and `epidemic.svg` there, by default in the current folder.

mod pictures;
mod town;

use indicatif::{ProgressBar, ProgressStyle};
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use town::Town;

dribble_agent::agent! {
    /// Goes out every day, unless ill or worried. The infected go out too: they do not know yet.
    pub mod person {
        type Health = Well | Infected | Ill | Immune;
        pred health(one Health), cautious, illness_nearby;
        believe health(Well);

        event catch if health(Well) { +health(Infected); }

        action go_out;
        action stay_home;
        action fall_ill { +health(Ill); }
        /// Takes as many days as the town says.
        action rest { +health(Immune); }

        rule incubate: health(Infected) => { go_out; go_out; go_out; fall_ill; rest }
        rule shelter: health(Well) && cautious && illness_nearby => do stay_home;
        rule live: true => do go_out;
    }
}

const DAYS: u64 = 480;
const DAYS_IN_A_FRAME: u64 = 8;

fn simulate(folder: &Path) -> Result<(), Box<dyn Error>> {
    std::fs::create_dir_all(folder)?;
    println!("{} people; {}", town::PEOPLE, person::Population::STORAGE);
    let style = ProgressStyle::with_template("day {pos}/{len} {wide_bar} {msg}")?;
    let progress = ProgressBar::new(DAYS).with_style(style);
    let (mut town, mut history) = (Town::new(), Vec::new());
    let mut animation = pictures::Animation::create(&folder.join("epidemic.gif"))?;
    for day in 0..DAYS {
        town.live_a_day();
        let census = town.census();
        if day % DAYS_IN_A_FRAME == 0 {
            animation.add(&census)?;
        }
        progress.set_message(format!("{} ill", census.ill.len()));
        progress.inc(1);
        history.push(pictures::LEGEND.map(|kind| (kind.people)(&census).len()));
    }
    progress.finish_and_clear();
    animation.finish()?;
    pictures::plot(&folder.join("epidemic.svg"), &history)?;
    let immune = town.census().immune.len();
    println!("{immune} were immune after {DAYS} days; see epidemic.gif and epidemic.svg in {}", folder.display());
    Ok(())
}

fn main() -> ExitCode {
    let folder = std::env::args_os().nth(1).map_or_else(|| PathBuf::from("."), PathBuf::from);
    let result = simulate(&folder).inspect_err(|error| eprintln!("cannot write to {}: {error}", folder.display()));
    if result.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
