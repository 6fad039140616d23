//! A program as it is written. Names are not looked up yet.

use crate::gather::Gather;
use crate::model::{BlockKind, Comparison, Name, Operator, RuleKind, Temporal, Value};
use crate::source::Span;

#[derive(Debug, Default)]
pub struct Module {
    pub name: Option<Name>,
    pub docs: Vec<String>,
    pub attributes: Vec<Attribute>,
    pub visibility: Option<Span>,
    /// The `#![..]` attributes.
    pub options: Vec<Attribute>,
    pub items: Vec<Item>,
    pub span: Span,
    /// The items that could not be read.
    pub lost_items: Vec<Span>,
    /// Their words. Any of them may have been declared there.
    pub lost_words: Vec<String>,
    /// One of those items may have stated a fact.
    pub lost_beliefs: bool,
    /// An included file or a long type was not read, so any name at all may have been declared.
    pub lost_names: bool,
}

/// `#[name]`, `#[name(argument, ..)]`, or one that only Rust can read.
#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: Name,
    pub arguments: Vec<Span>,
    /// Nothing but the arguments follows the name.
    pub plain: bool,
    pub span: Span,
}

#[derive(Debug)]
pub struct Item {
    pub docs: Vec<String>,
    pub attributes: Vec<Attribute>,
    /// For an item without a name, its keyword.
    pub name: Name,
    /// Those of its lane come first.
    pub parameters: Vec<Parameter>,
    /// The name of the lane that it stands in.
    pub lane: Option<Name>,
    /// Where the name of the `agent` item around it stands.
    pub agent: Option<Span>,
    pub kind: ItemKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ItemKind {
    Type(Vec<Member>),
    Const(Term),
    Predicate(Openness, Vec<Place>),
    Plan(Vec<Place>),
    Def {
        body: Formula,
        depth: usize,
    },
    Believe(Formula),
    Law(Formula),
    Goal(Formula),
    Action(Action),
    Event(Action),
    Start(Body),
    Rule(Rule),
    TypedGoal(TypedGoal),
    /// Its items follow it.
    Lane,
    /// The same, with its options.
    Agent(Vec<Attribute>),
    Check(Formula),
    Proof(Claim),
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Name,
    pub type_name: Name,
}

/// What stands between the `|` of a type.
#[derive(Debug)]
pub enum Member {
    /// A name, a type or a `const`.
    Word {
        name: Name,
        docs: Vec<String>,
    },
    Range {
        low: Term,
        high: Option<Term>,
        inclusive: bool,
        span: Span,
    },
    /// Stands for text that was not read, and has been reported.
    Unreadable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Openness {
    Closed,
    Open,
    Static,
    /// Closed, and the world's to change. Its closure is Rust.
    Input {
        closure: Option<Span>,
    },
}

/// An argument in the declaration of a predicate or abstract plan.
#[derive(Debug)]
pub struct Place {
    pub label: Option<Name>,
    pub one: Option<Span>,
    pub type_name: Name,
}

#[derive(Debug, Default)]
pub struct Action {
    pub precondition: Option<Formula>,
    pub effects: Vec<Step>,
    /// An event that is written `message`.
    pub is_message: bool,
}

#[derive(Debug)]
pub struct Rule {
    pub kind: RuleKind,
    pub head: Option<Body>,
    pub subgoal: Option<Formula>,
    pub condition: Option<Formula>,
    pub preference: Option<Preference>,
    pub body: Body,
}

#[derive(Debug)]
pub struct Preference {
    pub is_highest: bool,
    pub term: Term,
    pub span: Span,
}

#[derive(Debug)]
pub struct TypedGoal {
    pub dormant: bool,
    pub formula: Formula,
    pub kind: GoalKind,
}

#[derive(Debug)]
pub enum GoalKind {
    Achieve { unless: Option<Formula> },
    Perform { redo: bool },
    Maintain { when: Formula, retry: bool },
}

#[derive(Debug)]
pub enum Claim {
    Triple { before: Formula, steps: Vec<Step>, after: Formula },
    Invariant(Formula),
    Unless(Formula, Formula),
    Ensures(Formula, Formula),
    LeadsTo(Formula, Formula),
}

/// A sum, with its brackets multiplied out.
#[derive(Debug)]
pub struct Term {
    pub summands: Vec<Summand>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Summand {
    pub negated: bool,
    pub operand: Operand,
}

#[derive(Debug)]
pub enum Operand {
    Number(Value),
    Word(Name),
    Wildcard(Span),
    Operation(Operator, Vec<Term>, Span),
    Count(Vec<Parameter>, Box<Formula>, Span),
}

impl Term {
    /// Its only operand, if it is neither a sum nor negated.
    pub fn whole(&self) -> Option<&Operand> {
        match &self.summands[..] {
            [Summand { negated: false, operand }] => Some(operand),
            _ => None,
        }
    }

    /// Outside its `count`s.
    pub fn words(&self) -> impl Iterator<Item = &Name> {
        self.leaves().into_iter().filter_map(|leaf| if let Operand::Word(word) = leaf { Some(word) } else { None })
    }

    /// Its operands at any depth that are no operations, in the order written.
    pub fn leaves(&self) -> Vec<&Operand> {
        let leaves = self.summands.iter().flat_map(|summand| match &summand.operand {
            Operand::Operation(_, operands, _) => operands.iter().flat_map(Self::leaves).gather(),
            leaf => vec![leaf],
        });
        leaves.gather()
    }
}

/// A name and its arguments: an atom, a step or an instance of a rule.
#[derive(Debug)]
pub struct Call {
    pub name: Name,
    pub arguments: Vec<Term>,
    pub span: Span,
    /// How deep it is nested in its item.
    pub depth: usize,
}

/// A formula, a condition or a property.
#[derive(Debug)]
pub struct Formula {
    pub kind: FormulaKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum FormulaKind {
    /// Stands for text that could not be read, and has been reported.
    Unreadable,
    Constant(bool),
    Atom(Call),
    Compare(Comparison, Term, Term),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Implies(Box<Formula>, Box<Formula>),
    Iff(Box<Formula>, Box<Formula>),
    Forall(Vec<Parameter>, Box<Formula>),
    Exists(Vec<Parameter>, Box<Formula>),
    Believes(Box<Formula>),
    Goal(Box<Formula>),
    /// `new`, and an atom.
    New(Box<Formula>),
    /// `member.atom`, `member.B(..)` or `member.G(..)`.
    OfMember(Box<OfMember>),
    /// Only in a check.
    Modal(Box<Modal>),
}

#[derive(Debug)]
pub struct OfMember {
    pub member: Call,
    pub formula: Formula,
}

#[derive(Debug)]
pub struct Send {
    pub receiver: Call,
    pub message: Call,
}

/// The forms that only a check may use.
#[derive(Debug)]
pub enum Modal {
    Init,
    Done,
    Blocked,
    Idle,
    Stopped,
    Committed(Vec<Step>),
    EnabledStep(Step),
    EnabledRule(RuleKind, Call),
    Achieves(Formula, Option<Formula>),
    Maintains(Formula, Formula),
    Intends(Formula),
    Can(Vec<MetaAction>, Formula),
    After(Vec<MetaAction>, Formula),
    AllPaths(Formula),
    SomePath(Formula),
    Next(Formula),
    Always(Formula),
    Eventually(Formula),
    Temporal(Temporal, Formula, Formula),
}

#[derive(Debug)]
pub enum MetaAction {
    Apply(RuleKind, Call),
    Execute(Step),
    Commit(Vec<Step>),
    Uncommit(Vec<Step>),
    Bare(Step),
}

impl Formula {
    pub fn unreadable(span: Span) -> Self {
        Self { kind: FormulaKind::Unreadable, span }
    }

    /// The parts that its outer `&&` joins.
    pub fn conjuncts(&self) -> Vec<&Formula> {
        match &self.kind {
            FormulaKind::And(parts) => parts.iter().flat_map(Self::conjuncts).gather(),
            _ => vec![self],
        }
    }

    /// The formulas directly inside this one, unless it is modal.
    pub fn children(&self) -> Vec<&Formula> {
        use FormulaKind::*;
        match &self.kind {
            Unreadable | Constant(_) | Atom(_) | OfMember(_) | Modal(_) => Vec::new(),
            Compare(_, left, right) => {
                let leaves = [left.leaves(), right.leaves()].concat().into_iter();
                leaves.filter_map(|it| if let Operand::Count(_, body, _) = it { Some(&**body) } else { None }).gather()
            }
            Not(inner) | Forall(_, inner) | Exists(_, inner) | Believes(inner) | Goal(inner) | New(inner) => {
                vec![inner]
            }
            And(parts) | Or(parts) => parts.iter().gather(),
            Implies(left, right) | Iff(left, right) => vec![left, right],
        }
    }
}

#[derive(Debug)]
pub struct Body {
    pub steps: Vec<Step>,
    /// Where its `do` stands.
    pub atomic: Option<Span>,
    pub span: Span,
}

/// A step or an effect. The resolver says which of them may stand where.
#[derive(Debug)]
pub struct Step {
    pub kind: StepKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StepKind {
    /// Stands for text that could not be read, and has been reported.
    Unreadable,
    Call(Call),
    Send(Box<Send>),
    Literal {
        add: bool,
        positive: bool,
        atom: Call,
        /// After `for`.
        ticks: Option<Term>,
    },
    Parts {
        add: bool,
        formula: Formula,
    },
    Adopt(Formula),
    Drop(Formula),
    Activate(Call),
    /// `rule name(values)`, in a Hoare triple.
    Rule(Call),
    /// An `if` and each `else if`, side by side.
    If {
        branches: Vec<Branch>,
        otherwise: Vec<Step>,
    },
    While(Branch),
    For(Vec<Parameter>, Vec<Step>),
    Wait(Formula),
    Fail,
    Block(Box<Block>),
}

#[derive(Debug)]
pub struct Block {
    pub kind: BlockKind,
    pub amount: Option<Term>,
    pub condition: Option<Formula>,
    pub body: Vec<Step>,
    pub otherwise: Vec<Step>,
}

/// Something directly inside a step.
pub enum StepPart<'a> {
    /// The action or abstract plan that it is.
    Call(&'a Call),
    Send(&'a Send),
    Atom(&'a Call),
    Formula(&'a Formula),
    Steps(&'a [Step]),
}

impl Step {
    /// In the order written. Those that no head may hold have none.
    pub fn parts(&self) -> Vec<StepPart<'_>> {
        use StepKind::*;
        match &self.kind {
            Unreadable | For(..) | Activate(_) | Rule(_) | Fail | Block(_) => Vec::new(),
            Call(call) => vec![StepPart::Call(call)],
            Send(send) => vec![StepPart::Send(send)],
            Literal { atom, .. } => vec![StepPart::Atom(atom)],
            Parts { formula, .. } | Adopt(formula) | Drop(formula) | Wait(formula) => vec![StepPart::Formula(formula)],
            If { branches, otherwise } => {
                branches.iter().flat_map(Branch::parts).chain([StepPart::Steps(otherwise)]).gather()
            }
            While(branch) => branch.parts(),
        }
    }
}

#[derive(Debug)]
pub struct Branch {
    pub keyword: Span,
    /// Where its `let` stands.
    pub binds: Option<Span>,
    pub condition: Formula,
    pub preference: Option<Preference>,
    pub steps: Vec<Step>,
}

impl Branch {
    fn parts(&self) -> Vec<StepPart<'_>> {
        let parts = [StepPart::Formula(&self.condition), StepPart::Steps(&self.steps)];
        parts.into_iter().filter(|_| self.binds.is_none()).gather()
    }
}
