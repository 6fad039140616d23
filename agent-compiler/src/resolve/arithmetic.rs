//! Operations, `count`, and preferences.

use super::formula::Context;
use super::{Resolver, all};
use crate::model::{Count, Domain, Interval, Name, Operator, Preference, Sort, Term, Value, Variable};
use crate::parse::syntax::{self, Operand, Parameter};
use crate::source::Span;

/// A step on the plan holds no larger result in a field.
const MOST_HELD: i128 = 1 << 50;
/// The most cases of one `count`.
const MOST_COUNTED: u64 = i32::MAX as u64;

/// A term that may hold `count`s, for each of which a variable stands in it.
pub struct Counted {
    pub term: Term,
    pub counts: Vec<Count>,
}

/// Present while such a term is resolved.
pub struct Counting {
    context: Context,
    counts: Vec<Count>,
}

impl<'a> Resolver<'a> {
    pub(super) fn interval(&self, term: &Term) -> Interval {
        term.interval(&|variable| self.program.variables[variable].domain.hull())
    }

    /// An operand of `+` or of any other operator.
    pub(super) fn number(&mut self, operand: &'a Operand) -> Option<Term> {
        self.operand(operand).filter(|term| match operand {
            Operand::Word(word) if term.sort == Sort::Name => {
                let help = "arithmetic is for numbers; a `static pred` can say which name follows which";
                self.error(word.span, format!("`{}` is a name, so it cannot stand in arithmetic", word.text), help);
                false
            }
            _ => true,
        })
    }

    pub(super) fn operation(&mut self, operator: Operator, written: &'a [syntax::Term], span: Span) -> Option<Term> {
        let operands = all(written.iter().map(|it| self.sum(it)))?;
        if operator.divides() && self.interval(&operands[1]).lies_within(0, 0) {
            self.program.zero_divisors.push(written[1].span);
        }
        let mut term = Term::operation(operator, operands);
        let is_large = self.exact(&term, span)?.magnitude() > MOST_HELD;
        term.operations.iter_mut().for_each(|operation| operation.stays |= is_large);
        Some(term)
    }

    /// The values of a term, unless they can leave an `i64`.
    pub(super) fn exact(&mut self, term: &Term, span: Span) -> Option<Interval> {
        let values = self.interval(term);
        if values.lies_within(Value::MIN, Value::MAX) {
            return Some(values);
        }
        let extreme = if values.high > Value::MAX.into() { values.high } else { values.low };
        let message = format!("`{}` could be {extreme}, which does not fit an `i64`", self.sources.excerpt(span));
        self.error(span, message, "give its variables smaller types, or divide before you multiply");
        None
    }

    /// A side of a comparison, or what follows `by`.
    pub(super) fn counted(&mut self, written: &'a syntax::Term, context: Context) -> Option<Counted> {
        if let Some(known) = self.equated.remove(&written.span) {
            return known.or_else(|| self.give_up());
        }
        let outer = self.counting.replace(Counting { context, counts: Vec::new() });
        let term = self.term(written);
        let Counting { counts, .. } = std::mem::replace(&mut self.counting, outer)?;
        Some(Counted { term: term?, counts })
    }

    pub(super) fn count(&mut self, binders: &'a [Parameter], body: &'a syntax::Formula, span: Span) -> Option<Term> {
        let (word, mut counting) = (Span::at(span.first), self.counting.take());
        let count = match counting.as_ref().map(|it| it.context) {
            None => {
                let help = "give it a name in the condition, as in `n == count x: Type { .. }`, and write `n` here";
                self.error(word, "`count` can stand only in a comparison, or after `by`", help);
                None
            }
            Some(context) => match context.barred_counts() {
                Some(place) => {
                    self.error(word, format!("`count` cannot stand {place}"), COUNT_HELP);
                    None
                }
                None => self.count_in(context, binders, body, span),
            },
        };
        let total = count.as_ref().map(|it| Term::variable(Sort::Number, it.total));
        counting.iter_mut().zip(count).for_each(|(counting, count)| counting.counts.push(count));
        self.counting = counting;
        total
    }

    fn count_in(
        &mut self,
        context: Context,
        binders: &'a [Parameter],
        body: &'a syntax::Formula,
        span: Span,
    ) -> Option<Count> {
        let (variables, condition) = self.scoped(|it| (it.bind_declared(binders), it.formula(body, context)));
        let (variables, condition) = (variables?, condition?);
        let cases = variables.iter().map(|&it| self.program.variables[it].domain.size()).fold(1, u64::saturating_mul);
        if cases > MOST_COUNTED {
            let message = format!("this `count` has more than the limit of {MOST_COUNTED} cases");
            self.error(span, message, "count over fewer variables, or smaller types");
            return None;
        }
        self.current.uses.count = self.current.uses.count.or(Some(Span::at(span.first)));
        let (name, domain) = (Name { text: "count".to_owned(), span }, Domain::range(Sort::Number, 0, cases as Value));
        let total = self.program.variables.push(Variable { name, domain, declared: None, is_computed: true });
        Some(Count { total, variables, condition })
    }

    pub(super) fn preference(&mut self, written: &'a syntax::Preference, context: Context) -> Option<Preference> {
        let Counted { term, counts } = self.counted(&written.term, context)?;
        Some(Preference { is_highest: written.is_highest, term, counts, span: written.span })
    }
}

pub const COUNT_HELP: &str = "only a condition can count, outside `B` and `G`: let a rule count, and set a predicate";
