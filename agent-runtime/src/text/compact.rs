//! Feature `defmt`: generated types log what their `Display` writes, without `core::fmt`.
//!
//! The hint `:a` keeps a caller's `{:?}` from putting each piece of a name in quotes.

use super::schema::{Call, Signature, Symbol, Type, Value};
use crate::Literal;
use crate::machine::inspect::{HeldGoal, LanePlan};
use crate::machine::{Machine, believed::believed_literals};
use crate::program::Program;
use crate::storage::Tuple;
use crate::transition::{LaneTransition, PlanStep, RawTransition};
use defmt::{Format, Formatter, write};

fn log_raw(f: Formatter<'_>, of: &Type, value: i32) {
    match of.name_of(value) {
        Some(name) => write!(f, "{=str:a}", name),
        None => write!(f, "{=i32}", value),
    }
}

fn log_call(f: Formatter<'_>, signature: &Signature, values: impl Iterator<Item = i32>) {
    let (mut arguments, mut name) = (signature.arguments.iter().zip(values), signature.name);
    if let Some(hole) = name.bytes().position(|byte| byte == b'#')
        && let Some((before, after)) = name.get(..hole).zip(name.get(hole + 1..))
        && let Some((receiver, value)) = arguments.next()
    {
        write!(f, "{=str:a}", before);
        log_raw(f, receiver, value);
        name = after;
    }
    write!(f, "{=str:a}", name);
    let mut separator = "(";
    for (argument, value) in arguments {
        write!(f, "{=str:a}", core::mem::replace(&mut separator, ", "));
        log_raw(f, argument, value);
    }
    if separator != "(" {
        write!(f, ")");
    }
}

fn log_list(f: Formatter<'_>, items: impl Iterator<Item: Format>) {
    for (index, item) in items.enumerate() {
        write!(f, "{=str:a}{}", if index == 0 { "" } else { ", " }, item);
    }
}

pub fn log_value<V: Value>(value: V, f: Formatter<'_>) {
    log_raw(f, V::TYPE, value.raw());
}

pub fn log_symbol<S: Symbol>(symbol: S, f: Formatter<'_>) {
    let parts = symbol.split();
    if let Some(signature) = S::SIGNATURES.get(parts.symbol) {
        log_call(f, signature, parts.arguments.as_ref().iter().copied());
    }
}

impl<B: Format + Copy> Format for Literal<B> {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "{=str:a}{}", if self.is_positive() { "" } else { "!" }, self.belief());
    }
}

impl<P: Program> Format for PlanStep<P> {
    fn format(&self, f: Formatter<'_>) {
        if let Some(action) = P::action(self.0) {
            log_symbol(action, f);
        } else if let Some(parts) = P::abstract_plan(self.0)
            && let Some(signature) = P::SCHEMA.plans.get(parts.symbol)
        {
            log_call(f, signature, parts.arguments.as_ref().iter().copied());
        } else {
            write!(f, "{=str:a}", P::step_kind(self.0).word());
        }
    }
}

impl<P: Program> Format for LaneTransition<P> {
    fn format(&self, f: Formatter<'_>) {
        self.made.format(f);
    }
}

impl<P: Program> Format for RawTransition<P> {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "{=str:a} ", self.kind());
        if let Some(rule) = self.rule() {
            log_call(f, &rule.signature, self.printed_values());
        }
        if let Some(block) = self.broken_block() {
            return write!(f, "{=str:a}", block.word());
        }
        match *self {
            Self::Execute(step) | Self::Failed(step, _) => PlanStep::<P>(step).format(f),
            Self::Goal(goal_move) => {
                if self.instance().is_some() {
                    write!(f, " for ");
                }
                if let Some(goal) = P::Goal::from_number(goal_move.goal.item(0) as u32) {
                    log_symbol(goal, f);
                }
            }
            _ => {}
        }
    }
}

impl<P: Program> Format for HeldGoal<'_, P> {
    fn format(&self, f: Formatter<'_>) {
        let goal = match self {
            Self::Written(text) => return write!(f, "{=str:a}", text),
            Self::Conjunction(goal) => goal,
        };
        let mut separator = "";
        for predicate in P::SCHEMA.goal_predicates {
            for rank in 0..predicate.count() {
                let Some(value) = goal.value(predicate.number_at(rank)) else { continue };
                write!(f, "{=str:a}{=str:a}", core::mem::replace(&mut separator, " && "), if value { "" } else { "!" });
                log_call(f, predicate, predicate.arguments_at(rank));
            }
        }
    }
}

impl Format for Call {
    fn format(&self, f: Formatter<'_>) {
        log_call(f, self.signature, self.signature.arguments_at(self.rank));
    }
}

impl<P: Program> Format for LanePlan<'_, P> {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "{}: [", P::SCHEMA.lane(self.lane).call);
        log_list(f, self.machine.steps_of(self.lane));
        write!(f, "]");
    }
}

/// It has the fields that `Debug` has.
impl<P: Program<Belief: Format, Goal: Format>> Format for Machine<P> {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "Agent {{ ");
        if let Some(member) = self.member_name() {
            write!(f, "member: {}, ", member);
        }
        write!(f, "beliefs: [");
        log_list(f, believed_literals(self.beliefs()));
        write!(f, "], goals: [");
        log_list(f, self.plain_goals());
        if !P::Goal::SIGNATURES.is_empty() {
            write!(f, "], active: [");
            log_list(f, self.active_goals());
        }
        write!(f, "], plan: [");
        log_list(f, self.steps());
        write!(f, "]");
        if let Some(step) = self.running_step() {
            write!(f, ", running: {}", PlanStep::<P>(step));
        }
        if P::HAS_LANES {
            write!(f, ", lanes: [");
            log_list(f, self.busy_lanes());
            write!(f, "]");
        }
        if let Some(ticks) = self.next_deadline() {
            write!(f, ", next_deadline: {=u32}", ticks);
        }
        write!(f, ", .. }}");
    }
}

impl<P: crate::team::Role> Format for crate::team::MemberMove<P> {
    fn format(&self, f: Formatter<'_>) {
        use crate::team::Deed;
        P::member(self.position()).into_iter().for_each(|member| log_symbol(member, f));
        match self.deed {
            Deed::Receive(event) | Deed::Refuse(event) => {
                write!(f, ": {=str:a} ", self.kind());
                log_symbol(event, f);
            }
            Deed::Step(made) => write!(f, ": {}", made),
        }
    }
}

pub fn log_dotted(member: impl Symbol, own: impl Symbol, f: Formatter<'_>) {
    log_symbol(member, f);
    write!(f, ".");
    log_symbol(own, f);
}

impl Format for crate::ParseError {
    fn format(&self, f: Formatter<'_>) {
        defmt::Display2Format(self).format(f);
    }
}
