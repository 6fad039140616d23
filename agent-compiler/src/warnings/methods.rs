//! Typed goals without a method, and methods without a goal.

use rustc_hash::FxHashSet;

use super::walk::{self, Node};
use super::{Lint, Linter};
use crate::diagnostic::Diagnostic;
use crate::model::{FormulaKind, GoalKind, RuleId, RuleKind};

impl Linter<'_> {
    pub(super) fn goals_and_methods_that_do_not_meet(&mut self) {
        let (program, analysis, tables) = (self.program, self.analysis, &self.analysis.methods);
        let mut rules_ask_for_goals = false;
        walk::conditions(program, &mut |node| {
            rules_ask_for_goals |= matches!(node, Node::Formula(FormulaKind::Goal(_)))
        });
        for (id, goal) in program.typed_goals.iter() {
            let numbers = &analysis.vocabulary.typed[id];
            let has_method =
                tables.first_method.get(numbers.first as usize) != tables.first_method.get(numbers.end() as usize);
            // `G` sees an `achieve` goal, so a `rule` can pursue it.
            let has_rule = rules_ask_for_goals && matches!(goal.kind, GoalKind::Achieve { .. });
            if !has_method && !has_rule {
                let (name, formula) = (&goal.item.name, self.sources.excerpt(goal.formula.span));
                let help =
                    format!("add one whose subgoal the goal entails, such as `method name: {formula} => {{ steps }}`");
                let warning = Diagnostic::error(name.span, format!("no method serves the goal `{}`", name.text));
                self.warn(Lint::UnservedGoal, &goal.item.allow, warning.help(help));
            }
        }
        let serving: FxHashSet<RuleId> = tables.methods.iter().map(|method| method.rule).collect();
        for (id, rule) in program.rules.iter().filter(|(_, rule)| rule.kind == RuleKind::Method) {
            if !serving.contains(&id) && self.is_own(&rule.item) {
                let message = format!("the method `{}` serves no goal", rule.item.name.text);
                let help =
                    "a method serves the `achieve`, `perform` and `maintain` goals that entail its whole subgoal";
                let warning = Diagnostic::error(rule.item.name.span, message).help(help);
                self.warn(Lint::IdleMethod, &rule.item.allow, warning);
            }
        }
    }
}
