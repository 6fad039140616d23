//! Rules of every kind, methods and typed goals.

use super::cursor::mistake;
use super::foreign_syntax::shape_of;
use super::item::Header;
use super::syntax::{Body, Formula, GoalKind, ItemKind, Preference, Rule, Step, StepKind, TypedGoal};
use super::{Parsed, Parser};
use crate::model::RuleKind;
use crate::source::Span;

impl Parser<'_> {
    pub(super) fn rule(&mut self, mut header: Header, kind: RuleKind) -> Parsed<()> {
        header.name = self.labelled_name(kind.keyword())?;
        header.parameters = self.list(Self::parameter)?;
        self.finish_item(header, None, |parser| {
            parser.colon()?;
            let (mut head, mut subgoal) = (None, None);
            match kind {
                RuleKind::Revise | RuleKind::Recover => head = Some(parser.head(kind)?),
                RuleKind::Method => subgoal = Some(parser.formula()?),
                RuleKind::Goal | RuleKind::React => {}
            }
            let has_condition = matches!(kind, RuleKind::Goal | RuleKind::React) || parser.eat("if");
            if has_condition && parser.is("if") {
                let span = parser.advance();
                parser.report(span, "this condition takes no `if`", shape_of(kind));
            }
            parser.in_rule = true;
            let condition = has_condition.then(|| parser.formula()).transpose();
            parser.in_rule = false;
            let (condition, preference) = (condition?, parser.preference()?);
            parser.arrow(kind)?;
            Ok(ItemKind::Rule(Rule { kind, head, subgoal, condition, preference, body: parser.body_or_skip() }))
        });
        Ok(())
    }

    pub(super) fn preference(&mut self) -> Parsed<Option<Preference>> {
        const SHAPE: &str = "write `by lowest term` or `by highest term`";
        let first = self.at;
        if self.is_pair("order", "by") || self.is_pair("sort", "by") {
            let span = Span { first, last: first + 1 };
            return Err(mistake(span, format!("`{} by` is not of this language", self.text()), SHAPE));
        } else if !self.eat("by") {
            return Ok(None);
        }
        let is_highest = self.eat("highest");
        if !is_highest && !self.eat("lowest") {
            return Err(mistake(self.here(), self.expected("`lowest` or `highest`").message, SHAPE));
        }
        let term = self.term()?;
        Ok(Some(Preference { is_highest, term, span: self.since(first) }))
    }

    /// A body that cannot be read is reported here, so that the condition is still checked.
    fn body_or_skip(&mut self) -> Body {
        let (first, body) = (self.at, self.body());
        self.reported(body).unwrap_or_else(|| {
            self.at = first;
            self.skip_until(|parser| parser.is(";") || parser.is(".") || parser.starts_item(parser.at));
            let span = self.since(first);
            Body { steps: vec![Step { kind: StepKind::Unreadable, span }], atomic: None, span }
        })
    }

    fn head(&mut self, kind: RuleKind) -> Parsed<Body> {
        if !self.is("{") {
            return Err(self.expected_with("the steps to replace, in braces", &shape_of(kind)));
        }
        self.body()
    }

    pub(super) fn typed_goal(&mut self, mut header: Header, keyword: &str, dormant: bool) -> Parsed<()> {
        header.name = self.labelled_name(keyword)?;
        header.parameters = self.list(Self::parameter)?;
        let formula = Formula::unreadable(header.name.span);
        let stand_in = TypedGoal { dormant, formula, kind: GoalKind::Achieve { unless: None } };
        self.finish_item(header, Some(ItemKind::TypedGoal(stand_in)), |parser| {
            parser.colon()?;
            let formula = parser.formula()?;
            Ok(ItemKind::TypedGoal(TypedGoal { dormant, formula, kind: parser.goal_kind(keyword)? }))
        });
        Ok(())
    }

    fn goal_kind(&mut self, keyword: &str) -> Parsed<GoalKind> {
        let kind = match keyword {
            "achieve" => GoalKind::Achieve { unless: if self.eat("unless") { Some(self.formula()?) } else { None } },
            "perform" => GoalKind::Perform { redo: self.eat("redo") },
            _ => {
                self.expect("when", "say when to act: `maintain name: formula when trigger;`")?;
                GoalKind::Maintain { when: self.formula()?, retry: self.eat("retry") }
            }
        };
        if matches!(self.text(), "unless" | "redo" | "when" | "retry") {
            let help = "`unless` goes with `achieve`, `redo` with `perform`, and `when` and `retry` with `maintain`";
            return Err(self.expected_with("`;`", help));
        }
        Ok(kind)
    }
}
