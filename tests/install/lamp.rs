// The program of the new crates that `cargo xtask install` builds.

dribble_agent::agent! {
    pub mod lamp {
        type Room = Hall | Kitchen;
        pred lit(Room);
        goal forall r: Room { lit(r) };
        action light(r: Room) { +lit(r); }
        rule brighten: G(lit(r)) => { light(r) }
        check finishes: eventually done;
    }
}
