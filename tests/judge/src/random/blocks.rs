//! Time, blocks and `let`.

use super::formula::Place;
use super::scope::Scope;
use super::vocabulary::{Kind, tuple_count};
use super::{Writer, applied, block, module};

impl Writer {
    /// Mostly a few; else one at the edge of a count's width, or a term that may be no possible time.
    fn ticks(&mut self, scope: &Scope) -> String {
        let is_small = |it: &&super::scope::Variable| it.of.numeric && it.of.size() < 5;
        let variables =
            Vec::from_iter(scope.variables.iter().filter(|it| it.of.numeric && !self.is_brief || is_small(it)));
        match (self.rng.u32(0..100), self.try_pick(&variables)) {
            (0..25, Some(variable)) if !variable.name.starts_with('$') => variable.name.clone(),
            (25..45, _) if !self.is_brief => {
                self.pick(&[127, 128, 255, 256, 65_535, 65_536, 600_000, i32::MAX]).to_string()
            }
            _ => self.rng.u32(1..=4).to_string(),
        }
    }

    /// `+p for t`, of a predicate that no law reads.
    pub(super) fn lapsing(&mut self, scope: &Scope) -> Option<String> {
        if !self.features.time || !self.chance(25) {
            return None;
        }
        let mut predicates = self.predicates_of(&[Kind::Closed, Kind::One]);
        predicates.retain(|it| !it.is_input && tuple_count(&it.arguments) <= 300);
        let predicate = self.try_pick(&predicates)?;
        let probe = format!("event probe {{ +{} for 1 }}", self.atom(&Scope::new(1), &predicate));
        dribble_agent_compiler::resolve_text(&module("draft", &[&self.items[..], &[probe]].concat())).ok()?;
        Some(format!(
            "+{} for {}",
            applied(&predicate.name, &self.terms(scope, &predicate.arguments)),
            self.ticks(scope)
        ))
    }

    /// What follows a `let`, whose variables join the scope.
    fn binder(&mut self, scope: &mut Scope) -> String {
        let condition = self.binding_condition(scope, Place::Condition);
        // `let (p)` would read as an atom.
        let bracketed = condition.strip_prefix('(').and_then(|rest| rest.split_once(')'));
        let is_atom = bracketed.is_some_and(|(inside, _)| inside.chars().all(char::is_alphanumeric));
        format!("{}{condition}{}", if is_atom { "true && " } else { "" }, self.preference(scope, Place::Condition))
    }

    pub(super) fn effect_with_let(&mut self, scope: &Scope, depth: u32) -> Option<String> {
        (self.features.blocks && depth > 0 && self.chance(15)).then(|| {
            let mut inner = scope.capped(70);
            let binder = self.binder(&mut inner);
            let [then, otherwise] = [(&inner, 1), (scope, 0)]
                .map(|(scope, least)| block(&self.several(least..=2, |writer| writer.effect(scope, depth - 1))));
            format!("if let {binder} {then} else {otherwise}")
        })
    }

    pub(super) fn block_step(&mut self, scope: &Scope, first_callee: usize, depth: u32) -> Option<String> {
        let (time, blocks) = (self.features.time, self.features.blocks);
        if depth == 0 || !time && !blocks {
            return None;
        }
        let nested = |writer: &mut Self, scope: &Scope, least| writer.steps(scope, least..=2, first_callee, depth - 1);
        let step = match self.rng.u32(0..100) {
            0..14 if time => format!("sleep {}", self.ticks(scope)),
            14..24 if time => format!("within {} {}", self.ticks(scope), nested(self, scope, 0)),
            24..28 if blocks => format!("try {}", nested(self, scope, 1)),
            28..35 if blocks => format!("try {} else {}", nested(self, scope, 0), nested(self, scope, 0)),
            35..42 if blocks => format!("retry {} {}", self.ticks(scope), nested(self, scope, 1)),
            42..50 if blocks => format!("provided {} {}", self.test(scope), nested(self, scope, 0)),
            form @ 50..60 if blocks => {
                let mut inner = scope.clone();
                let (binder, then) = (self.binder(&mut inner), nested(self, &inner, 1));
                if form < 53 {
                    format!("while let {binder} {then}")
                } else {
                    format!("if let {binder} {then} else {}", nested(self, scope, 0))
                }
            }
            _ => return None,
        };
        self.longest_block = self.longest_block.max(3);
        Some(step)
    }
}
