//! `lane` items.

use super::scope::Scope;
use super::vocabulary::Kind;
use super::{Writer, applied};

impl Writer {
    /// With the parameters of the lane that is being written.
    pub(super) fn lane_scope(&self, budget: usize) -> Scope {
        Scope { variables: self.lane_variables.clone(), budget }
    }

    pub(super) fn lane(&mut self) {
        let (mut scope, count) = (Scope::new(1), self.pick(&[0, 0, 1, 1, 2]));
        let most = if self.is_brief { 2 } else { self.pick(&[4, 4, 9, 36]) };
        let types = self.signature(count..=count, most);
        let parameters = self.parameters(&mut scope, &types);
        let (heading, alarm) =
            (applied(&self.fresh("track"), &parameters), self.declare(Kind::Closed, Vec::new()).name);
        self.lane_variables = scope.variables;
        let mut own = Vec::new();
        let mut write = |writer: &mut Self, item: &dyn Fn(&mut Self)| {
            item(writer);
            own.extend(writer.items.pop());
        };
        self.several(0..=2, |writer| write(writer, &Self::goal_rule));
        if self.features.reactions && self.chance(60) {
            write(self, &|writer| writer.reaction(&alarm));
        }
        if self.features.triggers && self.chance(40) {
            write(self, &Self::reaction_at_once);
        }
        let goal = (self.features.typed && self.chance(60)).then(|| self.typed_goal_item());
        own.extend(goal.as_ref().and_then(|_| self.items.pop()));
        self.items.push(format!("lane {heading} {{ {} }}", own.join(" ")));
        if self.chance(70) {
            let start = self.steps(&self.lane_scope(1), 1..=4, 0, 2);
            self.offer_instead(&format!("lane {heading} {{ start {start} {} }}", own.join(" ")));
        }
        self.lane_variables.clear();
        goal.into_iter().for_each(|goal| self.methods(&goal));
    }
}
