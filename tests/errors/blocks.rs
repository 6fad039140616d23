//! Time, blocks, `let` and lanes, where they cannot stand and as other languages write them.

dribble_agent::agent! {
    mod ticks {
        type Room = Hall | Yard;
        const SOON = 5;
        pred at(one Room), lit, warm, bell;
        open pred locked;
        action beep;
        def cosy = warm && lit;
        law cosy -> bell;

        action heat { +warm for 30; }
        action named if at(r) { +lit for r; }
        action removed { -lit for 3; }
        action opposite { +!lit for 3; }
        action unknown { +locked for 3; }
        rule habit: lit => { wait 500 }
        rule constant: lit => { wait 2 * SOON }
        rule bare: lit => { sleep }
        rule by_name: at(r) => { sleep r }
        rule at_once: lit => do { beep; sleep 3 }
        revise resting: { sleep 3 } => { beep }
        revise lapsing: { +lit for 3 } => { beep }
    }
}

dribble_agent::agent! {
    mod blocks {
        type Room = Hall | Yard;
        pred dirty(Room), lit;
        action beep;
        action sweep(r: Room);

        rule endless: lit => { retry { beep } }
        rule timeless: lit => { within { beep } }
        rule unguarded: lit => { provided { beep } }
        rule late: lit => { within 5 { beep } else { beep } }
        rule wanted: lit => { provided G(lit) { beep } }
        rule unbound: lit => { if let dirty(r) { beep } else { sweep(r) } }
        rule preferred: lit => { if dirty(r) by lowest r { beep } }
        rule atomic: lit => do try { beep };
        revise attempt: { try { beep } } => { beep }
        revise binding: { if let dirty(r) { sweep(r) } } => { beep }
    }
}

dribble_agent::agent! {
    mod lanes {
        type Lane = Left | Right;
        type Many = 0..5000;
        type Slot = 0..3;
        pred lit;
        action beep;
        action fill(s: Slot);

        lane arm {
            revise again: { beep } => { beep }
            pred raised;
            lane finger { start { beep } }
            start { beep }
            start { beep }
        }
        lane arm { start { beep } }
        lane main { start { beep } }
        lane crowd(m: Many) { start { beep } }
        lane bare;
        lane { start { beep } }
    }
}

dribble_agent::agent! {
    mod first_plans {
        type Slot = 0..3;
        action fill(s: Slot);
        lane filler(s: Slot) { start { fill(s + 1) } }
    }
}

dribble_agent::agent! {
    mod lapses {
        pred armed, shielded;
        action arm { +armed; +shielded for 5; }
        start { arm }
        prove safe: invariant armed -> shielded;
    }
}

fn main() {}
