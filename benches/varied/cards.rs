//! `select(random)` among four rules of up to two variables. A tick is a card on the pile, perhaps one for the hand,
//! then one step.

use cards::{Action, Agent, Event, Rank, Suit};
use timing::Rng;

dribble_agent::include_agent!("varied/cards.agent");

const SUITS: [Suit; 4] = [Suit::Clubs, Suit::Diamonds, Suit::Hearts, Suit::Spades];
const WILD: u8 = 8;
/// A hand has 16 bits for each suit. These are the first of each.
const COLUMN: u64 = 0x0001_0001_0001_0001;

#[derive(Clone, Copy)]
struct Card {
    suit: Suit,
    rank: u8,
}

struct Turn {
    pile: Card,
    dealt: Option<Card>,
}

#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only printed")]
enum Act {
    Play(Suit, u8),
    Call(Suit),
    Draw,
}

struct Player {
    hand: u64,
    pile: Card,
    rng: Rng,
}

#[inline]
fn nth(set: u64, rank: usize) -> usize {
    (0..rank).fold(set, |set, _| set & (set - 1)).trailing_zeros() as usize
}

impl Player {
    #[inline]
    fn play(&mut self, card: usize, act: &mut impl FnMut(Act)) {
        self.pile = Card { suit: SUITS[card / 16 % 4], rank: (card % 16) as u8 };
        act(Act::Play(self.pile.suit, self.pile.rank));
        self.hand &= !(1 << card);
    }

    #[inline]
    fn step(&mut self, act: &mut impl FnMut(Act)) {
        let (wild, suit) = (self.hand & COLUMN << WILD, 0xffff << (16 * self.pile.suit as u32));
        let (by_suit, by_rank) = (self.hand & !wild & suit, self.hand & !wild & !suit & COLUMN << self.pile.rank);
        let held = || (0..4).fold(0, |set, it| set | u64::from((self.hand >> (16 * it)) as u16 != 0) << it);
        let calls = if wild == 0 { 0 } else { held() };
        let [suited, ranked, wilds, suits] = [by_suit, by_rank, wild, calls].map(|it| it.count_ones() as usize);
        // The same generator as the agent's, so that both make the same move.
        let choice = self.rng.below((suited + ranked + wilds * suits).max(1));
        if choice < suited {
            self.play(nth(by_suit, choice), act);
        } else if choice < suited + ranked {
            self.play(nth(by_rank, choice - suited), act);
        } else if wild != 0 {
            let choice = choice - suited - ranked;
            self.play(nth(wild, choice / suits), act);
            self.pile.suit = SUITS[nth(calls, choice % suits)];
            act(Act::Call(self.pile.suit));
        } else {
            act(Act::Draw);
        }
    }
}

fn by_hand(turns: &[Turn], mut act: impl FnMut(Act)) -> u64 {
    let mut player = Player { hand: 0, pile: turns[0].pile, rng: Rng(7) };
    for turn in turns {
        player.pile = turn.pile;
        if let Some(card) = turn.dealt {
            player.hand |= 1 << (16 * card.suit as u8 + card.rank);
        }
        player.step(&mut act);
    }
    turns.len() as u64
}

fn agent(turns: &[Turn], act: impl FnMut(Action)) -> u64 {
    let (mut agent, mut host, mut steps) = (Agent::with_seed(7), timing::host(act), 0);
    for turn in turns {
        agent.observe(Event::Played(turn.pile.suit, Rank::new(turn.pile.rank.into()).unwrap())).unwrap();
        if let Some(card) = turn.dealt {
            agent.observe(Event::Dealt(card.suit, Rank::new(card.rank.into()).unwrap())).unwrap();
        }
        steps += u64::from(agent.step(&mut host).is_ok());
    }
    steps
}

fn main() {
    let card = |rng: &mut Rng| Card { suit: SUITS[rng.below(4)], rank: 1 + rng.below(13) as u8 };
    let turns = timing::input(1 << 16, |rng| Turn { pile: card(rng), dealt: (!rng.one_in(16)).then(|| card(rng)) });
    timing::compare!(&turns[..], agent, by_hand, Agent, Player);
}
