//! A tick is one member's vote, then one step. The baseline keeps a counter.

use timing::Bits;
use vote::{Action, Agent, Belief, Member};

dribble_agent::include_agent!("numbers/vote.agent");

const MEMBERS: usize = 500;

#[derive(Clone, Copy)]
struct Ballot {
    member: u16,
    aye: bool,
}

#[derive(Debug)]
enum Act {
    Carry,
    Repeal,
}

struct Chamber {
    ayes: Bits<{ MEMBERS.div_ceil(64) }>,
    count: u16,
    stands: bool,
}

fn by_hand(ballots: &[Ballot], mut act: impl FnMut(Act)) -> u64 {
    let mut chamber = Chamber { ayes: Bits::EMPTY, count: 0, stands: false };
    for &Ballot { member, aye } in ballots {
        chamber.count = chamber.count + u16::from(aye) - u16::from(chamber.ayes.get(member.into()));
        chamber.ayes.put(member.into(), aye);
        if chamber.stands != (chamber.count > 250) {
            act(if chamber.stands { Act::Repeal } else { Act::Carry });
            chamber.stands = !chamber.stands;
        }
    }
    ballots.len() as u64
}

/// Most steps make no transition, so this counts ticks.
fn agent(ballots: &[Ballot], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host) = (Agent::new(), timing::host(act));
    for &Ballot { member, aye } in ballots {
        agent.set(Belief::Aye(Member::new(member.into()).unwrap()), aye).unwrap();
        _ = agent.step(&mut host);
    }
    ballots.len() as u64
}

fn main() {
    let ballots = timing::input(1 << 18, |rng| Ballot { member: rng.below(MEMBERS) as u16, aye: rng.one_in(2) });
    timing::compare!(&ballots[..], agent, by_hand, Agent, Chamber);
}
