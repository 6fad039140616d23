//! APL, by the names of the paper's transition rules.

traces! {
    mod any {
        #![allow(warnings)]
        #![methods(any)]
        pred fuel, clean, lamp, hopeless, broken, paid;

        dormant achieve ready: fuel && clean unless hopeless;
        dormant maintain keep: fuel when lamp;

        action pay { +paid; }
        action fill if !broken { +fuel; }
        action beg;
        action wash { +clean; }

        method station: fuel => do { pay; fill }
        method neighbour: fuel => do beg;
        method car_wash: clean => do wash;
    }

    r1_any_plan_of_the_plan_base_is_performed_whole: "
        > activate ready
        > apply method station for ready
        > apply method car_wash for ready
        = choices run station for ready; run car_wash for ready
        > apply run car_wash for ready
        = beliefs clean
        > apply run station for ready
        = beliefs fuel; clean; paid
    "

    r2_a_plan_that_fails_is_removed_and_may_be_chosen_again: "
        > update broken
        > activate ready
        method station for ready
        failed station for ready
        = beliefs broken
        method station for ready
    "

    r3_any_method_for_a_subgoal_that_is_open_and_has_no_plan: "
        > activate ready
        = choices method station for ready; method neighbour for ready; method car_wash for ready
        > apply method neighbour for ready
        = choices run neighbour for ready; method car_wash for ready
        > update clean
        = choices run neighbour for ready
    "

    r4_an_empty_plan_is_removed_and_nothing_is_remembered: "
        > update lamp
        > activate keep
        method station for keep
        run station for keep
        = choices finish keep
        finish keep
        = choices method station for keep; method neighbour for keep
    "

    r5_a_goal_that_is_over_goes_with_all_its_plans: "
        > activate ready
        > apply method station for ready
        > apply method car_wash for ready
        > update hopeless
        abandoned ready
        = choices
        > update fuel; clean
        > activate ready
        achieved ready
    "

    r6_the_maintain_condition_starts_a_plan_and_the_goal_stays: "
        > activate keep
        = choices
        > update fuel; lamp
        = choices method station for keep; method neighbour for keep
        > update !lamp
        stop done
        = active keep
    "
}
