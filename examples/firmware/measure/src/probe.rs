//! Uses an agent as firmware does, but hides every input from the optimiser and keeps every output, so that all of
//! `step` and `update` is linked.

use core::hint::black_box;
use dribble_agent::{Host, Outcome};
use nrf51_pac as _;

/// Gives one answer to every action.
pub struct Answer(pub Outcome);

impl<A> Host<A> for Answer {
    fn perform(&mut self, action: A) -> Outcome {
        black_box(action);
        self.0
    }

    fn cancel(&mut self, action: A) {
        black_box(action);
    }
}

/// A firmware that updates and steps each of the agents forever. Those with `: advance` also get ticks.
#[macro_export]
macro_rules! probe {
    ($($name:ident $(: $advance:ident)?),*) => {
        use $crate as _;

        #[cortex_m_rt::entry]
        fn main() -> ! {
            loop {
                $({
                    use core::hint::black_box;
                    use $crate::agents::$name::{Agent, Belief};
                    static mut AGENT: Agent = Agent::new();
                    // SAFETY: nothing else can name the static, and this borrow ends before the next begins.
                    let agent = black_box(unsafe { &mut *&raw mut AGENT });
                    let percepts: &[dribble_agent::Literal<Belief>] = black_box(&[]);
                    _ = black_box(agent.update(percepts.iter().copied()));
                    $(agent.$advance(black_box(agent.next_deadline()).unwrap_or(1));)?
                    _ = black_box(agent.step(black_box(&mut $crate::probe::Answer(dribble_agent::Outcome::Done))));
                })*
                cortex_m::asm::wfi();
            }
        }
    };
}

/// The call cannot be inlined, so a binary that can panic has a symbol that says so.
#[panic_handler]
fn handle(_: &core::panic::PanicInfo<'_>) -> ! {
    exit_after_panic()
}

#[inline(never)]
fn exit_after_panic() -> ! {
    exit(cortex_m_semihosting::debug::EXIT_FAILURE)
}

pub fn exit(status: cortex_m_semihosting::debug::ExitStatus) -> ! {
    loop {
        cortex_m_semihosting::debug::exit(status);
    }
}
