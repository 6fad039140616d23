//! The courier example with 8 and with 800 possible orders, 4 of them active: inactive goals should cost nothing.

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use std::hint::black_box;

const STEPS: u64 = 10_000;
const ACTIVE: i32 = 4;
/// Both couriers go round this many order numbers, spread evenly over their `Order` type.
const SLOTS: i32 = 8;

/// An action, with its order given by slot.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Deed {
    Drive { bay: i32 },
    PickUp { slot: i32 },
    HandOver { slot: i32 },
    PutDown { slot: i32 },
    Charge,
    Brake,
}

macro_rules! shift {
    ($name:ident, $orders:literal) => {
        mod $name {
            use super::{ACTIVE, Deed, SLOTS, STEPS};
            use courier::{Action, Agent, Bay, Belief, Event, Goal, Order};

            dribble_agent::agent! {
                mod courier {
                    type Order = 0..$orders;
                    include "../examples/courier/rules.agent";
                }
            }

            const SPACING: i32 = $orders / SLOTS;

            fn deed(action: Action) -> Deed {
                match action {
                    Action::Drive(bay) => Deed::Drive { bay: bay.get() },
                    Action::PickUp(order) => Deed::PickUp { slot: order.get() / SPACING },
                    Action::HandOver(order) => Deed::HandOver { slot: order.get() / SPACING },
                    Action::PutDown(order) => Deed::PutDown { slot: order.get() / SPACING },
                    Action::Charge => Deed::Charge,
                    Action::Brake => Deed::Brake,
                }
            }

            /// Places the `count`th order of the shift.
            fn place(agent: &mut Agent, slot: i32, count: i32) {
                let order = Order::new(slot * SPACING).unwrap();
                let bay = |number: i32| Bay::new(number % 10).unwrap();
                agent.observe(Event::Ordered(order, bay(count * 7), bay(count * 3 + 1))).unwrap();
                agent.activate(Goal::Deliver(order));
            }

            /// Each order that ends is replaced. Now and then a person passes, or the order in hand is withdrawn.
            #[inline(never)]
            pub fn work(mut record: impl FnMut(Deed)) {
                let (mut agent, mut placed, mut in_hand) = (Agent::new(), ACTIVE, None);
                (0..ACTIVE).for_each(|count| place(&mut agent, count, count));
                for step in 0..STEPS {
                    agent.set(Belief::PersonAhead, step % 128 < 2).unwrap();
                    if let Some(order) = in_hand.filter(|_| step % 256 == 100) {
                        agent.observe(Event::Withdrew(order)).unwrap();
                    }
                    let transition = agent.step(&mut |action| {
                        match action {
                            Action::PickUp(order) => in_hand = Some(order),
                            Action::HandOver(_) | Action::PutDown(_) => in_hand = None,
                            _ => {}
                        }
                        record(deed(action));
                        dribble_agent::Outcome::Done
                    });
                    let transition = transition.expect("there is always work");
                    if matches!(transition.kind(), "achieved" | "abandoned")
                        && let Some(Goal::Deliver(ended)) = transition.goal()
                    {
                        place(&mut agent, (ended.get() / SPACING + ACTIVE) % SLOTS, placed);
                        placed += 1;
                    }
                }
            }
        }
    };
}

shift!(few, 8);
shift!(many, 800);

fn assert_same_deeds() {
    let (mut of_few, mut of_many) = (Vec::new(), Vec::new());
    few::work(|deed| of_few.push(deed));
    many::work(|deed| of_many.push(deed));
    assert_eq!(of_few, of_many);
    assert!(of_few.contains(&Deed::Charge) && of_few.contains(&Deed::Brake));
    assert!(of_few.iter().any(|deed| matches!(deed, Deed::PutDown { .. })));
}

fn courier(criterion: &mut Criterion) {
    assert_same_deeds();
    let consume = |deed| _ = black_box(deed);
    let mut group = criterion.benchmark_group("courier");
    group.throughput(Throughput::Elements(STEPS));
    group.bench_function("8_orders", |bencher| bencher.iter(|| few::work(consume)));
    group.bench_function("800_orders", |bencher| bencher.iter(|| many::work(consume)));
    group.finish();
}

criterion_group!(benches, courier);
criterion_main!(benches);
