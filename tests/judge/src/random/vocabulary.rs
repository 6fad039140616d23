//! Types and predicates.

use std::rc::Rc;

use super::{Shape, Writer, applied};

pub type Type = Rc<TypeItem>;

#[derive(PartialEq, Eq)]
pub struct TypeItem {
    pub name: String,
    pub numeric: bool,
    pub values: Vec<String>,
    /// The few values that most constants take, so that beliefs, goals and rules meet.
    pub favourites: Vec<String>,
}

impl TypeItem {
    pub fn size(&self) -> usize {
        self.values.len()
    }
}

pub fn tuple_count(types: &[Type]) -> usize {
    types.iter().map(|of| of.size()).product()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Closed,
    One,
    Open,
    Static,
    /// A `def`, recursive or not, that uses no open predicate.
    ClosedDef,
    OpenDef,
}

#[derive(Clone)]
pub struct Predicate {
    pub name: String,
    pub kind: Kind,
    pub arguments: Vec<Type>,
    /// About how many atoms the interpreter reads to evaluate one use.
    pub cost: usize,
    pub is_input: bool,
}

impl Predicate {
    pub fn signature(&self) -> String {
        let mut written: Vec<_> = self.arguments.iter().map(|argument| argument.name.clone()).collect();
        if let (Kind::One, Some(last)) = (self.kind, written.last_mut()) {
            last.insert_str(0, "one ");
        }
        applied(&self.name, &written)
    }
}

/// An action, an abstract plan or a typed goal.
#[derive(Clone)]
pub struct Callee {
    pub name: String,
    pub arguments: Vec<Type>,
    pub is_action: bool,
}

const BOUNDARY_SIZES: [usize; 21] =
    [8, 8, 9, 9, 16, 17, 32, 32, 33, 33, 64, 64, 65, 65, 128, 129, 256, 256, 257, 257, 301];
/// Enough for 65 by 65.
pub const MOST_ATOMS: usize = 4_300;

impl Writer {
    pub(super) fn vocabulary(&mut self) {
        let shape = self.features.shape;
        if matches!(shape, Shape::LargeType | Shape::Joins) {
            self.several(1..=2, |writer| {
                let size = writer.pick(&BOUNDARY_SIZES);
                writer.declare_type(size);
            });
        }
        let small_types = match shape {
            Shape::Reflex | Shape::Tiny | Shape::Sensors => 0..=0,
            Shape::ManyRules => 0..=1,
            Shape::LargeType | Shape::Joins => 1..=2,
            Shape::SmallTypes => 1..=4,
        };
        self.several(small_types, |writer| {
            let size = writer.pick(&[1, 2, 2, 3, 3, 3, 4, 4, 5]);
            writer.declare_type(size);
        });
        let propositions = match shape {
            Shape::Reflex => 1..=9,
            Shape::Tiny => 2..=6,
            Shape::ManyRules => 6..=self.pick(&[12, 24, 70]),
            _ => 1..=3,
        };
        self.several(propositions, |writer| writer.declare(Kind::Closed, Vec::new()));
        if !self.types.is_empty() {
            self.several(2..=5, |writer| {
                let kind = writer.pick(&[Kind::Closed, Kind::Closed, Kind::One, Kind::One, Kind::Static]);
                let most = writer.pick(&[300, 1_000, MOST_ATOMS]);
                let arguments = writer.signature(1..=3, most);
                writer.declare(kind, arguments);
            });
        }
        if shape == Shape::Joins {
            self.large_relations();
        }
        if self.features.open {
            self.several(2..=4, |writer| {
                let most = writer.pick(&[5, 9, 9, 17, 65]);
                let arguments = writer.signature(0..=2, most);
                writer.declare(Kind::Open, arguments);
            });
        }
    }

    fn declare_type(&mut self, size: usize) {
        let name = self.fresh("Type");
        let numeric = self.chance(45);
        let values = if numeric { self.range(&name, size) } else { self.names(&name, size) };
        let edges = [0, 7, 8, 31, 32, 63, 64, 127, 128, 255, size - 1, size - 1, size - 1];
        let edges: Vec<_> = edges.into_iter().filter(|&position| position < size).collect();
        let (first, second) = (self.pick(&edges), self.pick(&edges));
        let positions = [first, first.saturating_sub(1), second, self.rng.usize(..size)];
        let favourites = positions.iter().map(|&position| values[position].clone()).collect();
        self.types.push(Rc::new(TypeItem { name, numeric, values, favourites }));
    }

    pub(super) fn range(&mut self, name: &str, size: usize) -> Vec<String> {
        let size = size as i64;
        let low = if self.chance(12) {
            self.pick(&[i64::from(i32::MAX) - size + 1, i64::from(i32::MIN), 65_534, -129, 254])
        } else {
            self.pick(&[0, 0, 0, 1, 2, -1, -2, -size / 2, -size])
        };
        self.items.push(format!("type {name} = {low}..={};", low + size - 1));
        (low..low + size).map(|value| value.to_string()).collect()
    }

    /// New names, mixed with an earlier type or with some of its names.
    fn names(&mut self, name: &str, size: usize) -> Vec<String> {
        let earlier: Vec<_> = self.types.iter().filter(|earlier| !earlier.numeric).cloned().collect();
        let (mut values, mut written) = (Vec::new(), Vec::new());
        match self.try_pick(&earlier) {
            Some(other) if other.size() <= size && self.chance(60) => {
                values.clone_from(&other.values);
                written.push(other.name.clone());
            }
            Some(other) if self.chance(70) => {
                let shared = other.values.iter().filter(|value| {
                    self.chance(if other.favourites.contains(value) { 70 } else { (50 * size / other.size()) as u32 })
                });
                values = shared.take(size).cloned().collect();
                written.clone_from(&values);
            }
            _ => {}
        }
        while values.len() < size {
            let value = self.fresh("N");
            values.push(value.clone());
            written.push(value);
        }
        self.items.push(format!("type {name} = {};", written.join(" | ")));
        values
    }

    /// Some types that have at most so many tuples.
    pub(super) fn signature(&mut self, count: std::ops::RangeInclusive<u32>, mut most: usize) -> Vec<Type> {
        let chosen = self.several(count, |writer| {
            let chosen = writer.type_within(most)?;
            most /= chosen.size();
            Some(chosen)
        });
        let mut types: Vec<_> = chosen.into_iter().flatten().collect();
        self.rng.shuffle(&mut types);
        types
    }

    pub(super) fn type_within(&mut self, most: usize) -> Option<Type> {
        let fitting: Vec<_> = self.types.iter().filter(|fitting| fitting.size() <= most).cloned().collect();
        self.try_pick(&fitting)
    }

    pub(super) fn declare(&mut self, kind: Kind, arguments: Vec<Type>) -> Predicate {
        let (words, prefix) = match kind {
            Kind::Open => ("open pred", "o"),
            Kind::Static => ("static pred", "s"),
            _ => ("pred", "p"),
        };
        let predicate = Predicate { name: self.fresh(prefix), kind, arguments, cost: 1, is_input: false };
        self.items.push(format!("{words} {};", predicate.signature()));
        self.predicates.push(predicate.clone());
        predicate
    }

    pub(super) fn predicates_of(&self, kinds: &[Kind]) -> Vec<Predicate> {
        self.predicates.iter().filter(|predicate| kinds.contains(&predicate.kind)).cloned().collect()
    }

    pub(super) fn constant(&mut self, of: &Type) -> String {
        let values = if self.chance(85) { &of.favourites } else { &of.values };
        self.pick(values)
    }
}
