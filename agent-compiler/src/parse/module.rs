//! The module around the items, its attributes, and `include`.

use super::cursor::mistake;
use super::syntax::Attribute;
use super::{Parsed, Parser};
use crate::gather::Gather;
use crate::limits;
use crate::model::Name;
use crate::source::{Span, TokenKind};

const MODULE_SHAPE: &str = "a program is one module: `pub mod name { items }`";

impl Parser<'_> {
    pub(super) fn main_module(&mut self) {
        let first = self.at;
        self.options();
        self.module.attributes = self.attributes();
        self.module.visibility = self.visibility();
        self.module.docs = self.sources.outer_docs(Span { first, last: self.at });
        let opened = self.module_opening();
        let Some(name) = self.reported(opened) else { return };
        self.module.name = Some(name);
        self.options();
        self.module.docs.extend(self.sources.inner_docs(Span { first, last: self.at }));
        self.items();
        self.module.span = Span { first, last: self.at };
        self.module_closing();
    }

    fn module_opening(&mut self) -> Parsed<Name> {
        self.expect("mod", MODULE_SHAPE)?;
        let name = self.name("the name of the module")?;
        self.expect("{", MODULE_SHAPE)?;
        Ok(name)
    }

    fn module_closing(&mut self) {
        self.advance();
        self.eat(";");
        if self.kind() != TokenKind::End {
            let help = "a program is one module: move this inside it, or into a macro call of its own";
            self.errors.push(*self.expected_with("nothing after the module", help));
        }
    }

    pub(super) fn visibility(&mut self) -> Option<Span> {
        let first = self.at;
        self.eat("pub").then(|| {
            if self.is("(") {
                self.at = self.after(self.at);
            }
            self.since(first)
        })
    }

    pub(super) fn options(&mut self) {
        while self.is_pair("#", "!") && self.text_at(self.at + 2) == "[" {
            let option = self.attribute(self.at + 2);
            self.module.options.push(option);
        }
    }

    pub(super) fn attributes(&mut self) -> Vec<Attribute> {
        let mut attributes = Vec::new();
        while self.is_pair("#", "[") {
            attributes.push(self.attribute(self.at + 1));
        }
        attributes
    }

    fn attribute(&mut self, open: u32) -> Attribute {
        let (first, end) = (self.at, self.after(open));
        self.at = open + 1;
        let name = self.word();
        let mut arguments = Vec::new();
        if name.span.first + 1 < end && self.eat("(") {
            while !self.at_end() {
                let start = self.at;
                self.skip_until(|parser| parser.is(","));
                arguments.push(self.since(start));
                self.eat(",");
            }
            self.advance();
        }
        let plain = self.at + 1 == end;
        self.at = end;
        Attribute { name, arguments, plain, span: self.since(first) }
    }

    /// `include "path"`. A file that has been included before adds nothing.
    pub(super) fn include(&mut self) -> Parsed<()> {
        let path = self.here();
        let lost_before = std::mem::replace(&mut self.module.lost_names, true);
        let file = self.sources.load(path, self.errors)?;
        self.module.lost_names = lost_before;
        self.advance();
        if let Some(start) = self.including.iter().position(|open| *open == file) {
            let cycle = self.including[start..].iter().chain([&file]);
            let names: Vec<String> = cycle.map(|file| format!("`{}`", self.sources.file(*file).name)).gather();
            let message = format!("this `include` closes a cycle: {}", names.join(" includes "));
            return Err(mistake(path, message, "move what the files share into a file that includes neither"));
        } else if self.including.len() >= limits::NESTING {
            self.module.lost_names = true;
            let message = format!("files include each other deeper than the limit of {} levels", limits::NESTING);
            return Err(mistake(path, message, "include them side by side"));
        } else if !self.included.contains(&file) {
            self.included.push(file);
            self.including.push(file);
            let resume = std::mem::replace(&mut self.at, self.sources.file(file).first_token);
            self.included_items();
            self.at = resume;
            self.including.pop();
        }
        Ok(())
    }

    /// An included file holds bare items, or a module whose options and items are taken.
    fn included_items(&mut self) {
        self.options();
        let first = self.at;
        self.attributes();
        self.visibility();
        if !self.is("mod") {
            self.at = first;
            return self.items();
        }
        let opened = self.module_opening();
        if self.reported(opened).is_none() {
            self.module.lost_names = true;
            return;
        }
        self.options();
        self.items();
        self.module_closing();
    }
}
