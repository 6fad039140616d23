//! Options of the module, and attributes of items.

dribble_agent::agent! {
    #[select(fair)]
    mod options {
        #![selct(fair)]
        #![select(fiar)]
        #![methods]
        #![plan_capacity(many)]
        #![goal_capacity(1)]
        #![goal_capacity(2)]
        #![crate("dribble_agent")]
        #![allow(shadowed_rules)]
        pred lit;
        #![optimize(size)]
    }
}

dribble_agent::agent! {
    mod attributes {
        pred lit;
        #[allow]
        action a;
        #[allow(dead_code)]
        action b;
        #[fair]
        action c;
        #[inline]
        #[should_fail]
        #[failures]
        #[select(fair)]
        action d;
        #[any]
        #[any]
        check e: lit;
        #[failures(all)]
        #[max_states(0)]
        check f: lit;
    }
}

dribble_agent::agent! {
    mod large_goals {
        #![goal_size(2)]
        type Lamp = 0..3;
        pred lit(Lamp), dark;
        goal forall l: Lamp { lit(l) };
        rule more(l: Lamp): dark => do adopt(lit(l) && lit(0) && !dark);
    }
}

dribble_agent::agent! {
    mod no_goals {
        #![goal_size(0)]
    }
}

fn main() {}
