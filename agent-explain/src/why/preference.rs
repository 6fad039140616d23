//! Which instance `by lowest` or `by highest` picks.

use super::evaluate::{Evaluator, Fueled};
use super::nearest::InstanceTest;
use crate::words::value_text;
use dribble_agent_outline::{Outline, Preference, Rule, Value};

/// The value of the term, for the instance at hand.
pub fn rank(evaluator: &mut Evaluator, preference: &Preference) -> Fueled<Option<Value>> {
    let mut rank = None;
    evaluator.each(&preference.totals, &[&preference.counts], &mut |it| {
        rank = it.term(&preference.term);
        Ok(true)
    })?;
    Ok(rank)
}

pub fn rank_text(outline: &Outline, preference: &Preference, rank: Value) -> String {
    match preference.term.summands.first() {
        Some(summand) => value_text(outline, outline.variables[summand.variable].domain, rank),
        None => rank.to_string(),
    }
}

/// The first of the best instances, if the rule has a preference and applies.
pub fn best(evaluator: &mut Evaluator, rule: &Rule, is_enabled: InstanceTest) -> Fueled<Option<Vec<Value>>> {
    let Some(preference) = &rule.preference else { return Ok(None) };
    let clauses = rule.head.iter().map(|head| &head.matches).chain(&rule.clauses);
    let (conds, mut best) = (Vec::from_iter(clauses.map(|clause| &clause.holds)), None);
    evaluator.each(&rule.variables, &conds, &mut |it| {
        let values = Vec::from_iter(rule.variables.iter().filter_map(|&variable| it.value(variable)));
        // `!` reverses the order without overflow.
        let ranked = rank(it, preference)?.map(|rank| (if preference.is_highest { !rank } else { rank }, values));
        if let Some(ranked) = ranked.filter(|it| best.as_ref().is_none_or(|best| it < best) && is_enabled(&it.1)) {
            best = Some(ranked);
        }
        Ok(false)
    })?;
    Ok(best.map(|(_, values)| values))
}
