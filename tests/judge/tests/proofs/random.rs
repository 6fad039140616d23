//! Random claims, against the naive evaluator and against runs of the agent.
//!
//! `PROOF_SEEDS=100..900` runs other programs than the usual batch.

use std::collections::BTreeMap;

use agent_judge::{Interpreter, ScriptedHost};
use dribble_agent_compiler::analyse::analyse;
use dribble_agent_compiler::model::Claim;
use dribble_agent_compiler::resolve_text;

use crate::generator::Generator;
use crate::naive::{Naive, Verdict, holds, is_about};
use crate::sharp::sharp_claims;

const CLAIMS_DRAWN: usize = 16;
const MOST_STATES: usize = 800;
const RUN_LENGTH: usize = 60;

fn seeds() -> std::ops::Range<u64> {
    let Ok(range) = std::env::var("PROOF_SEEDS") else { return 0..120 };
    let (from, to) = range.split_once("..").expect("PROOF_SEEDS is a range, such as 100..900");
    from.parse().unwrap()..to.parse().unwrap()
}

fn form(claim: &Claim) -> &'static str {
    match claim {
        Claim::Triple { .. } => "triple",
        Claim::Invariant(_) => "invariant",
        Claim::Unless(..) => "unless",
        Claim::Ensures(..) => "ensures",
        Claim::LeadsTo(..) => "leadsto",
    }
}

/// The proved claims, tried on a random run. This does not rest on the naive evaluator's list of moves.
fn assert_true_of_a_run(naive: &Naive, mut state: Interpreter, proved: &[&Claim], text: &str) {
    let mut rng = fastrand::Rng::with_seed(0);
    for _ in 0..RUN_LENGTH {
        let moved = state.moves().into_iter().filter_map(|choice| {
            let mut next = state.clone();
            next.take(&choice, &mut ScriptedHost::default()).ok().map(|_| next)
        });
        let successors: Vec<Interpreter> =
            moved.chain(naive.after_events(&state)).filter(|it| it.mind.fits()).collect();
        for claim in proved {
            let kept = match claim {
                Claim::Triple { .. } | Claim::LeadsTo(..) => true,
                Claim::Invariant(invariant) => holds(&state, invariant),
                Claim::Unless(p, q) | Claim::Ensures(p, q) => {
                    !is_about(claim, &state) || successors.iter().all(|it| holds(it, p) || holds(it, q))
                }
            };
            assert!(kept, "a run breaks a proved {}, in {state:?}\n{text}", form(claim));
        }
        let Some(next) = rng.choice(successors) else { return };
        state = next;
    }
}

/// The first state and all states. `None` if the agent cannot start or has too many.
pub fn listed(text: &str) -> Option<(Interpreter, Vec<Interpreter>)> {
    let first = Interpreter::new(resolve_text(text).unwrap_or_else(|errors| panic!("{errors:?}\n{text}"))).ok()?;
    Naive::new(first.clone()).states(&[], MOST_STATES).map(|states| (first, states))
}

fn compare(seed: u64) -> Vec<(&'static str, Verdict)> {
    let mut generator = Generator::new(seed);
    let mut claims = sharp_claims(&mut generator, seed);
    let drawn: Vec<String> = (0..CLAIMS_DRAWN).map(|_| generator.claim()).collect();
    let Some((first, states)) = listed(&generator.module(&drawn)) else { return Vec::new() };
    // The interpreter lets pass a few mistakes that the compiler reports, and then no claim is tried.
    if analyse(&resolve_text(&generator.module(&[])).unwrap()).is_err() {
        return Vec::new();
    }
    // Most claims about no state at all are left out.
    let is_kept =
        |&at: &usize| at % 8 == 0 || states.iter().any(|it| is_about(&first.context().program.proofs[at].claim, it));
    claims.extend((0..CLAIMS_DRAWN).filter(is_kept).map(|at| drawn[at].clone()));
    let text = generator.module(&claims);
    let (first, states) = listed(&text).unwrap();
    let naive = Naive::new(first.clone());
    let errors = crate::errors_of_module(&text);
    let (mut verdicts, mut proved) = (Vec::new(), Vec::new());
    for proof in &first.context().program.proofs {
        let (claim, name) = (&proof.claim, &proof.item.name);
        let verdict = if let Claim::Triple { .. } = claim {
            let Some(states) = naive.states(&Vec::from_iter(claim.steps()), 2 * MOST_STATES) else { continue };
            naive.settle(claim, &states, &proved)
        } else {
            naive.settle(claim, &states, &proved)
        };
        let error = errors.iter().find(|error| error.span == name.span).map(|error| &error.message);
        let agrees =
            error.map_or(verdict != Verdict::Fails, |it| verdict == Verdict::Fails && it.contains("does not hold"));
        assert!(agrees, "seed {seed}, {}: {verdict:?}, but the prover says {error:?}\n{text}", name.text);
        if verdict != Verdict::Fails {
            proved.push(claim);
        }
        verdicts.push((form(claim), verdict));
    }
    assert_true_of_a_run(&naive, first, &proved, &text);
    verdicts
}

#[test]
fn the_prover_agrees_with_listing_every_state() {
    let mut counts = BTreeMap::<_, usize>::new();
    seeds().flat_map(compare).for_each(|outcome| *counts.entry(outcome).or_default() += 1);
    println!("{} claims: {counts:?}", counts.values().sum::<usize>());
    for form in ["triple", "invariant", "unless", "ensures", "leadsto"] {
        for verdict in [Verdict::Holds, Verdict::Fails] {
            assert!(counts.contains_key(&(form, verdict)), "the batch has no {form} that {verdict:?}");
        }
    }
}
