//! Types, constants, arguments and variables.

dribble_agent::agent! {
    mod declarations {
        type Room = Hall | Kitchen;
        type Empty = 5..5;
        type Mixed = Room | 0..=3;
        type Inner = Outer | Core;
        type Outer = Inner | Shell;
        type Shape = Circle(Room) | Dot;
        type Huge = 0..=65536;
        const FIRST = Hall;
        const HALF = 0.5;
        const BIG = 2147483648;
        const SUM = 2147483647 + 1;
        pred early(one Room, Room);
        open pred vague(one Room);
        pred defined(Room) = true;
        pred ranged(0..3);
    }
}

dribble_agent::agent! {
    mod arguments {
        type Room = Hall | Kitchen;
        type Place = Room | Outside;
        type Level = 0..=9;
        pred at(one Room), battery(one Level), lit;
        action drive(to: Room);

        rule a: at => { drive(Hall) }
        rule b: lit(Hall) => { drive(Hall, Kitchen) }
        rule c: at(Outside) => { drive(Hall) }
        rule d: battery(10) => { drive(3) }
        rule e: battery(Hall) => { drive(Hall) }
        rule f: at(r) && r == 1 => { drive(r) }
        rule g: at(r) => { drive(r + 1) }
        rule h: battery(n) > 3 => { drive(Hall) }
        rule i: battery > 3 => { drive(Hall) }
        rule j: at(Room::Hall) => { drive(Hall) }
        rule k: battery(n) && 1 < n < 5 => { drive(Hall) }
        rule l: battery(battery(n)) => { drive(Hall) }
        rule m: battery(n) && n + 1 => { drive(Hall) }
    }
}

dribble_agent::agent! {
    mod variables {
        type Room = Hall | Kitchen;
        type Level = 0..=9;
        pred at(one Room), battery(one Level);
        action drive(to: Room);
        action fill { +battery(_); }
        action untyped(to);
        action unnamed(Room);

        believe at(somewhere);
        rule a: true => { drive(r) }
        rule b: at(room) => { drive(rom) }
        rule c: n > 3 => { drive(Hall) }
        rule d: at(x) && battery(x) => { drive(Hall) }
        rule e: true => { if at(r) { drive(r) } }
        rule f: G(at(_)) => { drive(Hall) }
        rule g: true => { drive(_) }
        rule h: battery(_ + 1) => { drive(Hall) }
    }
}

fn main() {}
