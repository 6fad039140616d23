//! Teams. The team is resolved first, for its roster and its checks, and then each role as a program of its own.

mod checks;
mod identity;
mod roster;
mod send;

use super::{Resolution, Resolver};
use crate::diagnostic::Diagnostic;
use crate::gather::Gather;
use crate::model::{ActionId, EnvelopeId, Member, Program, TeamCheck};
use crate::parse::syntax::{self, ItemKind, Openness};
use crate::source::Sources;
use checks::Inquiry;
use rustc_hash::FxHashMap;

/// What a resolver knows of a team while it works.
#[derive(Default)]
pub struct Teamwork<'a> {
    /// The item whose program this is.
    pub agent: Option<&'a syntax::Item>,
    /// This is the program of the team itself.
    pub is_whole: bool,
    /// A check of the team is being resolved.
    pub is_asking: bool,
    pub sees_any_change: bool,
    /// What the team's checks ask, or in a member what they ask of it.
    inquiries: Vec<Inquiry<'a>>,
    checks: Vec<TeamCheck>,
    sends: FxHashMap<EnvelopeId, ActionId>,
    /// The variables for the parameter in the instances of rules that a check has named.
    pub in_instances: Vec<crate::model::VariableId>,
}

impl Teamwork<'_> {
    /// Whether the program is that of a team, or of one of its members.
    pub fn is_present(&self) -> bool {
        self.is_whole || self.agent.is_some()
    }
}

pub fn resolve(module: &syntax::Module, sources: &Sources, errors: &mut Vec<Diagnostic>) -> Resolution {
    let outside = || module.items.iter().filter(|item| item.agent.is_none());
    errors.extend(outside().filter_map(|item| misplaced(item, sources)));
    // A declaration in the wrong place is kept, so that its uses add no errors.
    let is_shared = |item: &&syntax::Item| {
        use ItemKind::*;
        matches!(
            item.kind,
            Type(_) | Const(_) | Predicate(..) | Def { .. } | Believe(_) | Plan(_) | Action(_) | Event(_)
        )
    };
    let shared: Vec<_> = outside().filter(is_shared).gather();
    let checks = outside().filter(|item| matches!(item.kind, ItemKind::Check(_)));
    let items: Vec<_> = shared.iter().copied().chain(checks).gather();
    let mut whole_errors = Vec::new();
    let mut whole = Resolver::new(module, &items, sources, &mut whole_errors);
    whole.team.is_whole = true;
    whole.run();
    let (program, inquiries, team_checks) = (whole.program, whole.team.inquiries, whole.team.checks);
    let (mut members, mut own_errors, mut links) = (Vec::new(), Vec::new(), whole.links);
    for (role, declared) in program.roster.iter().flat_map(|roster| roster.roles.iter()) {
        let name = declared.item.name.span;
        let own = module.items.iter().filter(|item| item.agent == Some(name));
        let own: Vec<_> = own.filter(|item| leaves_values_free(item, &program, &mut own_errors)).gather();
        let items = [&shared[..], &own].concat();
        let mut member = Resolver::new(module, &items, sources, &mut own_errors);
        member.team.agent = outside().find(|item| item.name.span == name);
        member.team.inquiries = inquiries.iter().filter(|it| it.role == role).cloned().gather();
        member.program.roster.clone_from(&program.roster);
        member.program.member =
            Some(Member { role, identity: None, questions: Vec::new(), team_checks: team_checks.clone() });
        member.run();
        links.extend(member.links);
        members.push(member.program);
    }
    errors.extend(whole_errors.into_iter().chain(own_errors));
    Resolution { program, members, links }
}

fn misplaced(item: &syntax::Item, sources: &Sources) -> Option<Diagnostic> {
    let what = match &item.kind {
        ItemKind::Type(_) | ItemKind::Const(_) | ItemKind::Def { .. } | ItemKind::Believe(_) => return None,
        ItemKind::Predicate(Openness::Static, _) | ItemKind::Agent(_) | ItemKind::Check(_) => return None,
        // The parser has reported these, or their lane.
        ItemKind::Event(event) if event.is_message => return None,
        _ if item.lane.is_some() => return None,
        ItemKind::Predicate(..) => "a predicate that can change".to_owned(),
        ItemKind::Plan(_) => "an abstract plan".to_owned(),
        _ => format!("this `{}`", sources.token(item.span.first).text),
    };
    let help = "move it into an `agent` item: a team shares only types, constants, static predicates, defs and checks";
    Some(Diagnostic::error(item.name.span, format!("in a team, {what} belongs to one member")).help(help))
}

/// To the team, a word that it lists in a type is a value, whatever a member declares.
fn leaves_values_free(item: &syntax::Item, team: &Program, errors: &mut Vec<Diagnostic>) -> bool {
    let is_capital = matches!(item.kind, ItemKind::Type(_) | ItemKind::Const(_));
    let Some(value) = team.names.iter().take_while(|_| is_capital).find(|it| it.text == item.name.text) else {
        return true;
    };
    let error = Diagnostic::error(item.name.span, format!("`{}` is declared twice", value.text));
    errors.push(error.note(value.span, "it is first declared as a value of the team").help("rename one of the two"));
    false
}
