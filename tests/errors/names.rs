//! Names that are unknown, misused, declared twice, or that Rust could not take.

dribble_agent::agent! {
    mod unknown {
        type Room = Hall | Kitchen;
        pred at(one Room), carrying;
        pred shut(Rom);
        pred open_to(Door);
        pred level(u8);
        pred lit(bool);
        pred in_hall(Hall);
        action drive(to: Room);
        event ring;

        rule a: carying => { drive(Hall) }
        rule b: raining => { drive(Hall) }
        rule c: true => { drvie(Hall) }
        rule d: true => { teleport(Hall) }
        rule e: at(Kitchn) => { drive(Hall) }
        rule f: at(Room) => { drive(Hall) }
        rule g: drive(Hall) => { drive(Hall) }
        rule h: true => { at(Hall) }
        rule i: true => { ring }
        rule j: at(r) && r => { drive(r) }
        rule k: done => { drive(Hall) }
        check l: enabled(rule missing);
    }
}

dribble_agent::agent! {
    mod twice {
        type Room = Hall | Kitchen | Hall;
        type Room = Yard;
        pred lit, lit;
        def lit = true;
        action beep;
        plan beep;
        action go(to: Room, to: Room);
        start { beep }
        start { beep; beep }
        rule a: true => { beep }
        react a: true => { beep }
        check c: true;
        check c: false;
    }
}

dribble_agent::agent! {
    mod in_rust {
        type Step = Left | Right;
        type Who = Self | Other;
        type room = Hall;
        type Door = front | Back;
        pred a1, a_1;
        pred Lit;
        action self_;
        action go(To: Door);
    }
}

fn main() {}
