//! Formulas and conditions, loosest operator first.

use super::cursor::mistake;
use super::syntax::{Formula, FormulaKind, Parameter};
use super::{AFTER_FORMULA, Parsed, Parser};
use crate::model::Comparison;
use crate::source::TokenKind;

impl Parser<'_> {
    pub(super) fn formula(&mut self) -> Parsed<Formula> {
        if self.in_check { self.property() } else { self.equivalence() }
    }

    pub(super) fn formula_since(&self, first: u32, kind: FormulaKind) -> Formula {
        Formula { kind, span: self.since(first) }
    }

    /// `<->` is associative, so it may group to the right as `->` does.
    pub(super) fn equivalence(&mut self) -> Parsed<Formula> {
        let (first, left) = (self.at, self.implication()?);
        if !self.eat_connective("<->", &["iff", "↔"]) {
            return Ok(left);
        }
        let right = self.operand(Self::equivalence)?;
        Ok(self.formula_since(first, FormulaKind::Iff(Box::new(left), Box::new(right))))
    }

    fn implication(&mut self) -> Parsed<Formula> {
        let (first, left) = (self.at, self.disjunction()?);
        // Before steps, `->` is a slip for `=>`.
        if self.starts_body(self.at + 1) || !self.eat_connective("->", &["implies", "→"]) {
            return Ok(left);
        }
        let right = self.operand(Self::implication)?;
        Ok(self.formula_since(first, FormulaKind::Implies(Box::new(left), Box::new(right))))
    }

    fn disjunction(&mut self) -> Parsed<Formula> {
        let (first, mut parts) = (self.at, vec![self.conjunction()?]);
        while self.eat_connective("||", &["or", "|", "∨"]) {
            parts.push(self.conjunction()?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { self.formula_since(first, FormulaKind::Or(parts)) })
    }

    fn conjunction(&mut self) -> Parsed<Formula> {
        let (first, mut parts) = (self.at, vec![self.unary()?]);
        while self.eat_connective("&&", &["and", "&", "∧"]) {
            parts.push(self.unary()?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { self.formula_since(first, FormulaKind::And(parts)) })
    }

    /// The operand of `!` or of a word that binds like it. With its bracket it is one level.
    pub(super) fn unary_operand(&mut self) -> Parsed<Formula> {
        if self.is("(") { self.unary() } else { self.nested(Self::unary) }
    }

    fn unary(&mut self) -> Parsed<Formula> {
        let first = self.at;
        self.refuse_foreign_trigger()?;
        let kind = if self.is_dotted(self.at) {
            self.of_member()?
        } else if self.starts_trigger() && self.is_dotted(self.at + 1) {
            self.advance();
            self.of_member()?
        } else if self.starts_trigger() {
            self.advance();
            let atom = self.atom()?;
            FormulaKind::New(Box::new(self.formula_since(first + 1, atom)))
        } else if self.starts_comparison() {
            self.comparison()?
        } else if self.eat_negation() {
            FormulaKind::Not(Box::new(self.unary_operand()?))
        } else if self.is("(") {
            self.bracketed()?.kind
        } else if self.is("forall") || self.is("exists") {
            self.quantified()?
        } else if self.starts_belief_or_goal() {
            self.belief_or_goal()?
        } else if let Some(modal) = self.modal()? {
            FormulaKind::Modal(modal)
        } else {
            self.atom()?
        };
        Ok(self.formula_since(first, kind))
    }

    pub(super) fn starts_belief_or_goal(&self) -> bool {
        self.is_pair("B", "(") || self.is_pair("G", "(")
    }

    pub(super) fn belief_or_goal(&mut self) -> Parsed<FormulaKind> {
        let wrap = if self.word().text == "B" { FormulaKind::Believes } else { FormulaKind::Goal };
        Ok(wrap(Box::new(self.bracketed()?)))
    }

    /// Anywhere else, `new` is a name.
    fn starts_trigger(&self) -> bool {
        let next = self.text_at(self.at + 1);
        let goes_on = match next {
            "by" => !self.in_rule || matches!(self.text_at(self.at + 2), "lowest" | "highest"),
            _ => !self.in_rule && AFTER_FORMULA.contains(&next),
        };
        self.is("new") && self.is_name_at(self.at + 1) && !goes_on
    }

    pub(super) fn atom(&mut self) -> Parsed<FormulaKind> {
        if self.is("true") || self.is("false") {
            return Ok(FormulaKind::Constant(self.word().text == "true"));
        } else if !self.is_name_at(self.at) {
            return Err(self.expected_with("a formula", "write an atom such as `at(Hall)`, a comparison, or `true`"));
        }
        self.refuse_rust_receiver()?;
        self.refuse_foreign_aggregate(false)?;
        let atom = self.call()?;
        if self.comparison_at(self.at).is_some() && !self.is("=") || self.is("*") || self.is("/") {
            let help = "an atom is true or false: bind a value with it, as in `level(n) && n > 3`";
            return Err(mistake(atom.span, format!("`{}(..)` is not a term", atom.name.text), help));
        }
        self.refuse_misplaced_modal(&atom)?;
        Ok(FormulaKind::Atom(atom))
    }

    /// `(formula)`.
    pub(super) fn bracketed(&mut self) -> Parsed<Formula> {
        self.enclosed("(", ")")
    }

    pub(super) fn enclosed(&mut self, open: &str, close: &str) -> Parsed<Formula> {
        self.expect(open, &format!("the formula stands between `{open}` and `{close}`"))?;
        let formula = self.nested(Self::formula)?;
        if self.text_at(self.at + 1) == close && (self.is(",") || self.is(";")) {
            self.advance();
        } else if self.is(",") {
            return Err(self.comma_as_conjunction());
        }
        self.expect(close, "join formulas with `&&`, `||`, `->` or `<->`")?;
        Ok(formula)
    }

    fn quantified(&mut self) -> Parsed<FormulaKind> {
        let quantifier = if self.word().text == "forall" { FormulaKind::Forall } else { FormulaKind::Exists };
        let variables = self.binders()?;
        if !self.is("{") {
            let mut error = self.expected("`{`");
            error.help = Some("the formula of a quantifier stands in braces: `forall x: Type { formula }`".to_owned());
            return Err(error);
        }
        Ok(quantifier(variables, Box::new(self.enclosed("{", "}")?)))
    }

    /// `x: T, y: U`, before a brace.
    pub(super) fn binders(&mut self) -> Parsed<Vec<Parameter>> {
        let mut variables = vec![self.parameter()?];
        while self.eat(",") && !self.is("{") {
            variables.push(self.parameter()?);
        }
        Ok(variables)
    }

    pub(super) fn parameter(&mut self) -> Parsed<Parameter> {
        let name = if self.is("_") { self.word() } else { self.name("a variable")? };
        if !self.eat(":") {
            return Err(if name.text.starts_with(char::is_uppercase) {
                // One letter is a variable of Prolog sooner than a type.
                let of = if name.text.chars().count() > 1 { &name.text } else { "Type" };
                let help = format!("a variable starts with a small letter, as in `x: {of}`");
                mistake(name.span, format!("expected a variable and its type, found `{}` alone", name.text), help)
            } else {
                mistake(name.span, format!("`{}` needs a type", name.text), format!("write `{}: Type`", name.text))
            });
        }
        Ok(Parameter { name, type_name: self.type_name()? })
    }

    fn starts_comparison(&self) -> bool {
        let next = self.after(self.at);
        match self.kind() {
            TokenKind::Number => true,
            TokenKind::Symbol => self.is("-") || self.is("::"),
            _ if self.starts_count() => true,
            _ if self.is("(") || self.is("_") || self.is_name_at(self.at) => {
                let next = if self.function().is_some() { self.after(next) } else { next };
                let is_sum = matches!(self.text_at(next), "+" | "-" | "::") && !self.starts_modal()
                    || self.product_operator(next).is_some();
                is_sum || self.comparison_at(next).is_some()
            }
            _ => false,
        }
    }

    pub(super) fn comparison_at(&self, index: u32) -> Option<Comparison> {
        Some(match self.text_at(index) {
            "=" if self.starts_body(index + 1) => return None,
            "<" if self.text_at(index + 1) == "-" && self.starts_body(index + 2) => return None,
            "==" | "=" => Comparison::Equal,
            "!=" | "≠" => Comparison::NotEqual,
            "<" => Comparison::Less,
            "<=" | "≤" => Comparison::LessOrEqual,
            ">" => Comparison::Greater,
            ">=" | "≥" => Comparison::GreaterOrEqual,
            _ => return None,
        })
    }

    fn comparison(&mut self) -> Parsed<FormulaKind> {
        let left = self.term()?;
        let Some(comparison) = self.comparison_at(self.at) else {
            return Err(
                self.expected_with("a comparison", "a term is no formula: compare it with `==`, `<` or the like")
            );
        };
        if self.is_pair("=", "<") {
            self.advance();
            self.report(self.here(), "`=<` is not an operator of this language", "write `<=`");
        } else if let Some(help) =
            self.foreign_symbol().filter(|_| !self.is("<")).or(self.is("=").then_some("write `==`"))
        {
            self.report(self.here(), format!("`{}` is not a comparison of this language", self.text()), help);
        }
        self.advance();
        let right = self.term()?;
        if self.comparison_at(self.at).is_some() {
            return Err(mistake(self.here(), "comparisons cannot be chained", "write `a < b && b < c`"));
        }
        Ok(FormulaKind::Compare(comparison, left, right))
    }
}
