//! Finding where to go on after an item that cannot be read.

use super::item::KEYWORDS;
use super::{AFTER_FORMULA, Parser};
use crate::gather::Gather;
use crate::source::TokenKind;
use crate::spelling::nearest;

impl Parser<'_> {
    /// Skips the item at `keyword`, and remembers the names that it may have declared.
    pub(super) fn abandon_item(&mut self, keyword: u32) {
        self.at = self.item_end(keyword);
        self.module.lost_items.push(self.since(keyword));
        let most = match self.text_at(keyword) {
            "start" | "include" => 0,
            "type" | "pred" | "input" | "open" | "static" | "plan" | "dormant" | "lane" | "agent" => usize::MAX,
            // The keyword and one name.
            known if KEYWORDS.contains(&known) => 2,
            _ => {
                self.module.lost_beliefs = true;
                usize::MAX
            }
        };
        let words = (keyword..self.at).take(most).filter(|index| self.kind_at(*index) == TokenKind::Word);
        let words: Vec<String> = words.map(|index| self.text_at(index).to_owned()).gather();
        self.module.lost_words.extend(words);
    }

    /// Whether the tokens at `index` look like the start of an item, and not like a name that is spelt the same.
    pub(super) fn starts_item(&self, index: u32) -> bool {
        let next = self.text_at(index + 1);
        match self.text_at(index) {
            "#" => matches!(next, "[" | "!"),
            "start" => next == "{",
            "input" => next == "pred",
            "message" if self.agent.is_none() => false,
            "lane" | "agent" => {
                self.is_name_at(index + 1)
                    && !AFTER_FORMULA.contains(&next)
                    && matches!(self.text_at(index + 2), "{" | "(")
            }
            "include" => self.kind_at(index + 1) == TokenKind::Quoted,
            "believe" | "law" | "goal" if matches!(next, "!" | "(" | "forall" | "exists" | "true" | "false") => true,
            word => KEYWORDS.contains(&word) && self.is_name_at(index + 1) && !AFTER_FORMULA.contains(&next),
        }
    }

    /// The token after the item at `keyword`, judged without reading it.
    pub(super) fn item_end(&self, keyword: u32) -> u32 {
        let mut index = keyword;
        // The steps of a Hoare triple, and those of an AgentSpeak plan, stand bare between semicolons.
        let is_proof = self.text_at(keyword) == "prove";
        let has_bare_steps = !KEYWORDS.contains(&self.text_at(keyword)) || is_proof;
        while !matches!(self.kind_at(index), TokenKind::Close | TokenKind::End) {
            let (text, next) = (self.text_at(index), self.after(index));
            if text == ";" && !has_bare_steps
                || self.starts_item(next) && self.ends_before(index, next) && !(is_proof && self.is_rule_instance(next))
                || matches!(text, "." | ";") && self.misspelt_keyword(next).is_some()
            {
                return next;
            }
            index = next;
        }
        index
    }

    /// Whether `rule name(values)` stands at `index`, as in a Hoare triple.
    pub(super) fn is_rule_instance(&self, index: u32) -> bool {
        let end = self.after_call(index + 1);
        self.text_at(index) == "rule" && self.is_name_at(index + 1) && matches!(self.text_at(end), "{" | ";" | "}")
    }

    /// Whether an item ends with the token at `index`, though the keyword at `next` might be a name within it.
    fn ends_before(&self, index: u32, next: u32) -> bool {
        match self.text_at(index) {
            "." | ";" | "{" => true,
            keyword if KEYWORDS.contains(&keyword) => false,
            // No formula or step has two names in a row.
            _ if self.is_name_at(next + 1) => true,
            _ if matches!(self.text_at(next), "goal" | "start" | "law" | "believe") => false,
            _ => matches!(self.kind_at(index), TokenKind::Open | TokenKind::Number) || self.is_name_at(index),
        }
    }

    pub(super) fn misspelt_keyword(&self, index: u32) -> Option<&'static str> {
        let word = self.text_at(index);
        if !self.is_name_at(index) || !(self.is_name_at(index + 1) || self.text_at(index + 1) == "{") {
            return None;
        }
        match word {
            "predicate" => Some("pred"),
            "belief" | "beliefs" | "fact" => Some("believe"),
            "define" => Some("def"),
            "proof" => Some("prove"),
            _ => nearest(word, KEYWORDS),
        }
    }
}
