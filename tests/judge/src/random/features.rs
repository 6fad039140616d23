//! Which parts of the language a random program uses.

use fastrand::Rng;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Shape {
    /// A few closed propositions, plain rules and `select(first)`: small enough to become one table.
    Reflex,
    /// A few propositions, with any feature.
    Tiny,
    /// Dozens to hundreds of rules without variables.
    ManyRules,
    #[default]
    SmallTypes,
    /// A type on one side of a storage boundary.
    LargeType,
    /// Large relations, and many rules that join them.
    Joins,
    /// Little else but inputs of numbers, compared with thresholds.
    Sensors,
}

/// Each program leaves some features out, since the compiler has other ways to compile what remains.
#[derive(Default)]
pub struct Features {
    pub shape: Shape,
    pub open: bool,
    pub laws: bool,
    pub derived: bool,
    /// Goals, and formulas in `G`, other than conjunctions of literals.
    pub any_goals: bool,
    pub adoption: bool,
    pub atomic: bool,
    /// `if`, `while`, `wait` and `fail`.
    pub control: bool,
    pub revision: bool,
    /// Revisions may lead back to their own heads.
    pub recursion: bool,
    pub reactions: bool,
    pub typed: bool,
    /// `methods(any)`.
    pub apl: bool,
    pub inputs: bool,
    /// `activate`, and events that hand over goals.
    pub orders: bool,
    /// Arithmetic, `count`, equations and `by`.
    pub numbers: bool,
    /// `new`, and `react` rules with a `do`.
    pub triggers: bool,
    /// Beliefs that lapse, `sleep` and `within`.
    pub time: bool,
    /// `try`, `retry`, `provided` and `let`.
    pub blocks: bool,
    pub lanes: bool,
}

impl Features {
    pub fn random(rng: &mut Rng) -> Self {
        let shape = match rng.u32(0..100) {
            0..10 => Shape::Reflex,
            10..18 => Shape::Tiny,
            18..25 => Shape::ManyRules,
            25..52 => Shape::SmallTypes,
            52..80 => Shape::LargeType,
            _ => Shape::Joins,
        };
        // These come from a generator of their own, so that drawing them does not shift the rest of a program.
        let mut aside = Rng::with_seed(!rng.get_seed());
        let [inputs, orders, numbers, triggers] = [30, 40, 35, 35].map(|percent| aside.u32(0..100) < percent);
        let [time, blocks, lanes] = [30, 35, 30].map(|percent| aside.u32(0..100) < percent);
        if shape == Shape::Reflex {
            let (control, recursion) = (rng.u32(0..4) == 0, rng.u32(0..4) == 0);
            return Self { shape, control, recursion, inputs, triggers, ..Self::default() };
        }
        let plain = shape == Shape::Joins || matches!(shape, Shape::Tiny | Shape::ManyRules) && rng.bool();
        let mut some = |percent| rng.u32(0..100) < if plain { percent / 4 } else { percent };
        Self {
            shape,
            open: some(35),
            laws: some(35),
            derived: some(35),
            any_goals: some(45),
            adoption: some(55),
            atomic: some(65),
            control: some(70),
            revision: some(70),
            recursion: some(40),
            reactions: some(40),
            typed: some(40),
            apl: some(30),
            inputs,
            orders,
            numbers,
            triggers,
            time,
            blocks,
            lanes,
        }
    }
}
