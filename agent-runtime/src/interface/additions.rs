//! What only a program with time, or with lanes, gets.

#[doc(hidden)]
#[macro_export]
macro_rules! __time_interface {
    () => {
        impl Agent {
            /// Lets ticks pass: as that many single ones, in time that does not depend on their number.
            #[inline(always)]
            pub fn advance(&mut self, ticks: ::core::primitive::u32) {
                self.machine.advance(ticks);
            }

            /// The fewest ticks after which a belief lapses, or a `sleep` or `within` runs out.
            #[inline]
            #[must_use]
            pub fn next_deadline(&self) -> ::core::option::Option<::core::primitive::u32> {
                self.machine.next_deadline()
            }
        }
    };
}

/// Over the module's `Lane`.
#[doc(hidden)]
#[macro_export]
macro_rules! __lane_interface {
    () => {
        impl Agent {
            /// The plan of a lane, first step first.
            #[inline]
            pub fn plan_of(&self, lane: Lane) -> impl ::core::iter::Iterator<Item = Step> + '_ {
                let steps = self.machine.steps_of($crate::private::Symbol::number(lane) as usize);
                ::core::iter::Iterator::map(steps, |step| Step { step })
            }
        }

        impl Transition {
            /// The lane that makes it.
            #[inline]
            #[must_use]
            pub fn lane(&self) -> Lane {
                <Lane as $crate::private::Symbol>::from_number(self.made.lane() as u32).unwrap_or(Lane::Main)
            }
        }
    };
}
