//! `sense`, against the `set` calls that a user would write. Those are the side `by_hand`.

use sentry::{Action, Agent, Belief, Enemy, Percent};
use timing::Sides;

struct Frame {
    celsius: f32,
    volts: f32,
    metres_to: [f32; 16],
}

dribble_agent::agent! {
    mod sentry {
        #![world(Frame)]
        type Enemy = 0..16;
        type Percent = 0..=100;

        input pred hot = |w| w.celsius > 80.5;
        input pred near(Enemy) = |w, e| w.metres_to[e.get() as usize] < 2.5;
        input pred charge(one Percent) = |w| Percent::saturating(w.volts * 7.2);

        action zap(e: Enemy);
        action cool;
        rule overheated: hot => do cool;
        rule defend: near(e) && charge(n) && n > 20 => do zap(e);
    }
}

#[inline(always)]
fn run(frames: &[Frame], act: impl FnMut(Action), perceive: impl Fn(&mut Agent, &Frame)) -> u64 {
    let (mut agent, mut host) = (Agent::new(), timing::host(act));
    for frame in frames {
        perceive(&mut agent, frame);
        _ = agent.step(&mut host);
    }
    frames.len() as u64
}

fn by_sense(frames: &[Frame], act: impl FnMut(Action)) -> u64 {
    run(frames, act, |agent, frame| agent.sense(frame).unwrap())
}

fn by_set(frames: &[Frame], act: impl FnMut(Action)) -> u64 {
    run(frames, act, |agent, frame| {
        agent.set(Belief::Hot, frame.celsius > 80.5).unwrap();
        for (number, &metres) in (0..).zip(&frame.metres_to) {
            agent.set(Belief::Near(Enemy::new(number).unwrap()), metres < 2.5).unwrap();
        }
        agent.set(Belief::Charge(Percent::saturating(frame.volts * 7.2)), true).unwrap();
    })
}

fn main() {
    let frames = timing::input(1 << 12, |rng| {
        let mut up_to = |most: usize| rng.below(10 * most) as f32 / 10.0;
        Frame { celsius: up_to(90), volts: up_to(14), metres_to: std::array::from_fn(|_| up_to(30)) }
    });
    let frames = &frames[..];
    let agreed = || {
        let (mut sensed, mut set) = (Vec::new(), Vec::new());
        by_sense(frames, |action| sensed.push(action));
        by_set(frames, |action| set.push(action));
        assert!(sensed == set && !set.is_empty());
        frames.len() as u64
    };
    let consume = |action| _ = std::hint::black_box(action);
    let timed = Sides { agent: &(|| by_sense(frames, consume)) as _, by_hand: &(|| by_set(frames, consume)) as _ };
    let bytes = Sides { agent: size_of::<Agent>(), by_hand: size_of::<Agent>() };
    timing::Comparison { name: "sense", bytes, agreed: &agreed, timed }.run();
}
