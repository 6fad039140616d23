//! Claims that are not as they are marked. The module is still there for the code that uses it.

dribble_agent::agent! {
    mod lift {
        pred door_open, moving;
        action depart if !door_open { +moving; }
        action open { +door_open; }
        rule leave: !moving => do depart;
        rule air: !door_open => do open;

        prove safe: invariant !(door_open && moving);
        prove leaves: true ensures moving;
        #[should_fail]
        prove opens: { true } open { door_open };
    }
}

fn main() {
    lift::Agent::new().run(&mut (), 1);
}
