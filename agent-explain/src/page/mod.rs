//! A run as one HTML page. The user's text goes only into its JSON, whose form `page.js` describes.

mod items;
mod pool;

use crate::explanation::{Finding, Location};
use crate::subject::Subject;
use crate::why::Inquiry;
use crate::words::{goal_texts, plan_texts};
use dribble_agent_outline::Listing;
use items::Items;
use pool::{Pool, array, quoted};
use std::collections::HashMap;

/// States get their full explanations, from both ends of the run inwards, until those have taken this many tests..
const MOST_WORK: u64 = 60_000_000;
/// .. or this much text. The others get a summary.
const MOST_BYTES: usize = 32 << 20;
/// What wording a finding costs, in tests.
const WORK_PER_FINDING: u64 = 60;

#[derive(Clone)]
pub struct Moment {
    pub label: String,
    pub state: usize,
}

pub struct Story<'a> {
    /// Distinct, in the order in which they first occur.
    pub states: Vec<&'a dyn Subject>,
    pub moments: &'a [Moment],
    /// The first of the steps that repeat for ever.
    pub loop_start: Option<usize>,
}

pub fn html(story: &Story) -> String {
    let (style, body, script) = (include_str!("page.css"), include_str!("page.html"), include_str!("page.js"));
    let data = Writer { story, pool: Pool::default(), beliefs: HashMap::new() }.data();
    format!(
        "{body}<style>\n{style}</style>\n<script id=\"data\" type=\"application/json\">{data}</script>\n\
         <script type=\"module\">\n{script}</script>\n"
    )
}

struct Writer<'a> {
    story: &'a Story<'a>,
    pool: Pool,
    /// For the text of each belief, its place in the order of declaration.
    beliefs: HashMap<usize, usize>,
}

impl Writer<'_> {
    fn data(mut self) -> String {
        let (first, story) = (self.story.states[0], self.story);
        let (steps, states, Listing { docs, texts }) = (array(self.steps()), array(self.states()), first.listing());
        let source = |it: &dribble_agent_outline::Text| {
            format!(r#"{{"file":{},"firstLine":{},"text":{}}}"#, quoted(&it.file), it.first_line, quoted(&it.text))
        };
        let mut beliefs = Vec::from_iter(self.beliefs);
        beliefs.sort_unstable_by_key(|&(text, order)| (order, text));
        format!(
            r#"{{"name":{},"docs":{},"sources":{},"loopStart":{},"beliefs":{},"steps":{steps},"states":{states},"pool":{}}}"#,
            quoted(&first.outline().name),
            quoted(docs.join("\n").trim()),
            array(texts.iter().map(source)),
            story.loop_start.unwrap_or(0),
            array(beliefs.iter().map(|(text, _)| text)),
            self.pool.into_json(),
        )
    }

    fn steps(&mut self) -> Vec<String> {
        let Story { states, moments, .. } = self.story;
        let (items, mut known, mut previous) = (Items::of(states[0].outline()), HashMap::new(), None);
        let step = |Moment { label, state }: &Moment| {
            let before = previous.replace(*state);
            let changes = *known.entry((before, *state)).or_insert_with(|| self.changes(before, *state));
            let lines = before.and_then(|before| items.lines(label, states[before]));
            let lines = lines.map(|it| [self.pool.text(it.first.file), it.first.line as usize, it.last as usize]);
            array([self.pool.text(label), *state, changes, self.pool.list(lines.as_slice().as_flattened())])
        };
        moments.iter().map(step).collect()
    }

    /// Each is the number of a belief's text, doubled, plus one if it is added.
    fn changes(&mut self, before: Option<usize>, after: usize) -> usize {
        let (states, mut codes) = (&self.story.states, Vec::new());
        for change in states[after].changes_since(before.map(|before| states[before])) {
            let text = self.pool.text(&change.text);
            self.beliefs.insert(text, change.order);
            codes.push(2 * text + usize::from(change.is_added));
        }
        self.pool.list(&codes)
    }

    fn states(&mut self) -> Vec<String> {
        let (states, moments) = (&self.story.states, self.story.moments);
        let (mut written, mut work, first_byte) = (vec![String::new(); states.len()], 0, self.pool.bytes());
        for number in moments.iter().rev().zip(moments).flat_map(|(late, early)| [late.state, early.state]) {
            if !written[number].is_empty() {
                continue;
            }
            let (state, mut inquiry) = (states[number], Inquiry::new(states[number]));
            let (goals, plan) = (self.pool.texts(&goal_texts(state)), self.pool.texts(&plan_texts(state)));
            let mut fields = vec![goals, plan, self.pool.text(&inquiry.summary())];
            if work < MOST_WORK && self.pool.bytes() - first_byte < MOST_BYTES {
                let findings: Vec<_> = inquiry.explanation().findings.iter().map(|it| self.finding(it)).collect();
                work += inquiry.spent + WORK_PER_FINDING * findings.len() as u64;
                fields.push(self.pool.list(&findings));
            }
            written[number] = array(fields);
        }
        written
    }

    fn finding(&mut self, finding: &Finding) -> usize {
        let standing = self.pool.text(&format!("{:?}", finding.standing));
        let mut fields = vec![standing, self.line(&finding.sentence, Some(finding.location))];
        fields.extend(finding.notes.iter().map(|note| self.line(note, None)));
        fields.extend(finding.failures.iter().map(|it| self.line(&it.sentence(), Some(it.location))));
        self.pool.list(&fields)
    }

    fn line(&mut self, text: &str, location: Option<Location>) -> usize {
        let mut fields = vec![self.pool.text(text)];
        fields.extend(location.into_iter().flat_map(|it| [self.pool.text(it.file), it.line as usize]));
        self.pool.list(&fields)
    }
}
