//! GOAL's mental state: beliefs and plain goals, and the basic actions on them.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use dribble_agent_compiler::model::{Action, RuleId, Value};

use super::beliefs::{Base, Beliefs};
use super::context::{Context, Meaning};
use super::effects::Change;
use super::ground::{Bindings, Reading};
use super::logic::{Fact, Proposition};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Mind {
    pub beliefs: Rc<Beliefs>,
    /// Each is consistent and not believed. There may be more than fit: see [`Self::fits`].
    pub goals: BTreeSet<Meaning>,
    pub notes: BTreeSet<Note>,
    /// The ticks left to each true atom that will lapse.
    pub lapses: BTreeMap<Fact, u32>,
}

/// The rule has fired in its lane for the true atom, since that was last news.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Note {
    pub fact: Fact,
    pub rule: RuleId,
    pub lane_values: Vec<Value>,
}

impl Mind {
    /// The first beliefs and goals, or why the program may not start so.
    pub(super) fn initial(context: &'static Context) -> Result<Self, String> {
        let items = context.program.beliefs.iter();
        let parts: Vec<_> = items.flat_map(|item| context.parts(&item.formula, &Bindings::default())).collect();
        let mut change = Change::default();
        parts.iter().for_each(|part| change.add_part(context, part.clone()));
        let beliefs = change.applied(context, &Base::default());
        let beliefs = beliefs.filter(|beliefs| parts.iter().all(|part| beliefs.entail(part)));
        let beliefs = Rc::new(beliefs.ok_or("the first beliefs are inconsistent")?);
        let mind =
            Self { beliefs, goals: context.written_goals.clone(), notes: BTreeSet::new(), lapses: BTreeMap::new() };
        if mind.goals.iter().all(|&goal| mind.may_want(&context.proposition(goal))) {
            Ok(mind)
        } else {
            Err("a goal is inconsistent or already believed".to_owned())
        }
    }

    fn context(&self) -> &'static Context {
        self.beliefs.context
    }

    pub fn fits(&self) -> bool {
        let context = self.context();
        let adopted: Vec<_> = self.goals.difference(&context.written_goals).collect();
        let is_short = |most: u32| adopted.iter().all(|&&goal| context.literal_count(goal) <= most as usize);
        adopted.len() <= context.goal_capacity && context.program.options.goal_size.is_none_or(is_short)
    }

    /// The commitment strategy: a goal goes when it is believed.
    pub fn changed(&self, change: &Change) -> Option<Self> {
        let beliefs = Rc::new(change.applied(self.context(), self.beliefs.base())?);
        let goals = self.goals.iter().copied().filter(|&goal| !beliefs.entail_meaning(goal)).collect();
        let notes = self.notes.iter().filter(|note| beliefs.value_of(&note.fact) == Some(true)).cloned().collect();
        let mut lapses = self.lapses.clone();
        lapses.extend(change.lapses.clone());
        lapses.retain(|fact, _| beliefs.value_of(fact) == Some(true) && !change.for_good.contains(fact));
        Some(Self { beliefs, goals, notes, lapses })
    }

    fn may_want(&self, goal: &Proposition) -> bool {
        goal.is_consistent() && !self.beliefs.entail(goal)
    }

    /// `None` if the goal is believed or inconsistent.
    pub fn adopting(&self, goal: Proposition) -> Option<Self> {
        self.may_want(&goal).then(|| {
            let mut next = self.clone();
            next.goals.insert(self.context().meaning(goal));
            next
        })
    }

    #[must_use]
    pub fn dropping(&self, consequence: &Proposition) -> Self {
        let mut next = self.clone();
        next.goals.retain(|&goal| !self.context().entails(goal, consequence));
        next
    }

    /// The first values of the precondition's own variables that make it true.
    pub fn witnesses(&self, action: &Action, arguments: &[Value]) -> Option<Vec<Value>> {
        let mut candidates =
            Bindings::of(&action.parameters, arguments).extensions(self.beliefs.program(), &action.locals);
        let found = candidates.find(|bindings| self.beliefs.holds(&action.precondition, bindings))?;
        Some(found.values(&action.locals))
    }

    /// Applies the effects without a look at the precondition.
    pub fn finishing(&self, action: &Action, arguments: &[Value], witnesses: &[Value]) -> Option<Self> {
        let bindings = Bindings::of(&action.parameters, arguments).with(&action.locals, witnesses);
        self.changed(&Change::of(&action.effects, &bindings, &self.beliefs))
    }

    /// `None` if the action or event is not enabled.
    pub fn performing(&self, action: &Action, arguments: &[Value]) -> Option<Self> {
        self.finishing(action, arguments, &self.witnesses(action, arguments)?)
    }
}
