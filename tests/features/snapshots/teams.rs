//! Teams with their mail, and members alone.

use dribble_agent::{Snapshot, TeamSnapshot};
use team_auction::{Bidder, Team, bidder};

dribble_agent::include_agent!("conformance/cases/team_auction.agent");

#[test]
fn a_team_comes_back_whole_after_every_step() {
    let mut team = Team::new();
    while team.step(&mut ()).is_ok() {
        let (json, bytes) = (serde_json::to_string(&team).unwrap(), postcard::to_allocvec(&team).unwrap());
        assert_eq!(serde_json::from_str::<Team>(&json).unwrap(), team, "{json}");
        assert_eq!(postcard::from_bytes::<Team>(&bytes).unwrap(), team);
    }
}

fn with_mail() -> Team {
    let mut team = Team::new();
    team.run(&mut (), 7);
    team
}

#[test]
fn a_stored_team_opens() {
    let text = std::fs::read_to_string("features/snapshots/version_2/auction.json").unwrap();
    assert_eq!(serde_json::from_str::<Team>(&text).unwrap(), with_mail());
}

#[test]
fn mail_that_the_team_cannot_hold_is_refused_by_name() {
    let mut team = Team::new();
    team.step(&mut ()).unwrap();
    let json = serde_json::to_string(&team).unwrap();
    let snapshot: TeamSnapshot = serde_json::from_str(&json.replace("bidder(1).call", "bidder(1).shout")).unwrap();
    let error = Team::restore(&snapshot).unwrap_err().to_string();
    assert!(error.contains("shout"), "{error}");
}

#[test]
fn a_member_alone_remembers_which_it_is() {
    let agent = bidder::Agent::of(Bidder::new(2).unwrap());
    let snapshot: Snapshot = serde_json::from_str(&serde_json::to_string(&agent).unwrap()).unwrap();
    assert_eq!(bidder::Agent::restore(&snapshot).unwrap(), agent);
}
