//! A resolved program: every name looked up, every variable bound and given its values.

mod claim;
mod domain;
mod formula;
mod plan;
mod team;
mod term;

pub use claim::*;
pub use domain::*;
pub use formula::*;
pub use plan::*;
pub use team::*;
pub use term::*;

use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};

use crate::gather::Gather;
use crate::ids::{IdVec, define_ids};
use crate::source::Span;

define_ids!(TypeId, PredicateId, DefId, ActionId, EventId, PlanId, RuleId, TypedGoalId, LaneId, VariableId);

impl LaneId {
    pub const MAIN: Self = Self(0);
}

/// Items of each kind stand in the order written.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub module: Item,
    pub options: Options,
    /// The constants of all types of names, in their order. A name's [`Value`] is its index here.
    pub names: Vec<Name>,
    /// The doc comments of those names that have one.
    pub name_docs: FxHashMap<Value, Vec<String>>,
    pub types: IdVec<TypeId, Type>,
    pub constants: Vec<Constant>,
    pub variables: IdVec<VariableId, Variable>,
    /// Declared predicates, then derived ones, then hidden ones.
    pub predicates: IdVec<PredicateId, Predicate>,
    /// By the predicate that they are about, in the order of their rules.
    pub notes: BTreeMap<PredicateId, Vec<Note>>,
    pub defs: IdVec<DefId, Def>,
    pub beliefs: Vec<Statement>,
    /// The predicates of which a `believe` with a mistake, left out here, may have stated atoms.
    pub incomplete: BTreeSet<PredicateId>,
    pub laws: Vec<Statement>,
    pub goals: Vec<Statement>,
    pub actions: IdVec<ActionId, Action>,
    pub events: IdVec<EventId, Action>,
    pub plans: IdVec<PlanId, AbstractPlan>,
    pub start: Option<Body>,
    /// The warnings that the `#[allow(..)]` of `start` names.
    pub start_allow: Vec<String>,
    pub rules: IdVec<RuleId, Rule>,
    pub typed_goals: IdVec<TypedGoalId, TypedGoal>,
    /// The main lane and the `lane` items, or nothing if there are none of those.
    pub lanes: IdVec<LaneId, Lane>,
    /// The predicates that can lapse, each with the most ticks that it may take.
    pub lapsing: BTreeMap<PredicateId, u32>,
    /// It has a `for`, `sleep` or `within`, if only in an item with a mistake.
    pub has_time: bool,
    pub checks: Vec<Check>,
    pub proofs: Vec<Proof>,
    /// The divisors that are zero whatever their variables are.
    pub zero_divisors: Vec<Span>,
    /// Plans that only checks or a proof make. Empty but in the extension that is analysed for those.
    pub supposed: Vec<Body>,
    /// Present in a team, and in each of its members.
    pub roster: Option<std::sync::Arc<Roster>>,
    pub member: Option<Member>,
}

impl Program {
    /// Whether it is for checks or a proof alone, beside the program whose public types it shares.
    pub fn is_extension(&self) -> bool {
        !self.supposed.is_empty()
    }

    /// The first plans of all lanes.
    pub fn starts(&self) -> impl Iterator<Item = &Body> {
        self.start.iter().chain(self.lanes.values().flat_map(|lane| &lane.start))
    }

    pub fn has_lanes(&self) -> bool {
        !self.lanes.is_empty()
    }

    pub fn lane_parameters(&self, lane: LaneId) -> &[VariableId] {
        if self.has_lanes() { &self.lanes[lane].parameters } else { &[] }
    }

    pub fn inputs(&self) -> impl Iterator<Item = PredicateId> + Clone {
        self.predicates.iter().filter(|(_, it)| it.input.is_some()).map(|(id, _)| id)
    }

    pub fn notes_of(&self, predicate: PredicateId) -> &[Note] {
        self.notes.get(&predicate).map_or(&[], Vec::as_slice)
    }

    /// The predicates that the formulas name, directly or through defs of either kind.
    pub fn predicates_in<'p>(&'p self, formulas: impl IntoIterator<Item = &'p Formula>) -> BTreeSet<PredicateId> {
        let (mut predicates, mut unfolded) = (BTreeSet::new(), FxHashSet::default());
        let mut pending: Vec<&Formula> = formulas.into_iter().gather();
        while let Some(formula) = pending.pop() {
            let def = match &formula.kind {
                FormulaKind::Use(def, _) => Some(*def),
                FormulaKind::Atom(atom) => {
                    predicates.insert(atom.predicate);
                    if let PredicateKind::Derived(def) = self.predicates[atom.predicate].kind {
                        Some(def)
                    } else {
                        None
                    }
                }
                _ => None,
            };
            pending.extend(def.filter(|def| unfolded.insert(*def)).map(|def| &self.defs[def].body));
            pending.extend(formula.children());
        }
        predicates
    }
}

/// An identifier as the user wrote it, without `r#`.
#[derive(Clone, Debug, Default)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// What every named item has.
#[derive(Clone, Debug, Default)]
pub struct Item {
    pub name: Name,
    /// The lines of its doc comment.
    pub docs: Vec<String>,
    /// The warnings that its `#[allow(..)]` names.
    pub allow: Vec<String>,
    /// The whole item.
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub select: Select,
    pub methods: Methods,
    pub optimize: Optimize,
    pub plan_capacity: Option<u32>,
    pub goal_capacity: Option<u32>,
    pub goal_size: Option<u32>,
    pub mailbox: Option<u32>,
    /// From `#![crate(path)]`.
    pub crate_path: Option<proc_macro2::TokenStream>,
    /// The module's visibility, and its attributes other than docs and the language's own.
    pub module_prefix: proc_macro2::TokenStream,
    /// Those of the attributes that also hold for code beside the module: `cfg`, and the levels of lints.
    pub shared_attributes: proc_macro2::TokenStream,
    /// From `#![world(Type)]`.
    pub world: Option<proc_macro2::TokenStream>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Select {
    #[default]
    First,
    Fair,
    Random,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Methods {
    #[default]
    Rotate,
    Rounds,
    Any,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Optimize {
    /// Size on a target without an operating system, speed elsewhere.
    #[default]
    ByTarget,
    Speed,
    Size,
}

#[derive(Clone, Debug)]
pub struct Type {
    pub item: Item,
    pub domain: Domain,
    /// The types that it includes, directly or through others.
    pub includes: Vec<TypeId>,
    /// The paths in its `#[derive(..)]`.
    pub derives: Vec<Derive>,
}

#[derive(Clone, Debug)]
pub struct Derive {
    /// The last word of the path.
    pub name: String,
    pub path: proc_macro2::TokenStream,
}

/// A `const` item. Its uses are already replaced by its value.
#[derive(Clone, Debug)]
pub struct Constant {
    pub item: Item,
    pub value: Value,
}

/// Each binding has a variable of its own, even where two share a name.
#[derive(Clone, Debug)]
pub struct Variable {
    /// `_` for a wildcard.
    pub name: Name,
    pub domain: Domain,
    pub declared: Option<TypeId>,
    /// An equation or a `count` gives its value, so no search goes through its domain.
    pub is_computed: bool,
}

#[derive(Clone, Debug)]
pub struct Predicate {
    pub item: Item,
    pub kind: PredicateKind,
    pub arguments: Vec<TypeId>,
    /// The names of its arguments, where they have any.
    pub labels: Vec<Option<String>>,
    /// The last argument has at most one value for those before it.
    pub one: bool,
    /// Present for a closed predicate that the world owns.
    pub input: Option<Input>,
}

#[derive(Clone, Debug)]
pub struct Input {
    /// What `sense` asks.
    pub closure: Option<proc_macro2::TokenStream>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PredicateKind {
    Closed,
    Open,
    Static,
    /// A recursive `def`. Its uses are atoms.
    Derived(DefId),
    /// That of a [`Note`] about this predicate.
    Note(PredicateId),
    /// That of an [`Identity`].
    Identity,
}

impl PredicateKind {
    /// Whether it is stored and written as a closed predicate is.
    pub fn is_closed(self) -> bool {
        matches!(self, Self::Closed | Self::Note(_) | Self::Identity)
    }

    /// Whether it is a variant of `Belief`.
    pub fn is_belief(self) -> bool {
        matches!(self, Self::Closed | Self::Open)
    }

    pub fn is_hidden(self) -> bool {
        matches!(self, Self::Note(_) | Self::Identity)
    }
}

/// Which atoms of one predicate are new to one rule. Those are the atoms of a hidden predicate, and they are all true.
#[derive(Clone, Debug)]
pub struct Note {
    pub predicate: PredicateId,
    pub rule: RuleId,
    /// For each argument, the constant that the rule always has there. The hidden predicate has just the others.
    pub constants: Vec<Option<Value>>,
    /// For each parameter of the rule's lane, where the hidden predicate has its value.
    pub lane: Vec<NotedLane>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotedLane {
    /// The rule always has it as this argument of the atom, so no two lanes look at one atom.
    Argument(usize),
    /// As an argument of its own, before those of the atom. The variable ranges over its values.
    Apart(VariableId),
}

impl Note {
    /// The variables of its arguments that are no atom's.
    pub fn lanes_apart(&self) -> Vec<VariableId> {
        self.lane.iter().filter_map(|it| if let NotedLane::Apart(it) = it { Some(*it) } else { None }).gather()
    }

    pub fn own_arguments<T: Clone>(&self, all: &[T]) -> Vec<T> {
        all.iter().zip(&self.constants).filter(|(_, constant)| constant.is_none()).map(|(it, _)| it.clone()).gather()
    }

    pub fn all_arguments<T: Clone>(&self, own: &[T], constant: fn(Value) -> T) -> Vec<T> {
        let mut own = own.iter().cloned();
        self.constants.iter().filter_map(|it| it.map(constant).or_else(|| own.next())).gather()
    }
}

#[derive(Clone, Debug)]
pub struct Def {
    pub item: Item,
    /// Each has a declared type.
    pub parameters: Vec<VariableId>,
    pub body: Formula,
}

/// A `believe`, `law` or `goal` item. Its formula has no free variable.
#[derive(Clone, Debug)]
pub struct Statement {
    pub formula: Formula,
    pub allow: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct AbstractPlan {
    pub item: Item,
    pub arguments: Vec<TypeId>,
    /// The names of its arguments, where they have any.
    pub labels: Vec<Option<String>>,
}

/// A `lane` item, which is a lane for each value of its parameters.
#[derive(Clone, Debug)]
pub struct Lane {
    pub item: Item,
    /// Each has a declared type. Its rules and typed goals start with copies of them.
    pub parameters: Vec<VariableId>,
    /// The main lane's is the program's.
    pub start: Option<Body>,
    pub start_allow: Vec<String>,
}

/// Its formulas have no free variable but its parameters, and no `B` or `G`: each is asked to be believed.
#[derive(Clone, Debug)]
pub struct TypedGoal {
    pub item: Item,
    pub kind: GoalKind,
    pub dormant: bool,
    pub lane: LaneId,
    /// Each has a declared type.
    pub parameters: Vec<VariableId>,
    pub formula: Formula,
}

#[derive(Clone, Debug)]
pub enum GoalKind {
    Achieve { unless: Option<Formula> },
    Perform { redo: bool },
    Maintain { when: Formula, retry: bool },
}

impl GoalKind {
    /// What follows its `unless` or `when`.
    pub(crate) fn trigger(&self) -> Option<&Formula> {
        match self {
            Self::Achieve { unless } => unless.as_ref(),
            Self::Perform { .. } => None,
            Self::Maintain { when, .. } => Some(when),
        }
    }
}
