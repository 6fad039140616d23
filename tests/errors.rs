//! The errors and warnings, as rustc shows them. `TRYBUILD=overwrite cargo test --test errors` renews the `.stderr` files.

use std::ops::Range;
use std::path::Path;

use dribble_agent::include_agent;

fn lines(numbers: Range<usize>, line: impl Fn(usize) -> String) -> String {
    numbers.map(|number| line(number) + "\n").collect()
}

/// The files that `errors/large.rs` names. Its paths start at trybuild's crate, in the same target folder.
fn write_large_programs() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("large");
    std::fs::create_dir_all(&folder).unwrap();
    let write = |name: &str, text: String| std::fs::write(folder.join(format!("{name}.agent")), text).unwrap();
    let module = |name: &str, first: &str, lines: String, last: &str| {
        write(name, format!("mod {name} {{\n{first}\n{lines}{last}\n}}\n"));
    };
    write("bytes", " ".repeat((16 << 20) + 1));
    (0..128).for_each(|n| write(&format!("level{n}"), format!("include \"level{}.agent\";", n + 1)));
    module("includes", "include \"level0.agent\";", String::new(), "");
    module(
        "rules",
        "action a;",
        lines(0..10_000, |n| format!("rule r{n}: lit => do a;")),
        "rule last: lit => do a;\npred lit;",
    );
    module("roles", "", lines(0..65, |n| format!("agent a{n} {{}}")), "");
    module("values", "type T =", lines(0..65_536, |n| format!("V{n} |")), "Last;");
    module("tokens", "", lines(0..1 << 15, |_| ";".repeat(64)), "");
    let (parts, whole) = (lines(0..257, |n| format!("type T{n} = {n};")), lines(0..257, |n| format!("| T{n}")));
    module("included_types", &format!("type All =\n{whole};"), parts, "");
    module("cycle", "def d0 = d256;", lines(0..256, |n| format!("def d{} = d{n};", n + 1)), "");
    module("derived", "type T = 0..1024;", lines(0..257, |n| format!("def d{n}(x: T, y: T) = d{n}(y, x);")), "");
    module(
        "scope",
        "type T = 0..2; law",
        lines(0..65, |_| "forall w: T, x: T, y: T, z: T {".into()),
        &format!("true{};", "}".repeat(65)),
    );
    module("else_if", "pred lit; start { if lit {}", lines(0..513, |_| "else if lit {}".into()), "}");
    module("body", "action a; start", format!("{{\n{}}}", lines(0..1 << 16, |_| "a;".into())), "");
    module("steps", "pred d0;", lines(0..20, |n| format!("def d{} = d{n} || !d{n};", n + 1)), "goal d20;");
    // The first disjunction orders the atoms so that each pair of the second lies far apart.
    let pairs = lines(0..18, |n| format!("|| left({n}) && right({n})"));
    module("nodes", "type T = 0..18; open pred left(T), right(T);\ngoal left(_) && (false", pairs, ");");
}

#[test]
fn messages_are_as_recorded() {
    write_large_programs();
    trybuild::TestCases::new().compile_fail("errors/*.rs");
}

// Only inside rustc are accents composed, as they are in the Rust code that uses the names.
include_agent!("errors/files/decomposed.agent");

#[test]
fn a_name_is_the_same_however_its_accents_are_composed() {
    assert!(decomposed::Agent::new().believes(decomposed::Belief::At(decomposed::Lieu::Café)));
    assert_eq!("Café".parse(), Ok(decomposed::Lieu::Café));
}
