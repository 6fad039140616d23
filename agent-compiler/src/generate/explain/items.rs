//! The outline of a program's items.

use super::logic::Outliner;
use crate::analyse::{self, Analysis, ShapeId, ShapeKind};
use crate::gather::Gather;
use crate::ids::Id;
use crate::logic::cond::Cond;
use crate::logic::variables::{Substitution, substitute};
use crate::model::{self, EffectKind, GoalKind, Program, Select};
use crate::source::{Sources, Span};
use dribble_agent_outline::{
    Action, Clause, ClauseKind, Head, Item, Outline, Pattern, Place, Preference, Rule, RuleKind, Sentence, Shape,
    ShapeKey, Site, TypedGoal, Words,
};

pub(super) fn outline(program: &Program, sources: &Sources, analysis: &Analysis, first_questions: &[usize]) -> Outline {
    let mut it = Outliner::new(program, sources, analysis, first_questions);
    let sentence = |(&atom, text): (&u32, &String)| Sentence { atom: atom.into(), text: text.clone() };
    Outline {
        name: program.module.name.text.clone(),
        selects_at_random: program.options.select == Select::Random,
        names: program.names.iter().map(|name| name.text.clone()).gather(),
        rules: analysis.rules.iter().map(|rule| it.rule(rule)).gather(),
        actions: program.actions.values().map(|action| it.action(action)).gather(),
        events: program.events.values().map(|event| it.item(&event.item)).gather(),
        plans: program.plans.values().map(|plan| it.item(&plan.item)).gather(),
        shapes: it.shapes(),
        typed_goals: program.typed_goals.ids().map(|goal| it.typed_goal(goal)).gather(),
        laws: analysis.laws.closed.iter().map(|law| it.clause(law.span, ClauseKind::Condition, &law.holds)).gather(),
        sentences: analysis.wording.sentences.iter().map(sentence).gather(),
        groups: it.groups(),
        identities: it.identities(),
        ..it.outline
    }
}

impl Outliner<'_> {
    fn place(&mut self, span: Span) -> Place {
        let (position, files) = (self.sources.position(span), &mut self.outline.files);
        let file = files.iter().rposition(|file| *file == position.file).unwrap_or_else(|| {
            files.push(position.file);
            files.len() - 1
        });
        Place { file, line: position.line }
    }

    pub(super) fn words(&mut self, span: Span) -> Words {
        Words { text: self.sources.excerpt(span), place: self.place(span) }
    }

    fn item(&mut self, item: &model::Item) -> Item {
        let (place, last_line) = (self.place(item.name.span), self.place(Span::at(item.span.last)).line);
        Item { name: item.name.text.clone(), place, last_line: last_line.max(place.line) }
    }

    fn clause(&mut self, span: Span, kind: ClauseKind, holds: &Cond) -> Clause {
        let variables = self.variables(&holds.free_variables());
        Clause { words: self.words(span), kind, holds: self.cond(holds), variables }
    }

    /// The clauses of the condition at `span`.
    fn clauses(&mut self, span: Span) -> Vec<Clause> {
        let identity = self.program.identity().map(|it| self.program.predicates[it.predicate].item.span);
        let conjuncts = self.analysis.wording.condition(span).into_iter().flat_map(|it| &it.conjuncts);
        let conjuncts = conjuncts.filter(|it| Some(it.span) != identity);
        let clause = |conjunct: &analyse::Conjunct| {
            let goal = conjunct.believed.as_ref().map(|it| ClauseKind::Goal { believed: self.cond(it) });
            let other = if conjunct.is_news { ClauseKind::New } else { ClauseKind::Condition };
            self.clause(conjunct.span, goal.unwrap_or(other), &conjunct.holds)
        };
        conjuncts.map(clause).gather()
    }

    fn identities(&mut self) -> Vec<dribble_agent_outline::VariableId> {
        self.program.identity().map(|it| self.variables(&it.variables)).unwrap_or_default()
    }

    fn types_clause(&mut self, span: Span, fits: &Cond) -> Option<Clause> {
        (*fits != Cond::TRUE).then(|| self.clause(span, ClauseKind::Types, fits))
    }

    fn rule(&mut self, rule: &analyse::Rule) -> Rule {
        let (written, variables) = (&self.program.rules[rule.id], &self.analysis.vocabulary.variables);
        let mut clauses = self.clauses(written.condition.span);
        for (step, value) in written.body.steps.iter().zip(&rule.body) {
            let fields = value.fields.iter().zip(&self.analysis.shapes[value.shape].fields);
            let typed = fields.filter(|(_, field)| field.declared.is_some());
            let fits = Cond::all(typed.map(|(term, field)| variables.fits(term, variables.domain(field.variable))));
            clauses.extend(self.types_clause(step.span, &fits));
        }
        let (subgoal, ranked) = (written.subgoal.as_ref(), written.preference.as_ref());
        let ranks = ranked.filter(|_| rule.is_ranked != Cond::TRUE);
        clauses.extend(ranks.map(|it| self.clause(it.span, ClauseKind::Value, &rule.is_ranked)));
        let preference = rule.preference.as_ref().zip(ranked).map(|(it, written)| Preference {
            words: self.words(written.span),
            is_highest: it.is_highest,
            term: self.term(&it.term),
            totals: self.variables(&it.totals),
            counts: self.cond(&it.counts),
        });
        Rule {
            item: self.item(&written.item),
            kind: match rule.kind {
                model::RuleKind::React => RuleKind::React,
                model::RuleKind::Revise => RuleKind::Revise,
                model::RuleKind::Goal => RuleKind::Goal,
                model::RuleKind::Method => RuleKind::Method,
                model::RuleKind::Recover => RuleKind::Recover,
            },
            lane: written.lane.index(),
            variables: self.variables(&rule.variables),
            identifying: subgoal.map_or(0, |it| it.identifying),
            head: self.head(rule, &written.head),
            subgoal: subgoal.map(|it| self.clause(it.formula.span, ClauseKind::Condition, &rule.subgoal_believed)),
            clauses,
            preference,
            has_do: written.body.atomic,
        }
    }

    fn head(&mut self, rule: &analyse::Rule, written: &[model::Step]) -> Option<Head> {
        let span = written.first()?.span.to(written.last()?.span);
        let pattern = |it: &analyse::Pattern| Pattern { shape: self.key(it.shape), fields: self.variables(&it.fields) };
        let patterns = rule.head.iter().map(pattern).gather();
        Some(Head { patterns, matches: self.clause(span, ClauseKind::Condition, &rule.head_matches) })
    }

    fn key(&self, shape: ShapeId) -> ShapeKey {
        match self.analysis.shapes[shape].kind {
            ShapeKind::Action(action) => ShapeKey::Action { number: action.index() },
            ShapeKind::Abstract(plan) => ShapeKey::Plan { number: plan.index() },
            _ => ShapeKey::Other { number: shape.index() },
        }
    }

    fn action(&mut self, action: &model::Action) -> Action {
        let (vocabulary, mut additions) = (&self.analysis.vocabulary, Vec::new());
        for effect in &action.effects {
            let (EffectKind::Add(model::Literal { atom, .. }) | EffectKind::AddFor(model::Literal { atom, .. }, _)) =
                &effect.kind
            else {
                continue;
            };
            let arguments: Vec<_> = atom.arguments.iter().map(|term| substitute(term, &Substitution::new())).gather();
            let fits = vocabulary.variables.all_within(&arguments, vocabulary.atoms.domains(atom.predicate));
            additions.extend(self.types_clause(effect.span, &fits));
        }
        Action {
            item: self.item(&action.item),
            parameters: self.variables(&action.parameters),
            locals: self.variables(&action.locals),
            precondition: self.clauses(action.precondition.span),
            additions,
        }
    }

    fn shapes(&mut self) -> Vec<Shape> {
        let Analysis { shapes, wording, .. } = self.analysis;
        let bare = |_| Shape { fields: Vec::new(), locals: Vec::new(), clauses: Vec::new(), sites: Vec::new() };
        let mut outlined: Vec<_> = shapes.ids().map(bare).gather();
        for site in &wording.sites {
            let shape = &mut outlined[site.step.shape.index()];
            // A shape's logic is that of the first step written so.
            if shape.sites.is_empty() {
                shape.fields = self.variables(shapes[site.step.shape].fields.iter().map(|field| &field.variable));
                let condition = site.condition.and_then(|span| wording.condition(span));
                shape.locals = self.variables(condition.into_iter().flat_map(|it| &it.locals));
                shape.clauses = site.condition.map(|span| self.clauses(span)).unwrap_or_default();
            }
            shape.sites.push(Site {
                words: self.words(site.span),
                fields: site.step.fields.iter().map(|term| self.term(term)).gather(),
                clauses: site.conjuncts.iter().map(|&span| self.words(span)).gather(),
            });
        }
        outlined
    }

    fn typed_goal(&mut self, id: model::TypedGoalId) -> TypedGoal {
        let (written, goal) = (&self.program.typed_goals[id], &self.analysis.typed_goals[id]);
        let trigger = match &written.kind {
            GoalKind::Achieve { unless } => unless.as_ref(),
            GoalKind::Maintain { when, .. } => Some(when),
            GoalKind::Perform { .. } => None,
        };
        TypedGoal {
            item: self.item(&written.item),
            lane: written.lane.index(),
            parameters: self.variables(&written.parameters),
            believed: self.clause(written.formula.span, ClauseKind::Condition, &goal.believed),
            trigger: trigger.map(|it| self.clause(it.span, ClauseKind::Condition, &goal.triggered)),
        }
    }
}
