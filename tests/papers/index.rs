//! `docs/papers.md` names only tests and checks that exist.

use std::fs;
use std::path::Path;

#[test]
fn every_test_that_the_page_names_exists() {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR"));
    let tables = include_str!("../../docs/papers.md").split("\n\n").filter(|it| it.contains("| Test |"));
    let rows = tables.flat_map(str::lines);
    let last_cells = rows.filter_map(|row| row.trim_end_matches('|').rsplit('|').next());
    let references: Vec<_> = last_cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect();
    assert!(references.len() > 60);
    for reference in references {
        let (file, name) = reference.split_once("::").unwrap_or((reference, "mod "));
        let places = ["papers/@.rs", "conformance/cases/@.agent", "checks/src/@.rs", "judge/tests/@.rs"];
        let mut texts = places.iter().filter_map(|it| fs::read_to_string(tests.join(it.replace('@', file))).ok());
        assert!(texts.any(|text| text.contains(name)), "{reference}");
    }
}
