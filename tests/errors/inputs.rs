//! Inputs, the world, and Rust where the macro cannot use it.

struct Sensors {
    celsius: f32,
}

const SLOTS: i32 = 4;
const TOP: i32 = 9;

dribble_agent::agent! {
    mod outside {
        type Slot = 0..SLOTS;
    }
}

dribble_agent::agent! {
    mod by_path {
        const TOP = crate::TOP;
        type Level = 0..=TOP;
    }
}

dribble_agent::agent! {
    mod condition {
        action go;
        rule a: sensors::clear() => { go }
    }
}

dribble_agent::agent! {
    mod owned {
        #![allow(warnings)]
        type Room = Hall | Yard;
        input pred hot, at(one Room);
        action cool { -hot; }
        event moved(to: Room) { +at(to); }
        rule wish: true => { +(hot && at(Hall)) }
    }
}

dribble_agent::agent! {
    mod declarations {
        #![world(crate::Sensors)]
        input open pred locked;
        pred cold = |w| w.celsius < 0.0;
        input pred warm = ;
        input pred mild = |w| w.celsius >;
    }
}

dribble_agent::agent! {
    mod worldless {
        input pred hot = |w| w.celsius > 80.5;
    }
}

dribble_agent::agent! {
    mod empty_world {
        #![world]
    }
}

dribble_agent::agent! {
    mod mistyped {
        #![world(crate::Sensors)]
        #![allow(unused)]
        type Level = 0..=9;
        input pred hot = |w| w.kelvin > 353.0;
        input pred warm = |w| w.celsius;
        input pred level(one Level) = |w| w.celsius as u8;
    }
}

fn main() {
    _ = (SLOTS, TOP);
}
