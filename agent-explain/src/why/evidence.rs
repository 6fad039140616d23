//! The beliefs that make a condition false.

use super::evaluate::{Evaluator, Fueled};
use crate::words::call;
use dribble_agent_outline::{Cond, Relation, Source, Term, Value, VariableId};

/// Past this many, beliefs are more to read than the condition itself.
const MOST_FACTS: usize = 4;

pub fn evidence(evaluator: &mut Evaluator, cond: &Cond) -> Vec<String> {
    let mut gatherer = Gatherer { facts: Vec::new() };
    // Evidence is a bonus: what was found before the fuel ran out is still true.
    _ = gatherer.gather(evaluator, cond);
    if gatherer.facts.len() > MOST_FACTS {
        gatherer.facts[MOST_FACTS] = "..".to_owned();
    }
    gatherer.facts
}

struct Gatherer {
    facts: Vec<String>,
}

impl Gatherer {
    /// Adds what gives `cond` the truth value that it has.
    fn gather(&mut self, evaluator: &mut Evaluator, cond: &Cond) -> Fueled<()> {
        match cond {
            Cond::Const { .. } | Cond::Within { .. } | Cond::AnyAdopted { .. } => Ok(()),
            Cond::Holds { relation, arguments } => {
                self.atom(evaluator, &evaluator.outline.relations[*relation], arguments)
            }
            Cond::Not { inner } => self.gather(evaluator, inner),
            Cond::Iff { left, right } => self.gather(evaluator, left).and_then(|()| self.gather(evaluator, right)),
            Cond::And { parts } | Cond::Or { parts } => {
                for part in parts {
                    if evaluator.truth(part)? == Some(matches!(cond, Cond::Or { .. })) {
                        return self.gather(evaluator, part);
                    }
                }
                parts.iter().try_for_each(|part| self.gather(evaluator, part))
            }
            Cond::Count { variables, body, .. } => {
                evaluator.each(variables, &[body], &mut |it| self.gather(it, body).map(|()| false)).map(drop)
            }
            Cond::Exists { variables, body, .. } => {
                let has_witness = evaluator.each(variables, &[body], &mut |it| self.gather(it, body).map(|()| true))?;
                if !has_witness {
                    self.looked_up(evaluator, variables, body);
                }
                Ok(())
            }
        }
    }

    /// For a search that finds nothing, such as `battery(n) && n < LOW`: the values of the `one` places that it reads.
    fn looked_up(&mut self, evaluator: &Evaluator, variables: &[VariableId], body: &Cond) {
        let Cond::And { parts } = body else { return };
        for part in parts {
            if let Cond::Holds { relation, arguments } = part
                && arguments.last().is_some_and(|last| last.summands.iter().any(|it| variables.contains(&it.variable)))
            {
                self.place(evaluator, &evaluator.outline.relations[*relation], arguments);
            }
        }
    }

    fn atom(&mut self, evaluator: &mut Evaluator, relation: &Relation, arguments: &[Term]) -> Fueled<()> {
        let values = evaluator.terms(arguments).unwrap_or_default();
        let Some(number) = evaluator.number(relation, values.iter().copied().map(Some)) else { return Ok(()) };
        let value = match &relation.source {
            Source::Def { parameters, body } => return evaluator.with(parameters, &values, |it| self.gather(it, body)),
            Source::Closed { .. } | Source::Open { .. } => evaluator.subject.value(number as u32),
            Source::Facts { numbers } if !relation.name.is_empty() => Some(numbers.binary_search(&number).is_ok()),
            _ => return Ok(()),
        };
        if value == Some(false) && self.place(evaluator, relation, arguments) {
            return Ok(());
        }
        let atom = call(evaluator.outline, &relation.name, relation.columns.iter().map(|it| it.domain), &values);
        self.add(match value {
            Some(true) => atom,
            Some(false) => format!("!{atom}"),
            None => format!("{atom} unknown"),
        });
        Ok(())
    }

    /// Adds the atom that fills the `one` place of this one, if there is such.
    fn place(&mut self, evaluator: &Evaluator, relation: &Relation, arguments: &[Term]) -> bool {
        let (Source::Closed { has_one_place: true }, [keys @ .., _], [.., column]) =
            (&relation.source, arguments, &relation.columns[..])
        else {
            return false;
        };
        let Some(mut values) = evaluator.terms(keys) else { return false };
        let Some(row) = evaluator.number(relation, values.iter().copied().map(Some)) else { return false };
        let is_true = |&(_, atom): &(Value, u32)| evaluator.subject.value(atom) == Some(true);
        let scan = || evaluator.outline.domains[column.domain].values().zip(row as u32..).find(is_true).map(|it| it.0);
        let Some(value) = evaluator.row(relation, keys).map_or_else(scan, |mut row| row.pop()) else { return false };
        values.push(value);
        self.add(call(evaluator.outline, &relation.name, relation.columns.iter().map(|it| it.domain), &values));
        true
    }

    fn add(&mut self, fact: String) {
        if self.facts.len() <= MOST_FACTS && !self.facts.contains(&fact) {
            self.facts.push(fact);
        }
    }
}
