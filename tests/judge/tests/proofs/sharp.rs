//! Claims that only just hold or only just fail: they describe one state and what follows it in full.

use agent_judge::Interpreter;
use dribble_agent_compiler::model::Claim;

use crate::generator::Generator;
use crate::naive::{Naive, holds};
use crate::random::listed;

const TRIPLES: usize = 12;
const STATES_WITH_MOVES: usize = 4;

pub fn sharp_claims(generator: &mut Generator, seed: u64) -> Vec<String> {
    let probes = generator.probes();
    let sequences: Vec<String> = (0..TRIPLES).map(|_| generator.steps()).collect();
    // Written as claims, the probes and steps get resolved.
    let drafts = probes.iter().map(|probe| format!("invariant {probe}"));
    let drafts: Vec<_> = drafts.chain(sequences.iter().map(|steps| format!("{{ true }} {steps} {{ true }}"))).collect();
    let Some((first, states)) = listed(&generator.module(&drafts)) else { return Vec::new() };
    let (resolved_probes, triples) = first.context().program.proofs.split_at(probes.len());
    let describe = |state: &Interpreter| {
        let findings = probes.iter().zip(resolved_probes).map(|(text, proof)| match &proof.claim {
            Claim::Invariant(probe) if holds(state, probe) => text.clone(),
            _ => format!("!{text}"),
        });
        format!("({})", findings.collect::<Vec<_>>().join(" && "))
    };
    let (naive, mut rng, mut claims) = (Naive::new(first.clone()), fastrand::Rng::with_seed(seed), Vec::new());
    for (text, triple) in sequences.iter().zip(triples) {
        let steps = triple.claim.moves();
        let some: Vec<&Interpreter> = (0..3).map(|_| rng.choice(&states).unwrap()).collect();
        let before: Vec<String> = some.iter().map(|state| describe(state)).collect();
        let after: Vec<String> = some.iter().map(|state| describe(&naive.attempting(state, steps))).collect();
        claims.push(format!("{{ {} }} {text} {{ {} }}", before.join(" || "), after.join(" || ")));
    }
    for _ in (0..STATES_WITH_MOVES).filter(|_| !generator.has_plans) {
        let state = rng.choice(&states).unwrap();
        let (here, mut next) = (describe(state), Vec::from_iter(naive.transitions(state).iter().map(describe)));
        next.retain(|there| *there != here);
        rng.shuffle(&mut next);
        let Some(last) = next.last() else { continue };
        let (all, others) = (next.join(" || "), next.iter().filter(|it| *it != last).map(|it| format!(" || {it}")));
        claims.push(format!("{here} unless false{}", others.collect::<String>()));
        claims.extend(["unless", "ensures"].map(|word| format!("{here} {word} {all}")));
        claims.extend([&all, last].map(|there| format!("{here} leadsto {there}")));
        claims.push(format!("{here} || {} ensures !{here} && !{last}", describe(rng.choice(&states).unwrap())));
    }
    claims
}
