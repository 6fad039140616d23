//! The belief base, and what follows from it.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::hash::{Hash, Hasher};

use dribble_agent_compiler::model::{DefId, Formula, FormulaKind, PredicateId, PredicateKind, Program, Value};

use super::context::{Context, Meaning};
use super::ground::{Bindings, Reading};
use super::logic::{Fact, Literal, Proposition};

/// What the agent was told, without its consequences.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Base {
    /// The true closed atoms, and the open literals held.
    pub literals: BTreeSet<Literal>,
    pub sentences: BTreeSet<Meaning>,
}

/// A belief base that never changes. As a [`Reading`] it knows all but the open atoms.
pub struct Beliefs {
    pub context: &'static Context,
    base: Base,
    derived: RefCell<BTreeMap<PredicateId, BTreeSet<Vec<Value>>>>,
    theory: OnceCell<Proposition>,
}

impl Beliefs {
    /// `None` if the base contradicts itself or the laws.
    pub fn new(context: &'static Context, base: Base) -> Option<Self> {
        let beliefs = Self { context, base, derived: RefCell::default(), theory: OnceCell::new() };
        beliefs.theory().is_consistent().then_some(beliefs)
    }

    pub fn base(&self) -> &Base {
        &self.base
    }

    /// All that is believed of the open atoms.
    fn theory(&self) -> &Proposition {
        self.theory.get_or_init(|| {
            let laws = self.program().laws.iter().map(|law| self.ground(&law.formula, &Bindings::default()));
            let literals = self.base.literals.iter().map(Literal::proposition);
            let sentences = self.base.sentences.iter().map(|&sentence| (*self.context.proposition(sentence)).clone());
            Proposition::all(laws.chain(literals).chain(sentences)).given(&|fact| self.value_of(fact))
        })
    }

    pub fn entail(&self, proposition: &Proposition) -> bool {
        match proposition.given(&|fact| self.value_of(fact)) {
            Proposition::Constant(value) => value,
            open => self.theory().entails(&open),
        }
    }

    pub fn entail_meaning(&self, meaning: Meaning) -> bool {
        self.entail(&self.context.proposition(meaning))
    }

    /// The true closed atoms and the believed open literals, as declared.
    pub fn literals(&self) -> BTreeSet<Literal> {
        let open = self.context.facts(PredicateKind::Open).into_iter().flat_map(|fact| fact.both_literals());
        self.base.literals.iter().cloned().chain(open.filter(|literal| self.entail(&literal.proposition()))).collect()
    }

    /// Computes the least fixed point of the predicate's cycle: from nothing, until no body gives a new atom.
    fn derive(&self, def: DefId) {
        let program = self.program();
        let mut cycle = Vec::new();
        for (id, predicate) in program.predicates.iter() {
            if let PredicateKind::Derived(other) = predicate.kind
                && (other == def || uses(program, def).contains(&other) && uses(program, other).contains(&def))
            {
                self.derived.borrow_mut().insert(id, BTreeSet::new());
                cycle.push((id, &program.defs[other]));
            }
        }
        let mut grown = true;
        while std::mem::take(&mut grown) {
            for (id, def) in &cycle {
                for bindings in Bindings::default().extensions(program, &def.parameters) {
                    let arguments = bindings.values(&def.parameters);
                    let known = self.derived.borrow()[id].contains(&arguments);
                    if !known && self.holds(&def.body, &bindings) {
                        self.derived.borrow_mut().entry(*id).or_default().insert(arguments);
                        grown = true;
                    }
                }
            }
        }
    }
}

/// The `def`s that one uses, directly or through others.
fn uses(program: &Program, def: DefId) -> BTreeSet<DefId> {
    let mut used = BTreeSet::new();
    let mut unread = vec![&program.defs[def].body];
    while let Some(formula) = unread.pop() {
        unread.extend(formula.children());
        let next = match &formula.kind {
            FormulaKind::Use(next, _) => *next,
            FormulaKind::Atom(atom) => match program.predicates[atom.predicate].kind {
                PredicateKind::Derived(next) => next,
                _ => continue,
            },
            _ => continue,
        };
        if used.insert(next) {
            unread.push(&program.defs[next].body);
        }
    }
    used
}

impl Reading for Beliefs {
    fn program(&self) -> &Program {
        &self.context.program
    }

    fn value_of(&self, fact: &Fact) -> Option<bool> {
        match self.context.kind(fact) {
            PredicateKind::Open | PredicateKind::Note(_) => None,
            PredicateKind::Static | PredicateKind::Identity => self.context.value_of(fact),
            PredicateKind::Closed => Some(self.base.literals.contains(&Literal { fact: fact.clone(), positive: true })),
            PredicateKind::Derived(def) => {
                if !self.derived.borrow().contains_key(&fact.predicate) {
                    self.derive(def);
                }
                Some(self.derived.borrow()[&fact.predicate].contains(&fact.arguments))
            }
        }
    }

    fn believed(&self, formula: &Formula, bindings: &Bindings) -> bool {
        self.entail(&self.ground(formula, bindings))
    }
}

impl PartialEq for Beliefs {
    fn eq(&self, other: &Self) -> bool {
        self.base == other.base
    }
}

impl Eq for Beliefs {}

impl Hash for Beliefs {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.base.hash(state);
    }
}

impl std::fmt::Debug for Beliefs {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let literals = self.base.literals.iter().map(|literal| self.context.literal_text(literal));
        formatter.debug_set().entries(literals).entries(&self.base.sentences).finish()
    }
}
