//! How long a plan can get.
//!
//! A step's height is the most steps that can stand in its place at once. No transition but a reaction raises the
//! greatest sum of a step's height and the number of steps after it, so that sum bounds the plan.
//!
//! Heights are longest paths, by Bellman and Ford's relaxation. With `revise { a } => { c; d }`, `a` has the height 2,
//! so the plan `{ a; b }` needs room for 3.

use super::report::Report;
use super::{Lowered, Rule, Shape, ShapeId, ShapeKind, StepValue};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::ids::IdVec;
use crate::limits;
use crate::model::{LaneId, Program, RuleKind};

const RECURSIVE_CAPACITY: usize = 32;
/// Heights are worked out children first, so they settle in a few rounds unless they grow without end.
const MOST_ROUNDS: usize = 64;

/// A step can be replaced by steps among which `shape` has `extra` more after it.
#[derive(Clone, Copy)]
struct Growth {
    shape: ShapeId,
    extra: i64,
}

fn growths(steps: &[StepValue], extra: i64) -> impl Iterator<Item = Growth> {
    steps.iter().rev().zip(extra..).map(|(step, extra)| Growth { shape: step.shape, extra })
}

type Graph = IdVec<ShapeId, Vec<Growth>>;

pub(super) fn plan_capacity(program: &Program, lowered: &Lowered, report: &mut Report) -> usize {
    let bodies = || program.starts().chain(program.rules.values().map(|rule| &rule.body));
    let longest = bodies().map(|body| body.steps.len()).max().unwrap_or(0);
    let main = lowered.supposed.iter().chain([&lowered.start]).map(|steps| (LaneId::MAIN, &steps[..]));
    let others = lowered.lanes.iter().filter_map(|(id, lanes)| Some((id, &lanes.starts.first()?[..])));
    let starts: Vec<_> = main.chain(others).gather();
    let derived = || {
        bound(program, &lowered.shapes.lowered, &starts, &lowered.commands.rules)
            .map_or(RECURSIVE_CAPACITY, |bound| bound.max(longest).min(limits::PLAN_CAPACITY as usize))
    };
    let capacity = program.options.plan_capacity.map_or_else(derived, |stated| stated as usize);
    for body in bodies().filter(|body| body.steps.len() > capacity) {
        let (steps, plural) = (body.steps.len(), if body.steps.len() == 1 { "" } else { "s" });
        let message = format!("this body has {steps} step{plural}, but the plan holds at most {capacity}");
        let help = match longest <= limits::PLAN_CAPACITY as usize {
            true => format!("raise the capacity with `#![plan_capacity({longest})]` or more"),
            false => format!("no plan holds more than {}: move steps into abstract plans", limits::PLAN_CAPACITY),
        };
        report.errors.push(Diagnostic::error(body.span, message).help(help));
    }
    capacity
}

/// `None` if plans can grow without end.
fn bound(
    program: &Program,
    shapes: &IdVec<ShapeId, Shape>,
    starts: &[(LaneId, &[StepValue])],
    rules: &[Rule],
) -> Option<usize> {
    let rules: Vec<_> = rules.iter().filter(|rule| rule.is_possible).gather();
    let mut graph: Graph = shapes
        .values()
        .map(|shape| match &shape.kind {
            ShapeKind::While { body, .. } => growths(&body.values, 1).gather(),
            ShapeKind::Let(it) if it.repeats => growths(&it.then.values, 1).gather(),
            other => other.blocks().into_iter().flat_map(|steps| growths(&steps.values, 0)).gather(),
        })
        .collect();
    for rule in &rules {
        if let Some(first) = rule.head.first() {
            graph[first.shape].extend(growths(&rule.body, 1 - rule.head.len() as i64));
        }
    }
    let bodies = |reactions| {
        rules
            .iter()
            .filter(move |it| it.head.is_empty() && !it.reacts_at_once() && (it.kind == RuleKind::React) == reactions)
            .map(|it| (program.rules[it.id].lane, &it.body[..]))
    };
    // A long head can merge a reaction's steps with those under them, which ends the reaction and leaves a higher plan.
    let in_reactions: std::collections::BTreeSet<_> =
        children_first(&graph, bodies(true).flat_map(|it| it.1)).into_iter().gather();
    let merges = rules
        .iter()
        .any(|rule| rule.head.len() > 1 && !rule.body.is_empty() && in_reactions.contains(&rule.head[0].shape));
    let plans = || bodies(false).chain(starts.iter().copied());
    let heights = heights(&graph, &children_first(&graph, plans().chain(bodies(true)).flat_map(|it| it.1)))
        .filter(|_| !merges)?;
    let height = |steps| growths(steps, 0).map(|it| heights[it.shape] + it.extra).max().unwrap_or(0) as usize;
    let mut reactions = std::collections::BTreeMap::<LaneId, usize>::new();
    bodies(true).for_each(|(lane, steps)| *reactions.entry(lane).or_default() += height(steps));
    Some(plans().map(|(_, steps)| height(steps)).max().unwrap_or(0) + reactions.into_values().max().unwrap_or(0))
}

/// The shapes that `roots` can lead to.
fn children_first<'a>(graph: &Graph, roots: impl Iterator<Item = &'a StepValue>) -> Vec<ShapeId> {
    let mut seen: IdVec<ShapeId, bool> = graph.ids().map(|_| false).collect();
    let (mut order, mut stack): (_, Vec<_>) = (Vec::new(), roots.map(|root| (root.shape, false)).gather());
    while let Some((shape, is_finished)) = stack.pop() {
        if is_finished {
            order.push(shape);
        } else if !std::mem::replace(&mut seen[shape], true) {
            stack.push((shape, true));
            stack.extend(graph[shape].iter().map(|growth| (growth.shape, false)));
        }
    }
    order
}

fn heights(graph: &Graph, order: &[ShapeId]) -> Option<IdVec<ShapeId, i64>> {
    let mut heights: IdVec<ShapeId, i64> = graph.ids().map(|_| 1).collect();
    for _ in 0..MOST_ROUNDS {
        let mut grew = false;
        for &shape in order {
            let height = graph[shape].iter().map(|it| heights[it.shape] + it.extra).fold(heights[shape], i64::max);
            grew |= std::mem::replace(&mut heights[shape], height) < height;
        }
        if !grew {
            return Some(heights);
        }
    }
    None
}
