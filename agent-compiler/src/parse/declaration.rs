//! Types, constants, predicates, abstract plans, defs, actions and events.

use super::cursor::mistake;
use super::item::Header;
use super::syntax::{Action, Formula, ItemKind, Member, Openness, Place};
use super::{Parsed, Parser};
use crate::limits;
use crate::model::Name;
use crate::source::{Span, TokenKind};

const TYPE_SHAPE: &str = "a type is `type Room = Hall | Kitchen;` or `type Level = 0..=9;`";

impl Parser<'_> {
    pub(super) fn type_item(&mut self, mut header: Header) -> Parsed<()> {
        header.name = self.name("the name of the type")?;
        self.expect("=", TYPE_SHAPE)?;
        self.eat("|");
        let mut members = vec![self.member()?];
        while !self.is_comma_for_semicolon() && self.eat_connective("|", &[",", "||"]) && !self.is(";") {
            if members.len() as u64 == limits::TYPE_VALUES {
                self.refuse_long_type(&header.name, &mut members);
                break;
            }
            members.push(self.member()?);
        }
        self.terminator()?;
        self.push_item(header, ItemKind::Type(members));
        Ok(())
    }

    /// Skips the rest, and keeps only a few members for the module that is still emitted: Rust takes long over many.
    fn refuse_long_type(&mut self, name: &Name, members: &mut Vec<Member>) {
        const KEPT: usize = 256;
        let message = format!("the type `{}` lists more values than the limit of {}", name.text, limits::TYPE_VALUES);
        self.report(self.here(), message, "use fewer values, or split it over two arguments");
        self.skip_until(|parser| parser.is(";"));
        self.module.lost_names = true;
        members.truncate(KEPT);
        members.push(Member::Unreadable);
    }

    fn member(&mut self) -> Parsed<Member> {
        let first = self.at;
        if self.kind() == TokenKind::Word && !matches!(self.text_at(first + 1), ".." | "..=" | "+" | "-" | "::") {
            let docs =
                self.sources.outer_docs(Span { first: first - u32::from(self.text_at(first - 1) == "|"), last: first });
            let name = self.name("a value")?;
            if self.is("(") {
                let help = "a value is a bare name: relate it to others with a `static pred`";
                return Err(mistake(self.here(), format!("the value `{}` cannot have fields", name.text), help));
            }
            return Ok(Member::Word { name, docs });
        } else if !matches!(self.kind(), TokenKind::Word | TokenKind::Number) && !self.is("-") && !self.is("(") {
            return Err(self.expected_with("a name or a range", TYPE_SHAPE));
        }
        let low = self.term()?;
        let inclusive = self.is("..=");
        let high = if self.eat("..") || self.eat("..=") { Some(self.term()?) } else { None };
        Ok(Member::Range { low, high, inclusive, span: self.since(first) })
    }

    pub(super) fn const_item(&mut self, mut header: Header) -> Parsed<()> {
        header.name = self.name("the name of the constant")?;
        if self.is_pair(":", "i32") {
            self.at += 2;
        }
        self.expect("=", "a constant is `const LOW = 20;`")?;
        let value = self.term()?;
        self.terminator()?;
        self.push_item(header, ItemKind::Const(value));
        Ok(())
    }

    pub(super) fn predicates(&mut self, header: &Header, openness: Openness) -> Parsed<()> {
        self.signatures(header, "predicate", |_, places| Ok(ItemKind::Predicate(openness, places)))
    }

    /// `name(Type, ..), name, ..;`. Each is an item of its own, with its own doc comment or else the common one.
    pub(super) fn signatures(
        &mut self,
        common: &Header,
        what: &str,
        kind: impl Fn(&mut Self, Vec<Place>) -> Parsed<ItemKind>,
    ) -> Parsed<()> {
        loop {
            let mut header = Header { keyword: self.here(), ..common.clone() };
            let own_docs = self.sources.outer_docs(self.here());
            if !own_docs.is_empty() {
                header.docs = own_docs;
            }
            header.attributes.extend(self.attributes());
            header.name = self.name(&format!("the name of the {what}"))?;
            let places = self.list(Self::place)?;
            let kind = kind(self, places)?;
            self.push_item(header, kind);
            if self.is("=") && self.starts_closure(self.at + 1) {
                let help = "write `input pred`, and name the closure's type with `#![world(Type)]`";
                return Err(mistake(self.here(), "only an input can have a closure", help));
            } else if self.is("{") || self.is("=") {
                let help =
                    "declare it by its types alone; a `def` defines a formula, and a `revise` rule expands a plan";
                return Err(mistake(self.here(), format!("the declaration of this {what} cannot have a body"), help));
            } else if self.is_comma_for_semicolon() && self.starts_item(self.at + 1)
                || !self.eat(",")
                || self.is(";")
                || self.at_end()
            {
                return self.terminator();
            }
        }
    }

    fn place(&mut self) -> Parsed<Place> {
        let label = (self.is_name_at(self.at) && self.text_at(self.at + 1) == ":").then(|| self.word());
        self.at += u32::from(label.is_some());
        let one = (self.is("one") && self.kind_at(self.at + 1) == TokenKind::Word).then(|| self.advance());
        Ok(Place { label, one, type_name: self.type_name()? })
    }

    pub(super) fn type_name(&mut self) -> Parsed<Name> {
        if self.kind() == TokenKind::Word {
            return self.name("the name of a type");
        }
        Err(self.expected_with("the name of a type", "declare the type first, as in `type Level = 0..=9;`"))
    }

    pub(super) fn def(&mut self, mut header: Header) -> Parsed<()> {
        header.name = self.name("the name of the def")?;
        header.parameters = self.list(Self::parameter)?;
        let stand_in = ItemKind::Def { body: Formula::unreadable(header.name.span), depth: 0 };
        self.finish_item(header, Some(stand_in), |parser| {
            parser.expect("=", "a def is `def name(x: Type) = formula;`")?;
            Ok(ItemKind::Def { body: parser.formula()?, depth: parser.deepest })
        });
        Ok(())
    }

    pub(super) fn action(&mut self, mut header: Header, what: &str, kind: fn(Action) -> ItemKind) -> Parsed<()> {
        header.name = self.name(&format!("the name of the {what}"))?;
        header.parameters = self.list(Self::parameter)?;
        let precondition = Some(Formula::unreadable(header.name.span));
        let is_message = what == "message";
        self.finish_item(header, Some(kind(Action { precondition, effects: Vec::new(), is_message })), |parser| {
            let precondition = if parser.eat("if") { Some(parser.formula()?) } else { None };
            if matches!(parser.text(), ":" | "=>" | "=" | "when")
                || parser.is(",") && precondition.is_none() && !parser.is_comma_for_semicolon()
            {
                let help = format!("write `{what} name(x: Type) if condition {{ effects }}`");
                return Err(
                    parser.expected_with(if precondition.is_some() { "`{` or `;`" } else { "`if`, `{` or `;`" }, &help)
                );
            }
            let effects = if parser.is("{") { parser.outer_block()? } else { Vec::new() };
            Ok(kind(Action { precondition, effects, is_message }))
        });
        Ok(())
    }
}
