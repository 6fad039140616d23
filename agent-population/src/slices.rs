//! Percepts from slices, and beliefs into them. Agent `i` goes with item `i`, as far as there are both.
#![allow(missing_docs, reason = "the generated `Population` has the documentation")]

use crate::Refusals;
use crate::array::tell_each;
use crate::backlog::{Update, is_never_refused};
use crate::cell::{Cell, Populated};
use crate::crowd::Crowd;
use crate::sliced::{Block, Reached, Sliced, sense, spread};
use dribble_agent_runtime::private::{Machine, Symbol, Value, all_values};
use dribble_agent_runtime::{Literal, Refused};

impl<P: Populated> Crowd<P> {
    fn own<'a, T>(&self, items: &'a [T]) -> &'a [T] {
        &items[..items.len().min(self.len)]
    }

    #[inline(always)]
    pub fn set_each(&mut self, belief: P::Belief, values: &[bool]) -> Result<(), Refusals> {
        let values = self.own(values);
        if self.defers() && is_never_refused::<P>(belief) {
            self.defer(Update::Flags(belief, values.to_vec()));
            return Ok(());
        } else if let Some(lagging) = self.lagging() {
            let literal = |agent| values.get(agent).map(|&value| Literal::new(belief, value));
            return Refusals::unless_empty(lagging.tell(literal, |machine, it| machine.mind.set(it)));
        }
        Refusals::unless_empty(P::Cell::set_each(&mut self.cells, belief, values, self.instructions))
    }

    #[inline(always)]
    pub fn believe_each<T: Clone>(&mut self, items: &[T], atom: impl Fn(T) -> P::Belief) -> Result<(), Refusals> {
        let (items, atom) = (
            self.own(items),
            #[inline(always)]
            |item: &T| atom(item.clone()),
        );
        if self.defers() {
            let mut can_wait = true;
            let beliefs = Vec::from_iter(items.iter().map(atom).inspect(|&it| can_wait &= is_never_refused::<P>(it)));
            if can_wait {
                self.defer(Update::Beliefs(beliefs));
                return Ok(());
            }
            self.catch_up();
            return Refusals::unless_empty(P::Cell::believe_each(
                &mut self.cells,
                &beliefs,
                |&it| it,
                self.instructions,
            ));
        }
        Refusals::unless_empty(P::Cell::believe_each(&mut self.cells, items, atom, self.instructions))
    }

    pub fn observe_each(&mut self, events: &[Option<P::Event>]) -> Result<(), Refusals> {
        let events = self.own(events);
        if let Some(lagging) = self.lagging() {
            return Refusals::unless_empty(
                lagging.tell(|agent| *events.get(agent)?, |machine, it| machine.mind.observe(it)),
            );
        }
        Refusals::unless_empty(P::Cell::observe_each(&mut self.cells, events, self.instructions))
    }

    pub fn read_each(&self, literal: Literal<P::Belief>, values: &mut [bool]) {
        let len = self.own(values).len();
        spread(self.believers(literal).words(), &mut values[..len]);
    }

    #[inline]
    pub fn read_values<T: Value>(&self, atom: impl Fn(T) -> P::Belief, values: &mut [Option<T>]) {
        let len = self.own(values).len();
        let values = &mut values[..len];
        let [least, greatest] = [T::LEAST, T::of(T::TYPE.runs.greatest())].map(|value| {
            let belief = atom(value);
            let (parts, signatures) = (belief.split(), P::Belief::SIGNATURES);
            let last = parts.arguments.as_ref()[..signatures[parts.symbol].arguments.len()].last().copied();
            (P::HAS_PLACE[parts.symbol] && last == Some(value.raw())).then(|| P::place(belief))
        });
        if least.is_some() && least == greatest {
            if self.is_behind() {
                let value = |agent| self.get(agent)?.beliefs().value_at(atom(T::LEAST)).and_then(T::from_raw);
                return values.iter_mut().zip(0..).for_each(|(slot, agent)| *slot = value(agent));
            }
            return P::Cell::read_values(&self.cells, atom(T::LEAST), values, T::from_raw, self.instructions);
        }
        values.fill(None);
        for value in all_values::<T>() {
            for agent in self.believers(atom(value).into()).iter().take_while(|&agent| agent < len) {
                values[agent].get_or_insert(value);
            }
        }
    }
}

impl<P: Populated<Cell = Machine<P>>> Crowd<P> {
    /// One update for each of the first `len` agents, by its index.
    #[inline(always)]
    pub fn sense_alone(
        &mut self,
        len: usize,
        update: impl FnMut(&mut Machine<P>, usize) -> Result<(), Refused>,
    ) -> Result<(), Refusals> {
        Refusals::unless_empty(match self.lagging() {
            Some(lagging) => lagging.tell(|agent| (agent < len).then_some(agent), update),
            None => tell_each(&mut self.cells, 0, 0..len, update),
        })
    }
}

impl<P: Sliced<Cell = Block<P>>> Crowd<P> {
    /// Likewise, a block at a time.
    #[inline(always)]
    pub fn sense(
        &mut self,
        len: usize,
        update: impl FnMut(Reached<'_, '_, P>) -> Result<(), Refused>,
    ) -> Result<(), Refusals> {
        Refusals::unless_empty(sense(&mut self.cells, len.min(self.len), self.instructions, update))
    }
}
