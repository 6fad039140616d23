//! How the program's declarations differ from the saved ones: predicates that are new, and parameters that have moved.

use super::error::{Quoted, Restored, refuse};
use super::format::{Formula, Host, Lane, Note, Select, State};
use alloc::borrow::Cow;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{string::String, vec, vec::Vec};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Namespace {
    Formula,
    Step,
    TypedGoal,
    Lane,
    /// Its names have their receiver in front: `seller.bid`.
    Message,
}

/// `action pay(from: Who, to: Who)`.
struct Declaration<'a> {
    keyword: &'a str,
    name: &'a str,
    parameters: Vec<Parameter<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Parameter<'a> {
    label: Option<&'a str>,
    type_name: &'a str,
}

impl<'a> Declaration<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let (head, parameters) = text.split_once('(').unwrap_or((text, ")"));
        let (keyword, name) = head.trim().split_once(' ')?;
        let parameter = |text: &'a str| match text.split_once(':') {
            Some((label, type_name)) => Parameter { label: Some(label.trim()), type_name: type_name.trim() },
            None => Parameter { label: None, type_name: text.trim() },
        };
        let parameters = parameters.trim_end().strip_suffix(')')?.split_terminator(',').map(parameter).collect();
        Some(Self { keyword, name: name.trim(), parameters })
    }

    fn key(&self) -> Option<(Namespace, &'a str)> {
        match self.keyword {
            "pred" | "def" => Some((Namespace::Formula, self.name)),
            "action" | "plan" => Some((Namespace::Step, self.name)),
            "goal" => Some((Namespace::TypedGoal, self.name)),
            "lane" => Some((Namespace::Lane, self.name)),
            "message" => Some((Namespace::Message, self.name)),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Edits {
    new_predicates: BTreeSet<&'static str>,
    /// For each parameter, its saved place.
    moves: BTreeMap<(Namespace, &'static str), Vec<usize>>,
}

impl Edits {
    /// Version 1 has no declarations, and so shows no edits.
    pub fn between(saved: Option<&[String]>, present: &'static [&'static str]) -> Restored<Self> {
        let (mut edits, mut earlier) = (Self::default(), BTreeMap::new());
        let Some(saved) = saved.filter(|saved| *saved != present) else { return Ok(edits) };
        for text in saved {
            let Some(declaration) = Declaration::parse(text) else {
                return refuse!("{} is not a declaration", Quoted(text)).map_err(|error| error.within("declared"));
            };
            earlier.extend(declaration.key().map(|key| (key, declaration)));
        }
        for now in present.iter().filter_map(|text| Declaration::parse(text)) {
            let Some(key) = now.key() else { continue };
            let before = earlier.get(&key);
            if now.keyword == "pred" && before.is_none_or(|it| it.keyword != "pred") {
                edits.new_predicates.insert(now.name);
            }
            let places = before.and_then(|before| saved_places(&before.parameters, &now.parameters));
            edits.moves.extend(places.filter(|places| !places.is_sorted()).map(|places| (key, places)));
        }
        Ok(edits)
    }

    pub fn is_new(&self, predicate: &str) -> bool {
        self.new_predicates.contains(predicate)
    }

    /// The state with all arguments in the present order.
    pub fn reordered<'s>(&self, state: &'s State) -> Cow<'s, State> {
        if self.moves.is_empty() {
            return Cow::Borrowed(state);
        }
        let mut state = state.clone();
        let reorder = |namespace, text: &mut String| *text = self.reorder(namespace, text);
        let lapsing = state.lapses.iter_mut().map(|lapse| &mut lapse.belief);
        state.beliefs.iter_mut().chain(lapsing).for_each(|text| reorder(Namespace::Formula, text));
        for Formula { ground, written } in state.sentences.iter_mut().chain(&mut state.goals) {
            written.iter_mut().chain([ground]).for_each(|text| reorder(Namespace::Formula, text));
        }
        state.active.iter_mut().for_each(|active| reorder(Namespace::TypedGoal, &mut active.goal));
        let reorder_lane = |plan: &mut [String], host: &mut Host, select: &mut Select, notes: &mut [Note]| {
            plan.iter_mut().for_each(|text| reorder(Namespace::Step, text));
            notes.iter_mut().flat_map(|note| &mut note.atoms).for_each(|text| reorder(Namespace::Formula, text));
            if let Host::Running(text) = host {
                reorder(Namespace::Step, text);
            }
            if let Select::AfterGoal(text) = select {
                reorder(Namespace::TypedGoal, text);
            }
        };
        reorder_lane(&mut state.plan, &mut state.host, &mut state.select, &mut state.notes);
        for Lane { lane, plan, host, select, notes, .. } in &mut state.lanes {
            reorder(Namespace::Lane, lane);
            reorder_lane(plan, host, select, notes);
        }
        state.turn.iter_mut().for_each(|text| reorder(Namespace::Lane, text));
        Cow::Owned(state)
    }

    pub fn reordered_message(&self, text: &str) -> String {
        self.reorder(Namespace::Step, &["send ", text].concat()).split_off("send ".len())
    }

    /// `namespace` is that of the first word. A later one is a step's only at the start of a block or after a `;`.
    fn reorder(&self, mut namespace: Namespace, mut rest: &str) -> String {
        let (mut text, mut after_quantifier, mut receiver) = (String::new(), false, "");
        while let Some(first) = rest.chars().next() {
            let word_end = rest.find(|it: char| it.is_whitespace() || it.is_ascii_punctuation() && it != '_');
            let (token, after) = rest.split_at(word_end.unwrap_or(rest.len()).max(first.len_utf8()));
            (text, rest) = (text + token, after);
            let is_named = |(of, name): (Namespace, &str)| match namespace {
                Namespace::Message => of == namespace && name.split_once('.') == Some((receiver, token)),
                _ => (of, name) == (namespace, token),
            };
            let places = self.moves.iter().find(|&(&key, _)| is_named(key)).map(|(_, places)| places);
            if token == "send" && namespace == Namespace::Step {
                receiver = rest.trim_start().split(['(', '.']).next().unwrap_or("").trim();
            }
            if let Some(places) = places
                && let Some((arguments, after)) = rest.trim_start().strip_prefix('(').and_then(arguments_of)
                && arguments.len() == places.len()
            {
                let arguments: Vec<_> = places.iter().map(|&place| arguments[place]).collect();
                (text, rest) = (text + "(" + &arguments.join(", ") + ")", after);
            }
            after_quantifier |= token == ":";
            namespace = match token {
                "{" if core::mem::take(&mut after_quantifier) => Namespace::Formula,
                "{" | ";" => Namespace::Step,
                "." => Namespace::Message,
                "activate" if namespace == Namespace::Step => Namespace::TypedGoal,
                _ if first.is_whitespace() => namespace,
                _ => Namespace::Formula,
            };
        }
        text
    }
}

/// Splits at the commas of a list that has been opened, and gives what follows it. An argument may hold `min(a, b)`.
fn arguments_of(inside: &str) -> Option<(Vec<&str>, &str)> {
    let (mut arguments, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    for (at, sign) in inside.char_indices() {
        if depth == 0 && matches!(sign, ',' | ')') {
            arguments.extend(Some(inside[start..at].trim()).filter(|it| !it.is_empty()));
            start = at + 1;
        }
        match sign {
            ')' if depth == 0 => return Some((arguments, &inside[start..])),
            ')' => depth -= 1,
            '(' => depth += 1,
            _ => {}
        }
    }
    None
}

/// Pairs parameters by name and type, then by type if the rest have only moved, then by name, and then in order.
fn saved_places(before: &[Parameter], now: &[Parameter]) -> Option<Vec<usize>> {
    (before.len() == now.len()).then_some(())?;
    let mut places = vec![None; now.len()];
    let pair = |places: &mut [Option<usize>], is_same: &dyn Fn(Parameter, Parameter) -> bool| {
        for (at, &parameter) in now.iter().enumerate() {
            let free = (0..before.len()).find(|&it| !places.contains(&Some(it)) && is_same(before[it], parameter));
            places[at] = places[at].or(free);
        }
    };
    pair(&mut places, &|old, new| old.label.is_some() && old == new);
    let mut by_type = places.clone();
    pair(&mut by_type, &|old, new| old.type_name == new.type_name);
    if by_type.iter().all(Option::is_some) {
        places = by_type;
    }
    pair(&mut places, &|old, new| old.label.is_some() && old.label == new.label);
    pair(&mut places, &|_, _| true);
    places.into_iter().collect()
}
