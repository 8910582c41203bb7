//! What a student's LR item sets and table hold, for the questions that follow them.

use std::collections::BTreeMap;

use reference_engine::grammar::{ProductionId, Symbol};
use reference_engine::lr::Method;

/// The states of one answer. Each is known by its index in these lists.
#[derive(Clone)]
pub struct Numbering {
    /// All methods but `Lr1` have the same states in the key.
    pub method: Method,
    /// As [`crate::lexicon::states::state_name`] gives them.
    pub names: Vec<String>,
    /// The number of the key's state that each was matched to. Copies share one.
    pub to_key: Vec<Option<usize>>,
}

/// An entry of a student's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Move {
    /// A shift or a goto, to one of the student's states.
    To(usize),
    Reduce(ProductionId),
    Accept,
}

/// The belief that an `lr-table` answer leaves.
pub struct TableBelief {
    pub numbering: Numbering,

    /// By state and symbol. A reduce in an Action column stands under every terminal, and a shift
    /// of the end marker into a state that only accepts stands as `Accept`.
    pub cells: BTreeMap<(usize, Symbol), Vec<Move>>,
    /// The index of the mistake in each cell that differs from the key's, empty cells included.
    pub mistakes: BTreeMap<(usize, Symbol), usize>,
}
