//! Answers as plain text in a few shapes. Keys, templates, reports and the worksheet are written
//! from these, once per shape, and never know the kind of question.

mod grid;
mod picture;

use serde::{Deserialize, Serialize};

pub use grid::{Entry, Grid, Position};
pub use picture::{Edge, Graph, Node, Picture, Tree};

/// A key, or a blank to fill in.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "shape", rename_all = "kebab-case")]
pub enum Form {
    /// `E = ["(", "id"]`. A row is `None` until it is answered; an empty set is an answer.
    Sets {
        header: [String; 2],
        rows: Vec<(String, Option<Vec<String>>)>,
    },
    /// `A = true`.
    Verdicts {
        header: [String; 2],
        rows: Vec<(String, Option<bool>)>,
    },
    Table(Table),
    /// `[states.0]` with `items` and `goto`. A blank has no states.
    ItemSets {
        states: Vec<ItemSet>,
        transitions: bool,
    },
    Machine(Machine),
    /// `steps = [{ stack = "0", action = "s5" }]` under the name `field`. With a single column it
    /// is a list of strings. A blank has no rows.
    Steps {
        field: String,
        columns: Vec<String>,
        rows: Vec<Vec<String>>,
    },
    /// Named values: `handle = "id"`, `phrases = [...]`, `grammar = """..."""`.
    Fields {
        fields: Vec<(String, Value)>,
    },
}

/// `[table.0]` with `id = "s5"`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    /// The heading of the column that names the rows.
    pub corner: String,
    pub columns: Vec<String>,
    /// Each row's name, then the entries of each of its cells.
    pub rows: Vec<(String, Vec<Vec<String>>)>,
    /// What stands between the entries of one cell in a grid.
    pub separator: String,
    /// Whether the student chooses the rows, as with states. A blank then has none.
    pub open: bool,
}

/// A table that may have millions of cells, most of them empty. Its rows are named by their numbers,
/// and made on demand.
pub struct SparseTable<'a> {
    /// All but the rows.
    pub frame: Table,
    pub rows: usize,
    pub row: Box<dyn Fn(usize) -> SparseRow + Sync + 'a>,
}

/// Each entry with its column, from left to right.
pub type SparseRow = Vec<(usize, String)>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ItemSet {
    pub name: String,
    /// Each item, with the symbol after its dot.
    pub items: Vec<(String, Option<String>)>,
    /// Each transition's symbol and target.
    pub goto: Vec<(String, String)>,
}

/// A finite automaton: `start = "A"`, `final = ["E"]`, `moves.A = { a = "B" }`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Machine {
    pub start: String,
    pub finals: Vec<String>,
    pub moves: Table,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Value {
    Line(String),
    /// Text of several lines, such as a grammar.
    Text(String),
    List(Vec<String>),
    Verdict(Option<bool>),
}

impl Form {
    /// The same form with nothing filled in. It does not give away the number of states or steps.
    pub fn blank(&self) -> Self {
        let mut blank = self.clone();
        match &mut blank {
            Self::Sets { rows, .. } => rows.iter_mut().for_each(|row| row.1 = None),
            Self::Verdicts { rows, .. } => rows.iter_mut().for_each(|row| row.1 = None),
            Self::Table(table) => table.clear(),
            Self::ItemSets { states, .. } => states.clear(),
            Self::Machine(machine) => {
                machine.start.clear();
                machine.finals.clear();
                machine.moves.clear();
            }
            Self::Steps { rows, .. } => rows.clear(),
            Self::Fields { fields } => fields.iter_mut().for_each(|field| field.1.clear()),
        }
        blank
    }
}

impl Table {
    fn clear(&mut self) {
        if self.open {
            self.rows.clear();
        }
        let cells = self.rows.iter_mut().flat_map(|row| &mut row.1);
        cells.for_each(Vec::clear);
    }
}

impl Value {
    fn clear(&mut self) {
        match self {
            Self::Line(text) | Self::Text(text) => text.clear(),
            Self::List(members) => members.clear(),
            Self::Verdict(verdict) => *verdict = None,
        }
    }
}
