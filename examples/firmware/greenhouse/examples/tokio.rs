//! The async greenhouse on tokio. It prints what the `embassy` firmware prints.

use embedded_hal_async::delay::DelayNs;
use std::time::Duration;

struct Timer;

impl DelayNs for Timer {
    async fn delay_ns(&mut self, nanoseconds: u32) {
        tokio::time::sleep(Duration::from_nanos(nanoseconds.into())).await;
    }
}

fn main() -> std::io::Result<()> {
    // A paused clock jumps to the next timer, so the story takes no time.
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build()?;
    let task = runtime.spawn(greenhouse::story::tell(Timer, Timer, |line| println!("{line}")));
    Ok(runtime.block_on(task)?)
}
