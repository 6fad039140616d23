//! Programs in files, as people save them, and `include`.

use std::path::Path;

use proc_macro2::TokenStream;
use quote::quote;

use crate::{Said, marked};

const PROGRAM: &str = "/// Fährt ins Café – für 3 €.
pub mod küche {
    type Lieu = Café | Straße; // Œ
    pred à(one Lieu);
    action aller(où: Lieu) { +à(où); }
    rule départ: !à(Café) => { aller(Café) }
}
";

fn expand_file(path: &Path) -> TokenStream {
    let path = path.to_str().unwrap();
    dribble_agent_compiler::expand_include(quote!(#path))
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    let byte = |character| match character {
        '€' => 0x80,
        'Œ' => 0x8C,
        '–' => 0x96,
        other => u8::try_from(other).unwrap(),
    };
    text.chars().map(byte).collect()
}

fn savings(text: &str) -> Vec<Vec<u8>> {
    let texts =
        [text.to_owned(), text.replace('\n', "\r\n"), text.replace('\n', "\r"), text.replace("    ", " \u{a0}  ")];
    let encodings = |text: String| {
        let with_mark = format!("\u{feff}{text}");
        let wide = [&text, &with_mark].map(|text| [u16::to_le_bytes, u16::to_be_bytes].map(|order| utf16(text, order)));
        [windows_1252(&text), text.into_bytes(), with_mark.into_bytes()].into_iter().chain(wide.into_iter().flatten())
    };
    texts.into_iter().flat_map(encodings).collect()
}

fn expansions(text: &str) -> Vec<TokenStream> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.agent");
    let expand = |bytes| {
        std::fs::write(&path, bytes).unwrap();
        expand_file(&path)
    };
    savings(text).into_iter().map(expand).collect()
}

#[test]
fn every_way_to_save_a_program_gives_the_same_module() {
    let expansions: Vec<String> = expansions(PROGRAM).iter().map(TokenStream::to_string).collect();
    assert!(!expansions[0].contains("compile_error"), "{}", expansions[0]);
    expansions.iter().for_each(|expansion| assert_eq!(*expansion, expansions[0]));
}

#[test]
fn an_error_gives_its_file_line_and_column_however_the_file_is_saved() {
    for expansion in expansions(&PROGRAM.replace("aller(Café)", "aller(Cafe)")) {
        let errors = Said::within(expansion).errors;
        assert!(
            matches!(&errors[..], [error] if error.contains("a.agent:6:38\n") && marked(error) == "Cafe"),
            "{errors:?}"
        );
    }
}

#[test]
fn a_stray_legacy_byte_does_not_spoil_the_names_on_its_line() {
    let bytes = ["mod m { type Lieu = Café | Straße; // ".as_bytes(), b"\xe9\n}"].concat();
    let names = dribble_agent_compiler::Resolved::from_bytes(&bytes).program.names;
    assert_eq!([&names[0].text, &names[1].text], ["Café", "Straße"]);
}

#[test]
fn names_may_be_in_any_script() {
    let items = "type 部屋 = 台所 | Зал; pred 場所(one 部屋); action идти(куда: 部屋) { +場所(куда); }
        rule 行く: 場所(所) && 所 != 台所 => { идти(台所) }";
    assert_eq!(Said::about_items(items).errors, [""; 0]);
}

#[test]
fn utf16_needs_no_mark_however_little_of_it_is_ascii() {
    let text = format!("/// {}\nmod m {{ type T = A; }}", "日本語の説明".repeat(100));
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_eq!(dribble_agent_compiler::Resolved::from_bytes(&utf16(&text, order)).program.names[0].text, "A");
    }
}

#[test]
fn the_marks_stand_under_wide_letters() {
    let errors = Said::about_items("pred 場所; law 場所 && 台所;").errors;
    assert!(errors[0].contains(&format!("; law 場所 && 台所;\n  | {}^^^^\n", " ".repeat(23))), "{errors:?}");
}

/// Compiles the first of the files.
fn compile(files: &[(&str, &str)]) -> (Said, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("shared")).unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let expansion = expand_file(&folder.path().join(files[0].0));
    (Said::within(expansion.clone()), expansion.to_string())
}

#[test]
fn included_files_share_their_items_once_and_are_all_watched() {
    let (said, expansion) = compile(&[
        ("main.agent", r#"mod m { include "shared/moves.agent"; include "shared\\rooms.agent"; start { go(Hall) } }"#),
        ("shared/moves.agent", r#"include "rooms.agent"; action go(r: Room); action unused_here;"#),
        ("shared/rooms.agent", "pub mod rooms { type Room = Hall; }"),
    ]);
    assert!(said.errors.is_empty() && said.warnings.is_empty(), "{said:?}");
    assert_eq!(expansion.matches("include_bytes").count(), 3);
}

#[test]
fn a_mistake_is_shown_in_the_file_that_has_it_and_that_file_is_watched() {
    let (said, expansion) =
        compile(&[("a.agent", r#"mod m { include "b.agent"; pred p; }"#), ("b.agent", "\n pred p;")]);
    assert!(matches!(&said.errors[..], [error] if error.contains("a.agent:1:33") && error.contains("b.agent:2:7")));
    assert_eq!(expansion.matches("include_bytes").count(), 2);
}

#[test]
fn a_cycle_or_a_missing_file_is_the_only_error() {
    let main = ("a.agent", r#"mod m { include "b.agent"; believe p; }"#);
    let (said, _) = compile(&[main, ("b.agent", r#"pred p; include "a.agent";"#)]);
    assert!(matches!(&said.errors[..], [error] if error.starts_with("this `include` closes a cycle")), "{said:?}");
    let (said, _) = compile(&[main]);
    assert!(matches!(&said.errors[..], [error] if error.starts_with("cannot read `b.agent`: there is no such file")));
}

#[test]
fn files_past_a_limit_are_refused() {
    let (said, _) = compile(&[("a.agent", &" ".repeat((16 << 20) + 1))]);
    assert!(matches!(&said.errors[..], [error] if error.contains("limit of 16 MiB")), "{said:?}");
    let chain: Vec<_> = (0..200).map(|n| (format!("{n}.agent"), format!("include \"{}.agent\";", n + 1))).collect();
    let mut files = vec![("main.agent", r#"mod m { include "0.agent"; }"#)];
    files.extend(chain.iter().map(|(name, text)| (name.as_str(), text.as_str())));
    let (said, _) = compile(&files);
    assert!(matches!(&said.errors[..], [error] if error.contains("limit of 128")), "{said:?}");
}

#[test]
#[cfg(unix)]
fn a_symbolic_link_is_tracked_as_it_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let (link, target) = (folder.path().join("link.agent"), folder.path().join("target.agent"));
    std::fs::write(&target, PROGRAM).unwrap();
    std::os::unix::fs::symlink(&target, &link).unwrap();
    let expansion = expand_file(&link).to_string();
    assert!(expansion.contains(&format!("include_bytes ! ({:?})", link.to_str().unwrap())), "{expansion}");
}
