//! What an `lr-states` answer leaves for the table that is built from it.

use std::collections::BTreeMap;

use reference_engine::grammar::{Symbol, TerminalSet};
use reference_engine::lr::Item;

use crate::marking::lr_belief::Numbering;

/// Items with their lookaheads.
pub type Items = BTreeMap<Item, TerminalSet>;

pub fn add_item(items: &mut Items, item: Item, lookaheads: &TerminalSet) {
    items.entry(item).or_insert_with(|| lookaheads.clone()).insert_all(lookaheads);
}

/// Left only by an answer with mistakes.
pub struct AutomatonBelief {
    pub numbering: Numbering,
    pub states: Vec<BelievedState>,
    /// The key's states that never arise in the student's automaton, each with the mistake that
    /// keeps it away. A state that they did not get round to is not among them.
    pub never_reached: BTreeMap<usize, usize>,
}

#[derive(Default)]
pub struct BelievedState {
    /// With the closure, also where only kernels were asked for.
    pub items: Items,
    pub transitions: Vec<(Symbol, usize)>,
    /// The index of each mistake in this state, with the symbol after the dot or on the transition.
    pub mistakes: Vec<(usize, Option<Symbol>)>,
}
