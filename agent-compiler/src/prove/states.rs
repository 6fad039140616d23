//! The states that a claim ranges over: those with the sentences and goals that the text can create.

use super::Prover;
use crate::analyse::ShapeKind;
use crate::analyse::proofs::{Quote, TripleMove};
use crate::gather::Gather;
use crate::logic::cond::Relation;
use crate::logic::fuel::Budgeted;
use crate::symbolic::{Bindings, Bit, Fact, Leaf, Model, Query};

impl<'a> Prover<'a> {
    /// `claimed` are the steps of a Hoare triple, which are text too. Goals that no `G` can see are left out.
    pub(super) fn take_inventory(&mut self, claimed: &'a [TripleMove], with_goals: bool) -> Budgeted<()> {
        let proofs = self.proofs;
        self.encoder.close_theory(&proofs.sentences)?;
        if !with_goals {
            return Ok(());
        }
        self.encoder.add_items()?;
        self.goals.extend(proofs.analysis.items.iter().map(|it| Quote { span: it.span, values: Default::default() }));
        let claimed = claimed.iter().filter_map(|it| if let TripleMove::Step(site) = it { Some(site) } else { None });
        for site in proofs.start.iter().chain(proofs.bodies.values().flatten()).chain(&proofs.of_events).chain(claimed)
        {
            let shape = &proofs.analysis.shapes[site.step.shape];
            let (ShapeKind::Adopt(adoption), Some(span)) = (&shape.kind, site.goal) else { continue };
            self.encoder.each_case(&site.variables, &Bindings::default(), &mut |encoder, case, _| {
                let fields = Bindings::of(&shape.variables(), &case.known.values(&site.step.fields));
                if let Some(goal) = encoder.goal_of(adoption, &fields)?
                    && encoder.add_goal(goal)?
                {
                    self.goals.push(Quote { span, values: case.known.clone() });
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    pub(super) fn holds_at_first(&self, leaf: Leaf) -> bool {
        let analysis = self.encoder.analysis;
        let has = |relation, tuple: &[_]| analysis.initial.get(&relation).is_some_and(|facts| facts.contains(tuple));
        let has_fact = |relation, fact: Fact| has(relation, &fact.arguments(&analysis.vocabulary));
        match leaf {
            Leaf::Closed(fact) => has_fact(Relation::Atom(fact.predicate), fact),
            Leaf::Held { fact, positive } => has_fact(Relation::Held(fact.predicate, positive), fact),
            Leaf::Sentence(number) => has(Relation::Sentence, &[number as _]),
            Leaf::Goal(number) => number < analysis.items.len(),
            Leaf::Active(goal, _) => !self.program.typed_goals[goal].dormant,
            _ => false,
        }
    }

    /// A mental state, and values for any selectors, in which the premises hold and the conclusion does not.
    pub(super) fn find_state(&mut self, premises: &[Bit], conclusion: Bit) -> Budgeted<Option<Model>> {
        if conclusion == Bit::TRUE || premises.contains(&Bit::FALSE) {
            return Ok(None);
        }
        let circuit = self.circuit();
        let (mut query, parts) = (Query::new(circuit, premises)?, circuit.conjuncts(conclusion)?);
        parts.iter().try_for_each(|&part| query.prepare(circuit, !part).map(drop))?;
        self.require_mental_state(&mut query)?;
        // Asked about all the parts at once, the solver would spread its effort over them and settle none.
        for part in parts {
            if let Some(model) = query.solve_with(self.circuit(), !part)? {
                return Ok(Some(query.shrink(self.circuit(), !part, model)));
            }
        }
        Ok(None)
    }

    fn require_mental_state(&mut self, query: &mut Query) -> Budgeted<()> {
        let consistent = self.encoder.is_consistent();
        query.require(self.circuit(), consistent)?;
        // Leaves that the query does not mention are false, which breaks none of the rules below.
        for leaf in query.leaves() {
            if let Leaf::Goal(goal) = leaf {
                let (held, believed) = (self.circuit().leaf(leaf), self.encoder.believed_goals()[goal]);
                let achieved = self.circuit().and(held, believed);
                query.require(self.circuit(), !achieved)?;
            }
        }
        for rivals in Leaf::rivals(&self.encoder.analysis.vocabulary, query.leaves()) {
            let rivals: Vec<Bit> = rivals.into_iter().map(|leaf| self.circuit().leaf(leaf)).gather();
            let at_most_one = self.circuit().at_most(1, &rivals)?;
            query.require(self.circuit(), at_most_one)?;
        }
        Ok(())
    }
}
