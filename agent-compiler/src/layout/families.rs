//! Which families of typed goals get code of their own, and their conditions for a word of members at once.
//! The runtime's `Family` defines the terms.

use super::query::{Row, Search};
use super::row::Stretch;
use super::{Order, Planner, Width};
use crate::analyse::Analysis;
use crate::gather::Gather;
use crate::logic::cond::{Cond, Relation};
use crate::logic::facts::tuple_count;
use crate::logic::variables::{number, term_of};
use crate::model::{Optimize, Program, Term, TypedGoalId, Value, VariableId};
use std::collections::BTreeSet;

/// The runtime's `for_each_rank!` has this many turns.
const MOST_RANKS: usize = 8;
/// Each family, and each method of a regular one, adds a copy of the goal rules for rustc to optimise.
const MOST_COPIES: usize = 48;
/// A shorter row is not worth an index that would turn a condition into bit operations.
const SHORTEST_SIEVED_ROW: u64 = 4;
/// An `exists` over more tuples is left to each member.
const MOST_UNITED_ROWS: u64 = 64;

/// The first families, as many as the budget allows. The runtime reads the rest from the tables.
pub struct Specialised {
    pub families: Vec<Family>,
    /// How many bits the tried methods of those families take beyond one each.
    pub padding: u64,
}

pub struct Family {
    pub id: TypedGoalId,
    /// The numbers of the rules that serve any member.
    pub rules: BTreeSet<usize>,
    /// The method of each rank, if the family is regular.
    pub ranks: Option<Vec<Rank>>,
    /// That of the families before it.
    pub padding: u64,
}

pub struct Rank {
    pub rule: usize,
    /// Its identifying values, as terms of the family's parameters.
    pub values: Vec<Term>,
    /// Counted from the member's first entry.
    pub entry: usize,
    /// The bit that tells whether the first member has tried it.
    pub first_tried: u64,
}

impl Specialised {
    pub fn choose(program: &Program, analysis: &Analysis) -> Self {
        let (tables, mut chosen, mut copies) = (&analysis.methods, Self { families: Vec::new(), padding: 0 }, 0);
        // A lane's own goals are few, and are scanned.
        let pays = program.options.optimize != Optimize::Size && !program.has_lanes();
        for (id, goal) in program.typed_goals.iter().filter(|_| pays) {
            let block = &analysis.vocabulary.typed[id];
            let methods = tables.first_method[block.first as usize]..tables.first_method[block.end() as usize];
            let rules: BTreeSet<_> = tables.methods[methods.clone()].iter().map(|method| method.number).gather();
            let (mut ranks, padding) = (ranks(analysis, id, &goal.parameters), chosen.padding);
            copies += 1 + ranks.as_ref().map_or(rules.len(), Vec::len);
            if copies > MOST_COPIES {
                break;
            }
            let members = block.end() - block.first;
            for (rank, first) in ranks.iter_mut().flatten().zip((methods.start as u64..).step_by(members as usize)) {
                // rustc reads bits that straddle two words with one load, which has to wait for the stores of both.
                rank.first_tried = first + chosen.padding;
                if rank.first_tried % 64 + members > 64 {
                    rank.first_tried = rank.first_tried.next_multiple_of(64);
                }
                chosen.padding = rank.first_tried - first;
            }
            chosen.families.push(Family { id, rules, ranks, padding });
        }
        chosen
    }
}

/// Fits each identifying value to a constant, or to a parameter plus a constant, on all members.
fn ranks(analysis: &Analysis, id: TypedGoalId, parameters: &[VariableId]) -> Option<Vec<Rank>> {
    let (tables, block) = (&analysis.methods, &analysis.vocabulary.typed[id]);
    let methods_of =
        |goal: u64| &tables.methods[tables.first_method[goal as usize]..tables.first_method[goal as usize + 1]];
    let entry_of = |goal: u64, rank: usize| methods_of(goal)[rank].entry - tables.first_entry[goal as usize];
    let (goals, pattern) = (block.first..block.end(), methods_of(block.first));
    let is_alike = |goal| {
        let is_same = |rank: usize| {
            methods_of(goal)[rank].number == pattern[rank].number && entry_of(goal, rank) == entry_of(block.first, rank)
        };
        methods_of(goal).len() == pattern.len() && (0..pattern.len()).all(is_same)
    };
    if pattern.len() > MOST_RANKS || !goals.clone().all(is_alike) {
        return None;
    }
    let tuples: Vec<_> = goals.clone().map(|goal| block.tuple(goal)).gather();
    let fit = |rank: usize, place: usize| {
        let term_with = |column: Option<usize>| {
            let rest = |(goal, tuple): (u64, &Vec<Value>)| {
                methods_of(goal)[rank].values[place] - column.map_or(0, |column| tuple[column])
            };
            let mut rests = goals.clone().zip(&tuples).map(rest);
            let constant = rests.next().filter(|&first| rests.all(|it| it == first))?;
            Some(column.iter().fold(number(constant), |sum, &column| sum.plus(1, &term_of(parameters[column]))))
        };
        term_with(None).or_else(|| (0..parameters.len()).map(Some).find_map(term_with))
    };
    let rank = |rank: usize| {
        let values = (0..pattern[rank].values.len()).map(|place| fit(rank, place)).gather::<Option<_>>()?;
        Some(Rank { rule: pattern[rank].number, values, entry: entry_of(block.first, rank), first_tried: 0 })
    };
    (0..pattern.len()).map(rank).gather()
}

/// A condition for a word of a variable's values, in three-valued logic. As the runtime's `Truth`.
pub enum Truth {
    Unknown,
    Exactly(Row),
    Not(Box<Truth>),
    And(Vec<Truth>),
    Or(Vec<Truth>),
    /// The union of `each` over what the search finds, which is at most `turns` tuples.
    Union {
        search: Search,
        each: Box<Truth>,
        turns: u64,
    },
}

/// The members of one row of a family.
pub struct Members(Stretch);

impl Members {
    /// Counts the row's words, if there are several.
    pub fn word_counter(&self) -> Option<VariableId> {
        self.0.chunk
    }
}

impl Planner<'_> {
    /// `None` if the values of the family's `last` parameter do not line up with the bits of a word.
    pub fn members(&mut self, last: VariableId) -> Option<Members> {
        let domain = self.variables.domain(last);
        (domain.is_contiguous() && domain.size() >= SHORTEST_SIEVED_ROW)
            .then(|| Members(self.stretch_over(last, Width::U64)))
    }

    pub fn truth(&mut self, cond: &Cond, members: &Members) -> Truth {
        let Members(stretch) = members;
        if let Some(row) = self.row(cond, stretch).or_else(|| self.view_row(cond, stretch)) {
            return Truth::Exactly(row);
        }
        let mut all = |parts: &[Cond]| parts.iter().map(|part| self.truth(part, members)).gather();
        match cond {
            Cond::And(parts) => Truth::And(all(parts)),
            Cond::Or(parts) => Truth::Or(all(parts)),
            Cond::Not(inner) => Truth::Not(Box::new(self.truth(inner, members))),
            Cond::Exists(variables, body) => self.union(variables, body, members),
            _ if !cond.mentions(stretch.variable) && self.reads_only_tables(cond) => {
                Truth::Exactly(Row::AllIf(self.test(cond)))
            }
            _ => Truth::Unknown,
        }
    }

    /// For a test such as `level(t, n) && n < 20`, which no bit operation makes.
    fn view_row(&mut self, cond: &Cond, stretch: &Stretch) -> Option<Row> {
        let is_own = cond.free_variables() == BTreeSet::from([stretch.variable]);
        let cond =
            self.maintainable(Some(cond).filter(|it| is_own && matches!(it, Cond::Exists(..) | Cond::Holds(..)))?)?;
        let view = self.propose(stretch.variable, &cond, stretch.values.size())?;
        let view = self.keep(view)?;
        self.table_row(view, &[term_of(stretch.variable)], stretch)
    }

    /// `exists w { idle(w) && skilled(w, j) }` is the union of the rows `skilled(w, _)` of those `w` that are idle.
    fn union(&mut self, variables: &[VariableId], body: &Cond, members: &Members) -> Truth {
        let turns = tuple_count(&self.variables.domains(variables));
        let is_nested =
            body.contains(&mut |part| matches!(part, Cond::Exists(..)) && self.row(part, &members.0).is_none());
        if turns > MOST_UNITED_ROWS || is_nested || !self.reads_only_tables(body) {
            return Truth::Unknown;
        }
        let (each, shared): (Vec<_>, Vec<_>) =
            body.conjuncts().iter().cloned().partition(|part| part.mentions(members.0.variable));
        let (search, each) =
            (self.search(variables, &Cond::all(shared), Order::Any), self.truth(&Cond::all(each), members));
        if matches!(each, Truth::Unknown) { each } else { Truth::Union { search, each: Box::new(each), turns } }
    }

    /// A function or a diagram takes an unknown time, and must not be asked about values outside its types.
    fn reads_only_tables(&self, cond: &Cond) -> bool {
        !cond.reads(|relation: Relation| self.tables.primary(relation).is_none())
    }
}
