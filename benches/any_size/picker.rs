//! Goals from the host. In a tick it adopts four orders, and the agent runs until it has met them.

use crate::ITEMS;
use crate::picker::{Action, Agent, Belief, Item, Shelf};

const SHELVES: usize = 50;
const HELD: u8 = u8::MAX;

/// An item, and the shelf that it should be on.
type Order = (u16, u8);

#[derive(Clone, Copy, Debug)]
enum Act {
    Go(u8),
    Take(u16),
    Put(u16),
}

struct Picker {
    at: u8,
    lies: [u8; ITEMS],
    orders: [Order; 4],
    order_count: usize,
    /// The last step first.
    plan: [Act; 4],
    len: usize,
}

impl Picker {
    fn adopt(&mut self, order @ (item, shelf): Order) {
        if self.lies[usize::from(item)] != shelf && !self.orders[..self.order_count].contains(&order) {
            self.orders[self.order_count] = order;
            self.order_count += 1;
        }
    }

    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        if self.len == 0 {
            let Some(&(item, to)) = self.orders[..self.order_count].iter().min() else { return false };
            self.plan = [Act::Put(item), Act::Go(to), Act::Take(item), Act::Go(self.lies[usize::from(item)])];
            self.len = 4;
            return true;
        }
        self.len -= 1;
        let action = self.plan[self.len];
        act(action);
        match action {
            Act::Go(shelf) => self.at = shelf,
            Act::Take(item) => self.lies[usize::from(item)] = HELD,
            Act::Put(item) => {
                self.lies[usize::from(item)] = self.at;
                if let Some(met) = self.orders[..self.order_count].iter().position(|&it| it == (item, self.at)) {
                    self.order_count -= 1;
                    self.orders[met] = self.orders[self.order_count];
                }
            }
        }
        true
    }
}

fn by_hand(ticks: &[[Order; 4]], mut act: impl FnMut(Act)) -> u64 {
    let mut picker =
        Picker { at: 0, lies: [0; ITEMS], orders: [(0, 0); 4], order_count: 0, plan: [Act::Go(0); 4], len: 0 };
    let mut steps = 0;
    for orders in ticks {
        orders.iter().for_each(|&order| picker.adopt(order));
        while picker.step(&mut act) {
            steps += 1;
        }
    }
    steps
}

fn agent(ticks: &[[Order; 4]], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::new(), timing::host(act), 0);
    for orders in ticks {
        for &(item, shelf) in orders {
            // It is refused if the item is there already.
            _ = agent.adopt([Belief::Lies(Item::new(item.into()).unwrap(), Shelf::new(shelf.into()).unwrap())]);
        }
        steps += agent.run(&mut host, 1000).steps;
    }
    steps
}

pub fn compare() {
    let ticks = timing::input(1 << 11, |rng| [(); 4].map(|()| (rng.below(ITEMS) as u16, rng.below(SHELVES) as u8)));
    timing::compare!(&ticks[..], agent, by_hand, Agent, Picker);
}
