//! Transitions, and how they print.

use crate::program::{Block, BodyKind, Instance, InstanceOf, Program, StepKind};
use crate::storage::{Blank, Plan, Tuple};
use crate::text::schema::{Rule, Symbol};
use crate::text::{pad, write_call};
use core::fmt::{self, Write};
use core::hash::{Hash, Hasher};

/// What a module's public `Transition` wraps.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LaneTransition<P: Program> {
    pub lane: P::Lane,
    pub made: RawTransition<P>,
}

impl<P: Program> LaneTransition<P> {
    #[inline(always)]
    pub fn lane(&self) -> usize {
        self.lane.item(0) as usize
    }
}

/// In the main lane.
impl<P: Program> From<RawTransition<P>> for LaneTransition<P> {
    #[inline(always)]
    fn from(made: RawTransition<P>) -> Self {
        Self { lane: P::Lane::BLANK, made }
    }
}

impl<P: Program> core::ops::Deref for LaneTransition<P> {
    type Target = RawTransition<P>;

    #[inline(always)]
    fn deref(&self) -> &RawTransition<P> {
        &self.made
    }
}

impl<P: Program> fmt::Display for LaneTransition<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match const { P::HAS_LANES } && f.alternate() {
            true => pad(f, |out| write!(out, "{}: {}", P::SCHEMA.lane(self.lane()), self.made)),
            false => self.made.fmt(f),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum RawTransition<P: Program> {
    React(InstanceOf<P>),
    Revise(InstanceOf<P>),
    Rule(InstanceOf<P>, Aside<Reached>),
    Recover(InstanceOf<P>, Aside<Asked<P>>),
    Execute(P::Step),
    Failed(P::Step, Aside<Asked<P>>),
    Goal(GoalMove<P>),
}

/// It tells no two values apart: an index, or what the host made of a transition. So a choice equals the transition
/// that comes of it.
#[derive(Clone, Copy)]
pub struct Aside<T>(pub T);

impl<T> PartialEq for Aside<T> {
    #[inline(always)]
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Aside<T> {}

impl<T> Hash for Aside<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// How many steps of a `do` were begun.
#[derive(Clone, Copy)]
pub struct Reached(pub u16);

impl Reached {
    pub const ALL: Self = Self(u16::MAX);
}

/// The steps whose actions the host heard of.
#[derive(Clone, Copy)]
pub enum Asked<P: Program> {
    Nothing,
    Step(P::Step),
    Body(InstanceOf<P>, Reached),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Verb {
    Run,
    Failed,
    Finish,
    Skip,
    Method,
    Performed,
    Reset,
    Achieved,
    Abandoned,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct GoalMove<P: Program> {
    pub verb: Verb,
    pub goal: P::Index,
    /// The method's index in the tables for `skip` and `method`; the entry for `run`, `failed` and `finish`.
    pub place: P::Index,
    pub method: InstanceOf<P>,
    pub reached: Aside<Reached>,
}

impl<P: Program> RawTransition<P> {
    #[inline(always)]
    pub fn whole_rule(instance: InstanceOf<P>) -> Self {
        Self::Rule(instance, Aside(Reached::ALL))
    }

    pub fn kind(&self) -> &'static str {
        match self {
            Self::React(_) => "react",
            Self::Revise(_) => "revise",
            Self::Rule(..) => "rule",
            Self::Recover(..) => "recover",
            Self::Execute(_) => "execute",
            Self::Failed(..) => "failed",
            Self::Goal(goal_move) => match goal_move.verb {
                Verb::Run => "run",
                Verb::Failed => "failed",
                Verb::Finish => "finish",
                Verb::Skip => "skip",
                Verb::Method => "method",
                Verb::Performed => "performed",
                Verb::Reset => "reset",
                Verb::Achieved => "achieved",
                Verb::Abandoned => "abandoned",
            },
        }
    }

    #[inline]
    pub fn instance(&self) -> Option<InstanceOf<P>> {
        match *self {
            Self::React(it) | Self::Revise(it) | Self::Rule(it, _) | Self::Recover(it, _) => Some(it),
            Self::Goal(GoalMove { verb: Verb::Run | Verb::Failed | Verb::Skip | Verb::Method, method, .. }) => {
                Some(method)
            }
            _ => None,
        }
    }

    pub fn rule(&self) -> Option<&'static Rule> {
        P::SCHEMA.rules.get(usize::from(self.instance()?.rule))
    }

    #[inline]
    pub fn action(&self) -> Option<P::Action> {
        match *self {
            Self::Execute(step) | Self::Failed(step, _) => P::action(step),
            _ => None,
        }
    }

    pub fn actions(&self) -> impl Iterator<Item = P::Action> + use<P> {
        let asked = match *self {
            Self::Execute(step) => Asked::Step(step),
            Self::Recover(_, Aside(asked)) | Self::Failed(_, Aside(asked)) => asked,
            Self::Rule(instance, Aside(reached))
            | Self::Goal(GoalMove { verb: Verb::Run, method: instance, reached: Aside(reached), .. }) => {
                Asked::Body(instance, reached)
            }
            _ => Asked::Nothing,
        };
        let (mut body, mut len) = (P::Plan::BLANK, 0);
        if let Asked::Body(instance, Reached(reached)) = asked
            && P::body_kind(instance.rule) != BodyKind::Plan
            && P::expand(instance, &mut body)
        {
            len = body.len().min(reached.into());
        }
        let only = if let Asked::Step(step) = asked { Some(step) } else { None };
        (0..len).filter_map(move |depth| body.get(depth)).chain(only).filter_map(P::action)
    }

    #[inline]
    pub fn goal(&self) -> Option<P::Goal> {
        match self {
            Self::Goal(goal_move) => P::Goal::from_number(goal_move.goal.item(0) as u32),
            _ => None,
        }
    }

    /// That of `failed within` and `failed provided`.
    pub(crate) fn broken_block(&self) -> Option<Block> {
        let Self::Failed(step, _) = *self else { return None };
        if let StepKind::End(block) = P::step_kind(step) { Some(block) } else { None }
    }

    /// The values that follow the rule's name.
    pub(crate) fn printed_values(&self) -> impl Iterator<Item = i32> {
        let is_skip = matches!(self, Self::Goal(GoalMove { verb: Verb::Skip, .. }));
        let shown = self.rule().filter(|_| is_skip).map_or(usize::MAX, |rule| rule.identifying);
        let variables = self.rule().map_or(&[][..], |rule| rule.signature.arguments).iter().take(shown);
        let values = self.instance().unwrap_or(Instance::BLANK).values;
        variables.enumerate().map(move |(index, it)| (i64::from(it.runs.least()) + values.item(index) as i64) as i32)
    }

    fn write_instance(&self, out: &mut dyn Write) -> fmt::Result {
        let Some(rule) = self.rule() else { return Ok(()) };
        out.write_char(' ')?;
        write_call(out, &rule.signature, self.printed_values())
    }
}

impl<P: Program> fmt::Display for RawTransition<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, |out| {
            out.write_str(self.kind())?;
            self.write_instance(out)?;
            if let Some(block) = self.broken_block() {
                return write!(out, " {}", block.word());
            }
            match *self {
                Self::Execute(step) | Self::Failed(step, _) => write!(out, " {}", PlanStep::<P>(step)),
                Self::Goal(_) => {
                    let separator = if self.instance().is_some() { " for " } else { " " };
                    self.goal().map_or(Ok(()), |goal| write!(out, "{separator}{goal}"))
                }
                _ => Ok(()),
            }
        })
    }
}

/// A step that can print.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PlanStep<P: Program>(pub P::Step);

impl<P: Program> fmt::Display for PlanStep<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match P::step_kind(self.0) {
            StepKind::Action => P::action(self.0).map_or(Ok(()), |action| fmt::Display::fmt(&action, f)),
            StepKind::Abstract => pad(f, |out| self.write_abstract_plan(out)),
            kind => f.pad(kind.word()),
        }
    }
}

impl<P: Program> PlanStep<P> {
    fn write_abstract_plan(&self, out: &mut dyn Write) -> fmt::Result {
        let Some(parts) = P::abstract_plan(self.0) else { return Ok(()) };
        let signature = P::SCHEMA.plans.get(parts.symbol);
        signature.map_or(Ok(()), |signature| write_call(out, signature, parts.arguments.as_ref().iter().copied()))
    }
}

impl StepKind {
    /// How a step prints that has no name of its own.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Action | Self::Abstract => "",
            Self::Update => "update",
            Self::Adopt => "adopt",
            Self::Drop => "drop",
            Self::Activate => "activate",
            Self::If => "if",
            Self::While => "while",
            Self::Wait => "wait",
            Self::Fail => "fail",
            Self::Open(block) => block.word(),
            Self::End(Block::Sleep) => "wake",
            Self::End(_) => "end",
        }
    }
}

impl Block {
    pub fn word(self) -> &'static str {
        match self {
            Self::Sleep => "sleep",
            Self::Try => "try",
            Self::Retry => "retry",
            Self::Within => "within",
            Self::Provided => "provided",
        }
    }
}
