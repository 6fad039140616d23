//! `check` items. They are analysed after all else and on top of it, so that they add nothing to the agent that ships.

use super::shapes::Shapes;
use super::{Analysis, BodyKind, Lowerer, Pattern, Rule, ShapeKind, Steps, effects::Timed};
use crate::gather::Gather;
use crate::logic::cond::Cond;
use crate::logic::facts::tuple_count;
use crate::logic::fuel::{Fuel, INSTANCES, OverBudget};
use crate::logic::variables::{all_numeric, numeric};
use crate::model::{self, Body, GoalKind, Program, PropertyKind, RuleInstance, Step, Temporal, Term, VariableId};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Checks {
    /// The agent's analysis, with the variables, facts and questions that the properties add.
    pub analysis: Analysis,
    /// For each `check` item; `None` if it is the extension's.
    pub properties: Vec<Option<Property>>,
    /// The text of each sentence that the beliefs can hold.
    pub sentences: Vec<String>,
    pub extension: Option<Extension>,
    /// What the checks of its team ask of a member.
    pub questions: Vec<Cond>,
}

/// The same program with room for the steps that only checks name, and with just those checks.
#[derive(Clone, Debug)]
pub struct Extension {
    pub program: Program,
    pub analysis: Analysis,
}

#[derive(Clone, Debug)]
pub enum Property {
    Condition(Cond),
    /// With the condition that the member exists.
    Member(model::Asked, Cond),
    Counted {
        total: VariableId,
        variables: Vec<VariableId>,
        condition: Box<Property>,
        then: Box<Property>,
    },
    Init,
    Done,
    Blocked,
    Idle,
    Stopped,
    Committed(PlanStart),
    /// Of one step.
    Enabled(Steps),
    Applies(Application),
    /// Some entry that is there makes the condition true.
    Intends {
        entry: VariableId,
        entails: Cond,
    },
    Can(Vec<MetaAction>, Box<Property>),
    Not(Box<Property>),
    And(Vec<Property>),
    Or(Vec<Property>),
    Iff(Box<Property>, Box<Property>),
    Exists(Vec<VariableId>, Box<Property>),
    Prefixed(Prefix, Box<Property>),
    Temporal(Temporal, Box<Property>, Box<Property>),
}

#[derive(Clone, Copy, Debug)]
pub enum Prefix {
    AllPaths,
    SomePath,
    Next,
    Always,
    Eventually,
}

/// The plan starts with steps of these shapes, whose fields make `matches` true.
#[derive(Clone, Debug)]
pub struct PlanStart {
    pub steps: Vec<Pattern>,
    pub matches: Cond,
}

#[derive(Clone, Debug)]
pub struct Application {
    /// The rule's number at run time.
    pub rule: usize,
    pub values: Vec<Term>,
    /// The values are within their variables' ranges.
    pub fit: Cond,
}

#[derive(Clone, Debug)]
pub enum MetaAction {
    Apply(Application),
    Execute(PlanStart),
    Commit(Steps),
    Uncommit(PlanStart),
    /// Of one step.
    Bare(Steps),
}

impl Property {
    /// Whether one state decides it.
    pub fn is_local(&self) -> bool {
        !matches!(self, Self::Prefixed(..) | Self::Temporal(..)) && self.children().into_iter().all(Self::is_local)
    }

    /// Itself, and all inside it.
    pub fn parts(&self) -> Vec<&Self> {
        let (mut parts, mut next) = (vec![self], 0);
        while let Some(part) = parts.get(next) {
            parts.extend(part.children());
            next += 1;
        }
        parts
    }

    /// Whether a move that changes nothing that it reads can still change its truth.
    pub fn counts_moves(&self) -> bool {
        let is_jump = |part: &Self| matches!(part, Self::Can(..)) && !part.is_local();
        self.parts()
            .into_iter()
            .any(|part| matches!(part, Self::Init | Self::Prefixed(Prefix::Next, _)) || is_jump(part))
    }

    /// The properties directly inside it.
    pub fn children(&self) -> Vec<&Self> {
        match self {
            Self::Can(_, inner) | Self::Not(inner) | Self::Exists(_, inner) | Self::Prefixed(_, inner) => vec![inner],
            Self::And(parts) | Self::Or(parts) => parts.iter().gather(),
            Self::Iff(left, right) | Self::Temporal(_, left, right) => vec![left, right],
            Self::Counted { condition, then, .. } => vec![condition, then],
            _ => Vec::new(),
        }
    }

    fn negated(self) -> Self {
        if let Self::Not(inner) = self { *inner } else { Self::Not(Box::new(self)) }
    }
}

/// Whether a rule can tell two counts apart that are both under way. A `do` that only starts one afresh applies unless
/// the remainder stays the same, which for a belief that always gets the same ticks is so only before the first tick.
pub fn tells_remainders(program: &Program, analysis: &Analysis) -> bool {
    let rehearsed =
        analysis.rules.iter().filter(|rule| rule.body_kind == BodyKind::Rehearsed).flat_map(|rule| &rule.body);
    rehearsed.into_iter().any(|step| {
        let ShapeKind::Update(effects) = &analysis.shapes[step.shape].kind else { return false };
        let most = |it: &Timed| effects.writes[it.write].predicate().map(|it| program.lapsing[&it].into());
        effects.timed.iter().any(|it| it.ticks.as_constant() != most(it))
    })
}

impl Lowerer<'_> {
    pub(super) fn checks(&mut self, shapes: &Shapes, agent: &Analysis) -> Checks {
        self.report.fuel = Fuel::default();
        let program = self.program;
        let mut extension = Program { checks: Vec::new(), proofs: Vec::new(), ..program.clone() };
        extension.member.iter_mut().for_each(|it| (it.questions, it.team_checks) = Default::default());
        let mut properties = Vec::new();
        for check in &program.checks {
            let mut lowering = CheckLowerer {
                lowerer: self,
                shapes,
                agent,
                instances: 1,
                supposed: Vec::new(),
                needs_extension: false,
            };
            let property = lowering.property(&check.property);
            let needs_extension = lowering.needs_extension && !program.is_extension();
            if needs_extension {
                extension.supposed.append(&mut lowering.supposed);
                extension.checks.push(check.clone());
            }
            properties.push((!needs_extension).then_some(property));
        }
        let questions = program.questions().iter().map(|it| self.condition(&it.formula)).gather();
        let mut analysis = agent.clone();
        self.answer_questions(&mut analysis.laws.theory);
        analysis.vocabulary = self.vocabulary.clone();
        let sentences = self.sentences.list.iter().map(|it| self.text_of(&self.meanings.other(it.meaning).prop));
        Checks {
            analysis,
            properties,
            questions,
            sentences: sentences.gather(),
            extension: self.extension(extension, agent),
        }
    }

    fn extension(&mut self, program: Program, agent: &Analysis) -> Option<Extension> {
        if program.checks.is_empty() || !self.report.errors.is_empty() {
            return None;
        }
        let mut analysis = super::analyse(&program).map_err(|errors| self.report.errors = errors).ok()?;
        analysis.plan_capacity = analysis.plan_capacity.max(agent.plan_capacity);
        Some(Extension { program, analysis })
    }
}

/// The state of lowering one check.
struct CheckLowerer<'a, 'p> {
    lowerer: &'a mut Lowerer<'p>,
    shapes: &'a Shapes,
    agent: &'a Analysis,
    /// How many values the enclosing quantifiers have together.
    instances: u64,
    /// The steps that it has to make, not only to recognise.
    supposed: Vec<Body>,
    needs_extension: bool,
}

impl CheckLowerer<'_, '_> {
    fn property(&mut self, property: &model::Property) -> Property {
        let span = property.span;
        match &property.kind {
            PropertyKind::Condition(formula) => Property::Condition(self.lowerer.condition(formula)),
            PropertyKind::Member(asked) => self.asked(asked),
            PropertyKind::Counted { total, variables, condition, then } => Property::Counted {
                total: *total,
                variables: variables.clone(),
                condition: self.boxed(condition),
                then: self.boxed(then),
            },
            PropertyKind::Init => Property::Init,
            PropertyKind::Done => Property::Done,
            PropertyKind::Blocked => Property::Blocked,
            PropertyKind::Idle => Property::Idle,
            PropertyKind::Stopped => Property::Stopped,
            PropertyKind::Committed(steps) => Property::Committed(self.plan_start(steps)),
            PropertyKind::EnabledStep(step) => Property::Enabled(self.make(std::slice::from_ref(step), span)),
            PropertyKind::EnabledRule(instance) => Property::Applies(self.application(instance)),
            PropertyKind::Achieves { goal, failure } => {
                let is_wanted = |kind: &GoalKind| matches!(kind, GoalKind::Achieve { .. });
                Property::Condition(self.lowerer.has_typed_goal(is_wanted, goal, failure))
            }
            PropertyKind::Maintains { goal, trigger } => {
                let is_wanted = |kind: &GoalKind| matches!(kind, GoalKind::Maintain { .. });
                Property::Condition(self.lowerer.has_typed_goal(is_wanted, goal, trigger))
            }
            PropertyKind::Intends(formula) => self.lowerer.intends(&self.agent.methods, formula),
            PropertyKind::Can(moves, then) => Property::Can(self.moves(moves, span), self.boxed(then)),
            PropertyKind::After(moves, then) => {
                let (moves, mut then) = (self.moves(moves, span), self.property(then));
                // The implied `all` belongs inside the negation: the moves must not lead to even one bad path.
                if !then.is_local() {
                    then = Property::Prefixed(Prefix::AllPaths, Box::new(then));
                }
                Property::Can(moves, Box::new(then.negated())).negated()
            }
            PropertyKind::Not(inner) => self.property(inner).negated(),
            PropertyKind::And(parts) => Property::And(parts.iter().map(|part| self.property(part)).gather()),
            PropertyKind::Or(parts) => Property::Or(parts.iter().map(|part| self.property(part)).gather()),
            PropertyKind::Implies(left, right) => {
                Property::Or(vec![self.property(left).negated(), self.property(right)])
            }
            PropertyKind::Iff(left, right) => Property::Iff(self.boxed(left), self.boxed(right)),
            PropertyKind::Exists(variables, body) => {
                Property::Exists(variables.clone(), Box::new(self.under(variables, body)))
            }
            PropertyKind::Forall(variables, body) => {
                Property::Exists(variables.clone(), Box::new(self.under(variables, body).negated())).negated()
            }
            PropertyKind::AllPaths(inner) => Property::Prefixed(Prefix::AllPaths, self.boxed(inner)),
            PropertyKind::SomePath(inner) => Property::Prefixed(Prefix::SomePath, self.boxed(inner)),
            PropertyKind::Next(inner) => Property::Prefixed(Prefix::Next, self.boxed(inner)),
            PropertyKind::Always(inner) => Property::Prefixed(Prefix::Always, self.boxed(inner)),
            PropertyKind::Eventually(inner) => Property::Prefixed(Prefix::Eventually, self.boxed(inner)),
            PropertyKind::Temporal(operator, left, right) => {
                Property::Temporal(*operator, self.boxed(left), self.boxed(right))
            }
        }
    }

    fn asked(&self, asked: &model::Asked) -> Property {
        let (program, member) = (self.lowerer.program, asked.member.as_ref().map(numeric));
        let parameter = program.roster.as_ref().and_then(|it| it.roles.get(asked.role)?.parameter.as_ref());
        let fits = member
            .as_ref()
            .zip(parameter)
            .map(|(member, it)| self.lowerer.vocabulary.variables.fits(member, &program.types[it.of].domain));
        Property::Member(model::Asked { member, ..asked.clone() }, fits.unwrap_or(Cond::TRUE))
    }

    fn boxed(&mut self, property: &model::Property) -> Box<Property> {
        Box::new(self.property(property))
    }

    /// The checker makes a copy of a temporal formula for each value, so their number has a limit.
    fn under(&mut self, variables: &[VariableId], body: &model::Property) -> Property {
        let outer = self.instances;
        self.instances = outer.saturating_mul(tuple_count(&self.lowerer.vocabulary.variables.domains(variables)));
        let lowered = self.property(body);
        if outer <= INSTANCES && self.instances > INSTANCES && !lowered.is_local() {
            self.lowerer.report.within_budget::<()>(body.span, Err(OverBudget::Instances));
        }
        self.instances = outer;
        lowered
    }

    fn moves(&mut self, moves: &[model::MetaAction], span: Span) -> Vec<MetaAction> {
        let lower = |one: &model::MetaAction| match one {
            model::MetaAction::Apply(instance) => MetaAction::Apply(self.application(instance)),
            model::MetaAction::Execute(step) => MetaAction::Execute(self.plan_start(std::slice::from_ref(step))),
            model::MetaAction::Uncommit(steps) => MetaAction::Uncommit(self.plan_start(steps)),
            model::MetaAction::Bare(step) => MetaAction::Bare(self.make(std::slice::from_ref(step), span)),
            model::MetaAction::Commit(steps) => {
                // The agent's plan has room only for what its own rules can put there.
                self.needs_extension = true;
                MetaAction::Commit(self.make(steps, span))
            }
        };
        moves.iter().map(lower).gather()
    }

    fn make(&mut self, steps: &[Step], span: Span) -> Steps {
        self.supposed.push(Body { steps: steps.to_vec(), atomic: false, span });
        self.needs_extension |= !steps.iter().all(|step| self.lowerer.has_shape_for(self.shapes, step));
        self.lowerer.steps(self.shapes, steps)
    }

    fn plan_start(&mut self, steps: &[Step]) -> PlanStart {
        let matched: Option<Vec<_>> = steps.iter().map(|step| self.lowerer.matching(self.shapes, step)).gather();
        let can_match = Cond::Const(matched.is_some());
        let (steps, matches): (Vec<_>, Vec<_>) = matched.into_iter().flatten().unzip();
        PlanStart { steps, matches: Cond::all(matches).and(can_match) }
    }

    fn application(&self, instance: &RuleInstance) -> Application {
        let variables = &self.lowerer.vocabulary.variables;
        let values = all_numeric(&instance.values);
        let fit =
            variables.all_within(&values, &variables.domains(&self.lowerer.program.rules[instance.rule].variables));
        let rule = self.agent.rules.iter().position(|rule: &Rule| rule.id == instance.rule).unwrap_or(0);
        Application { rule, values, fit }
    }
}
