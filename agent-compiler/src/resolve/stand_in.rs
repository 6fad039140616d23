//! Keeps items with mistakes in the generated module, so that the Rust code that names them still compiles.
//!
//! Nothing in the program can refer to a stand-in, so a wrong guess raises no error of its own.

use std::collections::BTreeSet;

use super::Resolver;
use super::formula::constant;
use super::lookup::{Meaning, Space};
use crate::gather::Gather;
use crate::limits;
use crate::model::{
    Action, Constant, Domain, GoalKind, Item, LaneId, Name, Predicate, PredicateKind, Run, Sort, Type, TypeId,
    TypedGoal, VariableId,
};
use crate::parse::syntax::{self, ItemKind, Member, Openness};
use crate::source::Span;

fn header(item: &syntax::Item) -> Item {
    Item { name: item.name.clone(), docs: item.docs.clone(), allow: Vec::new(), span: item.span }
}

impl<'a> Resolver<'a> {
    /// `items` are the types and constants whose names are fine.
    pub(super) fn stand_in_for_types(&mut self, items: &[&'a syntax::Item]) {
        for item in items {
            match (&item.kind, self.names.meaning(Space::Capital, &item.name.text)) {
                (ItemKind::Type(members), Some(Meaning::Unusable)) => {
                    let domain = self.plain_members(members);
                    let (includes, derives) = (Vec::new(), Vec::new());
                    let id = self.program.types.push(Type { item: header(item), domain, includes, derives });
                    self.stand_ins.insert(&item.name.text, id);
                }
                (_, Some(Meaning::Unusable)) => self.program.constants.push(Constant { item: header(item), value: 0 }),
                _ => {}
            }
        }
    }

    /// The names that it lists itself, or else a number.
    fn plain_members(&self, members: &'a [Member]) -> Domain {
        let names = members.iter().filter_map(|member| match member {
            Member::Word { name, .. } => match self.names.meaning(Space::Capital, &name.text)? {
                Meaning::Name(value) => Some(Run { low: value, high: value }),
                _ => None,
            },
            Member::Range { .. } | Member::Unreadable => None,
        });
        let names = Domain::from_runs(Sort::Name, names.gather());
        if names.is_empty() { Domain::range(Sort::Number, 0, 0) } else { names }
    }

    /// Adds the variants of `Belief`, `Action`, `Event` and `Goal` that were left out for their arguments' types.
    pub(super) fn stand_in_for_signatures(&mut self) {
        if self.errors.is_empty() {
            return;
        }
        let program = &self.program;
        let actions = program.actions.values().chain(program.events.values()).map(|it| &it.item);
        let others =
            program.predicates.values().map(|it| &it.item).chain(program.typed_goals.values().map(|it| &it.item));
        let present: BTreeSet<Span> = actions.chain(others).map(|item| item.name.span).gather();
        let beliefs = program.predicates.values().filter(|it| it.kind.is_belief());
        let mut room = limits::ATOMS - beliefs.map(|it| self.tuple_count(&it.arguments)).sum::<u64>();
        for item in self.items.iter().copied().filter(|item| !present.contains(&item.name.span)) {
            self.stand_in_for(item, &mut room);
        }
    }

    /// `room` is the number of atoms left below their limit, which keeps a refusal quick to build.
    fn stand_in_for(&mut self, written: &'a syntax::Item, room: &mut u64) -> Option<()> {
        let item = header(written);
        match &written.kind {
            ItemKind::Predicate(Openness::Closed | Openness::Open | Openness::Input { .. }, places)
                if self.has_variant(Space::Formula, &item.name) =>
            {
                let arguments = self.likely_types(places.iter().map(|place| &place.type_name))?;
                *room = room.checked_sub(self.tuple_count(&arguments))?;
                let (kind, labels) = (PredicateKind::Closed, vec![None; arguments.len()]);
                self.program.predicates.push(Predicate { item, kind, arguments, labels, one: false, input: None });
            }
            ItemKind::Action(_) | ItemKind::Event(_) => {
                let is_event = matches!(written.kind, ItemKind::Event(_));
                self.has_variant(if is_event { Space::Event } else { Space::Step }, &item.name).then_some(())?;
                let action = Action::signature(item, self.likely_parameters(written)?, written.span);
                if is_event { _ = self.program.events.push(action) } else { _ = self.program.actions.push(action) }
            }
            ItemKind::TypedGoal(_) if self.has_variant(Space::TypedGoal, &item.name) => {
                let (parameters, kind) = (self.likely_parameters(written)?, GoalKind::Achieve { unless: None });
                self.program.typed_goals.push(TypedGoal {
                    item,
                    kind,
                    dormant: true,
                    lane: LaneId::MAIN,
                    parameters,
                    formula: constant(true, written.span),
                });
            }
            _ => {}
        }
        Some(())
    }

    fn likely_parameters(&mut self, item: &'a syntax::Item) -> Option<Vec<VariableId>> {
        let types = self.likely_types(item.parameters.iter().map(|parameter| &parameter.type_name))?;
        Some(item.parameters.iter().zip(types).map(|(it, of)| self.new_variable(it.name.clone(), of)).gather())
    }

    /// None for a signature that was refused for its size, or that would be large enough to matter to a limit.
    fn likely_types(&mut self, names: impl Iterator<Item = &'a Name>) -> Option<Vec<TypeId>> {
        const MOST_TUPLES: u64 = 1 << 12;
        let types: Vec<TypeId> = names.map(|name| self.likely_type(&name.text)).gather::<Option<_>>()?;
        (types.len() <= limits::ARGUMENTS && self.tuple_count(&types) <= MOST_TUPLES).then_some(types)
    }

    fn likely_type(&mut self, name: &'a str) -> Option<TypeId> {
        let is_type = |meaning| matches!(meaning, Meaning::Type(_));
        let is_declared = self.names.get(Space::Capital, name).is_some();
        let name = if is_declared { name } else { self.names.nearest(Space::Capital, name, is_type)? };
        match self.names.meaning(Space::Capital, name)? {
            Meaning::Type(id) => Some(id),
            _ => self.stand_ins.get(name).copied(),
        }
    }
}
