//! Why a rule does or does not apply.

use super::Inquiry;
use super::clauses::{CUT_SHORT, Diagnosis, diagnose, failure};
use super::evaluate::Evaluator;
use super::nearest::{InstanceTest, Query};
use super::preference::{best, rank, rank_text};
use crate::explanation::{Finding, Standing};
use crate::subject::InstanceView;
use crate::words::{bindings, instance, joined};
use dribble_agent_outline::{ClauseKind, Rule, RuleKind, Value, VariableId};

/// What came of searching a rule's instances.
pub(super) enum Searched {
    Applies(Vec<Value>),
    Fails,
    CutShort,
}

impl Inquiry<'_> {
    pub(super) fn rules(&mut self, kind: RuleKind) -> Vec<Finding> {
        let rules = &self.outline.rules;
        let (lane, serves_all) = (self.lane.item, !matches!(kind, RuleKind::Goal | RuleKind::React));
        let is_wanted = |rule: &Rule| rule.kind == kind && (serves_all || rule.lane == lane);
        (0..rules.len()).filter(|&number| is_wanted(&rules[number])).map(|number| self.rule(number)).collect()
    }

    fn rule(&mut self, number: usize) -> Finding {
        let rule = &self.outline.rules[number];
        let (keyword, name) = (rule.kind.keyword(), &rule.item.name);
        let mut finding = self.about(keyword, &rule.item);
        let chosen = self.next.choice.as_ref().and_then(|it| it.instance.as_ref()).filter(|it| it.rule == number);
        if let Some(values) = chosen.map(|chosen| self.values_of(chosen)) {
            self.tell_reasons(rule, &values, &mut finding);
            let title = instance(self.outline, name, &rule.variables, &values);
            return finding.saying(Standing::Chosen, format!("{keyword} {title} applies, and is chosen"));
        }
        let fixed = if rule.lane == self.lane.item { self.lane.values.clone() } else { Vec::new() };
        let (searched, turn) = (self.search(number, &fixed, &mut finding), self.out_of_turn(number));
        let Searched::Applies(values) = searched else {
            finding.notes.extend(turn.filter(|_| rule.head.is_none()).map(|turn| format!("it also {turn}")));
            return searched.conclude(finding, &format!("{keyword} {name}"));
        };
        let title = format!("{keyword} {}", instance(self.outline, name, &rule.variables, &values));
        match turn {
            Some(turn) => finding.saying(Standing::OutOfTurn, format!("{title} would apply, but {turn}")),
            None => finding.saying(Standing::Possible, format!("{title} applies, but another move comes first")),
        }
    }

    fn out_of_turn(&self, number: usize) -> Option<String> {
        match self.outline.rules[number].kind {
            RuleKind::Goal if self.has_plan() => Some("needs an empty plan".to_owned()),
            RuleKind::Revise if self.subject.broken_block().is_some() => Some("a block fails first".to_owned()),
            RuleKind::Recover => Some("is tried only when the host reports a failure".to_owned()),
            RuleKind::React if !self.outline.rules[number].has_do => {
                let pending = self.subject.pending().filter(|&pending| pending <= number)?;
                Some(format!("has to wait while `react {}` is pending", self.outline.rules[pending].item.name))
            }
            _ => None,
        }
    }

    pub(super) fn values_of(&self, instance: &InstanceView) -> Vec<Value> {
        let variables = self.outline.rules[instance.rule].variables.iter().zip(&instance.offsets);
        variables.map(|(&variable, &offset)| self.evaluator.domain(variable).least() + offset as Value).collect()
    }

    /// Why an instance applies.
    pub(super) fn tell_reasons(&mut self, rule: &'static Rule, values: &[Value], finding: &mut Finding) {
        finding.note_values("with", self.outline, &rule.variables, values);
        finding
            .notes
            .extend(rule.head.iter().map(|head| format!("the plan starts with `{}`", head.matches.words.text)));
        let conditions = rule
            .clauses
            .iter()
            .filter(|it| !matches!(it.kind, ClauseKind::Types | ClauseKind::Value | ClauseKind::New));
        let condition = joined(conditions.map(|clause| &clause.words.text), " && ");
        finding.notes.extend((!condition.is_empty()).then(|| format!("`{condition}` holds")));
        self.tell_rank(rule, values, finding);
    }

    fn tell_rank(&mut self, rule: &'static Rule, values: &[Value], finding: &mut Finding) {
        let Some(preference) = &rule.preference else { return };
        let rank = self.fueled(|it: &mut Evaluator| it.with(&rule.variables, values, |it| rank(it, preference)));
        let (outline, text) = (self.outline, &preference.words.text);
        finding.notes.extend(
            rank.ok()
                .flatten()
                .map(|rank| format!("it is best `{text}`, with the value {}", rank_text(outline, preference, rank))),
        );
    }

    /// Searches the instances whose first values are `fixed`, and notes in `finding` what is in the way of the nearest.
    pub(super) fn search(&mut self, number: usize, fixed: &[Value], finding: &mut Finding) -> Searched {
        let (outline, subject, rule) = (self.outline, self.subject, &self.outline.rules[number]);
        let why_disabled = |values: &[Value]| {
            let least = |variable: VariableId| outline.domains[outline.variables[variable].domain].least();
            let offsets = rule.variables.iter().zip(values).map(|(&it, value)| value.abs_diff(least(it))).collect();
            matches!(rule.kind, RuleKind::Goal | RuleKind::React)
                .then(|| subject.why_disabled(&InstanceView { rule: number, offsets }))
                .flatten()
        };
        let is_enabled = |values: &[Value]| why_disabled(values).is_none();
        let Diagnosis { values, faults, is_cut_short } = self.diagnose_rule(rule, fixed, &is_enabled);
        let disabled = values.as_deref().filter(|_| faults.is_empty() && !is_cut_short).and_then(why_disabled);
        match values {
            Some(values) if faults.is_empty() && disabled.is_none() && !is_cut_short => {
                self.tell_rank(rule, &values, finding);
                finding.bindings = bindings(outline, &rule.variables, &values);
                return Searched::Applies(values);
            }
            Some(values) => finding.note_values("nearest:", outline, &rule.variables, &values),
            None if is_cut_short => {}
            None => {
                let plan =
                    if self.has_plan() { "is not how the plan starts" } else { "is its head, but there is no plan" };
                finding.failures.extend(rule.head.iter().map(|head| failure(outline, &head.matches.words, plan)));
            }
        }
        finding.failures.extend(faults.into_iter().map(|it| failure(outline, &rule.clauses[it.clause].words, it.text)));
        if let Some(disabled) = disabled {
            self.tell_disabled(disabled, finding);
        }
        finding.notes.extend(is_cut_short.then(|| CUT_SHORT.to_owned()));
        if is_cut_short { Searched::CutShort } else { Searched::Fails }
    }

    fn diagnose_rule(&mut self, rule: &Rule, fixed: &[Value], is_enabled: InstanceTest) -> Diagnosis {
        let (mut variables, mut values) = (rule.variables[..fixed.len()].to_vec(), fixed.to_vec());
        for (depth, pattern) in rule.head.iter().flat_map(|head| &head.patterns).enumerate() {
            let Some(step) = self.subject.step_at(depth).filter(|step| step.shape == pattern.shape) else {
                return Diagnosis { values: None, faults: Vec::new(), is_cut_short: false };
            };
            variables.extend(&pattern.fields);
            values.extend(step.fields.into_iter().take(pattern.fields.len()));
        }
        let required = rule.head.as_ref().map(|head| &head.matches);
        let query = Query { variables: &rule.variables, required, clauses: &rule.clauses, last_test: Some(is_enabled) };
        self.fueled(|it: &mut Evaluator| {
            it.with(&variables, &values, |it| {
                let mut diagnosis = diagnose(it, query);
                if diagnosis.faults.is_empty() && diagnosis.values.is_some() {
                    match best(it, rule, is_enabled) {
                        Ok(best) => diagnosis.values = best.or(diagnosis.values),
                        Err(_) => diagnosis.is_cut_short = true,
                    }
                }
                diagnosis
            })
        })
    }
}

impl Searched {
    /// For a search that found no instance that applies.
    pub(super) fn conclude(&self, finding: Finding, title: &str) -> Finding {
        match self {
            Self::CutShort => finding.saying(Standing::Unknown, format!("{title} is not chosen")),
            _ => finding.saying(Standing::Fails, format!("{title} does not apply")),
        }
    }
}
