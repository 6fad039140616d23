//! The RAM that an agent takes when the host adopts no goals.

macro_rules! budgets {
    ($($name:ident from $path:tt within $bytes:literal,)*) => {$(
        dribble_agent::agent! {
            mod $name {
                #![goal_capacity(0)]
                include $path;
            }
        }

        #[test]
        fn $name() {
            let size = size_of::<$name::Agent>();
            assert!(size <= $bytes, "the agent takes {size} bytes, and its budget is {}", $bytes);
        }
    )*};
}

budgets! {
    guard from "../benches/workloads/guard.agent" within 8,
    rules512 from "../benches/workloads/rules512.agent" within 16,
    tower8 from "../benches/workloads/tower8.agent" within 128,
    blocks64 from "../benches/workloads/blocks64.agent" within 768,
}
