//! Work that grows faster than the text is charged to the budget for logic, and large plain programs stay within it.

use dribble_agent_compiler::analyse::{Analysis, BodyKind, analyse};
use dribble_agent_compiler::logic::cond::{Cond, Relation};
use dribble_agent_compiler::model::{Domain, Program, Sort, Value};
use dribble_agent_compiler::resolve_text;
use dribble_agent_compiler::slice::slice;

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

fn program(items: &str) -> Program {
    resolve_text(&format!("mod m {{ pred q; action a {{ +q; }} {items} }}")).unwrap()
}

#[track_caller]
fn analysis(items: &str) -> Analysis {
    analyse(&program(items)).unwrap()
}

#[track_caller]
fn assert_out_of_steps(items: &str) {
    let messages: Vec<_> = analyse(&program(items)).err().into_iter().flatten().map(|it| it.message).collect();
    assert!(matches!(&messages[..], [only] if only.ends_with("more than 12000000 steps to work out")), "{messages:?}");
}

#[test]
fn a_law_with_a_million_parts_is_refused() {
    assert_out_of_steps("type N = 0..1000; open pred o(N, N); law forall x: N, y: N { o(x, y) };");
}

#[test]
fn each_walk_over_a_diagram_in_the_first_state_is_charged() {
    assert_out_of_steps(
        "type N = 0..5000; open pred o(N);
        law forall x: N { x > 0 -> o(x) || o(x - 1) };
        goal forall x: N { x > 0 -> o(x) || o(x - 1) || q };",
    );
}

#[test]
fn copies_of_a_long_guard_are_charged() {
    let each = |name: &str, separator| joined(2_000, separator, |n| format!("{name}({n})"));
    let (declarations, guard) = ("type N = 0..2000; pred p(N); open pred o(N);", each("p", " && "));
    assert_out_of_steps(&format!("{declarations} rule x: B({guard} -> {}) => {{ a }}", each("o", " && ")));
    assert_out_of_steps(&format!("{declarations} action b {{ if {guard} {{ +({}) }} }}", each("o", " && ")));
    assert_out_of_steps(&format!(
        "{declarations} def d(n: N) = forall m: N {{ {} }};",
        each("d", " && ").replace(')', " + m)")
    ));
}

#[test]
fn a_table_of_entailments_that_cannot_be_filled_is_refused() {
    assert_out_of_steps("type N = 0..4000; pred p(N); achieve g(x: N): p(x) || q; rule r: G(p(y) || !q) => { a }");
}

#[test]
fn additions_with_different_constants_are_not_compared() {
    let additions = joined(10_000, " ", |n| format!("+p({n}, {});", n % 2));
    let declarations = "type N = 0..10000; type Bit = 0..2; pred p(N, one Bit);";
    let fits = |more| {
        analysis(&format!("{declarations} action b {{ {additions} {more} }}"))
            .actions
            .values()
            .last()
            .unwrap()
            .effects
            .fits
            .clone()
    };
    assert_eq!(fits("+p(7, 1);"), Cond::TRUE);
    assert_eq!(fits("+p(7, 0);"), Cond::FALSE);
}

#[test]
fn a_goal_test_reads_only_the_typed_goals_that_have_its_literal() {
    let items = joined(3_000, " ", |n| format!("achieve g{n}: p({n}); rule r{n}: G(p({n})) => {{ a }}"));
    let analysis = analysis(&format!("type N = 0..3000; pred p(N); achieve absurd: q && !q; {items}"));
    let mut read = Vec::new();
    analysis.rules[41].applies.visit_signed(true, &mut |relation, _| {
        read.extend(if let Relation::Active(goal) = relation { Some(goal.0) } else { None });
    });
    assert_eq!(read, [0, 42]);
}

#[test]
fn a_long_precondition_is_not_copied_into_each_rule() {
    let precondition = joined(5_000, " && ", |n| format!("p({n})"));
    let analysis = analysis(&format!("type N = 0..5000; pred p(N); action b if {precondition}; rule r: q => do b;"));
    assert_eq!((analysis.rules[0].applies.size(), analysis.rules[0].body_kind), (1, BodyKind::Rehearsed));
}

#[test]
fn a_long_plan_is_not_sliced() {
    let program = program(&format!("start {{ {} }}", ["a"; 60_000].join("; ")));
    let obstacle = slice(&program, &analyse(&program).unwrap()).err().unwrap().to_string();
    assert!(obstacle.contains("more than 256 different plans"), "{obstacle}");
}

#[test]
fn rules_share_the_runs_of_a_type_with_many_gaps() {
    let names = |count, stride| joined(count, " | ", |n| format!("V{}", n * stride));
    let rules = joined(500, " ", |n| format!("rule r{n}: p(x) && s(x) && x != V{n} => {{ a }}"));
    let analysis = analysis(&format!(
        "type All = {}; type Even = {}; pred p(Even), s(All); {rules}",
        names(60_000, 1),
        names(30_000, 2)
    ));
    let mut copies = Vec::new();
    for conjunct in analysis.rules.iter().flat_map(|rule| rule.applies.conjuncts()) {
        copies.extend(if let Cond::Within(_, domain) = conjunct { Some(domain.runs().as_ptr()) } else { None });
    }
    assert_eq!(copies, [copies[0]; 500]);
}

#[test]
fn domains_behave_as_sets() {
    const VALUES: Value = 6;
    let values = |set: u32| (0..VALUES).filter(move |value| set >> value & 1 == 1);
    let domain = |set| Domain::from_values(Sort::Number, values(set));
    for left in 0..1 << VALUES {
        let (own, list) = (domain(left), Vec::from_iter(values(left)));
        assert_eq!(own.size(), list.len() as u64);
        for at in -1..=VALUES {
            assert_eq!(own.position(at), list.iter().position(|&it| it == at).map(|it| it as u64));
            assert_eq!(own.shifted(2).value_at(at as u64), list.get(at as usize).map(|it| it + 2));
        }
        for right in 0..1 << VALUES {
            assert_eq!(own.union(&domain(right)), domain(left | right));
            assert_eq!(own.intersection(&domain(right)), domain(left & right));
            assert_eq!(own.includes(&domain(right)), right & !left == 0);
            assert_eq!(own == domain(right), left == right);
        }
    }
}
