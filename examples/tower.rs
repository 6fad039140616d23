//! Dribble's tower builder (van Riemsdijk 2002, section 4.3): each transition, and the blocks after each move.

use dribble_agent::{Stop, agent};
use tower::{Agent, Belief, Block, Place};

agent! {
    /// Stacks blocks until the tower stands.
    mod tower {
        type Block = A | B | C;
        type Place = Block | Floor;

        pred on(Block, one Place);
        def clear(z: Place) = z == Floor || !on(_, z);

        believe on(C, A) && on(A, Floor) && on(B, Floor);
        goal on(A, B) && on(B, C) && on(C, Floor);

        action move(x: Block, y: Place, z: Place) if on(x, y) && clear(x) && clear(z) { +on(x, z); }

        // Plan to put a block where the goal wants it, then mend the plan while something is in the way.
        rule build: on(x, y) && G(on(x, z)) => { move(x, y, z) }
        revise free_source: { move(x, y, z) } if on(a, x) => { move(a, x, Floor); move(x, y, z) }
        revise free_target: { move(x, y, z) } if z != Floor && on(a, z) => { move(a, z, Floor); move(x, y, z) }

        // `cargo test --example tower` explores every order in which the rules could fire.
        #[any]
        check succeeds: eventually done;
    }
}

/// Each stack stands in the column of its lowest block.
fn draw(agent: &Agent) -> String {
    let block_on = |place: Place| Block::all().find(|&block| agent.believes(Belief::On(block, place)));
    let stack_from = |lowest: Block| -> Vec<Block> {
        let lowest = agent.believes(Belief::On(lowest, Place::Floor)).then_some(lowest);
        std::iter::successors(lowest, |&below| block_on(below.into())).collect()
    };
    let stacks: Vec<_> = Block::all().map(stack_from).collect();

    let mut picture = String::new();
    for level in (0..stacks.iter().map(Vec::len).max().unwrap_or(0)).rev() {
        let cell = |stack: &Vec<Block>| stack.get(level).map_or("   ".to_owned(), |block| format!("[{block}]"));
        let row: Vec<_> = stacks.iter().map(cell).collect();
        picture += &format!("    {}\n", row.join(" ").trim_end());
    }
    picture + "    ===========\n"
}

fn story() -> String {
    let mut agent = Agent::new();
    let mut story = draw(&agent);
    let stop: Stop = loop {
        // The host `()` lets every action succeed at once.
        match agent.step(&mut ()) {
            Ok(transition) => {
                let plan: Vec<_> = agent.plan().map(|step| step.to_string()).collect();
                story += &format!("{transition:36} plan: [{}]\n", plan.join("; "));
                if transition.action().is_some() {
                    story += &draw(&agent);
                }
            }
            Err(stop) => break stop,
        }
    };
    story + &format!("{stop}\n")
}

fn main() {
    print!("{}", story());
}

#[test]
fn the_tower_stands_after_five_moves() {
    let story = story();
    assert!(story.starts_with("    [C]\n    [A] [B]\n    ===========\nrule build(A, Floor, B) "), "{story}");
    assert!(story.contains("plan: [move(C, A, Floor); move(A, Floor, B)]"), "{story}");
    assert_eq!(story.matches("execute move").count(), 5);
    assert!(story.ends_with("            [A]\n            [B]\n            [C]\n    ===========\ndone\n"), "{story}");
}
