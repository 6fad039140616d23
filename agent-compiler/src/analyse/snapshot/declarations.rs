//! What a snapshot records of the program, so that a later one can tell which parameter is which.

use crate::gather::Gather;
use crate::logic::written::with_nested;
use crate::model::{Addressing, Item, PlanId, PredicateKind, Program, StepKind, TypeId, VariableId};
use std::collections::BTreeSet;

/// Each predicate that can be believed, and whatever else has two parameters or more.
pub(super) fn of(program: &Program) -> Vec<String> {
    let mut declared = Vec::new();
    let mut declare = |keyword: &str, item: &Item, parameters: Vec<String>| {
        let list = if parameters.is_empty() { String::new() } else { format!("({})", parameters.join(", ")) };
        declared
            .extend((keyword == "pred" || parameters.len() > 1).then(|| format!("{keyword} {}{list}", item.name.text)));
    };
    let parameter = |label: Option<&str>, of: TypeId| {
        let type_name = &program.types[of].item.name.text;
        label.filter(|&it| it != "_").map_or(type_name.clone(), |label| format!("{label}: {type_name}"))
    };
    let variables = |variables: &[VariableId]| {
        let variables = variables.iter().map(|&it| &program.variables[it]);
        variables.filter_map(|it| Some(parameter(Some(&it.name.text), it.declared?))).gather()
    };
    for it in
        program.predicates.values().filter(|it| !matches!(it.kind, PredicateKind::Derived(_)) && !it.kind.is_hidden())
    {
        let places = it.labels.iter().zip(&it.arguments).map(|(label, &of)| parameter(label.as_deref(), of)).gather();
        declare(if it.kind == PredicateKind::Static { "def" } else { "pred" }, &it.item, places);
    }
    program.defs.values().for_each(|it| declare("def", &it.item, variables(&it.parameters)));
    let actions = program.actions.values().filter(|it| program.envelope(&it.item).is_none());
    actions.for_each(|it| declare("action", &it.item, variables(&it.parameters)));
    for (roster, it) in program.roster.iter().flat_map(|roster| roster.messages().map(move |it| (roster, it))) {
        let mut item = it.message.clone();
        item.name.text = Addressing::Only.name(&roster.roles[it.to].item.name.text, &item.name.text);
        declare("message", &item, it.own_parameters().iter().map(|it| parameter(Some(&it.name.text), it.of)).gather());
    }
    for (id, it) in program.plans.iter().filter(|(_, it)| it.arguments.len() > 1) {
        let label = |at: usize| it.labels[at].as_deref().or_else(|| name_in_heads(program, id, at));
        declare("plan", &it.item, it.arguments.iter().enumerate().map(|(at, &of)| parameter(label(at), of)).gather());
    }
    program.typed_goals.values().for_each(|it| declare("goal", &it.item, variables(&it.parameters)));
    program.lanes.values().for_each(|it| declare("lane", &it.item, variables(&it.parameters)));
    declared
}

/// What the heads of rules call an argument of an abstract plan, if they agree.
fn name_in_heads(program: &Program, plan: PlanId, at: usize) -> Option<&str> {
    let steps = with_nested(program.rules.values().flat_map(|rule| &rule.head));
    let variables = steps.iter().filter_map(|step| match &step.kind {
        StepKind::Abstract(id, arguments) if *id == plan => arguments[at].as_variable(),
        _ => None,
    });
    let names: BTreeSet<&str> = variables.map(|it| &*program.variables[it].name.text).filter(|&it| it != "_").gather();
    names.first().copied().filter(|_| names.len() == 1)
}
