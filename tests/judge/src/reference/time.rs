//! Ticks.

use super::Interpreter;
use super::effects::Change;
use super::logic::Literal;

impl Interpreter {
    pub fn next_deadline(&self) -> Option<u32> {
        let steps = self.plan.iter().chain(self.others.values().flat_map(|track| &track.plan));
        steps.map(|step| step.ticks).chain(self.mind.lapses.values().copied()).filter(|&ticks| ticks > 0).min()
    }

    /// From one deadline to the next, since nothing happens in between.
    pub fn advance(&mut self, mut ticks: u32) {
        while let Some(leap @ 1..) = self.next_deadline().map(|deadline| deadline.min(ticks)) {
            for step in self.plan.iter_mut().chain(self.others.values_mut().flat_map(|track| &mut track.plan)) {
                step.ticks = step.ticks.saturating_sub(leap);
            }
            let mut change = Change::default();
            for (fact, left) in &mut self.mind.lapses {
                *left -= leap;
                change.removed.literals.extend((*left == 0).then(|| Literal { fact: fact.clone(), positive: true }));
            }
            self.mind = self.mind.changed(&change).expect("no law reads what lapses");
            ticks -= leap;
        }
    }
}
