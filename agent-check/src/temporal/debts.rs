//! What a loop must still do to be fair and accepted.

use super::formula::FormulaId;
use crate::search::Graph;
use crate::space::Label;

/// Each debt is paid by a single state or edge. So a strongly connected component has a loop that pays them all
/// exactly if its states and inner edges together do.
pub(super) struct Debts {
    /// The agent always gets another turn.
    turn: bool,
    /// The weakly fair moves that were possible in every state so far, and never made.
    moves: Vec<Label>,
    /// The promises that every edge so far has made; `None` before the first edge.
    promises: Option<Vec<FormulaId>>,
}

impl Debts {
    pub fn at(graph: &Graph, state: u32) -> Self {
        let moves = graph.labels_at(state).iter().copied().filter(|label| label.is_fair()).collect();
        Self { turn: true, moves, promises: None }
    }

    pub fn are_paid(&self) -> bool {
        !self.depend_on_labels() && self.promises.as_ref().is_some_and(Vec::is_empty)
    }

    pub fn depend_on_labels(&self) -> bool {
        self.turn || !self.moves.is_empty()
    }

    pub fn eased_by_state(&self, graph: &Graph, state: u32) -> bool {
        self.moves.iter().any(|owed| !graph.labels_at(state).contains(owed))
    }

    pub fn eased_by_label(&self, label: Label) -> bool {
        self.turn && label.is_turn() || label.is_fair() && self.moves.contains(&label)
    }

    pub fn eased_by_promises(&self, promises: &[FormulaId]) -> bool {
        self.promises.as_ref().is_none_or(|owed| owed.iter().any(|owed| !promises.contains(owed)))
    }

    pub fn visit(&mut self, graph: &Graph, state: u32) {
        if !self.moves.is_empty() {
            self.moves.retain(|owed| graph.labels_at(state).contains(owed));
        }
    }

    pub fn take(&mut self, label: Label, promises: &[FormulaId]) {
        self.turn &= !label.is_turn();
        self.moves.retain(|&owed| owed != label);
        self.promises.get_or_insert_with(|| promises.to_vec()).retain(|owed| promises.contains(owed));
    }
}
