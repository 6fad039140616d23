//! Lanes, and the first plan of each.

use super::Resolver;
use super::lookup::{Meaning, Space};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::model::{Item, Lane, LaneId, Name};
use crate::naming::camel_case;
use crate::parse::syntax::{self, ItemKind};
use std::collections::BTreeMap;

impl<'a> Resolver<'a> {
    pub(super) fn lanes(&mut self) {
        let mut count = 0_u64;
        for item in self.items.iter().copied().filter(|item| matches!(item.kind, ItemKind::Lane)) {
            self.begin_item();
            let (name, header) = (&item.name, self.item(item));
            if !self.program.has_lanes() {
                let item = Item { name: Name { text: "main".to_owned(), span: name.span }, ..Item::default() };
                self.program.lanes.push(Lane { item, parameters: Vec::new(), start: None, start_allow: Vec::new() });
            }
            let is_new = self.declare(Space::Lane, name, "a lane") && self.declare_variant(Space::Lane, name, "Lane");
            if camel_case(&name.text) == "Main" {
                let help =
                    "what stands outside any lane forms the main lane: move the items there, or choose another name";
                self.error(
                    name.span,
                    format!("`{}` would become `Lane::Main`, which every program with lanes has", name.text),
                    help,
                );
            }
            let Some(parameters) = self.parameters(item).filter(|_| is_new && !self.current.failed) else { continue };
            let total = count.saturating_add(self.tuple_count(&self.parameter_types(&parameters)));
            if total > limits::LANES {
                let message =
                    format!("with `{}` there are {total} lanes, past the limit of {}", name.text, limits::LANES);
                self.error(name.span, message, "there is one for each value of the parameters: use smaller types");
                continue;
            }
            count = total;
            let id = self.program.lanes.push(Lane { item: header, parameters, start: None, start_allow: Vec::new() });
            self.names.define(Space::Lane, &name.text, Meaning::Lane(id));
        }
    }

    /// `None` if the item's lane has a mistake.
    pub(super) fn lane_of(&mut self, item: &'a syntax::Item) -> Option<LaneId> {
        let Some(name) = &item.lane else { return Some(LaneId::MAIN) };
        match self.names.meaning(Space::Lane, &name.text) {
            Some(Meaning::Lane(id)) if self.program.lanes[id].item.name.span == name.span => Some(id),
            _ => self.give_up(),
        }
    }

    /// As [`Self::item`], and it also allows the warnings that its lane does.
    pub(super) fn item_in_lane(&mut self, item: &'a syntax::Item, lane: LaneId) -> Item {
        let mut header = self.item(item);
        header.allow.extend(self.program.lanes.get(lane).into_iter().flat_map(|it| it.item.allow.clone()));
        header
    }

    pub(super) fn starts(&mut self) {
        let mut firsts = BTreeMap::new();
        for &item in self.items {
            let ItemKind::Start(body) = &item.kind else { continue };
            self.begin_item();
            let Some(lane) = self.lane_of(item) else { continue };
            let (allow, parameters) =
                (self.item_in_lane(item, lane).allow, self.program.lane_parameters(lane).to_vec());
            self.bind_identity_in_start();
            self.rebind(&item.parameters, &parameters);
            let body = self.body(body, None).filter(|_| !self.current.failed);
            let first = *firsts.entry(lane).or_insert(item.name.span);
            if first != item.name.span {
                let error = Diagnostic::error(item.name.span, "the first plan is given twice");
                self.report(error.note(first, "it is first given here").help("join the steps in one `start`"));
            } else if lane == LaneId::MAIN {
                (self.program.start, self.program.start_allow) = (body, allow);
            } else {
                (self.program.lanes[lane].start, self.program.lanes[lane].start_allow) = (body, allow);
            }
        }
    }
}
