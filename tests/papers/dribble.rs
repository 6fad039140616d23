//! Dribble, by the numbers of the paper's definitions.

traces! {
    mod minds {
        #![allow(warnings)]
        #![goal_capacity(2)]
        open pred p, q, r, s;
        believe p -> q;

        rule believes_q: B(q) => { fail }
        rule doubts_q: !B(q) && !B(!q) => { fail }
        rule wants_r: G(r) => { fail }
        rule wants_s: G(s) => { fail }
        rule wants_both: G(r && s) => { fail }
    }

    d3_beliefs_stay_consistent: "
        > update p; !q
        = refused
        = beliefs
    "

    d3_a_goal_is_consistent_and_not_believed: "
        > adopt r; !r
        = refused
        > update p
        > adopt q
        = refused
        = goals 0
    "

    d3_goals_may_contradict_each_other: "
        > adopt r
        > adopt !r
        = goals 2
    "

    d6_belief_is_entailment: "
        = choices rule doubts_q
        > update p
        = choices rule believes_q
        > update !p; !q
        = choices
    "

    d6_goals_entail_one_at_a_time: "
        > update !q
        > adopt r
        > adopt s
        = choices rule wants_r; rule wants_s
    "

    d6_a_believed_consequence_is_no_goal: "
        > update !q
        > adopt r; s
        = choices rule wants_r; rule wants_s; rule wants_both
        > update r
        = choices rule wants_s; rule wants_both
    "
}

traces! {
    mod plans {
        #![allow(warnings)]
        pred ready, hurry, rain, made, served;
        plan prepare;
        goal made;
        goal served;

        action grind;
        action brew if ready { +made; }
        action serve { +served; }
        action cover;

        rule begin: G(made) => { prepare; serve }
        revise slowly: { prepare } => { grind; brew }
        revise quickly: { prepare } if hurry => { if rain { cover; brew } else { brew } }
        revise skip_grinding: { grind; brew } if hurry => { brew }

        check d13_commit_and_uncommit: can { commit { grind } } committed { grind }
            && after { commit { grind }; commit { serve } } false
            && can { commit { grind }; uncommit { grind } } committed {}
            && after { commit { grind }; uncommit { serve } } false;
        check d14_a_goal_rule_commits: can { rule begin } committed { prepare; serve }
            && after { commit { grind }; rule begin } false;
        check d15_a_revision_replaces_the_head: can { rule begin; revise slowly } committed { grind; brew; serve }
            && after { rule begin; revise quickly } false;
        check d16_execute_needs_the_action_first: after { execute serve } false
            && can { commit { serve; grind }; execute serve } (served && !G(served) && committed { grind });
    }

    d5_the_first_plan_is_empty: "
        = plan 0
        = goals 2
    "

    d7_a_goal_rule_needs_an_empty_plan: "
        = choices rule begin
        rule begin
        = steps prepare; serve
        = choices revise slowly
    "

    d8_a_revision_needs_its_head_and_its_guard: "
        rule begin
        revise slowly
        = choices execute grind
        > update hurry
        = choices revise skip_grinding; execute grind
        revise skip_grinding
        = steps brew; serve
    "

    d9_an_action_updates_beliefs_and_drops_reached_goals: "
        rule begin
        revise slowly
        execute grind
        stop blocked
        > update ready
        execute brew
        = beliefs ready; made
        = goals 1
    "

    d10_only_the_front_of_the_plan_changes: "
        rule begin
        revise slowly
        = steps grind; brew; serve
        execute grind
        = steps brew; serve
    "

    d11_every_transition_is_a_choice: "
        > update hurry; ready
        rule begin
        = choices revise slowly; revise quickly
        > apply revise quickly
        execute if
        execute brew
        execute serve
        = choices
        stop done
    "

    an_if_is_replaced_by_the_branch_believed_when_it_is_reached: "
        > update hurry
        rule begin
        > apply revise quickly
        > update rain
        execute if
        = steps cover; brew; serve
    "
}
