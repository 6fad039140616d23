//! Variables and terms.

use super::Writer;
use super::vocabulary::Type;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binding {
    Declared,
    /// It ranges over the types of the places where it stands, so it keeps out of much larger ones.
    Implicit,
    /// A constant may take its place, so it stands only where its own type does.
    Placeholder,
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub of: Type,
    pub binding: Binding,
}

#[derive(Clone)]
pub struct Scope {
    pub variables: Vec<Variable>,
    /// How many more cases the interpreter can afford to try here.
    pub budget: usize,
}

impl Scope {
    pub fn new(budget: usize) -> Self {
        Self { variables: Vec::new(), budget }
    }

    /// The same variables, where they are no longer searched for.
    pub fn with_budget(&self, budget: usize) -> Self {
        Self { variables: self.variables.clone(), budget }
    }

    /// The same variables, with a budget of at most `most`.
    pub fn capped(&self, most: usize) -> Self {
        self.with_budget(self.budget.min(most))
    }

    pub fn without(&self, variable: &Variable) -> Self {
        let mut others = self.clone();
        others.variables.retain(|other| other.name != variable.name);
        others
    }

    pub fn add(&mut self, variable: Variable) {
        self.budget = (self.budget / variable.of.size()).max(1);
        self.variables.push(variable);
    }
}

impl Variable {
    pub fn declaration(&self) -> String {
        format!("{}: {}", self.name, self.of.name)
    }

    fn may_stand_at(&self, place: &Type) -> bool {
        self.of.numeric == place.numeric
            && match self.binding {
                Binding::Declared => true,
                Binding::Implicit => place.size() <= self.of.size() + 4,
                Binding::Placeholder => self.of == *place,
            }
    }
}

impl Writer {
    pub(super) fn bind(&mut self, scope: &mut Scope, of: &Type, binding: Binding) -> Variable {
        let variable = Variable { name: self.fresh("x"), of: of.clone(), binding };
        scope.add(variable.clone());
        variable
    }

    /// Binds a variable of each type, and gives their declarations.
    pub(super) fn parameters(&mut self, scope: &mut Scope, types: &[Type]) -> Vec<String> {
        types.iter().map(|of| self.bind(scope, of, Binding::Declared).declaration()).collect()
    }

    /// Mostly a variable of the place's own type; else one of another type, a sum or a constant.
    pub(super) fn term(&mut self, scope: &Scope, place: &Type) -> String {
        if let Some(term) = place.numeric.then(|| self.arithmetic(scope, 20)).flatten() {
            return term;
        }
        let Some(variable) = self.variable_for(scope, place).filter(|_| self.chance(85)) else {
            return self.constant(place);
        };
        if !place.numeric || variable.binding == Binding::Placeholder || self.chance(72) {
            return variable.name;
        }
        let other = self.variable_for(scope, place).filter(|other| other.binding != Binding::Placeholder);
        match (self.rng.u32(0..10), other) {
            (0, Some(other)) => format!("{} + {}", variable.name, other.name),
            (1, Some(other)) if other.name != variable.name => format!("{} - {}", variable.name, other.name),
            (2, _) => format!("{} - {}", self.constant(place), variable.name),
            _ => format!("{} {} {}", variable.name, self.pick(&["+", "-"]), self.pick(&[1, 1, 1, 1, 2, 3, 8, 64])),
        }
    }

    pub(super) fn variable_for(&mut self, scope: &Scope, place: &Type) -> Option<Variable> {
        let any_type = self.chance(30);
        let suits = |variable: &&Variable| variable.may_stand_at(place) && (any_type || variable.of == *place);
        self.try_pick(&scope.variables.iter().filter(suits).cloned().collect::<Vec<_>>())
    }

    pub(super) fn terms(&mut self, scope: &Scope, places: &[Type]) -> Vec<String> {
        places.iter().map(|place| self.term(scope, place)).collect()
    }

    /// Terms, of which some are `_`.
    pub(super) fn patterns(&mut self, scope: &Scope, places: &[Type], percent: u32) -> Vec<String> {
        let mut budget = scope.budget;
        let pattern = |place: &Type| {
            if place.size() <= budget && self.chance(percent) {
                budget /= place.size();
                "_".to_owned()
            } else {
                self.term(scope, place)
            }
        };
        places.iter().map(pattern).collect()
    }
}
