//! The sentences and goals that the program can hold, ground and as written.
//!
//! The ground formula says what one means. When a type grows it means something new, and is found as it is written.

use super::wording::{Free, Printer};
use super::{KnownFormula, KnownGoal, KnownSentence};
use crate::analyse::{GoalItem, Lowerer};
use crate::gather::Gather;
use crate::logic::facts::tuple_at;
use crate::logic::meaning::Meaning;
use crate::logic::prop::Prop;
use crate::logic::written::{all_steps, believed_formulas, free_variables};
use crate::model::{Formula, FormulaKind, PredicateKind, Program, StepKind};
use std::collections::{BTreeMap, BTreeSet};

/// For each meaning that the program can hold, how it is written.
type Written = BTreeMap<Meaning, BTreeSet<String>>;

impl Lowerer<'_> {
    pub(super) fn known_formulas(&mut self, items: &[GoalItem]) -> (Vec<KnownSentence>, Vec<KnownGoal>) {
        let program = self.program;
        let class_meaning = |class: usize| Meaning::Other(self.goals.classes[class - 1]);
        let item_meaning = |item: &GoalItem| match item.class {
            0 => Meaning::Literals(item.literals.clone()),
            class => class_meaning(class),
        };
        let mut goals: Vec<_> =
            items.iter().enumerate().map(|(index, item)| (item_meaning(item), Some(index), item.class)).collect();
        let of_items: BTreeSet<_> = items.iter().map(|item| item.class).collect();
        let adopted = (1..=self.goals.classes.len()).filter(|class| !of_items.contains(class));
        goals.extend(adopted.map(|class| (class_meaning(class), None, class)));
        let sentences: Vec<_> =
            self.sentences.list.iter().cloned().enumerate().filter(|it| it.1.can_be_added).collect();

        let adoptions = all_steps(program).into_iter().filter_map(|step| match &step.kind {
            StepKind::Adopt(formula) if !self.goals.classes.is_empty() => Some(formula),
            _ => None,
        });
        let goal_sources = program.goals.iter().map(|goal| &goal.formula).chain(adoptions).collect();
        let goal_texts = self.written(goal_sources, goals.iter().map(|(meaning, ..)| meaning.clone()));
        let sentence_texts =
            self.written(believed_parts(program), sentences.iter().map(|(_, it)| Meaning::Other(it.meaning)));

        let sentences = sentences.iter().map(|(number, sentence)| KnownSentence {
            formula: self.known_formula(&Meaning::Other(sentence.meaning), &sentence_texts),
            number: *number,
            is_permanent: sentence.is_permanent(),
        });
        let goals = goals.iter().map(|(meaning, item, class)| KnownGoal {
            formula: self.known_formula(meaning, &goal_texts),
            item: *item,
            class: *class,
            literals: self.meanings.literals(meaning).to_vec(),
        });
        (sentences.collect(), goals.collect())
    }

    fn known_formula(&self, meaning: &Meaning, written: &Written) -> KnownFormula {
        let ground = if let Meaning::Other(other) = meaning {
            self.text_of(&self.meanings.other(*other).essence())
        } else {
            let literals = self.meanings.literals(meaning).iter();
            let texts: BTreeSet<_> = literals.map(|&literal| self.text_of(&Prop::Literal(literal))).gather();
            Vec::from_iter(texts).join(" && ")
        };
        KnownFormula { ground, written: written.get(meaning).cloned().unwrap_or_default() }
    }

    /// This has a budget of its own, and past it formulas go without their written form: saving must not make a
    /// program too large to compile.
    fn written(&mut self, sources: Vec<&Formula>, wanted: impl Iterator<Item = Meaning>) -> Written {
        let mut written: Written = wanted.map(|meaning| (meaning, BTreeSet::new())).gather();
        if written.is_empty() {
            return written;
        }
        let (program, report) = (self.program, std::mem::take(&mut self.report));
        for source in sources.into_iter().filter(|source| follows_declarations(program, source)) {
            let variables = free_variables(source);
            let domains = self.vocabulary.variables.domains(&variables);
            for (rank, meaning) in self.meanings_as_written(&variables, source).into_iter().flatten().enumerate() {
                if let Some(texts) = written.get_mut(&meaning) {
                    let values = tuple_at(&domains, rank as u64).into_iter().map(Free::Value);
                    let free = variables.iter().copied().zip(values).gather();
                    texts.insert(Printer::new(program, &self.vocabulary.variables, free).formula(source));
                }
            }
        }
        self.report = report;
        written
    }
}

/// The formulas to be believed, split at their outer `&&` and `forall`.
fn believed_parts(program: &Program) -> Vec<&Formula> {
    let (mut whole, mut parts, mut unfolded) =
        (believed_formulas(program, &all_steps(program)), Vec::new(), BTreeSet::new());
    while let Some(formula) = whole.pop() {
        match &formula.kind {
            FormulaKind::And(_) | FormulaKind::Forall(..) => whole.extend(formula.children()),
            FormulaKind::Use(def, _) => whole.extend(unfolded.insert(*def).then_some(&program.defs[*def].body)),
            _ => parts.push(formula),
        }
    }
    parts
}

/// Whether an edit elsewhere in the program can change what the formula means.
fn follows_declarations(program: &Program, formula: &Formula) -> bool {
    match &formula.kind {
        FormulaKind::Forall(..) | FormulaKind::Exists(..) | FormulaKind::Use(..) | FormulaKind::Compare(..) => true,
        FormulaKind::Atom(atom) => program.predicates[atom.predicate].kind == PredicateKind::Static,
        _ => formula.children().into_iter().any(|child| follows_declarations(program, child)),
    }
}
