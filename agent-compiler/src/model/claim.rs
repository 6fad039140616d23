//! What a program claims about itself: `check` and `prove` items.

use super::{Asked, Formula, Item, RuleId, Step, Term, VariableId};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Check {
    pub item: Item,
    pub property: Property,
    pub strategy: Strategy,
    pub failures: bool,
    pub prompt: bool,
    pub lossy: bool,
    pub exhaustive: bool,
    pub duration: Duration,
    pub should_fail: bool,
    pub max_states: Option<u64>,
    /// `#[ignore]` and `#[cfg(..)]`.
    pub test_attributes: proc_macro2::TokenStream,
}

/// What a claim says of how long actions take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Duration {
    /// Nothing, so they take no time.
    Unstated,
    Instant,
    Running,
}

/// Which transitions a check's paths may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    Step,
    Any,
    AnyFair,
}

#[derive(Clone, Debug)]
pub struct Property {
    pub kind: PropertyKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PropertyKind {
    /// As large as can be: connectives over conditions alone stay inside the condition.
    Condition(Formula),
    /// In a check of a team, whose conditions are taken apart down to these and comparisons.
    Member(Asked),
    /// There too: `total` is for how many values of the variables `condition` holds.
    Counted {
        total: VariableId,
        variables: Vec<VariableId>,
        condition: Box<Property>,
        then: Box<Property>,
    },
    Init,
    Done,
    Blocked,
    Idle,
    Stopped,
    Committed(Vec<Step>),
    EnabledStep(Step),
    EnabledRule(RuleInstance),
    Achieves {
        goal: Formula,
        failure: Formula,
    },
    Maintains {
        goal: Formula,
        trigger: Formula,
    },
    Intends(Formula),
    Can(Vec<MetaAction>, Box<Property>),
    After(Vec<MetaAction>, Box<Property>),
    Not(Box<Property>),
    And(Vec<Property>),
    Or(Vec<Property>),
    Implies(Box<Property>, Box<Property>),
    Iff(Box<Property>, Box<Property>),
    Forall(Vec<VariableId>, Box<Property>),
    Exists(Vec<VariableId>, Box<Property>),
    AllPaths(Box<Property>),
    SomePath(Box<Property>),
    Next(Box<Property>),
    Always(Box<Property>),
    Eventually(Box<Property>),
    Temporal(Temporal, Box<Property>, Box<Property>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Temporal {
    Until,
    WeakUntil,
    Unless,
    LeadsTo,
    Ensures,
}

/// A rule with a value for each of its variables.
#[derive(Clone, Debug)]
pub struct RuleInstance {
    pub rule: RuleId,
    pub values: Vec<Term>,
    pub span: Span,
}

/// A move of Dribble's dynamic logic.
#[derive(Clone, Debug)]
pub enum MetaAction {
    /// `rule`, `revise` or `react`, as the rule's kind says.
    Apply(RuleInstance),
    Execute(Step),
    Commit(Vec<Step>),
    Uncommit(Vec<Step>),
    /// An action that changes the beliefs and leaves the plan.
    Bare(Step),
}

#[derive(Clone, Debug)]
pub struct Proof {
    pub item: Item,
    pub claim: Claim,
    pub duration: Duration,
    pub should_fail: bool,
}

/// Every formula here is a condition without free variables, which may use `G`.
#[derive(Clone, Debug)]
pub enum Claim {
    Triple { before: Formula, moves: Vec<TripleMove>, after: Formula },
    Invariant(Formula),
    Unless(Formula, Formula),
    Ensures(Formula, Formula),
    LeadsTo(Formula, Formula),
}

#[derive(Clone, Debug)]
pub enum TripleMove {
    Step(Step),
    /// Of a `rule` with a `do`.
    Rule(RuleInstance),
}

impl Claim {
    pub fn moves(&self) -> &[TripleMove] {
        if let Self::Triple { moves, .. } = self { moves } else { &[] }
    }

    /// Those that a Hoare triple spells out.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.moves().iter().filter_map(|it| if let TripleMove::Step(step) = it { Some(step) } else { None })
    }
}
