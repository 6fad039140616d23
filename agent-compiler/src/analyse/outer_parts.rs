//! Splitting a formula that is to be believed.

use super::Lowerer;
use super::conditions::STEPS_PER_NODE;
use crate::logic::cond::Cond;
use crate::logic::variables::Substitution;
use crate::model::{Formula, FormulaKind, VariableId};
use crate::source::Span;

/// `forall variables { formula }`, where each instance of the pure formula is one part.
pub(super) struct OuterPart {
    pub variables: Vec<VariableId>,
    pub formula: Cond,
    pub span: Span,
}

#[derive(Clone)]
struct Enclosing {
    variables: Vec<VariableId>,
    /// The arguments of the enclosing `def`s are within their types.
    typed: Cond,
    /// The outermost use of a `def`, which is what the user wrote here.
    span: Option<Span>,
}

impl Lowerer<'_> {
    /// A formula to be believed, split at its outer `&&` and `forall`.
    pub(super) fn outer_parts(&mut self, formula: &Formula) -> Vec<OuterPart> {
        let mut parts = Vec::new();
        let whole = Enclosing { variables: Vec::new(), typed: Cond::TRUE, span: None };
        self.collect_outer_parts(formula, &whole, &mut Substitution::new(), &mut parts);
        parts
    }

    fn collect_outer_parts(
        &mut self,
        formula: &Formula,
        outer: &Enclosing,
        substitution: &mut Substitution,
        parts: &mut Vec<OuterPart>,
    ) {
        match &formula.kind {
            _ if self.report.within_budget(formula.span, self.report.fuel.burn(STEPS_PER_NODE)).is_none() => {}
            FormulaKind::And(conjuncts) => {
                conjuncts.iter().for_each(|it| self.collect_outer_parts(it, outer, substitution, parts))
            }
            FormulaKind::Forall(variables, body) => {
                let variables =
                    [outer.variables.clone(), self.vocabulary.variables.rename(variables, substitution)].concat();
                self.collect_outer_parts(body, &Enclosing { variables, ..outer.clone() }, substitution, parts);
            }
            FormulaKind::Use(def, arguments) => {
                let def = &self.program.defs[*def];
                let (typed, mut inner) = self.bind(&def.parameters, arguments, substitution);
                let span = outer.span.or(Some(formula.span));
                self.collect_outer_parts(
                    &def.body,
                    &Enclosing { typed: outer.typed.clone().and(typed), span, ..outer.clone() },
                    &mut inner,
                    parts,
                );
            }
            _ => parts.push(OuterPart {
                variables: outer.variables.clone(),
                formula: outer.typed.clone().and(self.pure(formula, substitution)),
                span: outer.span.unwrap_or(formula.span),
            }),
        }
    }
}
