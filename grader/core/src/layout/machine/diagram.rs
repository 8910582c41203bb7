//! An automaton as it was written.

use super::names::Role;
use crate::document::Location;

/// An automaton in its author's own names.
#[derive(Clone, Debug, Default)]
pub struct Diagram {
    pub states: Vec<State>,
    /// What moves are taken on, as written. A label may have no move.
    pub labels: Vec<String>,
    pub moves: Vec<Move>,
    /// Whether the labels head the columns of a table.
    pub has_columns: bool,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    pub name: String,
    /// The set of NFA states that it stands for, if that is written beside its name.
    pub set: Option<String>,
    pub is_start: bool,
    pub is_final: bool,
    /// False for a state that is only ever named as a target.
    pub has_row: bool,
    pub location: Location,
}

impl State {
    pub(super) fn has(&self, role: Role) -> bool {
        if role == Role::Start { self.is_start } else { self.is_final }
    }
}

/// The numbers index the diagram's states and labels.
#[derive(Clone, Debug)]
pub struct Move {
    pub from: usize,
    pub label: usize,
    pub to: usize,
    pub location: Location,
}

/// How well a text does as the label of a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Label {
    No,
    /// It could be a symbol, though not as the question spells one.
    Possible,
    Known,
}

pub(super) type Judge<'a> = &'a dyn Fn(&str) -> Label;
