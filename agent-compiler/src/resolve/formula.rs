//! Formulas and conditions.

use super::arithmetic::{COUNT_HELP, Counted};
use super::def::{Dependencies, OpenUse};
use super::lookup::{Meaning, Space};
use super::term::Wildcards;
use super::{Resolver, all};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::model::{Atom, Comparison, Formula, FormulaKind, PredicateKind, Sort, VariableId};
use crate::parse::syntax::{self, Call, FormulaKind as Written, Parameter};
use crate::source::Span;

/// Where a formula stands, which decides what it may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    /// A condition that may use `B` and `G`.
    GoalCondition,
    /// A condition that may use `B`.
    Condition,
    /// A plain formula, in the place named.
    Plain(&'static str),
    /// What a `believe` or an effect adds or removes.
    Believed(&'static str),
    InsideGoal,
    /// A plain formula that may count.
    Def,
}

impl Context {
    /// The place, if no `count` may stand there.
    pub fn barred_counts(self) -> Option<&'static str> {
        match self {
            Self::Plain(place) | Self::Believed(place) => Some(place),
            Self::InsideGoal => Some("inside `G`"),
            Self::GoalCondition | Self::Condition | Self::Def => None,
        }
    }
}

pub fn constant(value: bool, span: Span) -> Formula {
    Formula { kind: FormulaKind::Constant(value), span }
}

pub fn exists(variables: Vec<VariableId>, body: Formula) -> Formula {
    if variables.is_empty() {
        return body;
    }
    Formula { span: body.span, kind: FormulaKind::Exists(variables, Box::new(body)) }
}

impl<'a> Resolver<'a> {
    pub(super) fn formula(&mut self, formula: &'a syntax::Formula, context: Context) -> Option<Formula> {
        let span = formula.span;
        let kind = match &formula.kind {
            Written::Unreadable => return self.give_up(),
            Written::Constant(value) => FormulaKind::Constant(*value),
            Written::Atom(atom) if self.team.is_asking => return self.shared_atom(atom, formula, context),
            Written::Atom(atom) => return self.atom(atom, context),
            Written::OfMember(of) => return self.of_member(of, span),
            Written::Compare(comparison, left, right) => self.comparison(*comparison, [left, right], span, context)?,
            Written::Not(inner) => FormulaKind::Not(Box::new(self.formula(inner, context)?)),
            Written::And(parts) => FormulaKind::And(all(parts.iter().map(|part| self.formula(part, context)))?),
            Written::Or(parts) => FormulaKind::Or(all(parts.iter().map(|part| self.formula(part, context)))?),
            Written::Implies(left, right) => self.binary(FormulaKind::Implies, left, right, context)?,
            Written::Iff(left, right) => self.binary(FormulaKind::Iff, left, right, context)?,
            Written::Forall(variables, body) => self.quantified(FormulaKind::Forall, variables, body, context)?,
            Written::Exists(variables, body) => self.quantified(FormulaKind::Exists, variables, body, context)?,
            Written::New(atom) => self.trigger(span, atom)?,
            Written::Believes(_) | Written::Goal(_) | Written::Modal(_) => self.modality(formula, context)?,
        };
        Some(Formula { kind, span })
    }

    fn binary(
        &mut self,
        kind: fn(Box<Formula>, Box<Formula>) -> FormulaKind,
        left: &'a syntax::Formula,
        right: &'a syntax::Formula,
        context: Context,
    ) -> Option<FormulaKind> {
        let (left, right) = (self.formula(left, context), self.formula(right, context));
        Some(kind(Box::new(left?), Box::new(right?)))
    }

    fn quantified(
        &mut self,
        kind: fn(Vec<VariableId>, Box<Formula>) -> FormulaKind,
        variables: &'a [Parameter],
        body: &'a syntax::Formula,
        context: Context,
    ) -> Option<FormulaKind> {
        let (variables, body) =
            self.scoped(|resolver| (resolver.bind_declared(variables), resolver.formula(body, context)));
        Some(kind(variables?, Box::new(body?)))
    }

    fn modality(&mut self, formula: &'a syntax::Formula, context: Context) -> Option<FormulaKind> {
        if self.team.is_asking {
            let help = "put a member and a dot in front, as in `seller.G(sold)`";
            self.error(Span::at(formula.span.first), "a team has no beliefs or goals of its own", help);
            return None;
        }
        let place = match (&formula.kind, context) {
            (_, Context::Plain(place) | Context::Believed(place)) => place,
            (_, Context::InsideGoal) => "inside `G`",
            (_, Context::Def) => "in a def",
            (Written::Believes(inner), _) => {
                return Some(FormulaKind::Believes(Box::new(self.formula(inner, Context::Plain("inside `B`"))?)));
            }
            (Written::Goal(inner), Context::GoalCondition) => {
                return Some(FormulaKind::Goal(Box::new(self.formula(inner, Context::InsideGoal)?)));
            }
            // No modal gets here: a property is taken apart before its conditions are resolved.
            _ => {
                let message = "`G` can stand only in the condition of a `rule`, in a check or in a proof";
                let help = "let a `rule` test the goal, and pass on what it finds as an argument or a belief";
                self.error(formula.span, message, help);
                return None;
            }
        };
        let (what, help) = match formula.kind {
            Written::Believes(_) => ("`B`", "only a condition asks what is believed: write the formula alone"),
            Written::Goal(_) => ("`G`", "only a condition asks what is wanted: write the formula alone"),
            _ => ("this part of a property", "only a plain formula goes here: move the operator outside"),
        };
        let message = format!("{what} cannot stand {place}");
        self.error(formula.span, message, help);
        None
    }

    fn comparison(
        &mut self,
        how: Comparison,
        [left, right]: [&'a syntax::Term; 2],
        span: Span,
        context: Context,
    ) -> Option<FormulaKind> {
        let sides = (self.counted(left, context), self.counted(right, context));
        let (Counted { term: left_term, counts }, Counted { term: right_term, counts: more }) = (sides.0?, sides.1?);
        if left_term.sort != right_term.sort {
            let (name, number) = if left_term.sort == Sort::Name { (left, right) } else { (right, left) };
            let (name, number) = (self.sources.excerpt(name.span), self.sources.excerpt(number.span));
            let message = format!("the name `{name}` cannot be compared with the number `{number}`");
            self.error(span, message, "compare names with names, and numbers with numbers");
            return None;
        }
        let counted = |kind, count| FormulaKind::Counted(Box::new(count), Box::new(Formula { kind, span }));
        Some(counts.into_iter().chain(more).rev().fold(FormulaKind::Compare(how, left_term, right_term), counted))
    }

    pub(super) fn atom(&mut self, atom: &'a Call, context: Context) -> Option<Formula> {
        let mut variables = Vec::new();
        let wildcards = match context {
            Context::InsideGoal => Wildcards::Refuse {
                place: "inside `G`, where it has two readings",
                help: "write `exists x: Type { G(p(x)) }` if some one value is wanted, or `G(exists x: Type { p(x) })` if any will do",
            },
            _ => Wildcards::Collect(&mut variables),
        };
        let (meaning, arguments) = self.call(Space::Formula, atom, wildcards)?;
        self.check_dependencies(atom, meaning, context)?;
        let kind = match meaning {
            Meaning::Def(id) => match self.defs[id].derived_as {
                Some(predicate) => FormulaKind::Atom(Atom { predicate, arguments }),
                None => FormulaKind::Use(id, arguments),
            },
            Meaning::Predicate(predicate) => FormulaKind::Atom(Atom { predicate, arguments }),
            _ => return self.give_up(),
        };
        Some(exists(variables, Formula { kind, span: atom.span }))
    }

    /// Checks what an atom depends on against its context, and adds that to `self.current.uses`.
    fn check_dependencies(&mut self, atom: &Call, meaning: Meaning, context: Context) -> Option<()> {
        let Dependencies { open, derived, count, height } = match meaning {
            Meaning::Def(id) if self.defs[id].broken => return self.give_up(),
            Meaning::Def(id) => self.defs[id].uses,
            Meaning::Predicate(predicate) => {
                let is_open = self.program.predicates[predicate].kind == PredicateKind::Open;
                Dependencies {
                    open: is_open.then_some(OpenUse { predicate, at: atom.span }),
                    ..Dependencies::default()
                }
            }
            _ => return self.give_up(),
        };
        let name = &atom.name.text;
        let subject = |kind: &str, used| match &self.program.predicates[used].item.name.text {
            used if used == name => format!("`{name}` is {kind}"),
            used => format!("`{name}` uses the {kind} predicate `{used}`"),
        };
        if let (Some(count), Some(place)) = (count, context.barred_counts()) {
            let error = Diagnostic::error(atom.span, format!("`{name}` uses `count`, so it cannot stand {place}"));
            self.report(error.note(count, "it counts here").help(COUNT_HELP));
            return None;
        }
        let error = match (context, open, derived) {
            (Context::GoalCondition | Context::Condition, Some(open), _) => {
                let text = self.sources.excerpt(atom.span);
                Diagnostic::error(atom.span, format!("{}, so a condition must ask for it with `B`", subject("open", open.predicate)))
                    .help(format!("write `B({text})`; `B(!{text})` says it is known to be false, `!B({text})` only that it is not known to be true"))
            }
            (Context::Believed(place), _, Some(derived)) => {
                Diagnostic::error(atom.span, format!("{}, so it cannot stand {place}", subject("derived", derived)))
                    .help("a recursive def follows from other atoms: change those")
            }
            _ if atom.depth + height > limits::NESTING => {
                let message =
                    format!("with `{name}` unfolded, nesting is deeper than the limit of {} levels", limits::NESTING);
                Diagnostic::error(atom.span, message).help("shorten the chain of defs that use each other")
            }
            _ => {
                self.current.uses.open = self.current.uses.open.or(open.map(|open| OpenUse { at: atom.span, ..open }));
                self.current.uses.derived = self.current.uses.derived.or(derived);
                self.current.uses.count = self.current.uses.count.or(count.map(|_| atom.span));
                self.current.uses.height = self.current.uses.height.max(atom.depth + height);
                return Some(());
            }
        };
        self.report(error);
        None
    }
}
