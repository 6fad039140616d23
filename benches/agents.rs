//! Deliberation cycles a second, for each workload as an agent and in plain Rust.

mod workloads;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use workloads::{Blocks64, Guard, Reach32, Rules512, Tower8, Workload, consume};

fn compare<W: Workload>(criterion: &mut Criterion) {
    let workload = W::default();
    let mut group = criterion.benchmark_group(W::NAME);
    group.throughput(Throughput::Elements(workload.agreed_steps()));
    group.bench_function("by_hand", |bencher| bencher.iter(|| workload.by_hand(consume)));
    group.bench_function("agent", |bencher| bencher.iter(|| workload.agent(consume)));
    group.finish();
}

criterion_group!(
    benches,
    compare::<Tower8>,
    compare::<Blocks64>,
    compare::<Rules512>,
    compare::<Guard>,
    compare::<Reach32>
);
criterion_main!(benches);
