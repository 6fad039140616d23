//! Deciding a property of CTL* under weak fairness.

mod acceptance;
mod automaton;
mod formula;
mod interner;
mod labelling;
mod product;
mod witness;

pub(crate) use interner::Interner;

use crate::Limit;
use crate::progress::Progress;
use crate::property::Property;
use crate::search::{Halt, Request, Settings, explore};
use crate::space::{Cursor, Path, Space, saved};
use formula::{FormulaId, Formulas, Scope};
use labelling::{Context, Labelling, Needs};

/// What a check found.
#[derive(Debug, PartialEq, Eq)]
pub struct Decision {
    /// Whether the property holds.
    pub answer: Answer,
    /// How many distinct states were reached.
    pub states: u64,
}

/// Whether a property holds.
#[derive(Debug, PartialEq, Eq)]
pub enum Answer {
    /// On every fair path.
    Holds,
    /// Not on this path. If it has no loop, then on no path that starts so.
    Fails(Path),
    /// The search met a limit; at the end of this path, if a single state is to blame.
    Unknown(Limit, Option<Path>),
}

/// The ways in which a property can fail, sorted by what it takes to find them.
#[derive(Default)]
struct Violations {
    at_first: Vec<FormulaId>,
    /// Local formulas that no state may satisfy: the negations of invariants.
    anywhere: Vec<FormulaId>,
    others: Vec<FormulaId>,
}

/// Decides whether `property` holds on every fair path from the initial state.
pub fn decide(space: &dyn Space, property: &Property, settings: &Settings) -> Decision {
    let (formulas, ways) = Formulas::violations_of(property);
    let mut violations = Violations::default();
    let is_local = |&id: &FormulaId| formulas.scope(id) == Scope::Local;
    for way in ways {
        match formulas.as_eventually(way).filter(is_local) {
            Some(state) => violations.anywhere.push(state),
            None if is_local(&way) => violations.at_first.push(way),
            None => violations.others.push(way),
        }
    }
    let mut cursor = space.cursor();
    cursor.load(&saved(&*cursor), true);
    match any_holds(&formulas, &violations.at_first, &mut *cursor) {
        Ok(true) => Decision { answer: Answer::Fails(Path::default()), states: 1 },
        Err(limit) => Decision { answer: Answer::Unknown(limit, Some(Path::default())), states: 1 },
        Ok(false) => search(Context { space, formulas: &formulas, settings }, &violations),
    }
}

fn any_holds(formulas: &Formulas, ids: &[FormulaId], cursor: &mut dyn Cursor) -> Result<bool, Limit> {
    for &id in ids {
        if formulas.holds_at(id, cursor)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn search(context: Context, violations: &Violations) -> Decision {
    let Context { space, formulas, settings } = context;
    let progress = &mut Progress::new(settings.name);
    let needs = Needs::of(formulas, &violations.others);
    let request = Request {
        roots: None,
        follow_edges: needs.edges || !violations.anywhere.is_empty(),
        keep_edges: needs.edges,
        atoms: needs.atoms.values(),
        is_violation: &|cursor| any_holds(formulas, &violations.anywhere, cursor),
    };
    let explored = explore(space, &request, settings, progress);
    let answer = match explored.result {
        Err((Halt::Violation, path)) => Answer::Fails(path),
        Err((Halt::Limit(limit @ (Limit::States | Limit::Memory | Limit::Inputs)), _)) => Answer::Unknown(limit, None),
        Err((Halt::Limit(limit), path)) => Answer::Unknown(limit, Some(path)),
        Ok(graph) => {
            let mut labelling = Labelling::new(context, &graph, needs);
            match violations.others.iter().find_map(|&way| labelling.witness(way, progress).transpose()) {
                None => Answer::Holds,
                Some(Ok(path)) => Answer::Fails(path),
                Some(Err(limit)) => Answer::Unknown(limit, None),
            }
        }
    };
    Decision { answer, states: explored.states }
}
