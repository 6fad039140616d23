//! Plan steps and effects.

use super::cursor::mistake;
use super::syntax::{Body, Branch, Step, StepKind};
use super::{Parsed, Parser};
use crate::limits;

impl Parser<'_> {
    pub(super) fn starts_body(&self, index: u32) -> bool {
        matches!(self.text_at(index), "{" | "do")
    }

    /// `{ steps }`, `do { steps }` or `do step`.
    pub(super) fn body(&mut self) -> Parsed<Body> {
        let first = self.at;
        let atomic = self.is("do").then(|| self.advance());
        let steps = if atomic.is_some() && !self.is("{") { vec![self.step()?] } else { self.outer_block()? };
        Ok(Body { steps, atomic, span: self.since(first) })
    }

    fn block(&mut self) -> Parsed<Vec<Step>> {
        self.nested(Self::outer_block)
    }

    /// A block that is no level of nesting. A step that cannot be read is reported, and the others are kept.
    pub(super) fn outer_block(&mut self) -> Parsed<Vec<Step>> {
        self.expect("{", "steps stand in braces, as in `{ drive(Hall); beep }`")?;
        let mut steps = Vec::new();
        loop {
            while self.eat(";") {}
            if self.at_end() {
                self.advance();
                return Ok(steps);
            }
            let first = self.at;
            let step = self.step().and_then(|step| self.separator().map(|()| step));
            steps.push(self.reported(step).unwrap_or_else(|| {
                self.at = first;
                self.skip_until(|parser| parser.is(";"));
                Step { kind: StepKind::Unreadable, span: self.since(first) }
            }));
        }
    }

    pub(super) fn separator(&mut self) -> Parsed<()> {
        if self.at_end() || self.text_at(self.at - 1) == "}" && !self.is(",") || self.eat(";") {
            return Ok(());
        }
        Err(self.expected_with("`;` or `}`", "put `;` between steps, and between effects"))
    }

    pub(super) fn step(&mut self) -> Parsed<Step> {
        // The words of checks mean nothing within a step.
        let (first, in_check) = (self.at, std::mem::take(&mut self.in_check));
        let kind = self.step_kind();
        self.in_check = in_check;
        Ok(Step { kind: kind?, span: self.since(first) })
    }

    fn step_kind(&mut self) -> Parsed<StepKind> {
        self.refuse_foreign_step()?;
        Ok(match self.text() {
            "+" | "-" => self.update()?,
            "if" => {
                let else_ifs = self.else_ifs;
                let conditional = self.conditional();
                self.else_ifs = else_ifs;
                conditional?
            }
            "while" => StepKind::While(self.branch()?),
            "for" | "wait" | "fail" | "adopt" | "drop" => match self.word().text.as_str() {
                "for" => StepKind::For(self.binders()?, self.block()?),
                "wait" => StepKind::Wait(self.formula()?),
                "adopt" => StepKind::Adopt(self.bracketed()?),
                "drop" => StepKind::Drop(self.bracketed()?),
                _ => StepKind::Fail,
            },
            "activate" if self.is_name_at(self.at + 1) => {
                self.advance();
                StepKind::Activate(self.call()?)
            }
            _ if self.in_triple && self.is_rule_instance(self.at) => {
                self.advance();
                StepKind::Rule(self.call()?)
            }
            _ if self.is_name_at(self.at) => StepKind::Call(self.call()?),
            _ => {
                let help = "write an action, `+p`, `-p`, `adopt`, `drop`, `activate`, `if`, `while`, `wait` or `fail`";
                return Err(self.expected_with("a step or an effect", help));
            }
        })
    }

    fn update(&mut self) -> Parsed<StepKind> {
        let add = self.word().text == "+";
        if self.is("(") {
            return Ok(StepKind::Parts { add, formula: self.bracketed()? });
        }
        let positive = !self.eat_negation();
        if !self.is_name_at(self.at) {
            return Err(self.expected_with("an atom", "any other formula stands in parentheses, as in `+(p || q)`"));
        }
        let atom = self.call()?;
        if matches!(self.text(), "&&" | "||" | "->" | "<->") {
            return Err(
                self.expected_with("`;`", "write one effect after the other, or the whole formula in parentheses")
            );
        }
        Ok(StepKind::Literal { add, positive, atom })
    }

    fn branch(&mut self) -> Parsed<Branch> {
        Ok(Branch { keyword: self.advance(), condition: self.formula()?, steps: self.block()? })
    }

    fn conditional(&mut self) -> Parsed<StepKind> {
        let mut branches = vec![self.branch()?];
        while self.is_pair("else", "if") {
            self.else_ifs += 1;
            if self.else_ifs > limits::ELSE_IFS {
                let message = format!("this chain of `else if` is longer than the limit of {}", limits::ELSE_IFS);
                return Err(mistake(self.here(), message, "make each case a rule, or a row of a `static pred`"));
            }
            self.advance();
            branches.push(self.branch()?);
        }
        let otherwise = if self.eat("else") { self.block()? } else { Vec::new() };
        Ok(StepKind::If { branches, otherwise })
    }
}
