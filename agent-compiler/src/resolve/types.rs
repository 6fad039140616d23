//! `const` and `type` items.

use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

use super::attribute::is_bare;
use super::lookup::{Meaning, Space};
use super::{Resolver, all};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::graph::components;
use crate::ids::Id;
use crate::limits;
use crate::model::{Constant, Derive, Domain, Name, Run, Sort, Type, TypeId, Value};
use crate::naming;
use crate::parse::syntax::{self, ItemKind, Member};
use crate::sorting::Sorting;
use crate::source::Span;

/// The values of one member of a type.
struct Part {
    domain: Domain,
    included: Option<TypeId>,
    span: Span,
}

impl<'a> Resolver<'a> {
    pub(super) fn constants_and_types(&mut self) {
        let mut items = Vec::new();
        for &item in self.items {
            let what = match item.kind {
                ItemKind::Type(_) => "a type",
                ItemKind::Const(_) => "a constant",
                _ => continue,
            };
            if self.declare(Space::Capital, &item.name, what) && self.is_free_in_rust(item) {
                items.push(item);
            }
        }
        self.declare_names();
        let places: FxHashMap<&str, usize> = items.iter().map(|item| item.name.text.as_str()).zip(0..).collect();
        let uses = |item| mentions(item).iter().filter_map(|name| places.get(name.text.as_str()).copied()).gather();
        let edges: Vec<Vec<usize>> = items.iter().copied().map(uses).gather();
        for component in components(&edges) {
            let item = items[component.nodes[0]];
            self.begin_item();
            match &item.kind {
                _ if component.cyclic => self.circular(item, component.nodes.get(1).map(|other| items[*other])),
                ItemKind::Type(members) => self.type_item(item, members),
                ItemKind::Const(term) => self.constant_item(item, term),
                _ => {}
            }
        }
        self.restore_written_order(&places);
        self.stand_in_for_types(&items);
    }

    fn is_free_in_rust(&mut self, item: &syntax::Item) -> bool {
        let name = &item.name;
        if let Some(help) = self.clash_with_generated_type(item) {
            self.error(name.span, format!("the type `{}` clashes with a generated one", name.text), help);
            return false;
        }
        self.require_expressible(name, &name.text)
    }

    /// The help for a type whose name the generated module has already.
    fn clash_with_generated_type(&self, item: &syntax::Item) -> Option<String> {
        let name = item.name.text.as_str();
        let is_lane_beside =
            |it: &syntax::Item| matches!(it.kind, ItemKind::Lane) && (item.agent.is_none() || it.agent == item.agent);
        if !matches!(item.kind, ItemKind::Type(_)) {
            None
        } else if naming::GENERATED_TYPES.contains(&name) {
            Some(format!("rename it: every agent's module has the types {}", naming::GENERATED_TYPES.join(", ")))
        } else if name == "Lane" && self.module.items.iter().any(is_lane_beside) {
            Some("rename it: a module with a `lane` item has the enum `Lane`".to_owned())
        } else if self.team.is_present() && naming::TEAM_TYPES.contains(&name) {
            Some(format!("rename it: every team has the types {}", naming::TEAM_TYPES.join(", ")))
        } else {
            None
        }
    }

    /// Numbers the names by their first appearance. Those of a refused type stay known, so that their uses pass.
    fn declare_names(&mut self) {
        for &item in self.items {
            let ItemKind::Type(members) = &item.kind else { continue };
            for member in members {
                let Member::Word { name, docs } = member else { continue };
                if self.names.get(Space::Capital, &name.text).is_none()
                    && self.declare(Space::Capital, name, "a value")
                    && self.require_expressible(name, &name.text)
                {
                    self.names.define(Space::Capital, &name.text, Meaning::Name(self.program.names.len() as Value));
                    self.program.names.push(name.clone());
                }
                if let (Some(Meaning::Name(value)), false) =
                    (self.names.meaning(Space::Capital, &name.text), docs.is_empty())
                {
                    self.program.name_docs.entry(value).or_insert_with(|| docs.clone());
                }
            }
        }
    }

    fn circular(&mut self, item: &syntax::Item, other: Option<&syntax::Item>) {
        let mut error =
            Diagnostic::error(item.name.span, format!("`{}` is defined in terms of itself", item.name.text));
        if let Some(other) = other {
            error = error.note(other.name.span, "the cycle goes through this");
        }
        self.report(error.help("break the cycle; a value cannot have the name of a type"));
    }

    fn constant_item(&mut self, item: &'a syntax::Item, term: &'a syntax::Term) {
        let header = self.item(item);
        if let Some(value) = self.fixed_number(term, 0) {
            self.names.define(Space::Capital, &item.name.text, Meaning::Number(value));
            self.program.constants.push(Constant { item: header, value });
        }
    }

    /// The value of a term without variables, plus `offset`.
    fn fixed_number(&mut self, term: &'a syntax::Term, offset: Value) -> Option<Value> {
        for word in term.words() {
            let is_unknown = self.names.get(Space::Capital, &word.text).is_none();
            if is_unknown && self.is_news(word) {
                self.unknown_constant(word, true);
            }
        }
        let resolved = self.term(term)?;
        let (value, text) = (resolved.evaluate(&|_| 0).saturating_add(offset), self.sources.excerpt(term.span));
        if resolved.divisors().iter().any(|divisor| divisor.evaluate(&|_| 0) == 0) {
            self.error(term.span, format!("`{text}` divides by zero"), "a constant or a range needs a value");
        } else if resolved.sort == Sort::Name {
            self.error(
                term.span,
                format!("`{text}` is a name, not a number"),
                "constants and ranges hold whole numbers",
            );
        } else if i32::try_from(value).is_err() {
            self.error(
                term.span,
                format!("`{text}` does not fit an `i32`"),
                "numbers lie between -2147483648 and 2147483647",
            );
        } else {
            return Some(value);
        }
        None
    }

    fn type_item(&mut self, item: &'a syntax::Item, members: &'a [Member]) {
        let header = self.item(item);
        self.refuse_repeats(members);
        let Some(parts) = all(members.iter().map(|member| self.part(member))) else { return };
        let (name, sort) = (&item.name, parts[0].domain.sort);
        if let Some(other) = parts.iter().find(|part| part.domain.sort != sort) {
            let message = format!("the type `{}` mixes names and numbers", name.text);
            return self.error(other.span, message, "make two types, one of names and one of numbers");
        }
        let domain = Domain::from_runs(sort, parts.iter().flat_map(|part| part.domain.runs()).copied().gather());
        let direct = parts.iter().filter_map(|part| part.included);
        let includes: BTreeSet<TypeId> =
            direct.flat_map(|id| self.program.types[id].includes.iter().copied().chain([id])).gather();
        if domain.size() > limits::TYPE_VALUES {
            let message = format!(
                "the type `{}` has {} values, past the limit of {}",
                name.text,
                domain.size(),
                limits::TYPE_VALUES
            );
            self.error(name.span, message, "use fewer values, or split it over two arguments");
        } else if includes.len() > limits::INCLUDED_TYPES {
            let message =
                format!("the type `{}` includes more than the limit of {} types", name.text, limits::INCLUDED_TYPES);
            self.error(name.span, message, "list their values instead");
        } else {
            let (includes, derives) = (includes.into_iter().gather(), self.derives(item, sort));
            let id = self.program.types.push(Type { item: header, domain, includes, derives });
            self.names.define(Space::Capital, &name.text, Meaning::Type(id));
        }
    }

    fn derives(&mut self, item: &syntax::Item, sort: Sort) -> Vec<Derive> {
        let mut derives = Vec::new();
        for attribute in item.attributes.iter().filter(|it| it.name.text == "derive") {
            if sort == Sort::Number {
                let help = "a range is a struct with a private field: implement the trait beside the macro";
                self.error(attribute.span, "only a type of names takes `derive`", help);
            } else if is_bare(attribute) || !attribute.plain || !attribute.arguments.iter().all(|&it| self.is_path(it))
            {
                self.error(attribute.span, "`derive` takes the paths of traits", "write it like `#[derive(Default)]`");
            } else {
                let name = |path: Span| self.sources.token(path.last).text.to_string();
                let derive = |&path: &Span| Derive { name: name(path), path: self.sources.rust_tokens(path) };
                derives.extend(attribute.arguments.iter().map(derive));
            }
        }
        derives
    }

    fn refuse_repeats(&mut self, members: &[Member]) {
        let mut seen = FxHashMap::default();
        for member in members {
            let Member::Word { name, .. } = member else { continue };
            let first = *seen.entry(&name.text).or_insert(name.span);
            if first != name.span {
                let error = Diagnostic::error(name.span, format!("`{}` stands twice in this type", name.text));
                self.report(error.note(first, "it first stands here").help("remove one of the two"));
            }
        }
    }

    fn part(&mut self, member: &'a Member) -> Option<Part> {
        match member {
            Member::Word { name, .. } => {
                let (domain, included) = match self.look_up(Space::Capital, name)?.meaning {
                    Meaning::Type(id) => (self.program.types[id].domain.clone(), Some(id)),
                    Meaning::Name(value) => (Domain::range(Sort::Name, value, value), None),
                    Meaning::Number(value) => (Domain::range(Sort::Number, value, value), None),
                    _ => return None,
                };
                Some(Part { domain, included, span: name.span })
            }
            Member::Unreadable => None,
            Member::Range { low, high, inclusive, span } => {
                let low = self.fixed_number(low, 0);
                let high = high.as_ref().map_or(low, |high| self.fixed_number(high, Value::from(*inclusive) - 1));
                let run = Run { low: low?, high: high? };
                if run.low > run.high {
                    let help = "a type needs a value: put the smaller end first, and write `..=` to include the larger";
                    self.error(*span, format!("the range `{}` is empty", self.sources.excerpt(*span)), help);
                    return None;
                }
                Some(Part { domain: Domain::from_runs(Sort::Number, vec![run]), included: None, span: *span })
            }
        }
    }

    /// Types and constants were resolved after those that they use.
    fn restore_written_order(&mut self, places: &FxHashMap<&'a str, usize>) {
        self.program.constants.order_by(|constant| places[constant.item.name.text.as_str()]);
        let types = std::mem::take(&mut self.program.types);
        let mut order: Vec<TypeId> = types.ids().gather();
        order.order_by(|id| places[types[*id].item.name.text.as_str()]);
        let new_ids: FxHashMap<TypeId, TypeId> = order.iter().copied().zip((0..).map(TypeId::from_index)).collect();
        for old in order {
            let mut moved = types[old].clone();
            moved.includes = moved.includes.iter().map(|included| new_ids[included]).gather();
            moved.includes.order();
            if let Some((name, _)) = places.get_key_value(moved.item.name.text.as_str()) {
                self.names.define(Space::Capital, name, Meaning::Type(new_ids[&old]));
            }
            self.program.types.push(moved);
        }
    }
}

/// The words on the right of a `type` or `const` item.
fn mentions(item: &syntax::Item) -> Vec<&Name> {
    match &item.kind {
        ItemKind::Const(term) => term.words().gather(),
        ItemKind::Type(members) => {
            let words = members.iter().flat_map(|member| match member {
                Member::Word { name, .. } => vec![name],
                Member::Unreadable => Vec::new(),
                Member::Range { low, high, .. } => {
                    low.words().chain(high.iter().flat_map(syntax::Term::words)).gather()
                }
            });
            words.gather()
        }
        _ => Vec::new(),
    }
}
