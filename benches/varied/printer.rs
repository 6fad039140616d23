//! A plan with `if`, `while` and `wait`, and `revise` rules. A tick is perhaps a percept, then one step.

use printer::{Action, Agent, Belief, Event, Pages};

dribble_agent::include_agent!("varied/printer.agent");

#[derive(Clone, Copy)]
enum Percept {
    Submit(u8),
    Refill,
    Warm(bool),
    Duplex(bool),
}

#[derive(Clone, Copy, Debug)]
enum Act {
    Heat,
    AskForPaper,
    Feed,
    Fuse,
    Flip,
    Eject,
}

/// What comes next.
#[derive(Clone, Copy, Default)]
enum Stage {
    #[default]
    Idle,
    CheckFuser,
    Heat,
    AwaitHeat,
    CheckPages,
    Sheet,
    Feed,
    Ask,
    AwaitPaper,
    Front,
    Flip,
    LastSide,
    Eject,
}

#[derive(Default)]
struct Printer {
    stage: Stage,
    pages: u8,
    sheets: u8,
    warm: bool,
    duplex: bool,
    both_sides: bool,
}

impl Printer {
    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        let mut after = |action, next| {
            act(action);
            next
        };
        self.stage = match self.stage {
            Stage::Idle if self.pages > 0 => Stage::CheckFuser,
            Stage::CheckFuser | Stage::AwaitHeat if self.warm => Stage::CheckPages,
            Stage::CheckFuser => Stage::Heat,
            Stage::Heat => after(Act::Heat, Stage::AwaitHeat),
            Stage::CheckPages if self.pages > 0 => Stage::Sheet,
            Stage::CheckPages => Stage::Eject,
            Stage::Sheet => {
                self.both_sides = self.duplex && self.pages > 1;
                Stage::Feed
            }
            Stage::Feed if self.sheets == 0 => Stage::Ask,
            Stage::Feed => {
                self.sheets -= 1;
                after(Act::Feed, if self.both_sides { Stage::Front } else { Stage::LastSide })
            }
            Stage::Ask => after(Act::AskForPaper, Stage::AwaitPaper),
            Stage::AwaitPaper if self.sheets > 0 => Stage::Feed,
            Stage::Front => {
                self.pages -= 1;
                after(Act::Fuse, Stage::Flip)
            }
            Stage::Flip => after(Act::Flip, Stage::LastSide),
            Stage::LastSide => {
                self.pages -= 1;
                after(Act::Fuse, Stage::CheckPages)
            }
            Stage::Eject => after(Act::Eject, Stage::Idle),
            Stage::Idle | Stage::AwaitHeat | Stage::AwaitPaper => return false,
        };
        true
    }
}

fn by_hand(ticks: &[Option<Percept>], mut act: impl FnMut(Act)) -> u64 {
    let (mut printer, mut steps) = (Printer { sheets: 50, ..Printer::default() }, 0);
    for &tick in ticks {
        match tick {
            Some(Percept::Submit(pages)) if printer.pages == 0 => printer.pages = pages,
            Some(Percept::Refill) if printer.sheets == 0 => printer.sheets = 50,
            Some(Percept::Warm(warm)) => printer.warm = warm,
            Some(Percept::Duplex(duplex)) => printer.duplex = duplex,
            _ => {}
        }
        steps += u64::from(printer.step(&mut act));
    }
    steps
}

fn agent(ticks: &[Option<Percept>], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    for &tick in ticks {
        // A job is refused while another is printing, and paper while the tray has some.
        match tick {
            Some(Percept::Submit(pages)) => _ = agent.observe(Event::Submit(Pages::new(pages.into()).unwrap())),
            Some(Percept::Refill) => _ = agent.observe(Event::Refill),
            Some(Percept::Warm(warm)) => agent.set(Belief::Warm, warm).unwrap(),
            Some(Percept::Duplex(duplex)) => agent.set(Belief::Duplex, duplex).unwrap(),
            None => {}
        }
        steps += u64::from(agent.step(&mut host).is_ok());
    }
    steps
}

fn main() {
    let ticks = timing::input(1 << 18, |rng| match rng.below(24) {
        0 | 1 => Some(Percept::Submit(1 + rng.below(20) as u8)),
        2 => Some(Percept::Refill),
        3 => Some(Percept::Warm(!rng.one_in(4))),
        4 => Some(Percept::Duplex(rng.one_in(2))),
        _ => None,
    });
    timing::compare!(&ticks[..], agent, by_hand, Agent, Printer);
}
