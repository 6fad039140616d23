//! What people bring from Prolog, AgentSpeak, logic books and word processors.

use super::cursor::mistake;
use super::{AFTER_FORMULA, Parsed, Parser};
use crate::diagnostic::Diagnostic;
use crate::model::RuleKind;
use crate::source::{Span, TokenKind};
use crate::spelling::nearest;

const RULE_SHAPE: &str = "a rule is `rule name: condition => { steps }`";

pub(super) fn shape_of(kind: RuleKind) -> String {
    let left = match kind {
        RuleKind::Goal | RuleKind::React => "condition",
        RuleKind::Revise | RuleKind::Recover => "{ steps } if condition",
        RuleKind::Method => "subgoal if condition",
    };
    format!("write `{} name: {left} => {{ steps }}`", kind.keyword())
}

impl Parser<'_> {
    /// What to write instead of the next token, if it belongs to another notation.
    pub(super) fn foreign_symbol(&self) -> Option<&'static str> {
        Some(match self.text() {
            ":" if self.is_pair(":", "-") => {
                "`:-` is Prolog: write `def head = body;` or `rule name: condition => { steps }`"
            }
            "<" if self.is_pair("<", "-") => "`<-` is AgentSpeak: write `=>` before the steps",
            "." => "an item ends with `;`, not with a full stop",
            "%" if matches!(self.text_at(self.at - 1), ";" | "{" | "}" | "." | "") => "a comment starts with `//`",
            "^" => "terms have no powers: multiply, as in `n * n`",
            "\\" => "write `!` for \"not\", and `!=` for \"differs from\"",
            "¬" | "~" => "write `!`",
            "∧" => "write `&&`",
            "∨" => "write `||`",
            "→" => "write `->`",
            "↔" => "write `<->`",
            "⇒" => "write `=>`",
            "≠" => "write `!=`",
            "≤" => "write `<=`",
            "≥" => "write `>=`",
            "∀" => "write `forall x: Type { .. }`",
            "∃" => "write `exists x: Type { .. }`",
            "−" | "–" | "—" | "‐" | "‑" => "this looks like `-`, but is another character",
            "“" | "”" | "„" | "‘" | "’" | "'" => "only a path is quoted, and with a plain `\"`",
            "…" => "write `..`",
            "；" | "，" | "：" | "（" | "）" | "｛" | "｝" | "！" => "write the ASCII form of this character",
            "\u{fffd}" | "\0" => "the file is damaged, or is not text: save it as UTF-8",
            _ => return None,
        })
    }

    /// Takes `symbol`, or with an error one of the `foreign` ways to write it.
    pub(super) fn eat_connective(&mut self, symbol: &str, foreign: &[&str]) -> bool {
        if foreign.contains(&self.text()) {
            let message = format!("`{}` is not an operator of this language", self.text());
            let span = self.advance();
            self.report(span, message, format!("write `{symbol}`"));
            return true;
        }
        self.eat(symbol)
    }

    /// Takes `!`, or with an error another way to write it.
    pub(super) fn eat_negation(&mut self) -> bool {
        if self.is_pair("\\", "+") {
            self.at += 2;
            self.report(self.since(self.at - 2), "`\\+` is not an operator of this language", "write `!`");
            return true;
        }
        self.eat_connective("!", if self.is("not") && self.has_operand() { &["not", "~", "¬"] } else { &["~", "¬"] })
    }

    /// Whether a formula follows the next token. A predicate may be called `not`.
    fn has_operand(&self) -> bool {
        let next = self.at + 1;
        match self.text_at(next) {
            "(" => self.holds_formula(next),
            word if word == "if" || AFTER_FORMULA.contains(&word) => false,
            text => text == "!" || self.kind_at(next) == TokenKind::Word,
        }
    }

    /// Whether the brackets at `open` hold more than a list of terms.
    pub(super) fn holds_formula(&self, open: u32) -> bool {
        (open + 1..self.after(open) - 1).any(|index| match self.kind_at(index) {
            TokenKind::Symbol => !matches!(self.text_at(index), "," | "+" | "-" | "*" | "/" | "%"),
            TokenKind::Open => {
                self.kind_at(index - 1) == TokenKind::Word && !matches!(self.text_at(index - 1), "abs" | "min" | "max")
            }
            _ => false,
        })
    }

    /// Explains `findall(..)`, `sum x: T { .. }` and `count(..)`, where those cannot be atoms.
    pub(super) fn refuse_foreign_aggregate(&self, is_term: bool) -> Parsed<()> {
        let (word, is_call) = (self.text(), self.text_at(self.at + 1) == "(");
        let help = match word {
            "findall" | "count" => {
                "to count, write `count x: Type { p(x) }`; to pick the best, `by lowest` or `by highest`"
            }
            "sum" => {
                "`count x: Type { p(x) }` gives how many; for a total, keep it in a `one` place as its parts change"
            }
            _ => return Ok(()),
        };
        let is_no_atom =
            || is_term || self.comparison_at(self.after(self.at + 1)).is_some() || self.holds_formula(self.at + 1);
        if word != "count" && self.starts_count() || is_call && is_no_atom() {
            return Err(mistake(self.here(), format!("this language has no `{word}` of that form"), help));
        }
        Ok(())
    }

    /// Whether the name at `at` is part of a term, and no atom.
    pub(super) fn goes_on_as_term(&self, at: u32) -> bool {
        let end = self.after_call(at);
        self.comparison_at(end).is_some()
            || matches!(self.text_at(end), "+" | "-" | "*" | "/" | "%" | "::")
            || self.text_at(at) == "count" && self.text_at(at + 2) == ":"
    }

    /// Explains AgentSpeak's `+alarm` and `-alarm`, and `new !alarm`.
    pub(super) fn refuse_foreign_trigger(&self) -> Parsed<()> {
        let at = self.at + 1 + u32::from(self.is_pair("new", "!"));
        if !(self.is("+") || self.is("-") || self.is_pair("new", "!")) || !self.is_name_at(at) {
            return Ok(());
        }
        let is_term = self.goes_on_as_term(at);
        let (span, name) = (Span { first: self.at, last: at }, self.text_at(at));
        match self.text() {
            "+" if !is_term => Err(mistake(
                span,
                format!("`+{name}` is an effect, and no condition"),
                format!("to fire once when it becomes true, write `new {name}`"),
            )),
            _ if !is_term => Err(mistake(
                span,
                format!("no condition waits for `{name}` to become false"),
                format!("keep a predicate for its opposite, as in `new no_{name}`; `!{name}` holds while it is false"),
            )),
            _ => Ok(()),
        }
    }

    /// Takes the `=>` of a rule, or reports what stands in its place.
    pub(super) fn arrow(&mut self, kind: RuleKind) -> Parsed<()> {
        let (first, shape) = (self.at, shape_of(kind));
        if self.eat("=>") {
            return Ok(());
        } else if self.starts_body(self.at) {
            self.report(self.here(), "`=>` is missing before the steps", shape);
            return Ok(());
        } else if self.is_pair("<", "-") || self.is_pair(":", "-") {
            self.at += 2;
        } else if matches!(self.text(), "->" | "then" | "=" | "⇒") {
            self.at += 1;
        } else if self.is(",") {
            return Err(self.comma_as_conjunction());
        } else {
            return Err(self.expected_with("`=>`", &shape));
        }
        let found: String = (first..self.at).map(|index| self.text_at(index)).collect();
        self.report(self.since(first), format!("expected `=>`, found `{found}`"), shape);
        Ok(())
    }

    pub(super) fn comma_as_conjunction(&self) -> Box<Diagnostic> {
        mistake(self.here(), "a comma does not join formulas", "write `&&`")
    }

    /// Whether a comma comes next, and after it an item or nothing.
    pub(super) fn is_comma_for_semicolon(&self) -> bool {
        let next = self.at + 1;
        let is_item = self.starts_item(next) && (self.is_name_at(next + 1) || self.text_at(next + 1) == "{");
        self.is(",") && (is_item || matches!(self.kind_at(next), TokenKind::Close | TokenKind::End))
    }

    /// What to do about a token after the end of an item.
    pub(super) fn help_for_surplus(&self) -> String {
        let help = match self.text() {
            "else" => "`else` belongs to an `if` or `try` among the steps; a later rule covers the other case",
            ":" => "`believe`, `law` and `goal` take no name; `achieve name: formula;` has one",
            "=>" => "implication is `->`; `=>` stands only before the steps of a rule",
            word if AFTER_FORMULA.contains(&word) => {
                "this word belongs to a typed goal, a `check` or a `prove`, and not here"
            }
            word => match nearest(word, AFTER_FORMULA) {
                Some(meant) => return format!("did you mean `{meant}`?"),
                None => "end the item here, or join what follows with an operator such as `&&`",
            },
        };
        help.to_owned()
    }

    /// Whether the rest of a step is arithmetic on numbers and constants.
    fn is_amount_at(&self, first: u32) -> bool {
        let rest = (first..).take_while(|&at| !matches!(self.text_at(at), ";" | "}" | ""));
        let is_part = |at| match self.kind_at(at) {
            TokenKind::Word => self.text_at(at).starts_with(char::is_uppercase),
            kind => kind == TokenKind::Number || matches!(self.text_at(at), "+" | "-" | "*" | "/" | "(" | ")"),
        };
        let has_number = |at| {
            self.kind_at(at) == TokenKind::Number || self.kind_at(at) == TokenKind::Word && self.text_at(at + 1) != "("
        };
        rest.clone().all(is_part) && rest.clone().any(has_number)
    }

    pub(super) fn refuse_foreign_step(&self) -> Parsed<()> {
        let refuse = |message: &str, help: &str| Err(mistake(self.here(), message, help));
        match self.text() {
            "-" if self.is_pair("-", "+") => refuse(
                "`-+` is AgentSpeak, not this language",
                "write `+p(x)`: at a `one` place it replaces the old value",
            ),
            "!" => refuse(
                "a step cannot start with `!`",
                "write `adopt(f)` for a goal, the bare name for an abstract plan, or `-p` to make `p` false",
            ),
            "?" => refuse("a step cannot start with `?`", "test with `wait condition` or `if condition { .. }`"),
            "wait" if self.is_amount_at(self.at + 1) => {
                refuse("`wait` takes a condition, not a time", "to let ticks pass, write `sleep` in its place")
            }
            "do" => refuse("`do` cannot stand among steps", "it goes in front of the whole body: `=> do { a; b }`"),
            _ => Ok(()),
        }
    }

    /// Explains an item that starts with no keyword, and ends before the token `end`.
    pub(super) fn foreign_item(&self, end: u32) -> Box<Diagnostic> {
        let mut index = self.at;
        while index < end && self.text_at(index) != "." {
            let arrow = Span { first: index, last: index + 1 };
            match (self.text_at(index), self.text_at(index + 1)) {
                (":", "-") => {
                    let help = format!("a definition is `def head(x: Type) = a && b;`, and {RULE_SHAPE}");
                    return mistake(arrow, "`:-` is Prolog, not this language", help);
                }
                ("<", "-") => {
                    let help = format!(
                        "{RULE_SHAPE}, and `revise name: {{ step }} if condition => {{ steps }}` expands a plan"
                    );
                    return mistake(arrow, "a plan with `<-` is AgentSpeak, not this language", help);
                }
                _ => index = self.after(index).max(index + 1),
            }
        }
        let help = if self.is("!") {
            "a first goal is `goal formula;`, and a first plan is `start { steps }`".to_owned()
        } else if self.is("enum") {
            "write `type Room = Hall | Kitchen;`".to_owned()
        } else if self.is_name_at(self.at) && matches!(self.text_at(self.at + 1), "(" | "." | ";") {
            "to state a fact, put `believe` in front of it and `;` after it".to_owned()
        } else {
            format!("an item starts with one of: {}", super::item::KEYWORDS.join(" "))
        };
        self.expected_with("an item", &help)
    }
}
