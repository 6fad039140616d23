//! The size of the workloads' agents on the chip, when the host adopts no goals.

macro_rules! workloads {
    ($($name:ident: $path:tt,)*) => {
        $(dribble_agent::agent! {
            mod $name {
                #![goal_capacity(0)]
                include $path;
            }
        })*

        pub fn print() {
            $(cortex_m_semihosting::hprintln!("bare.{} {}", stringify!($name), size_of::<$name::Agent>());)*
        }
    };
}

workloads! {
    guard: "../../../benches/workloads/guard.agent",
    rules512: "../../../benches/workloads/rules512.agent",
    tower8: "../../../benches/workloads/tower8.agent",
    blocks64: "../../../benches/workloads/blocks64.agent",
}
