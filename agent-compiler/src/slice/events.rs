//! The circuits for what the host tells the agents. They change the state in place.

use super::conditions::{Scope, scope_of};
use super::numbers::{Number, constant_bits, width_of};
use super::obstacle::Culprit;
use super::ports::{ASKED, FIRST_ARGUMENT, INCONSISTENT, NOT_ENABLED};
use super::{Output, Outputs, Sliceable, Slicer};
use crate::analyse::Operation;
use crate::gather::Gather;
use crate::layout::Order;
use crate::symbolic::{Bit, Leaf};

/// As the population's: one byte of one of an event's arguments, whichever event it is. Each takes eight planes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ArgumentByte {
    pub argument: usize,
    pub byte: usize,
}

impl<'a> Slicer<'a> {
    pub(super) fn event_bytes(&self) -> Vec<ArgumentByte> {
        let mut bytes = std::collections::BTreeSet::new();
        for (argument, &parameter) in
            self.analysis.events.values().flat_map(|event| event.parameters.iter().enumerate())
        {
            let width = width_of(self.analysis.vocabulary.variables.domain(parameter).hull());
            bytes.extend((0..width.div_ceil(8)).map(|byte| ArgumentByte { argument, byte }));
        }
        bytes.into_iter().gather()
    }

    pub(super) fn event_circuits(&mut self, bytes: &[ArgumentByte]) -> Sliceable<Vec<Outputs>> {
        let events = self.analysis.events.iter();
        events.map(|(id, event)| self.blaming(Culprit::Event(id), |it| it.event_circuit(event, bytes))).gather()
    }

    fn event_circuit(&mut self, event: &'a Operation, bytes: &[ArgumentByte]) -> Sliceable<Outputs> {
        let (before, asked) = (self.inputs(), self.circuit().leaf(Leaf::Input(ASKED)));
        let mut arguments = Vec::new();
        for (argument, &parameter) in event.parameters.iter().enumerate() {
            let (range, circuit) = (self.analysis.vocabulary.variables.domain(parameter).hull(), self.circuit());
            let (first, width) =
                (FIRST_ARGUMENT + 8 * bytes.partition_point(|it| it.argument < argument), width_of(range));
            let raw: Vec<_> = (first..first + width).map(|plane| circuit.leaf(Leaf::Input(plane))).gather();
            arguments.push(Number::stored(circuit.add_bits(&raw, &constant_bits(-range.low, width), width), range));
        }
        let scope: Scope = scope_of(&event.parameters, &arguments);
        let witnesses = self.solutions(&event.locals, &event.precondition, &scope, &before, Order::Ascending)?;
        let (mut is_enabled, mut keeps_laws, mut after) = (Bit::FALSE, Bit::TRUE, before.clone());
        if let Some(witness) = self.first(&event.locals, &witnesses)? {
            let update = self.update(&event.effects, &witness.scope, &before)?;
            (is_enabled, keeps_laws, after) =
                (self.circuit().and(witness.when, update.fits), update.keeps_laws, update.after);
        }
        let circuit = self.circuit();
        let (tried, not_enabled) = (circuit.and(asked, is_enabled), circuit.and(asked, !is_enabled));
        let (accepted, inconsistent) = (circuit.and(tried, keeps_laws), circuit.and(tried, !keeps_laws));
        let after = circuit.choose_bits(accepted, &after, &before);
        Ok(self.in_place(&after, &[(NOT_ENABLED, not_enabled), (INCONSISTENT, inconsistent)]))
    }

    /// After the host's writes, and lapses: it tests the laws, and drops the goals that are believed.
    pub(super) fn settle_circuit(&mut self) -> Sliceable<Outputs> {
        let mut state = self.inputs();
        let is_lawful = self.is_lawful(&state)?;
        self.drop_believed_goals(None, &mut state)?;
        Ok(self.in_place(&state, &[(INCONSISTENT, !is_lawful)]))
    }

    fn in_place(&mut self, after: &[Bit], refusals: &[(usize, Bit)]) -> Outputs {
        let before = self.inputs();
        let changed =
            (0..after.len()).filter(|&plane| after[plane] != before[plane]).map(|plane| (plane, after[plane]));
        let refusals = refusals.iter().map(|&(plane, wire)| (self.planes.len + plane, wire));
        changed.chain(refusals).map(|(plane, wire)| Output { plane, wire }).gather()
    }
}
