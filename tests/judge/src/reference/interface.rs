//! The host's calls on the interpreter.

use super::effects::Change;
use super::ground::Reading;
use super::logic::{Literal, Proposition};
use super::mind::Mind;
use super::{Interpreter, Lane, Outcome};
use crate::subject::{Call, Refusal, Report, ScriptedHost, Subject, World};

impl Outcome {
    pub fn reported(&self) -> Result<Report, String> {
        self.result.as_ref().map(|made| self.state.context().report(made)).map_err(ToString::to_string)
    }
}

impl Interpreter {
    fn follow(&mut self, outcome: Outcome, host: &mut ScriptedHost) -> Result<Report, String> {
        let reported = outcome.reported();
        (*self, *host) = (outcome.state, outcome.host);
        reported
    }

    fn forgetting(&self, literal: Literal) -> Option<Mind> {
        let mut change = Change::default();
        change.removed.literals.extend([literal.opposite(), literal]);
        self.mind.changed(&change)
    }

    fn sensing(&self, world: &World) -> Option<Mind> {
        let valuation = world.atoms.iter().map(|text| self.context().read_literal(text).fact).collect();
        let has_closure = |id| self.program().predicates[id].input.as_ref().is_some_and(|it| it.closure.is_some());
        self.updated(self.news(&valuation, has_closure))
    }
}

impl Subject for Interpreter {
    /// Under `select(random)` it takes the first candidate; [`Interpreter::stepping`] has them all.
    fn step(&mut self, host: &mut ScriptedHost) -> Result<Report, String> {
        self.follow(self.stepping(host).swap_remove(0), host)
    }

    fn call(&mut self, call: &Call, host: &mut ScriptedHost) -> Result<(), Refusal> {
        let context = self.context();
        let read = |text: &String| context.read_literal(text);
        let conjunction = |texts: &[String]| Proposition::all(texts.iter().map(|text| read(text).proposition()));
        let mind = match call {
            Call::Update(texts) => self.updated(texts.iter().map(read)),
            Call::Set(text, value) => self.updated([Literal { positive: *value, ..read(text) }]),
            Call::Forget(text) => self.forgetting(read(text)),
            Call::Adopt(texts) => self.mind.adopting(conjunction(texts)).filter(Mind::fits),
            Call::Drop(texts) => Some(self.mind.dropping(&conjunction(texts))),
            Call::Sense(world) => self.sensing(world),
            Call::Observe(text) => {
                let written = context.read(text);
                let event = context.program.events.values().find(|event| event.item.name.text == written.name);
                let event = event.unwrap_or_else(|| panic!("`{text}` is no event"));
                *self = self.observing(event, &written.values).ok_or(Refusal)?;
                return Ok(());
            }
            Call::Activate(text) => {
                self.goals.entry(context.read_goal(text)).or_default();
                return Ok(());
            }
            Call::Deactivate(text) => {
                let goal = context.read_goal(text);
                let mut focused = self.focusing(&context.lane_of(&goal));
                if focused.owns_plan(&goal) {
                    focused.cancel(host);
                }
                focused.drop_goal(&goal);
                *self = focused.focusing(&Lane::MAIN);
                return Ok(());
            }
            Call::Advance(ticks) => {
                self.advance(*ticks);
                return Ok(());
            }
        };
        self.mind = mind.ok_or(Refusal)?;
        Ok(())
    }

    fn believes(&self, literal: &str) -> bool {
        self.mind.beliefs.entail(&self.context().read_literal(literal).proposition())
    }

    fn beliefs(&self) -> Vec<String> {
        self.mind.beliefs.literals().iter().map(|literal| self.context().literal_text(literal)).collect()
    }

    fn goal_count(&self) -> usize {
        self.mind.goals.len()
    }

    fn active(&self) -> Vec<String> {
        self.goals.keys().map(|goal| self.context().goal_text(goal)).collect()
    }

    fn plan(&self) -> Vec<String> {
        self.plan.iter().map(|step| self.context().step_text(step)).collect()
    }

    fn plan_of(&self, lane: &str) -> Vec<String> {
        self.each_lane().find(|it| self.context().lane_text(&it.lane) == lane).expect("it is a lane").plan()
    }

    fn deadline(&self) -> Option<u32> {
        self.next_deadline()
    }

    fn choices(&self) -> Vec<Report> {
        self.all_moves().iter().map(|choice| self.context().report(choice)).collect()
    }

    fn choose(&mut self, index: usize, host: &mut ScriptedHost) -> Result<Report, String> {
        self.follow(self.applying(&self.all_moves()[index], host), host)
    }
}
