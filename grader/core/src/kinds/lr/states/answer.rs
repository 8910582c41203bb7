//! A student's automaton.

use reference_engine::grammar::Symbol;

use crate::document::Location;
use crate::kinds::lr::items::Listing;
use crate::kinds::lr::names::Names;

#[derive(Default)]
pub struct Answer {
    pub names: Names,
    pub states: Vec<State>,
}

#[derive(Default)]
pub struct State {
    pub listing: Listing,
    pub edges: Vec<Edge>,
    /// Those that sentences may tell of. Reading ends by taking or dropping each.
    pub guesses: Vec<Edge>,
}

pub struct Edge {
    /// `None` for ε, and for a target beside a complete item.
    pub symbol: Option<Symbol>,
    pub is_on_epsilon: bool,
    pub target: usize,
    pub location: Location,
}
