//! Small teams, with each check twice: as `reduced_N`, and under `#[exhaustive]` as `full_N`.

use fastrand::Rng;

pub const CHECKS: usize = 10;

const FLAGS: [&str; 3] = ["a", "b", "c"];

struct Writer {
    random: Rng,
    /// A `send` for each receiver of the `agent` item at hand.
    sends: &'static [&'static str],
}

/// The module is called `team_SEED`.
pub fn team_program(seed: u64) -> String {
    let mut it = Writer { random: Rng::with_seed(seed), sends: &[] };
    let (mailbox, select) = (it.pick(&["1", "2", "3"]), it.pick(&["first", "first", "fair", "random"]));
    let hub = it.agent("hub", &["send node(0).ping", "send node(_).pong", "send sink.ping"]);
    let node = it.agent(
        "node(me: Node)",
        [&["send hub.ping", "send hub.pong"][..], &["send node((me + 1) % 2).ping"]][seed as usize % 2],
    );
    let sink = it.agent("sink", &["work"]);
    let checks: String = (0..CHECKS).map(|number| it.check(number)).collect();
    format!(
        "mod team_{seed} {{\n#![mailbox({mailbox})] #![select({select})]\ntype Node = 0..2;\n{hub}{node}{sink}{checks}}}\n"
    )
}

impl Writer {
    fn pick(&mut self, texts: &[&str]) -> String {
        texts[self.random.usize(..texts.len())].to_owned()
    }

    fn literal(&mut self) -> String {
        self.pick(&["", "", "!"]) + &self.pick(&FLAGS)
    }

    fn effect(&mut self) -> String {
        self.pick(&["+", "+", "-"]) + &self.pick(&FLAGS)
    }

    fn steps(&mut self) -> String {
        let step = |_| match self.random.u8(..7) {
            0 => self.effect(),
            1 => format!("wait {}", self.literal()),
            2 => "work".to_owned(),
            _ => self.pick(self.sends),
        };
        Vec::from_iter((0..2).map(step)).join("; ")
    }

    fn agent(&mut self, head: &str, sends: &'static [&'static str]) -> String {
        self.sends = sends;
        let (ping, guard, pong, work) = (self.effect(), self.literal(), self.effect(), self.effect());
        let mut items = format!(
            "pred a, b, c; message ping {{ {ping}; }} message pong if {guard} {{ {pong}; }} action work {{ {work}; }}\n"
        );
        if self.random.u8(..4) > 0 {
            items += &format!("start {{ {} }}\n", self.steps());
        }
        let (flag, steps, effect, send) = (self.pick(&FLAGS), self.steps(), self.effect(), self.pick(sends));
        items += &match self.random.u8(..9) {
            0 | 1 => format!("rule answer: new {flag} => {{ {steps} }}"),
            2 => format!("rule again: {flag} => {{ -{flag}; {steps} }}"),
            3 => format!("react jump: new {flag} => {{ {steps} }}"),
            4 => format!("rule at_once: {flag} => do {{ -{flag}; {send} }}"),
            5 => format!("lane beside {{ start {{ {steps} }} }}"),
            6 => format!("{} event knock if !{flag} {{ {effect}; }}", self.pick(&["", "#[fair]"])),
            7 => format!("input pred lit; rule look: lit && !{flag} => {{ +{flag}; {steps} }}"),
            _ => String::new(),
        };
        format!("agent {head} {{\n{items}\n}}\n")
    }

    fn atom(&mut self) -> String {
        match self.random.u8(..8) {
            0 => self.pick(&["done", "stopped"]),
            _ => format!(
                "{}{}.{}",
                self.pick(&["", "", "!"]),
                self.pick(&["hub", "node(0)", "node(1)", "sink"]),
                self.pick(&FLAGS)
            ),
        }
    }

    fn check(&mut self, number: usize) -> String {
        let (p, q) = (self.atom(), self.atom());
        let property = match self.random.u8(..6) {
            0 | 1 => format!("always ({p} || {q})"),
            2 => format!("eventually ({p} || {q})"),
            3 => format!("{p} leadsto {q}"),
            4 => format!("eventually always ({p} || {q})"),
            _ => format!("always eventually {p}"),
        };
        let marks = self.pick(&["", "", "", "#[lossy]", "#[failures]", "#[running]", "#[any]", "#[any(fair)]"]);
        format!("{marks} check reduced_{number}: {property};\n{marks} #[exhaustive] check full_{number}: {property};\n")
    }
}
