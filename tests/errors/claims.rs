//! `activate`, and the attributes and forms of checks and proofs.

dribble_agent::agent! {
    mod orders {
        #![allow(warnings)]
        pred sent, lit;
        dormant achieve deliver: sent;
        action post { activate deliver; }
        event maybe { if lit { adopt(sent); } }
        revise never: { activate deliver } => {}
        rule unknown: lit => { activate fetch }
        rule surplus: lit => { activate deliver(3) }
    }
}

dribble_agent::agent! {
    mod attributes {
        #![allow(warnings)]
        #[derive(Default)]
        type Level = 0..=9;
        #[derive]
        type Room = Hall | Yard;
        #[derive(Default)]
        pred lit;

        #[running]
        #[instant]
        check both: always true;
        #[running]
        prove lasting: invariant true;
    }
}

dribble_agent::agent! {
    mod triples {
        #![allow(warnings)]
        pred lit;
        action light { +lit; }
        rule planned: !lit => { light }
        rule direct: !lit => do light;

        prove with_a_plan: { true } rule planned { lit };
        prove nested: { true } if !lit { rule direct } { lit };
    }
}

dribble_agent::agent! {
    mod chain {
        #![allow(warnings)]
        pred asked, found, paid;
        rule find: asked && !found => do +found;
        rule pay: found => do +paid;

        prove pays: found ensures paid;
        prove skips_a_step: asked leadsto paid;
    }
}

dribble_agent::agent! {
    mod weather {
        input pred storm;
        prove calm: invariant !storm;
    }
}

fn main() {}
