//! Blocks, their ends, and the values that a `let` binds.

use super::shapes::Shapes;
use super::{Lowerer, Preference, Steps};
use crate::gather::Gather;
use crate::logic::cond::Cond;
use crate::logic::variables::{Substitution, number, numbers, numeric, terms_of};
use crate::model::{self, Binder, BlockKind, Comparison, LARGE, Operator, Step, Term, VariableId};
use crate::resolve::MOST_ATTEMPTS;

#[derive(Clone, Debug)]
pub struct Open {
    pub kind: BlockKind,
    /// The body and the end. They fit only if the amount has a value, and the `else` of a `try` fits too.
    pub steps: Steps,
    /// The steps that the plan must have room for in its place.
    pub room: usize,
    /// Of a `sleep` or `within`, from 0 up.
    pub ticks: Option<Term>,
}

#[derive(Clone, Debug)]
pub struct End {
    pub kind: BlockKind,
    pub catches: Cond,
    /// What takes the place of the steps that a failure removes.
    pub sequel: Steps,
    /// The condition of a `provided`.
    pub holds: Cond,
}

#[derive(Clone, Debug)]
pub struct Let {
    pub choice: Choice,
    pub then: Steps,
    pub otherwise: Steps,
    pub repeats: bool,
}

/// The first of the best values of `variables` that meet `applies`.
#[derive(Clone, Debug)]
pub struct Choice {
    pub variables: Vec<VariableId>,
    pub applies: Cond,
    pub preference: Option<Preference>,
}

impl Lowerer<'_> {
    pub(super) fn open(&mut self, shapes: &Shapes, block: &model::Block) -> Open {
        let (kind, mut steps) = (block.end().kind(), self.steps(shapes, block.steps()));
        let (mut end, mut room) = (self.steps(shapes, std::slice::from_ref(&block.end)).values, steps.values.len() + 1);
        let amount = block.amount.as_ref().map(numeric);
        let (variables, mut ticks) = (&self.vocabulary.variables, None);
        let at_least = |term: &Term, least| match variables.bounds(term).low < least {
            true => Term::operation(Operator::Max, vec![term.clone(), number(least)]),
            false => term.clone(),
        };
        let fit = match (block.end(), &amount) {
            (model::End::Try { otherwise }, _) => {
                room = room.max(otherwise.len());
                self.steps(shapes, otherwise).fit
            }
            (model::End::Retry { attempts, .. }, Some(amount)) => {
                let mut first = at_least(amount, 1);
                if variables.bounds(&first).high > MOST_ATTEMPTS {
                    first = Term::operation(Operator::Min, vec![first, number(MOST_ATTEMPTS)]);
                }
                let first: Substitution = attempts.variables().map(|it| (it, first.clone())).gather();
                end = end.iter().map(|it| it.substituted(&first)).gather();
                variables.has_value(amount)
            }
            (_, Some(amount)) => {
                ticks = Some(at_least(amount, 0));
                variables.fits(amount, &numbers(-2 * LARGE, u32::MAX.into()))
            }
            _ => Cond::TRUE,
        };
        steps.values.extend(end);
        Open { kind, steps: Steps { fit: steps.fit.and(fit), ..steps }, room, ticks }
    }

    pub(super) fn end(&mut self, shapes: &Shapes, step: &Step, end: &model::End) -> End {
        let mut lowered =
            End { kind: end.kind(), catches: Cond::FALSE, sequel: self.steps(shapes, &[]), holds: Cond::TRUE };
        match end {
            model::End::Wake | model::End::Within => {}
            model::End::Provided(condition) => lowered.holds = self.worded_wait(condition),
            model::End::Try { otherwise } => {
                (lowered.catches, lowered.sequel) = (Cond::TRUE, self.steps(shapes, otherwise))
            }
            model::End::Retry { attempts, body } => {
                let fewer: Substitution =
                    attempts.variables().map(|it| (it, attempts.clone().plus(-1, &number(1)))).gather();
                let again = self.steps(shapes, std::slice::from_ref(step)).values;
                lowered.catches = self.vocabulary.variables.compare(Comparison::Greater, attempts, &number(1));
                lowered.sequel = self.steps(shapes, body);
                lowered.sequel.values.extend(again.iter().map(|it| it.substituted(&fewer)));
            }
        }
        lowered
    }

    /// `fit` says that the branch fits its types.
    pub(super) fn choice(&mut self, Binder { variables, condition, preference }: &Binder, fit: Cond) -> Choice {
        let preference = preference.as_ref().map(|it| self.preference(it, variables));
        let is_ranked = preference.as_ref().map_or(Cond::TRUE, |it| it.has_value(&mut self.vocabulary.variables));
        let applies = Cond::all([self.condition(condition), fit, is_ranked]);
        Choice { variables: variables.clone(), applies, preference: preference.filter(|_| !variables.is_empty()) }
    }

    /// The condition that the choice's variables have the values that it takes.
    pub(super) fn is_chosen(&mut self, Choice { variables: own, applies, preference }: &Choice) -> Cond {
        let mut open = own.iter().copied().gather();
        self.vocabulary.determine(&mut open, applies);
        if open.is_empty() {
            return applies.clone();
        }
        let (variables, mut renaming) = (&mut self.vocabulary.variables, Substitution::new());
        let rivals = variables.rename(own, &mut renaming);
        let mut beats = variables.precede(&terms_of(&rivals), &terms_of(own));
        if let Some(preference) = preference {
            let mut is_better = |better: &[VariableId], worse: &[VariableId]| {
                let mut pairs = own.iter().copied().zip(terms_of(worse)).gather::<Substitution>();
                pairs.extend(preference.rivals.iter().copied().zip(terms_of(better)));
                variables.instantiate(&preference.is_beaten, &mut pairs)
            };
            beats = is_better(&rivals, own).or(beats.and(!is_better(own, &rivals)));
        }
        applies.clone().and(!Cond::exists(&rivals, variables.instantiate(applies, &mut renaming).and(beats)))
    }
}
