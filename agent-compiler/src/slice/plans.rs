//! Plans as wires, and the forms by which they are numbered.

use super::conditions::{Scope, scope_of};
use super::numbers::{Number, bounded, width, width_of};
use super::planes::{State, Stored};
use super::{Output, Outputs, Sliceable, Slicer};
use crate::analyse::{End, ShapeId, ShapeKind, StepValue};
use crate::gather::Gather;
use crate::layout::time::longest_block;
use crate::model::{BlockKind, Domain, RuleId};
use crate::symbolic::Bit;

#[derive(Clone)]
pub struct Step {
    pub shape: ShapeId,
    pub fields: Vec<Number>,
    /// For each field, whether it is a constant that becomes part of the plan's form. One that was computed does not,
    /// or a recursion on `n + 1` would make a form for each number.
    is_fixed: Vec<bool>,
    /// For the end of a `sleep` or `within`: whether it counts, and then its deadline.
    pub count: Vec<Bit>,
}

/// As the population's `StepForm`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StepForm {
    pub shape: ShapeId,
    pub fields: Vec<Stored>,
    /// Which of its layer's counts it has.
    pub count: Option<usize>,
}

/// As the population's `Control`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Control {
    pub plan: Vec<StepForm>,
    pub pending: Vec<Option<usize>>,
}

/// The agents for which `when` holds, and the state that they are in by now.
#[derive(Clone)]
pub struct Case {
    pub when: Bit,
    pub state: State,
    pub plan: Vec<Step>,
    pub pending: Vec<Option<usize>>,
    /// The rule that has put its body on the plan.
    pub rule: Option<RuleId>,
    /// The layer above in which a reaction has begun, and its body.
    pub reaction: Option<(usize, Vec<Step>)>,
    /// A failure that nothing caught has dropped the whole plan.
    pub drops_all: bool,
}

impl Case {
    /// The runtime's `plan_changed`.
    pub fn released(mut self) -> Self {
        let len = self.plan.len();
        self.pending.iter_mut().for_each(|before| *before = before.filter(|&before| before < len));
        self
    }

    pub fn popped(mut self) -> Self {
        self.plan.remove(0);
        self.released()
    }

    /// The steps of the latest pending reaction, or else all.
    pub fn in_view(&self) -> usize {
        self.plan.len().saturating_sub(self.pending.iter().find_map(|&before| before).unwrap_or(0))
    }
}

impl<'a> Slicer<'a> {
    /// All agents, before the step.
    pub(super) fn case(&mut self, plan: Vec<Step>, pending: Vec<Option<usize>>) -> Case {
        Case { when: Bit::TRUE, state: self.inputs(), plan, pending, rule: None, reaction: None, drops_all: false }
    }

    /// Whether the plan has room for so many steps in the place of its first `head`.
    pub(super) fn has_room(&mut self, case: &Case, head: usize, steps: usize) -> bool {
        let (len, layer) = (case.plan.len() - head + steps, &mut self.planes.lanes[self.lane].layers[self.layer]);
        layer.most_steps = layer.most_steps.max(len);
        len <= self.analysis.plan_capacity
    }

    /// Takes the agents for which `wire` holds out of `case`.
    pub(super) fn split(&mut self, case: &mut Case, wire: Bit) -> Case {
        self.circuit().charge(4 + case.plan.len() * 4);
        let part = Case { when: self.circuit().and(case.when, wire), ..case.clone() };
        case.when = self.circuit().and(case.when, !wire);
        part
    }

    /// False, with nothing changed, if the result does not fit.
    pub(super) fn replace(&mut self, case: &mut Case, head: usize, body: Vec<Step>) -> bool {
        let fits = self.has_room(case, head, body.len());
        if fits {
            case.plan.splice(..head, body);
        }
        fits
    }

    pub(super) fn kind_of(&self, shape: ShapeId) -> &'a ShapeKind {
        &self.analysis.shapes[shape].kind
    }

    pub(super) fn field_domains(&self, shape: ShapeId) -> Vec<Domain> {
        self.analysis.vocabulary.variables.domains(&self.analysis.shapes[shape].variables())
    }

    pub(super) fn fields_of(&self, step: &Step) -> Scope {
        scope_of(&self.analysis.shapes[step.shape].variables(), &step.fields)
    }

    /// For steps that fit their types. A count among them is yet to be started.
    pub(super) fn steps(&mut self, values: &[StepValue], scope: &Scope) -> Sliceable<Vec<Step>> {
        let mut steps = Vec::new();
        for &StepValue { shape, ref fields } in values {
            let mut step = Step { shape, fields: Vec::new(), is_fixed: Vec::new(), count: Vec::new() };
            for (term, domain) in fields.iter().zip(self.field_domains(shape)) {
                let value = self.term(term, scope)?.narrowed(domain.hull());
                let is_copied = term.as_constant().is_some() || term.as_variable().is_some();
                step.is_fixed.push(is_copied && value.as_constant().is_some());
                step.fields.push(value);
            }
            steps.push(step);
        }
        Ok(steps)
    }

    /// Of the deadlines of `sleep` and `within`.
    pub(super) fn deadline_width(&self) -> usize {
        width(longest_block(self.analysis).unwrap_or(0))
    }

    /// The plan of the agents that have this form, before the step.
    pub(super) fn plan_of(&mut self, lane: usize, layer: usize, control: &Control) -> Sliceable<Vec<Step>> {
        let mut plan = Vec::new();
        for StepForm { shape, fields, count } in &control.plan {
            let count = self.wires(count.map_or(0..0, |at| self.planes.lanes[lane].layers[layer].counts[at].clone()));
            let is_fixed = fields.iter().map(|field| field.planes.is_empty()).gather();
            let mut step = Step { shape: *shape, fields: Vec::new(), is_fixed, count };
            for (field, domain) in fields.iter().zip(self.field_domains(*shape)) {
                step.fields.push(match field.planes.is_empty() {
                    true => Number::constant(field.low),
                    false => Number::stored(self.wires(field.planes.clone()), bounded(domain.low(), domain.high())?),
                });
            }
            plan.push(step);
        }
        Ok(plan)
    }

    /// The form of a layer's plan, and what its planes then hold. A step's planes depend only on the steps after it, so
    /// they stay as they are while others come and go in front.
    pub(super) fn form_of(
        &mut self,
        layer: usize,
        steps: &[Step],
        pending: &[Option<usize>],
    ) -> Sliceable<(Control, Outputs)> {
        let (mut plan, mut outputs, mut bits, mut counts) = (Vec::new(), Outputs::new(), 0, 0);
        let mut write = |planes: &[usize], wires: &[Bit]| {
            outputs.extend(planes.iter().zip(wires).map(|(&plane, &wire)| Output { plane, wire }));
        };
        let most_steps = &mut self.planes.lanes[self.lane].layers[layer].most_steps;
        *most_steps = steps.len().max(*most_steps);
        for step in steps.iter().rev() {
            self.circuit().spend(4)?;
            let mut form = StepForm { shape: step.shape, fields: Vec::new(), count: None };
            for ((value, &is_fixed), domain) in
                step.fields.iter().zip(&step.is_fixed).zip(self.field_domains(step.shape))
            {
                if let Some(low) = value.as_constant().filter(|_| is_fixed) {
                    form.fields.push(Stored { low, planes: Vec::new() });
                    continue;
                }
                let width = width_of(bounded(domain.low(), domain.high())?);
                let more =
                    self.planes.add((bits + width).saturating_sub(self.own_planes().layers[layer].fields.len()))?;
                self.planes.lanes[self.lane].layers[layer].fields.extend(more);
                let field = Stored {
                    low: domain.low(),
                    planes: self.own_planes().layers[layer].fields[bits..][..width].to_vec(),
                };
                write(&field.planes, &self.circuit().offset(value, field.low, width));
                form.fields.push(field);
                bits += width;
            }
            if let ShapeKind::End(End { kind: BlockKind::Sleep | BlockKind::Within, .. }) = self.kind_of(step.shape) {
                if counts == self.own_planes().layers[layer].counts.len() {
                    let count = self.planes.add(1 + self.deadline_width())?;
                    self.planes.lanes[self.lane].layers[layer].counts.push(count);
                }
                write(&Vec::from_iter(self.own_planes().layers[layer].counts[counts].clone()), &step.count);
                form.count = Some(counts);
                counts += 1;
            }
            plan.push(form);
        }
        plan.reverse();
        Ok((Control { plan, pending: pending.to_vec() }, outputs))
    }
}
