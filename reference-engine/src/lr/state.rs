//! One state of an LR automaton.

use super::ItemSet;
use crate::grammar::ids::id_type;
use crate::grammar::{ProductionId, Symbol, TerminalSet};

id_type! {
    /// A state of one LR automaton. Its index is its number, and 0 is the start.
    StateId
}

#[derive(Clone, Debug)]
pub(super) struct State {
    /// Sorted by item.
    pub(super) kernel: ItemSet,
    /// Sorted by [`rank`].
    pub(super) transitions: Vec<(Symbol, StateId)>,
    /// The productions of the complete items but the goal, in order, with their lookaheads.
    pub(super) complete: Vec<(ProductionId, TerminalSet)>,
    /// The transition by which it was first reached, which ends a shortest path to it.
    pub(super) parent: Option<(StateId, Symbol)>,
}

impl State {
    pub(super) fn place_of(&self, symbol: Symbol) -> Option<usize> {
        self.transitions.binary_search_by_key(&rank(symbol), |known| rank(known.0)).ok()
    }

    pub(super) fn successor(&self, symbol: Symbol) -> Option<StateId> {
        self.place_of(symbol).map(|place| self.transitions[place].1)
    }
}

pub(super) fn rank(symbol: Symbol) -> (bool, usize) {
    match symbol {
        Symbol::Nonterminal(nonterminal) => (false, nonterminal.index()),
        Symbol::Terminal(terminal) => (true, terminal.index()),
    }
}
