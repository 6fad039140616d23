//! The variants of the step enum: one for each way that a step is written, with a field for each value that varies.

use super::template::{Key, Template};
use super::{DropGoals, Effects, End, Let, Lowerer, Open};
use crate::gather::Gather;
use crate::ids::{IdVec, define_ids};
use crate::logic::cond::Cond;
use crate::logic::variables::{Substitution, all_numeric, number, substitute, term_of};
use crate::logic::written::all_steps;
use crate::model::{ActionId, Domain, PlanId, Step, StepKind, Term, TypeId, VariableId};
use crate::sorting::Sorting;
use crate::source::Span;
use std::collections::BTreeMap;

define_ids!(ShapeId);

#[derive(Clone, Debug)]
pub struct Shape {
    pub kind: ShapeKind,
    pub fields: Vec<Field>,
    /// The first step written so.
    pub span: Span,
}

impl Shape {
    pub fn variables(&self) -> Vec<VariableId> {
        self.fields.iter().map(|field| field.variable).gather()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub variable: VariableId,
    /// The arguments of actions and abstract plans have declared types.
    pub declared: Option<TypeId>,
}

#[derive(Clone, Debug)]
pub enum ShapeKind {
    /// Its fields are the action's parameters.
    Action(ActionId),
    Abstract(PlanId),
    Update(Effects),
    Adopt(Effects),
    Drop(DropGoals),
    /// It writes one member of a typed goal, and fits if that exists.
    Activate(Effects),
    If {
        condition: Cond,
        then: Steps,
        otherwise: Steps,
    },
    While {
        condition: Cond,
        body: Steps,
    },
    Let(Box<Let>),
    Wait(Cond),
    Fail,
    Open(Open),
    End(End),
}

impl ShapeKind {
    /// The steps that it may put on the plan.
    pub fn blocks(&self) -> Vec<&Steps> {
        match self {
            Self::If { then, otherwise, .. } => vec![then, otherwise],
            Self::While { body, .. } => vec![body],
            Self::Let(it) => vec![&it.then, &it.otherwise],
            Self::Open(Open { steps, .. }) | Self::End(End { sequel: steps, .. }) => vec![steps],
            _ => Vec::new(),
        }
    }

    /// Its variant of the runtime's `StepKind`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Action(_) => "Action",
            Self::Abstract(_) => "Abstract",
            Self::Update(_) => "Update",
            Self::Adopt(_) => "Adopt",
            Self::Drop(_) => "Drop",
            Self::Activate(_) => "Activate",
            Self::If { .. } => "If",
            Self::While { .. } => "While",
            Self::Wait(_) => "Wait",
            Self::Let(it) if it.repeats => "While",
            Self::Let(_) => "If",
            Self::Fail => "Fail",
            Self::Open(_) => "Open",
            Self::End(_) => "End",
        }
    }
}

#[derive(Clone, Debug)]
pub struct StepValue {
    pub shape: ShapeId,
    pub fields: Vec<Term>,
}

impl StepValue {
    pub(super) fn substituted(&self, substitution: &Substitution) -> Self {
        Self { shape: self.shape, fields: self.fields.iter().map(|field| substitute(field, substitution)).gather() }
    }
}

#[derive(Clone, Debug)]
pub struct Steps {
    pub values: Vec<StepValue>,
    /// Their arguments are within their types.
    pub fit: Cond,
}

pub(super) struct Shapes {
    pub lowered: IdVec<ShapeId, Shape>,
    by_key: BTreeMap<Key, ShapeId>,
    forms: IdVec<ShapeId, Form>,
}

struct Form {
    /// Each hole of the template, in terms of the fields.
    holes: Vec<Term>,
    /// The hole that each field holds.
    hole_of_field: Vec<usize>,
    step: Step,
}

impl Lowerer<'_> {
    /// Finds the shapes and their fields. [`Self::lower_shapes`] fills in what they do.
    pub(super) fn shapes(&mut self) -> Shapes {
        let mut by_key = BTreeMap::new();
        let mut sites: IdVec<ShapeId, Vec<Template>> = IdVec::default();
        let steps = all_steps(self.program).into_iter();
        #[cfg(feature = "serde")]
        let declared = super::snapshot::declared_steps(self.program);
        #[cfg(feature = "serde")]
        let steps = steps.chain(&declared);
        // Actions come first and as declared, so that an action step is mostly the same bytes as its `Action`.
        let mut steps: Vec<_> = steps.gather();
        steps.order_by(|step| if let StepKind::Action(action, _) = step.kind { action.0 } else { u32::MAX });
        for step in steps {
            let mut template = Template::of(step, &self.vocabulary.variables, &[]);
            let shape = *by_key.entry(std::mem::take(&mut template.key)).or_insert_with(|| sites.push(Vec::new()));
            sites[shape].push(template);
        }
        let mut shapes = Shapes { lowered: IdVec::default(), by_key, forms: IdVec::default() };
        for sites in sites.values() {
            let (fields, mut form) = self.fields(sites);
            form.step = Template::of(&form.step, &self.vocabulary.variables, &form.holes).filled;
            shapes.lowered.push(Shape { kind: ShapeKind::Fail, fields, span: form.step.span });
            shapes.forms.push(form);
        }
        shapes
    }

    /// A hole needs no field if it has one value, or if at every site it is the same as an earlier hole.
    fn fields(&mut self, sites: &[Template]) -> (Vec<Field>, Form) {
        let (program, variables, step) = (self.program, &mut self.vocabulary.variables, sites[0].filled.clone());
        let declared: Option<Vec<Field>> = match step.kind {
            StepKind::Action(action, _) => Some(
                program.actions[action]
                    .parameters
                    .iter()
                    .map(|&it| Field { variable: it, declared: program.variables[it].declared })
                    .gather(),
            ),
            StepKind::Abstract(plan, _) => {
                let field = |&it: &TypeId| Field {
                    variable: variables.fresh("arg", program.types[it].domain.clone()),
                    declared: Some(it),
                };
                Some(program.plans[plan].arguments.iter().map(field).gather())
            }
            _ => None,
        };
        if let Some(fields) = declared {
            let holes = fields.iter().map(|field| term_of(field.variable)).gather();
            return (fields.clone(), Form { holes, hole_of_field: (0..fields.len()).gather(), step });
        }
        let (mut fields, mut form, mut seen) =
            (Vec::new(), Form { holes: Vec::new(), hole_of_field: Vec::new(), step }, BTreeMap::new());
        for hole in 0..sites[0].holes.len() {
            let terms: Vec<_> = sites.iter().map(|site| &site.holes[hole]).gather();
            let range = Domain::from_runs(terms[0].sort, terms.iter().map(|term| variables.bounds(term)).gather());
            let hull = range.hull();
            let sort = terms[0].sort;
            let filling = seen.entry(terms).or_insert_with(|| {
                if hull.size() == 1 {
                    return number(hull.low);
                }
                let variable = variables.fresh("value", Domain::from_runs(sort, vec![hull]));
                fields.push(Field { variable, declared: None });
                form.hole_of_field.push(hole);
                term_of(variable)
            });
            form.holes.push(filling.clone());
        }
        (fields, form)
    }

    /// `drop` comes last, since it has to know every goal that `adopt` can create.
    pub(super) fn lower_shapes(&mut self, shapes: &mut Shapes) {
        let mut ids: Vec<_> = shapes.forms.ids().gather();
        ids.order_by(|&id| matches!(shapes.forms[id].step.kind, StepKind::Drop(_)));
        for id in ids {
            shapes.lowered[id].kind = self.lower_step(shapes, &shapes.forms[id].step);
        }
    }

    pub(super) fn lower_step(&mut self, shapes: &Shapes, step: &Step) -> ShapeKind {
        match &step.kind {
            StepKind::Action(action, _) => ShapeKind::Action(*action),
            StepKind::Abstract(plan, _) => ShapeKind::Abstract(*plan),
            StepKind::Update(effect) => ShapeKind::Update(self.effects(std::slice::from_ref(effect), false, step.span)),
            StepKind::Adopt(formula) => ShapeKind::Adopt(self.adoption(step.span, formula)),
            StepKind::Drop(formula) => ShapeKind::Drop(self.dropping(step.span, formula)),
            StepKind::Activate(goal, arguments) => ShapeKind::Activate(self.activation(*goal, arguments)),
            StepKind::Wait(condition) => ShapeKind::Wait(self.worded_wait(condition)),
            StepKind::Fail => ShapeKind::Fail,
            StepKind::Block(block) => ShapeKind::Open(self.open(shapes, block)),
            StepKind::End(end) => ShapeKind::End(self.end(shapes, step, end)),
            StepKind::Let { binder, then, otherwise, repeats } => {
                let (then, otherwise) = (self.steps(shapes, then), self.steps(shapes, otherwise));
                let choice = self.choice(binder, then.fit.clone());
                ShapeKind::Let(Box::new(Let { choice, then, otherwise, repeats: *repeats }))
            }
            StepKind::While { condition, body } => {
                ShapeKind::While { condition: self.condition(condition), body: self.steps(shapes, body) }
            }
            StepKind::If { condition, then, otherwise } => ShapeKind::If {
                condition: self.condition(condition),
                then: self.steps(shapes, then),
                otherwise: self.steps(shapes, otherwise),
            },
        }
    }

    pub(super) fn steps(&self, shapes: &Shapes, steps: &[Step]) -> Steps {
        let variables = &self.vocabulary.variables;
        let (mut values, mut fit) = (Vec::new(), Vec::new());
        for (shape, holes) in steps.iter().filter_map(|step| self.shape_of(shapes, step)) {
            let fields: Vec<_> = shapes.forms[shape].hole_of_field.iter().map(|&hole| holes[hole].clone()).gather();
            let typed = fields.iter().zip(&shapes.lowered[shape].fields).filter(|(_, field)| field.declared.is_some());
            fit.extend(typed.map(|(term, field)| variables.fits(term, variables.domain(field.variable))));
            values.push(StepValue { shape, fields });
        }
        Steps { values, fit: Cond::all(fit) }
    }

    /// The shape that `pattern` can match, if a plan can have one, and the condition that it does when its fields are
    /// the returned variables.
    pub(super) fn matching(&mut self, shapes: &Shapes, pattern: &Step) -> Option<(super::Pattern, Cond)> {
        let (shape, holes) = self.shape_of(shapes, pattern)?;
        let (variables, mut renaming) = (&mut self.vocabulary.variables, Substitution::new());
        let fields = variables.rename(&shapes.lowered[shape].variables(), &mut renaming);
        let actual: Vec<_> = shapes.forms[shape].holes.iter().map(|hole| substitute(hole, &renaming)).gather();
        Some((super::Pattern { shape, fields }, variables.all_equal(&holes, &actual)))
    }

    /// Whether a variant can hold `step`, whatever the values of its variables.
    pub(super) fn has_shape_for(&self, shapes: &Shapes, step: &Step) -> bool {
        let Some((shape, holes)) = self.shape_of(shapes, step) else { return false };
        let (variables, form) = (&self.vocabulary.variables, &shapes.forms[shape]);
        let fields = shapes.lowered[shape].fields.iter().zip(form.hole_of_field.iter().map(|&hole| &holes[hole]));
        let values: Substitution = fields.clone().map(|(field, value)| (field.variable, value.clone())).gather();
        let held: Vec<_> = form.holes.iter().map(|hole| substitute(hole, &values)).gather();
        let undeclared = fields.filter(|(field, _)| field.declared.is_none());
        let fit = undeclared.map(|(field, value)| variables.within(value, variables.domain(field.variable)));
        Cond::all(fit).and(variables.all_equal(&holes, &held)) == Cond::TRUE
    }

    /// The step's shape, and the step with that shape's fields in the place of its values.
    #[cfg(feature = "serde")]
    pub(super) fn over_fields(&self, shapes: &Shapes, step: &Step) -> Option<(ShapeId, Step)> {
        let (shape, _) = self.shape_of(shapes, step)?;
        Some((shape, Template::of(step, &self.vocabulary.variables, &shapes.forms[shape].holes).filled))
    }

    fn shape_of(&self, shapes: &Shapes, step: &Step) -> Option<(ShapeId, Vec<Term>)> {
        let template = Template::of(step, &self.vocabulary.variables, &[]);
        let holes = all_numeric(&template.holes);
        Some((*shapes.by_key.get(&template.key)?, holes))
    }
}
