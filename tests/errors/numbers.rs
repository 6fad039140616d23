//! Arithmetic, `count`, `by` and `new`, where they cannot stand and as other languages write them.

dribble_agent::agent! {
    mod terms {
        type Room = Hall | Yard;
        type Big = 0..=65535;
        const NONE = 1 / 0;
        pred at(one Room), size(one Big), lit;
        action tune(n: Big);

        rule named: at(r) && r * 2 > 1 => { +lit }
        rule huge: size(n) && n * n * n * n * n > 1 => { +lit }
        rule wide: size(n) && m == n * n => { +lit }
        rule loose: size(n) && m > n => { +lit }
        revise halved: { tune(n / 2) } if size(n) => { +lit }
        rule power: size(n) && n ^ 2 > 1 => { +lit }
        rule half: size(n) && n > 0.5 => { +lit }
        rule both: size(n) && abs(n, 1) > 0 => { +lit }
        rule one: size(n) && min(n) > 0 => { +lit }
        rule bracket: size(n) && 2 * (n, 1) > 0 => { +lit }
        rule short: size(n) && n * => { +lit }
    }
}

dribble_agent::agent! {
    mod counts {
        type Room = Hall | Yard;
        type Big = 0..=65535;
        pred dirty(Room), door(Room, Room), size(one Big), lit;
        def messy = count r: Room { dirty(r) } > 1;
        def spreads(r: Room) = count s: Room { door(r, s) } > 1 || door(r, t) && spreads(t);
        action tune(n: Big);

        goal count r: Room { dirty(r) } == 0;
        law !messy;
        rule wanted: G(count r: Room { dirty(r) } == 0) => { +lit }
        rule argument: lit => { tune(count r: Room { dirty(r) }) }
        rule vast: count a: Big, b: Big, c: Big { a < b && b < c } > 1 => { +lit }
        rule called: count(dirty(r)) > 1 => { +lit }
        rule listed: findall(r, dirty(r), all) => { +lit }
        rule summed: sum n: Big { size(n) } > 1 => { +lit }
        rule least: size(n) by least n => { +lit }
        rule minimal: size(n) by min n => { +lit }
        rule ordered: size(n) order by n => { +lit }
    }
}

dribble_agent::agent! {
    mod triggers {
        type Level = 0..=3;
        pred alarm, level(one Level), lit;
        open pred locked;
        def high = level(3);
        action beep;

        rule either: new alarm || lit => { beep }
        revise late: { beep } if new alarm => { +lit }
        rule derived: new high => { beep }
        rule unknown: new locked => { beep }
        rule any: new level(_) => { beep }
        rule next: level(n) && new level(n + 1) => { beep }
        rule plus: +alarm => { beep }
        rule minus: -alarm => { beep }
        rule denied: new !alarm => { beep }
        react noisy: new alarm => do { +lit; beep }
        revise swift: { beep } => do +lit;
    }
}

fn main() {}
