//! `agent` items, `send`, and what is said of a member.

use super::cursor::mistake;
use super::item::Header;
use super::syntax::{FormulaKind, ItemKind, OfMember, Send, StepKind};
use super::{Parsed, Parser};
use crate::source::Span;
use std::mem::{replace, take};

impl Parser<'_> {
    pub(super) fn agent_item(&mut self, mut header: Header) -> Parsed<()> {
        header.name = self.name("the name of the agent")?;
        if self.agent.is_some() || self.lane.is_some() {
            let help = "a team is flat: move this one beside the others";
            return Err(mistake(header.keyword, "an `agent` item can stand only at the top of the module", help));
        }
        header.parameters = self.list(Self::parameter)?;
        let (open, at, name) = (self.at, self.module.items.len(), header.name.span);
        self.expect("{", "an agent's items stand in braces, as in `agent seller { pred sold; }`")?;
        header.docs.extend(self.sources.inner_docs(self.here()));
        self.push_item(header, ItemKind::Agent(Vec::new()));
        // Each member includes its own files.
        let (options, included) = (take(&mut self.module.options), self.included.clone());
        (self.agent, self.is_team) = (Some(name), true);
        self.options();
        let read = self.inner_items();
        (self.agent, self.included, self.at) = (None, included, self.after(open));
        let item = &mut self.module.items[at];
        (item.kind, item.span.last) = (ItemKind::Agent(replace(&mut self.module.options, options)), self.at - 1);
        read
    }

    /// Whether a name, any arguments, a dot and a word stand at `index`.
    pub(super) fn is_dotted(&self, index: u32) -> bool {
        let dot = self.after_call(index);
        // A check may stand before the first `agent` item.
        (self.is_team || self.in_check)
            && self.is_name_at(index)
            && self.text_at(dot) == "."
            && self.is_name_at(dot + 1)
            && !self.starts_item(dot + 1)
    }

    pub(super) fn of_member(&mut self) -> Parsed<FormulaKind> {
        let member = self.call()?;
        self.advance();
        // Behind the dot, `done` and the like are the member's own names.
        let first = self.at;
        let kind =
            self.without_modals(|it| if it.starts_belief_or_goal() { it.belief_or_goal() } else { it.atom() })?;
        Ok(FormulaKind::OfMember(Box::new(OfMember { member, formula: self.formula_since(first, kind) })))
    }

    /// After the word.
    pub(super) fn send(&mut self) -> Parsed<StepKind> {
        const SHAPE: &str = "write `send receiver.message(arguments)`, or `send receiver(value).message(arguments)`";
        let receiver = self.call()?;
        if !self.eat(".") {
            return Err(mistake(self.here(), self.expected("`.` and a message").message, SHAPE));
        } else if !self.is_name_at(self.at) {
            return Err(self.expected_with("the name of a message", SHAPE));
        }
        Ok(StepKind::Send(Box::new(Send { receiver, message: self.call()? })))
    }

    /// Where an atom to change, or a step, should start.
    pub(super) fn refuse_dotted(&self, is_effect: bool) -> Parsed<()> {
        let (message, help) = match is_effect {
            _ if !self.is_dotted(self.at) => return Ok(()),
            true => ("a member cannot change the beliefs of another", "`send` it a message that has this effect"),
            false => {
                ("a member cannot act for another", "put `send` in front, and declare a `message` in the receiver")
            }
        };
        Err(mistake(Span::at(self.at), message, help))
    }
}
