//! What explanations need to know of a program: each part of each condition, in the user's words and as logic.
//!
//! The compiler puts it in the generated module as one byte string, which costs rustc next to nothing and reaches a
//! binary only if something reads it. This crate is an implementation detail of `dribble-agent`.
#![doc(hidden)]
#![allow(missing_docs)]

mod logic;
mod wire;

pub use logic::*;
pub use wire::Wire;
use wire::{wire_enums, wire_structs};

wire_structs! {
    #[derive(Default)]
    struct Outline {
        name: String,
        selects_at_random: bool,
        names: Vec<String>,
        files: Vec<String>,
        domains: Vec<Domain>,
        variables: Vec<Variable>,
        relations: Vec<Relation>,
        /// By their numbers at run time.
        rules: Vec<Rule>,
        actions: Vec<Action>,
        events: Vec<Item>,
        plans: Vec<Item>,
        /// By the number of their shape, the steps that are neither actions nor abstract plans.
        shapes: Vec<Shape>,
        typed_goals: Vec<TypedGoal>,
        /// Of each law, what it says of closed atoms alone.
        laws: Vec<Clause>,
        sentences: Vec<Sentence>,
        /// The laws and sentences over open atoms.
        statements: Vec<Statement>,
        /// Their ground parts, in the groups that open atoms connect.
        groups: Vec<Vec<Axiom>>,
        /// The variables that stand for the parameter of an `agent` item.
        identities: Vec<VariableId>,
    }

    /// The program's text, for a page that shows it.
    #[derive(Default)]
    struct Listing { docs: Vec<String>, texts: Vec<Text> }

    struct Text { file: String, first_line: usize, text: String }

    #[derive(Clone, Copy)]
    struct Place { file: usize, line: usize }

    /// What the user wrote, and where.
    struct Words { text: String, place: Place }

    struct Item { name: String, place: Place, last_line: usize }

    /// One of the parts that `&&` joins.
    struct Clause {
        words: Words,
        kind: ClauseKind,
        holds: Cond,
        /// Its free variables.
        variables: Vec<VariableId>,
    }

    struct Rule {
        item: Item,
        kind: RuleKind,
        /// The place of its lane among the items, where the main lane is first.
        lane: usize,
        variables: Vec<VariableId>,
        /// How many of a method's variables identify it.
        identifying: usize,
        head: Option<Head>,
        /// A method's κ is believed.
        subgoal: Option<Clause>,
        /// The condition, then that the body is within its types.
        clauses: Vec<Clause>,
        preference: Option<Preference>,
        has_do: bool,
    }

    /// `by lowest` or `by highest`.
    struct Preference {
        words: Words,
        is_highest: bool,
        term: Term,
        /// The variables for the term's `count`s, and the condition that gives them their values.
        totals: Vec<VariableId>,
        counts: Cond,
    }

    struct Head {
        patterns: Vec<Pattern>,
        /// Once the patterns' fields have their values.
        matches: Clause,
    }

    struct Pattern { shape: ShapeKey, fields: Vec<VariableId> }

    struct Action {
        item: Item,
        parameters: Vec<VariableId>,
        locals: Vec<VariableId>,
        precondition: Vec<Clause>,
        /// That an added atom is within its types, for each effect that always adds one.
        additions: Vec<Clause>,
    }

    /// Steps that differ only in their values.
    struct Shape {
        fields: Vec<VariableId>,
        /// The variables of a `wait`'s own.
        locals: Vec<VariableId>,
        /// A `wait`'s condition, over the fields.
        clauses: Vec<Clause>,
        sites: Vec<Site>,
    }

    /// A place where a step is written.
    struct Site {
        words: Words,
        /// The shape's fields, in terms of the variables of this place.
        fields: Vec<Term>,
        /// This place's words for each of the shape's clauses.
        clauses: Vec<Words>,
    }

    struct TypedGoal {
        item: Item,
        lane: usize,
        parameters: Vec<VariableId>,
        believed: Clause,
        /// Its `unless` or `when`.
        trigger: Option<Clause>,
    }

    struct Sentence { atom: u64, text: String }

    struct Statement { words: Words, is_law: bool }

    /// That of a sentence is true while the sentence is not held.
    struct Axiom { statement: usize, holds: Ground }
}

wire_enums! {
    #[derive(Clone, Copy, PartialEq, Eq)]
    enum RuleKind { React, Revise, Goal, Method, Recover }

    #[derive(Clone, Copy, PartialEq, Eq)]
    enum ShapeKey {
        Action { number: usize },
        Plan { number: usize },
        Other { number: usize },
    }

    enum ClauseKind {
        Condition,
        /// `G(f)`, with the test of `B(f)`.
        Goal { believed: Cond },
        /// The rule has not fired for the atom after a `new`. An earlier clause, in the same words, has the atom.
        New,
        /// A step or an effect has arguments within their types.
        Types,
        /// The term after `by` has a value.
        Value,
    }
}

impl RuleKind {
    /// The word that starts its item.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::React => "react",
            Self::Revise => "revise",
            Self::Goal => "rule",
            Self::Method => "method",
            Self::Recover => "recover",
        }
    }
}
