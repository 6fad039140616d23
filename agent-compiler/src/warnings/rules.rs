//! Rules that never fire: their condition cannot hold, or others always come first.

use rustc_hash::FxHashMap;

use super::applies::{Rule, arguments};
use super::refute::{Claim, Premise, Scope, Translator, fewest};
use super::subsets::Subsets;
use super::{Lint, Linter};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::fuel::Budgeted;
use crate::logic::variables::terms_of;
use crate::model::{ActionId, PlanId, RuleKind, Select, StepKind, Term, Value};
use crate::sorting::Sorting;

/// How many rules one is compared with. Past that many, only those whose literals it repeats are tried.
const MOST_RIVALS: usize = 12;

/// Something that a rule plainly asks for.
#[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Feature {
    Kind(RuleKind),
    HeadAction { at: usize, action: ActionId },
    HeadPlan { at: usize, plan: PlanId },
    Relation { relation: Relation, positive: bool },
    Argument { relation: Relation, positive: bool, at: usize, value: Value },
}

/// The rules seen so far that could beat a later one.
#[derive(Default)]
struct Rivals<'p> {
    features: FxHashMap<Feature, u32>,
    by_features: Subsets<Rule<'p>>,
    /// The first few with each head.
    by_head: Subsets<Rule<'p>>,
}

impl<'p> Linter<'p> {
    pub(super) fn rules_that_never_fire(&mut self) {
        let program = self.program;
        let mut rivals = Rivals::default();
        for rule in Rule::all(program, self.analysis) {
            if self.never_applies(rule) {
                continue;
            }
            let is_ordered = match rule.written.kind {
                RuleKind::Goal => program.options.select == Select::First,
                kind => kind != RuleKind::Method,
            };
            if is_ordered {
                let earlier = rivals.meet(rule);
                self.shadowed(rule, earlier);
            }
        }
    }

    fn never_applies(&mut self, lowered: Rule) -> bool {
        let rule = lowered.written;
        let (tokens, name) = (rule.item.span.token_count(), &rule.item.name.text);
        let Some(axioms) = self.refuter.refute(tokens, Premise::AnyBeliefs, |translator| {
            lowered.for_some_instance(translator, |translator, scope| lowered.needs(translator, scope))
        }) else {
            return false;
        };
        let condition_alone = self.refuter.refute(tokens, Premise::AnyBeliefs, |translator| {
            lowered.for_some_instance(translator, |translator, scope| lowered.condition(translator, scope))
        });
        let warning = if condition_alone.is_some() {
            let help = if rule.condition.reads_goals() {
                "remove the part that contradicts the rest; `G(f)` needs a goal, and holds only while `f` is not believed"
            } else {
                "remove the part that contradicts the rest"
            };
            Diagnostic::error(rule.condition.span, format!("the condition of `{name}` can never hold")).help(help)
        } else {
            let message = format!("`{name}` never applies: wherever its condition holds, its steps cannot be taken");
            let help = if rule.body.atomic {
                "a `do` must be within its types, be enabled and change something: compare it with the condition"
            } else {
                "an argument is always outside its type: compare it with the condition"
            };
            Diagnostic::error(rule.body.span, message).help(help)
        };
        let warning = self.because(&self.with_folded(rule.condition.span, condition_alone.unwrap_or(axioms)), warning);
        self.warn(Lint::ImpossibleCondition, &rule.item.allow, warning);
        true
    }

    fn shadowed(&mut self, lowered: Rule, earlier: Vec<Rule>) {
        let rule = lowered.written;
        if earlier.is_empty() || !self.wants(Lint::ShadowedRule, &rule.item.allow) {
            return;
        }
        let tokens = rule.item.span.token_count();
        let mut beat_it = |earlier: &[Rule]| {
            let only_it_applies = |translator: &mut Translator| {
                lowered.for_some_instance(translator, |translator, scope| {
                    let mut parts = vec![lowered.needs(translator, scope)?];
                    for rival in earlier {
                        parts.push(!rival_applies(*rival, lowered, translator, scope)?);
                    }
                    Ok(Claim::All(parts))
                })
            };
            !earlier.is_empty() && self.refuter.refute(tokens, Premise::AnyBeliefs, only_it_applies).is_some()
        };
        if !beat_it(&earlier) {
            return;
        }
        let winners: Vec<_> = fewest(earlier, beat_it).into_iter().map(|winner| winner.written).gather();
        let name = &rule.item.name;
        let names: Vec<String> = winners.iter().map(|winner| format!("`{}`", winner.item.name.text)).gather();
        let message =
            format!("`{}` is never chosen: whenever it applies, {} comes first", name.text, names.join(" or "));
        let help = if winners.iter().any(|winner| winner.kind != rule.kind) {
            "a `react` rule is tried before any other: narrow its condition"
        } else {
            "rules are tried in the order written: move this one up, or narrow the earlier condition"
        };
        let warning = winners.iter().fold(Diagnostic::error(name.span, message).help(help), |warning, winner| {
            warning.note(winner.item.name.span, "this one is tried before it")
        });
        self.warn(Lint::ShadowedRule, &rule.item.allow, warning);
    }
}

/// Some instance of `rival` applies in the lane of the instance of `rule` in `scope`, to the plan that it matches.
fn rival_applies(rival: Rule, rule: Rule, translator: &mut Translator, scope: &Scope) -> Budgeted<Claim> {
    let head_terms = |rule: Rule| -> Vec<Term> {
        let head = rule.written.head.iter().take(rival.written.head.len()).filter_map(arguments).flatten().cloned();
        terms_of(rule.lane_parameters()).into_iter().chain(head).gather()
    };
    let on_plan = translator.terms(&head_terms(rule), scope)?;
    rival.for_some_instance(translator, |translator, scope| {
        let matches = Claim::equal(&translator.terms(&head_terms(rival), scope)?, &on_plan);
        Ok(Claim::All(vec![matches, rival.needs(translator, scope)?]))
    })
}

impl<'p> Rivals<'p> {
    /// The earlier rules that may beat `rule`, as written. It then becomes a rival itself.
    fn meet(&mut self, rule: Rule<'p>) -> Vec<Rule<'p>> {
        let head = self.numbered(head_features(rule));
        let all = self.numbered(head_features(rule).chain(condition_features(rule)));
        // With an empty plan no reaction is pending, so a `react` rule also beats a `rule`.
        let reactions =
            self.numbered((rule.written.kind == RuleKind::Goal).then_some(Feature::Kind(RuleKind::React)).into_iter());
        let with_reactions = |features: &[u32]| {
            let mut features = [features, &reactions].concat();
            features.sort_unstable();
            features
        };
        let mut earlier = self.by_head.within(&with_reactions(&head), MOST_RIVALS + 1);
        if earlier.len() > MOST_RIVALS {
            earlier = self.by_features.within(&with_reactions(&all), MOST_RIVALS);
        }
        // A `recover` rule is passed over if its result does not fit the plan.
        let growth = |rule: Rule| rule.written.body.steps.len().saturating_sub(rule.written.head.len());
        earlier.retain(|rival| rule.written.kind != RuleKind::Recover || growth(*rival) <= growth(rule));
        // A pending reaction holds back the rivals that make a plan.
        earlier.retain(|rival| !rule.command.reacts_at_once() || rival.command.reacts_at_once());
        earlier.retain(|rival| rival.written.lane == rule.written.lane);
        earlier.order_by(|rival| rival.written.item.span);
        if rule.is_exact() {
            self.by_head.insert(&head, rule);
            self.by_features.insert(&all, rule);
        }
        earlier
    }

    fn numbered(&mut self, features: impl Iterator<Item = Feature>) -> Vec<u32> {
        let number = |feature| {
            let next = self.features.len() as u32;
            *self.features.entry(feature).or_insert(next)
        };
        let mut numbers: Vec<u32> = features.map(number).gather();
        numbers.sort_unstable();
        numbers.dedup();
        numbers
    }
}

fn head_features(rule: Rule) -> impl Iterator<Item = Feature> {
    let steps = rule.written.head.iter().enumerate().filter_map(|(at, step)| match step.kind {
        StepKind::Action(action, _) => Some(Feature::HeadAction { at, action }),
        StepKind::Abstract(plan, _) => Some(Feature::HeadPlan { at, plan }),
        _ => None,
    });
    steps.chain([Feature::Kind(rule.written.kind)])
}

fn condition_features(rule: Rule) -> Vec<Feature> {
    let mut features = Vec::new();
    for (part, positive) in rule.conjuncts().map(Cond::unsigned) {
        let &Cond::Holds(relation, ref arguments) = part else { continue };
        let constants = arguments.iter().enumerate().filter_map(|(at, term)| Some((at, term.as_constant()?)));
        features.extend(constants.map(|(at, value)| Feature::Argument { relation, positive, at, value }));
        features.push(Feature::Relation { relation, positive });
    }
    features
}
