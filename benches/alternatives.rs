//! What a user might pick instead: a behaviour tree for the guard and the navigator, and SWI-Prolog for the tower. They
//! count actions or ticks, since neither spends a step on choosing a rule.

#[path = "timed/course.rs"]
mod course;
#[path = "timed/tree.rs"]
mod navigation_tree;
#[allow(dead_code, reason = "only two of the workloads have an alternative")]
mod workloads;

use bonsai_bt::{Action, ActionArgs, BT, Behavior, Event, Failure, If, RUNNING, Select, Sequence, Success, UpdateArgs};
use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use std::hint::black_box;
use std::process::Command;
use std::time::Duration;
use timing::Sides;
use workloads::by_hand::Act;
use workloads::{Guard, Percepts, Tower8, Workload, consume};

#[derive(Clone, Copy)]
enum Leaf {
    Test(fn(&Blackboard) -> bool),
    Do(Act),
}

struct Blackboard {
    sees: Percepts,
    armed: bool,
    away: bool,
    drunk: bool,
    alerted: bool,
}

/// The guard's rules, except that healing waits for a sequence to end, which spares the tree a test on every tick.
fn guard_tree() -> Behavior<Leaf> {
    use Act::*;
    let when = |test, acts: &[Act]| {
        Sequence([Leaf::Test(test)].into_iter().chain(acts.iter().copied().map(Leaf::Do)).map(Action).collect())
    };
    let fight = If(
        Box::new(Action(Leaf::Test(|it| it.armed))),
        Box::new(Action(Leaf::Do(Strike))),
        Box::new(when(|_| true, &[Draw, Strike])),
    );
    let choose = Select(vec![
        when(|it| it.sees.hurt && !it.drunk, &[Retreat, Drink]),
        when(|it| it.sees.enemy && !it.alerted, &[Shout, Draw, Strike]),
        Sequence(vec![Action(Leaf::Test(|it| it.sees.enemy)), fight]),
        when(|it| it.sees.noise, &[Search, Watch]),
        when(|it| it.away, &[Sheathe, GoBack]),
        Action(Leaf::Do(Watch)),
    ]);
    Behavior::While(Box::new(Behavior::WaitForever), vec![choose])
}

impl Blackboard {
    fn apply(&mut self, act: Act) {
        match act {
            Act::Shout => self.alerted = true,
            Act::Draw | Act::Sheathe => self.armed = act == Act::Draw,
            Act::Retreat | Act::Search => self.away = true,
            Act::Drink => self.drunk = true,
            Act::GoBack => (self.away, self.drunk, self.alerted) = (false, false, false),
            Act::Strike | Act::Watch => {}
        }
    }
}

/// One tick for each set of percepts, and one action in each tick. Returns the number of actions.
fn tick_through(percepts: &[Percepts]) -> u64 {
    let first = Blackboard { sees: percepts[0], armed: false, away: false, drunk: false, alerted: false };
    let (mut tree, tick, mut actions) = (BT::new(guard_tree(), first), Event::from(UpdateArgs { dt: 1.0 }), 0);
    for &sees in percepts {
        tree.blackboard_mut().sees = sees;
        let mut has_acted = false;
        tree.tick(&tick, &mut |ActionArgs { action, dt, .. }: ActionArgs<Event, Leaf>, board| match *action {
            _ if has_acted => RUNNING,
            Leaf::Test(test) => (if test(board) { Success } else { Failure }, dt),
            Leaf::Do(act) => {
                consume(act);
                board.apply(act);
                has_acted = true;
                (Success, 0.0)
            }
        });
        actions += u64::from(has_acted);
    }
    actions
}

fn actions_of(workload: &impl Workload) -> Throughput {
    let mut actions = 0;
    workload.agent(|_| actions += 1);
    Throughput::Elements(actions)
}

fn guard(criterion: &mut Criterion) {
    let (workload, mut group) = (Guard::default(), criterion.benchmark_group("guard_actions"));
    group.throughput(actions_of(&workload));
    group.bench_function("agent", |bencher| bencher.iter(|| workload.agent(consume)));
    group.throughput(Throughput::Elements(tick_through(&workload.0)));
    group.bench_function("bonsai_bt", |bencher| bencher.iter(|| tick_through(&workload.0)));
    group.finish();
}

fn navigation(criterion: &mut Criterion) {
    let (ticks, mut group) = (course::ticks(), criterion.benchmark_group("navigation_ticks"));
    let mut actions = Sides { agent: Vec::new(), by_hand: Vec::new() };
    let agent = course::agent(&ticks, |action| actions.agent.push(action.to_string()));
    let by_hand = navigation_tree::run(&ticks, |action| actions.by_hand.push(action.to_string()));
    timing::assert_agree(Sides { agent, by_hand }, &actions);
    group.throughput(Throughput::Elements(agent)).sample_size(20);
    group.bench_function("agent", |bencher| bencher.iter(|| course::agent(&ticks, |it| _ = black_box(it))));
    group.bench_function("bonsai_bt", |bencher| bencher.iter(|| navigation_tree::run(&ticks, |it| _ = black_box(it))));
    group.finish();
}

/// Prolog's own clock, so that its start is left out. `None` if it is not installed.
fn solve_in_prolog(times: u64) -> Option<Duration> {
    let goal = format!(
        "get_time(A), forall(between(1, {times}, _), (reset, solve(0, 254))), get_time(B), T is B - A, print(T)"
    );
    let program = concat!(env!("CARGO_MANIFEST_DIR"), "/workloads/tower8.pl");
    let output = Command::new("swipl").args(["-O", "-g", &goal, "-t", "halt", program]).output().ok()?;
    Some(Duration::from_secs_f64(String::from_utf8_lossy(&output.stdout).parse().expect("254 moves solve the tower")))
}

fn tower(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("tower8_moves");
    group.throughput(actions_of(&Tower8));
    group.bench_function("agent", |bencher| bencher.iter(|| Tower8.agent(consume)));
    if solve_in_prolog(1).is_some() {
        group.sample_size(10);
        group.bench_function("swi_prolog", |bencher| bencher.iter_custom(|times| solve_in_prolog(times).unwrap()));
    } else {
        eprintln!("swipl is not installed, so tower8_moves/swi_prolog is left out");
    }
    group.finish();
}

criterion_group!(benches, guard, navigation, tower);
criterion_main!(benches);
