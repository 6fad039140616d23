//! Blocks, ticks and `let`.

use super::Resolver;
use super::formula::Context;
use super::variable::Undeclared;
use crate::diagnostic::Diagnostic;
use crate::model::{Binder, Block, BlockKind, Domain, End, Name, Sort, Step, StepKind, Term, Value, Variable};
use crate::parse::syntax::{self, Branch};
use crate::source::Span;

/// A `retry` with more attempts has this many.
pub const MOST_ATTEMPTS: Value = i32::MAX as Value;

impl<'a> Resolver<'a> {
    pub(super) fn block(&mut self, block: &'a syntax::Block, span: Span) -> Option<StepKind> {
        let amount = block.amount.as_ref().map_or(Some(None), |it| self.amount_of(it, block.kind.word()).map(Some));
        let condition = block.condition.as_ref().and_then(|condition| self.step_condition(condition));
        let (body, otherwise) = (self.steps(&block.body, None), self.steps(&block.otherwise, None));
        self.program.has_time |= matches!(block.kind, BlockKind::Sleep | BlockKind::Within);
        let (amount, mut body) = (amount?, body?);
        let end = match block.kind {
            BlockKind::Sleep => End::Wake,
            BlockKind::Try => End::Try { otherwise: otherwise? },
            BlockKind::Retry => {
                End::Retry { attempts: self.attempts(amount.as_ref()?, span), body: std::mem::take(&mut body) }
            }
            BlockKind::Within => End::Within,
            BlockKind::Provided => End::Provided(condition?),
        };
        Some(StepKind::Block(Box::new(Block { amount, body, end: Step { kind: StepKind::End(end), span } })))
    }

    /// `sleep(500)`, where nothing is declared with that name.
    pub(super) fn sleep_in_brackets(&mut self, ticks: &'a syntax::Term, span: Span) -> Option<StepKind> {
        self.program.has_time = true;
        let (amount, end) = (Some(self.amount_of(ticks, "sleep")?), Step { kind: StepKind::End(End::Wake), span });
        Some(StepKind::Block(Box::new(Block { amount, body: Vec::new(), end })))
    }

    /// The number after `word`.
    pub(super) fn amount_of(&mut self, written: &'a syntax::Term, word: &str) -> Option<Term> {
        let term = self.term(written)?;
        if term.sort == Sort::Name {
            let message = format!("`{}` is a name, and `{word}` takes a number", self.sources.excerpt(written.span));
            self.error(written.span, message, "a `static pred` can give each name a number");
            return None;
        }
        Some(term)
    }

    fn attempts(&mut self, amount: &Term, span: Span) -> Term {
        let domain = Domain::range(Sort::Number, 1, self.interval(amount).run().high.clamp(1, MOST_ATTEMPTS));
        let name = Name { text: "attempts".to_owned(), span };
        Term::variable(
            Sort::Number,
            self.program.variables.push(Variable { name, domain, declared: None, is_computed: true }),
        )
    }

    /// The condition of a `let`, and what `inside` resolves with its variables in scope.
    pub(super) fn binder<T>(
        &mut self,
        branch: &'a Branch,
        inside: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<(Box<Binder>, T)> {
        self.scoped(|resolver| {
            let (mut undeclared, context) = (Undeclared::default(), Context::Condition);
            resolver.search_formula(&branch.condition, &mut undeclared);
            branch.preference.iter().for_each(|preference| resolver.search_term(&preference.term, &mut undeclared));
            let variables = resolver.bind_undeclared(undeclared, 0, Some(&branch.condition), context);
            let condition = resolver.formula(&branch.condition, context);
            let preference =
                branch.preference.as_ref().map_or(Some(None), |it| resolver.preference(it, context).map(Some));
            let inside = inside(resolver);
            Some((Box::new(Binder { variables: variables?, condition: condition?, preference: preference? }), inside?))
        })
    }

    /// A lapse cannot be refused, so it must not be able to break a law.
    pub(super) fn laws_on_what_lapses(&mut self) {
        for law in std::mem::take(&mut self.program.laws) {
            let read =
                if self.lapses.is_empty() { Default::default() } else { self.program.predicates_in([&law.formula]) };
            let Some((predicate, effect)) = read.into_iter().find_map(|it| Some((it, *self.lapses.get(&it)?))) else {
                self.program.laws.push(law);
                continue;
            };
            let name = &self.program.predicates[predicate].item.name.text;
            let error = Diagnostic::error(law.formula.span, format!("this law depends on `{name}`, which can lapse"));
            let help = "nothing can refuse a lapse: make it a `check`, or end the belief with an effect";
            self.report(error.note(effect, "it is added for a time here").help(help));
        }
    }
}
