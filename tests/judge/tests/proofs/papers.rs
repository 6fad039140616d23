//! The conformance cases, and the proof of the shopping agent in de Boer, Hindriks, van der Hoek and Meyer,
//! "Agent Programming with Declarative Goals", section 5.

use std::fs;
use std::path::PathBuf;

use dribble_agent_compiler::resolve_text;

use crate::errors_of_module;

fn cases() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../conformance/cases")
}

#[test]
fn every_conformance_proof_is_as_marked() {
    let paths = [cases(), cases().join("random")].into_iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let mut proofs = 0;
    for path in paths.map(|entry| entry.unwrap().path()).filter(|path| path.extension() == Some("agent".as_ref())) {
        let text = fs::read_to_string(&path).unwrap();
        proofs += resolve_text(&text).unwrap().proofs.len();
        let errors = errors_of_module(&text);
        assert!(errors.is_empty(), "{}: {errors:?}", path.display());
    }
    assert!(proofs >= 7, "only {proofs} proofs were found");
}

/// The names of the claims that fail when they are added to a conformance case.
fn failing(case: &str, claims: &str) -> Vec<String> {
    let text = fs::read_to_string(cases().join(case).with_extension("agent")).unwrap();
    let errors = errors_of_module(&format!("{} {claims} }}", text.trim_end().strip_suffix('}').unwrap()));
    errors.iter().map(|error| error.message.split('`').nth(1).unwrap().to_owned()).collect()
}

/// Sections 5.2 and 5.3, with the seven steps as printed.
fn outline() -> String {
    let status = |book| format!("((in_cart({book}) && G(bought({book}))) || bought({book}))");
    let missing = |book| format!("!in_cart({book}) && G(bought({book}))");
    let (status_t, status_i, missing_t, missing_i) = (status("T"), status("I"), missing("T"), missing("I"));
    format!(
        "prove inv: invariant forall s: Site, t: Site {{ s != t && site(s) -> !site(t) }};
        prove stable_t: {status_t} unless false;
        prove stable_i: {status_i} unless false;
        prove outline_1: site(Home) && {missing_t} && {missing_i} ensures site(Shop) && {missing_t} && {missing_i};
        prove outline_2: site(Shop) && {missing_t} && {missing_i}
            ensures (site(T) && G(bought(T)) && {missing_i}) || (site(I) && G(bought(I)) && {missing_t});
        prove outline_3: site(T) && G(bought(T)) && {missing_i}
            ensures in_cart(T) && G(bought(T)) && {missing_i} && site(Cart);
        prove outline_4: in_cart(T) && G(bought(T)) && {missing_i} ensures site(Shop) && {missing_i} && {status_t};
        prove outline_4_at_the_cart: site(Cart) && in_cart(T) && G(bought(T)) && {missing_i}
            ensures site(Shop) && {missing_i} && {status_t};
        prove outline_5: site(Shop) && {missing_i} && {status_t} ensures site(I) && G(bought(I)) && {status_t};
        prove outline_6: site(I) && G(bought(I)) && {status_t}
            ensures in_cart(I) && G(bought(I)) && site(Cart) && {status_t};
        prove outline_7: in_cart(I) && G(bought(I)) && site(Cart) && {status_t} ensures bought(T) && bought(I);"
    )
}

/// Step 4 forgets the page that step 3 reached. Step 7 is false: `visit` may leave the only page that can pay.
#[test]
fn the_outline_of_the_shopping_agent_has_two_false_steps() {
    assert_eq!(failing("goal_shopping", &outline()), ["outline_4", "outline_7"]);
}

#[test]
fn the_mended_shopping_agent_completes_the_outline() {
    assert_eq!(failing("goal_shopping_mended", &outline()), ["outline_4"]);
}
