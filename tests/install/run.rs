mod program {
    include!("lamp.rs");
}

fn main() {
    let mut agent = program::lamp::Agent::new();
    while let Ok(transition) = agent.step(&mut ()) {
        println!("{transition}");
    }
}
