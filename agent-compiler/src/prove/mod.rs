//! Settles `prove` items. `docs/proofs.md` says what they mean.
//!
//! Conditions and guarded commands become circuits, in which the SAT solver looks for a state and an instance that
//! refute the claim. Every translation is exact, so a claim holds just if there is none.

mod claims;
mod leads_to;
mod moves;
mod progress;
mod report;
mod states;
mod words;

use self::words::Words;
use crate::analyse::proofs::{Claim, Proofs, Quote, extension};
use crate::analyse::{Analysis, analyse};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::logic::fuel::Fuel;
use crate::model::{Program, Proof};
use crate::source::Sources;
use crate::symbolic::{Circuit, Encoder, FanIn};

/// The state of settling one claim. Each file of this module adds the methods for its job.
struct Prover<'a> {
    /// For names, and for which typed goals are active at first.
    program: &'a Program,
    proofs: &'a Proofs,
    encoder: Encoder<'a>,
    /// Where each plain goal is first written.
    goals: Vec<Quote>,
    selectors: usize,
}

impl Prover<'_> {
    fn circuit(&mut self) -> &mut Circuit {
        &mut self.encoder.circuit
    }
}

/// An error for each claim that is not as it is marked.
pub fn prove(program: &Program, sources: &Sources, analysis: &Analysis) -> Vec<Diagnostic> {
    let Some(own) = analysis.proofs.as_deref() else { return Vec::new() };
    let (mut errors, mut proved) = (Vec::new(), Vec::new());
    for (at, proof) in program.proofs.iter().enumerate() {
        let extended = matches!(own.claims.get(at), Some(Claim::Extending)).then(|| analyse(&extension(program, at)));
        let extended = match extended.transpose() {
            Ok(extended) => extended.and_then(|it| it.proofs),
            Err(mistakes) => {
                errors.extend(mistakes);
                continue;
            }
        };
        let proofs = extended.as_deref().unwrap_or(own);
        let encoder = Encoder::new(&proofs.analysis, Circuit::new(FanIn::Any, Fuel::new(limits::PROOF_STEPS)));
        let mut prover = Prover { program, proofs, encoder, goals: Vec::new(), selectors: 0 };
        let settled = proofs.claims.get(at).and_then(|claim| Some((claim, prover.refute(claim, &proved).ok()?)));
        match settled {
            Some((_, None)) if proof.should_fail => errors.push(holds_after_all(proof)),
            Some((_, None)) => proved.push(at),
            Some((claim, Some(refutation))) if !proof.should_fail => {
                errors.push(Words { prover: &prover, sources }.error(&proof.item.name, claim, &refutation));
            }
            Some(_) => {}
            None => {
                // The build fails anyway, and each later claim might take as long.
                errors.push(too_large(proof));
                break;
            }
        }
    }
    errors
}

fn holds_after_all(proof: &Proof) -> Diagnostic {
    let name = &proof.item.name;
    Diagnostic::error(name.span, format!("`{}` holds, but is marked `#[should_fail]`", name.text))
        .help("remove the attribute; a claim also holds if no state meets its first condition")
}

fn too_large(proof: &Proof) -> Diagnostic {
    let (name, steps) = (&proof.item.name, limits::PROOF_STEPS);
    Diagnostic::error(name.span, format!("`{}` is neither proved nor refuted after {steps} steps", name.text))
        .help("split it into smaller claims, make the types smaller, or write a `check`")
}
