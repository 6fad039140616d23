//! After errors the module is still there, so none of the Rust code here adds one.

dribble_agent::agent! {
    pub mod robot {
        type Room = Hall | Yard;
        type Level = 9..=0;
        const LOW = Hall;
        pred at(one Room), battery(one Level), seen(Rom);
        action drive(to: Room) if at(from) and from != to { +at(to) }
        action charge(to: Level) { +battery(to) }
        event bump(into: Room) { +at(into) -at(into) }
        achieve home(r: Room): at(Home);
        goal at(Hall) && !at(Hall);
        rule go: G(at(r)) => drive(r);
        check arrives: eventually at(Moon);
    }
}

use robot::{Action, Agent, Belief, Event, Goal, Level, Room};

fn main() {
    let mut agent = Agent::new();
    let level = Level::new(3).unwrap();
    agent.update([Belief::At(Room::Hall), Belief::Battery(level), Belief::Seen(Room::Yard)]).unwrap();
    agent.observe(Event::Bump(Room::Yard)).unwrap();
    agent.activate(Goal::Home(Room::Hall));
    match agent.step(&mut ()).unwrap().action() {
        Some(Action::Drive(room)) => println!("{room} {}", robot::LOW),
        Some(Action::Charge(level)) => println!("{}", level.get()),
        None => {}
    }
}
