//! Runs a battle of 100,000 soldiers without a window, prints the time of a frame, and draws the last one.

use mine::battle::{Army, HEIGHT, IsStanding, Minds, Position, Soldier, WIDTH, frame, muster, soldier};
use std::error::Error;
use std::time::Instant;

const SOLDIERS: usize = 100_000;
const FRAMES: u32 = 400;

fn main() -> Result<(), Box<dyn Error>> {
    let (mut world, mut frame, start) = (muster(SOLDIERS), frame(), Instant::now());
    (0..FRAMES).for_each(|_| frame.run(&mut world));
    let (each, minds) = (start.elapsed() / FRAMES, world.resource::<Minds>());
    println!("{SOLDIERS} soldiers, {}", soldier::Population::STORAGE);
    println!("a frame takes {each:.2?}, of which thinking takes {:.2?}", minds.thinking / FRAMES);

    let (healths, mut pixels) = (minds.healths(), vec![[246, 243, 232]; WIDTH * HEIGHT]);
    for (soldier, position, army, is_standing) in
        world.query::<(&Soldier, &Position, &Army, &IsStanding)>().iter(&world)
    {
        let is_wounded = healths[soldier.0].is_some_and(|health| health.get() < 70);
        pixels[position.y as usize * WIDTH + position.x as usize] = match (army, is_wounded) {
            _ if !is_standing.0 => [30, 30, 30],
            (Army::Red, false) => [200, 50, 40],
            (Army::Red, true) => [245, 170, 30],
            (Army::Blue, false) => [40, 80, 190],
            (Army::Blue, true) => [40, 200, 200],
        };
    }
    let path = std::env::args().nth(1).unwrap_or_else(|| "battle.png".to_owned());
    let file = std::fs::File::create(&path).map_err(|error| format!("cannot write {path}: {error}"))?;
    let mut encoder = png::Encoder::new(file, WIDTH as u32, HEIGHT as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.write_header()?.write_image_data(pixels.as_flattened())?;
    println!("wrote {path}");
    Ok(())
}
