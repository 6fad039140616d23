//! The page's data as JSON. A long run repeats itself, so each text and each list is written once and then numbered.

use std::collections::HashMap;
use std::fmt::{Display, Write};

#[derive(Default)]
pub struct Pool {
    numbers: HashMap<String, usize>,
    /// The values, with a comma after each.
    json: String,
}

impl Pool {
    pub fn text(&mut self, text: &str) -> usize {
        self.value(quoted(text))
    }

    pub fn list(&mut self, items: &[usize]) -> usize {
        self.value(array(items))
    }

    pub fn texts(&mut self, texts: &[String]) -> usize {
        let numbers: Vec<_> = texts.iter().map(|text| self.text(text)).collect();
        self.list(&numbers)
    }

    fn value(&mut self, json: String) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry(json).or_insert_with_key(|json| {
            self.json.push_str(json);
            self.json.push(',');
            next
        })
    }

    pub fn bytes(&self) -> usize {
        self.json.len()
    }

    pub fn into_json(self) -> String {
        format!("[{}]", self.json.trim_end_matches(','))
    }
}

pub fn array(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut json = String::from("[");
    for item in items {
        _ = write!(json, "{}{item}", if json.len() > 1 { "," } else { "" });
    }
    json + "]"
}

/// A JSON string. It has no `<`, so it can neither end the script element that holds it nor start a comment there.
pub fn quoted(text: &str) -> String {
    let mut json = String::with_capacity(text.len() + 2);
    json.push('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => json.extend(['\\', character]),
            '<' | '\0'..' ' => _ = write!(json, "\\u{:04x}", u32::from(character)),
            _ => json.push(character),
        }
    }
    json + "\""
}
