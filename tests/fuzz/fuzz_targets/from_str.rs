//! Any text is read as a value that prints as the same words, or is refused with a message. Nothing panics.
#![no_main]

use std::fmt::{Debug, Display};
use std::str::FromStr;

use dribble_agent::Literal;

dribble_agent::agent! {
    pub mod sample {
        #![allow(warnings)]
        type Room = A | Café | 台所;
        type Place = Room | Out;
        type Level = -3..=9 | 20;
        type Edge = -2147483648 | 2147483647;
        pred p, at(one Place), at_1(Room, Level, Edge);
        open pred o(Level);
        action go(to: Room, speed: Level);
        action r#move;
        event e(edge: Edge);
        dormant achieve g(room: Room): at(room);
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    read::<sample::Room>(text);
    read::<sample::Level>(text);
    read::<sample::Edge>(text);
    read::<sample::Belief>(text);
    read::<Literal<sample::Belief>>(text);
    read::<sample::Action>(text);
    read::<sample::Event>(text);
    read::<sample::Goal>(text);
});

fn read<T: FromStr<Err: Display + Debug> + Display + Debug + PartialEq>(text: &str) {
    match text.parse::<T>() {
        Ok(value) => {
            let printed = value.to_string();
            assert_eq!(printed.parse::<T>().unwrap(), value);
            assert_eq!(essence(&printed), essence(text));
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

/// Without what may differ between two ways to write a value: spacing, punctuation, and a number's sign and zeros.
fn essence(text: &str) -> String {
    text.chars().filter(|character| !character.is_whitespace() && !"(),+-0".contains(*character)).collect()
}
