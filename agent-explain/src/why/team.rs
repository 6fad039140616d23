//! Explaining a team: whose turn it is, what mail waits, and how each member stands.

use super::Inquiry;
use crate::explanation::{Explanation, Finding, Standing};
use crate::subject::{Explainable, Subject};
use crate::words::{joined, location};
use dribble_agent_runtime::Stop;
use dribble_agent_runtime::private::{Cast, Crew, Placed, Plan, Role, Symbol};
use std::fmt::Display;

/// With more members, so many are explained, those with work first. Each `agent` item gets at least one.
const MOST_MEMBERS: usize = 16;

/// A member of any team.
pub struct MemberView<'a> {
    pub(crate) name: String,
    is_first_of_role: bool,
    pub(crate) subject: &'a dyn Subject,
    mail: Vec<Waiting>,
    /// The first step of its plan is a `send` that does not fit.
    lacks_room: bool,
}

struct Waiting {
    /// Its place among the outline's events.
    item: usize,
    text: String,
}

/// The move that `Team::step` will make.
pub struct TeamMove {
    member: String,
    text: String,
}

impl TeamMove {
    /// From a `Member` and a `Transition`.
    pub fn new(member: &dyn Display, made: &dyn Display) -> Self {
        Self { member: member.to_string(), text: made.to_string() }
    }
}

/// The members of one `agent` item.
pub fn member_views<P: Role + Explainable>(crew: &Crew<P::Cast>) -> impl Iterator<Item = MemberView<'_>> {
    crew.machines::<P>().filter_map(|Placed { position, own }| {
        let sent = own.plan.get(0).and_then(P::action).and_then(P::sent);
        Some(MemberView {
            name: P::member(position)?.to_string(),
            is_first_of_role: position == 0,
            subject: own,
            mail: crew
                .mail::<P>(position)
                .map(|it| Waiting { item: it.split().symbol, text: it.to_string() })
                .collect(),
            lacks_room: sent.is_some_and(|message| !P::Cast::post(&mut crew.office.clone(), message)),
        })
    })
}

/// The body of `Team::explain`.
pub fn explain_team<'a>(next: Result<TeamMove, Stop>, members: impl Iterator<Item = MemberView<'a>>) -> Explanation {
    let mut members: Vec<_> = members.collect();
    let stops_so = |member: &MemberView, stop| member.subject.next_step().err() == Some(stop);
    let leads =
        |member: &MemberView| next.as_ref().map_or_else(|&stop| stops_so(member, stop), |it| it.member == member.name);
    members.sort_by_cached_key(|it| (!leads(it), it.mail.is_empty() && stops_so(it, Stop::Done)));
    let summary = match (&next, members.first()) {
        (Ok(made), _) => format!("next: {}", made.text),
        (Err(Stop::Done), _) | (_, None) => "done: there is no mail, and no member has anything to do".to_owned(),
        (Err(_), Some(first)) => format!("{} (for `{}`)", Inquiry::new(first.subject).summary(), first.name),
    };
    let (mut findings, mut spent) = (Vec::new(), 0);
    for (at, member) in members.iter().enumerate().filter(|(at, it)| *at < MOST_MEMBERS || it.is_first_of_role) {
        let (moves, mut inquiry) = (at == 0 && next.is_ok(), Inquiry { spent, ..Inquiry::new(member.subject) });
        let mut own = inquiry.findings_of_lanes(member.mail.is_empty() && (moves || next.is_err()));
        if let Some(step) = own.iter_mut().find(|it| member.lacks_room && it.kind == "step") {
            (step.standing, step.sentence) =
                (Standing::Fails, format!("`{}` waits for room in a full mailbox", step.name));
        }
        let all = member.mail_finding(moves).into_iter().chain(own);
        findings.extend(all.map(|it| Finding { member: Some(member.name.clone()), ..it }));
        spent = inquiry.spent;
    }
    Explanation { next: next.map(|made| made.text), summary, findings }
}

impl<'a> MemberView<'a> {
    pub(crate) fn alone(subject: &'a dyn Subject) -> Self {
        Self { name: String::new(), is_first_of_role: true, subject, mail: Vec::new(), lacks_room: false }
    }

    /// Oldest first.
    pub(crate) fn mail(&self) -> impl Iterator<Item = &str> {
        self.mail.iter().map(|it| &*it.text)
    }

    fn mail_finding(&self, is_chosen: bool) -> Option<Finding> {
        let (outline, (oldest, later)) = (self.subject.outline(), self.mail.split_first()?);
        let item = outline.events.get(oldest.item)?;
        let mut finding = Finding::new("message", item.name.clone(), location(outline, item.place));
        let later = joined(later.iter().map(|it| format!("`{}`", it.text)), ", ");
        finding.notes.extend((!later.is_empty()).then(|| format!("behind it: {later}")));
        Some(match is_chosen {
            true => finding.saying(Standing::Chosen, format!("message {} is taken now", oldest.text)),
            false => finding.saying(Standing::Possible, format!("message {} waits for its member's turn", oldest.text)),
        })
    }
}
