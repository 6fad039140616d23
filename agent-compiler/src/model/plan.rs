//! Effects, plan steps and the rules that produce them.

use super::{ActionId, Atom, Count, Formula, FormulaKind, Item, LaneId, PlanId, Term, TypedGoalId, VariableId};
use crate::gather::Gather;
use crate::source::Span;

pub use dribble_agent_runtime::private::Block as BlockKind;

/// An `action` or an `event`.
#[derive(Clone, Debug)]
pub struct Action {
    pub item: Item,
    /// Each has a declared type.
    pub parameters: Vec<VariableId>,
    /// The precondition's other variables, by first appearance. They take the first values that make it true.
    pub locals: Vec<VariableId>,
    pub precondition: Formula,
    pub effects: Vec<Effect>,
    /// An event's `adopt`s and `activate`s, which follow its other effects.
    pub goal_steps: Vec<Step>,
    /// `#[fair]`, on events only.
    pub fair: bool,
}

impl Action {
    /// One that is always enabled and does nothing. Its precondition points at `span`.
    pub(crate) fn signature(item: Item, parameters: Vec<VariableId>, span: Span) -> Self {
        let precondition = Formula { kind: FormulaKind::Constant(true), span };
        Self {
            item,
            parameters,
            locals: Vec::new(),
            precondition,
            effects: Vec::new(),
            goal_steps: Vec::new(),
            fair: false,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Effect {
    pub kind: EffectKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum EffectKind {
    /// `+p`, or `+!p` of an open atom. `+!p` of a closed atom is resolved to `-p`.
    Add(Literal),
    /// `+p for ticks`, of a closed atom.
    AddFor(Literal, Term),
    /// `-p`, or `-!p` of an open atom. Each `_` is resolved to an enclosing [`EffectKind::For`].
    Remove(Literal),
    /// `+(f)`.
    AddParts(Formula),
    /// `-(f)`.
    RemoveParts(Formula),
    If {
        condition: Formula,
        then: Vec<Effect>,
        otherwise: Vec<Effect>,
    },
    Let {
        binder: Box<Binder>,
        then: Vec<Effect>,
        otherwise: Vec<Effect>,
    },
    For {
        variables: Vec<VariableId>,
        body: Vec<Effect>,
    },
}

impl EffectKind {
    /// The effects directly inside it, in the order written.
    pub fn children(&self) -> Vec<&Effect> {
        match self {
            Self::If { then, otherwise, .. } | Self::Let { then, otherwise, .. } => {
                then.iter().chain(otherwise).gather()
            }
            Self::For { body, .. } => body.iter().gather(),
            _ => Vec::new(),
        }
    }
}

/// What follows a `let`.
#[derive(Clone, Debug)]
pub struct Binder {
    /// By first appearance.
    pub variables: Vec<VariableId>,
    pub condition: Formula,
    pub preference: Option<Preference>,
}

impl Binder {
    /// Its condition, and those of the `count`s after `by`.
    pub fn formulas(&self) -> Vec<&Formula> {
        let counted = self.preference.iter().flat_map(|it| &it.counts).map(|count| &count.condition);
        [&self.condition].into_iter().chain(counted).gather()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal {
    pub atom: Atom,
    pub positive: bool,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub kind: StepKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StepKind {
    Action(ActionId, Vec<Term>),
    Abstract(PlanId, Vec<Term>),
    Update(Effect),
    Adopt(Formula),
    Drop(Formula),
    Activate(TypedGoalId, Vec<Term>),
    If {
        condition: Formula,
        then: Vec<Step>,
        otherwise: Vec<Step>,
    },
    While {
        condition: Formula,
        body: Vec<Step>,
    },
    /// `if let`, or `while let` if it `repeats`.
    Let {
        binder: Box<Binder>,
        then: Vec<Step>,
        otherwise: Vec<Step>,
        repeats: bool,
    },
    Wait(Formula),
    Fail,
    Block(Box<Block>),
    /// It stands only in a [`Block`].
    End(End),
}

/// `sleep`, `try`, `retry`, `within` or `provided`, as its end says.
#[derive(Clone, Debug)]
pub struct Block {
    /// Its ticks or attempts.
    pub amount: Option<Term>,
    /// That of a `retry` is in its end.
    pub body: Vec<Step>,
    pub end: Step,
}

/// What is remembered of a block while its body is on the plan. Its ticks are kept beside the plan.
#[derive(Clone, Debug)]
pub enum End {
    Wake,
    Try {
        otherwise: Vec<Step>,
    },
    /// As written, `attempts` is a variable that the block binds. It counts the one under way.
    Retry {
        attempts: Term,
        body: Vec<Step>,
    },
    Within,
    Provided(Formula),
}

impl Block {
    pub fn end(&self) -> &End {
        if let StepKind::End(end) = &self.end.kind { end } else { &End::Wake }
    }

    /// The steps between its braces.
    pub fn steps(&self) -> &[Step] {
        if let End::Retry { body, .. } = self.end() { body } else { &self.body }
    }
}

impl End {
    pub fn kind(&self) -> BlockKind {
        match self {
            Self::Wake => BlockKind::Sleep,
            Self::Try { .. } => BlockKind::Try,
            Self::Retry { .. } => BlockKind::Retry,
            Self::Within => BlockKind::Within,
            Self::Provided(_) => BlockKind::Provided,
        }
    }
}

impl StepKind {
    /// Whether it can be done at once, without a plan.
    pub fn is_atomic(&self) -> bool {
        matches!(self, Self::Action(..) | Self::Update(_) | Self::Adopt(_) | Self::Drop(_) | Self::Activate(..))
    }

    /// The goal or the conditions directly inside it.
    pub fn formulas(&self) -> Vec<&Formula> {
        match self {
            Self::Adopt(formula) | Self::Drop(formula) | Self::Wait(formula) => vec![formula],
            Self::If { condition, .. } | Self::While { condition, .. } | Self::End(End::Provided(condition)) => {
                vec![condition]
            }
            Self::Let { binder, .. } => binder.formulas(),
            _ => Vec::new(),
        }
    }

    /// The steps directly inside it, in the order written.
    pub fn children(&self) -> Vec<&Step> {
        match self {
            Self::If { then, otherwise, .. } | Self::Let { then, otherwise, .. } => {
                then.iter().chain(otherwise).gather()
            }
            Self::While { body, .. } | Self::End(End::Try { otherwise: body } | End::Retry { body, .. }) => {
                body.iter().gather()
            }
            Self::Block(block) => block.body.iter().chain([&block.end]).gather(),
            _ => Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Body {
    pub steps: Vec<Step>,
    /// Written with `do`: only in a `rule`, a `react` rule or a method, and only steps that are done at once.
    pub atomic: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum RuleKind {
    /// `rule`.
    Goal,
    Revise,
    React,
    Recover,
    Method,
}

impl RuleKind {
    /// The word that starts its item.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Goal => "rule",
            Self::Revise => "revise",
            Self::React => "react",
            Self::Recover => "recover",
            Self::Method => "method",
        }
    }
}

/// A rule of any kind, or a method.
#[derive(Clone, Debug)]
pub struct Rule {
    pub item: Item,
    pub kind: RuleKind,
    pub lane: LaneId,
    /// Its lane's parameters and its own, then the others by first appearance in head (or subgoal) and condition.
    pub variables: Vec<VariableId>,
    /// Empty but for `revise` and `recover`.
    pub head: Vec<Step>,
    /// One for each `_` that is an argument of an action or abstract plan in the head. Never printed.
    pub wildcards: Vec<VariableId>,
    /// Present for methods alone.
    pub subgoal: Option<Subgoal>,
    pub condition: Formula,
    pub preference: Option<Preference>,
    pub body: Body,
}

/// `by lowest term` or `by highest term`.
#[derive(Clone, Debug)]
pub struct Preference {
    pub is_highest: bool,
    pub term: Term,
    /// Those whose variables stand in the term.
    pub counts: Vec<Count>,
    pub span: Span,
}

/// A method's κ.
#[derive(Clone, Debug)]
pub struct Subgoal {
    pub formula: Formula,
    /// How many of the rule's variables identify the method: its parameters and the variables of κ.
    pub identifying: usize,
}
