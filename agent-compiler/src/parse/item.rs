//! What all items share: their keyword, their name and their end.

use super::claim::Deferred;
use super::cursor::mistake;
use super::syntax::{Attribute, Formula, Item, ItemKind, Openness, Parameter};
use super::{Parsed, Parser};
use crate::diagnostic::Diagnostic;
use crate::model::{Name, RuleKind};
use crate::source::{Span, TokenKind};

pub(super) const KEYWORDS: [&str; 29] = [
    "type", "const", "pred", "input", "open", "static", "def", "believe", "law", "goal", "action", "event", "plan",
    "start", "rule", "revise", "react", "recover", "achieve", "perform", "maintain", "dormant", "method", "check",
    "prove", "include", "lane", "agent", "message",
];

const IN_LANES: [&str; 8] = ["start", "rule", "react", "achieve", "perform", "maintain", "dormant", "include"];

/// An item up to its parameters.
#[derive(Clone)]
pub(super) struct Header {
    pub docs: Vec<String>,
    pub attributes: Vec<Attribute>,
    pub keyword: Span,
    pub name: Name,
    pub parameters: Vec<Parameter>,
}

impl Parser<'_> {
    pub(super) fn items(&mut self) {
        while !self.at_end() {
            if self.eat(";") {
                continue;
            }
            let first = self.at;
            self.options();
            if self.at > first {
                self.report(
                    self.since(first),
                    "an option must come before the items",
                    "move it to the top of the module",
                );
                continue;
            }
            let attributes = self.attributes();
            if let Some(visibility) = self.visibility() {
                self.report(
                    visibility,
                    "an item takes no visibility",
                    "remove it: all that the module declares is public",
                );
            }
            let (keyword, docs) = (self.here(), self.sources.outer_docs(Span { first, last: self.at }));
            let name = Name { text: self.text().to_owned(), span: keyword };
            self.deepest = 0;
            if let Err(error) = self.item(Header { docs, attributes, keyword, name, parameters: Vec::new() }) {
                self.errors.push(*error);
                self.abandon_item(keyword.first);
            }
        }
    }

    /// Those of a lane or an agent.
    pub(super) fn inner_items(&mut self) -> Parsed<()> {
        self.nested(|parser| {
            parser.items();
            Ok(())
        })
    }

    fn keyword(&mut self) -> Parsed<&'static str> {
        let keyword = if let Some(keyword) = KEYWORDS.into_iter().find(|keyword| self.is(keyword)) {
            keyword
        } else if let Some(meant) = self.misspelt_keyword(self.at) {
            self.report(
                self.here(),
                format!("no item starts with `{}`", self.text()),
                format!("did you mean `{meant}`?"),
            );
            meant
        } else {
            return Err(self.foreign_item(self.item_end(self.at)));
        };
        self.advance();
        Ok(keyword)
    }

    /// An error here loses the whole item. One after its header loses only the rest.
    fn item(&mut self, header: Header) -> Parsed<()> {
        let keyword = self.keyword()?;
        self.in_constant = matches!(keyword, "type" | "const");
        if self.lane.is_some() && !IN_LANES.contains(&keyword) && keyword != "agent" {
            let help =
                "a lane holds `start`, `rule`, `react` and typed goals: move this outside, where it serves every lane";
            self.report(header.keyword, format!("`{keyword}` cannot stand in a lane"), help);
        }
        // The keyword has just been typed, and the next item is whole.
        if !matches!(keyword, "input" | "open" | "static" | "dormant" | "believe" | "law" | "goal")
            && KEYWORDS.contains(&self.text())
            && self.is_name_at(self.at + 1)
        {
            self.errors
                .push(Diagnostic { span: header.keyword, ..*self.expected(&format!("the rest of this `{keyword}`")) });
            return Ok(());
        }
        match keyword {
            "type" => self.type_item(header),
            "const" => self.const_item(header),
            "pred" => self.predicates(&header, Openness::Closed),
            "input" => {
                self.expect("pred", "an input is a closed predicate: write `input pred name(Type, ..);`")?;
                self.signatures(&header, "input", |parser, places| {
                    Ok(ItemKind::Predicate(Openness::Input { closure: parser.closure()? }, places))
                })
            }
            keyword @ ("open" | "static") => {
                self.expect("pred", &format!("write `{keyword} pred name(Type, ..);`"))?;
                self.predicates(&header, if keyword == "open" { Openness::Open } else { Openness::Static })
            }
            "plan" => self.signatures(&header, "abstract plan", |_, places| Ok(ItemKind::Plan(places))),
            "def" => self.def(header),
            "believe" => self.statement(header, ItemKind::Believe),
            "law" => self.statement(header, ItemKind::Law),
            "goal" => self.statement(header, ItemKind::Goal),
            "action" => self.action(header, "action", ItemKind::Action),
            "event" => self.action(header, "event", ItemKind::Event),
            "message" => {
                if self.agent.is_none() {
                    let help = "put it in the `agent` item that receives it; outside a team, write `event`";
                    self.report(header.keyword, "a `message` can stand only in a member of a team", help);
                }
                self.action(header, "message", ItemKind::Event)
            }
            "agent" => self.agent_item(header),
            "start" => {
                self.finish_item(header, None, |parser| parser.body().map(ItemKind::Start));
                Ok(())
            }
            "rule" => self.rule(header, RuleKind::Goal),
            "revise" => self.rule(header, RuleKind::Revise),
            "react" => self.rule(header, RuleKind::React),
            "recover" => self.rule(header, RuleKind::Recover),
            "method" => self.rule(header, RuleKind::Method),
            "dormant" if matches!(self.text(), "achieve" | "perform" | "maintain") => {
                let keyword = self.keyword()?;
                self.typed_goal(header, keyword, true)
            }
            "dormant" => {
                Err(self.expected_with("`achieve`, `perform` or `maintain`", "only a typed goal can be dormant"))
            }
            keyword @ ("achieve" | "perform" | "maintain") => self.typed_goal(header, keyword, false),
            "include" => {
                if let Some(attribute) = header.attributes.first() {
                    self.report(attribute.span, "`include` takes no attribute", "put it on the items in the file");
                }
                self.include()?;
                self.terminator()
            }
            "lane" => self.lane_item(header),
            keyword => self.defer_claim(header, keyword),
        }
    }

    fn lane_item(&mut self, mut header: Header) -> Parsed<()> {
        header.name = self.name("the name of the lane")?;
        header.parameters = self.list(Self::parameter)?;
        let (open, at) = (self.at, self.module.items.len());
        self.expect("{", "a lane's items stand in braces, as in `lane lights { start { flash } }`")?;
        self.push_item(header.clone(), ItemKind::Lane);
        let outer = self.lane.replace(header);
        let read = self.inner_items();
        (self.lane, self.at) = (outer, self.after(open));
        self.module.items[at].span.last = self.at - 1;
        read
    }

    fn defer_claim(&mut self, mut header: Header, keyword: &str) -> Parsed<()> {
        header.name = self.labelled_name(keyword)?;
        let end = self.item_end(header.keyword.first);
        self.claims.push(Deferred { header, is_check: keyword == "check", at: self.at, agent: self.agent });
        self.at = end;
        Ok(())
    }

    fn statement(&mut self, header: Header, kind: fn(Formula) -> ItemKind) -> Parsed<()> {
        let stand_in = kind(Formula::unreadable(header.keyword));
        self.finish_item(header, Some(stand_in), |parser| parser.formula().map(kind));
        Ok(())
    }

    /// The name of an item that goes on with a colon. People leave it out.
    pub(super) fn labelled_name(&mut self, keyword: &str) -> Parsed<Name> {
        let lacks_colon = matches!(self.text_at(self.after_call(self.at)), "=>" | "&&" | "||" | ";");
        if self.kind() != TokenKind::Word || lacks_colon {
            let message = format!("this `{keyword}` needs a name and a colon");
            return Err(mistake(self.here(), message, format!("write `{keyword} name: ..`")));
        }
        self.name(&format!("the name of the `{keyword}`"))
    }

    pub(super) fn colon(&mut self) -> Parsed<()> {
        // `:-n < 3` starts a comparison, and any other `:- name` is Prolog.
        let is_arrow = self.is_pair(":", "-") && self.sources.token(self.at).is_joint;
        if is_arrow && self.is_name_at(self.at + 2) && !self.goes_on_as_term(self.at + 2) {
            return Err(self.foreign_item(self.after(self.at + 3)));
        }
        self.expect(":", "a colon follows the name and its parameters")
    }

    /// Reads the rest of an item and its `;`. If that fails, `stand_in` still declares the name.
    pub(super) fn finish_item(
        &mut self,
        header: Header,
        stand_in: Option<ItemKind>,
        rest: impl FnOnce(&mut Self) -> Parsed<ItemKind>,
    ) {
        let kind = rest(self).and_then(|kind| self.terminator().map(|()| kind));
        match (self.reported(kind), stand_in) {
            (Some(kind), _) => self.push_item(header, kind),
            (None, Some(stand_in)) => {
                self.at = self.item_end(header.keyword.first);
                self.push_item(header, stand_in);
            }
            (None, None) => self.abandon_item(header.keyword.first),
        }
    }

    pub(super) fn push_item(&mut self, header: Header, kind: ItemKind) {
        let Header { docs, attributes, keyword, name, mut parameters } = header;
        let is_of_lane = match &kind {
            ItemKind::Rule(rule) => matches!(rule.kind, RuleKind::Goal | RuleKind::React),
            other => matches!(other, ItemKind::Start(_) | ItemKind::TypedGoal(_)),
        };
        let lane = self.lane.as_ref().filter(|_| is_of_lane);
        parameters.splice(..0, lane.iter().flat_map(|lane| lane.parameters.iter().cloned()));
        let (lane, span) = (lane.map(|lane| lane.name.clone()), self.since(keyword.first));
        self.module.items.push(Item { docs, attributes, name, parameters, lane, agent: self.agent, kind, span });
    }

    pub(super) fn terminator(&mut self) -> Parsed<()> {
        let after_block = self.text_at(self.at - 1) == "}";
        if self.eat(";") || self.at_end() || after_block && self.starts_item(self.at) {
            Ok(())
        } else if self.is(".") || self.is("；") || self.is_comma_for_semicolon() {
            self.errors.push(*self.expected_with("`;`", "an item ends with `;`, not with a comma"));
            self.advance();
            Ok(())
        } else if self.is(",") {
            Err(self.comma_as_conjunction())
        } else if after_block && !self.in_check && !self.is("else") {
            Ok(())
        } else if self.starts_item(self.at) {
            let message = format!("`;` is missing after `{}`", self.text_at(self.at - 1));
            self.report(Span::at(self.at - 1), message, "end the item with `;`");
            Ok(())
        } else {
            Err(self.expected_with("`;`", &self.help_for_surplus()))
        }
    }
}
