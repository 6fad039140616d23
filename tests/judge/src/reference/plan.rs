//! Steps with values for their variables.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use dribble_agent_compiler::model::{
    ActionId, Atom, Binder, Effect, EffectKind, End, Formula, FormulaKind, PlanId, Program, Step, StepKind, Term,
    VariableId,
};

use super::ground::{Bindings, within_domains, within_types};

/// Two are equal if they are written the same way once variables are replaced by values and sums are evaluated.
#[derive(Clone)]
pub struct PlanStep {
    pub kind: &'static StepKind,
    pub bindings: Bindings,
    /// What is left of a `sleep` or `within`, if this is its end.
    pub ticks: u32,
    spelling: Rc<str>,
}

impl PlanStep {
    pub fn new(program: &Program, step: &'static Step, bindings: &Bindings) -> Self {
        Self::of_kind(program, &step.kind, bindings)
    }

    pub(super) fn of_kind(program: &Program, kind: &'static StepKind, bindings: &Bindings) -> Self {
        let is_call = matches!(kind, StepKind::Action(..) | StepKind::Abstract(..));
        let spelling = Speller { program, bindings, is_call, bound: Vec::new() }.kind(kind).into();
        Self { kind, bindings: bindings.clone(), ticks: 0, spelling }
    }

    pub fn all(program: &Program, steps: &'static [Step], bindings: &Bindings) -> Vec<Self> {
        steps.iter().map(|step| Self::new(program, step, bindings)).collect()
    }

    /// `None` if the steps cannot be put on the plan.
    pub fn fitting(program: &Program, steps: &'static [Step], bindings: &Bindings) -> Option<Vec<Self>> {
        Some(Self::all(program, steps, bindings)).filter(|steps| steps.iter().all(|step| step.fits_types(program)))
    }

    pub fn fits_types(&self, program: &Program) -> bool {
        let values = self.bindings.evaluate_all(arguments(self.kind));
        match self.kind {
            StepKind::Action(id, _) => within_domains(program, &program.actions[*id].parameters, &values),
            StepKind::Abstract(id, _) => within_types(program, &program.plans[*id].arguments, &values),
            _ => true,
        }
    }

    pub fn is_action(&self) -> bool {
        matches!(self.kind, StepKind::Action(..))
    }
}

/// A step without its arguments or its insides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Action(ActionId),
    Plan(PlanId),
    If,
    Other,
}

impl Symbol {
    pub fn of(step: &StepKind) -> Self {
        match *step {
            StepKind::Action(id, _) => Self::Action(id),
            StepKind::Abstract(id, _) => Self::Plan(id),
            StepKind::If { .. } => Self::If,
            _ => Self::Other,
        }
    }
}

/// The arguments of an action or abstract plan. Other steps have none.
pub(super) fn arguments(step: &StepKind) -> &[Term] {
    match step {
        StepKind::Action(_, terms) | StepKind::Abstract(_, terms) => terms,
        _ => &[],
    }
}

impl PartialEq for PlanStep {
    fn eq(&self, other: &Self) -> bool {
        self.spelling == other.spelling && self.ticks == other.ticks
    }
}

impl Eq for PlanStep {}

impl Hash for PlanStep {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.spelling, self.ticks).hash(state);
    }
}

impl std::fmt::Debug for PlanStep {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.spelling)?;
        if self.ticks > 0 { write!(formatter, " in {}", self.ticks) } else { Ok(()) }
    }
}

/// Writes a step out, with values for its free variables and depths for its bound ones.
struct Speller<'a> {
    program: &'a Program,
    bindings: &'a Bindings,
    /// An action or abstract plan on the plan has only values.
    is_call: bool,
    bound: Vec<VariableId>,
}

impl Speller<'_> {
    fn step(&self, step: &Step) -> String {
        self.kind(&step.kind)
    }

    fn kind(&self, kind: &StepKind) -> String {
        match kind {
            StepKind::Action(id, terms) => self.call(&self.program.actions[*id].item.name.text, terms),
            StepKind::Abstract(id, terms) => self.call(&self.program.plans[*id].item.name.text, terms),
            StepKind::Activate(id, terms) => {
                format!("activate {}", self.call(&self.program.typed_goals[*id].item.name.text, terms))
            }
            StepKind::Update(effect) => self.effect(effect),
            StepKind::Adopt(goal) => format!("adopt {}", self.formula(goal)),
            StepKind::Drop(goal) => format!("drop {}", self.formula(goal)),
            StepKind::If { condition, then, otherwise } => {
                let [then, otherwise] = [then, otherwise].map(|steps| self.list(steps, Self::step));
                format!("if {} {then} else {otherwise}", self.formula(condition))
            }
            StepKind::While { condition, body } => {
                format!("while {} {}", self.formula(condition), self.list(body, Self::step))
            }
            StepKind::Wait(condition) => format!("wait {}", self.formula(condition)),
            StepKind::Fail => "fail".to_owned(),
            StepKind::Let { binder, then, otherwise, repeats } => {
                let binding = self.binding(binder, |inner| inner.list(then, Self::step));
                format!("{} {binding} else {}", if *repeats { "while" } else { "if" }, self.list(otherwise, Self::step))
            }
            StepKind::Block(block) => {
                let end = if let End::Retry { .. } = block.end() { "retry".to_owned() } else { self.step(&block.end) };
                format!(
                    "{} {} {end}",
                    self.list(block.amount.as_slice(), Self::term),
                    self.list(block.steps(), Self::step)
                )
            }
            StepKind::End(End::Wake) => "wake".to_owned(),
            StepKind::End(End::Within) => "end within".to_owned(),
            StepKind::End(End::Provided(condition)) => format!("end provided {}", self.formula(condition)),
            StepKind::End(End::Try { otherwise }) => format!("end try {}", self.list(otherwise, Self::step)),
            StepKind::End(End::Retry { attempts, body }) => {
                format!("end retry {} {}", self.term(attempts), self.list(body, Self::step))
            }
        }
    }

    fn binding(&self, binder: &Binder, then: impl Fn(&Self) -> String) -> String {
        self.binder("let", &binder.variables, |inner| {
            let by = binder.preference.iter().map(|it| {
                let counted = inner.list(&it.counts, |at, count| {
                    at.binder("count", &count.variables, |inner| inner.formula(&count.condition))
                });
                let totals = Vec::from_iter(it.counts.iter().map(|count| count.total));
                format!("by {} {}", it.is_highest, inner.binder(&counted, &totals, |inner| inner.term(&it.term)))
            });
            format!("{} {} {}", inner.formula(&binder.condition), String::from_iter(by), then(inner))
        })
    }

    fn effect(&self, effect: &Effect) -> String {
        let sign = |positive| if positive { "" } else { "!" };
        match &effect.kind {
            EffectKind::Add(literal) => format!("+{}{}", sign(literal.positive), self.atom(&literal.atom)),
            EffectKind::AddFor(literal, ticks) => format!("+{} for {}", self.atom(&literal.atom), self.term(ticks)),
            EffectKind::Let { binder, then, otherwise } => {
                let binding = self.binding(binder, |inner| inner.list(then, Self::effect));
                format!("if {binding} else {}", self.list(otherwise, Self::effect))
            }
            EffectKind::Remove(literal) => format!("-{}{}", sign(literal.positive), self.atom(&literal.atom)),
            EffectKind::AddParts(formula) => format!("+({})", self.formula(formula)),
            EffectKind::RemoveParts(formula) => format!("-({})", self.formula(formula)),
            EffectKind::If { condition, then, otherwise } => {
                let [then, otherwise] = [then, otherwise].map(|effects| self.list(effects, Self::effect));
                format!("if {} {then} else {otherwise}", self.formula(condition))
            }
            EffectKind::For { variables, body } => {
                self.binder("for", variables, |inner| inner.list(body, Self::effect))
            }
        }
    }

    fn formula(&self, formula: &Formula) -> String {
        let connective = match &formula.kind {
            FormulaKind::Constant(value) => return value.to_string(),
            FormulaKind::Atom(atom) => return self.atom(atom),
            FormulaKind::Use(def, terms) => return self.call(&self.program.defs[*def].item.name.text, terms),
            FormulaKind::Compare(comparison, left, right) => {
                return format!("{comparison:?}[{}, {}]", self.term(left), self.term(right));
            }
            FormulaKind::Forall(variables, body) => {
                return self.binder("forall", variables, |inner| inner.formula(body));
            }
            FormulaKind::Exists(variables, body) => {
                return self.binder("exists", variables, |inner| inner.formula(body));
            }
            FormulaKind::Counted(count, comparison) => {
                let counted = self.binder("count", &count.variables, |inner| inner.formula(&count.condition));
                return self.binder(&counted, &[count.total], |inner| inner.formula(comparison));
            }
            FormulaKind::Not(_) => "!",
            FormulaKind::And(_) => "&&",
            FormulaKind::Or(_) => "||",
            FormulaKind::Implies(..) => "->",
            FormulaKind::Iff(..) => "<->",
            FormulaKind::New(_) => "new",
            FormulaKind::Believes(_) => "B",
            FormulaKind::Goal(_) => "G",
        };
        format!("{connective}{}", self.list(&formula.children(), |speller, child| speller.formula(child)))
    }

    fn binder(&self, word: &str, variables: &[VariableId], body: impl Fn(&Self) -> String) -> String {
        let inner = Self { bound: [&self.bound, variables].concat(), ..*self };
        let domains: Vec<_> = variables.iter().map(|&variable| &self.program.variables[variable].domain).collect();
        format!("{word} {domains:?} {{ {} }}", body(&inner))
    }

    fn atom(&self, atom: &Atom) -> String {
        self.call(&self.program.predicates[atom.predicate].item.name.text, &atom.arguments)
    }

    fn call(&self, name: &str, terms: &[Term]) -> String {
        format!("{name}{}", self.list(terms, Self::term))
    }

    fn term(&self, term: &Term) -> String {
        let is_bound = |variable| self.bound.contains(&variable);
        let (mut known, mut text) = (term.clone(), String::new());
        known.summands.retain(|summand| !is_bound(summand.variable));
        known.operations.retain(|operation| {
            let stays =
                operation.stays && !self.is_call || operation.operands.iter().flat_map(Term::variables).any(is_bound);
            if stays {
                text += &format!(
                    "{} {:?}{} + ",
                    operation.factor,
                    operation.operator,
                    self.list(&operation.operands, Self::term)
                );
            }
            !stays
        });
        text += &format!("{:?} {:?}", term.sort, self.bindings.evaluate(&known));
        for (depth, variable) in self.bound.iter().enumerate() {
            if let Some(summand) = term.summands.iter().find(|summand| summand.variable == *variable) {
                text += &format!(" + {} * #{depth}", summand.factor);
            }
        }
        text
    }

    fn list<T>(&self, items: &[T], spell: impl Fn(&Self, &T) -> String) -> String {
        format!("[{}]", items.iter().map(|item| spell(self, item)).collect::<Vec<_>>().join(", "))
    }
}
