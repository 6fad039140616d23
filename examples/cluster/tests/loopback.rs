//! Two processes on loopback, one process, and agents stepped alone all end in exactly the same states.

use cluster::gossip::{Action, Agent, Event};
use cluster::{STORIES, World};
use dribble_agent::Outcome;
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

/// Does not divide evenly among the workers.
const AGENTS: u32 = 10_007;
const TICKS: u32 = 30;

/// Ends the process if the test fails first.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

impl Process {
    fn start(folder: &Path, arguments: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cluster"));
        command.args([format!("--agents={AGENTS}"), format!("--ticks={TICKS}")]).args(["--states", "."]);
        Self(command.args(arguments).current_dir(folder).stdout(Stdio::piped()).spawn().unwrap())
    }

    /// The bytes that it sent in a tick.
    fn finish(mut self) -> usize {
        let start = Instant::now();
        while self.0.try_wait().unwrap().is_none() {
            assert!(start.elapsed() < Duration::from_secs(120), "the process hangs");
            thread::sleep(Duration::from_millis(20));
        }
        assert!(self.0.wait().unwrap().success());
        let output = std::io::read_to_string(self.0.stdout.take().unwrap()).unwrap();
        output.split_whitespace().nth_back(3).unwrap().parse().unwrap()
    }
}

fn empty_folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

fn states(folder: &Path, workers: usize) -> String {
    (0..workers).map(|worker| fs::read_to_string(folder.join(format!("worker-{worker}.txt"))).unwrap()).collect()
}

fn states_of_agents_alone() -> String {
    let (world, mut agents) = (World { agents: AGENTS, workers: 1 }, vec![Agent::new(); AGENTS as usize]);
    let mut letters: Vec<_> = (0..agents.len()).filter_map(|to| Some((to, World::first_story(to)?))).collect();
    for tick in 0..TICKS {
        letters.sort_by_key(|letter| STORIES.iter().position(|&story| story == letter.1));
        letters.drain(..).for_each(|(to, story)| _ = agents[to].observe(Event::Hear(story)));
        for (teller, agent) in agents.iter_mut().enumerate() {
            _ = agent.step(&mut |action| {
                if let Action::Tell(story) = action {
                    letters.push((world.listener(teller, tick) as usize, story));
                }
                Outcome::Done
            });
        }
    }
    agents.iter().enumerate().map(|(index, agent)| format!("{index} {agent:?}\n")).collect()
}

#[test]
fn two_processes_give_the_result_of_one() {
    let (one, two) = (empty_folder("one"), empty_folder("two"));
    assert_eq!(Process::start(&one, &[]).finish(), 0);
    let expected = states(&one, 1);
    assert!(expected == states_of_agents_alone());
    assert!(expected.matches("knows(Rumour)").count() > 100 && expected.matches("knows(Denial)").count() > 20);

    let free_ports = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
    fs::write(two.join("hosts"), free_ports.map(|it| format!("{}\n", it.local_addr().unwrap())).concat()).unwrap();
    let processes = ["0", "1"].map(|it| Process::start(&two, &["-n", "2", "-p", it, "-w", "2", "-h", "hosts"]));
    assert!(processes.map(Process::finish).iter().all(|&bytes| bytes > 1000));
    assert!(states(&two, 4) == expected);
}
