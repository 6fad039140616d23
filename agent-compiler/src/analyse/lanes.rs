//! The numbers of lanes, and their first plans.

use super::shapes::Shapes;
use super::{Lowerer, StepValue};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::ids::IdVec;
use crate::logic::atoms::Block;
use crate::logic::cond::Cond;
use crate::logic::variables::{Substitution, number};
use crate::model::LaneId;

/// The lanes of one item.
#[derive(Clone, Debug)]
pub struct Lanes {
    pub numbers: Block,
    /// One for each lane, or one for all. The main lane's is not here.
    pub starts: Vec<Vec<StepValue>>,
}

impl Lowerer<'_> {
    pub(super) fn lanes(&mut self, shapes: &Shapes) -> IdVec<LaneId, Lanes> {
        let (program, mut all, mut end) = (self.program, IdVec::default(), 0);
        for lane in program.lanes.values() {
            let numbers = Block::packed(self.vocabulary.variables.domains(&lane.parameters), end);
            let start = self.start_steps(shapes, lane.start.as_ref());
            let is_alike = start.values.iter().flat_map(|it| &it.fields).all(|it| it.variables().next().is_none());
            let mut starts = Vec::new();
            for number_of_lane in numbers.first..if is_alike { numbers.first + 1 } else { numbers.end() } {
                let tuple = numbers.tuple(number_of_lane);
                let mut values: Substitution =
                    lane.parameters.iter().copied().zip(tuple.into_iter().map(number)).gather();
                starts.push(start.values.iter().map(|it| it.substituted(&values)).gather());
                let fits = self.vocabulary.variables.instantiate(&start.fit, &mut values) == Cond::TRUE;
                if let Some(start) = lane.start.as_ref().filter(|_| !fits) {
                    let message = format!(
                        "for some lane of `{}`, a step here has an argument outside its type",
                        lane.item.name.text
                    );
                    let help = "give the lane a smaller type, or put the step behind an `if`";
                    self.report.errors.push(Diagnostic::error(start.span, message).help(help));
                    break;
                }
            }
            end = numbers.end();
            all.push(Lanes { numbers, starts });
        }
        all
    }
}
