//! Programs with far too many states to list, and the budget.

use crate::{assert_as_marked, messages};

fn blocks(count: usize, precondition: &str) -> String {
    let names: Vec<String> = (0..count).map(|number| format!("B{number}")).collect();
    format!(
        "type Block = {}; type Place = Block | Floor;
        pred on(Block, one Place);
        def clear(z: Place) = z == Floor || !on(_, z);
        believe forall x: Block {{ on(x, Floor) }};
        action move(x: Block, y: Place, z: Place) if {precondition} {{ +on(x, z); }}
        prove no_sharing: invariant forall x: Block, y: Block, z: Block {{ on(x, z) && on(y, z) -> x == y }};",
        names.join(" | ")
    )
}

#[test]
fn no_two_of_twenty_blocks_stand_on_the_same_block() {
    assert_as_marked(&blocks(20, "on(x, y) && clear(x) && clear(z)"));
}

#[test]
fn a_careless_move_among_twenty_blocks_is_shown_with_two_beliefs() {
    let [message] = &messages(&blocks(20, "on(x, y) && clear(x)"))[..] else { panic!("one error is due") };
    assert!(message.starts_with("`no_sharing` does not hold: the action `move("), "{message}");
    assert_eq!(message.lines().nth(1).unwrap().matches("on(").count(), 2, "{message}");
}

/// Pigeonhole formulas defeat every solver of this kind. Giving up is neither "holds" nor "fails".
#[test]
fn a_claim_past_the_budget_is_an_error_even_if_it_should_fail() {
    let messages = messages(
        "type Pigeon = 0..=20; type Hole = 1..=20; pred sits(Pigeon, Hole), counted;
        #[should_fail]
        prove crowded: { forall p: Pigeon { sits(p, _) } } +counted
            { !counted || exists p: Pigeon, q: Pigeon, h: Hole { p < q && sits(p, h) && sits(q, h) } };",
    );
    assert_eq!(messages, ["`crowded` is neither proved nor refuted after 60000000 steps"]);
}

#[test]
fn a_claim_over_pairs_of_a_large_type_is_refused() {
    for action in ["action a(x: N, y: N) if x < y { +p(x); }", "action a(x: N, y: N) { +p(x + y); }"] {
        let messages = messages(&format!("type N = 0..=65535; pred p(N); {action} prove c: invariant !p(5);"));
        assert_eq!(messages, ["`c` is neither proved nor refuted after 60000000 steps"]);
    }
}

#[test]
fn actions_that_a_claim_does_not_read_do_not_multiply_its_cost() {
    let actions: String = (0..5_000).map(|n| format!("action a{n} {{ +other({n}); }}")).collect();
    assert_as_marked(&format!(
        "type N = 0..20000; pred p(N), other(N); {actions} prove c: invariant forall n: N {{ !p(n) }};"
    ));
}

/// The guard against a clash has an instance for each pair of values.
#[test]
fn many_writes_to_one_place_are_not_compared_in_pairs() {
    assert_as_marked(
        "type N = 0..6000; pred wanted(N), at(one N), busy;
        action pick { for n: N { if wanted(n) { +at(n); } } +busy; }
        rule go: !busy => do pick;
        prove clashes: { wanted(1) && wanted(2) && !busy } pick { !busy };
        prove stays: wanted(1) && wanted(2) && !busy unless false;
        #[should_fail] prove idles: wanted(1) && !busy unless false;",
    );
}

#[test]
fn a_goal_condition_reads_only_the_goals_that_name_its_atoms() {
    assert_as_marked(
        "type N = 0..100; pred on(N, N), lost; achieve put(x: N, y: N): on(y, x) && lost;
        rule want(x: N, y: N): !lost => do adopt(on(x, y));
        prove unbelieved: { forall x: N, y: N { !G(on(x, y)) } } adopt(on(3, 4)) { !G(on(4, 3)) };",
    );
}

#[test]
fn a_condition_around_many_writes_is_grounded_once() {
    assert_as_marked(
        "type N = 0..300; pred p(N), q(N), w;
        action a { if forall x: N, y: N { p(x) && p(y) -> x == y } { for z: N { +q(z); } } }
        prove c: invariant !w;",
    );
}

#[test]
fn a_disjunction_is_compared_only_with_the_goals_that_share_an_atom() {
    assert_as_marked(
        "type N = 0..8000; pred p(N), q(N); dormant achieve t(x: N): p(x) || q(x); action a(x: N) { +p(x); }
        prove c: invariant forall x: N { G(p(x) || q(x)) -> !p(x) };",
    );
}

#[test]
fn thousands_of_sentences_are_settled_one_by_one() {
    assert_as_marked(
        "type N = 0..3000; open pred o(N), u(N); action m(a: N) { +(o(a) || u(a)); }
        prove c: invariant forall a: N { B(o(a) || u(a)) && B(!o(a)) -> B(u(a)) };",
    );
}

/// A test's thread has a quarter of the stack that rustc gives a macro.
#[test]
fn deep_text_and_long_chains_fit_the_stack() {
    let nested = (0..40).fold("B(o)".to_owned(), |inner, at| format!("forall x{at}: One {{ p && !({inner}) }}"));
    let branches: String = (0..500).map(|n| format!("if at({n}) {{ +link({}); }} else ", n + 1)).collect();
    assert_as_marked(&format!(
        "type One = Only; type N = 0..=5000; pred p, at(one N), link(N); open pred o;
        def linked(n: N) = n == 0 || (link(n) && linked(n - 1));
        action advance {{ {branches} {{ +p; }} }}
        prove nested: {{ p && B(o) }} advance {{ {nested} }};
        prove chosen: {{ at(499) }} advance {{ link(500) }};
        prove chained: {{ true }} -link(1) {{ !linked(5000) }};"
    ));
}
