//! The papers' own results.

use dribble_agent::agent;

agent! {
    /// The tower builder of van Riemsdijk's thesis.
    mod tower {
        type Block = A | B | C;
        type Place = Block | Floor;

        pred on(Block, one Place);
        def clear(z: Place) = z == Floor || !on(_, z);
        def built = on(A, B) && on(B, C) && on(C, Floor);

        believe on(C, A) && on(A, Floor) && on(B, Floor);
        goal built;

        action move(x: Block, y: Place, z: Place) if on(x, y) && clear(x) && clear(z) { +on(x, z); }

        rule build: on(x, y) && G(on(x, z)) => { move(x, y, z) }
        revise free_source: { move(x, y, z) } if on(a, x) => { move(a, x, Floor); move(x, y, z) }
        revise free_target: { move(x, y, z) } if z != Floor && on(a, z) => { move(a, z, Floor); move(x, y, z) }

        /// Section 5.4, with the last mental state as it is given there.
        check the_example_proof: can {
            rule build(C, A, Floor); execute move(C, A, Floor);
            rule build(B, Floor, C); execute move(B, Floor, C);
            rule build(A, Floor, B); execute move(A, Floor, B);
        } (built && clear(A) && clear(Floor) && committed {} && done);
        #[should_fail]
        check in_another_order: can {
            rule build(C, A, Floor); execute move(C, A, Floor);
            rule build(A, Floor, B); execute move(A, Floor, B);
            rule build(B, Floor, C); execute move(B, Floor, C);
        } built;

        // Section 5.3, in every state that the agent can reach.
        #[any]
        check a_move_is_realisable: always forall x: Block, y: Place, z: Place {
            (clear(x) && clear(z) && on(x, y)) <-> can { move(x, y, z) } on(x, z)
        };
        #[any]
        check results_of_a_move: always forall x: Block, y: Place, z: Place {
            (y != z -> after { move(x, y, z) } (on(x, z) && clear(y) && !on(x, y)))
                && (z != Floor -> after { move(x, y, z) } !clear(z))
        };
        #[any]
        check what_a_move_leaves: always forall x: Block, y: Place, z: Place, u: Block, v: Place {
            (on(u, v) && u != x -> after { move(x, y, z) } on(u, v))
                && (!on(u, v) && (u != x || v != z) -> after { move(x, y, z) } !on(u, v))
                && (clear(v) && v != z -> after { move(x, y, z) } clear(v))
                && (!clear(v) && v != y -> after { move(x, y, z) } !clear(v))
        };
        /// As printed, the second result lacks `y != z`.
        #[should_fail]
        check a_move_from_the_floor_to_the_floor: after { move(B, Floor, Floor) } !on(B, Floor);
    }
}

// The other propositions of section 5.3: `realizability`, `results` and `equivalences`, for random agents.
include!(concat!(env!("OUT_DIR"), "/dribble.rs"));

agent! {
    mod choice {
        #![allow(warnings)]
        pred p;
        action a;
        action b;
        start { if p { a } else { b } }

        /// An `if` is replaced by a branch, and not by nothing.
        #[should_fail]
        check the_sixth_equivalence_as_printed:
            committed { if p { a } else { b } } <-> can { execute if p { a } else { b } } committed {};
    }
}

agent! {
    /// Propositions 1 to 4 of Dastani, van Riemsdijk and Meyer (2007), in a world that undoes the agent's work.
    mod apl {
        #![methods(any)]
        type Car = Red | Blue;
        pred fuel(Car), washed(Car), nowhere, parked, tidy, messy;

        achieve ready(c: Car): fuel(c) && washed(c) unless nowhere;
        achieve home: parked;
        maintain neat: tidy when messy;

        action fill(c: Car) { +fuel(c); }
        action wash(c: Car) { +washed(c); }
        action park { +parked; }
        action vacuum { +tidy; -messy; }
        event drought { +nowhere; }
        event leak(c: Car) { -fuel(c); }
        event litter { +messy; }

        method station: fuel(c) => do fill(c);
        method car_wash: washed(c) => do wash(c);
        method garage: parked => do park;
        method clean_up: tidy => do vacuum;

        #[any]
        #[failures]
        check single_minded_commitment: forall c: Car {
            always (achieves(fuel(c), nowhere) -> all (achieves(fuel(c), nowhere) weak_until (fuel(c) || nowhere)))
        };
        #[any]
        #[failures]
        check blind_commitment: always (achieves(parked, false) -> all (achieves(parked, false) weak_until parked));
        #[any]
        #[failures]
        check intentions_are_goals: always (
            forall c: Car { intends(fuel(c)) -> achieves(fuel(c), nowhere) } && (intends(parked) -> achieves(parked, false))
        );
        #[any]
        #[failures]
        check maintenance_goals_stay: always (maintains(tidy, messy) -> all always maintains(tidy, messy));

        #[any]
        check none_of_that_is_vacuous: achieves(fuel(Red), nowhere) && achieves(parked, false) && maintains(tidy, messy)
            && some eventually (intends(fuel(Blue)) && intends(parked))
            && some eventually !achieves(fuel(Red), nowhere);
        /// As section 4.2.2 says, commitment does not hold with a strong until.
        #[any]
        #[should_fail]
        check strong_commitment: achieves(parked, false) until parked;
        #[any]
        #[should_fail]
        check a_goal_with_a_failure_condition_is_blind: achieves(fuel(Red), nowhere) weak_until fuel(Red);
        /// The paper's third proposition overlooks the plans of maintenance goals.
        #[any]
        #[should_fail]
        check every_intention_is_an_achievement_goal: always (intends(tidy) -> achieves(tidy, false) || achieves(tidy, nowhere));
    }
}
