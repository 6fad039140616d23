//! What a loop must still do to be fair and accepted.

use super::formula::FormulaId;
use crate::fairness::Label;
use crate::search::Graph;

/// The generalised Büchi conditions that are not met yet.
///
/// Each is met by a single state or edge. So a strongly connected component has a loop that meets them all
/// exactly if its states and inner edges together do.
pub(super) struct Acceptance {
    /// The agent always gets another turn.
    turn: bool,
    /// The weakly fair moves that were enabled in every state so far, and never made.
    moves: Vec<Label>,
    /// The promises that every edge so far has made; `None` before the first edge.
    promises: Option<Vec<FormulaId>>,
}

impl Acceptance {
    pub fn at(graph: &Graph, state: u32) -> Self {
        let moves = graph.labels_at(state).iter().copied().filter(|label| label.is_fair()).collect();
        Self { turn: true, moves, promises: None }
    }

    pub fn is_met(&self) -> bool {
        !self.depends_on_labels() && self.promises.as_ref().is_some_and(Vec::is_empty)
    }

    pub fn depends_on_labels(&self) -> bool {
        self.turn || !self.moves.is_empty()
    }

    pub fn advanced_by_state(&self, graph: &Graph, state: u32) -> bool {
        self.moves.iter().any(|&unmet| !is_enabled(graph, state, unmet))
    }

    pub fn advanced_by_label(&self, label: Label) -> bool {
        self.turn && label.is_turn() || label.is_fair() && self.moves.iter().any(|&unmet| label.satisfies(unmet))
    }

    pub fn advanced_by_promises(&self, promises: &[FormulaId]) -> bool {
        self.promises.as_ref().is_none_or(|unmet| unmet.iter().any(|unmet| !promises.contains(unmet)))
    }

    pub fn visit(&mut self, graph: &Graph, state: u32) {
        if !self.moves.is_empty() {
            self.moves.retain(|&unmet| is_enabled(graph, state, unmet));
        }
    }

    pub fn take(&mut self, label: Label, promises: &[FormulaId]) {
        self.turn &= !label.is_turn();
        self.moves.retain(|&unmet| !label.satisfies(unmet));
        self.promises.get_or_insert_with(|| promises.to_vec()).retain(|unmet| promises.contains(unmet));
    }
}

fn is_enabled(graph: &Graph, state: u32, fair_move: Label) -> bool {
    graph.labels_at(state).iter().any(|label| label.is_same_move(fair_move))
}
