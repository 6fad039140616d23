//! Binds variables: those that are declared, and those that take their values from where they stand.

use super::formula::Context;
use super::lookup::{Space, is_capital};
use super::{Resolver, all};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::model::{Comparison, Domain, Name, Term, TypeId, Variable, VariableId};
use crate::parse::syntax::{self, Call, FormulaKind, Operand, Parameter, Step, StepPart};
use crate::source::Span;

pub struct Binding<'a> {
    pub name: &'a str,
    /// None if it has a mistake.
    pub variable: Option<VariableId>,
}

/// The variables that nothing binds yet, in order of first appearance.
#[derive(Default)]
pub struct Undeclared<'a> {
    found: Vec<Appearance<'a>>,
    /// Those of the quantifiers around the place being searched.
    quantified: Vec<&'a str>,
}

struct Appearance<'a> {
    name: &'a Name,
    /// The first of each type.
    places: Vec<Place>,
    /// It stands in something that has a mistake of its own.
    excused: bool,
}

/// Where a variable stands as a whole argument.
struct Place {
    of: TypeId,
    span: Span,
}

impl<'a> Resolver<'a> {
    pub(super) fn bound(&self, name: &str) -> Option<&Binding<'a>> {
        self.current.scope.iter().rev().find(|binding| binding.name == name)
    }

    pub(super) fn new_variable(&mut self, name: Name, of: TypeId) -> VariableId {
        let domain = self.program.types[of].domain.clone();
        self.program.variables.push(Variable { name, domain, declared: Some(of), is_computed: false })
    }

    /// Resolves something with variables of its own.
    pub(super) fn scoped<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.current.scope.len();
        let result = inner(self);
        self.current.scope.truncate(outer);
        result
    }

    /// Brings parameters into scope again, for the body of their item.
    pub(super) fn rebind(&mut self, parameters: &'a [Parameter], variables: &[VariableId]) {
        let binding =
            |(parameter, id): (&'a Parameter, &VariableId)| Binding { name: &parameter.name.text, variable: Some(*id) };
        self.current.scope.extend(parameters.iter().zip(variables).map(binding));
    }

    pub(super) fn bind_declared(&mut self, parameters: &'a [Parameter]) -> Option<Vec<VariableId>> {
        self.limit_variables(parameters.iter().map(|parameter| &parameter.name), 0)?;
        all(parameters.iter().enumerate().map(|(at, Parameter { name, type_name })| {
            self.require_small(name, "a variable");
            if let Some(first) = parameters[..at].iter().find(|other| other.name.text == name.text && name.text != "_")
            {
                let error = Diagnostic::error(name.span, format!("the variable `{}` is declared twice", name.text));
                self.report(error.note(first.name.span, "it is first declared here").help("rename one of the two"));
            }
            let variable = self.type_named(type_name).map(|of| self.new_variable(name.clone(), of));
            self.current.scope.push(Binding { name: &name.text, variable });
            variable
        }))
    }

    /// Refuses too many variables for a binder that has `beside` already.
    fn limit_variables(&mut self, names: impl Iterator<Item = &'a Name> + Clone, beside: usize) -> Option<()> {
        let (room, room_in_scope) = (
            limits::VARIABLES.saturating_sub(beside),
            limits::VARIABLES_IN_SCOPE.saturating_sub(self.current.scope.len()),
        );
        let Some(extra) = names.clone().nth(room.min(room_in_scope)) else { return Some(()) };
        let limit = if room <= room_in_scope {
            format!("{} variables bound together", limits::VARIABLES)
        } else {
            format!("{} variables in scope", limits::VARIABLES_IN_SCOPE)
        };
        let help = "move a part, with its variables, into a `def`";
        if !std::mem::replace(&mut self.current.has_too_many_variables, true) {
            self.error(extra.span, format!("`{}` is past the limit of {limit}", extra.text), help);
        }
        self.give_up()
    }

    /// Gives each variable the union of the types of its places, or else the range of its equation in `condition`.
    pub(super) fn bind_undeclared(
        &mut self,
        Undeclared { found, .. }: Undeclared<'a>,
        beside: usize,
        condition: Option<&'a syntax::Formula>,
        context: Context,
    ) -> Option<Vec<VariableId>> {
        self.limit_variables(found.iter().map(|found| found.name), beside)?;
        let (mut placeless, placed): (Vec<_>, Vec<_>) =
            found.iter().partition(|it| it.places.is_empty() && !it.excused);
        for found in placed {
            let domain = self.range_of(found);
            self.bind_implicit(found.name, domain, false);
        }
        let conjuncts = condition.map(syntax::Formula::conjuncts).unwrap_or_default();
        while let Some((at, term)) = self.next_equation(&placeless, &conjuncts) {
            let (name, value) = (placeless.remove(at).name, self.counted(term, context));
            let domain = value.as_ref().and_then(|it| self.range_of_equation(name, &it.term));
            self.equated.insert(term.span, value);
            self.bind_implicit(name, domain, true);
        }
        for found in placeless {
            self.range_of(found);
            self.bind_implicit(found.name, None, false);
        }
        all(found.iter().map(|found| self.bound(&found.name.text)?.variable))
    }

    fn bind_implicit(&mut self, name: &'a Name, domain: Option<Domain>, is_computed: bool) {
        let variable = domain.map(|domain| Variable { name: name.clone(), domain, declared: None, is_computed });
        self.current
            .scope
            .push(Binding { name: &name.text, variable: variable.map(|it| self.program.variables.push(it)) });
    }

    /// One of the variables, and a term that it equals in which all variables are bound.
    fn next_equation(
        &self,
        unbound: &[&Appearance<'a>],
        conjuncts: &[&'a syntax::Formula],
    ) -> Option<(usize, &'a syntax::Term)> {
        let solves = |lone: &'a syntax::Term, other: &'a syntax::Term| {
            let Operand::Word(word) = lone.whole()? else { return None };
            let (at, mut within) = (unbound.iter().position(|it| it.name.text == word.text)?, Undeclared::default());
            self.search_term(other, &mut within);
            within.found.is_empty().then_some((at, other))
        };
        conjuncts.iter().find_map(|conjunct| match &conjunct.kind {
            FormulaKind::Compare(Comparison::Equal, left, right) => solves(left, right).or_else(|| solves(right, left)),
            _ => None,
        })
    }

    fn range_of_equation(&mut self, name: &Name, term: &Term) -> Option<Domain> {
        if let Some(other) = term.as_variable() {
            return Some(self.program.variables[other].domain.clone());
        }
        let values = self.interval(term);
        if !values.lies_within(i32::MIN, i32::MAX) || values.high - values.low > i32::MAX.into() {
            let message =
                format!("`{}` could be from {} to {}, too much for an `i32`", name.text, values.low, values.high);
            self.error(
                name.span,
                message,
                "write the term itself where the variable is used: a term may fill an `i64`",
            );
            return None;
        }
        Some(Domain::from_runs(term.sort, vec![values.run()]))
    }

    fn range_of(&mut self, found: &Appearance<'a>) -> Option<Domain> {
        let name = &found.name.text;
        let domain = |place: &Place| &self.program.types[place.of].domain;
        let Some(first) = found.places.first().filter(|_| !found.excused) else {
            if !found.excused && self.is_news(found.name) {
                let help = self.meant_instead(found.name).unwrap_or_else(|| {
                    format!(
                        "use it as a whole argument of an atom, give it a value with `{name} == ..`, or declare it, as in \
                         `exists {name}: Type {{ .. }}`"
                    )
                });
                self.error(found.name.span, format!("nothing says what the variable `{name}` ranges over"), help);
            }
            return self.give_up();
        };
        if let Some(other) = found.places.iter().find(|place| domain(place).sort != domain(first).sort) {
            let type_name = |place: &Place| &self.program.types[place.of].item.name.text;
            let message = format!("`{name}` cannot range over both `{}` and `{}`", type_name(first), type_name(other));
            let error = Diagnostic::error(other.span, message)
                .note(first.span, format!("it stands for a `{}` here", type_name(first)));
            self.report(error.help("a variable is a name or a number, never both: use two variables"));
            return None;
        }
        Some(found.places[1..].iter().fold(domain(first).clone(), |union, place| union.union(domain(place))))
    }

    /// Resolves a condition whose undeclared variables are existential within it.
    pub(super) fn closed_over(
        &mut self,
        formula: &'a syntax::Formula,
        context: Context,
    ) -> Option<crate::model::Formula> {
        self.scoped(|resolver| {
            let mut undeclared = Undeclared::default();
            resolver.search_formula(formula, &mut undeclared);
            resolver
                .current
                .confined
                .extend(undeclared.found.iter().map(|found| (found.name.text.as_str(), found.name.span)));
            let variables = resolver.bind_undeclared(undeclared, 0, Some(formula), context);
            let resolved = resolver.formula(formula, context);
            Some(super::formula::exists(variables?, resolved?))
        })
    }

    pub(super) fn search_formula(&self, formula: &'a syntax::Formula, undeclared: &mut Undeclared<'a>) {
        let outer = undeclared.quantified.len();
        match &formula.kind {
            FormulaKind::Atom(atom) => self.search_call(Space::Formula, atom, undeclared),
            FormulaKind::Compare(_, left, right) => {
                return [left, right].into_iter().for_each(|term| self.search_term(term, undeclared));
            }
            FormulaKind::Forall(variables, _) | FormulaKind::Exists(variables, _) => undeclared.quantify(variables),
            _ => {}
        }
        formula.children().into_iter().for_each(|child| self.search_formula(child, undeclared));
        undeclared.quantified.truncate(outer);
    }

    pub(super) fn search_term(&self, term: &'a syntax::Term, undeclared: &mut Undeclared<'a>) {
        for leaf in term.leaves() {
            match leaf {
                Operand::Word(word) => _ = self.appearance(word, undeclared),
                Operand::Count(variables, condition, _) => {
                    let outer = undeclared.quantified.len();
                    undeclared.quantify(variables);
                    self.search_formula(condition, undeclared);
                    undeclared.quantified.truncate(outer);
                }
                _ => {}
            }
        }
    }

    pub(super) fn search_steps(&self, steps: &'a [Step], undeclared: &mut Undeclared<'a>) {
        for part in steps.iter().flat_map(Step::parts) {
            match part {
                StepPart::Call(call) => self.search_call(Space::Step, call, undeclared),
                StepPart::Send(send) => self.search_arguments(self.send_types(send), &send.arguments(), undeclared),
                StepPart::Atom(atom) => self.search_call(Space::Formula, atom, undeclared),
                StepPart::Formula(formula) => self.search_formula(formula, undeclared),
                StepPart::Steps(steps) => self.search_steps(steps, undeclared),
            }
        }
    }

    fn search_call(&self, space: Space, call: &'a Call, undeclared: &mut Undeclared<'a>) {
        let types = self.names.meaning(space, &call.name.text).and_then(|meaning| self.argument_types(meaning));
        self.search_arguments(types, &Vec::from_iter(&call.arguments), undeclared);
    }

    fn search_arguments(
        &self,
        types: Option<Vec<TypeId>>,
        arguments: &[&'a syntax::Term],
        undeclared: &mut Undeclared<'a>,
    ) {
        let types = types.filter(|types| types.len() == arguments.len());
        for (at, &argument) in arguments.iter().enumerate() {
            for word in argument.words() {
                let Some(found) = self.appearance(word, undeclared) else { continue };
                match (&types, argument.whole()) {
                    (None, _) => found.excused = true,
                    (Some(types), Some(Operand::Word(_))) if found.places.iter().all(|place| place.of != types[at]) => {
                        found.places.push(Place { of: types[at], span: word.span });
                    }
                    _ => {}
                }
            }
        }
    }

    fn appearance<'u>(&self, word: &'a Name, undeclared: &'u mut Undeclared<'a>) -> Option<&'u mut Appearance<'a>> {
        let text = word.text.as_str();
        let is_known = is_capital(text)
            || self.names.get(Space::Capital, text).is_some()
            || self.bound(text).is_some()
            || self.identity_name() == Some(text)
            || undeclared.quantified.contains(&text);
        if is_known {
            return None;
        }
        let at = undeclared.found.iter().position(|found| found.name.text == text).unwrap_or(undeclared.found.len());
        // One past the limit is enough to report it.
        if at == undeclared.found.len() && at <= limits::VARIABLES {
            undeclared.found.push(Appearance { name: word, places: Vec::new(), excused: false });
        }
        undeclared.found.get_mut(at)
    }
}

impl<'a> Undeclared<'a> {
    fn quantify(&mut self, variables: &'a [Parameter]) {
        self.quantified.extend(variables.iter().take(limits::VARIABLES).map(|variable| variable.name.text.as_str()));
    }

    pub fn len(&self) -> usize {
        self.found.len()
    }
}
