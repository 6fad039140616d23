//! `prove` items, in terms of the agent's own commands. Like checks, they add nothing to the agent that ships.

use super::conditions::is_atom;
use super::shapes::Shapes;
use super::template::Template;
use super::{Analysis, Field, Lowerer, Operation, Shape, ShapeId, StepValue};
use crate::gather::Gather;
use crate::ids::IdVec;
use crate::limits::PROOF_STEPS;
use crate::logic::cond::Cond;
use crate::logic::evaluate::Assignment;
use crate::logic::facts::tuple_at;
use crate::logic::fuel::Fuel;
use crate::logic::meaning::Meaning;
use crate::logic::parts::are_literals;
use crate::logic::prop::Prop;
use crate::logic::variables::terms_of;
use crate::logic::written::{all_steps, believed_formulas, variables_of, with_nested};
use crate::model::{
    self, Body, Effect, EffectKind, Formula, PredicateId, Program, RuleId, Step, StepKind, Term, Value, VariableId,
};
use crate::source::Span;
use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub struct Proofs {
    /// The agent's analysis, with the variables, facts, questions and shapes that the claims add.
    pub analysis: Analysis,
    /// For each `prove` item, up to the first that is past the budget.
    pub claims: Vec<Claim>,
    pub start: Vec<Site>,
    pub bodies: IdVec<RuleId, Vec<Site>>,
    /// The `adopt`s and `activate`s of all events.
    pub of_events: Vec<Site>,
    pub lapses: BTreeMap<PredicateId, Operation>,
    /// Those that the text can add, by their numbers. A shape may have room for more.
    pub sentences: BTreeMap<usize, Sentence>,
}

#[derive(Clone, Debug)]
pub enum Claim {
    Triple {
        before: Stated,
        moves: Vec<TripleMove>,
        after: Stated,
    },
    Invariant(Stated),
    Unless(Stated, Stated),
    Ensures(Stated, Stated),
    LeadsTo(Stated, Stated),
    /// One whose states may have a sentence or goal of which the agent knows nothing. It is the [`extension`]'s.
    Extending,
}

#[derive(Clone, Debug)]
pub enum TripleMove {
    Step(Site),
    Rule { id: RuleId, values: Vec<Value>, span: Span },
}

#[derive(Clone, Debug)]
pub struct Stated {
    pub holds: Cond,
    pub span: Span,
    pub reads_goals: bool,
}

/// A step that is done at once, where it is written.
#[derive(Clone, Debug)]
pub struct Site {
    pub step: StepValue,
    pub span: Span,
    pub variables: Vec<VariableId>,
    /// The formula of an `adopt`.
    pub goal: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct Sentence {
    pub formula: Prop,
    pub quote: Quote,
}

/// Some of the user's words, with values for their variables.
#[derive(Clone, Debug)]
pub struct Quote {
    pub span: Span,
    pub values: Assignment,
}

/// The program with room for all that its `prove` item number `at` can add.
pub fn extension(program: &Program, at: usize) -> Program {
    let proof = &program.proofs[at];
    let supposed = vec![Body { steps: proof.claim.steps().cloned().gather(), atomic: false, span: proof.item.span }];
    Program { checks: Vec::new(), proofs: program.proofs[..=at].to_vec(), supposed, ..program.clone() }
}

/// Whether it is the [`extension`] for a proof, and not that for checks. No agent runs it, so its steps may be ones
/// that an agent's text is told not to have.
pub(super) fn is_for_proof(program: &Program) -> bool {
    program.is_extension() && !program.proofs.is_empty()
}

impl Lowerer<'_> {
    pub(super) fn proofs(&mut self, shapes: &Shapes, agent: &Analysis) -> Proofs {
        let program = self.program;
        // No table of a claim goes into the agent, so only the compiler's memory limits it.
        self.most_instances = PROOF_STEPS / 32;
        let mut lowering = ProofLowerer { lowerer: self, shapes, lowered: agent.shapes.clone() };
        let text = lowering.budgeted(|it| {
            let start = program.starts().flat_map(|start| it.sites(&start.steps)).gather();
            let of_events = program.events.values().flat_map(|event| it.sites(&event.goal_steps)).gather();
            (start, program.rules.values().map(|rule| it.sites(&rule.body.steps)).collect(), of_events, it.sentences())
        });
        let claims = (0..program.proofs.len()).filter(|_| text.is_some());
        let claims = claims.map_while(|at| lowering.budgeted(|it| it.claim(at))).gather();
        let (start, bodies, of_events, sentences) = text.unwrap_or_default();
        let (shapes, lapses) = (lowering.lowered, program.lapsing.keys().map(|&it| (it, self.lapse(it))).gather());
        let analysis = Analysis { shapes, vocabulary: self.vocabulary.clone(), ..agent.clone() };
        Proofs { analysis, claims, start, bodies, of_events, lapses, sentences }
    }
}

struct ProofLowerer<'a, 'p> {
    lowerer: &'a mut Lowerer<'p>,
    shapes: &'a Shapes,
    /// The agent's shapes, and those made here.
    lowered: IdVec<ShapeId, Shape>,
}

impl ProofLowerer<'_, '_> {
    /// With a claim's allowance. Past it, there is no error here: the prover reports the claim.
    fn budgeted<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let errors = self.lowerer.report.errors.len();
        (self.lowerer.report.fuel, self.lowerer.report.is_past_budget) = (Fuel::new(PROOF_STEPS), false);
        let lowered = lower(self);
        if self.lowerer.report.is_past_budget {
            self.lowerer.report.errors.truncate(errors);
        }
        (!self.lowerer.report.is_past_budget).then_some(lowered)
    }

    fn claim(&mut self, at: usize) -> Claim {
        let program = self.lowerer.program;
        let claim = &program.proofs[at].claim;
        let is_elsewhere = if is_for_proof(program) {
            at + 1 < program.proofs.len() && matches!(claim, model::Claim::Triple { .. } | model::Claim::Unless(..))
        } else {
            self.has_no_room_to_adopt(claim) || claim.steps().any(|step| self.extends(step))
        };
        match claim {
            _ if is_elsewhere => Claim::Extending,
            model::Claim::Triple { before, moves, after } => {
                let (before, moves) = (self.stated(before), moves.iter().map(|it| self.triple_move(it)).gather());
                Claim::Triple { before, moves, after: self.stated(after) }
            }
            model::Claim::Invariant(kept) => Claim::Invariant(self.stated(kept)),
            model::Claim::Unless(kept, reached) => Claim::Unless(self.stated(kept), self.stated(reached)),
            model::Claim::Ensures(kept, reached) => Claim::Ensures(self.stated(kept), self.stated(reached)),
            model::Claim::LeadsTo(from, reached) => Claim::LeadsTo(self.stated(from), self.stated(reached)),
        }
    }

    fn triple_move(&mut self, made: &model::TripleMove) -> TripleMove {
        match made {
            model::TripleMove::Step(step) => TripleMove::Step(self.site(step)),
            model::TripleMove::Rule(it) => TripleMove::Rule {
                id: it.rule,
                values: it.values.iter().map(|term| term.evaluate(&|_| 0)).gather(),
                span: it.span,
            },
        }
    }

    /// The agent's conditions then leave adopted goals out, but a claim covers states whatever the capacity.
    fn has_no_room_to_adopt(&self, claim: &model::Claim) -> bool {
        let program = self.lowerer.program;
        program.options.goal_capacity == Some(0)
            && all_steps(program).into_iter().chain(claim.steps()).any(|it| matches!(it.kind, StepKind::Adopt(_)))
    }

    fn extends(&mut self, step: &Step) -> bool {
        let is_new = !self.lowerer.has_shape_for(self.shapes, step);
        match &step.kind {
            StepKind::Update(Effect { kind: EffectKind::AddParts(it), .. }) => is_new || self.lowerer.uses_open(it),
            StepKind::Update(Effect { kind: EffectKind::RemoveParts(_), .. }) | StepKind::Adopt(_) => is_new,
            _ => false,
        }
    }

    fn stated(&mut self, condition: &Formula) -> Stated {
        Stated { holds: self.lowerer.condition(condition), span: condition.span, reads_goals: condition.reads_goals() }
    }

    fn sites(&mut self, steps: &[Step]) -> Vec<Site> {
        with_nested(steps).into_iter().filter(|step| step.kind.is_atomic()).map(|step| self.site(step)).gather()
    }

    fn site(&mut self, step: &Step) -> Site {
        let variables = variables_of(&Template::of(step, &self.lowerer.vocabulary.variables, &[]).holes);
        let goal = if let StepKind::Adopt(goal) = &step.kind { Some(goal.span) } else { None };
        // The cases of fields multiply, so `+next(x, x + 1)` gets a shape of its own, with one field.
        let is_plain = |it: &StepValue| it.fields.iter().flat_map(Term::variables).count() == variables.len();
        let own = self.lowerer.steps(self.shapes, std::slice::from_ref(step)).values.pop();
        let own = own.filter(|it| is_plain(it) && self.lowerer.has_shape_for(self.shapes, step));
        Site { step: own.unwrap_or_else(|| self.new_shape(step, &variables)), span: step.span, variables, goal }
    }

    fn new_shape(&mut self, step: &Step, variables: &[VariableId]) -> StepValue {
        let (variables, values) = match &step.kind {
            StepKind::Action(it, arguments) => (&self.lowerer.program.actions[*it].parameters[..], arguments.clone()),
            _ => (variables, terms_of(variables)),
        };
        let fields = variables.iter().map(|&variable| Field { variable, declared: None }).gather();
        let shape = Shape { kind: self.lowerer.lower_step(self.shapes, step), fields, span: step.span };
        StepValue { shape: self.lowered.push(shape), fields: values }
    }

    fn sentences(&mut self) -> BTreeMap<usize, Sentence> {
        let (lowerer, mut sentences) = (&mut *self.lowerer, BTreeMap::new());
        if lowerer.sentences.list.is_empty() {
            return sentences;
        }
        let believed = believed_formulas(lowerer.program, &all_steps(lowerer.program));
        for part in believed.into_iter().flat_map(|it| lowerer.outer_parts(it)).gather::<Vec<_>>() {
            if are_literals(&lowerer.split(part.formula.clone(), is_atom, part.span)) {
                continue;
            }
            let variables = Vec::from_iter(part.formula.free_variables());
            let domains = lowerer.vocabulary.variables.domains(&variables);
            let meanings = lowerer.meanings_of(&variables, &part.formula, part.span);
            for (meaning, rank) in meanings.into_iter().flatten().zip(0..) {
                if let Meaning::Other(other) = meaning
                    && let Some(&number) = lowerer.sentences.by_meaning.get(&other)
                {
                    let quote =
                        Quote { span: part.span, values: Assignment::of(&variables, &tuple_at(&domains, rank)) };
                    let sentence = || Sentence { formula: lowerer.meanings.other(other).essence(), quote };
                    sentences.entry(number).or_insert_with(sentence);
                }
            }
        }
        sentences
    }
}
