//! Declares predicates, defs, actions, events and abstract plans, so that items may come in any order.

use super::lookup::{Meaning, Space};
use super::{Resolver, all, attribute, formula};
use crate::gather::Gather;
use crate::limits;
use crate::model::{
    AbstractPlan, Action, ActionId, Def, DefId, EventId, Input, Name, Predicate, PredicateKind, TypeId, VariableId,
};
use crate::parse::syntax::{self, ItemKind, Openness, Place};
use crate::source::Span;

/// The items whose bodies are still to be resolved.
#[derive(Default)]
pub struct Declared<'a> {
    /// In the order of their ids.
    pub defs: Vec<DeclaredDef<'a>>,
    pub actions: Vec<DeclaredAction<'a>>,
}

pub struct DeclaredDef<'a> {
    pub id: DefId,
    pub item: &'a syntax::Item,
    pub body: &'a syntax::Formula,
    pub depth: usize,
}

pub struct DeclaredAction<'a> {
    pub id: ActionOrEvent,
    pub item: &'a syntax::Item,
    pub body: &'a syntax::Action,
}

#[derive(Clone, Copy)]
pub enum ActionOrEvent {
    Action(ActionId),
    Event(EventId),
}

impl<'a> Resolver<'a> {
    pub(super) fn signatures(&mut self) -> Declared<'a> {
        let mut declared = Declared::default();
        for &item in self.items {
            self.begin_item();
            match &item.kind {
                ItemKind::Predicate(openness, places) => _ = self.predicate(item, *openness, places),
                ItemKind::Plan(places) => _ = self.abstract_plan(item, places),
                ItemKind::Def { body, depth } => {
                    declared.defs.extend(self.def_signature(item).map(|id| DeclaredDef {
                        id,
                        item,
                        body,
                        depth: *depth,
                    }));
                }
                ItemKind::Action(body) | ItemKind::Event(body) => {
                    declared.actions.extend(self.action_signature(item).map(|id| DeclaredAction { id, item, body }));
                }
                _ => {}
            }
        }
        declared
    }

    fn predicate(&mut self, item: &'a syntax::Item, openness: Openness, places: &'a [Place]) -> Option<()> {
        let (name, header) = (&item.name, self.item(item));
        let is_new = self.declare(Space::Formula, name, "a predicate")
            && (openness == Openness::Static || self.declare_variant(Space::Formula, name, "Belief"));
        let one = self.one_place(places, matches!(openness, Openness::Closed | Openness::Input { .. }));
        let arguments = self.places(name, places).filter(|_| is_new)?;
        let kind = match openness {
            Openness::Closed | Openness::Input { .. } => PredicateKind::Closed,
            Openness::Open => PredicateKind::Open,
            Openness::Static => PredicateKind::Static,
        };
        let own = self.count_atoms(name, &arguments)?;
        if kind != PredicateKind::Static {
            self.add_atoms(name.span, &name.text, own)?;
        }
        let input = if let Openness::Input { closure } = openness { Some(self.input(closure)) } else { None };
        let labels = labels(places);
        let id = self.program.predicates.push(Predicate { item: header, kind, arguments, labels, one, input });
        self.names.define(Space::Formula, &name.text, Meaning::Predicate(id));
        Some(())
    }

    fn input(&mut self, closure: Option<Span>) -> Input {
        let Some(span) = closure else { return Input { closure: None } };
        let has_world = self.options().any(|option| option.name.text == "world");
        // One error is enough for all the closures.
        if !has_world
            && self.program.predicates.values().all(|it| it.input.as_ref().is_none_or(|it| it.closure.is_none()))
        {
            let help = "name it at the top of the module, as in `#![world(Sensors)]`";
            self.error(span, "this closure needs the type of the world that it reads", help);
        }
        let closure = self.sources.rust_code(span);
        if closure.is_none() {
            self.error(span, "this closure is not Rust", "write it like `= |world| world.celsius > 80.0`");
        }
        Input { closure }
    }

    /// Only the first predicate past the limit is reported. Those after it are left out with it.
    pub(super) fn add_atoms(&mut self, span: Span, name: &str, own: u64) -> Option<()> {
        let (before, total) = (self.atoms, self.atoms + own);
        self.atoms = total;
        if before <= limits::ATOMS && total > limits::ATOMS {
            let message =
                format!("with `{name}` the predicates have {total} atoms, past the limit of {} (2^20)", limits::ATOMS);
            self.error(span, message, "use smaller types or fewer arguments; a `static pred` is counted apart");
        }
        (total <= limits::ATOMS).then_some(())
    }

    pub(super) fn tuple_count(&self, types: &[TypeId]) -> u64 {
        types.iter().map(|id| self.program.types[*id].domain.size()).fold(1, u64::saturating_mul)
    }

    /// How many atoms one predicate has, if that is within the limit.
    pub(super) fn count_atoms(&mut self, name: &Name, arguments: &[TypeId]) -> Option<u64> {
        let atoms = self.tuple_count(arguments);
        if atoms > limits::ATOMS {
            let sizes = arguments.iter().map(|id| self.program.types[*id].domain.size().to_string());
            let product = sizes.gather::<Vec<_>>().join(" * ");
            let message = format!("`{}` has {product} atoms, past the limit of {} (2^20)", name.text, limits::ATOMS);
            self.error(name.span, message, "use smaller types or fewer arguments");
            return None;
        }
        Some(atoms)
    }

    fn one_place(&mut self, places: &[Place], is_closed: bool) -> bool {
        for (at, place) in places.iter().enumerate() {
            let Some(one) = place.one else { continue };
            if !is_closed {
                self.error(
                    one,
                    "`one` is only for closed predicates",
                    "remove it; for an open predicate a `law` can say the same",
                );
            } else if at + 1 < places.len() {
                self.error(one, "`one` is only for the last argument", "move this argument to the end");
            }
        }
        is_closed && places.last().is_some_and(|place| place.one.is_some())
    }

    fn places(&mut self, name: &Name, places: &'a [Place]) -> Option<Vec<TypeId>> {
        self.limit_arguments(name, places.len())?;
        all(places.iter().map(|place| self.type_named(&place.type_name)))
    }

    fn limit_arguments(&mut self, name: &Name, arguments: usize) -> Option<()> {
        if arguments > limits::ARGUMENTS {
            let message = format!("`{}` has {arguments} arguments, past the limit of {}", name.text, limits::ARGUMENTS);
            self.error(name.span, message, "split it into several");
            return None;
        }
        Some(())
    }

    pub(super) fn parameters(&mut self, item: &'a syntax::Item) -> Option<Vec<VariableId>> {
        self.limit_arguments(&item.name, item.parameters.len())?;
        self.bind_declared(&item.parameters)
    }

    fn abstract_plan(&mut self, item: &'a syntax::Item, places: &'a [Place]) -> Option<()> {
        let header = self.item(item);
        let is_new = self.declare(Space::Step, &item.name, "an abstract plan");
        self.one_place(places, false);
        let arguments = self.places(&item.name, places).filter(|_| is_new)?;
        let id = self.program.plans.push(AbstractPlan { item: header, arguments, labels: labels(places) });
        self.names.define(Space::Step, &item.name.text, Meaning::Plan(id));
        Some(())
    }

    fn def_signature(&mut self, item: &'a syntax::Item) -> Option<DefId> {
        let header = self.item(item);
        let is_new = self.declare(Space::Formula, &item.name, "a def");
        let parameters = self.parameters(item).filter(|_| is_new)?;
        let id = self.program.defs.push(Def { item: header, parameters, body: formula::constant(false, item.span) });
        self.names.define(Space::Formula, &item.name.text, Meaning::Def(id));
        Some(id)
    }

    fn action_signature(&mut self, item: &'a syntax::Item) -> Option<ActionOrEvent> {
        let (name, header) = (&item.name, self.item(item));
        let is_event = matches!(item.kind, ItemKind::Event(_));
        let (space, what, generated) = match &item.kind {
            ItemKind::Event(event) => (Space::Event, if event.is_message { "a message" } else { "an event" }, "Event"),
            _ => (Space::Step, "an action", "Action"),
        };
        let is_new = self.declare(space, name, what)
            && self.declare_variant(space, name, generated)
            && (is_event || self.leaves_send_free(name));
        let parameters = self.parameters(item).filter(|_| is_new)?;
        let fair = is_event && attribute::find(item, "fair").is_some();
        let action = Action { fair, ..Action::signature(header, parameters, name.span) };
        if is_event {
            return Some(ActionOrEvent::Event(self.program.events.push(action)));
        }
        let id = self.program.actions.push(action);
        self.names.define(space, &name.text, Meaning::Action(id));
        Some(ActionOrEvent::Action(id))
    }

    pub(super) fn parameter_types(&self, parameters: &[VariableId]) -> Vec<TypeId> {
        parameters.iter().filter_map(|parameter| self.program.variables[*parameter].declared).gather()
    }

    /// The types of the arguments of a predicate, def, action, abstract plan or typed goal.
    pub(super) fn argument_types(&self, meaning: Meaning) -> Option<Vec<TypeId>> {
        match meaning {
            Meaning::Predicate(id) => Some(self.program.predicates[id].arguments.clone()),
            Meaning::Plan(id) => Some(self.program.plans[id].arguments.clone()),
            Meaning::Def(id) => Some(self.parameter_types(&self.program.defs[id].parameters)),
            Meaning::Action(id) => Some(self.parameter_types(&self.program.actions[id].parameters)),
            Meaning::TypedGoal(id) => Some(self.parameter_types(&self.program.typed_goals[id].parameters)),
            _ => None,
        }
    }
}

fn labels(places: &[Place]) -> Vec<Option<String>> {
    places.iter().map(|place| place.label.as_ref().map(|label| label.text.clone())).gather()
}
