//! The navigator as a tree of `bonsai-bt`. That has no retry, so attempts are alternatives. Its leaves watch their own
//! timeouts and the guard, which spares the tree a parallel node above each.

use crate::course::{Action as Act, Tick};
use bonsai_bt::{Action, ActionArgs, BT, Behavior, Event, Failure, RUNNING, Select, Sequence, Success, UpdateArgs};
use dribble_agent::Outcome;

#[derive(Clone, Copy)]
enum Leaf {
    IsOrdered,
    IsLocalised,
    /// Succeeds if it is this recovery's turn, and moves the turn on.
    TakeTurn(u8),
    Do(Act),
    Drive {
        action: Act,
        within: u8,
    },
    Move(Act),
    Pause,
    Fail,
}

#[derive(Default)]
struct Blackboard {
    is_ordered: bool,
    next_recovery: u8,
    /// Of the leaf that is running.
    ticks_left: Option<u8>,
}

fn tree() -> Behavior<Leaf> {
    let sequence = |leaves: &[Leaf]| Sequence(leaves.iter().copied().map(Action).collect());
    let twice = |action, within, clear| {
        let cleared = sequence(&[Leaf::IsLocalised, Leaf::Do(clear), Leaf::Fail]);
        Select(vec![Select(vec![sequence(&[Leaf::IsLocalised, Leaf::Drive { action, within }]), cleared]); 2])
    };
    let recover = Select(vec![
        sequence(&[Leaf::TakeTurn(0), Leaf::Do(Act::ClearLocal), Leaf::Do(Act::ClearGlobal)]),
        sequence(&[Leaf::TakeTurn(1), Leaf::Move(Act::Spin)]),
        sequence(&[Leaf::TakeTurn(2), Leaf::Pause]),
        sequence(&[Leaf::TakeTurn(3), Leaf::Move(Act::BackUp)]),
    ]);
    let drive =
        Sequence(vec![twice(Act::ComputePath, 10, Act::ClearGlobal), twice(Act::FollowPath, 60, Act::ClearLocal)]);
    let attempts = Select(vec![Select(vec![drive, Sequence(vec![recover, Action(Leaf::Fail)])]); 6]);
    let navigate = Select(vec![attempts, Action(Leaf::Do(Act::GiveUp))]);
    Behavior::While(Box::new(Behavior::WaitForever), vec![Action(Leaf::IsOrdered), navigate])
}

impl Blackboard {
    /// The ticks that a lasting leaf has left, or `None` if it starts now.
    fn count_down(&mut self, from: u8) -> Option<u8> {
        let left = self.ticks_left.map(|left| left - 1);
        self.ticks_left = left.or(Some(from));
        left
    }

    /// Whether the leaf succeeds. `None` while it runs.
    fn visit(&mut self, leaf: Leaf, tick: Tick, act: &mut impl FnMut(Act)) -> Option<bool> {
        let has_ended = tick.outcome != Outcome::Running;
        let result = match leaf {
            Leaf::IsOrdered => self.is_ordered.then_some(true)?,
            Leaf::IsLocalised => tick.is_localised,
            Leaf::TakeTurn(recovery) if recovery == self.next_recovery => {
                self.next_recovery = (recovery + 1) % 4;
                true
            }
            Leaf::TakeTurn(_) | Leaf::Fail => false,
            Leaf::Do(action) => {
                act(action);
                self.is_ordered &= action != Act::GiveUp;
                true
            }
            Leaf::Drive { action, within } => {
                act(action);
                let is_broken = self.count_down(within)? == 0 || !tick.is_localised;
                let is_done = (is_broken || has_ended).then_some(!is_broken && tick.outcome == Outcome::Done)?;
                self.is_ordered &= !(is_done && action == Act::FollowPath);
                is_done
            }
            Leaf::Move(action) => {
                act(action);
                (self.count_down(30)? == 0 || has_ended).then_some(true)?
            }
            Leaf::Pause => (self.count_down(20)? == 0).then_some(true)?,
        };
        self.ticks_left = None;
        Some(result)
    }
}

pub fn run(ticks: &[Tick], mut act: impl FnMut(Act)) -> u64 {
    let (mut tree, event) = (BT::new(tree(), Blackboard::default()), Event::from(UpdateArgs { dt: 1.0 }));
    for &tick in ticks {
        tree.blackboard_mut().is_ordered |= tick.is_ordered;
        tree.tick(&event, &mut |ActionArgs { action, dt, .. }: ActionArgs<Event, Leaf>, board| {
            board
                .visit(*action, tick, &mut act)
                .map_or(RUNNING, |succeeds| (if succeeds { Success } else { Failure }, dt))
        });
    }
    ticks.len() as u64
}
