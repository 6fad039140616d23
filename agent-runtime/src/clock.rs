//! Where `run_with_clock` gets its ticks.

/// Tells the time in an agent's ticks, and sleeps.
///
/// The features `embassy-time` and `tokio` each bring one.
pub trait Clock {
    /// The whole ticks since any fixed moment. It never goes back.
    fn now(&self) -> u64;

    /// Is ready once [`Self::now`] gives `tick` or more.
    fn sleep_until(&self, tick: u64) -> impl Future<Output = ()>;
}

/// A [`Clock`] on the time driver of `embassy-time`.
#[cfg(feature = "embassy-time")]
#[derive(Clone, Copy, Debug)]
pub struct EmbassyClock {
    /// In the driver's own ticks.
    tick: u64,
}

#[cfg(feature = "embassy-time")]
impl EmbassyClock {
    /// One of the agent's ticks takes this long, but at least one of the driver's.
    #[must_use]
    pub fn new(tick: embassy_time::Duration) -> Self {
        Self { tick: tick.as_ticks() }
    }
}

#[cfg(feature = "embassy-time")]
impl Clock for EmbassyClock {
    #[inline]
    fn now(&self) -> u64 {
        embassy_time::Instant::now().as_ticks() / self.tick.max(1)
    }

    #[inline]
    fn sleep_until(&self, tick: u64) -> impl Future<Output = ()> {
        embassy_time::Timer::at(embassy_time::Instant::from_ticks(tick.saturating_mul(self.tick.max(1))))
    }
}

/// A [`Clock`] on the timers of `tokio`, which have a resolution of a millisecond.
#[cfg(feature = "tokio")]
#[derive(Clone, Copy, Debug)]
pub struct TokioClock {
    origin: tokio::time::Instant,
    nanos: u128,
}

#[cfg(feature = "tokio")]
impl TokioClock {
    /// One of the agent's ticks takes this long, but at least a nanosecond.
    #[must_use]
    pub fn new(tick: core::time::Duration) -> Self {
        Self { origin: tokio::time::Instant::now(), nanos: tick.as_nanos().max(1) }
    }
}

#[cfg(feature = "tokio")]
impl Clock for TokioClock {
    fn now(&self) -> u64 {
        u64::try_from(self.origin.elapsed().as_nanos() / self.nanos).unwrap_or(u64::MAX)
    }

    /// Past some 584 years, it sleeps for those.
    fn sleep_until(&self, tick: u64) -> impl Future<Output = ()> {
        let nanos = u64::try_from(self.nanos.saturating_mul(tick.into())).unwrap_or(u64::MAX);
        tokio::time::sleep(core::time::Duration::from_nanos(nanos).saturating_sub(self.origin.elapsed()))
    }
}
