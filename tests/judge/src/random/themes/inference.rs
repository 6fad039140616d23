//! Laws over more open atoms than one segment holds, and recursive `def`s over relations that change.

use crate::random::Writer;

impl Writer {
    pub(super) fn circuits(&mut self) {
        self.numbers("Circuit", &[5, 6, 7]);
        self.say("open pred power, blown(Circuit), lit(Circuit);");
        self.say("type Mode = 0..3;");
        // Their order decides that of their atoms.
        let closed = ["ordered(Circuit)", "switched(Circuit)", "mode(one Mode)", "dimmed(Circuit, one Mode)", "night"];
        let closed = self.some_of(closed.len()..=closed.len(), &closed).join(", ");
        self.say(format!("pred {closed};"));
        let law = self.pick(&[
            "lit(c) <-> (power && !blown(c))",
            "lit(c) <-> (power && switched(c) && !blown(c))",
            "lit(c) <-> (power && !mode(2) && !ordered(c) && !blown(c))",
            "lit(c) <-> (power && (switched(c) || night) && !dimmed(c, 0) && !blown(c))",
            "(blown(c) -> !lit(c)) && (lit(c) -> power)",
        ]);
        self.say(format!("law forall c: Circuit {{ {law} }};"));
        let more = [
            "law exists c: Circuit { !blown(c) };",
            "law forall c: Circuit, d: Circuit { (blown(c) && blown(d)) -> c == d };",
            "law forall c: Circuit, d: Circuit { (d == c + 1 && lit(d)) -> lit(c) || blown(c) };",
        ];
        let more = self.some_of(0..=1, &more);
        self.items.extend(more);
        self.say("event next_house { -lit(_); -!lit(_); -ordered(_); } event glow(c: Circuit) { +lit(c); }");
        self.say("event flicker { +(blown(1) || !power); }");
        self.say("action order(c: Circuit) { +ordered(c); } action mend(c: Circuit) { +!blown(c); -!lit(c); }");
        let rules = [
            ": B(blown(c)) && !ordered(c) => do order(c);",
            ": B(!lit(c)) && ordered(c) => do mend(c);",
            ": B(blown(c) || !power) && !ordered(c) => { order(c); mend(c) }",
            ": !B(lit(c)) && B(power) && switched(c) => do mend(c);",
        ];
        let rules = self.some_of(2..=4, &rules);
        self.say_each("rule", rules);
    }

    pub(super) fn graphs(&mut self) {
        self.any_selection();
        self.numbers("Node", &[8, 9, 12]);
        self.say("pred parent(Node, one Node), edge(Node, Node), source(Node), marked(Node);");
        self.say("believe forall a: Node, b: Node { a == b + 1 -> parent(a, b) };");
        self.say("believe forall a: Node, b: Node { (a == b + 2 || b == a + 3) -> edge(a, b) };");
        self.say("def under(n: Node) = source(n) || (parent(n, m) && under(m));");
        self.say("def stale(n: Node) = marked(n) || (edge(n, m) && !source(m) && stale(m));");
        self.say("def reaches(a: Node, b: Node) = edge(a, b) || (edge(a, m) && reaches(m, b));");
        self.say(
            "event graft(a: Node, b: Node) { +parent(a, b); } event fell(a: Node) { -parent(_, a); -edge(a, _); }",
        );
        self.say("action mark(n: Node) { +marked(n); } action cut(a: Node, b: Node) { -edge(a, b); }");
        self.say("action clear(n: Node) { -marked(n); for u: Node { if edge(u, n) && !source(u) { +marked(u); } } }");
        let rules = [
            ": under(n) && !marked(n) => do mark(n);",
            "(n: Node): marked(n) && !under(n) => { clear(n) }",
            ": marked(n) && !exists d: Node { edge(n, d) && stale(d) } => do clear(n);",
            "(n: Node): reaches(1, n) && !marked(n) => do mark(n);",
            "(n: Node): reaches(n, 2) && edge(n, 2) => do cut(n, 2);",
        ];
        let rules = self.some_of(2..=4, &rules);
        self.say_each("rule", rules);
    }
}
