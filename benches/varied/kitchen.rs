//! Typed goals with several methods and a failure condition. A tick is perhaps a percept, then one step.

use kitchen::{Action, Agent, Belief, Event, Goal, Order};

dribble_agent::include_agent!("varied/kitchen.agent");

const ORDERS: usize = 16;

#[derive(Clone, Copy)]
enum Percept {
    Place { order: u8, vegan: bool },
    Cancel(u8),
    Oven(bool),
}

#[derive(Clone, Copy, Debug)]
enum Act {
    Ladle(u8),
    Chop(u8),
    Roast(u8),
    Plate(u8),
    Simmer,
}

#[derive(Clone, Copy, PartialEq)]
enum Dish {
    Stew,
    Roast,
    Salad,
}

/// How far the `pot` goal is through its round.
#[derive(Clone, Copy, Default)]
enum Pot {
    #[default]
    Ready,
    Chosen,
    Ran,
    Finished,
}

/// Makes each of the agent's transitions, the bookkeeping ones too.
#[derive(Default)]
struct Kitchen {
    open: u16,
    /// Plated or cancelled.
    over: u16,
    vegan: u16,
    /// The orders that found the pot empty.
    missed_stew: u16,
    dish: [Option<Dish>; ORDERS],
    next: Option<Act>,
    stew: u8,
    oven_hot: bool,
    pot: Pot,
}

impl Kitchen {
    fn new() -> Self {
        Self { stew: 6, ..Self::default() }
    }

    #[inline]
    fn perceive(&mut self, percept: Percept) {
        match percept {
            Percept::Place { order, vegan } => {
                self.open |= 1 << order;
                self.over &= !(1 << order);
                self.vegan = self.vegan & !(1 << order) | u16::from(vegan) << order;
            }
            Percept::Cancel(order) => self.over |= 1 << order,
            Percept::Oven(hot) => self.oven_hot = hot,
        }
    }

    #[inline]
    fn cook(&mut self, order: u8, act: &mut impl FnMut(Act)) {
        let dish = &mut self.dish[usize::from(order)];
        match dish {
            None if (self.vegan | self.missed_stew) >> order & 1 == 0 && self.stew > 0 => *dish = Some(Dish::Stew),
            None => *dish = Some(if self.oven_hot { Dish::Roast } else { Dish::Salad }),
            Some(Dish::Stew) if self.stew == 0 => (*dish, self.missed_stew) = (None, self.missed_stew | 1 << order),
            Some(Dish::Stew) => {
                act(Act::Ladle(order));
                (self.stew, self.over) = (self.stew - 1, self.over | 1 << order);
            }
            Some(_) => self.next = Some(Act::Chop(order)),
        }
    }

    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        if self.open & self.over != 0 {
            let order = (self.open & self.over).trailing_zeros() as u8;
            self.open &= !(1 << order);
            self.missed_stew &= !(1 << order);
            self.dish[usize::from(order)] = None;
            self.next.take_if(|next| matches!(*next, Act::Chop(it) | Act::Roast(it) | Act::Plate(it) if it == order));
        } else if let Some(action) = self.next.take() {
            act(action);
            match action {
                Act::Chop(it) if self.dish[usize::from(it)] == Some(Dish::Roast) => self.next = Some(Act::Roast(it)),
                Act::Chop(order) | Act::Roast(order) => self.next = Some(Act::Plate(order)),
                Act::Plate(order) | Act::Ladle(order) => self.over |= 1 << order,
                Act::Simmer => {}
            }
        } else if self.open != 0 {
            self.cook(self.open.trailing_zeros() as u8, act);
        } else {
            self.pot = match self.pot {
                Pot::Ready if self.stew > 0 => return false,
                Pot::Ready => Pot::Chosen,
                Pot::Chosen => {
                    act(Act::Simmer);
                    self.stew = 6;
                    Pot::Ran
                }
                Pot::Ran => Pot::Finished,
                Pot::Finished => Pot::Ready,
            };
        }
        true
    }
}

fn by_hand(ticks: &[Option<Percept>], mut act: impl FnMut(Act)) -> u64 {
    let (mut kitchen, mut steps) = (Kitchen::new(), 0);
    for &tick in ticks {
        if let Some(percept) = tick {
            kitchen.perceive(percept);
        }
        steps += u64::from(kitchen.step(&mut act));
    }
    steps
}

fn agent(ticks: &[Option<Percept>], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    let named = |order: u8| Order::new(order.into()).unwrap();
    for &tick in ticks {
        match tick {
            Some(Percept::Place { order, vegan }) => {
                agent.set(Belief::Vegan(named(order)), vegan).unwrap();
                agent.observe(Event::Place(named(order))).unwrap();
                agent.activate(Goal::Meal(named(order)));
            }
            Some(Percept::Cancel(order)) => agent.observe(Event::Cancel(named(order))).unwrap(),
            Some(Percept::Oven(hot)) => agent.set(Belief::OvenHot, hot).unwrap(),
            None => {}
        }
        steps += u64::from(agent.step(&mut host).is_ok());
    }
    steps
}

fn main() {
    // An order's number is used again only once it is closed.
    let mut kitchen = Kitchen::new();
    let ticks = timing::input(1 << 17, |rng| {
        let order = rng.below(ORDERS) as u8;
        let tick = match rng.below(24) {
            0..5 if kitchen.open >> order & 1 == 0 => Some(Percept::Place { order, vegan: rng.one_in(4) }),
            5 | 6 => Some(Percept::Cancel(order)),
            7 => Some(Percept::Oven(rng.one_in(2))),
            _ => None,
        };
        tick.into_iter().for_each(|percept| kitchen.perceive(percept));
        kitchen.step(&mut |_| {});
        tick
    });
    timing::compare!(&ticks[..], agent, by_hand, Agent, Kitchen);
}
