//! The members of a team, and the messages that each takes.

use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::limits;
use crate::model::{Addressing, Envelope, Item, Name, Role, RoleId, RoleParameter, Roster};
use crate::naming::{TEAM_ITEMS, camel_case};
use crate::parse::syntax::{self, ItemKind, Parameter};
use crate::resolve::lookup::Space;
use crate::resolve::{Resolver, all};
use rustc_hash::FxHashMap;
use std::sync::Arc;

impl<'a> Resolver<'a> {
    pub(in crate::resolve) fn roster(&mut self) {
        if !self.team.is_whole {
            return;
        }
        let shared = self.items.iter().map(|item| item.name.span).gather();
        let mut roster = Roster { module: self.program.module.name.clone(), shared, ..Roster::default() };
        let mut variants = FxHashMap::default();
        for agent in self.module.items.iter().filter(|item| matches!(item.kind, ItemKind::Agent(_))) {
            self.begin_item();
            let Some(role) = self.role(agent, &roster) else { continue };
            let role = roster.roles.push(role);
            let is_message = |item: &&syntax::Item| matches!(&item.kind, ItemKind::Event(event) if event.is_message);
            for message in
                self.module.items.iter().filter(|item| item.agent == Some(agent.name.span)).filter(is_message)
            {
                self.begin_item();
                let variant = camel_case(&agent.name.text) + &camel_case(&message.name.text);
                let first = *variants.entry(variant.clone()).or_insert(message);
                if first.name.span == message.name.span {
                    self.add_envelopes(role, message, &mut roster);
                } else if first.agent != message.agent {
                    let error =
                        Diagnostic::error(message.name.span, format!("two messages would become `Message::{variant}`"));
                    self.report(error.note(first.name.span, "the other one").help("rename one of them"));
                }
            }
        }
        self.program.roster = Some(Arc::new(roster));
    }

    fn role(&mut self, agent: &'a syntax::Item, roster: &Roster) -> Option<Role> {
        let (name, item) = (&agent.name, self.item(agent));
        let is_new = self.declare(Space::Role, name, "an agent")
            && self.require_expressible(name, &name.text)
            && self.declare_variant(Space::Role, name, "Member");
        let is_mutable_form = |of: &str, other: &str| of.strip_suffix("_mut") == Some(other);
        let clashes = |role: &Role| {
            is_mutable_form(&name.text, &role.item.name.text) || is_mutable_form(&role.item.name.text, &name.text)
        };
        if TEAM_ITEMS.contains(&&*name.text) || roster.roles.values().any(clashes) {
            let help = "rename it: each agent gives its name to a module, and to a method of `Team`";
            self.error(name.span, format!("the agent `{}` clashes with a generated item", name.text), help);
        }
        if let Some(second) = agent.parameters.get(1) {
            let help = "give it one that numbers the members, and let a `static pred` say the rest";
            self.error(second.name.span, "an agent takes at most one parameter", help);
        }
        let parameter = self.typed(&agent.parameters)?.pop();
        let first = roster.member_count();
        let end = first + parameter.as_ref().map_or(1, |it| self.program.types[it.of].domain.size());
        if end > limits::MEMBERS {
            let message =
                format!("with `{}` there are {end} members, past the limit of {}", name.text, limits::MEMBERS);
            self.error(name.span, message, "there is one for each value of the parameter: use a smaller type");
        } else if roster.roles.len() == limits::ROLES {
            let message = format!("`{}` is past the limit of {} `agent` items", name.text, limits::ROLES);
            self.error(name.span, message, "let one agent with a parameter stand for many");
        }
        (is_new && !self.current.failed).then_some(Role { item, parameter, members: first..end })
    }

    fn typed(&mut self, parameters: &'a [Parameter]) -> Option<Vec<RoleParameter>> {
        all(parameters.iter().map(|Parameter { name, type_name }| {
            self.require_small(name, "a variable");
            let is_it =
                |item: &&syntax::Item| matches!(item.kind, ItemKind::Type(_)) && item.name.text == type_name.text;
            if self.names.get(Space::Capital, &type_name.text).is_none()
                && let Some(own) = self.module.items.iter().find(is_it)
            {
                let error =
                    Diagnostic::error(type_name.span, format!("only one member knows the type `{}`", type_name.text));
                self.report(
                    error
                        .note(own.name.span, "it is declared here")
                        .help("move it out of the agent, so that all share it"),
                );
                return None;
            }
            Some(RoleParameter { name: name.clone(), of: self.type_named(type_name)? })
        }))
    }

    fn add_envelopes(&mut self, to: RoleId, written: &'a syntax::Item, roster: &mut Roster) -> Option<()> {
        // The member reports these.
        let is_sound = written.parameters.len() <= limits::ARGUMENTS
            && crate::naming::is_expressible(&camel_case(&written.name.text));
        let (own, role) = (self.typed(&written.parameters).filter(|_| is_sound)?, roster.roles[to].clone());
        let message =
            Item { name: written.name.clone(), docs: written.docs.clone(), allow: Vec::new(), span: written.span };
        let ways = if role.parameter.is_some() { &[Addressing::All, Addressing::One][..] } else { &[Addressing::Only] };
        for &addressing in ways {
            let name = addressing.name(&role.item.name.text, &message.name.text);
            let named = |text| Item { name: Name { text, span: message.name.span }, ..message.clone() };
            let receiver = role.parameter.iter().filter(|_| addressing == Addressing::One);
            let id = roster.envelopes.push(Envelope {
                to,
                addressing,
                parameters: receiver.chain(&own).cloned().gather(),
                as_message: named(name.clone()),
                as_action: named(format!("send {name}")),
                message: message.clone(),
            });
            roster.envelopes_by_name.insert(name, id);
        }
        Some(())
    }
}
