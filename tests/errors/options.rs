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

fn main() {}
