//! Goal types, by the names of the paper's transition rules.

traces! {
    mod rounds {
        #![allow(warnings)]
        #![methods(rounds)]
        pred fuel, clean, lamp, hopeless, broken, remote, paid;

        dormant perform once: fuel;
        dormant perform again: fuel redo;
        dormant achieve reach: fuel unless hopeless;
        dormant maintain keep: fuel when lamp;
        dormant maintain insist: fuel when lamp retry;

        action pay { +paid; }
        action fill if !broken { +fuel; }
        action beg;
        action wash { +clean; }

        method car_wash: clean => do wash;
        method station: fuel if !remote => do { pay; fill }
        method neighbour: fuel => do beg;
    }

    d8_next_is_the_first_relevant_applicable_untried_method: "
        > activate reach
        = choices method station for reach
        > update remote
        = choices method neighbour for reach
    "

    d8_a_method_that_never_applies_stalls_the_round: "
        > update remote
        > activate reach
        method neighbour for reach
        run neighbour for reach
        finish reach
        stop idle
    "

    ep1_a_plan_is_performed_whole: "
        > activate once
        method station for once
        = beliefs
        run station for once
        = beliefs fuel; paid
        = plan 0
    "

    ep2_a_plan_that_fails_leaves_the_beliefs_untouched: "
        > update broken
        > activate once
        method station for once
        failed station for once
        = beliefs broken
        = choices method neighbour for once
    "

    p1_no_second_plan_for_one_subgoal: "
        > activate once
        = choices method station for once
        method station for once
        = choices run station for once
    "

    p2_a_method_whose_subgoal_is_believed_counts_as_tried: "
        > update fuel
        > activate once
        = choices skip station for once; skip neighbour for once
        > apply skip neighbour for once
        = choices skip station for once
    "

    p3_removing_an_empty_plan_makes_room_for_the_next: "
        > update remote
        > activate once
        method neighbour for once
        run neighbour for once
        > update !remote
        = choices finish once
        finish once
        method station for once
    "

    p4_a_perform_goal_is_dropped_even_if_it_was_not_reached: "
        > update broken
        > activate once
        method station for once
        failed station for once
        method neighbour for once
        run neighbour for once
        = choices finish once
        finish once
        performed once
        = active
        stop done
    "

    p5_redo_starts_a_new_round: "
        > update broken
        > activate again
        method station for again
        failed station for again
        method neighbour for again
        = choices run neighbour for again
        run neighbour for again
        finish again
        reset again
        method station for again
    "

    a1_no_plan_once_the_failure_condition_holds: "
        > activate reach
        = choices method station for reach
        > update hopeless
        = choices abandoned reach
    "

    a2_a_method_whose_subgoal_is_believed_counts_as_tried: "
        > update fuel
        > activate reach
        = choices achieved reach; skip station for reach; skip neighbour for reach
        > apply skip station for reach
        > update !fuel
        method neighbour for reach
    "

    a3_an_empty_plan_is_removed_and_the_goal_stays: "
        > update remote
        > activate reach
        method neighbour for reach
        run neighbour for reach
        finish reach
        = active reach
    "

    a4_a_goal_that_is_over_goes_with_its_plans_and_its_tried_methods: "
        > activate reach
        method station for reach
        > update hopeless
        abandoned reach
        = choices
        > update !hopeless
        > activate reach
        method station for reach
        run station for reach
        achieved reach
        stop done
    "

    a5_a_new_round_starts_when_all_are_tried_and_no_plan_is_left: "
        > update broken
        > activate reach
        method station for reach
        failed station for reach
        method neighbour for reach
        run neighbour for reach
        = choices finish reach
        finish reach
        reset reach
        method station for reach
    "

    m1_the_maintain_condition_alone_starts_a_plan: "
        > activate keep
        stop done
        > update fuel; lamp
        method station for keep
    "

    m2_one_success_marks_every_method_for_that_subgoal: "
        > update lamp
        > activate keep
        method station for keep
        run station for keep
        finish keep
        = choices
    "

    m3_without_retry_the_round_waits_for_the_condition_to_end: "
        > update lamp
        > activate keep
        method station for keep
        run station for keep
        finish keep
        stop done
        > update !lamp
        reset keep
        = active keep
    "

    m3_retry_starts_a_new_round_at_once: "
        > update lamp
        > activate insist
        method station for insist
        run station for insist
        = choices finish insist
        finish insist
        reset insist
        method station for insist
    "
}
