//! Many rules on flags and on `one` places without a key.

use crate::random::{Writer, block};

impl Writer {
    pub(super) fn levels(&mut self) {
        self.any_selection();
        let values = self.numbers("Level", &[9, 12, 14]);
        let top = self.pick(&[9, 300]);
        self.say(format!("type Wide = 0..={top};"));
        self.say("pred v0(one Level), v1(one Level), v2(one Level), wide(one Wide), f0, f1, f2, f3;");
        self.say("believe v0(2) && v1(4) && f1;");
        if self.chance(40) {
            self.say("goal f0 && v0(3);");
        }
        for action in 0..8 {
            let (place, flag, by) = (self.rng.u32(0..3), self.rng.u32(0..4), self.pick(&["+ 1", "- 1", "+ 3", "- 2"]));
            let flag = format!("{}f{flag}", self.pick(&["+", "-"]));
            self.say(match action % 4 {
                0 => format!("action a{action}(l: Level) {{ +v{place}(l); {flag}; }}"),
                1 => format!("action a{action}(l: Level) {{ +wide({top}); +v{place}({}); }}", values.start),
                _ => format!("action a{action}(l: Level) if v{place}(n) {{ +v{place}(n {by}); {flag}; }}"),
            });
        }
        self.say("action look; action beep(l: Level); action wait_a_while;");
        let (count, is_uniform) = (self.pick(&[9, 12, 26, 30]), self.chance(65));
        let rules = (0..count).map(|rule| {
            let (condition, step) = (self.level_condition(), format!("a{}({})", rule % 8, self.rng.i64(1..=4)));
            match is_uniform || self.chance(60) {
                true => format!(": {condition} => do {step};"),
                false => format!(": {condition} => {{ look; {step} }}"),
            }
        });
        let rules = rules.collect();
        self.say_each("rule", rules);
        let count = self.pick(&[0, 4, 9, 12]);
        let reactions = self.several(count..=count, |writer| {
            let steps = writer.some_of(1..=3, &["look", "beep(2)", "wait_a_while", "a0(1)", "a4(3)"]);
            format!(": {} && {} => {}", writer.level_condition(), writer.level_condition(), block(&steps))
        });
        self.say_each("react", reactions);
    }

    fn level_condition(&mut self) -> String {
        let (place, flag, sign) = (self.rng.u32(0..3), self.rng.u32(0..4), self.pick(&["", "!"]));
        let test = match self.rng.u32(0..3) {
            0 => format!("v{place}({})", self.rng.u32(1..=4)),
            1 => format!("!v{place}({})", self.pick(&["_", "2", "4"])),
            _ => {
                let (value, test) = (self.fresh("n"), self.pick(&["< 3", "> 2", "!= 4"]));
                format!("v{place}({value}) && {value} {test}")
            }
        };
        format!("{test} && {sign}f{flag}")
    }
}
