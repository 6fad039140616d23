//! Steps and formulas as a snapshot writes them. The format fixes every token of this text.
//!
//! The text is a pattern for the runtime: `@x` is a bound variable, `#0` the value of a step's first field, and `~0`
//! that value with its sign, as the end of a sum.

use crate::logic::atoms::spelled;
use crate::logic::variables::Variables;
use crate::model::{
    Binder, Comparison, Effect, EffectKind, End, Formula, FormulaKind, Item, Literal, Operation, Operator, Program,
    Sort, Step, StepKind, Term, Value, VariableId,
};
use std::collections::BTreeMap;

/// A bound variable with a larger factor is written as a product.
const MOST_REPEATS: u64 = 64;

/// What a free variable stands for.
#[derive(Clone, Copy)]
pub enum Free {
    Field(usize),
    Value(Value),
}

pub struct Printer<'a> {
    program: &'a Program,
    variables: &'a Variables,
    free: BTreeMap<VariableId, Free>,
    /// In the order of their binders. No two have one name, but for `_`.
    bound: Vec<(VariableId, String)>,
}

impl<'a> Printer<'a> {
    pub fn new(program: &'a Program, variables: &'a Variables, free: BTreeMap<VariableId, Free>) -> Self {
        Self { program, variables, free, bound: Vec::new() }
    }

    pub fn step(&mut self, step: &Step) -> String {
        match &step.kind {
            StepKind::Action(action, arguments) => self.call(&self.program.actions[*action].item, arguments),
            StepKind::Abstract(plan, arguments) => self.call(&self.program.plans[*plan].item, arguments),
            StepKind::Update(effect) => self.effect(effect),
            StepKind::Adopt(formula) => format!("adopt({})", self.formula(formula)),
            StepKind::Drop(formula) => format!("drop({})", self.formula(formula)),
            StepKind::Activate(goal, arguments) => {
                format!("activate {}", self.call(&self.program.typed_goals[*goal].item, arguments))
            }
            StepKind::Wait(condition) => format!("wait {}", self.formula(condition)),
            StepKind::Fail => "fail".to_owned(),
            StepKind::Let { binder, then, otherwise, repeats } => {
                let head = format!("{} {}", if *repeats { "while" } else { "if" }, self.binder(binder));
                self.headed(head, then, otherwise, Self::step)
            }
            StepKind::Block(block) => {
                let word = block.end().kind().word();
                let head = block.amount.as_ref().map_or(word.to_owned(), |it| format!("{word} {}", self.term(it)));
                match block.end() {
                    End::Wake => head,
                    End::Try { otherwise } => self.headed(head, block.steps(), otherwise, Self::step),
                    End::Retry { .. } | End::Within => self.headed(head, block.steps(), &[], Self::step),
                    End::Provided(condition) => {
                        let head = format!("{head} {}", self.formula(condition));
                        self.headed(head, block.steps(), &[], Self::step)
                    }
                }
            }
            // The runtime adds the ticks that are left.
            StepKind::End(End::Wake) => "end sleep".to_owned(),
            StepKind::End(End::Within) => "end within".to_owned(),
            StepKind::End(End::Try { otherwise }) => format!("end try else {}", self.block(otherwise, Self::step)),
            StepKind::End(End::Retry { attempts, body }) => {
                format!("end retry {} {}", self.term(attempts), self.block(body, Self::step))
            }
            StepKind::End(End::Provided(condition)) => format!("end provided {}", self.formula(condition)),
            StepKind::If { condition, then, otherwise } => self.branches(condition, then, otherwise, Self::step),
            StepKind::While { condition, body } => {
                format!("while {} {}", self.formula(condition), self.block(body, Self::step))
            }
        }
    }

    fn block<T>(&mut self, items: &[T], write: fn(&mut Self, &T) -> String) -> String {
        let items: Vec<_> = items.iter().map(|item| write(self, item)).collect();
        if items.is_empty() { "{}".to_owned() } else { format!("{{ {} }}", items.join("; ")) }
    }

    fn branches<T>(&mut self, test: &Formula, then: &[T], other: &[T], write: fn(&mut Self, &T) -> String) -> String {
        let head = format!("if {}", self.formula(test));
        self.headed(head, then, other, write)
    }

    fn binder(&mut self, Binder { variables, condition, preference }: &Binder) -> String {
        self.bind(variables);
        let text = format!("let {}", self.formula(condition));
        let Some(preference) = preference else { return text };
        for count in &preference.counts {
            let counted = self.quantified("count", &count.variables, &count.condition);
            self.bound.push((count.total, counted));
        }
        format!(
            "{text} by {} {}",
            if preference.is_highest { "highest" } else { "lowest" },
            self.term(&preference.term)
        )
    }

    fn headed<T>(&mut self, head: String, then: &[T], other: &[T], write: fn(&mut Self, &T) -> String) -> String {
        let first = format!("{head} {}", self.block(then, write));
        if other.is_empty() { first } else { format!("{first} else {}", self.block(other, write)) }
    }

    fn effect(&mut self, effect: &Effect) -> String {
        match &effect.kind {
            EffectKind::Add(literal) => format!("+{}", self.literal(literal)),
            EffectKind::AddFor(literal, ticks) => format!("+{} for {}", self.literal(literal), self.term(ticks)),
            EffectKind::Let { binder, then, otherwise } => {
                let head = format!("if {}", self.binder(binder));
                self.headed(head, then, otherwise, Self::effect)
            }
            EffectKind::Remove(literal) => format!("-{}", self.literal(literal)),
            EffectKind::AddParts(formula) => format!("+({})", self.formula(formula)),
            EffectKind::RemoveParts(formula) => format!("-({})", self.formula(formula)),
            EffectKind::If { condition, then, otherwise } => self.branches(condition, then, otherwise, Self::effect),
            EffectKind::For { variables, body } => match (self.bind(variables), &body[..]) {
                (None, [only]) => self.effect(only),
                (binders, _) => format!("for {} {}", binders.unwrap_or_default(), self.block(body, Self::effect)),
            },
        }
    }

    fn literal(&self, Literal { atom, positive }: &Literal) -> String {
        let atom = self.call(&self.program.predicates[atom.predicate].item, &atom.arguments);
        if *positive { atom } else { format!("!{atom}") }
    }

    pub fn formula(&mut self, formula: &Formula) -> String {
        match &formula.kind {
            FormulaKind::Constant(value) => value.to_string(),
            FormulaKind::Atom(atom) => self.call(&self.program.predicates[atom.predicate].item, &atom.arguments),
            FormulaKind::Use(def, arguments) => self.call(&self.program.defs[*def].item, arguments),
            FormulaKind::Compare(comparison, left, right) => {
                format!("{} {} {}", self.term(left), operator(*comparison), self.term(right))
            }
            FormulaKind::Not(inner) if matches!(inner.kind, FormulaKind::Compare(..) | FormulaKind::Counted(..)) => {
                format!("!({})", self.formula(inner))
            }
            FormulaKind::Not(inner) => format!("!{}", self.operand(inner)),
            FormulaKind::And(parts) => self.joined(parts, " && "),
            FormulaKind::Or(parts) => self.joined(parts, " || "),
            FormulaKind::Implies(left, right) => self.joined([&**left, right], " -> "),
            FormulaKind::Iff(left, right) => self.joined([&**left, right], " <-> "),
            FormulaKind::Forall(variables, body) => self.quantified("forall", variables, body),
            FormulaKind::Exists(variables, body) => self.quantified("exists", variables, body),
            FormulaKind::New(atom) => format!("new {}", self.formula(atom)),
            FormulaKind::Believes(inner) => format!("B({})", self.formula(inner)),
            FormulaKind::Goal(inner) => format!("G({})", self.formula(inner)),
            FormulaKind::Counted(count, comparison) => {
                let text = self.quantified("count", &count.variables, &count.condition);
                self.bound.push((count.total, text));
                self.formula(comparison)
            }
        }
    }

    fn joined<'f>(&mut self, parts: impl IntoIterator<Item = &'f Formula>, connective: &str) -> String {
        parts.into_iter().map(|part| self.operand(part)).collect::<Vec<_>>().join(connective)
    }

    fn operand(&mut self, formula: &Formula) -> String {
        use FormulaKind::{And, Iff, Implies, Or};
        let text = self.formula(formula);
        if matches!(formula.kind, And(_) | Or(_) | Implies(..) | Iff(..)) { format!("({text})") } else { text }
    }

    fn quantified(&mut self, quantifier: &str, variables: &[VariableId], body: &Formula) -> String {
        match self.bind(variables) {
            Some(binders) => format!("{quantifier} {binders} {{ {} }}", self.formula(body)),
            None => self.formula(body),
        }
    }

    /// Names the variables. `None` if the user did not declare them, so that no binder is written.
    fn bind(&mut self, variables: &[VariableId]) -> Option<String> {
        let mut binders = Vec::new();
        for &variable in variables {
            let mut name = self.variables.name(variable).to_owned();
            if name != "_" {
                name.insert(0, '@');
                while self.bound.iter().any(|(_, taken)| *taken == name) {
                    name.push('_');
                }
            }
            let declared = self.program.variables[variable].declared.filter(|_| name != "_");
            binders.extend(declared.map(|it| format!("{name}: {}", self.program.types[it].item.name.text)));
            self.bound.push((variable, name));
        }
        (!binders.is_empty()).then(|| binders.join(", "))
    }

    fn call(&self, item: &Item, arguments: &[Term]) -> String {
        spelled(&item.name.text, &arguments.iter().map(|it| self.term(it)).collect::<Vec<_>>())
    }

    fn operation(&self, Operation { operator, operands, .. }: &Operation) -> String {
        let operands: Vec<_> = operands.iter().map(|it| self.term(it)).collect();
        let bracketed = |it: &String| if it.contains([' ', '~']) { format!("({it})") } else { it.clone() };
        let infix = |sign| format!("{} {sign} {}", bracketed(&operands[0]), bracketed(&operands[1]));
        match operator {
            Operator::Multiply => infix('*'),
            Operator::Divide => infix('/'),
            Operator::Remainder => infix('%'),
            _ => format!("{}({})", format!("{operator:?}").to_lowercase(), operands.join(", ")),
        }
    }

    /// The operations, the bound variables in the order of their binders, and then all the rest as one value.
    fn term(&self, term: &Term) -> String {
        let (mut constant, mut field, mut sum) = (term.constant, None, String::new());
        for summand in &term.summands {
            match self.free.get(&summand.variable) {
                Some(Free::Field(index)) => field = Some(index),
                Some(Free::Value(value)) => constant = constant.saturating_add(value.saturating_mul(summand.factor)),
                None => {}
            }
        }
        for operation in &term.operations {
            add(&mut sum, operation.factor, &self.operation(operation), 1);
        }
        for (variable, name) in &self.bound {
            let summand = term.summands.iter().find(|it| it.variable == *variable);
            summand.into_iter().for_each(|it| add(&mut sum, it.factor, name, MOST_REPEATS));
        }
        let name = self.program.names.get(constant as usize).filter(|_| term.sort == Sort::Name);
        match field {
            Some(index) if sum.is_empty() => format!("#{index}"),
            Some(index) => format!("{sum}~{index}"),
            None if sum.is_empty() => name.map_or(constant.to_string(), |name| name.text.clone()),
            None if constant == 0 => sum,
            None => format!("{sum} {} {}", if constant < 0 { '-' } else { '+' }, constant.unsigned_abs()),
        }
    }
}

/// Writes a summand `factor` times, or as a product if that is more than `most_repeats`.
fn add(sum: &mut String, factor: Value, summand: &str, most_repeats: u64) {
    let (size, product) = (factor.unsigned_abs(), format!("{} * ({summand})", factor.unsigned_abs()));
    let (repeats, summand) = if (1..=most_repeats).contains(&size) { (size, summand) } else { (1, &*product) };
    for _ in 0..repeats {
        *sum += match (sum.is_empty(), factor < 0) {
            (true, false) => "",
            (true, true) => "0 - ",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        *sum += summand;
    }
}

fn operator(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Equal => "==",
        Comparison::NotEqual => "!=",
        Comparison::Less => "<",
        Comparison::LessOrEqual => "<=",
        Comparison::Greater => ">",
        Comparison::GreaterOrEqual => ">=",
    }
}
