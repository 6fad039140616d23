//! `def`s, plain and recursive.

use super::formula::Place;
use super::scope::{Binding, Scope, Variable};
use super::vocabulary::{Kind, Predicate, Type};
use super::{Writer, applied};

impl Writer {
    pub(super) fn definitions(&mut self) {
        self.several(0..=2, Self::abbreviation);
        if self.features.derived {
            self.several(1..=2, Self::recursion);
            self.several(0..=1, Self::abbreviation);
        }
    }

    fn abbreviation(&mut self) {
        let arguments = self.signature(0..=2, 5_000);
        let mut scope = Scope::new(1);
        let parameters = self.parameters(&mut scope, &arguments);
        let cost = self.pick(&[1, 5, 9, 9, 70]);
        scope.budget = cost;
        let (kind, body) = if self.features.open && cost < 70 && self.chance(35) {
            (Kind::OpenDef, self.formula(&scope, Place::Logic, 2))
        } else {
            (Kind::ClosedDef, self.binding_condition(&mut scope, Place::Closed))
        };
        let body = if kind == Kind::ClosedDef && self.chance(30) { self.enlarged(&body, &scope) } else { body };
        let name = self.fresh("d");
        self.items.push(format!("def {} = {body};", applied(&name, &parameters)));
        self.predicates.push(Predicate { name, kind, arguments, cost, is_input: false });
    }

    /// A body too large to be unfolded where it is used.
    fn enlarged(&mut self, body: &str, scope: &Scope) -> String {
        let cases = self.several(4..=5, |writer| {
            writer.several(3..=4, |writer| writer.leaf(&scope.with_budget(1), Place::Closed)).join(" && ")
        });
        format!("({body}) {} ({})", self.pick(&["&&", "||"]), cases.join(" || "))
    }

    fn recursion(&mut self) {
        let name = self.fresh("r");
        let (small, medium, large) = (self.type_within(9), self.type_within(33), self.type_within(257));
        let arguments = match (self.rng.u32(0..10), small, medium, large) {
            (0..3, Some(of), ..) => self.closure(&name, &of),
            (3, Some(of), ..) if of.numeric => self.grid(&name, &of),
            (3..7, _, Some(of), _) => self.reachability(&name, &of),
            (_, _, _, Some(of)) if of.numeric => self.chain(&name, &of),
            (_, _, _, Some(of)) if of.size() <= 65 => self.tower(&name, &of),
            _ => self.proposition(&name),
        };
        let predicate = Predicate { name, kind: Kind::ClosedDef, arguments, cost: 1, is_input: false };
        self.predicates.extend([predicate.clone(), predicate]);
    }

    /// A small formula about the variables `a`, `b`, .., which have these types.
    fn about(&mut self, names: &[&str], of: &Type) -> String {
        let mut scope = Scope::new(1);
        for name in names {
            scope.add(Variable { name: (*name).to_owned(), of: of.clone(), binding: Binding::Declared });
        }
        let depth = self.pick(&[0, 0, 1]);
        self.formula(&scope, Place::Closed, depth)
    }

    fn edges(&mut self, of: &Type) -> String {
        let kind = self.pick(&[Kind::Closed, Kind::One, Kind::Static]);
        self.declare(kind, vec![of.clone(), of.clone()]).name
    }

    /// A rare fact about `a`, so that the recursion has work to do.
    fn seed(&mut self, of: &Type) -> String {
        match self.rng.u32(0..4) {
            0 => format!("a == {}", self.constant(of)),
            1 => self.about(&["a"], of),
            2 => format!("{}(a)", self.declare(Kind::One, vec![of.clone()]).name),
            _ => format!("{}(a)", self.declare(Kind::Closed, vec![of.clone()]).name),
        }
    }

    /// Transitive closure: left-linear, right-linear or non-linear.
    fn closure(&mut self, name: &str, of: &Type) -> Vec<Type> {
        let edge = self.edges(of);
        let base = self.pick(&["a == b".to_owned(), format!("{edge}(a, b)")]);
        let link = self.pick(&[
            format!("{edge}(a, c) && {name}(c, b)"),
            format!("{name}(a, c) && {edge}(c, b)"),
            format!("{edge}(a, c) && {name}(b, c)"),
            format!("{name}(a, c) && {name}(c, b)"),
        ]);
        let guard = if self.chance(40) { "true".to_owned() } else { self.about(&["a", "b", "c"], of) };
        self.items.push(format!("def {name}(a: {0}, b: {0}) = {base} || ({link} && {guard});", of.name));
        vec![of.clone(), of.clone()]
    }

    fn grid(&mut self, name: &str, of: &Type) -> Vec<Type> {
        let (wall, start) = (self.edges(of), self.edges(of));
        let neighbours = ["a - 1, b", "a + 1, b", "a, b - 1", "a, b + 1", "a + 1, b - 1"];
        let neighbours = self.several(2..=5, |writer| format!("{name}({})", writer.pick(&neighbours))).join(" || ");
        let body = format!("{start}(a, b) || (!{wall}(a, b) && ({neighbours}))");
        self.items.push(format!("def {name}(a: {0}, b: {0}) = {body};", of.name));
        vec![of.clone(), of.clone()]
    }

    /// Along some edge, along every edge, or in turns with a second predicate.
    fn reachability(&mut self, name: &str, of: &Type) -> Vec<Type> {
        let (edge, seed, guard) = (self.edges(of), self.seed(of), self.about(&["a"], of));
        let (other, of_name) = (self.fresh("r"), &of.name);
        let link = match self.rng.u32(0..5) {
            0 => format!("{name}(b) && {edge}(b, a)"),
            1 => format!("{name}(b) && ({edge}(a, b) || {edge}(b, a)) && {guard}"),
            2 => format!("{guard} && forall b: {of_name} {{ {edge}(a, b) -> {name}(b) }}"),
            3 => format!("{name}(b) && {edge}(a, b) && ({guard} || {name}({}))", self.constant(of)),
            _ => {
                self.items.push(format!("def {other}(a: {of_name}) = {edge}(b, a) && {name}(b);"));
                self.predicates.push(Predicate {
                    name: other.clone(),
                    kind: Kind::ClosedDef,
                    arguments: vec![of.clone()],
                    cost: 1,
                    is_input: false,
                });
                format!("{edge}(b, a) && {other}(b)")
            }
        };
        self.items.push(format!("def {name}(a: {of_name}) = {seed} || ({link});"));
        vec![of.clone()]
    }

    fn chain(&mut self, name: &str, of: &Type) -> Vec<Type> {
        let (seed, stop) = (self.seed(of), self.seed(of));
        let neighbour = self.pick(&["a - 1", "a - 2", if of.size() <= 65 { "a + 1" } else { "a - 64" }]);
        self.items.push(format!("def {name}(a: {}) = {seed} || ({name}({neighbour}) && !({stop}));", of.name));
        vec![of.clone()]
    }

    /// Follows a `one` place, which may run in a circle.
    fn tower(&mut self, name: &str, of: &Type) -> Vec<Type> {
        let (seed, on) = (self.seed(of), self.declare(Kind::One, vec![of.clone(), of.clone()]).name);
        let guard = if self.chance(60) { "true".to_owned() } else { self.about(&["a", "b"], of) };
        self.items.push(format!("def {name}(a: {}) = {seed} || ({on}(a, b) && {guard} && {name}(b));", of.name));
        vec![of.clone()]
    }

    fn proposition(&mut self, name: &str) -> Vec<Type> {
        let [first, second, third] = [(); 3].map(|()| self.formula(&Scope::new(9), Place::Closed, 1));
        let other = self.fresh("r");
        self.items.push(format!("def {name} = {first} || ({other} && {second});"));
        self.items.push(format!("def {other} = {third} -> {name};"));
        Vec::new()
    }
}
