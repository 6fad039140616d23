//! A run as one HTML page. The user's text goes only into its JSON, whose form `data.js` describes.
//!
//! An agent alone is shown as the one member of a team.

mod items;
mod label;
mod lanes;
mod mail;
mod minds;
mod pool;

use crate::subject::Subject;
use crate::why::team::MemberView;
use dribble_agent_outline::Text;
use items::{Items, Lines};
use label::Names;
use lanes::{Blocks, in_lane};
use mail::{Letter, Post, Turn};
use minds::Minds;
use pool::{Pool, array, quoted};
use std::collections::HashMap;

/// The chart has so many lanes at one step, and so many beliefs that will lapse.
const MOST_ROWS: usize = 40;

const SCRIPT: &str = concat!(
    include_str!("data.js"),
    include_str!("source.js"),
    include_str!("lanes.js"),
    include_str!("sequence.js"),
    include_str!("mind.js"),
    include_str!("page.js"),
);

#[derive(Clone)]
pub struct Moment {
    pub label: String,
    /// As `{:#}` prints it, if that differs.
    pub with_lane: Option<String>,
    pub state: usize,
}

pub struct Story<'a> {
    pub team: Option<&'static str>,
    /// Those of a state.
    pub members: &'a dyn Fn(usize) -> Vec<MemberView<'a>>,
    pub moments: &'a [Moment],
    /// The first of the steps that repeat for ever.
    pub loop_start: Option<usize>,
}

pub fn html(story: &Story) -> String {
    let (style, body, data) = (include_str!("page.css"), include_str!("page.html"), data(story));
    format!(
        "{body}<style>\n{style}</style>\n<script id=\"data\" type=\"application/json\">{data}</script>\n\
         <script type=\"module\">\n{SCRIPT}</script>\n"
    )
}

fn data(story: &Story) -> String {
    let first = (story.members)(story.moments[0].state);
    let mut writer = Writer {
        pool: Pool::default(),
        names: Names::new(first.iter().map(|it| it.name.clone())),
        is_team: story.team.is_some(),
        members: first.iter().map(Member::new).collect(),
        minds: Minds::default(),
        post: Post::new(first.len()),
        beliefs: HashMap::new(),
        changes: HashMap::new(),
        clock: 0,
    };
    let moments = story.moments.iter().enumerate();
    let steps = array(moments.map(|(step, moment)| writer.step(step, moment, &(story.members)(moment.state))));
    let Writer { mut pool, members, minds, post, beliefs, .. } = writer;
    let members = array(first.iter().zip(members).map(|(view, member)| {
        let (docs, lanes) = (view.subject.listing().docs.join("\n"), pool.texts(&view.subject.lane_names()));
        let (name, docs, versions) = (quoted(&view.name), quoted(docs.trim()), array(member.versions));
        format!(r#"{{"name":{name},"docs":{docs},"lanes":{lanes},"versions":{versions}}}"#)
    }));
    let source = |it: &Text| {
        format!(r#"{{"file":{},"firstLine":{},"text":{}}}"#, quoted(&it.file), it.first_line, quoted(&it.text))
    };
    let letter = |it: &Letter| array([Some(it.text), it.from, Some(it.to), Some(it.sent), it.taken].map(or_null));
    let (states, mut beliefs) = (minds.write(&mut pool), Vec::from_iter(beliefs));
    beliefs.sort_unstable_by_key(|&(text, order)| (order, text));
    format!(
        r#"{{"name":{},"isTeam":{},"sources":{},"loopStart":{},"beliefs":{},"letters":{},"members":{members},"steps":{steps},"states":{states},"pool":{}}}"#,
        quoted(story.team.unwrap_or(&first[0].subject.outline().name)),
        story.team.is_some(),
        array(first[0].subject.listing().texts.iter().map(source)),
        story.loop_start.unwrap_or(0),
        array(beliefs.iter().map(|(text, _)| text)),
        array(post.letters.iter().map(letter)),
        pool.into_json(),
    )
}

fn or_null(number: Option<usize>) -> String {
    number.map_or_else(|| "null".to_owned(), |it| it.to_string())
}

struct Member<'a> {
    items: Items,
    lanes: Names,
    blocks: Blocks,
    /// As it was last seen.
    agent: &'a dyn Subject,
    /// The number of that state.
    mind: Option<usize>,
    /// One for each step that changes it or its mail.
    versions: Vec<String>,
}

impl<'a> Member<'a> {
    fn new(&MemberView { subject: agent, .. }: &MemberView<'a>) -> Self {
        let (items, lanes) = (Items::of(agent.outline()), Names::new(agent.lane_names()));
        Self { items, lanes, blocks: Blocks::default(), agent, mind: None, versions: Vec::new() }
    }
}

struct Writer<'a> {
    pool: Pool,
    names: Names,
    is_team: bool,
    members: Vec<Member<'a>>,
    minds: Minds<'a>,
    post: Post,
    /// For the text of each belief, its place in the order of declaration.
    beliefs: HashMap<usize, usize>,
    /// By the states before and after.
    changes: HashMap<(Option<usize>, usize), usize>,
    clock: u64,
}

impl<'a> Writer<'a> {
    fn step(&mut self, step: usize, moment: &Moment, members: &[MemberView<'a>]) -> String {
        let told = moment.with_lane.as_ref().unwrap_or(&moment.label);
        let moved = if self.is_team { self.names.split(told) } else { Some((0, &**told)) };
        let (mut lane, mut own, mut lines, mut failure) = (None, &**told, Vec::new(), self.pool.list(&[]));
        if let Some((mover, rest)) = moved.filter(|_| step > 0) {
            let (member, pool) = (&mut self.members[mover], &mut self.pool);
            let (number, rest) = member.lanes.split(rest).unwrap_or((0, rest));
            (lane, own) = (label::is_transition(rest).then_some(number), rest);
            in_lane(member.agent, number, |before| {
                let ended = member.blocks.ended(own, number, before).map(|first| Lines { first, last: first.line });
                let found = ended.or_else(|| member.items.lines(own, before));
                lines.extend(
                    found.iter().flat_map(|it| [pool.text(it.first.file), it.first.line as usize, it.last as usize]),
                );
                failure = member.blocks.at_failure(own, number, before, pool);
                member.blocks.follow(own, number, before);
            });
        }
        let turn = Turn { step, mover: moved.map(|it| it.0), takes_mail: label::takes_mail(own) };
        members.iter().enumerate().for_each(|(number, view)| self.follow(turn, number, view));
        self.clock += label::ticks(&moment.label);
        let [label, own] = [&moment.label, own].map(|it| self.pool.text(it));
        let (mover, lane, lines) = (or_null(turn.mover), or_null(lane), self.pool.list(&lines));
        format!("[{label},{own},{mover},{lane},{},{lines},{failure}]", self.clock)
    }

    fn follow(&mut self, turn: Turn, number: usize, view: &MemberView<'a>) {
        let (member, pool, agent) = (&mut self.members[number], &mut self.pool, view.subject);
        let mail = Vec::from_iter(view.mail().map(|it| pool.text(it)));
        if !self.post.follow(turn, number, &mail) && member.mind.is_some() && agent.equals(member.agent) {
            return;
        }
        let (mind, before) = (self.minds.visit(agent), member.mind.map(|_| member.agent));
        // Each is the number of a belief's text, doubled, plus one if it is added.
        let changes = *self.changes.entry((member.mind, mind)).or_insert_with(|| {
            let codes = Vec::from_iter(agent.changes_since(before).into_iter().map(|change| {
                let text = pool.text(&change.text);
                self.beliefs.insert(text, change.order);
                2 * text + usize::from(change.is_added)
            }));
            pool.list(&codes)
        });
        let lapses = agent.lapses().into_iter().take(MOST_ROWS);
        let lapses = Vec::from_iter(lapses.flat_map(|it| [pool.text(&it.text), it.ticks as usize]));
        let lanes = member.blocks.of_lanes(agent, pool);
        member.versions.push(array([turn.step, mind, changes, lanes, pool.list(&lapses), pool.list(&mail)]));
        (member.agent, member.mind) = (agent, Some(mind));
    }
}
