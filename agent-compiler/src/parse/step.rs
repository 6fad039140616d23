//! Plan steps and effects.

use super::cursor::mistake;
use super::syntax::{Block, Body, Branch, Step, StepKind};
use super::{Parsed, Parser};
use crate::limits;
use crate::model::BlockKind;
use crate::source::TokenKind;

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
        let (first, kind) = (self.at, self.without_modals(Self::step_kind)?);
        Ok(Step { kind, span: self.since(first) })
    }

    fn step_kind(&mut self) -> Parsed<StepKind> {
        self.refuse_foreign_step()?;
        self.refuse_dotted(false)?;
        if let Some(kind) = self.block_word() {
            return self.block_step(kind);
        }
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
            "send" if self.is_name_at(self.at + 1) => {
                self.advance();
                self.send()?
            }
            _ if self.in_triple && self.is_rule_instance(self.at) => {
                self.advance();
                StepKind::Rule(self.call()?)
            }
            _ if self.is_name_at(self.at) => StepKind::Call(self.call()?),
            _ => {
                let help = "write an action, `+p`, `-p`, `adopt`, `drop`, `activate`, `if`, `while`, `wait`, `fail`, \
                            `sleep`, `try`, `retry`, `within` or `provided`";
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
        self.refuse_dotted(true)?;
        let atom = self.call()?;
        if matches!(self.text(), "&&" | "||" | "->" | "<->") {
            return Err(
                self.expected_with("`;`", "write one effect after the other, or the whole formula in parentheses")
            );
        }
        let is_timed = self.is("for") && self.text_at(self.at + 2) != ":";
        let ticks = if is_timed && self.eat("for") { Some(self.term()?) } else { None };
        Ok(StepKind::Literal { add, positive, atom, ticks })
    }

    /// The block that the next word starts. It is a name wherever it can be read as one.
    fn block_word(&self) -> Option<BlockKind> {
        let kinds = [BlockKind::Sleep, BlockKind::Try, BlockKind::Retry, BlockKind::Within, BlockKind::Provided];
        let kind = kinds.into_iter().find(|kind| self.is(kind.word()))?;
        let end = self.after_call(self.at);
        let is_call = matches!(self.kind_at(end), TokenKind::Close | TokenKind::End)
            || matches!(self.text_at(end), ";" | ",")
            || self.in_triple && self.text_at(end) == "{";
        (!is_call).then_some(kind)
    }

    fn block_step(&mut self, kind: BlockKind) -> Parsed<StepKind> {
        self.advance();
        let has_amount = matches!(kind, BlockKind::Sleep | BlockKind::Retry | BlockKind::Within);
        if has_amount && self.is("{") {
            let (wanted, example) = if kind == BlockKind::Retry { ("attempts", 3) } else { ("ticks", 500) };
            let help = format!("write it like `{} {example}`", kind.word());
            return Err(self.expected_with(&format!("the number of {wanted}"), &help));
        }
        let amount = if has_amount { Some(self.term()?) } else { None };
        let condition = if kind == BlockKind::Provided { Some(self.formula()?) } else { None };
        let body = if kind == BlockKind::Sleep { Vec::new() } else { self.block()? };
        if kind != BlockKind::Try && self.is("else") {
            let help = format!("put it inside one that does: `try {{ {} .. }} else {{ .. }}`", kind.word());
            return Err(mistake(self.here(), format!("`{}` takes no `else`", kind.word()), help));
        }
        let otherwise = if self.eat("else") { self.block()? } else { Vec::new() };
        Ok(StepKind::Block(Box::new(Block { kind, amount, condition, body, otherwise })))
    }

    /// Whether `let` comes next, where no predicate or variable of that name could stand.
    fn starts_let(&self) -> bool {
        let next = self.at + 1;
        self.is("let")
            && match self.kind_at(next) {
                TokenKind::Word | TokenKind::Number => true,
                _ if self.text_at(next) == "(" => self.holds_formula(next) || self.goes_on_as_term(self.at),
                _ => self.text_at(next) == "!",
            }
    }

    fn branch(&mut self) -> Parsed<Branch> {
        let keyword = self.advance();
        let (binds, condition) = (self.starts_let().then(|| self.advance()), self.formula()?);
        let preference = self.preference()?;
        if let (None, Some(preference)) = (binds, &preference) {
            let help = format!("write `{} let`, which binds the best values", self.text_at(keyword.first));
            return Err(mistake(preference.span, "`by` needs a `let`", help));
        }
        Ok(Branch { keyword, binds, condition, preference, steps: self.block()? })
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
