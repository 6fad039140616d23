//! Plays a trace, in the format of `tests/conformance/README.md`.

use crate::subject::{Answer, Call, HostCall, ScriptedHost, Subject};

/// A `= check` line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExpectedVerdict {
    pub name: String,
    pub holds: bool,
    pub states: Option<u64>,
}

/// The `= check` lines of a trace. They speak of the program, not of the run, so [`play`] passes over them.
pub fn expected_verdicts(trace: &str) -> Vec<ExpectedVerdict> {
    let verdict = |line: &str| {
        let (name, holds, states) = match line.split_whitespace().collect::<Vec<_>>()[..] {
            [name, "fails"] => (name, false, None),
            [name, "holds"] => (name, true, None),
            [name, "holds", "in", states, "states"] => (name, true, Some(states.parse().expect("a number of states"))),
            _ => panic!("`{line}` is no verdict"),
        };
        ExpectedVerdict { name: name.to_owned(), holds, states }
    };
    trace.lines().filter_map(|line| line.trim().strip_prefix("= check ")).map(verdict).collect()
}

/// Panics at the first line of the trace that the agent does not follow.
#[track_caller]
pub fn play(agent: &mut dyn Subject, trace: &str) {
    if let Err(difference) = try_play(agent, trace) {
        panic!("{difference}");
    }
}

/// Tells the first line of the trace that the agent does not follow.
pub fn try_play(agent: &mut dyn Subject, trace: &str) -> Result<(), String> {
    let mut player = Player { agent, host: ScriptedHost::default(), unclaimed: Vec::new() };
    for (index, line) in trace.lines().map(str::trim).enumerate().filter(|(_, line)| !line.is_empty()) {
        player.line(line).map_err(|problem| format!("line {}, `{line}`: {problem}", index + 1))?;
    }
    player.nothing_unclaimed().map_err(|problem| format!("at the end: {problem}"))
}

struct Player<'a> {
    agent: &'a mut dyn Subject,
    host: ScriptedHost,
    /// The `= refused` and `= cancelled` lines that must come next.
    unclaimed: Vec<String>,
}

impl Player<'_> {
    fn line(&mut self, line: &str) -> Result<(), String> {
        if self.unclaimed.first().is_some_and(|due| due == line) {
            self.unclaimed.remove(0);
            return Ok(());
        }
        self.nothing_unclaimed()?;
        if let Some(expectation) = line.strip_prefix("= ") {
            return self.expect(expectation);
        }
        match line.strip_prefix("> ") {
            Some(command) => self.command(command)?,
            None => same(&printed(self.agent.step(&mut self.host)), line)?,
        }
        for call in self.host.calls.drain(..) {
            if let HostCall::Cancel(action) = call {
                self.unclaimed.push(format!("= cancelled {action}"));
            }
        }
        Ok(())
    }

    fn nothing_unclaimed(&self) -> Result<(), String> {
        self.unclaimed.first().map_or(Ok(()), |due| Err(format!("the line before gave `{due}`")))
    }

    fn command(&mut self, command: &str) -> Result<(), String> {
        let call = match first_word(command) {
            ("host", answer) => return self.queue(answer),
            ("apply", choice) => return self.apply(choice),
            ("update", literals) => Call::Update(list(literals)),
            ("adopt", literals) => Call::Adopt(list(literals)),
            ("drop", literals) => Call::Drop(list(literals)),
            ("forget", belief) => Call::Forget(belief.to_owned()),
            ("observe", event) => Call::Observe(event.to_owned()),
            ("activate", goal) => Call::Activate(goal.to_owned()),
            ("deactivate", goal) => Call::Deactivate(goal.to_owned()),
            ("advance", ticks) => Call::Advance(ticks.parse().or(Err("no such number of ticks"))?),
            _ => return Err("no such command".to_owned()),
        };
        if self.agent.call(&call, &mut self.host).is_err() {
            self.unclaimed.push("= refused".to_owned());
        }
        Ok(())
    }

    fn queue(&mut self, answer: &str) -> Result<(), String> {
        self.host.answers.push_back(match answer {
            "done" => Answer::Done,
            "running" => Answer::Running,
            "failed" => Answer::Failed,
            _ => return Err("no such answer".to_owned()),
        });
        Ok(())
    }

    fn apply(&mut self, choice: &str) -> Result<(), String> {
        let index = self.agent.choices().iter().position(|listed| listed.text == choice);
        same(&printed(self.agent.choose(index.ok_or("it is not among the choices")?, &mut self.host)), choice)
    }

    fn expect(&self, expectation: &str) -> Result<(), String> {
        match first_word(expectation) {
            ("beliefs", beliefs) => same(&self.agent.beliefs().join("; "), beliefs),
            ("goals", count) => same(&self.agent.goal_count().to_string(), count),
            ("plan", count) => same(&self.agent.plan().len().to_string(), count),
            ("steps", steps) => same(&self.agent.plan().join("; "), steps),
            ("deadline", ticks) => same(&self.agent.deadline().map_or("none".to_owned(), |it| it.to_string()), ticks),
            ("active", goals) => same(&self.agent.active().join("; "), goals),
            ("choices", choices) => {
                let mut found: Vec<_> = self.agent.choices().into_iter().map(|choice| choice.text).collect();
                let mut expected = list(choices);
                found.sort();
                expected.sort();
                same(&found.join("; "), &expected.join("; "))
            }
            ("check", _) => Ok(()),
            ("refused" | "cancelled", _) => Err("that did not happen".to_owned()),
            _ => Err("no such expectation".to_owned()),
        }
    }
}

/// The result of `step` or `apply` as a line of a trace.
pub(crate) fn printed(result: Result<crate::subject::Report, String>) -> String {
    result.map_or_else(|stop| format!("stop {stop}"), |report| report.text)
}

fn same(found: &str, expected: &str) -> Result<(), String> {
    if found == expected { Ok(()) } else { Err(format!("found `{found}`")) }
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(' ').unwrap_or((text, ""))
}

fn list(text: &str) -> Vec<String> {
    text.split(';').map(str::trim).filter(|item| !item.is_empty()).map(String::from).collect()
}
