//! Imports go one way: each of the compiler's modules uses only those before it.

use std::path::{Path, PathBuf};

#[rustfmt::skip]
const ORDER: [&str; 23] = [
    "gather", "sorting", "ids", "limits", "graph", "lint", "naming", "spelling", "span", "diagnostic",
    "source", "model", "parse", "resolve", "editor", "logic", "analyse", "symbolic", "warnings", "prove", "layout",
    "slice", "generate",
];

fn rust_files(path: PathBuf) -> Vec<PathBuf> {
    match std::fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| rust_files(entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(Some(path).filter(|it| it.extension().is_some_and(|it| it == "rs"))),
    }
}

/// What follows each `crate::`, but for unit tests. That is empty for a group, which could hide any module.
fn imports(code: &str) -> Vec<&str> {
    let code = code.split("#[cfg(test)]").next().unwrap();
    let paths = code.match_indices("crate::").filter(|(at, _)| !code[..*at].ends_with('$'));
    paths
        .map(|(at, it)| code[at + it.len()..].split(|it: char| !it.is_alphanumeric() && it != '_').next().unwrap())
        .collect()
}

#[test]
fn a_module_uses_only_those_before_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let rank = |module: &str| ORDER.iter().position(|&it| it == module);
    let (mut faults, mut seen) = (Vec::new(), 0);
    for file in rust_files(root.clone()).into_iter().filter(|it| *it != root.join("lib.rs")) {
        let name = file.strip_prefix(&root).unwrap();
        let module = Path::new(name.iter().next().unwrap()).file_stem().unwrap().to_str().unwrap();
        let own = rank(module).unwrap_or_else(|| panic!("`{module}` has no place in the order"));
        for used in imports(&std::fs::read_to_string(&file).unwrap()) {
            seen += 1;
            faults.extend(
                rank(used).is_none_or(|it| it > own).then(|| format!("{} uses `crate::{used}`", name.display())),
            );
        }
    }
    assert!(seen > 0, "no imports were found");
    assert_eq!(faults, [""; 0]);
}

#[test]
fn what_reasons_reads_the_guarded_commands_and_not_the_text() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for module in ["symbolic", "warnings/refute", "prove", "slice"] {
        let files = rust_files(root.join(module));
        assert!(!files.is_empty(), "`{module}` has no files");
        for file in files {
            let code = std::fs::read_to_string(&file).unwrap();
            let mut words = code.split(|it: char| !it.is_alphanumeric());
            let found =
                words.find(|word| ["Formula", "FormulaKind", "Effect", "EffectKind", "StepKind"].contains(word));
            assert_eq!(found, None, "in {}", file.display());
        }
    }
}
