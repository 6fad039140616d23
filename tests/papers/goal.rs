//! GOAL, by the numbers of the paper's definitions.

traces! {
    mod capabilities {
        #![allow(warnings)]
        pred p, q, able, acting, adopting, dropping;
        goal p && q;

        action reach if able { +p; +q; }

        rule act: acting && G(p) => do reach;
        rule want: adopting => do adopt(able);
        rule want_the_impossible: adopting => do adopt(p && !p);
        rule give_up: dropping => do drop(p);
        rule still_wants_q: dropping && G(q) => { fail }
    }

    d2_8_an_action_removes_the_goals_it_reaches: "
        > update acting; able
        rule act
        = beliefs p; q; able; acting
        = goals 0
        = plan 0
    "

    d2_8_adopt_needs_a_consistent_goal_that_is_not_believed: "
        > update adopting; able
        = choices
        > update !able
        = choices rule want
        rule want
        = goals 2
    "

    d2_8_drop_removes_each_goal_that_entails_it_and_leaves_no_consequence: "
        > adopt able
        > update dropping
        = choices rule give_up; rule still_wants_q
        rule give_up
        = goals 1
        = choices
    "

    d2_9_a_conditional_action_needs_its_condition_and_an_enabled_action: "
        > update acting
        = choices
        > update able; !acting
        = choices
        > update acting
        = choices rule act
    "

    d2_10_an_idle_step_changes_nothing: "
        > update acting
        stop idle
        = beliefs acting
        = goals 1
    "
}

traces! {
    mod fairness {
        #![allow(warnings)]
        #![select(fair)]
        type Side = Left | Right;
        pred tired;
        action wave(side: Side);
        action rest;

        rule greet(side: Side): true => do wave(side);
        rule pause: tired => do rest;
    }

    d2_11_an_action_that_stays_enabled_gets_its_turn: "
        rule greet(Left)
        rule greet(Right)
        rule greet(Left)
        > update tired
        rule greet(Right)
        rule pause
        rule greet(Left)
    "
}
