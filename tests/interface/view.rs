//! `agent.view()`.

use dribble_agent::agent;
use dribble_agent::prelude::*;
use world::{Agent, Belief, Block, Height, Place};

const BLOCKS: [Block; 3] = [Block::A, Block::B, Block::C];

agent! {
    mod world {
        #![allow(warnings)]
        type Block = A | B | C;
        type Place = Block | Floor;
        type Height = -1..=3;

        pred lit, on(Block, one Place), height(one Height), type(Block);
        static pred heavy(Block);
        open pred wet(Block), raining;
        def clear(b: Block) = !on(_, b);
        def above(x: Block, y: Place) = on(x, y) || (on(x, z) && above(z, y));
        def soaked = forall b: Block { wet(b) };
        def high = height(h) && h > 1;

        believe on(A, B) && on(B, Floor) && heavy(B) && height(-1);
        law raining -> wet(A);
    }
}

#[test]
fn closed_predicates_and_defs_give_truths_and_values() {
    let mut agent = Agent::new();
    let view = agent.view();
    assert_eq!(BLOCKS.map(|it| view.on(it)), [Some(Place::B), Some(Place::Floor), None]);
    assert_eq!(BLOCKS.map(|it| view.heavy(it)), [false, true, false]);
    assert_eq!(BLOCKS.map(|it| view.clear(it)), [true, false, true]);
    assert_eq!(BLOCKS.map(|it| view.above(it, Place::Floor)), [true, true, false]);
    assert_eq!((view.lit(), view.high(), view.height(), view.r#type(Block::A)), (false, false, Height::new(-1), false));

    agent.update([Belief::Lit, Belief::Height(Height::new(2).unwrap()), Belief::On(Block::C, Place::A)]).unwrap();
    let view = agent.view();
    assert!(view.lit() && view.high() && view.above(Block::C, Place::Floor) && !view.clear(Block::A));
}

#[test]
fn an_open_atom_is_true_false_or_unknown() {
    let mut agent = Agent::new();
    assert_eq!((agent.view().wet(Block::A), agent.view().soaked()), (None, None));
    agent.update([Belief::Raining.into(), !Belief::Wet(Block::B)]).unwrap();
    assert_eq!(BLOCKS.map(|it| agent.view().wet(it)), [Some(true), Some(false), None]);
    assert_eq!(agent.view().soaked(), Some(false));
    agent.update(BLOCKS.map(Belief::Wet)).unwrap();
    assert_eq!(agent.view().soaked(), Some(true));
}
