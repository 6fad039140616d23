//! What a member's parameter does to its first plans, and who can write to whom.

use super::shapes::Shapes;
use super::{Lowerer, StepValue, Steps};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::logic::cond::Cond;
use crate::logic::facts::{tuple_at, tuple_count};
use crate::logic::variables::{Substitution, number};
use crate::logic::written::{all_steps, with_nested};
use crate::model::{ActionId, Addressing, Body, LaneId, Program, Roster, Step, StepKind, Term};
use std::collections::BTreeSet;

/// With more members times lanes, a first plan has to fit its types whatever their values are.
const MOST_TRIED_STARTS: u64 = 1 << 16;

/// A first plan that names the parameter of its `agent` item.
#[derive(Clone, Debug)]
pub struct OwnStart {
    pub lane: LaneId,
    pub steps: Vec<StepValue>,
}

impl Lowerer<'_> {
    /// The steps of a `start`, for the first member.
    pub(super) fn start_steps(&mut self, shapes: &Shapes, start: Option<&Body>) -> Steps {
        let steps = self.steps(shapes, start.map_or(&[], |it| &it.steps));
        let Some(me) = self.program.identity().map(|it| it.in_starts) else { return steps };
        let mut first = Substitution::from([(me, number(self.vocabulary.variables.domain(me).low()))]);
        Steps {
            values: steps.values.iter().map(|it| it.substituted(&first)).gather(),
            fit: self.vocabulary.variables.instantiate(&steps.fit, &mut first),
        }
    }

    pub(super) fn own_starts(&mut self, shapes: &Shapes) -> Vec<OwnStart> {
        let (program, mut own) = (self.program, Vec::new());
        let Some(me) = program.identity().map(|it| it.in_starts) else { return own };
        let of_lanes = program.lanes.iter().filter_map(|(id, lane)| Some((id, lane.start.as_ref()?)));
        for (lane, start) in program.start.iter().map(|it| (LaneId::MAIN, it)).chain(of_lanes) {
            let Steps { values: steps, fit } = self.steps(shapes, &start.steps);
            if !steps.iter().flat_map(|it| &it.fields).flat_map(Term::variables).any(|it| it == me) {
                continue;
            }
            let (variables, parameters) =
                (&mut self.vocabulary.variables, [program.lane_parameters(lane), &[me]].concat());
            let domains = variables.domains(&parameters);
            let fits = |rank| {
                let mut values =
                    parameters.iter().copied().zip(tuple_at(&domains, rank).into_iter().map(number)).gather();
                variables.instantiate(&fit, &mut values) == Cond::TRUE
            };
            if fit != Cond::TRUE
                && !(tuple_count(&domains) <= MOST_TRIED_STARTS && (0..tuple_count(&domains)).all(fits))
            {
                let message = format!(
                    "for some `{}`, a step here may have an argument outside its type",
                    program.module.name.text
                );
                let help = "give the agent a smaller type, or put the step behind an `if`";
                self.report.errors.push(Diagnostic::error(start.span, message).help(help));
            }
            own.push(OwnStart { lane, steps });
        }
        own
    }
}

/// The `send` actions that stand anywhere but at the top of a first plan, and so may come onto the plan later.
pub fn recurring_sends(program: &Program) -> impl Iterator<Item = ActionId> {
    let first: Vec<_> = program.starts().flat_map(|it| &it.steps).gather();
    let later = all_steps(program).into_iter().filter(|step| !first.iter().any(|it| std::ptr::eq(*it, *step)));
    let actions = later.filter_map(|step| if let StepKind::Action(id, _) = step.kind { Some(id) } else { None });
    let sends: BTreeSet<_> = actions.filter(|&id| program.envelope(&program.actions[id].item).is_some()).gather();
    sends.into_iter()
}

/// Who may send to one member. It errs towards more.
#[derive(Clone, Copy, Debug, Default)]
pub struct Senders {
    pub first: Option<u64>,
    pub are_several: bool,
    /// To one of them, a full mailbox is more than a pause: it has lanes, or sends in a `do`.
    pub act_on_full: bool,
}

/// For each member.
pub fn senders(roster: &Roster, programs: &[&Program]) -> Vec<Senders> {
    let mut all = vec![Senders::default(); roster.member_count() as usize];
    for (role, program) in roster.roles.values().zip(programs) {
        let sent = |step: &Step| match &step.kind {
            StepKind::Action(id, arguments) => {
                Some((roster.envelope(&program.actions[*id].item)?, arguments.first().cloned()))
            }
            _ => None,
        };
        let in_do = with_nested(program.rules.values().filter(|it| it.body.atomic).flat_map(|it| &it.body.steps));
        let act_on_full = program.has_lanes() || in_do.into_iter().any(|step| sent(step).is_some());
        let mut note = |receiver: u64, first: u64, are_several: bool| {
            let known = &mut all[receiver as usize];
            let is_another = *known.first.get_or_insert(first) != first;
            known.are_several |= are_several || is_another;
            known.act_on_full |= act_on_full;
        };
        let is_own = |variable| program.identity().is_some_and(|it| it.variables.contains(&variable));
        for (envelope, receiver) in all_steps(program).into_iter().filter_map(sent) {
            let to = &roster.roles[envelope.to];
            let is_fixed = |term: &Term| {
                envelope.addressing == Addressing::One
                    && term.variables().all(is_own)
                    && term.divisors().iter().all(|it| it.as_constant().is_some_and(|it| it != 0))
            };
            let Some((receiver, parameter)) = receiver.filter(is_fixed).zip(to.parameter.as_ref()) else {
                to.members
                    .clone()
                    .for_each(|it| note(it, role.members.start, role.members.end - role.members.start > 1));
                continue;
            };
            for sender in role.members.clone() {
                let me = role
                    .parameter
                    .as_ref()
                    .and_then(|it| program.types[it.of].domain.value_at(sender - role.members.start));
                let position = program.types[parameter.of].domain.position(receiver.evaluate(&|_| me.unwrap_or(0)));
                position.into_iter().for_each(|position| note(to.members.start + position, sender, false));
            }
        }
    }
    all
}
