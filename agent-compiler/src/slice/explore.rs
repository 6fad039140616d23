//! Finds and numbers the plans that one lane can have.
//!
//! Those that arise while every answer is `Done` come first, and the others start at the next power of two. So the
//! smooth circuit reads only the low bits of the number, and the high bits tell where it cannot serve.
//!
//! Nested reactions multiply the plans: 24 rules of two steps make 3^24. But only the latest moves, and they lie on the
//! plan in the order of their rules. So each rule can have a *layer*, whose plans are numbered on their own, above the
//! layer of all other steps. The empty plan of a layer is number 0. That is exact unless a head can reach from one
//! layer into the next, or the layers together can overflow the plan.

use super::conditions::Scope;
use super::numbers::width;
use super::obstacle::MOST_PLANS;
use super::planes::LayerPlanes;
use super::plans::{Case, Control};
use super::signals::Raised;
use super::{Cause, Output, Outputs, Sliceable, Slicer};
use crate::gather::Gather;
use crate::model::{RuleId, RuleKind};
use crate::symbolic::Bit;
use std::collections::{BTreeMap, BTreeSet};

/// A plan of one layer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Numbered {
    pub layer: usize,
    pub number: usize,
}

/// A case, as what it changes.
pub struct Transition {
    pub when: Bit,
    /// In the same layer.
    pub to: usize,
    /// In a layer above, which was empty.
    pub reaction: Option<Numbered>,
    /// The layers below become empty.
    pub drops_all: bool,
    pub writes: Outputs,
}

/// All that can come of a step while this plan is uppermost.
pub struct Successors {
    pub from: Numbered,
    pub transitions: Vec<Transition>,
    pub signals: Vec<Raised>,
}

#[derive(Default)]
pub struct Layer {
    pub controls: BTreeMap<usize, Control>,
    /// The low bits of a plan's number, which are all that the smooth circuit reads.
    pub smooth_bits: usize,
    known: BTreeMap<Control, usize>,
    /// The rule that first led to each plan.
    causes: BTreeMap<usize, RuleId>,
    next: usize,
}

impl Layer {
    /// Those that have so many bits.
    pub fn numbers(&self, bits: usize) -> BTreeSet<usize> {
        self.controls.keys().copied().filter(|number| number >> bits == 0).gather()
    }
}

#[derive(Default)]
pub struct Explored {
    pub layers: Vec<Layer>,
    pub smooth: Vec<Successors>,
    pub all: Vec<Successors>,
    pub tally: Vec<Bit>,
}

impl Slicer<'_> {
    pub(super) fn explore(&mut self, lane: usize) -> Sliceable<Explored> {
        self.lane = lane;
        let reactions =
            self.rules(RuleKind::React).into_iter().filter(|(_, it)| self.has_layers && !it.reacts_at_once());
        let rules = [None].into_iter().chain(reactions.rev().map(|(number, _)| Some(number)));
        self.planes.lanes[lane].layers = rules.map(|rule| LayerPlanes { rule, ..LayerPlanes::default() }).gather();
        let mut layers: Vec<_> = self.own_planes().layers.iter().map(|_| Layer::default()).gather();

        let empty = self.case(Vec::new(), self.pending_of(None));
        let first = Case { plan: self.steps(self.first_plan(), &Scope::new())?, ..empty.clone() };
        let emptied = (0..layers.len()).filter(|_| layers.len() > 1).map(|layer| (layer, &empty));
        for (layer, case) in emptied.chain([(0, &first)]).gather::<Vec<_>>() {
            let (control, _) = self.form_of(layer, &case.plan, &case.pending)?;
            self.number(&mut layers[layer], control, None)?;
        }
        let smooth = self.follow(&mut layers, true)?;
        for layer in &mut layers {
            layer.smooth_bits = width(layer.next as u64 - 1);
            layer.next = 1 << layer.smooth_bits;
        }
        let all = self.follow(&mut layers, false)?;
        for (at, layer) in layers.iter().enumerate() {
            let last = layer.controls.keys().next_back().copied().unwrap_or(0);
            self.planes.lanes[lane].layers[at].control = self.planes.add(width(last as u64))?;
        }
        let most_steps: usize = self.own_planes().layers.iter().map(|layer| layer.most_steps).sum();
        if layers.len() > 1 && most_steps > self.analysis.plan_capacity {
            return Err(Cause::ManyPlans);
        }
        Ok(Explored { layers, smooth, all, tally: std::mem::take(&mut self.tally) })
    }

    /// With just this rule pending, since the plan was empty.
    fn pending_of(&self, rule: Option<usize>) -> Vec<Option<usize>> {
        let reactions = self.analysis.rules.iter().filter(|rule| rule.kind == RuleKind::React).count();
        (0..reactions).map(|number| (Some(number) == rule).then_some(0)).gather()
    }

    fn number(&mut self, layer: &mut Layer, control: Control, cause: Option<RuleId>) -> Sliceable<usize> {
        if let Some(&number) = layer.known.get(&control) {
            return Ok(number);
        }
        let number = layer.next;
        if let Some(rule) = cause {
            self.blame.add_plan(rule);
            layer.causes.insert(number, rule);
        }
        // Each step that is executed leaves another plan.
        if (layer.controls.len() + 1).max(control.plan.len()) > MOST_PLANS {
            return Err(Cause::ManyPlans);
        }
        layer.next += 1;
        layer.known.insert(control.clone(), number);
        layer.controls.insert(number, control);
        Ok(number)
    }

    /// Steps each plan, those that this finds too.
    fn follow(&mut self, layers: &mut [Layer], is_smooth: bool) -> Sliceable<Vec<Successors>> {
        self.is_smooth = is_smooth;
        self.instances.clear();
        let mut all = Vec::new();
        for layer in 0..layers.len() {
            let mut next = usize::from(layer > 0);
            while let Some((&number, control)) = layers[layer].controls.range(next..).next() {
                self.layer = layer;
                let (from, control) = (Numbered { layer, number }, control.clone());
                let ends = self.step(&control)?;
                let transitions = ends.cases.iter().map(|case| self.transition(layers, from, &control, case));
                all.push(Successors {
                    from,
                    transitions: transitions.gather::<Sliceable<_>>()?,
                    signals: ends.signals,
                });
                next = number + 1;
            }
        }
        Ok(all)
    }

    fn transition(
        &mut self,
        layers: &mut [Layer],
        from: Numbered,
        before: &Control,
        case: &Case,
    ) -> Sliceable<Transition> {
        let cause = case.rule.or(layers[from.layer].causes.get(&from.number).copied());
        let (after, mut writes) = self.form_of(from.layer, &case.plan, &case.pending)?;
        let [had, has] = [before, &after].map(|it| it.plan.iter().filter(|step| step.count.is_some()).count());
        let ended = self.own_planes().layers[from.layer].counts.get(has..had).unwrap_or_default();
        writes.extend(ended.iter().map(|count| Output { plane: count.start, wire: Bit::FALSE }));
        let (to, mut reaction) = (self.number(&mut layers[from.layer], after, cause)?, None);
        if let Some((layer, body)) = &case.reaction {
            let (control, more) =
                self.form_of(*layer, body, &self.pending_of(self.own_planes().layers[*layer].rule))?;
            reaction = Some(Numbered { layer: *layer, number: self.number(&mut layers[*layer], control, cause)? });
            writes.extend(more);
        }

        writes.extend(case.state.iter().enumerate().map(|(plane, &wire)| Output { plane, wire }));
        self.circuit().charge(writes.len() / 2);
        // Where no action can be running, that plane is clear already.
        let clear = Some(self.own_planes().running).filter(|_| !self.may_be_running(before));
        writes.retain(|&Output { plane, wire }| match Some(plane) == clear {
            true => wire != Bit::FALSE,
            false => self.encoder.circuit.as_plane(wire) != Some(plane),
        });
        Ok(Transition { when: case.when, to, reaction, drops_all: case.drops_all, writes })
    }
}
