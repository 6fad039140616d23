//! Random agents with few enough states to list, and random claims about them.
//!
//! Claims reuse pieces of the program, since one drawn blindly is nearly always false.

mod behaviour;
mod formula;

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Closed,
    Open,
    Static,
    Input,
    ClosedDef,
    OpenDef,
}

use Kind::{Closed, ClosedDef, Input, Open, OpenDef, Static};

const CLOSED: &[Kind] = &[Closed, Static, Input, ClosedDef];
const ANY: &[Kind] = &[Closed, Open, Static, Input, ClosedDef, OpenDef];

/// Its name is `T` (two names), `U` (those and a third) or `N` (three numbers).
type Type = char;
type Scope = Vec<(String, Type)>;

/// A predicate's declaration, name, kind and argument types, and the bits of state that it costs.
const PREDICATES: &[(&str, &str, Kind, &str, u32)] = &[
    ("pred p;", "p", Closed, "", 1),
    ("pred q;", "q", Closed, "", 1),
    ("pred r(T);", "r", Closed, "T", 2),
    ("pred at(one U);", "at", Closed, "U", 2),
    ("pred level(one N);", "level", Closed, "N", 2),
    ("pred on(T, one U);", "on", Closed, "TU", 4),
    ("pred mark(N);", "mark", Closed, "N", 3),
    ("input pred hot;", "hot", Input, "", 1),
    ("input pred heat(one N); believe heat(1);", "heat", Input, "N", 2),
    ("input pred seen(one T);", "seen", Input, "T", 2),
    ("open pred o;", "o", Open, "", 2),
    ("open pred u;", "u", Open, "", 2),
    ("open pred w(T);", "w", Open, "T", 3),
    ("static pred s(U, U); believe s(A, B) && s(B, A) && forall x: T { s(x, C) };", "s", Static, "UU", 0),
];

pub struct Generator {
    rng: Rng,
    predicates: Vec<(&'static str, Kind, &'static str)>,
    actions: Vec<(String, Vec<Type>)>,
    /// The types of the typed goal's parameters.
    aim: Option<Vec<Type>>,
    /// Instances of rules with a `do`.
    instances: Vec<String>,
    pub has_plans: bool,
    variables: usize,
    /// Without variables, to be used again.
    wishes: Vec<String>,
    sentences: Vec<String>,
    /// Rules' conditions, and what they bring about.
    purposes: Vec<(String, String)>,
    items: Vec<String>,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (mut order, mut bits) = (PREDICATES.to_vec(), rng.u32(4..=7));
        rng.shuffle(&mut order[1..]);
        order.retain(|&(.., cost)| bits.checked_sub(cost).inspect(|&left| bits = left).is_some());
        let mut items = vec![format!("#![goal_capacity({})]", [0, 1, 8, 8][rng.usize(..4)])];
        items.push("type T = A | B; type U = T | C; type N = 0..=2;".to_owned());
        items.extend(order.iter().map(|it| it.0.to_owned()));
        let mut generator = Self {
            predicates: order.iter().map(|&(_, name, kind, types, _)| (name, kind, types)).collect(),
            has_plans: rng.u32(..4) == 0,
            actions: Vec::new(),
            aim: None,
            instances: Vec::new(),
            variables: 0,
            wishes: Vec::new(),
            sentences: Vec::new(),
            purposes: Vec::new(),
            rng,
            items,
        };
        generator.definitions();
        generator.statements();
        generator.behaviour();
        generator
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())].clone()
    }

    fn some(&mut self, least: u32, most: u32, link: &str, mut make: impl FnMut(&mut Self) -> String) -> String {
        Vec::from_iter((0..self.rng.u32(least..=most)).map(|_| make(self))).join(link)
    }

    fn item(&mut self, least: u32, most: u32, make: impl FnMut(&mut Self) -> String) {
        let items = self.some(least, most, "\n", make);
        self.items.push(items);
    }

    fn name(&mut self, prefix: &str) -> String {
        self.variables += 1;
        format!("{prefix}{}", self.variables)
    }

    /// Gives the declaration.
    fn bind(&mut self, scope: &mut Scope) -> String {
        let used: Vec<Type> = self.predicates.iter().flat_map(|it| it.2.chars()).chain(['T']).collect();
        let (name, of) = (self.name("x"), self.pick(&used));
        scope.push((name.clone(), of));
        format!("{name}: {of}")
    }

    fn parameters(&mut self, scope: &mut Scope, most: u32) -> String {
        let list = self.some(0, most, ", ", |it| it.bind(scope));
        if list.is_empty() { list } else { format!("({list})") }
    }

    fn definitions(&mut self) {
        for (name, kind, kinds) in [("d", ClosedDef, CLOSED), ("e", OpenDef, ANY)] {
            if self.chance(30) && (kind == ClosedDef || self.has(Open)) {
                let body = self.pure(&vec![("a".to_owned(), 'T')], 2, kinds);
                self.items.push(format!("def {name}(a: T) = {body};"));
                self.predicates.push((name, kind, "T"));
            }
        }
        for (name, other) in [("reach", "reach"), ("even", "odd")] {
            if self.chance(20) {
                for (name, other) in [(name, other), (other, name)].into_iter().skip(usize::from(name == other)) {
                    let [a, b] = ["a", "b"].map(|name| (name.to_owned(), 'U'));
                    let (seed, edge) = (self.pure(&vec![a.clone()], 1, CLOSED), self.pure(&vec![a, b], 1, CLOSED));
                    let body = format!("(a == C && {seed}) || exists b: U {{ {edge} && {other}(b) }}");
                    self.items.push(format!("def {name}(a: U) = {body};"));
                }
                self.predicates.push((name, ClosedDef, "U"));
            }
        }
    }

    fn statements(&mut self) {
        let none = &Scope::new();
        self.item(0, 3, |it| format!("believe {};", it.part(none)));
        if self.chance(40) {
            self.item(1, 2, |it| format!("law {} -> {};", it.literal(none, ANY), it.pure(none, 2, ANY)));
        }
        self.item(0, 2, |it| format!("goal {};", it.wish(none)));
        if self.chance(25) {
            let mut scope = Scope::new();
            let (dormant, parameters) = (self.pick(&["", "dormant"]), self.parameters(&mut scope, 1));
            let (goal, failure) = (self.wish(&scope), self.pure(&scope, 1, ANY));
            self.items.push(format!("{dormant} achieve aim{parameters}: {goal} unless {failure};"));
            self.aim = Some(scope.iter().map(|it| it.1).collect());
            let (condition, step) = (self.condition(&scope, false), self.step(&scope));
            self.items.push(format!("method way{parameters}: {goal} if {condition} => do {step};"));
        }
    }

    pub fn claim(&mut self) -> String {
        let none = &Scope::new();
        let (cause, result) = self.pick(&self.purposes.clone());
        let (narrow, other) = (self.some(1, 3, " && ", |it| it.test(none, true)), self.condition(none, true));
        let wide = self.some(1, 3, " || ", |it| it.test(none, true));
        match self.rng.u32(..if self.has_plans { 6 } else { 14 }) {
            0..3 => {
                let after = self.pick(&[&narrow, &wide, &other]);
                format!("{{ {narrow} }} {} {{ {after} }}", self.steps())
            }
            3..6 => format!("invariant {}", self.pick(&[&wide, &wide, &other])),
            6..8 => {
                format!("{} unless {}", self.pick(&[&narrow, &wide, &other]), self.pick(&["false", &wide, &result]))
            }
            8 => format!("{cause} ensures {result}"),
            9 => format!("{cause} && {narrow} ensures {result} || !({narrow})"),
            10 => format!("{cause} && {narrow} ensures {result} || !({cause} && {narrow})"),
            11 => format!("{cause} && {narrow} ensures {wide}"),
            _ => format!("{cause} && {narrow} leadsto {result} || {wide}"),
        }
    }

    pub fn steps(&mut self) -> String {
        self.some(1, 3, "; ", |it| match it.rng.choice(&it.instances).cloned() {
            Some(instance) if it.chance(30) => format!("rule {instance}"),
            _ => it.step(&Scope::new()),
        })
    }

    /// Conditions that tell most states apart.
    pub fn probes(&self) -> Vec<String> {
        let mut formulas = self.sentences.clone();
        for &(name, kind, types) in self.predicates.iter().filter(|it| it.1 != Static) {
            let tuples = types.chars().fold(vec![Vec::new()], |shorter, of| {
                let longer = |tuple: &Vec<String>, value: &&str| [tuple.clone(), vec![value.to_string()]].concat();
                shorter.iter().flat_map(|tuple| constants(of).iter().map(|value| longer(tuple, value))).collect()
            });
            for atom in tuples.into_iter().map(|tuple| applied(name, tuple)) {
                formulas.extend((kind == Open).then(|| format!("!{atom}")).into_iter().chain([atom]));
            }
        }
        let wishes = self.wishes.iter().map(|wish| format!("G({wish})"));
        formulas.iter().flat_map(|it| [format!("B({it})"), format!("G({it})")]).chain(wishes).collect()
    }

    pub fn module(&self, claims: &[String]) -> String {
        let proofs = claims.iter().enumerate().map(|(number, claim)| format!("prove claim{number}: {claim};\n"));
        format!("mod random {{\n{}\n{}}}", self.items.join("\n"), proofs.collect::<String>())
    }
}

fn constants(of: Type) -> &'static [&'static str] {
    match of {
        'T' => &["A", "B"],
        'U' => &["A", "B", "C"],
        _ => &["0", "1", "2"],
    }
}

fn applied(name: &str, arguments: Vec<String>) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(", ")) }
}
