//! The protocol machine in plain Rust.

use super::tcp::{Input, Segment, State};
use timing::Rng;

/// The baseline borrows the generated enums, which are plain ones.
#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
pub enum Act {
    Send(Segment),
    Deliver,
    Enter(State),
    Ignore,
}

#[inline]
pub fn step(state: &mut State, input: Input, act: &mut impl FnMut(Act)) {
    use State::*;
    let (reply, next) = match (*state, input) {
        (Established, Input::Data) => {
            act(Act::Send(Segment::Ack));
            return act(Act::Deliver);
        }
        (Closed, Input::Accept) => (None, Listen),
        (Closed, Input::Connect) => (Some(Segment::Syn), SynSent),
        (Listen | SynSent, Input::Syn) => (Some(Segment::SynAck), SynReceived),
        (SynSent, Input::SynAck) => (Some(Segment::Ack), Established),
        (SynReceived, Input::Ack) => (None, Established),
        (Established, Input::Close) => (Some(Segment::Fin), FinWait1),
        (Established, Input::Fin) => (Some(Segment::Ack), CloseWait),
        (FinWait1, Input::Ack) => (None, FinWait2),
        (FinWait1, Input::Fin) => (Some(Segment::Ack), Closing),
        (FinWait2, Input::Fin) => (Some(Segment::Ack), TimeWait),
        (CloseWait, Input::Close) => (Some(Segment::Fin), LastAck),
        (Closing, Input::Ack) => (None, TimeWait),
        (LastAck, Input::Ack) | (TimeWait, Input::Timeout) | (_, Input::Rst) => (None, Closed),
        _ => return act(Act::Ignore),
    };
    if let Some(segment) = reply {
        act(Act::Send(segment));
    }
    act(Act::Enter(next));
    *state = next;
}

/// Nine inputs in ten make sense in the state that they meet, and most in a connection are data.
pub fn next_input(state: &mut State, all: &[Input], rng: &mut Rng) -> Input {
    let stray = rng.one_in(10);
    loop {
        let data = *state == State::Established && !stray && !rng.one_in(8);
        let input = if data { Input::Data } else { all[rng.below(all.len())] };
        let (mut next, mut ignored) = (*state, false);
        step(&mut next, input, &mut |action| ignored = matches!(action, Act::Ignore));
        if stray || (!ignored && input != Input::Rst) {
            *state = next;
            return input;
        }
    }
}
