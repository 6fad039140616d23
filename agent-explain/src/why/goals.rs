//! Why typed goals and their methods do or do not move.

use super::Inquiry;
use super::clauses::{failure, fault, given};
use super::rules::Searched;
use crate::explanation::{Failure, Finding, Standing};
use crate::subject::{EntryView, GoalView, InstanceView, MethodView};
use crate::words::{bindings, goal_text, instance};
use dribble_agent_outline::{Clause, Item, RuleKind, TypedGoal, Value, VariableId};
use dribble_agent_runtime::private::{GoalKind, Verb};

/// One typed goal or method can have thousands of instances. This many are explained, and the chosen one.
const MOST_INSTANCES: usize = 16;

/// Whether a formula of a goal or method is believed, and the failure to report if that is the wrong answer.
struct Tested {
    is_believed: bool,
    failure: Failure,
}

impl Inquiry<'_> {
    pub(super) fn goals_and_methods(&mut self) -> Vec<Finding> {
        let (outline, mut findings) = (self.outline, Vec::new());
        let (mut goal_counts, mut method_counts) = (vec![0; outline.typed_goals.len()], vec![0; outline.rules.len()]);
        let has_room = |count: &mut usize, is_chosen: bool| {
            *count += usize::from(!is_chosen || *count < MOST_INSTANCES);
            is_chosen || *count <= MOST_INSTANCES
        };
        for goal in self.subject.active_goals().into_iter().filter(|goal| self.subject.owns_goal(goal.number)) {
            let methods = self.subject.methods(goal.number);
            if has_room(&mut goal_counts[goal.item], self.chosen_verb(&goal).is_some()) {
                findings.push(self.goal(&goal, !methods.is_empty()));
            }
            for method in &methods {
                if has_room(&mut method_counts[method.identity.rule], self.chosen_instance(&goal, method).is_some()) {
                    findings.push(self.method(&goal, method));
                }
            }
        }
        let goals = outline.typed_goals.iter().zip(goal_counts).filter(|(goal, _)| goal.lane == self.lane.item);
        findings.extend(goals.filter_map(|(goal, count)| self.the_rest("goal", &goal.item, count, "is not active")));
        let methods = outline.rules.iter().zip(method_counts).filter(|(rule, _)| rule.kind == RuleKind::Method);
        findings.extend(
            methods.filter_map(|(it, count)| self.the_rest("method", &it.item, count, "serves no active goal")),
        );
        findings
    }

    /// What is left to say of an item with `count` instances.
    fn the_rest(&self, kind: &'static str, item: &'static Item, count: usize, if_none: &str) -> Option<Finding> {
        let (standing, rest) = match count {
            0 => (Standing::OutOfTurn, if_none.to_owned()),
            1..=MOST_INSTANCES => return None,
            _ => (Standing::Unknown, format!("has {} more instances: the list is cut short", count - MOST_INSTANCES)),
        };
        Some(self.about(kind, item).saying(standing, format!("{kind} {} {rest}", item.name)))
    }

    pub(super) fn unfinished_goals(&self) -> Vec<String> {
        let goals = self.subject.active_goals().into_iter().filter(|it| !matches!(it.kind, GoalKind::Maintain { .. }));
        goals.map(|goal| goal_text(self.outline, &goal)).collect()
    }

    /// The move that `step` picks, if it is this goal's.
    fn chosen_verb(&self, goal: &GoalView) -> Option<Verb> {
        self.next.choice.as_ref()?.goal.filter(|chosen| chosen.number == goal.number).map(|chosen| chosen.verb)
    }

    fn chosen_instance(&self, goal: &GoalView, method: &MethodView) -> Option<InstanceView> {
        let chosen = self.chosen_verb(goal).and(self.next.choice.as_ref())?.instance.clone();
        chosen.filter(|chosen| self.is_same_method(chosen, &method.identity))
    }

    fn is_same_method(&self, a: &InstanceView, b: &InstanceView) -> bool {
        let identifying = self.outline.rules[a.rule].identifying;
        a.rule == b.rule && a.offsets[..identifying] == b.offsets[..identifying]
    }

    fn test(&mut self, clause: &'static Clause, variables: &[VariableId], values: &[Value]) -> Option<Tested> {
        self.fueled(|it| {
            it.with(variables, values, |it| {
                let is_believed = it.truth(&clause.holds).ok()??;
                let fault =
                    if is_believed { format!("is believed{}", given(it, clause)) } else { fault(it, clause, &[]) };
                Some(Tested { is_believed, failure: failure(it.outline, &clause.words, fault) })
            })
        })
    }

    /// The `when` that is not believed, or the `unless` that is.
    fn adverse_trigger(&mut self, goal: &GoalView) -> Option<Failure> {
        let item = &self.outline.typed_goals[goal.item];
        let tested = self.test(item.trigger.as_ref()?, &item.parameters, &goal.arguments)?;
        (tested.is_believed != matches!(goal.kind, GoalKind::Maintain { .. })).then_some(tested.failure)
    }

    fn goal(&mut self, goal: &GoalView, has_methods: bool) -> Finding {
        let item = &self.outline.typed_goals[goal.item];
        let (mut finding, title) = (self.about("goal", &item.item), goal_text(self.outline, goal));
        finding.bindings = bindings(self.outline, &item.parameters, &goal.arguments);
        let (standing, state) = match (self.chosen_verb(goal), self.subject.goal_move(goal.number)) {
            (Some(verb), _) => (Standing::Chosen, format!("is chosen{}", reason_to(verb, item))),
            (None, _) if self.has_plan() => (Standing::OutOfTurn, "waits until the plan is empty".to_owned()),
            (None, Some(made)) => (Standing::Possible, format!("could make `{made}`, but another move comes first")),
            (None, None) => {
                finding.failures.extend(self.adverse_trigger(goal));
                let cause = match (has_methods, finding.failures.is_empty()) {
                    (false, _) => "it entails the subgoal of no method",
                    (true, true) => "none of its methods can be taken",
                    (true, false) => "a condition of its own is in the way",
                };
                (Standing::Fails, format!("has no move: {cause}"))
            }
        };
        finding.saying(standing, format!("goal {title} {state}"))
    }

    fn method(&mut self, goal: &GoalView, method: &MethodView) -> Finding {
        let (outline, rule) = (self.outline, &self.outline.rules[method.identity.rule]);
        let fixed = &self.values_of(&method.identity)[..rule.identifying];
        let name = instance(outline, &rule.item.name, &rule.variables, fixed);
        let title = format!("method {name} for {}", goal_text(outline, goal));
        let mut finding = self.about("method", &rule.item);
        if let Some(chosen) = self.chosen_instance(goal, method) {
            let state = self.tell_chosen_method(goal, &chosen, &mut finding);
            return finding.saying(Standing::Chosen, format!("{title} {state}"));
        }
        let (searched, turn) = (self.search(method.identity.rule, fixed, &mut finding), self.method_turn(goal, method));
        match (searched, turn) {
            (Searched::Applies(_), Some(turn)) => {
                finding.saying(Standing::OutOfTurn, format!("{title} is applicable, but {turn}"))
            }
            (Searched::Applies(_), None) => {
                finding.saying(Standing::Possible, format!("{title} is applicable, but another move comes first"))
            }
            (searched, turn) => {
                finding.notes.extend(turn.map(|turn| format!("besides, {turn}")));
                searched.conclude(finding, &title)
            }
        }
    }

    fn tell_chosen_method(&mut self, goal: &GoalView, chosen: &InstanceView, finding: &mut Finding) -> &'static str {
        let (rule, values) = (&self.outline.rules[chosen.rule], self.values_of(chosen));
        match self.chosen_verb(goal) {
            Some(Verb::Skip) => "is skipped: its subgoal is believed already",
            Some(Verb::Method) => {
                self.tell_reasons(rule, &values, finding);
                "is applicable, and is chosen"
            }
            _ => {
                finding.note_values("with", self.outline, &rule.variables, &values);
                let Some(disabled) = self.subject.why_disabled(chosen) else { return "has been taken, and is run" };
                self.tell_disabled(disabled, finding);
                "has been taken, but fails"
            }
        }
    }

    /// What keeps a method from being taken, whatever its condition.
    fn method_turn(&mut self, goal: &GoalView, method: &MethodView) -> Option<String> {
        let rule = &self.outline.rules[method.identity.rule];
        match &method.entry {
            Some(EntryView::Waiting(it)) if self.is_same_method(it, &method.identity) => {
                return Some("it waits to be run".into());
            }
            Some(EntryView::Waiting(_)) => return Some("another method for its subgoal waits to be run".into()),
            Some(EntryView::Owner) => return Some("a plan for its subgoal is under way".into()),
            Some(EntryView::Finished) => return Some("a plan for its subgoal has just finished".into()),
            None if method.is_tried => return Some("it has been tried in this round".into()),
            None => {}
        }
        if let Some(trigger) = self.adverse_trigger(goal) {
            return Some(format!("its goal's {}", trigger.sentence()));
        }
        let subgoal = rule.subgoal.as_ref().filter(|_| !matches!(goal.kind, GoalKind::Maintain { .. }));
        let tested = subgoal.and_then(|it| self.test(it, &rule.variables, &self.values_of(&method.identity)));
        match tested.filter(|it| it.is_believed) {
            Some(tested) => Some(format!("its subgoal {}", tested.failure.sentence())),
            None => self.has_plan().then(|| "the plan is not empty".to_owned()),
        }
    }
}

/// Why a goal makes this move, unless the finding about its method tells.
fn reason_to(verb: Verb, goal: &TypedGoal) -> String {
    match (verb, &goal.trigger) {
        (Verb::Achieved, _) => format!(": `{}` is believed, so it is over", goal.believed.words.text),
        (Verb::Abandoned, Some(unless)) => format!(": `{}` is believed, so it is given up", unless.words.text),
        (Verb::Finish, _) => ": the plan of one of its methods is done".to_owned(),
        (Verb::Performed, _) => ": all its methods have been tried".to_owned(),
        (Verb::Reset, _) => ": its round is over, and its methods may be tried again".to_owned(),
        _ => String::new(),
    }
}
