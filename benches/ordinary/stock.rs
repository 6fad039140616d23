//! A large agent. A tick clones it to try out a recall, runs the clone, and then reads all its `beliefs()`.

use std::hint::black_box;
use stock::{Action, Agent, Belief, Cents, Product, Shelf};
use timing::{Bits, ones};

dribble_agent::include_agent!("ordinary/stock.agent");

const SHELVES: usize = 200;
const PRODUCTS: usize = 200;
const WORDS: usize = PRODUCTS.div_ceil(64);

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Fetch(u16, u16),
    Shelve(u16, u16),
}

#[derive(Clone)]
struct Stock {
    stored: [Bits<WORDS>; SHELVES],
    recalled: Bits<WORDS>,
    price: [Option<u16>; PRODUCTS],
}

#[inline]
fn members(set: &Bits<WORDS>) -> impl Iterator<Item = usize> {
    (0..WORDS).flat_map(|at| ones(set.0[at]).map(move |bit| at * 64 + bit))
}

impl Stock {
    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        let place = |product| (1..SHELVES).find(|&shelf| self.stored[shelf].get(product)).map(|it| (it, product));
        let Some((shelf, product)) = members(&self.recalled).find_map(place) else { return false };
        act(Act::Fetch(shelf as u16, product as u16));
        self.stored[shelf].put(product, false);
        act(Act::Shelve(0, product as u16));
        self.stored[0].put(product, true);
        true
    }

    /// The sum of the arguments of all that is believed.
    fn checksum(&self) -> usize {
        let stored = self.stored.iter().enumerate().flat_map(|(shelf, row)| members(row).map(move |it| shelf + it));
        let prices = self.price.iter().enumerate().filter_map(|(product, &it)| Some(product + usize::from(it?)));
        stored.chain(members(&self.recalled)).chain(prices).sum()
    }
}

fn checksum(agent: &Agent) -> usize {
    let arguments = agent.beliefs().map(|literal| match literal.belief() {
        Belief::Stored(shelf, product) => shelf.get() + product.get(),
        Belief::Recalled(product) => product.get(),
        Belief::Price(product, cents) => product.get() + cents.get(),
    });
    arguments.sum::<i32>() as usize
}

struct Input {
    agent: Agent,
    stock: Stock,
    recalls: Vec<usize>,
}

fn by_hand(input: &Input, mut act: impl FnMut(Act)) -> u64 {
    let mut steps = 0;
    for &product in &input.recalls {
        let mut trial = input.stock.clone();
        trial.recalled.put(product, true);
        while trial.step(&mut act) {
            steps += 1;
        }
        black_box(trial.checksum());
    }
    steps
}

fn product(number: usize) -> Product {
    Product::new(number as i32).unwrap()
}

fn agent(input: &Input, act: impl FnMut(Action)) -> u64 {
    let (mut host, mut steps) = (timing::host(act), 0);
    for &recalled in &input.recalls {
        let mut trial = input.agent.clone();
        trial.set(Belief::Recalled(product(recalled)), true).unwrap();
        steps += trial.run(&mut host, 1000).steps;
        black_box(checksum(&trial));
    }
    steps
}

fn main() {
    let mut input = Input {
        agent: Agent::new(),
        stock: Stock { stored: [Bits::EMPTY; SHELVES], recalled: Bits::EMPTY, price: [None; PRODUCTS] },
        recalls: timing::input(16, |rng| rng.below(PRODUCTS)),
    };
    let mut rng = timing::Rng(1);
    for number in 0..PRODUCTS {
        let cents = rng.below(1000);
        input.agent.set(Belief::Price(product(number), Cents::new(cents as i32).unwrap()), true).unwrap();
        input.stock.price[number] = Some(cents as u16);
        for shelf in [(); 3].map(|()| rng.below(SHELVES)) {
            input.agent.set(Belief::Stored(Shelf::new(shelf as i32).unwrap(), product(number)), true).unwrap();
            input.stock.stored[shelf].put(number, true);
        }
    }
    assert_eq!(checksum(&input.agent), input.stock.checksum());
    timing::compare!(&input, agent, by_hand, Agent, Stock);
}
