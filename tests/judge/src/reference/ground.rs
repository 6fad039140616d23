//! Gives variables their values, and formulas their meaning as propositions.

use dribble_agent_compiler::model::{
    Atom, Binder, Count, DefId, Formula, FormulaKind, Operator, Preference, Program, Term, TypeId, Value, VariableId,
};

use super::logic::{Fact, Proposition};

#[derive(Clone, Copy, Debug)]
struct Binding {
    variable: VariableId,
    value: Value,
}

/// Values of variables.
#[derive(Clone, Debug, Default)]
pub struct Bindings(Vec<Binding>);

impl Bindings {
    /// Binds as many of the variables as there are values.
    pub fn of(variables: &[VariableId], values: &[Value]) -> Self {
        Self::default().with(variables, values)
    }

    #[must_use]
    pub fn with(&self, variables: &[VariableId], values: &[Value]) -> Self {
        let added = variables.iter().zip(values).map(|(&variable, &value)| Binding { variable, value });
        Self(self.0.iter().copied().chain(added).collect())
    }

    pub fn get(&self, variable: VariableId) -> Option<Value> {
        self.0.iter().rev().find(|binding| binding.variable == variable).map(|binding| binding.value)
    }

    pub fn values(&self, variables: &[VariableId]) -> Vec<Value> {
        variables.iter().map(|&variable| self.value(variable)).collect()
    }

    fn value(&self, variable: VariableId) -> Value {
        self.get(variable).expect("the variable is bound")
    }

    /// `None` if it divides by zero.
    pub fn evaluate(&self, term: &Term) -> Option<i128> {
        let mut sum = i128::from(term.constant);
        for summand in &term.summands {
            sum += i128::from(summand.factor) * i128::from(self.value(summand.variable));
        }
        for operation in &term.operations {
            let operands = operation.operands.iter().map(|it| self.evaluate(it)).collect::<Option<Vec<_>>>()?;
            let result = match (operation.operator, &operands[..]) {
                (Operator::Multiply, [a, b]) => a * b,
                (Operator::Divide, &[a, b]) => a.checked_div(b)?,
                (Operator::Remainder, &[a, b]) => a.checked_rem(b)?,
                (Operator::Abs, [a]) => a.abs(),
                (Operator::Min, &[a, b]) => a.min(b),
                (Operator::Max, &[a, b]) => a.max(b),
                other => panic!("no program has {other:?}"),
            };
            sum += i128::from(operation.factor) * result;
        }
        Some(sum)
    }

    /// One without a value gets a number that is outside every type.
    pub fn evaluate_all(&self, terms: &[Term]) -> Vec<Value> {
        terms.iter().map(|term| self.evaluate(term).map_or(Value::MIN, |value| value as Value)).collect()
    }

    /// Every way to bind the variables as well, in lexicographic order.
    pub fn extensions<'a>(
        &self,
        program: &'a Program,
        variables: &[VariableId],
    ) -> Box<dyn Iterator<Item = Self> + 'a> {
        variables.iter().fold(Box::new(std::iter::once(self.clone())), |earlier, &variable| {
            Box::new(earlier.flat_map(move |bindings| {
                program.variables[variable].domain.values().map(move |value| bindings.with(&[variable], &[value]))
            }))
        })
    }
}

pub fn within_types(program: &Program, types: &[TypeId], values: &[Value]) -> bool {
    types.iter().zip(values).all(|(&id, &value)| program.types[id].domain.contains(value))
}

pub fn within_domains(program: &Program, variables: &[VariableId], values: &[Value]) -> bool {
    variables.iter().zip(values).all(|(&id, &value)| program.variables[id].domain.contains(value))
}

/// `None` if an argument is outside its type.
pub fn fact_of(program: &Program, atom: &Atom, bindings: &Bindings) -> Option<Fact> {
    let arguments = bindings.evaluate_all(&atom.arguments);
    within_types(program, &program.predicates[atom.predicate].arguments, &arguments)
        .then_some(Fact { predicate: atom.predicate, arguments })
}

/// The bindings of a `def`'s body. `None` if an argument is outside its type.
fn enter(program: &Program, def: DefId, arguments: &[Term], bindings: &Bindings) -> Option<Bindings> {
    let (parameters, values) = (&program.defs[def].parameters, bindings.evaluate_all(arguments));
    within_domains(program, parameters, &values).then(|| Bindings::of(parameters, &values))
}

/// A way to read formulas: it knows the value of some atoms, and leaves the others standing.
pub trait Reading {
    fn program(&self) -> &Program;

    fn value_of(&self, fact: &Fact) -> Option<bool>;

    /// `B(formula)`.
    fn believed(&self, _formula: &Formula, _bindings: &Bindings) -> bool {
        panic!("`B` stands outside a condition")
    }

    /// `G(formula)`.
    fn wanted(&self, _formula: &Formula, _bindings: &Bindings) -> bool {
        panic!("`G` stands outside the condition of a rule")
    }

    fn ground(&self, formula: &Formula, bindings: &Bindings) -> Proposition {
        use Proposition::Constant;
        let program = self.program();
        let ground = |inner: &Formula| self.ground(inner, bindings);
        match &formula.kind {
            FormulaKind::Constant(value) => Constant(*value),
            FormulaKind::Atom(atom) => match fact_of(program, atom, bindings) {
                Some(fact) => self.value_of(&fact).map_or(Proposition::Atom(fact), Constant),
                None => Constant(false),
            },
            FormulaKind::Use(def, arguments) => enter(program, *def, arguments, bindings)
                .map_or(Constant(false), |inner| self.ground(&program.defs[*def].body, &inner)),
            FormulaKind::Compare(comparison, left, right) => {
                let values = bindings.evaluate(left).zip(bindings.evaluate(right));
                Constant(values.is_some_and(|(left, right)| comparison.holds(left.cmp(&right) as Value, 0)))
            }
            FormulaKind::Counted(count, comparison) => self.ground(comparison, &self.counting(count, bindings)),
            FormulaKind::Not(inner) => !ground(inner),
            FormulaKind::And(parts) => Proposition::all(parts.iter().map(ground)),
            FormulaKind::Or(parts) => Proposition::any(parts.iter().map(ground)),
            FormulaKind::Implies(left, right) => Proposition::any([!ground(left), ground(right)]),
            FormulaKind::Iff(left, right) => Proposition::iff(ground(left), ground(right)),
            FormulaKind::Forall(variables, body) => {
                Proposition::all(bindings.extensions(program, variables).map(|inner| self.ground(body, &inner)))
            }
            FormulaKind::Exists(variables, body) => {
                Proposition::any(bindings.extensions(program, variables).map(|inner| self.ground(body, &inner)))
            }
            // Whether the rule has fired for it is asked of each instance.
            FormulaKind::New(atom) => ground(atom),
            FormulaKind::Believes(inner) => Constant(self.believed(inner, bindings)),
            FormulaKind::Goal(inner) => Constant(self.wanted(inner, bindings)),
        }
    }

    /// Binds the count's variable as well.
    fn counting(&self, count: &Count, bindings: &Bindings) -> Bindings {
        let cases = bindings.extensions(self.program(), &count.variables);
        bindings.with(&[count.total], &[cases.filter(|case| self.holds(&count.condition, case)).count() as Value])
    }

    /// The lower the better. `None` if the term has no value.
    fn cost(&self, preference: &Preference, bindings: &Bindings) -> Option<i128> {
        let bindings = preference.counts.iter().fold(bindings.clone(), |it, count| self.counting(count, &it));
        bindings.evaluate(&preference.term).map(|value| if preference.is_highest { -value } else { value })
    }

    /// The values that a `let` takes, if there are any.
    fn binding(&self, binder: &Binder, bindings: &Bindings, fits: &dyn Fn(&Bindings) -> bool) -> Option<Bindings> {
        let all = bindings.extensions(self.program(), &binder.variables);
        let mut possible = all.filter(|inner| self.holds(&binder.condition, inner) && fits(inner));
        let Some(preference) = &binder.preference else { return possible.next() };
        let costed = possible.filter_map(|inner| Some((self.cost(preference, &inner)?, inner)));
        costed.min_by_key(|(cost, _)| *cost).map(|(_, inner)| inner)
    }

    /// Decides a condition.
    fn holds(&self, condition: &Formula, bindings: &Bindings) -> bool {
        match self.ground(condition, bindings) {
            Proposition::Constant(value) => value,
            open => panic!("a condition depends on an open atom outside `B`: {open:?}"),
        }
    }

    /// Splits a formula at its outer `&&` and `forall`. A `def` is an abbreviation, so it is split too.
    fn parts(&self, formula: &Formula, bindings: &Bindings) -> Vec<Proposition> {
        let program = self.program();
        match &formula.kind {
            FormulaKind::And(parts) => parts.iter().flat_map(|part| self.parts(part, bindings)).collect(),
            FormulaKind::Forall(variables, body) => {
                bindings.extensions(program, variables).flat_map(|inner| self.parts(body, &inner)).collect()
            }
            FormulaKind::Use(def, arguments) => match enter(program, *def, arguments, bindings) {
                Some(inner) => self.parts(&program.defs[*def].body, &inner),
                None => vec![Proposition::Constant(false)],
            },
            _ => vec![self.ground(formula, bindings)],
        }
    }
}

/// The reading that knows no atom.
impl Reading for Program {
    fn program(&self) -> &Program {
        self
    }

    fn value_of(&self, _: &Fact) -> Option<bool> {
        None
    }
}
