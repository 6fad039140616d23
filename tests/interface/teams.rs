//! A `Team`, and its members alone.

use dribble_agent::{Host, Outcome, Refused, Stop, agent};
use post::{Action, Belief, Event, Member, Message, Name, Team, clerk, desk};

agent! {
    mod post {
        #![mailbox(1)]
        type Name = Al | Bo;
        type Count = 0..=9;

        agent clerk(me: Name) {
            pred thanked, tired;
            message thanks { +thanked; }
            event yawn if !tired { +tired for 5; }
            action stamp(n: Name);
            start { stamp(me); send desk.form(me); send desk.form(me) }
            rule rest: tired && thanked && me == Bo => { -thanked }
        }

        agent desk {
            pred forms(one Count);
            believe forms(0);
            message form(from: Name) if forms(n) { +forms(n + 1); }
            rule thank: new forms(4) => { send clerk(_).thanks }
        }
    }
}

struct Log<A>(Vec<A>);

impl<A> Host<A> for Log<A> {
    fn perform(&mut self, action: A) -> Outcome {
        self.0.push(action);
        Outcome::Done
    }
}

fn texts(items: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}

#[test]
fn a_full_mailbox_loses_nothing_and_the_host_sees_no_send() {
    let (mut team, mut host) = (Team::new(), Log(Vec::new()));
    assert_eq!(team.run(&mut host, 100).stop, Stop::Done);
    assert_eq!(host.0, [Name::Al, Name::Bo].map(|it| Action::Clerk(it, clerk::Action::Stamp(it))));
    assert_eq!(texts(team.beliefs()), ["clerk(Al).thanked", "clerk(Bo).thanked", "desk.forms(4)"]);
}

#[test]
fn a_transition_tells_its_member_and_message() {
    let mut team = Team::new();
    team.run(&mut (), 2);
    let made = team.step(&mut ()).unwrap();
    assert_eq!((made.member(), made.message()), (Member::Clerk(Name::Al), Some(Message::DeskForm(Name::Al))));
    assert_eq!(texts(team.mail_of(Member::Desk)), ["desk.form(Al)"]);
    assert_eq!(team.step(&mut ()).unwrap().to_string(), "desk: receive form(Al)");
}

#[test]
fn a_member_that_rests_wakes_when_it_is_changed() {
    let mut team = Team::new();
    team.run(&mut (), 100);
    team.clerk_mut(Name::Bo).observe(clerk::Event::Yawn).unwrap();
    team.observe(Event::Clerk(Name::Al, clerk::Event::Yawn)).unwrap();
    assert_eq!(team.step(&mut ()).unwrap().to_string(), "clerk(Bo): rule rest");
    assert_eq!(team.next_deadline(), Some(5));
    team.advance(5);
    assert!(!team.clerk(Name::Al).believes(clerk::Belief::Tired));
}

#[test]
fn an_update_that_one_member_refuses_changes_no_other() {
    let (mut team, tired) = (Team::new(), Belief::Clerk(Name::Al, clerk::Belief::Tired));
    let [one, two] = ["desk.forms(1)", "desk.forms(2)"].map(|text| text.parse::<Belief>().unwrap());
    assert!(team.update([tired, one, two]).is_err());
    assert_eq!(team, Team::new());
    team.update([tired, two]).unwrap();
    assert!(team.believes(tired) && team.believes(two));
}

#[test]
fn members_run_alone_and_their_messages_travel_as_text() {
    let (mut bo, mut desk, mut host) = (clerk::Agent::of(Name::Bo), desk::Agent::new(), Log(Vec::new()));
    bo.run(&mut host, 100);
    assert_eq!(texts(&host.0), ["stamp(Bo)", "send desk.form(Bo)", "send desk.form(Bo)"]);
    let clerk::Action::Send(sent) = host.0[1] else { panic!("{:?}", host.0) };
    let message: Message = sent.to_string().parse().unwrap();
    assert!(message.receivers().eq([Member::Desk]));
    desk.receive(message).unwrap();
    assert!(desk.believes(desk::Belief::Forms(post::Count::new(1).unwrap())));
}

#[test]
fn a_message_for_another_is_refused_and_changes_nothing() {
    let mut bo = clerk::Agent::of(Name::Bo);
    for text in ["clerk(Al).thanks", "desk.form(Bo)"] {
        assert_eq!(bo.receive(text.parse().unwrap()), Err(Refused::ForAnother));
    }
    assert_eq!(bo, clerk::Agent::of(Name::Bo));
    assert_eq!(bo.receive("clerk(_).thanks".parse().unwrap()), Ok(()));
    for text in [
        "",
        "desk",
        "desk.form",
        "desk.form(Cy)",
        "desk(0).form(Al)",
        "clerk.thanks",
        "clerk(Al).yawn",
        "till.form(Al)",
    ] {
        assert!(text.parse::<Message>().is_err(), "{text}");
    }
}

#[test]
fn all_that_prints_parses() {
    assert!(Message::all().all(|it| it.to_string().parse() == Ok(it)));
    assert!(Member::all().all(|it| it.to_string().parse() == Ok(it)));
    assert!(Belief::all().all(|it| it.to_string().parse() == Ok(it) && (!it).to_string().parse() == Ok(!it)));
    assert!(Action::all().all(|it| it.to_string().parse() == Ok(it)));
    assert!(Event::all().all(|it| it.to_string().parse() == Ok(it)));
}

#[test]
#[cfg(feature = "explain")]
fn an_explanation_covers_mail_and_each_member() {
    use dribble_agent::explain::Standing;
    let mut team = Team::new();
    team.run(&mut (), 3);
    let why = team.explain();
    let (first, of_bo) = (&why.findings()[0], || why.findings().iter().filter(|it| it.member() == Some("clerk(Bo)")));
    assert_eq!(
        (why.transition(), first.kind(), first.standing()),
        (Some("desk: receive form(Al)"), "message", Standing::Chosen)
    );
    assert!(of_bo().any(|it| it.to_string().contains("waits for room")), "{why}");
    let failures = |name| {
        texts(
            team.clerk(name)
                .explain()
                .rule("rest")
                .unwrap()
                .failures()
                .iter()
                .map(dribble_agent::explain::Failure::text),
        )
    };
    assert_eq!(failures(Name::Bo), ["tired", "thanked"]);
    assert_eq!(failures(Name::Al), ["tired", "thanked", "me == Bo"]);
}
