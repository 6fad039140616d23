//! Every warning. They reach rustc as uses of deprecated fields, which this file denies so that it fails.
#![deny(deprecated)]

dribble_agent::agent! {
    pub mod rules {
        type Room = Hall | Yard;
        type Level = 0..=9;
        pred lit, warm, at(one Room), battery(one Level);
        static pred door(Room, Room);
        believe door(Hall, Yard);
        law warm -> lit;
        action beep;
        action charge(to: Level);
        action read if lit;

        rule contradiction: lit && !lit => { beep }
        rule two_places: at(Hall) && at(Yard) => { beep }
        rule unlawful: warm && !lit => { beep }
        rule no_door: door(Yard, Hall) => { beep }
        rule wanted_and_believed: G(lit) && lit => { beep }
        rule overflowing: battery(n) => { charge(n + 10) }
        rule in_the_dark: !lit => do read;

        rule general: battery(n) && n < 5 => { beep }
        rule special: battery(2) && lit => { beep }
        react flee: warm => { beep }
        rule enjoy: warm && at(Hall) => { beep }

        #[allow(impossible_condition)]
        rule allowed: false => { beep }
    }
}

dribble_agent::agent! {
    pub mod plans {
        pred jam;
        action drive;
        action beep;
        plan park;
        start { drive; park }
        revise hold: { drive } if jam => { drive }
        revise echo: { beep } => { beep; beep }
    }
}

dribble_agent::agent! {
    pub mod goals {
        type Room = Hall | Yard;
        pred lit, warm, fed, clean, at(one Room);
        event carried(to: Room) { +at(to); }
        event washed { +clean; }
        law !clean;

        goal at(Hall) && at(Yard);
        goal clean;
        goal at(Hall) && lit;
        goal warm || fed;
        start { adopt(lit && !lit) }
    }
}

dribble_agent::agent! {
    pub mod methods {
        pred fuel, clean, dry;
        action fill { +fuel; +clean; +dry; }
        achieve refuel: fuel;
        achieve wash: clean;
        method station: fuel => do fill;
        method towel: clean && dry => do fill;
    }
}

dribble_agent::agent! {
    pub mod unused {
        pred lit;
        def always_true = true;
        action beep;
    }
}

dribble_agent::include_agent!("files/warned.agent");

dribble_agent::agent! {
    pub mod quiet {
        pred hot, fan;
        action cool { +fan; }
        rule r: hot && !fan => do cool;
        check quiet: always !fan;
        #[allow(host_only_predicate)]
        check allowed: always !fan;
    }
}

dribble_agent::agent! {
    pub mod door {
        pred ajar, inside;
        believe ajar;
        event shut if !inside { -ajar; }
        action enter if ajar { +inside; }
        start { enter }
        check safe: always (inside -> ajar);
        prove proved_safe: invariant inside -> ajar;
        #[instant]
        check on_purpose: always (inside -> ajar);
    }
}

dribble_agent::agent! {
    pub mod unfair {
        input pred busy;
        pred rested;
        action work;
        plan pause;
        rule toil: busy => { work; pause }
        rule rest: !rested => do +rested;
        revise skip: { pause } => {}
        recover again: { pause } => { work }
        #[any(fair)]
        check rests: eventually rested;
        #[any(fair)]
        check stays_so: rested unless false;
    }
}

dribble_agent::agent! {
    pub mod starved {
        type Level = 0..=3;
        input pred ping, level(one Level);
        pred heard, served;
        react hear: new ping => do +heard;
        rule serve: !served => do +served;
        rule share: level(n) && (served || 6 / (n - n) > 1) => do -heard;

        prove serves: !served ensures served;
    }
}

dribble_agent::agent! {
    pub mod huge {
        type Line = 0..1024;
        pred seen(Line, Line);
        action look { +seen(3, 0); }
        start { adopt(seen(3, 0)) }
        rule r: G(seen(3, 0)) => { look }
    }
}

fn main() {}
