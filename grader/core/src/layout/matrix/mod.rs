//! A table with a name for each row and column, such as a parsing table or an automaton's moves.
//!
//! A kind says what its names look like in [`Axes`], and gets a [`Matrix`] from any of these:
//!
//! - a table below titles and a banner, either way round, with or without its corner, whose header
//!   may be repeated or followed by another, and whose row names may stand once for several lines;
//! - a line for each cell: `E,id,v`, `E,v,id`, `M[E, id] = v`, `E, id: v` or `f(+) = v`.
//!
//! ```text
//! let axes = Axes { clean, is_row, is_column, rows: RowNames::Fixed, may_turn: true };
//! let matrix = axes.read(block)?;
//! let headings: Vec<_> = matrix.columns.iter().map(|column| read(&column.text)).collect();
//! for row in &matrix.rows {
//!     for (column, cell) in &row.cells { ... }
//! }
//! used.absorb(matrix.used);
//! ```

mod chart;
mod filler;
pub mod grouped;
mod listed;
mod table;

use std::borrow::Cow;

use rustc_hash::FxHashSet;

pub use chart::Tokens;
pub use filler::Places;

use super::grid::{CellGrid, Test};
use crate::document::{Block, Body, Cell, Used};

/// The names that the rows and columns of a matrix may have.
#[derive(Clone, Copy)]
pub struct Axes<'a> {
    /// Undoes the markup of a line, before it is searched for statements.
    pub clean: &'a dyn for<'t> Fn(&'t str) -> Cow<'t, str>,
    /// For open rows, whether the text looks like a name, as `I3` does.
    pub is_row: Test<'a>,
    /// Symbols, and other headings that the kind reads, such as `ACTION` or `final?`.
    pub is_column: Test<'a>,
    pub rows: RowNames<'a>,
    /// Whether a table with its rows as columns can be told from one that is upright.
    pub may_turn: bool,
}

#[derive(Clone, Copy)]
pub enum RowNames<'a> {
    /// The exercise gives them, and a row with another name is not claimed.
    Fixed,
    /// The student chooses them, as for states, or gives none. `is_entry` tells what is no name
    /// for certain, such as `r2`.
    Open { is_entry: Test<'a> },
}

#[derive(Default)]
pub struct Matrix<'b> {
    /// In the order written, without the column of row names. Each header adds its own, so a name
    /// may come twice.
    pub columns: Vec<Name<'b>>,
    /// One for each line, so a name may come twice.
    pub rows: Vec<Row<'b>>,
    /// The corner, the banner, the known names, and the cells whose row and column are known. Open
    /// rows count as known here. A kind claims whatever else it reads.
    pub used: Used,
    /// Whether it had a line for each cell, and no header.
    pub is_listed: bool,
}

#[derive(Clone)]
pub struct Name<'b> {
    /// Empty for a column without a heading, and for the rows of a table that names none.
    pub text: Cow<'b, str>,
    /// Where it stands. For a row without a name, its first cell.
    pub cell: Option<&'b Cell>,
    /// Whether `is_row` or `is_column` took it.
    pub is_known: bool,
}

pub struct Row<'b> {
    pub name: Name<'b>,
    /// The number of lines between it and its header.
    pub index: usize,
    /// Each cell, empty or not, with the index of its column.
    pub cells: Vec<(usize, Cow<'b, Cell>)>,
}

impl Axes<'_> {
    /// The reading of a block that places the most cells. `None` if there is neither a header nor
    /// a named cell.
    pub fn read<'b>(&self, block: &'b Block) -> Option<Matrix<'b>> {
        match block.body {
            Body::Lines | Body::Pairs | Body::Figure => listed::read(self, &block.rows),
            Body::Grid | Body::Keyed | Body::Records => self.read_rows(&block.rows),
        }
    }

    /// As [`read`](Self::read), for rows that were joined or cut anew.
    pub fn read_rows<'b>(&self, rows: &'b [Vec<Cell>]) -> Option<Matrix<'b>> {
        let grid = CellGrid::new(rows);
        let upright = self.names_alone(rows).or_else(|| table::read(self, grid));
        if upright.as_ref().is_some_and(Matrix::is_beyond_doubt) {
            return upright;
        }
        let turned = grid.turned().filter(|_| self.may_turn).and_then(|it| table::read(self, it));
        // Of equals the last is taken.
        let readings = [turned, upright, listed::read(self, rows)].into_iter().flatten();
        readings.max_by_key(Matrix::placed)
    }

    /// A blank form in TOML names its rows, and no column.
    fn names_alone<'b>(&self, rows: &[Vec<Cell>]) -> Option<Matrix<'b>> {
        let mut matrix = Matrix::default();
        let is_name = |cell: &Cell| cell.text.is_empty() || (self.is_row)(&cell.text);
        let is_form = rows.iter().all(|row| matches!(&row[..], [only] if is_name(only)));
        matrix.used.claim_all(rows.iter().flatten().take_while(|_| is_form));
        (is_form && !self.is_open()).then_some(matrix)
    }

    fn is_open(&self) -> bool {
        matches!(self.rows, RowNames::Open { .. })
    }
}

impl<'b> Matrix<'b> {
    /// The cells that hold text, each with the names of its row and its column.
    pub fn entries(&self) -> impl Iterator<Item = (&Name<'b>, &Name<'b>, &Cell)> {
        self.rows.iter().flat_map(|row| {
            let filled = row.cells.iter().filter(|(_, cell)| !cell.text.is_empty());
            filled.map(|(column, cell)| (&row.name, &self.columns[*column], &**cell))
        })
    }

    /// Whether all names are known and differ, so that no other reading need be tried. A header
    /// alone is a blank form, but one row may be the column of a turned table.
    fn is_beyond_doubt(&self) -> bool {
        let mut seen = FxHashSet::default();
        self.columns.len() > 1
            && self.rows.len() != 1
            && self.columns.iter().all(|column| column.is_known)
            && self.rows.iter().all(|row| row.name.is_known && seen.insert(&row.name.text))
    }

    /// The filled places of which both names are known, and those of which the column is.
    fn placed(&self) -> (usize, usize) {
        let headed = self.entries().filter(|(_, column, _)| column.is_known);
        let places: FxHashSet<_> =
            headed.map(|(row, column, _)| (row.is_known, &row.text, &column.text)).collect();
        (places.iter().filter(|place| place.0).count(), places.len())
    }
}

#[cfg(test)]
mod tests;
