//! The async greenhouse on tokio. It prints what the `embassy` firmware prints.

use dribble_agent::TokioClock;
use std::time::Duration;

fn main() -> std::io::Result<()> {
    // A paused clock jumps to the next timer, so the story takes no time.
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build()?;
    let clock = runtime.block_on(async { TokioClock::new(Duration::from_millis(greenhouse::TICK_MS.into())) });
    let task = runtime.spawn(greenhouse::story::tell(clock, |line| println!("{line}")));
    Ok(runtime.block_on(task)?)
}
