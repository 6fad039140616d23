//! The programs, as they are written.

use dribble_agent::{agent, include_agent};

pub use greenhouse::agent as greenhouse;

include_agent!("../../../benches/workloads/guard.agent");
include_agent!("../../../tests/conformance/cases/dribble_tower.agent");
include_agent!("../../../tests/conformance/cases/goal_shopping.agent");
include_agent!("../../../tests/conformance/cases/logic_derived.agent");
include_agent!("../../../tests/conformance/cases/logic_entailment.agent");
include_agent!("../../../tests/conformance/cases/logic_sentences.agent");
include_agent!("../../../tests/conformance/cases/types_courier.agent");
include_agent!("../../../tests/conformance/cases/blocks_let.agent");
include_agent!("../../../tests/conformance/cases/blocks_reactions.agent");
include_agent!("../../../tests/conformance/cases/lanes_talks.agent");
include_agent!("../../../tests/conformance/cases/team_auction.agent");

agent! {
    /// What the others leave out: chance, loops, adopted formulas, negative numbers and rows wider than a register.
    pub mod wanderer {
        #![select(random)]
        type Spot = -20..20;
        pred at(one Spot), seen(Spot), tired;
        believe at(0);

        action hop(to: Spot) if at(from) && to != from { +at(to); +seen(to); }
        action nap { -tired; }

        rule wish(s: Spot): at(here) && s == here + 3 && !seen(s) => do adopt(seen(s) || tired);
        rule roam(s: Spot): !seen(s) && s > 15 => { hop(s); while tired { nap } }
        rule recall: seen(s) && s < 0 => { drop(seen(s)); -seen(s) }
    }
}

agent! {
    /// Inputs under a law, and goals that steps and events hand over.
    pub mod porter {
        #![world([i16; 4])]
        type Door = 0..3;
        type Load = 0..=100;
        input pred ajar(Door) = |raw, door| raw.get(door.get() as usize).is_some_and(|&it| it > 512);
        input pred load(one Load) = |raw| (raw[3] >= 0).then(|| Load::saturating(raw[3]));
        pred locked(Door), visited(Door);
        law forall d: Door { locked(d) -> !ajar(d) };

        event order(d: Door) { activate secure(d); adopt(visited(d)); }
        action lock(d: Door) { +locked(d); +visited(d); }
        action beep;

        dormant achieve secure(d: Door): locked(d);
        method by_key: locked(d) => { lock(d); activate secure(d + 1) }
        rule complain: load(n) && n > 90 => do { beep; beep }
    }
}

agent! {
    /// Beliefs that lapse, with counts of each width.
    pub mod turret {
        type Gun = 0..70;
        pred reloading(Gun), hot, worn;
        goal !hot && worn;
        action fire(g: Gun) { +reloading(g) for 30; +hot for 600; +worn for 70_000; }
        rule shoot: !reloading(g) => do fire(g);
    }
}

agent! {
    /// Arithmetic, counts, ranks and notes, with numbers that need no more than 32 bits.
    pub mod picker {
        type Bin = 0..10;
        type Grams = 0..=1000;
        pred weight(Bin, one Grams), arm(one Bin), bell, rung(one Bin);
        action pick(b: Bin) { -weight(b, _); +arm(b); }

        react tally: new bell && rung(n) => do +rung((n + 1) % 10);
        rule heaviest: count b: Bin { weight(b, _) } > 7 && weight(c, g) by highest g => do pick(c);
        rule cheapest: arm(a) && new weight(b, g) by lowest (a - b) * 1000 / g + 1000 % (g + 1) => { pick(b) }
    }
}
