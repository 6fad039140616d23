//! The compiler answers any slip in a valid program with a module or with errors. It never panics, overflows its
//! stack or hangs.

use std::str::FromStr;
use std::sync::mpsc;
use std::time::Duration;

use fastrand::Rng;
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

use crate::{STACK_BYTES, Said, programs_in};

/// Only a hang takes this long, however busy the machine is.
const PATIENCE: Duration = Duration::from_secs(300);

const STRANGERS: &str = "type const pred open static def believe law goal action event plan start rule revise react \
    recover achieve perform maintain dormant method check prove one true false if else while for forall exists wait \
    input activate leadsto idle stopped count by lowest highest new abs min max * / % \
    fail adopt drop do unless when redo retry invariant ensures until all some next always eventually can after B G _ \
    ! && || -> <-> => == != < >= + - .. ..= : ; , | = # ( ) { } [ ] 0 1 2 63 64 65 255 2147483647 Self self Agent é";

fn words(tokens: TokenStream, list: &mut Vec<String>) {
    let mut joint = false;
    for tree in tokens {
        let was_joint =
            std::mem::replace(&mut joint, matches!(&tree, TokenTree::Punct(it) if it.spacing() == Spacing::Joint));
        match tree {
            TokenTree::Group(group) => {
                let [open, close] = match group.delimiter() {
                    Delimiter::Parenthesis => ["(", ")"],
                    Delimiter::Bracket => ["[", "]"],
                    _ => ["{", "}"],
                };
                list.push(open.to_owned());
                words(group.stream(), list);
                list.push(close.to_owned());
            }
            TokenTree::Punct(symbol) if was_joint => list.last_mut().unwrap().push(symbol.as_char()),
            other => list.push(other.to_string()),
        }
    }
}

/// Words of one class mostly fit the same places, so a swap among them gets past the parser.
fn class(word: &str) -> u8 {
    match word.chars().next() {
        _ if ["&&", "||", "->", "<->"].contains(&word) => 1,
        _ if ["==", "!=", "<", "<=", ">", ">="].contains(&word) => 2,
        _ if ["+", "-"].contains(&word) => 3,
        Some('0'..='9') => 4,
        _ if STRANGERS.split_whitespace().any(|known| known == word) => 0,
        Some('A'..='Z') => 5,
        _ => 6,
    }
}

/// The end of the bracket or of the item that starts at `from`.
fn end_of_part(words: &[String], from: usize) -> usize {
    let mut depth = 0;
    let mut ends = |word: &String| {
        depth += i32::from(matches!(&**word, "(" | "{" | "[")) - i32::from(matches!(&**word, ")" | "}" | "]"));
        depth < 0 || depth == 0 && matches!(&**word, ";" | "}" | ")")
    };
    (from..words.len()).find(|&at| ends(&words[at])).map_or(words.len(), |last| last + 1)
}

fn mutate(words: &mut Vec<String>, rng: &mut Rng) {
    let strangers: Vec<&str> = STRANGERS.split_whitespace().collect();
    let (at, other) = (rng.usize(..words.len()), rng.usize(..words.len()));
    let stranger = strangers[rng.usize(..strangers.len())].to_owned();
    match rng.u32(0..16) {
        0 => _ = words.remove(at),
        1 => words.insert(at, stranger),
        2 => words[at] = stranger,
        3 => words.swap(at, other),
        4 => _ = words.drain(at..end_of_part(words, at).min(words.len() - 1)),
        5 => _ = words.splice(other..other, words[at..end_of_part(words, at)].to_vec()),
        6 => words.insert(at, "!".to_owned()),
        _ => {
            let Some(at) = (at..words.len()).find(|&at| class(&words[at]) > 0) else { return };
            let pool: Vec<&str> = words.iter().map(String::as_str).chain(strangers).collect();
            let mut drawn = std::iter::repeat_with(|| pool[rng.usize(..pool.len())]);
            words[at] = drawn.find(|word| class(word) == class(&words[at])).unwrap().to_owned();
        }
    }
}

fn compile(text: &str, inline: bool) -> Said {
    let ((sender, receiver), program) = (mpsc::channel(), text.to_owned());
    let compile = move || {
        let expansion = match TokenStream::from_str(&program) {
            Ok(tokens) if inline => {
                dribble_agent_compiler::expand_agent(tokens, dribble_agent_compiler::Audience::Editor)
            }
            _ => dribble_agent_compiler::expand_text(&program),
        };
        assert!(!expansion.is_empty());
        sender.send(Said::within(expansion)).unwrap();
    };
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(compile).unwrap();
    receiver.recv_timeout(PATIENCE).unwrap_or_else(|cause| panic!("the compiler gave no answer ({cause}) for:\n{text}"))
}

#[test]
fn mutants_of_valid_programs_get_an_answer() {
    let setting = |name, default| std::env::var(name).map_or(default, |value: String| value.parse::<u64>().unwrap());
    let (first, count) = (setting("FIRST_MUTANT", 0), setting("MUTANTS", agent_judge::random::cases(200, 500)));
    let written = [programs_in("tests/conformance/cases"), programs_in("tests/conformance/cases/random")].concat();
    let mut accepted = 0;
    for seed in first..first + count {
        let mut rng = Rng::with_seed(seed);
        let original =
            if seed % 4 == 0 { agent_judge::random::program(seed) } else { rng.choice(&written).unwrap().clone() };
        let mut mutant = Vec::new();
        words(original.replace("#![allow(warnings)]", "").parse().unwrap(), &mut mutant);
        (0..rng.u32(1..=3).min(rng.u32(1..=3))).for_each(|_| mutate(&mut mutant, &mut rng));
        accepted += u64::from(compile(&mutant.join(" "), rng.bool()).errors.is_empty());
    }
    assert!(accepted > count / 20 && accepted < count * 9 / 10, "{accepted} of {count} mutants were accepted");
}
