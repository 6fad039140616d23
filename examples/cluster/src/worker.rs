//! One worker: a shard of the population, and the dataflow that carries its letters.

use cluster::gossip::Population;
use cluster::{Inbox, Letter, Post, World};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{Duration, Instant};
use timely::dataflow::operators::{Exchange, Input, Inspect, Probe};
use timely::dataflow::{InputHandle, ProbeHandle};
use timely::worker::Worker;

pub struct Settings {
    pub agents: u32,
    pub ticks: u32,
    pub states: Option<PathBuf>,
}

/// Returns a line with what a tick cost.
pub fn run(worker: &mut Worker, settings: &Settings) -> Result<String, String> {
    let (world, index) = (World { agents: settings.agents, workers: worker.peers() }, worker.index());
    let shard = world.shard(index);
    let (mut population, first) = (Population::new(shard.len()), shard.start);

    // By the tick on which they were sent: a faster worker's next letters may come before this tick is known to be over.
    let inboxes = Rc::new(RefCell::new(BTreeMap::<u32, Inbox>::new()));
    let (mut outbox, probe, arrivals) = (InputHandle::new(), ProbeHandle::new(), Rc::clone(&inboxes));
    worker.dataflow::<u32, _, _>(|scope| {
        scope
            .input_from(&mut outbox)
            .container::<Vec<Letter>>()
            .exchange(move |letter: &Letter| world.worker_of(letter.to) as u64)
            .inspect_core(move |arrival| {
                let Ok((stamp, letters)) = arrival else { return };
                let mut inboxes = arrivals.borrow_mut();
                let inbox = inboxes.entry(*stamp.expect_singleton()).or_default();
                letters.iter().for_each(|letter| inbox.receive(letter, first));
            })
            .probe_with(&probe);
    });

    let (mut inbox, mut letters) = (Inbox::before_the_first_tick(&shard), 0_u64);
    let mut times = Vec::new();
    for tick in 0..settings.ticks {
        let start = Instant::now();
        inbox.deliver(&mut population);
        let send = |letter| {
            letters += 1;
            outbox.send(letter);
        };
        population.step(&mut Post { world, first, tick, send });
        outbox.advance_to(tick + 1);
        worker.step_or_park_while(None, || probe.less_than(outbox.time()));
        inbox = inboxes.borrow_mut().remove(&tick).unwrap_or_default();
        times.push(start.elapsed());
    }

    if let Some(folder) = &settings.states {
        let path = folder.join(format!("worker-{index}.txt"));
        write_states(&path, &population, first).map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    times.sort();
    let (median, letters): (Duration, _) = (times[times.len() / 2], letters / u64::from(settings.ticks));
    Ok(format!("worker {index}, agents {shard:?}: {letters} letters a tick; the median tick took {median:.2?}"))
}

fn write_states(path: &Path, population: &Population, first: usize) -> io::Result<()> {
    let mut file = BufWriter::new(std::fs::File::create(path)?);
    for (agent, index) in population.iter().zip(first..) {
        writeln!(file, "{index} {agent:?}")?;
    }
    file.flush()
}
