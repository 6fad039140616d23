//! Values, calls and steps as text.

use crate::explanation::{Binding, Location};
use crate::subject::{GoalView, StepView, Subject};
use dribble_agent_outline::{DomainId, Outline, Place, ShapeKey, Site, Value, VariableId};
use dribble_agent_runtime::private::{Block, GoalKind};
use std::fmt::Display;

pub fn location(outline: &'static Outline, place: Place) -> Location {
    Location { file: &outline.files[place.file], line: place.line as u32 }
}

pub fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

pub fn value_text(outline: &Outline, domain: DomainId, value: Value) -> String {
    let name = outline.names.get(value as usize).filter(|_| outline.domains[domain].has_names);
    name.cloned().unwrap_or_else(|| value.to_string())
}

/// `name(A, 1)`, or `name` alone.
pub fn call(outline: &Outline, name: &str, domains: impl IntoIterator<Item = DomainId>, values: &[Value]) -> String {
    let texts = domains.into_iter().zip(values).map(|(domain, &value)| value_text(outline, domain, value));
    match joined(texts, ", ") {
        arguments if arguments.is_empty() => name.to_owned(),
        arguments => format!("{name}({arguments})"),
    }
}

/// As [`call`], with the values of `variables`.
pub fn instance(outline: &Outline, name: &str, variables: &[VariableId], values: &[Value]) -> String {
    // A member's parameter is the last of its rules' variables, and does not print.
    let shown = variables.iter().take_while(|it| !outline.identities.contains(it));
    call(outline, name, shown.map(|&it| outline.variables[it].domain), values)
}

pub fn goal_text(outline: &Outline, goal: &GoalView) -> String {
    let item = &outline.typed_goals[goal.item];
    instance(outline, &item.item.name, &item.parameters, &goal.arguments)
}

/// A picture shows this many of the goals, and of the steps of the plan.
const MOST_LISTED: usize = 100;

fn listed(mut texts: impl Iterator<Item = String>) -> Vec<String> {
    let mut listed: Vec<_> = texts.by_ref().take(MOST_LISTED).collect();
    listed.extend(texts.next().map(|_| "and more".to_owned()));
    listed
}

/// The plain goals, then the active typed ones.
pub fn goal_texts(subject: &dyn Subject) -> Vec<String> {
    let typed = |goal: GoalView| {
        let keyword = match goal.kind {
            GoalKind::Achieve => "achieve",
            GoalKind::Perform { .. } => "perform",
            GoalKind::Maintain { .. } => "maintain",
        };
        format!("{keyword} {}", goal_text(subject.outline(), &goal))
    };
    listed(subject.plain_goals().into_iter().chain(subject.active_goals().into_iter().map(typed)))
}

/// The steps of the main lane, then a line for each other lane that has a plan.
pub fn plan_texts(subject: &dyn Subject) -> Vec<String> {
    let steps = |lane: &dyn Subject| {
        listed((0..).map_while(|depth| lane.step_at(depth)).map(|step| written_step(lane.outline(), &step).text))
    };
    let busy = subject.first_steps().into_iter().enumerate().skip(1).filter(|(_, first)| first.is_some());
    let others = busy
        .map(|(lane, _)| subject.focused(lane))
        .map(|it| format!("lane {}: {}", it.lane().name, steps(&*it).join("; ")));
    [steps(subject), listed(others)].concat()
}

pub fn bindings(outline: &'static Outline, variables: &[VariableId], values: &[Value]) -> Vec<Binding> {
    let binding = |(&variable, &value): (&VariableId, &Value)| {
        let variable = &outline.variables[variable];
        Binding { variable: &variable.name, value: value_text(outline, variable.domain, value) }
    };
    variables.iter().zip(values).map(binding).collect()
}

/// A step of a plan, traced back to the program.
pub struct WrittenStep {
    pub name: String,
    /// With its values.
    pub text: String,
    pub location: Location,
    /// The first place that can have put it on the plan, unless it is an action or an abstract plan.
    pub site: Option<&'static Site>,
    pub bindings: Vec<Binding>,
}

pub fn written_step(outline: &'static Outline, step: &StepView) -> WrittenStep {
    let item = match step.shape {
        ShapeKey::Action { number } => &outline.actions[number].item,
        ShapeKey::Plan { number } => &outline.plans[number],
        ShapeKey::Other { number } => return written_at_one_of(outline, &outline.shapes[number].sites, step),
    };
    WrittenStep {
        name: item.name.clone(),
        text: step.text.clone(),
        location: location(outline, item.place),
        site: None,
        bindings: Vec::new(),
    }
}

fn written_at_one_of(outline: &'static Outline, sites: &'static [Site], step: &StepView) -> WrittenStep {
    let fitting = sites.iter().find_map(|site| Some((site, site_bindings(outline, site, &step.fields)?)));
    let (site, bindings) = fitting.unwrap_or((&sites[0], Vec::new()));
    let values = if bindings.is_empty() { String::new() } else { format!(" [{}]", joined(&bindings, ", ")) };
    let (words, location) = (format!("{}{values}", site.words.text), location(outline, site.words.place));
    let left = format!("{} tick{} left", step.ticks, if step.ticks == 1 { "" } else { "s" });
    let text = match step.ends {
        None => words,
        Some(Block::Sleep) => format!("wake ({left})"),
        Some(Block::Within) => format!("end of within ({left})"),
        Some(block) => format!("end of {}{values}", block.word()),
    };
    WrittenStep { name: step.text.clone(), text, location, site: Some(site), bindings }
}

/// The values of a site's variables that give these fields, as far as each field tells one. `None` if none do.
fn site_bindings(outline: &'static Outline, site: &Site, fields: &[Value]) -> Option<Vec<Binding>> {
    let (mut variables, mut values) = (Vec::new(), Vec::new());
    for (term, &field) in site.fields.iter().zip(fields) {
        let summand = match &term.summands[..] {
            _ if !term.operations.is_empty() => continue,
            [] if term.constant != field => return None,
            [summand] => summand,
            _ => continue,
        };
        let value = (field - term.constant) / summand.factor;
        outline.domains[outline.variables[summand.variable].domain].position(value)?;
        match variables.iter().position(|&known| known == summand.variable) {
            Some(known) if values[known] != value => return None,
            Some(_) => {}
            None => {
                variables.push(summand.variable);
                values.push(value);
            }
        }
    }
    Some(bindings(outline, &variables, &values))
}
