//! Goals that come and go: adopted ones in each form of slot, and families of typed ones.

use crate::random::Writer;

impl Writer {
    pub(super) fn short_errands(&mut self) {
        let size = self.pick(&[2, 3, 10]);
        self.say(format!("#![goal_size({size})]"));
        self.errands();
    }

    pub(super) fn errands(&mut self) {
        self.any_selection();
        let capacity = self.pick(&[1, 2, 3, 9]);
        self.say(format!("#![goal_capacity({capacity})]"));
        let items = self.numbers("Item", &[6, 20, 40, 70, 200]);
        self.numbers("Place", &[5, 9]);
        self.say("pred busy, done(Item), lies(Item, one Place), seen(Item);");
        self.say("open pred sound(Place);");
        if self.chance(30) {
            self.say(format!("goal done({}) && seen(1);", items.start));
        }
        if self.chance(40) {
            self.say(
                "goal lies(1, 2); goal lies(2, 1) && done(2); goal lies(2, 3); goal seen(3); goal done(4) && busy;",
            );
        }
        self.say(
            "action finish(i: Item) { +done(i); } action see(i: Item) { +seen(i); } action lose(i: Item) { -seen(i); }",
        );
        self.say("action put(i: Item, p: Place) { +lies(i, p); } action test(p: Place) { +sound(p); }");
        self.say("event night { -done(_); -busy; } event spot(i: Item) { +seen(i); -done(i); }");
        let rules = [
            ": G(done(i)) => do finish(i);",
            ": G(lies(i, to)) => { put(i, to) }",
            ": G(lies(i, 1)) && !busy => do put(i, 1);",
            ": G(lies(i, to)) && seen(i) => do put(i, to);",
            ": G(lies(i, to)) && lies(i, 2) => { put(i, to) }",
            ": G(done(i)) || G(seen(i)) => { see(i); finish(i) }",
            ": G(!seen(i)) => do lose(i);",
            ": G(done(i) && seen(i)) => do see(i);",
            ": G(sound(p)) => do test(p);",
            ": seen(i) && !G(done(i)) => do adopt(done(i));",
            ": seen(i) && lies(i, p) => do { adopt(!seen(i) && sound(p)); adopt(busy) }",
            ": done(i) && !busy => { adopt(lies(i, 2) && !done(i)); +busy }",
            ": busy && G(done(i)) => do drop(done(i));",
        ];
        let rules = self.some_of(4..=8, &rules);
        self.say_each("rule", rules);
    }

    pub(super) fn families(&mut self) {
        self.any_selection();
        let methods = self.pick(&["rotate", "rotate", "rounds", "any"]);
        self.say(format!("#![methods({methods})]"));
        self.numbers("Unit", &[5, 17, 24, 66]);
        self.say("type Crew = 0..3;");
        self.say("pred hot(Unit), broken(Unit), worn(Unit), sent(Crew, Unit), idle(Crew), night;");
        self.say("believe broken(1) && hot(1) && idle(0);");
        self.say("action fan(u: Unit) { -hot(u); } action restart(u: Unit) { -broken(u); +worn(u); }");
        self.say("action fetch(u: Unit); action send(c: Crew, u: Unit) if idle(c) { +sent(c, u); -broken(u); }");
        self.say("event storm(u: Unit) { +hot(u); +broken(u); -sent(_, u); }");
        self.say("type Level = 0..=3; pred load(Unit, one Level); def strained(u: Unit) = load(u, n) && n >= 2;");
        self.say("believe load(2, 3); event surge(u: Unit, n: Level) { +load(u, n); }");
        self.say(
            "action shed(u: Unit) if load(u, n) { +load(u, n - 1); } method shedding: !strained(u) => do shed(u);",
        );
        let goals = [
            "maintain ease(u: Unit): !strained(u) when strained(u) retry;",
            "achieve relieve(u: Unit): !strained(u) unless night;",
            "maintain cool(u: Unit): !hot(u) when hot(u) retry;",
            "dormant maintain whole(u: Unit): !broken(u) when broken(u) && !night;",
            "dormant achieve repair(u: Unit): !broken(u) unless worn(u) && night;",
            "achieve renew(u: Unit): !broken(u) && !hot(u);",
            "dormant achieve staff(c: Crew, u: Unit): sent(c, u);",
            "dormant perform service(u: Unit): !hot(u);",
        ];
        // Under `any`, a `perform` goal could never end.
        let goals = self.some_of(2..=4, &goals[..goals.len() - usize::from(methods == "any")]);
        self.items.extend(goals);
        self.say("method cooling: !hot(u) => { fan(u) } method sending: sent(c, u) if idle(c) => do send(c, u);");
        self.say("method restarting: !broken(u) if !worn(u) => { restart(u) }");
        let methods = [
            ": !broken(u) if idle(c) && !sent(c, u) => { fetch(u); send(c, u) }",
            ": !broken(u) => do { fetch(u); restart(u) }",
            ": !hot(u) if load(u, n) && n < 3 => { fan(u) }",
            ": !hot(1) if night => { fetch(1) }",
            ": !hot(u) if sent(_, u) => do fan(u);",
        ];
        let methods = self.some_of(0..=3, &methods);
        self.say_each("method", methods);
    }
}
