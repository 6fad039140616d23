//! Checks and proofs. They are read last, because a declared name hides their words.

use super::cursor::mistake;
use super::item::Header;
use super::syntax::{Call, Claim, Formula, FormulaKind, ItemKind, MetaAction, Modal};
use super::{AFTER_FORMULA, Parsed, Parser};
use crate::model::{RuleKind, Temporal};
use crate::source::Span;
use crate::spelling::nearest;

const PREFIXES: [&str; 7] = ["all", "some", "next", "always", "eventually", "can", "after"];
const ATOMS: [&str; 10] =
    ["init", "done", "blocked", "idle", "stopped", "committed", "enabled", "achieves", "maintains", "intends"];

/// A `check` or `prove` whose name has been read.
pub(super) struct Deferred {
    pub header: Header,
    pub is_check: bool,
    /// The token after its name.
    pub at: u32,
    pub agent: Option<Span>,
}

impl Parser<'_> {
    pub(super) fn deferred_claims(&mut self) {
        for (number, Deferred { header, is_check, at, agent }) in
            std::mem::take(&mut self.claims).into_iter().enumerate()
        {
            if std::mem::replace(&mut self.agent, agent) != agent || number == 0 {
                let visible = self.module.items.iter().filter(|item| item.agent.is_none() || item.agent == agent);
                let formulas =
                    visible.filter(|item| matches!(item.kind, ItemKind::Predicate(..) | ItemKind::Def { .. }));
                self.declared = formulas.map(|item| item.name.text.clone()).collect();
            }
            (self.at, self.in_check, self.in_triple, self.in_constant) = (at, is_check, !is_check, false);
            let stand_in = is_check.then(|| ItemKind::Check(Formula::unreadable(header.name.span)));
            self.finish_item(header, stand_in, |parser| {
                parser.colon()?;
                Ok(if is_check { ItemKind::Check(parser.property()?) } else { ItemKind::Proof(parser.claim()?) })
            });
        }
    }

    fn claim(&mut self) -> Parsed<Claim> {
        if self.is("{") {
            let before = self.enclosed("{", "}")?;
            let mut steps = if self.is("{") { self.outer_block()? } else { vec![self.step()?] };
            while self.text_at(self.at - 1) != "}" && self.eat(";") && !self.is("{") {
                steps.push(self.step()?);
            }
            return Ok(Claim::Triple { before, steps, after: self.enclosed("{", "}")? });
        } else if !self.declared.contains("invariant") && self.eat("invariant") {
            return Ok(Claim::Invariant(self.formula()?));
        }
        let left = self.formula()?;
        if self.eat("unless") {
            Ok(Claim::Unless(left, self.formula()?))
        } else if self.eat("ensures") {
            Ok(Claim::Ensures(left, self.formula()?))
        } else if self.eat("leadsto") {
            Ok(Claim::LeadsTo(left, self.formula()?))
        } else {
            let help = "a proof is `{ p } step { q }`, `invariant p`, `p unless q`, `p ensures q` or `p leadsto q`; \
                        a `check` can say more";
            Err(self.expected_with("`unless`, `ensures` or `leadsto`", help))
        }
    }

    /// Reads a part in which the words of checks are names, even if a check is around it.
    pub(super) fn without_modals<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> T {
        let in_check = std::mem::take(&mut self.in_check);
        let result = inner(self);
        self.in_check = in_check;
        result
    }

    pub(super) fn property(&mut self) -> Parsed<Formula> {
        let (first, left) = (self.at, self.equivalence()?);
        let operator = match self.text() {
            "until" => Temporal::Until,
            "weak_until" => Temporal::WeakUntil,
            "unless" => Temporal::Unless,
            "leadsto" => Temporal::LeadsTo,
            "ensures" => Temporal::Ensures,
            _ => return Ok(left),
        };
        self.advance();
        let right = self.operand(Self::property)?;
        Ok(self.formula_since(first, FormulaKind::Modal(Box::new(Modal::Temporal(operator, left, right)))))
    }

    /// Whether a word that binds like `!` comes next. A variable may be spelt the same, but no sum starts with it.
    pub(super) fn starts_modal(&self) -> bool {
        self.in_check
            && PREFIXES.contains(&self.text())
            && !self.declared.contains(self.text())
            && !self.is_pair(self.text(), "+")
    }

    /// Explains `always p` outside a check, misspelt, or where a predicate hides the word.
    pub(super) fn refuse_misplaced_modal(&self, atom: &Call) -> Parsed<()> {
        let word = atom.name.text.as_str();
        let continues = AFTER_FORMULA.contains(&self.text()) || self.is("and") || self.is("or");
        let has_operand = self.is("!") || self.is_name_at(self.at) && !continues;
        if !atom.arguments.is_empty() || !has_operand || self.starts_item(self.at) {
            Ok(())
        } else if !PREFIXES.contains(&word) {
            let meant = nearest(word, PREFIXES).filter(|_| self.in_check && !self.declared.contains(word));
            let Some(meant) = meant else { return Ok(()) };
            Err(mistake(atom.span, format!("there is no operator called `{word}`"), format!("did you mean `{meant}`?")))
        } else if self.in_check {
            let message = format!("the predicate `{word}` hides the operator of that name");
            Err(mistake(atom.span, message, "rename the predicate to use the operator"))
        } else {
            let message = format!("`{word}` has a meaning only in the property of a `check`");
            Err(mistake(atom.span, message, "a formula speaks of one moment; write `check name: property;`"))
        }
    }

    pub(super) fn modal(&mut self) -> Parsed<Option<Box<Modal>>> {
        let is_word = PREFIXES.contains(&self.text()) || ATOMS.contains(&self.text());
        if !self.in_check || !is_word || self.declared.contains(self.text()) {
            return Ok(None);
        }
        let word = self.word();
        let prefix = match word.text.as_str() {
            "all" => Modal::AllPaths,
            "some" => Modal::SomePath,
            "next" => Modal::Next,
            "always" => Modal::Always,
            "eventually" => Modal::Eventually,
            other => return self.modal_with_arguments(other).map(|modal| Some(Box::new(modal))),
        };
        Ok(Some(Box::new(prefix(self.unary_operand()?))))
    }

    fn modal_with_arguments(&mut self, word: &str) -> Parsed<Modal> {
        Ok(match word {
            "init" => Modal::Init,
            "done" => Modal::Done,
            "blocked" => Modal::Blocked,
            "idle" => Modal::Idle,
            "stopped" => Modal::Stopped,
            "committed" => Modal::Committed(self.outer_block()?),
            "can" => Modal::Can(self.moves()?, self.unary_operand()?),
            "after" => Modal::After(self.moves()?, self.unary_operand()?),
            "enabled" => {
                let help = "write `enabled(step)` or `enabled(rule name(values))`";
                self.expect("(", help)?;
                let modal = match self.rule_keyword() {
                    Some(kind) => Modal::EnabledRule(kind, self.call()?),
                    None => Modal::EnabledStep(self.step()?),
                };
                self.expect(")", help)?;
                modal
            }
            _ => self.modality(word)?,
        })
    }

    fn modality(&mut self, word: &str) -> Parsed<Modal> {
        let first = self.at - 1;
        let mut formulas = self.list(|parser| parser.nested(Self::formula))?.into_iter();
        match (word, formulas.next(), formulas.next(), formulas.next()) {
            ("achieves", Some(goal), failure, None) => Ok(Modal::Achieves(goal, failure)),
            ("maintains", Some(goal), Some(trigger), None) => Ok(Modal::Maintains(goal, trigger)),
            ("intends", Some(subgoal), None, None) => Ok(Modal::Intends(subgoal)),
            _ => {
                let help = "write `achieves(goal, unless)`, `maintains(goal, when)` or `intends(subgoal)`";
                Err(mistake(self.since(first), format!("`{word}` has the wrong number of formulas"), help))
            }
        }
    }

    fn rule_keyword(&mut self) -> Option<RuleKind> {
        let kind = match self.text() {
            "rule" => RuleKind::Goal,
            "revise" => RuleKind::Revise,
            "react" => RuleKind::React,
            _ => return None,
        };
        self.is_name_at(self.at + 1).then(|| {
            self.advance();
            kind
        })
    }

    fn moves(&mut self) -> Parsed<Vec<MetaAction>> {
        self.expect("{", "moves stand in braces, as in `can { rule go(Hall); execute drive(Hall) } at(Hall)`")?;
        let mut moves = Vec::new();
        loop {
            while self.eat(";") {}
            if self.eat("}") {
                return Ok(moves);
            }
            moves.push(if let Some(kind) = self.rule_keyword() {
                MetaAction::Apply(kind, self.call()?)
            } else if self.is_pair("commit", "{") || self.is_pair("uncommit", "{") {
                (if self.word().text == "commit" { MetaAction::Commit } else { MetaAction::Uncommit })(
                    self.outer_block()?,
                )
            } else if !matches!(self.text_at(self.at + 1), "(" | ";" | "}") && self.eat("execute") {
                MetaAction::Execute(self.step()?)
            } else {
                MetaAction::Bare(self.step()?)
            });
            self.separator()?;
        }
    }
}
