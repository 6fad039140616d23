//! Writes random programs that use the whole language but `check` and `prove`. A seed always gives the same one.

mod action;
mod blocks;
pub mod checks;
mod derived;
pub mod dribble;
mod features;
mod formula;
mod ground;
mod inputs;
mod join;
mod lanes;
mod numbers;
mod rule;
mod scope;
mod statement;
mod step;
pub mod teams;
mod themes;
mod trial;
mod triggers;
mod typed;
mod vocabulary;

use fastrand::Rng;

use self::features::{Features, Shape};
use self::step::SharedIf;
use self::themes::THEMES;
use self::vocabulary::{Callee, Predicate, Type};

/// The seeds that `cargo xtask thorough` runs. `cargo test` runs the first of them.
pub const QUICK_BATCH: std::ops::Range<u64> = 0..48;
/// One seed in so many gives a program on a theme.
const THEME_PERIOD: u64 = 3;

/// How many random cases a test takes: fewer, unless `THOROUGH` is set as `cargo xtask thorough` does.
pub fn cases(usual: u64, thorough: u64) -> u64 {
    if std::env::var_os("THOROUGH").is_some() { thorough } else { usual }
}

/// The seeds that an environment variable lists, like `3,40..60`, if it is set.
pub fn seeds_in(variable: &str) -> Option<Vec<u64>> {
    let number = |text: &str| text.trim().parse().unwrap_or_else(|_| panic!("{variable}: `{text}` is not a number"));
    let range = |part: &str| match part.split_once("..") {
        Some((from, to)) => number(from)..number(to),
        None => number(part)..number(part) + 1,
    };
    Some(std::env::var(variable).ok()?.split(',').flat_map(range).collect())
}

/// The text of a module `program_SEED`.
pub fn program(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    if seed % THEME_PERIOD == THEME_PERIOD - 1 {
        let mut writer = Writer { rng, ..Writer::default() };
        THEMES[(seed / THEME_PERIOD) as usize % THEMES.len()](&mut writer);
        return module(&format!("program_{seed}"), &writer.items);
    }
    let features = Features::random(&mut rng);
    let mut writer = Writer::of_items(rng, features, false);
    let options = writer.options();
    module(&format!("program_{seed}"), &[options, writer.items].concat())
}

fn module(name: &str, items: &[String]) -> String {
    format!("pub mod {name} {{\n    #![allow(warnings)]\n    {}\n}}\n", items.join("\n    "))
}

/// The program so far.
#[derive(Default)]
struct Writer {
    rng: Rng,
    features: Features,
    items: Vec<String>,
    types: Vec<Type>,
    /// With the `def`s.
    predicates: Vec<Predicate>,
    /// Abstract plans, then actions.
    callees: Vec<Callee>,
    typed_goals: Vec<Callee>,
    /// Inputs that only thresholds read.
    gauges: Vec<Predicate>,
    /// The predicates that goals speak of, so that `G` often holds.
    wanted: Vec<Predicate>,
    /// Sentences without variables, to be added and removed again.
    sentences: Vec<String>,
    shared_ifs: Vec<SharedIf>,
    aims: Vec<checks::Aim>,
    /// The parameters of the lane whose items are being written.
    lane_variables: Vec<scope::Variable>,
    /// The times are so short that a check can go tick by tick.
    is_brief: bool,
    longest_block: usize,
    names_used: usize,
}

impl Writer {
    fn of_items(rng: Rng, features: Features, is_brief: bool) -> Self {
        let mut writer = Self { rng, features, is_brief, ..Self::default() };
        writer.vocabulary();
        if writer.features.inputs {
            writer.inputs();
        }
        if writer.features.shape == Shape::Reflex {
            writer.reflexes();
        } else {
            writer.definitions();
            writer.statements();
            writer.actions();
            writer.rules();
        }
        writer
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(0..100) < percent
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        self.try_pick(items).expect("there is something to pick")
    }

    fn try_pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        self.rng.choice(items).cloned()
    }

    fn several<T>(&mut self, count: std::ops::RangeInclusive<u32>, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.rng.u32(count)).map(|_| make(self)).collect()
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names_used += 1;
        format!("{prefix}{}", self.names_used)
    }

    fn options(&mut self) -> Vec<String> {
        let selections = ["first", "first", "fair", "fair", "random"];
        let select = if self.features.shape == Shape::Reflex { "first" } else { self.pick(&selections) };
        let mut options = vec![format!("select({select})")];
        if self.features.typed {
            let methods = if self.features.apl { "any" } else { self.pick(&["rotate", "rounds"]) };
            options.push(format!("methods({methods})"));
        }
        if self.chance(35) {
            options.push(format!("plan_capacity({})", self.longest_block.max(1) + self.pick(&[0, 0, 1, 2, 5, 300])));
        }
        if self.chance(60) {
            options.push(format!("goal_capacity({})", self.pick(&[0, 0, 1, 2, 3, 9])));
        }
        if self.chance(50) {
            options.push(format!("optimize({})", self.pick(&["speed", "size"])));
        }
        options.iter().map(|option| format!("#![{option}]")).collect()
    }
}

/// `name(a, b)`, or `name` alone.
fn applied(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(", ")) }
}

fn block(statements: &[String]) -> String {
    format!("{{ {} }}", statements.join("; "))
}
