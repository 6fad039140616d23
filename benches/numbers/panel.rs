//! One tick in sixteen sets a contact, and each makes one step. The baseline keeps a word of dirty flags.

use panel::{Action, Agent, Belief, Contact};

dribble_agent::include_agent!("numbers/panel.agent");

#[derive(Clone, Copy)]
struct Reading {
    contact: u8,
    is_closed: bool,
}

#[derive(Debug)]
#[expect(dead_code, reason = "the host reads the field")]
enum Act {
    Report(u8),
}

struct Panel {
    closed: u64,
    dirty: u64,
}

fn by_hand(ticks: &[Option<Reading>], mut act: impl FnMut(Act)) -> u64 {
    let mut panel = Panel { closed: 0, dirty: 0 };
    for &tick in ticks {
        if let Some(Reading { contact, is_closed }) = tick {
            let closed = panel.closed & !(1 << contact) | u64::from(is_closed) << contact;
            panel = Panel { closed, dirty: (panel.dirty | !panel.closed) & closed };
        }
        if panel.dirty != 0 {
            act(Act::Report(panel.dirty.trailing_zeros() as u8));
            panel.dirty &= panel.dirty - 1;
        }
    }
    ticks.len() as u64
}

/// Most steps make no transition, so this counts ticks.
fn agent(ticks: &[Option<Reading>], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host) = (Agent::new(), timing::host(act));
    for &tick in ticks {
        if let Some(Reading { contact, is_closed }) = tick {
            agent.set(Belief::Closed(Contact::new(contact.into()).unwrap()), is_closed).unwrap();
        }
        _ = agent.step(&mut host);
    }
    ticks.len() as u64
}

fn main() {
    let reading = |rng: &mut timing::Rng| Reading { contact: rng.below(64) as u8, is_closed: rng.one_in(2) };
    let ticks = timing::input(1 << 18, |rng| rng.one_in(16).then(|| reading(rng)));
    timing::compare!(&ticks[..], agent, by_hand, Agent, Panel);
}
