//! Definitions 11 and 12 of the goal types paper, and counterexamples to its propositions 4 to 6 as they are printed.
//! `tests/judge/tests/propositions.rs` has what holds in their place.

use dribble_agent::agent;

agent! {
    mod definitions {
        #![allow(warnings)]
        pred fuel, clean, muddy;
        event change_fuel { if fuel { -fuel; } else { +fuel; } }
        event change_clean { if clean { -clean; } else { +clean; } }
        event change_muddy { if muddy { -muddy; } else { +muddy; } }

        action fill { +fuel; }
        action wash { +clean; }
        action rinse { if !muddy { +clean; } }
        action fill_at_the_farm { +fuel; -clean; }

        check d11_a_correct_rule: always can { fill } fuel;
        #[should_fail]
        check d11_a_rule_that_is_not_correct: always after { rinse } clean;

        check d12_non_interfering_plans: always (
            (can { fill; wash } fuel <-> can { wash; fill } fuel)
                && (can { fill; wash } clean <-> can { wash; fill } clean)
                && (can { fill; wash } muddy <-> can { wash; fill } muddy)
        );
        #[should_fail]
        check d12_interfering_plans: always (can { fill_at_the_farm; wash } clean <-> can { wash; fill_at_the_farm } clean);
    }
}

agent! {
    /// The premises say nothing of the failure condition.
    mod given_up {
        #![allow(warnings)]
        #![methods(rounds)]
        pred p, q, tired;
        action make_p { +p; +tired; }
        action make_q { +q; +tired; }
        achieve both: p && q unless tired;
        method first: p => do make_p;
        method second: q => do make_q;

        #[any(fair)]
        #[should_fail]
        check p4_fails_with_a_failure_condition: eventually (p && q);
    }
}

agent! {
    /// Definition 11 speaks only of plans that succeed.
    mod never_performed {
        #![allow(warnings)]
        #![methods(rounds)]
        pred p, ready;
        action make_p if ready { +p; }
        achieve it: p;
        method only: p => do make_p;

        check the_rule_is_correct: always after { make_p } p;
        #[any(fair)]
        #[should_fail]
        check p4_fails_with_a_plan_that_fails: eventually p;
    }
}

agent! {
    /// `first` is skipped, `second` undoes `p`, and `spare` keeps the round from ending.
    mod stalled {
        #![allow(warnings)]
        #![methods(rounds)]
        pred p, q, fixed, lucky;
        believe p;
        action make_p { +p; +fixed; }
        action make_q { +q; if !fixed { -p; } }
        achieve both: p && q;
        method first: p => do make_p;
        method second: q => do make_q;
        method spare: p if lucky => do make_p;

        check the_premises_hold: always (can { make_p; make_q } (p && q && fixed) && can { make_q; make_p } (p && q && fixed));
        #[any(fair)]
        #[should_fail]
        check p4_fails_with_a_rule_that_never_applies: eventually (p && q);
    }
}

traces! {
    mod replaced {
        #![allow(warnings)]
        #![methods(rounds)]
        pred p, q, r;
        action make_both { +p; +q; }
        action make_q { +q; }
        action make_r { +r; }

        dormant achieve reach: r;
        dormant perform repeat: r redo;
        method only: r => do make_r;

        dormant maintain keep: p && q when true;
        dormant perform once: p && q;
        method first: p => do make_both;
        method second: q => do make_q;
    }

    // Without the goal nothing happens, so the premise holds.
    p5_the_achieve_goal_ends: "
        stop done
        > activate reach
        method only for reach
        run only for reach
        achieved reach
    "
    p5_fails_since_the_perform_goal_cannot_end: "
        > activate repeat
        method only for repeat
        run only for repeat
        = choices finish repeat
    "
    p6_the_maintain_goal_plans_for_what_is_believed: "
        > activate keep
        method first for keep
        run first for keep
        > apply method second for keep
    "
    p6_fails_since_the_perform_goal_cannot: "
        > activate once
        method first for once
        run first for once
        = choices finish once; skip second for once
    "
}
