//! Two stories spread among agents that are sharded over workers. An agent's `tell` reaches a random other agent, in
//! whichever shard, as the event `hear` on the next tick.

use dribble_agent::population::{AgentSet, Batch, PopulationHost};
use gossip::{Action, Event, Population, Story};
use serde::{Deserialize, Serialize};
use std::ops::Range;

dribble_agent::agent! {
    /// Tells a story twice, and then forgets it.
    pub mod gossip {
        type Story = Rumour | Denial;
        pred knows(one Story);

        event hear(story: Story) if !knows(_) || (story == Denial && knows(Rumour)) { +knows(story); }

        action tell(story: Story);
        action ponder;
        action forget { -knows(_); }

        rule spread: knows(story) => { tell(story); ponder; tell(story); ponder; ponder; forget }
        revise retract: { tell(Rumour) } if knows(Denial) => { ponder }
    }
}

/// An action on its way to becoming an event.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Letter {
    pub to: u32,
    /// The story's place in [`STORIES`].
    story: u8,
}

/// In the order in which an agent hears them, which makes the result independent of the order of arrival.
pub const STORIES: [Story; 2] = [Story::Rumour, Story::Denial];

/// All the agents, and how they are dealt out.
#[derive(Clone, Copy)]
pub struct World {
    pub agents: u32,
    pub workers: usize,
}

impl World {
    fn shard_len(self) -> usize {
        (self.agents as usize).div_ceil(self.workers)
    }

    pub fn worker_of(self, agent: u32) -> usize {
        agent as usize / self.shard_len()
    }

    pub fn shard(self, worker: usize) -> Range<usize> {
        let start = |worker: usize| (worker * self.shard_len()).min(self.agents as usize);
        start(worker)..start(worker + 1)
    }

    /// Whom `teller` meets. A hash needs no state that the shards would have to share.
    pub fn listener(self, teller: usize, tick: u32) -> u32 {
        let scramble = |bits: u64| (bits ^ bits >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = scramble(scramble(scramble(u64::from(tick) << 32 | teller as u64)));
        (((hash >> 32) * u64::from(self.agents)) >> 32) as u32
    }

    /// What an agent hears before the first tick.
    pub fn first_story(agent: usize) -> Option<Story> {
        match agent % 1000 {
            0 => Some(Story::Denial),
            1..300 => Some(Story::Rumour),
            _ => None,
        }
    }
}

/// For each of [`STORIES`], the agents of a shard that are about to hear it.
#[derive(Default)]
pub struct Inbox([AgentSet; STORIES.len()]);

impl Inbox {
    /// `first` is the shard's first agent.
    pub fn receive(&mut self, letter: &Letter, first: usize) {
        self.0[usize::from(letter.story)].insert(letter.to as usize - first);
    }

    pub fn before_the_first_tick(shard: &Range<usize>) -> Self {
        let those = |story| AgentSet::from_fn(shard.len(), |it| World::first_story(shard.start + it) == Some(story));
        Self(STORIES.map(those))
    }

    pub fn deliver(self, population: &mut Population) {
        for (story, listeners) in STORIES.into_iter().zip(&self.0) {
            // An agent that knows better refuses the event, and that is all.
            _ = population.observe(Event::Hear(story), listeners);
        }
    }
}

/// The host of one shard for one tick.
pub struct Post<F> {
    pub world: World,
    pub first: usize,
    pub tick: u32,
    pub send: F,
}

impl<F: FnMut(Letter)> PopulationHost<Action> for Post<F> {
    fn perform(&mut self, action: Action, batch: &mut Batch<'_>) {
        if let Action::Tell(story) = action {
            for teller in batch.agents().iter() {
                (self.send)(Letter { to: self.world.listener(self.first + teller, self.tick), story: story as u8 });
            }
        }
    }
}
