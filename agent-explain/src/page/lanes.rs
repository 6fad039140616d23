//! What each lane of one agent is in the midst of: a running action, and the blocks around its next step.

use super::pool::Pool;
use super::{MOST_ROWS, label};
use crate::explanation::Location;
use crate::subject::{StepView, Subject};
use crate::words::written_step;
use dribble_agent_runtime::private::Block;
use std::collections::HashMap;

/// Where a block's end stands while it lasts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Slot {
    lane: usize,
    /// The number of steps after it.
    height: usize,
}

#[derive(Clone)]
struct Opening {
    /// As the step prints: `within`.
    word: String,
    /// Up to its brace: `within 500`.
    head: String,
    location: Location,
}

/// The ends of all blocks of one kind are one step, so only the run tells which block an end belongs to.
#[derive(Default)]
pub struct Blocks {
    opened: HashMap<Slot, Opening>,
}

/// What a failure does to a block, in the order of `FATES` in `mind.js`.
#[derive(Clone, Copy)]
enum Fate {
    Open,
    Broken,
    Catches,
    Dropped,
}

pub fn in_lane<T>(agent: &dyn Subject, lane: usize, work: impl FnOnce(&dyn Subject) -> T) -> T {
    if lane == 0 { work(agent) } else { work(&*agent.focused(lane)) }
}

fn plan(lane: &dyn Subject) -> Vec<StepView> {
    (0..).map_while(|depth| lane.step_at(depth)).collect()
}

fn opening(lane: &dyn Subject, step: &StepView) -> Opening {
    let written = written_step(lane.outline(), step);
    let head = written.site.and_then(|site| site.words.text.split(" {").next()).unwrap_or(&step.text);
    Opening { word: step.text.clone(), head: head.to_owned(), location: written.location }
}

impl Blocks {
    /// Notes the block that the move `own` opens, if it opens one. `before` has its lane in focus.
    pub fn follow(&mut self, own: &str, lane: usize, before: &dyn Subject) {
        let words = [Block::Sleep, Block::Try, Block::Retry, Block::Within, Block::Provided].map(Block::word);
        if own.strip_prefix("execute ").is_some_and(|word| words.contains(&word))
            && let [first, rest @ ..] = &plan(before)[..]
        {
            self.opened.insert(Slot { lane, height: rest.len() }, opening(before, first));
        }
    }

    /// Where the block stands that the move `own` ends or breaks.
    pub fn ended(&self, own: &str, lane: usize, before: &dyn Subject) -> Option<Location> {
        let depth = match own {
            "execute end" | "execute wake" => 0,
            _ => label::breaks_block(own).then(|| before.broken_block())??,
        };
        let steps = plan(before);
        Some(
            self.opening_of(Slot { lane, height: steps.len().checked_sub(depth + 1)? }, before, &steps[depth])?
                .location,
        )
    }

    /// `None` if the step is no end.
    fn opening_of(&self, slot: Slot, lane: &dyn Subject, end: &StepView) -> Option<Opening> {
        let word = end.ends?.word();
        Some(self.opened.get(&slot).filter(|it| it.word == word).cloned().unwrap_or_else(|| opening(lane, end)))
    }

    /// The blocks that were around a failure, and what it did to each. Empty if `own` is no failure.
    pub fn at_failure(&self, own: &str, lane: usize, before: &dyn Subject, pool: &mut Pool) -> usize {
        if !label::is_failure(own) {
            return pool.list(&[]);
        }
        let broken = before.broken_block().filter(|_| label::breaks_block(own));
        let catcher = before.catcher(broken.map_or(0, |depth| depth + 1));
        let fate = |depth| match catcher {
            _ if broken == Some(depth) => Fate::Broken,
            Some(catcher) if catcher == depth => Fate::Catches,
            Some(catcher) if catcher < depth => Fate::Open,
            _ => Fate::Dropped,
        };
        self.around(lane, before, fate, pool)
    }

    /// For each lane with a plan: its number, its blocks, and its running action if it has one.
    pub fn of_lanes(&self, agent: &dyn Subject, pool: &mut Pool) -> usize {
        let busy = agent.first_steps().into_iter().enumerate().filter_map(|(lane, first)| Some((lane, first?)));
        let lanes = busy.take(MOST_ROWS).map(|(number, first)| {
            in_lane(agent, number, |lane| {
                let mut fields = vec![number, self.around(number, lane, |_| Fate::Open, pool)];
                fields.extend(lane.is_running().then(|| pool.text(&first.text)));
                pool.list(&fields)
            })
        });
        let lanes = Vec::from_iter(lanes);
        pool.list(&lanes)
    }

    /// Outermost first.
    fn around(&self, number: usize, lane: &dyn Subject, fate: impl Fn(usize) -> Fate, pool: &mut Pool) -> usize {
        let (steps, mut blocks) = (plan(lane), Vec::new());
        for (height, (depth, step)) in steps.iter().enumerate().rev().enumerate() {
            let Some(Opening { head, location, .. }) = self.opening_of(Slot { lane: number, height }, lane, step)
            else {
                continue;
            };
            let mut fields =
                vec![pool.text(&head), pool.text(location.file), location.line as usize, fate(depth) as usize];
            fields.extend(matches!(step.ends, Some(Block::Sleep | Block::Within)).then_some(step.ticks as usize));
            blocks.push(pool.list(&fields));
        }
        pool.list(&blocks)
    }
}
