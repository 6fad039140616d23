//! A large agent that compares keyed `one` places. A tick is one `update` of eight quotes, and then the agent runs
//! until it rests.

use timing::Bits;
use trader::{Action, Agent, Belief, Cents, Stock};

dribble_agent::include_agent!("varied/trader.agent");

const STOCKS: usize = 320;
const WORDS: usize = STOCKS.div_ceil(64);

#[derive(Clone, Copy)]
struct Quote {
    stock: u16,
    price: u16,
}

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Buy(u16, u16),
    Sell(u16, u16),
    Report(u16),
}

#[derive(Clone, Copy)]
struct Position {
    price: u16,
    limit: u16,
    paid: Option<u16>,
}

/// Judges a stock whenever its position changes.
#[derive(Clone)]
struct Trader {
    book: [Position; STOCKS],
    losing: Bits<WORDS>,
    winning: Bits<WORDS>,
    cheap: Bits<WORDS>,
    slots: u8,
}

impl Trader {
    #[inline]
    fn judge(&mut self, stock: usize) {
        let Position { price, limit, paid } = self.book[stock];
        self.losing.put(stock, paid.is_some_and(|paid| price + 30 <= paid));
        self.winning.put(stock, paid.is_some_and(|paid| price >= paid + 30));
        self.cheap.put(stock, paid.is_none() && price <= limit);
    }

    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) -> bool {
        let loser = self.losing.first();
        if let Some(stock) = loser.or_else(|| self.winning.first()) {
            let price = self.book[stock].price;
            act(Act::Sell(stock as u16, price));
            if loser.is_some() {
                act(Act::Report(stock as u16));
            }
            self.book[stock] = Position { price, limit: price - 20, paid: None };
            self.slots += 1;
            self.judge(stock);
        } else if self.slots > 0
            && let Some(stock) = self.cheap.first()
        {
            let price = self.book[stock].price;
            act(Act::Buy(stock as u16, price));
            self.book[stock].paid = Some(price);
            self.slots -= 1;
            self.cheap.put(stock, false);
        } else {
            return false;
        }
        true
    }
}

struct Input {
    agent: Agent,
    trader: Trader,
    ticks: Vec<[Quote; 8]>,
}

fn by_hand(input: &Input, mut act: impl FnMut(Act)) -> u64 {
    let (mut trader, mut steps) = (input.trader.clone(), 0);
    for quotes in &input.ticks {
        for quote in quotes {
            trader.book[usize::from(quote.stock)].price = quote.price;
            trader.judge(quote.stock.into());
        }
        while trader.step(&mut act) {
            steps += 1;
        }
    }
    steps
}

#[inline]
fn belief(kind: fn(Stock, Cents) -> Belief, stock: u16, cents: u16) -> Belief {
    kind(Stock::new(stock.into()).unwrap(), Cents::new(cents.into()).unwrap())
}

fn agent(input: &Input, act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (input.agent.clone(), timing::host(act), 0);
    for quotes in &input.ticks {
        agent.update(quotes.iter().map(|it| belief(Belief::Price, it.stock, it.price))).unwrap();
        steps += agent.run(&mut host, 1000).steps;
    }
    steps
}

fn main() {
    let worth = |stock: usize| 200 + 2 * stock as u16;
    let book = std::array::from_fn(|stock| Position { price: worth(stock), limit: worth(stock) - 20, paid: None });
    let mut start = Agent::new();
    for (stock, it) in (0..).zip(&book) {
        start.update([belief(Belief::Price, stock, it.price), belief(Belief::Limit, stock, it.limit)]).unwrap();
    }
    // Each quote of a tick comes from another sector, so no stock has two.
    let ticks = timing::input(1 << 13, |rng| {
        std::array::from_fn(|sector| {
            let stock = 8 * rng.below(STOCKS / 8) + sector;
            Quote { stock: stock as u16, price: worth(stock) + rng.below(41) as u16 - rng.below(41) as u16 }
        })
    });
    let trader = Trader { book, losing: Bits::EMPTY, winning: Bits::EMPTY, cheap: Bits::EMPTY, slots: 100 };
    timing::compare!(&Input { agent: start, trader, ticks }, agent, by_hand, Agent, Trader);
}
