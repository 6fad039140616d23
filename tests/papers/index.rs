//! `docs/papers.md` names only tests and checks that exist.

use std::fs;
use std::path::Path;

#[test]
fn every_test_that_the_page_names_exists() {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR"));
    let rows = include_str!("../../docs/papers.md").lines().filter(|line| line.starts_with('|'));
    let last_cells = rows.filter_map(|row| row.trim_end_matches('|').rsplit('|').next());
    let references: Vec<_> = last_cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect();
    assert!(references.len() > 60);
    for reference in references {
        let (file, name) = reference.split_once("::").unwrap_or((reference, "mod "));
        let text = fs::read_to_string(tests.join(format!("papers/{file}.rs")))
            .or_else(|_| fs::read_to_string(tests.join(format!("conformance/cases/{file}.agent"))));
        assert!(text.is_ok_and(|text| text.contains(name)), "{reference}");
    }
}
