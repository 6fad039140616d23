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

dribble_agent::agent! {
    mod invariants {
        #![allow(warnings)]
        type Cell = 0..20;
        pred lit, fuel, away, seen(Cell);
        open pred wet;
        goal away;
        achieve refuel: fuel unless lit;
        action drive if fuel { +away; }
        event dawn { +lit; }
        start { +wet; adopt(lit) }

        prove bright: invariant lit || B(wet) || G(lit) || !G(away);
        prove keen: invariant G(lit) && !fuel;
        prove dark: invariant !lit;
        prove dry: invariant !B(wet);
        prove leaves: { true } drive { away };
        prove blind: { forall c: Cell { seen(c) } } +lit { false };
    }
}

dribble_agent::agent! {
    mod without_rules {
        #![allow(warnings)]
        pred lit, day, fuel, broke;
        achieve refuel: fuel unless broke;
        event outage { -lit; }

        prove stays: lit unless false;
        prove lasts: lit unless day;
        prove keen: G(fuel) && !lit unless fuel;
        prove dawns: true ensures day;
    }
}

dribble_agent::agent! {
    mod progress {
        #![allow(warnings)]
        #![goal_capacity(1)]
        pred hungry, full, fed, rich, famous;
        action eat { if !full { +fed; } }
        rule dine: hungry => do eat;
        rule dream: true => do adopt(rich);
        rule daydream: true => do adopt(famous);

        prove eats: hungry ensures fed;
        prove starves: !hungry ensures fed;
        prove aspires: !rich ensures G(rich);
    }
}

dribble_agent::agent! {
    mod news {
        #![allow(warnings)]
        pred seen, greeted;
        rule greet: new seen => do +greeted;

        prove shy: { seen && !greeted } rule greet { !greeted };
    }
}

fn main() {
    lift::Agent::new().run(&mut (), 1);
}
