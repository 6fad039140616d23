//! Terms and arguments.

use super::lookup::{Entry, Meaning, Space, is_capital, snake_case};
use super::{Resolver, all, count};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::model::{Domain, Name, Sort, Term, TypeId, VariableId};
use crate::parse::syntax::{self, Call, Operand};
use crate::source::Span;
use crate::spelling::nearest;

/// What `_` means as an argument.
pub enum Wildcards<'v> {
    /// Each is a new variable, which is added here.
    Collect(&'v mut Vec<VariableId>),
    Refuse {
        place: &'static str,
        help: &'static str,
    },
}

impl<'a> Resolver<'a> {
    pub(super) fn term(&mut self, term: &'a syntax::Term) -> Option<Term> {
        if let Some(operand) = term.whole() {
            return self.operand(operand);
        }
        self.sum(term)
    }

    pub(super) fn sum(&mut self, term: &'a syntax::Term) -> Option<Term> {
        let mut sum = Some(Term::constant(Sort::Number, 0));
        for summand in &term.summands {
            let added = self.number(&summand.operand);
            sum = sum.zip(added).map(|(sum, added)| sum.plus(if summand.negated { -1 } else { 1 }, &added));
        }
        sum.filter(|sum| self.exact(sum, term.span).is_some())
    }

    pub(super) fn operand(&mut self, operand: &'a Operand) -> Option<Term> {
        match operand {
            Operand::Number(value) => Some(Term::constant(Sort::Number, *value)),
            Operand::Word(word) => self.word(word),
            Operand::Operation(operator, operands, span) => self.operation(*operator, operands, *span),
            Operand::Count(binders, condition, span) => self.count(binders, condition, *span),
            Operand::Wildcard(span) => {
                self.error(*span, "`_` can only be a whole argument", "use a variable, and bind it with an atom");
                None
            }
        }
    }

    fn word(&mut self, word: &'a Name) -> Option<Term> {
        if let Some(binding) = self.bound(&word.text) {
            let Some(variable) = binding.variable else { return self.give_up() };
            self.link(word, self.program.variables[variable].name.span);
            return Some(Term::variable(self.program.variables[variable].domain.sort, variable));
        }
        match self.look_up(Space::Capital, word) {
            Some(Entry { meaning: Meaning::Name(value), .. }) => return Some(Term::constant(Sort::Name, value)),
            Some(Entry { meaning: Meaning::Number(value), .. }) => return Some(Term::constant(Sort::Number, value)),
            Some(Entry { meaning: Meaning::Type(_), span, .. }) => {
                let error = Diagnostic::error(word.span, format!("`{}` is a type, not a value", word.text));
                self.report(
                    error.note(span, "it is declared here").help("write one of its values, a variable, or `_`"),
                );
            }
            Some(_) => self.current.failed = true,
            None if self.current.has_too_many_variables || !self.is_news(word) => {}
            None if self.identity_name() == Some(&word.text) => self.refuse_identity(word),
            None if is_capital(&word.text) => {
                let is_all_capitals = word.text.chars().count() > 2 && !word.text.contains(char::is_lowercase);
                self.unknown_constant(word, is_all_capitals);
            }
            None => self.unbound(word),
        }
        None
    }

    pub(super) fn unknown_constant(&mut self, word: &'a Name, is_number: bool) {
        let (text, upper) = (&word.text, word.text.to_uppercase());
        let help = self.meant_instead(word).unwrap_or_else(|| match is_number {
            true => format!("the macro cannot see Rust's constants: write `const {upper} = 20;` inside it"),
            false => format!("add it to a type; a variable starts with a small letter, as in `{}`", snake_case(text)),
        });
        self.error(word.span, format!("there is no constant called `{text}`"), help);
    }

    fn unbound(&mut self, word: &'a Name) {
        let error = Diagnostic::error(word.span, format!("nothing binds the variable `{}`", word.text));
        let error = if let Some(&span) = self.current.confined.get(word.text.as_str()) {
            error
                .note(span, "a condition of `if`, `while` or `wait` keeps its variables to itself")
                .help("bind it in the condition of the whole rule or action, or put a `for` around the effect")
        } else {
            error.help(self.meant_instead(word).unwrap_or_else(|| {
                "bind it as a parameter, with `forall`, `exists` or `for`, or in the condition of the rule or action"
                    .to_owned()
            }))
        };
        self.report(error);
    }

    /// Suggests a variable in scope or a constant for an unknown word in a term.
    pub(super) fn meant_instead(&mut self, word: &'a Name) -> Option<String> {
        if let Some(entry) = self.names.get(Space::Formula, &word.text) {
            let text = &word.text;
            return Some(format!(
                "`{text}` is {}, which is no term: bind its value first, as in `{text}(n) && n > 0`",
                entry.what
            ));
        }
        let is_value = |meaning| matches!(meaning, Meaning::Name(_) | Meaning::Number(_));
        let variable = nearest(&word.text, self.current.scope.iter().map(|binding| binding.name));
        let near = variable.or_else(|| self.names.nearest(Space::Capital, &word.text, is_value))?;
        Some(format!("did you mean `{near}`?"))
    }

    /// Looks `call` up in `space`, and resolves its arguments.
    pub(super) fn call(
        &mut self,
        space: Space,
        call: &'a Call,
        mut wildcards: Wildcards,
    ) -> Option<(Meaning, Vec<Term>)> {
        let entry = self.look_up(space, &call.name);
        let types = entry.and_then(|entry| self.argument_types(entry.meaning));
        let (Some(entry), Some(types)) = (entry, types) else {
            if entry.is_none() {
                self.unknown_call(space, call);
            }
            return self.give_up();
        };
        self.require_arity(call, &types, entry.span)?;
        let arguments =
            call.arguments.iter().zip(types).map(|(argument, of)| self.argument(argument, of, &mut wildcards));
        Some((entry.meaning, all(arguments)?))
    }

    /// Reports a call unless it has just one argument for each of `types`.
    pub(super) fn require_arity(&mut self, call: &Call, types: &[TypeId], declared: Span) -> Option<()> {
        if types.len() == call.arguments.len() {
            return Some(());
        }
        let names: Vec<&str> = types.iter().map(|of| self.program.types[*of].item.name.text.as_str()).gather();
        let shape = if names.is_empty() { String::new() } else { format!("({})", names.join(", ")) };
        let help = format!("write it as `{}{shape}`", call.name.text);
        self.wrong_count(call, count(types.len(), "argument"), declared, help);
        None
    }

    fn unknown_call(&mut self, space: Space, call: &'a Call) {
        let name = call.name.text.as_str();
        let shape = if call.arguments.is_empty() { "" } else { "(..)" };
        if space == Space::Step {
            let help = format!("declare it with `action {name}{shape};` or `plan {name}{shape};`");
            return self.unknown(space, &call.name, "action or abstract plan", &help);
        } else if space == Space::TypedGoal {
            let help = format!("declare it with `dormant achieve {name}{shape}: formula;`; `adopt` takes a formula");
            return self.unknown(space, &call.name, "typed goal", &help);
        } else if name == "not" && call.arguments.len() == 1 {
            return self.error(call.name.span, "`not` is not an operator of this language", "write `!`");
        }
        let help = match name {
            _ if self.bound(name).is_some() => format!("`{name}` is a variable: compare it, or use it as an argument"),
            "B" | "G" => format!("write `{name}(formula)`"),
            "init" | "done" | "blocked" | "stopped" | "always" | "eventually" | "enabled" | "achieves"
            | "maintains" | "intends" => {
                format!("outside the property of a `check`, `{name}` is a name like any other, and must be declared")
            }
            _ => format!("declare it with `pred {}{shape};`", snake_case(name)),
        };
        self.unknown(space, &call.name, "predicate or def", &help);
    }

    pub(super) fn wrong_count(&mut self, call: &Call, wanted: String, declared: Span, help: String) {
        let given = match call.arguments.len() {
            0 => "none is".to_owned(),
            1 => "1 is".to_owned(),
            many => format!("{many} are"),
        };
        let error = Diagnostic::error(call.span, format!("`{}` takes {wanted}, but {given} given", call.name.text));
        self.report(error.note(declared, "it is declared here").help(help));
    }

    pub(super) fn argument(
        &mut self,
        argument: &'a syntax::Term,
        of: TypeId,
        wildcards: &mut Wildcards,
    ) -> Option<Term> {
        let sort = self.program.types[of].domain.sort;
        match (argument.whole(), wildcards) {
            (Some(Operand::Wildcard(span)), Wildcards::Collect(variables)) => {
                let variable = self.new_variable(Name { text: "_".to_owned(), span: *span }, of);
                variables.push(variable);
                Some(Term::variable(sort, variable))
            }
            (Some(Operand::Wildcard(span)), Wildcards::Refuse { place, help }) => {
                self.error(*span, format!("`_` cannot stand {place}"), *help);
                None
            }
            _ => {
                let term = self.term(argument)?;
                let of = &self.program.types[of];
                let place = || format!("the type `{}`", of.item.name.text);
                let Some(error) = self.misfit(argument, &term, &of.domain, place) else { return Some(term) };
                self.report(error);
                None
            }
        }
    }

    /// The error for a term of the wrong sort, or for a constant outside `domain`.
    pub(super) fn misfit(
        &self,
        written: &syntax::Term,
        term: &Term,
        domain: &Domain,
        place: impl Fn() -> String,
    ) -> Option<Diagnostic> {
        let is_outside = || {
            let is_constant = written.words().all(|word| self.bound(&word.text).is_none());
            is_constant && term.as_constant().is_some_and(|value| !domain.contains(value))
        };
        let fault = match term.sort {
            _ if term.sort == domain.sort && !is_outside() => return None,
            _ if term.sort == domain.sort => "is not in",
            Sort::Name => "is a name, so it is not in",
            Sort::Number => "is a number, so it is not in",
        };
        let message = format!("`{}` {fault} {}", self.sources.excerpt(written.span), place());
        Some(Diagnostic::error(written.span, message).help(format!("the values here are {}", self.describe(domain))))
    }

    fn describe(&self, domain: &Domain) -> String {
        const SHOWN: usize = 8;
        let mut parts: Vec<String> = match domain.sort {
            Sort::Name => {
                domain.values().take(SHOWN + 1).map(|value| self.program.names[value as usize].text.clone()).gather()
            }
            Sort::Number => {
                domain.runs().iter().take(SHOWN + 1).map(|run| format!("{}..={}", run.low, run.high)).gather()
            }
        };
        if let Some(more) = parts.get_mut(SHOWN) {
            "..".clone_into(more);
        }
        format!("`{}`", parts.join(" | "))
    }
}
