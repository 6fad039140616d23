//! The printed forms of the Rust interface, written and read.

use std::fmt;

use dribble_agent_compiler::model::{End, Item, RuleKind, Sort, StepKind, TypeId, Value, VariableId};

use super::Stop;
use super::context::Context;
use super::lanes::{Choice, Lane};
use super::logic::{Fact, Literal};
use super::moves::{Instance, Transition};
use super::plan::PlanStep;
use super::typed::{Goal, GoalMove};
use crate::subject::Report;

impl fmt::Display for Stop {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Done => "done",
            Self::Idle => "idle",
            Self::Blocked => "blocked",
            Self::Waiting => "waiting",
            Self::PlanFull => "plan full",
            Self::GoalsFull => "goals full",
        })
    }
}

fn block_word(end: &End) -> &'static str {
    match end {
        End::Wake => "sleep",
        End::Try { .. } => "try",
        End::Retry { .. } => "retry",
        End::Within => "within",
        End::Provided(_) => "provided",
    }
}

/// A name with its arguments, read from text.
pub(super) struct Written<'a> {
    pub name: &'a str,
    pub values: Vec<Value>,
}

impl Context {
    fn text(&self, item: &Item, sorts: impl Iterator<Item = Sort>, values: &[Value]) -> String {
        let value = |(sort, &value): (Sort, &Value)| match sort {
            Sort::Name => self.program.names[value as usize].text.clone(),
            Sort::Number => value.to_string(),
        };
        let values: Vec<_> = sorts.zip(values).map(value).collect();
        if values.is_empty() { item.name.text.clone() } else { format!("{}({})", item.name.text, values.join(", ")) }
    }

    fn text_by_types(&self, item: &Item, types: &[TypeId], values: &[Value]) -> String {
        self.text(item, types.iter().map(|&id| self.program.types[id].domain.sort), values)
    }

    /// An action, event, rule or typed goal with values for its variables.
    pub fn item_text(&self, item: &Item, variables: &[VariableId], values: &[Value]) -> String {
        self.text(item, variables.iter().map(|&id| self.program.variables[id].domain.sort), values)
    }

    pub fn fact_text(&self, fact: &Fact) -> String {
        let predicate = &self.program.predicates[fact.predicate];
        self.text_by_types(&predicate.item, &predicate.arguments, &fact.arguments)
    }

    pub fn literal_text(&self, literal: &Literal) -> String {
        format!("{}{}", if literal.positive { "" } else { "!" }, self.fact_text(&literal.fact))
    }

    pub fn goal_text(&self, goal: &Goal) -> String {
        let written = &self.program.typed_goals[goal.item];
        self.item_text(&written.item, &written.parameters, &goal.values)
    }

    fn instance_text(&self, instance: &Instance) -> String {
        let rule = &self.program.rules[instance.rule];
        self.item_text(&rule.item, &rule.variables, &instance.values)
    }

    pub fn step_text(&self, step: &PlanStep) -> String {
        let word = match step.kind {
            StepKind::Action(id, terms) => {
                let action = &self.program.actions[*id];
                return self.item_text(&action.item, &action.parameters, &step.bindings.evaluate_all(terms));
            }
            StepKind::Abstract(id, terms) => {
                let plan = &self.program.plans[*id];
                return self.text_by_types(&plan.item, &plan.arguments, &step.bindings.evaluate_all(terms));
            }
            StepKind::Update(_) => "update",
            StepKind::Adopt(_) => "adopt",
            StepKind::Drop(_) => "drop",
            StepKind::Activate(..) => "activate",
            StepKind::If { .. } | StepKind::Let { repeats: false, .. } => "if",
            StepKind::While { .. } | StepKind::Let { .. } => "while",
            StepKind::Block(block) => block_word(block.end()),
            StepKind::End(End::Wake) => "wake",
            StepKind::End(_) => "end",
            StepKind::Wait(_) => "wait",
            StepKind::Fail => "fail",
        };
        word.to_owned()
    }

    pub fn lane_text(&self, lane: &Lane) -> String {
        if *lane == Lane::MAIN {
            return "main".to_owned();
        }
        let written = &self.program.lanes[lane.item];
        self.item_text(&written.item, &written.parameters, &lane.values)
    }

    pub fn report(&self, Choice { lane, transition: made }: &Choice) -> Report {
        let (kind, instance) = self.kind_and_instance(made);
        let rest = match (made, instance) {
            (Transition::Rule(instance), _) => self.instance_text(instance),
            (Transition::Failed(PlanStep { kind: StepKind::End(end), .. }), _) => block_word(end).to_owned(),
            (Transition::Execute(step) | Transition::Failed(step), _) => self.step_text(step),
            (Transition::Goal(goal, _), Some(method)) => {
                format!("{} for {}", self.instance_text(method), self.goal_text(goal))
            }
            (Transition::Goal(goal, _), None) => self.goal_text(goal),
        };
        Report {
            text: format!("{kind} {rest}"),
            lane: self.lane_text(lane),
            kind: kind.to_owned(),
            rule: instance.map(|instance| self.program.rules[instance.rule].item.name.text.clone()),
            action: matches!(made, Transition::Execute(step) | Transition::Failed(step) if step.is_action())
                .then_some(rest),
        }
    }

    fn kind_and_instance<'a>(&self, made: &'a Transition) -> (&'static str, Option<&'a Instance>) {
        match made {
            Transition::Rule(instance) => match self.program.rules[instance.rule].kind {
                RuleKind::Goal => ("rule", Some(instance)),
                RuleKind::Revise => ("revise", Some(instance)),
                RuleKind::React => ("react", Some(instance)),
                RuleKind::Recover => ("recover", Some(instance)),
                RuleKind::Method => unreachable!("a method moves only for a goal"),
            },
            Transition::Execute(_) => ("execute", None),
            Transition::Failed(_) => ("failed", None),
            Transition::Goal(_, GoalMove::Run(method)) => ("run", Some(method)),
            Transition::Goal(_, GoalMove::Failed(method)) => ("failed", Some(method)),
            Transition::Goal(_, GoalMove::Skip(method)) => ("skip", Some(method)),
            Transition::Goal(_, GoalMove::Method(method)) => ("method", Some(method)),
            Transition::Goal(_, GoalMove::Finish(_)) => ("finish", None),
            Transition::Goal(_, GoalMove::Performed) => ("performed", None),
            Transition::Goal(_, GoalMove::Reset) => ("reset", None),
            Transition::Goal(_, GoalMove::Achieved) => ("achieved", None),
            Transition::Goal(_, GoalMove::Abandoned) => ("abandoned", None),
        }
    }

    pub(super) fn read<'a>(&self, text: &'a str) -> Written<'a> {
        let mut words = text.split(['(', ',', ')']).map(str::trim).filter(|word| !word.is_empty());
        let value = |word: &str| match self.program.names.iter().position(|name| name.text == word) {
            Some(index) => index as Value,
            None => word.parse().unwrap_or_else(|_| panic!("`{word}` in `{text}` is no value")),
        };
        Written { name: words.next().unwrap_or_default(), values: words.map(value).collect() }
    }

    pub fn read_literal(&self, text: &str) -> Literal {
        let Written { name, values } = self.read(text.trim_start_matches('!'));
        let found = self.program.predicates.iter().find(|(_, predicate)| predicate.item.name.text == name);
        let (predicate, _) = found.unwrap_or_else(|| panic!("`{name}` is no predicate"));
        Literal { fact: Fact { predicate, arguments: values }, positive: !text.starts_with('!') }
    }

    pub fn read_goal(&self, text: &str) -> Goal {
        let Written { name, values } = self.read(text);
        let found = self.program.typed_goals.iter().find(|(_, goal)| goal.item.name.text == name);
        Goal { item: found.unwrap_or_else(|| panic!("`{name}` is no typed goal")).0, values }
    }
}
