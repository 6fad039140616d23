//! `send`: an action, declared where it is first used.

use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::model::{Action, Addressing, EnvelopeId, Item, Name, RoleId, StepKind, TypeId};
use crate::naming::camel_case;
use crate::parse::syntax::{self, Call, ItemKind, Operand, Send};
use crate::resolve::term::Wildcards;
use crate::resolve::{Resolver, all, count};
use crate::spelling::nearest;

fn addressing(receiver: &Call) -> Addressing {
    match receiver.arguments.first().map(syntax::Term::whole) {
        None => Addressing::Only,
        Some(Some(Operand::Wildcard(_))) => Addressing::All,
        Some(_) => Addressing::One,
    }
}

impl Send {
    /// One for each parameter of its envelope.
    pub(in crate::resolve) fn arguments(&self) -> Vec<&syntax::Term> {
        let receiver = self.receiver.arguments.iter().filter(|_| addressing(&self.receiver) == Addressing::One);
        receiver.chain(&self.message.arguments).gather()
    }
}

impl<'a> Resolver<'a> {
    fn envelope_of(&self, Send { receiver, message }: &Send) -> Option<EnvelopeId> {
        let name = addressing(receiver).name(&receiver.name.text, &message.name.text);
        self.program.roster.as_ref()?.envelopes_by_name.get(&name).copied()
    }

    pub(in crate::resolve) fn send_types(&self, send: &Send) -> Option<Vec<TypeId>> {
        Some(self.program.roster.as_ref()?.envelopes[self.envelope_of(send)?].types())
    }

    pub(in crate::resolve) fn send(&mut self, send: &'a Send, mut wildcards: Wildcards) -> Option<StepKind> {
        let Some(roster) = self.program.roster.clone() else {
            let help = "put this agent and its receiver in `agent` items; alone, declare an `action` for the host";
            self.error(send.receiver.name.span, "only a member of a team can `send`", help);
            return None;
        };
        let role = self.role_named(&send.receiver)?;
        let Some(id) = self.envelope_of(send) else { return self.unknown_message(role, &send.message.name) };
        let (envelope, message) = (&roster.envelopes[id], &send.message);
        self.link(&message.name, envelope.message.name.span);
        let own: Vec<TypeId> = envelope.own_parameters().iter().map(|it| it.of).gather();
        self.require_arity(message, &own, envelope.message.name.span)?;
        let typed = send.arguments().into_iter().zip(envelope.types());
        let arguments = all(typed.map(|(argument, of)| self.argument(argument, of, &mut wildcards)))?;
        if !self.team.sends.contains_key(&id) {
            let span = send.receiver.span.to(message.span);
            let item = Item { name: Name { span, ..envelope.as_action.name.clone() }, span, ..Item::default() };
            let parameters = envelope.parameters.iter().map(|it| self.new_variable(it.name.clone(), it.of)).gather();
            let action = Action::signature(item, parameters, span);
            self.team.sends.insert(id, self.program.actions.push(action));
        }
        Some(StepKind::Action(self.team.sends[&id], arguments))
    }

    /// The role, if `member` names it with as many arguments as it takes.
    pub(super) fn role_named(&mut self, member: &'a Call) -> Option<RoleId> {
        let (roster, name) = (self.program.roster.clone()?, &member.name.text);
        let Some((id, role)) = roster.roles.iter().find(|(_, it)| it.item.name.text == *name) else {
            let is_broken = |item: &syntax::Item| matches!(item.kind, ItemKind::Agent(_)) && item.name.text == *name;
            if self.is_news(&member.name) && !self.module.items.iter().any(is_broken) {
                let names: Vec<_> = roster.roles.values().map(|it| &*it.item.name.text).gather();
                let help = nearest(name, names.iter().copied()).map_or_else(
                    || format!("the team has `{}`", names.join("`, `")),
                    |near| format!("did you mean `{near}`?"),
                );
                self.error(member.name.span, format!("there is no agent called `{name}`"), help);
            }
            return None;
        };
        self.link(&member.name, role.item.name.span);
        let wanted = role.parameter.iter().len();
        if member.arguments.len() != wanted {
            let help = match wanted {
                0 => format!("there is just one: write `{name}`"),
                _ => format!("write `{name}(value)` for one of them, or `{name}(_)`"),
            };
            self.wrong_count(member, count(wanted, "argument"), role.item.name.span, help);
            return None;
        }
        Some(id)
    }

    fn unknown_message<T>(&mut self, role: RoleId, name: &'a Name) -> Option<T> {
        let roster = self.program.roster.clone()?;
        let receiver = &roster.roles[role].item.name;
        let events = self.module.items.iter().filter(|it| it.agent == Some(receiver.span) && it.name.text == name.text);
        let event =
            events.filter_map(|it| if let ItemKind::Event(event) = &it.kind { Some((it, event)) } else { None }).next();
        let error = Diagnostic::error(name.span, format!("`{}` has no message called `{}`", receiver.text, name.text));
        let error = match event {
            _ if !self.is_news(name) => return None,
            Some((_, event)) if event.is_message => return None,
            Some((item, _)) => error.note(item.name.span, "this is an event").help("write `message` for `event` there"),
            None => {
                let known = roster.messages().filter(|it| it.to == role).map(|it| &*it.message.name.text);
                error.help(nearest(&name.text, known).map_or_else(
                    || format!("declare it in `agent {}`, with `message {} {{ effects }}`", receiver.text, name.text),
                    |near| format!("did you mean `{near}`?"),
                ))
            }
        };
        self.report(error);
        None
    }

    /// False for an action of a member that would become `Action::Send`.
    pub(in crate::resolve) fn leaves_send_free(&mut self, action: &Name) -> bool {
        let clashes = self.program.member.is_some() && camel_case(&action.text) == "Send";
        if clashes {
            let message = format!("`{}` would become `Action::Send`, which holds a member's messages", action.text);
            self.error(action.span, message, "choose another name");
        }
        !clashes
    }
}
