//! What generated code looks like. `BLESS=1 cargo test -p dribble-agent-compiler --test expansion` records a change.

use dribble_agent_compiler::expand_text;

const TOWER: &str = include_str!("tower.agent");

fn formatted(program: &str) -> String {
    prettyplease::unparse(&syn::parse2(expand_text(program)).expect("the expansion is Rust"))
}

/// Features add to the expansion, and the snapshots are of a build without them.
#[cfg(not(any(feature = "serde", feature = "population")))]
mod recorded {
    use super::{TOWER, formatted};

    fn assert_recorded(name: &str, expansion: &str) {
        let path = format!("{}/tests/expansion/{name}.expanded", env!("CARGO_MANIFEST_DIR"));
        if std::env::var_os("BLESS").is_some() {
            std::fs::write(&path, expansion).unwrap();
        }
        let recorded = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        let line = recorded.lines().zip(expansion.lines()).take_while(|(recorded, now)| recorded == now).count() + 1;
        assert!(recorded == expansion, "{name}.expanded is out of date, from line {line}");
    }

    /// The private module, in which a construct's code is. The public types are much alike, and the tower shows them.
    fn machine(program: &str) -> String {
        let expansion = formatted(program);
        assert!(!expansion.contains("compile_error"), "{expansion}");
        let lines = expansion.lines().skip_while(|&line| line != "    mod machine {").skip(1);
        let body: String = lines.map_while(|line| line.strip_prefix("        ")).flat_map(|it| [it, "\n"]).collect();
        assert!(body.contains("fn take_event"), "{expansion}");
        body
    }

    #[test]
    fn tower() {
        assert_recorded("tower", &formatted(TOWER));
    }

    macro_rules! machines {
        ($($name:ident)*) => {$(
            #[test]
            fn $name() {
                assert_recorded(stringify!($name), &machine(include_str!(concat!(stringify!($name), ".agent"))));
            }
        )*};
    }

    machines!(adoption blocks command control entailment fairness inputs lanes law numbers reaction recursion);
    machines!(trigger typed_goal view);
}

#[test]
fn nothing_is_grounded() {
    let numbered = TOWER.replace(
        "type Place = Block | Floor;",
        "type Place = 0..=BLOCKS; const A = 0; const B = 1; const C = 2; const Floor = BLOCKS;",
    );
    let lines =
        |blocks: &str| formatted(&numbered.replace("A | B | C", "0..BLOCKS").replace("BLOCKS", blocks)).lines().count();
    let (few, many) = (lines("3"), lines("300"));
    assert!(few > 300 && many < few * 5 / 4, "{few} lines for 3 blocks, {many} for 300");
}

#[test]
fn a_type_with_many_gaps_is_written_once_for_all_rules() {
    let names = |step| (0..400).step_by(step).map(|it| format!("S{it}")).collect::<Vec<_>>().join(" | ");
    let tables = |rules: usize| {
        let rule = |it| format!("rule r{it}: x != S{} && on(x) && !at(x) => {{ go(x) }}", 2 * it);
        let (all, even, rules) = (names(1), names(2), (0..rules).map(rule).collect::<String>());
        let types = format!("type All = {all}; type Even = {even};");
        let expansion =
            formatted(&format!("mod m {{ {types} pred on(Even), at(one All); action go(e: Even); {rules} }}"));
        expansion.matches("static RUNS_").count()
    };
    // The second is that of `view()`.
    assert_eq!([tables(1), tables(20)], [2, 2]);
}
