//! The values of a `one` place that nothing tells apart: symmetry reduction, by intervals.
//!
//! A variable is *tied* to an input if it stands at that input's `one` place, and otherwise only in comparisons and
//! static facts. Each of those cuts the input's values where its answer can change. Any other term at the place cuts
//! around every value that it can have.
//!
//! Invariant: to swap two values between the same cuts, in one place, changes no transition but for how it prints.
//! With `heat(n) && n < 3` and `heat(7)`, the classes of `0..=9` are `0..=2`, `3..=6`, `7` and `8..=9`.

use super::{adoptions, class_atoms};
use crate::analyse::{Analysis, Choice, Effects, End, Operation, Rule, ShapeKind};
use crate::gather::Gather;
use crate::logic::cond::{Cond, FactsId, Relation};
use crate::logic::evaluate::Assignment;
use crate::logic::facts::{tuple_at, tuple_count};
use crate::logic::fuel::Fuel;
use crate::logic::variables::{number, numbers};
use crate::logic::written::variables_of;
use crate::model::{
    Domain, PredicateId, Program, RuleKind, Run, Select, Sort, Strategy, Summand, Term, Value, VariableId,
};
use std::collections::{BTreeMap, BTreeSet};

/// For one check. Past it, an input that is cut again keeps all its values.
const STEPS: u64 = 1_000_000;

pub(super) struct Classes<'a> {
    analysis: &'a Analysis,
    /// For each input with a `one` place, the values that start a class. `None` if each does.
    cuts: BTreeMap<PredicateId, Option<BTreeSet<Value>>>,
    read: BTreeSet<PredicateId>,
    ties: BTreeMap<VariableId, Tie>,
    /// The variables that can have fewer values than their domains hold.
    narrowed: BTreeMap<VariableId, Narrowing>,
    fuel: Fuel,
}

/// The place holds `factor * variable + constant`, where the factor is 1 or -1.
#[derive(Clone, Copy)]
struct Tie {
    predicate: PredicateId,
    factor: Value,
    constant: Value,
}

enum Narrowing {
    /// A field of a step, which is a constant wherever the step is written.
    Field(Domain),
    /// An argument of a static fact that has to hold.
    Column(FactsId, usize),
}

/// Variables, and the condition that gives them their values.
struct Binder<'c> {
    variables: &'c [VariableId],
    condition: &'c Cond,
    order: Order,
    /// Those whose values go on into a step, a belief or a choice.
    live: Vec<VariableId>,
    /// Further conditions that read the values.
    guards: Vec<&'c Cond>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    /// Any values will do.
    Any,
    /// The first are taken.
    First,
    /// Each is a choice that fairness tells from the others.
    Told,
}

impl<'a> Classes<'a> {
    /// `named` are the numbers of the rules of which the property names instances.
    pub fn of(
        program: &Program,
        analysis: &'a Analysis,
        strategy: Strategy,
        property: &[&Cond],
        named: &BTreeSet<usize>,
    ) -> Self {
        let places = program.inputs().filter(|&it| program.predicates[it].one);
        let (cuts, (read, ties, narrowed)) =
            (places.map(|it| (it, Some(BTreeSet::new()))).gather(), Default::default());
        let mut classes = Self { analysis, cuts, read, ties, narrowed, fuel: Fuel::new(STEPS) };
        // The `fair` position is an instance, and whether the next comes after it depends on the exact values.
        let resumes = strategy == Strategy::Step && program.options.select == Select::Fair;
        let order = if strategy == Strategy::AnyFair { Order::Told } else { Order::First };
        for (number, rule) in analysis.rules.iter().enumerate() {
            let is_told = named.contains(&number) || resumes && rule.kind == RuleKind::Goal;
            let written = &program.rules[rule.id];
            let identifying =
                written.subgoal.as_ref().map_or(program.lane_parameters(written.lane).len(), |it| it.identifying);
            classes.rule(rule, if is_told { rule.variables.len() } else { identifying }, order);
        }
        analysis.actions.values().chain(analysis.events.values()).for_each(|it| classes.operation(it));
        classes.steps();
        classes.goals_and_definitions();
        property.iter().for_each(|cond| classes.walk(cond));
        classes
    }

    pub fn is_read(&self, input: PredicateId) -> bool {
        self.read.contains(&input)
    }

    /// `None` where there are about as many classes as values.
    pub fn of_place(&self, input: PredicateId) -> Option<Vec<Run>> {
        let (cuts, domain) = (self.cuts.get(&input)?.as_ref()?, self.analysis.vocabulary.atoms.domains(input).last()?);
        let mut classes: Vec<Run> = Vec::new();
        for value in domain.values() {
            match classes.last_mut().filter(|class| cuts.range(class.high + 1..=value).next().is_none()) {
                Some(class) => class.high = value,
                None => classes.push(Run { low: value, high: value }),
            }
        }
        (classes.len() as u64 <= domain.size() * 3 / 4).then_some(classes)
    }

    /// Its first `fixed` variables count with their exact values.
    fn rule(&mut self, rule: &Rule, fixed: usize, order: Order) {
        let mut live = variables_of(rule.body.iter().flat_map(|step| &step.fields));
        live.extend(&rule.variables[..fixed]);
        live.extend(rule.preference.iter().flat_map(|it| it.term.variables().chain(it.counts.free_variables())));
        let guards = rule.preference.iter().map(|it| &it.counts).gather();
        self.bind(&Binder { variables: &rule.variables, condition: &rule.condition, order, live, guards });
        self.walk(&rule.subgoal_believed);
    }

    fn operation(&mut self, Operation { locals, precondition, effects, goal_steps, .. }: &Operation) {
        let live = variables_of(effects.terms().chain(goal_steps.iter().flat_map(|step| &step.fields)));
        let guards = Self::guards(effects);
        let guards = guards.iter().gather();
        self.bind(&Binder { variables: locals, condition: precondition, order: Order::First, live, guards });
    }

    /// The variables of a `for` stay free in these, unless the write does not use them.
    fn guards(effects: &Effects) -> Vec<Cond> {
        let guard = |write: &crate::analyse::Write| {
            let used = variables_of(write.arguments.iter().chain(effects.timed.iter().map(|it| &it.ticks)));
            let unused: Vec<_> = write.variables.iter().copied().filter(|it| !used.contains(it)).gather();
            Cond::exists(&unused, write.guard.clone())
        };
        effects.writes.iter().map(guard).chain([effects.typed.clone()]).gather()
    }

    fn steps(&mut self) {
        let (analysis, mut sites) = (self.analysis, BTreeMap::<_, Vec<_>>::new());
        analysis
            .wording
            .sites
            .iter()
            .for_each(|site| sites.entry(site.step.shape).or_default().push(&site.step.fields));
        for (id, shape) in analysis.shapes.iter() {
            match &shape.kind {
                ShapeKind::Let(it) => {
                    let Choice { variables, applies: condition, preference } = &it.choice;
                    let mut live = variables_of(it.then.values.iter().flat_map(|step| &step.fields));
                    live.extend(preference.iter().flat_map(|it| it.term.variables().chain(it.counts.free_variables())));
                    let guards = preference.iter().map(|it| &it.counts).gather();
                    self.bind(&Binder { variables, condition, order: Order::First, live, guards });
                }
                ShapeKind::If { condition, .. }
                | ShapeKind::While { condition, .. }
                | ShapeKind::Wait(condition)
                | ShapeKind::End(End { holds: condition, .. }) => {
                    for (at, field) in shape.fields.iter().enumerate() {
                        let values = sites.get(&id).into_iter().flatten().map(|fields| fields[at].as_constant());
                        let values = values.gather::<Option<Vec<_>>>().map(|it| Domain::from_values(Sort::Number, it));
                        self.narrowed.extend(values.map(|values| (field.variable, Narrowing::Field(values))));
                    }
                    self.walk(condition);
                }
                ShapeKind::Update(effects) => Self::guards(effects).iter().for_each(|guard| self.walk(guard)),
                _ => {}
            }
        }
    }

    fn goals_and_definitions(&mut self) {
        let Analysis { vocabulary, laws, items, typed_goals, .. } = self.analysis;
        for write in adoptions(self.analysis) {
            if let (Relation::GoalLiteral(predicate, _), Some(last)) = (write.relation, write.arguments.last()) {
                self.isolate(predicate, last);
            }
        }
        for atom in class_atoms(self.analysis) {
            atom.last_argument.into_iter().for_each(|value| self.isolate(atom.predicate, &number(value)));
        }
        items.iter().for_each(|item| self.walk(&item.believed));
        typed_goals.values().flat_map(|goal| [&goal.believed, &goal.triggered]).for_each(|cond| self.walk(cond));
        laws.closed.iter().map(|law| &law.holds).chain(&laws.open).for_each(|law| self.walk(law));
        vocabulary.defs.values().chain(vocabulary.derived.values()).for_each(|it| self.walk(&it.body));
        vocabulary.questions.values().filter(|it| it.of_beliefs).for_each(|it| self.walk(&it.formula));
    }

    fn bind(&mut self, binder: &Binder) {
        for (at, &variable) in binder.variables.iter().enumerate() {
            let tie = self.tie(binder, at);
            self.ties.extend(tie.map(|tie| (variable, tie)));
            if tie.is_some() {
                let domain = self.analysis.vocabulary.variables.domain(variable);
                self.compare(&Term::variable(Sort::Number, variable), domain);
            }
            let column = |conjunct: &Cond| {
                let Cond::Holds(Relation::Facts(facts), arguments) = conjunct else { return None };
                Some(Narrowing::Column(*facts, arguments.iter().position(|it| it.as_variable() == Some(variable))?))
            };
            self.narrowed.extend(binder.condition.conjuncts().iter().find_map(column).map(|it| (variable, it)));
        }
        [binder.condition].iter().chain(&binder.guards).for_each(|cond| self.walk(cond));
        for variable in binder.variables {
            self.ties.remove(variable);
            self.narrowed.remove(variable);
        }
    }

    /// The tie of the binder's variable number `at`, if its uses leave the values of a class alike.
    fn tie(&self, binder: &Binder, at: usize) -> Option<Tie> {
        let (variable, later) = (binder.variables[at], &binder.variables[at..]);
        let is_use = |cond: &Cond| match cond {
            Cond::Holds(Relation::Facts(_), arguments) => !stands_alone(variable, arguments) && cond.mentions(variable),
            Cond::Count(.., total) => total.variables().any(|it| it == variable),
            // A note goes with its atom, which stands beside it.
            Cond::Holds(Relation::Atom(it), _) if self.analysis.vocabulary.notes.contains(it) => false,
            _ => matches!(cond, Cond::Holds(..)) && cond.mentions(variable),
        };
        let mut uses = BTreeSet::new();
        binder.condition.visit(|cond| uses.extend(is_use(cond).then(|| cond.clone())));
        let atom = uses.first().filter(|_| uses.len() == 1)?;
        let Cond::Holds(Relation::Atom(predicate), arguments) = atom else { return None };
        let (last, keys) = arguments.split_last().filter(|_| self.cuts.contains_key(predicate))?;
        let keys = variables_of(keys);
        // With a key that is bound further in, it would compare one place with another.
        let is_one_place =
            keys.is_empty() || BTreeSet::from_iter(keys.clone()).is_subset(&binder.condition.free_variables());
        let is_determined = binder.condition.conjuncts().contains(atom) && !keys.iter().any(|key| later.contains(key));
        let matters =
            |it: &VariableId| binder.live.contains(it) || binder.guards.iter().any(|guard| guard.mentions(*it));
        let keeps_order = match binder.order {
            Order::Any => true,
            Order::First => is_determined || !later.iter().any(matters),
            Order::Told => is_determined,
        };
        let escapes =
            binder.live.contains(&variable) || binder.guards.iter().any(|guard| guard.contains(&mut |it| is_use(it)));
        let is_symmetric = stands_alone(variable, arguments) && is_one_place && keeps_order && !escapes;
        let summand = last.summands.first().filter(|it| is_symmetric && it.variable == variable)?;
        Some(Tie { predicate: *predicate, factor: summand.factor, constant: last.constant })
    }

    fn walk(&mut self, cond: &Cond) {
        match cond {
            Cond::Const(_) => {}
            Cond::Within(term, domain) => self.compare(term, domain),
            Cond::Holds(Relation::Facts(facts), arguments) => self.look_up(*facts, arguments),
            Cond::Holds(Relation::Atom(predicate), arguments) => {
                self.read.insert(*predicate);
                let is_tied = |term: &&Term| matches!(term.summands[..], [it] if term.is_linear() && self.ties.contains_key(&it.variable));
                arguments.last().filter(|last| !is_tied(last)).into_iter().for_each(|it| self.isolate(*predicate, it));
            }
            Cond::Holds(..) => {}
            Cond::Not(inner) | Cond::AnyAdopted(inner) => self.walk(inner),
            Cond::And(parts) | Cond::Or(parts) => parts.iter().for_each(|part| self.walk(part)),
            Cond::Iff(left, right) => [left, right].into_iter().for_each(|part| self.walk(part)),
            Cond::Exists(variables, condition) => {
                self.bind(&Binder { variables, condition, order: Order::Any, live: Vec::new(), guards: Vec::new() });
            }
            // Each value counts, so none of these variables is tied.
            Cond::Count(_, condition, _) => self.walk(condition),
        }
    }

    /// Makes each value of the term a class of its own.
    fn isolate(&mut self, predicate: PredicateId, term: &Term) {
        if self.affords(predicate, 1) {
            let values = self.values(term);
            if self.affords(predicate, values.size()) {
                values.values().for_each(|value| self.cut(predicate, [value, value + 1]));
            }
        }
    }

    /// Cuts where `term` enters or leaves `domain`, whatever its other variables are.
    fn compare(&mut self, term: &Term, domain: &Domain) {
        if !term.is_linear() {
            return variables_of([term]).into_iter().for_each(|it| self.compare_by_trial(it, term, domain));
        }
        for &Summand { variable, factor } in &term.summands {
            let Some(tie) = self.ties.get(&variable).copied().filter(|tie| self.affords(tie.predicate, 1)) else {
                continue;
            };
            let rests = self.values(&term.clone().plus(-factor, &Term::variable(Sort::Number, variable)));
            if !self.affords(tie.predicate, rests.size().saturating_mul(domain.runs().len() as u64)) {
                continue;
            }
            let edges = domain.runs().iter().flat_map(|run| [i128::from(run.low), i128::from(run.high) + 1]);
            for (edge, rest) in edges.flat_map(|edge| rests.values().map(move |rest| (edge, i128::from(rest)))) {
                // The least value of the variable on the far side of `factor * variable + rest >= edge`.
                let floor = (rest - edge).div_euclid(factor.unsigned_abs().into());
                let start = if factor > 0 { -floor } else { floor + 1 };
                self.cut(tie.predicate, Value::try_from(start).map(|start| tie.cut_before(start)));
            }
        }
    }

    /// The same for any term: it tries each value of the variable, with all values of the others.
    fn compare_by_trial(&mut self, variable: VariableId, term: &Term, domain: &Domain) {
        let (Some(tie), variables) = (self.ties.get(&variable).copied(), &self.analysis.vocabulary.variables) else {
            return;
        };
        let mut others = variables_of([term]);
        others.retain(|&it| it != variable);
        let (own, domains) = (variables.domain(variable), variables.domains(&others));
        if !self.affords(tie.predicate, tuple_count(&domains).saturating_mul(own.size())) {
            return;
        }
        for rank in 0..tuple_count(&domains) {
            let (others, mut before) = (Assignment::of(&others, &tuple_at(&domains, rank)), None);
            let holds = |value| domain.contains(term.evaluate(&|it| others.get(it).unwrap_or(value)));
            let starts =
                own.values().filter(|&value| before.replace(holds(value)).is_some_and(|it| it != holds(value)));
            self.cut(tie.predicate, starts.map(|start| tie.cut_before(start)));
        }
    }

    /// Cuts between neighbours that are not in the same facts.
    fn look_up(&mut self, facts: FactsId, arguments: &[Term]) {
        let facts = &self.analysis.vocabulary.facts[facts];
        for (column, term) in arguments.iter().enumerate() {
            let ([Summand { variable, factor }], true) = (&term.summands[..], term.is_linear()) else { continue };
            let (variable, factor) = (*variable, *factor);
            let Some(tie) = self.ties.get(&variable).copied() else { continue };
            if !self.affords(tie.predicate, facts.len() as u64) {
                continue;
            }
            let mut rows = BTreeMap::<Value, Vec<_>>::new();
            for mut tuple in facts.tuples() {
                rows.entry((tuple.remove(column) - term.constant) * factor).or_default().push(tuple);
            }
            let starts = rows.keys().flat_map(|&value| [value, value + 1]);
            self.cut(
                tie.predicate,
                starts.filter(|it| rows.get(it) != rows.get(&(it - 1))).map(|it| tie.cut_before(it)),
            );
        }
    }

    /// At least the values that the term can have.
    fn values(&self, term: &Term) -> Domain {
        let (vocabulary, mut sums) = (&self.analysis.vocabulary, vec![term.constant]);
        if !term.is_linear() {
            return vocabulary.variables.range_of(term);
        }
        for Summand { variable, factor } in &term.summands {
            let own = match self.narrowed.get(variable) {
                Some(Narrowing::Field(values)) => values.clone(),
                Some(&Narrowing::Column(facts, column))
                    if self.fuel.burn(vocabulary.facts[facts].len() as u64).is_ok() =>
                {
                    Domain::from_values(Sort::Number, vocabulary.facts[facts].tuples().map(|tuple| tuple[column]))
                }
                _ => vocabulary.variables.domain(*variable).clone(),
            };
            if self.fuel.burn(own.size().saturating_mul(sums.len() as u64)).is_err() {
                let Run { low, high } = vocabulary.variables.bounds(term);
                return numbers(low, high);
            }
            sums = sums.iter().flat_map(|sum| own.values().map(move |value| sum + factor * value)).gather();
        }
        Domain::from_values(Sort::Number, sums)
    }

    /// Whether the input still has classes, after paying for work on them.
    fn affords(&mut self, input: PredicateId, steps: u64) -> bool {
        let Some(cuts) = self.cuts.get_mut(&input) else { return false };
        if cuts.is_some() && self.fuel.burn(steps).is_err() {
            *cuts = None;
        }
        cuts.is_some()
    }

    fn cut(&mut self, input: PredicateId, starts: impl IntoIterator<Item = Value>) {
        if let Some(Some(cuts)) = self.cuts.get_mut(&input) {
            cuts.extend(starts);
        }
    }
}

impl Tie {
    /// The cut of the place's values that parts the variable's values below `start` from the others.
    fn cut_before(self, start: Value) -> Value {
        if self.factor > 0 { self.constant.saturating_add(start) } else { (self.constant + 1).saturating_sub(start) }
    }
}

/// Whether just one of the terms has the variable, once and beside no other.
fn stands_alone(variable: VariableId, terms: &[Term]) -> bool {
    let mut uses = terms.iter().filter(|term| term.variables().any(|it| it == variable));
    matches!((uses.next(), uses.next()), (Some(term), None) if term.is_linear() && matches!(term.summands[..], [Summand { factor: 1 | -1, .. }]))
}
