//! Rows and columns either way round, and the one way to find their header.
//!
//! ```text
//! let grid = CellGrid::new(&block.rows);
//! let header = grid.header(&is_heading, &is_row_name)?;    // below any titles
//! let across = grid.turned();                              // the same cells, and no copy
//! ```

use rustc_hash::FxHashSet;

use crate::document::{Block, Body, Cell};

/// Whether a text, as it stands in a cell, is a name of some sort.
pub type Test<'a> = &'a dyn Fn(&str) -> bool;

/// How many lines of several cells are tried as the header. Titles do not count.
const MOST_HEADER_TRIES: usize = 16;
/// Turning pads short rows, so a ragged table is turned only if it stays this small, or grows by
/// no more than `MOST_PADDING` times.
const MOST_PADDED_CELLS: usize = 100_000;
const MOST_PADDING: usize = 4;

/// A borrowed table, whose lines are its rows or, once it is turned, its columns.
#[derive(Clone, Copy)]
pub struct CellGrid<'b> {
    rows: &'b [Vec<Cell>],
    /// The number of lines.
    height: usize,
    is_turned: bool,
}

/// One line of a [`CellGrid`].
#[derive(Clone, Copy)]
pub struct Line<'b> {
    grid: CellGrid<'b>,
    pub at: usize,
}

/// A line that may name the columns.
#[derive(Clone, Copy, Debug)]
pub struct Header {
    pub at: usize,
    /// The different headings in it.
    pub known: usize,
    /// The other cells, apart from the first, which may be a corner.
    pub unknown: usize,
}

impl<'b> CellGrid<'b> {
    pub fn new(rows: &'b [Vec<Cell>]) -> Self {
        Self { rows, height: rows.len(), is_turned: false }
    }

    /// The columns as lines, without the titles above the table. `None` if it is too ragged.
    pub fn turned(self) -> Option<Self> {
        let is_wide = |line: &Line| line.filled().any(|(column, _)| column > 0);
        let top = Self::new(self.rows).lines().find(is_wide).map_or(0, |line| line.at);
        let rows = &self.rows[top..];
        let height = rows.iter().map(Vec::len).max()?;
        let most = MOST_PADDED_CELLS.max(MOST_PADDING * rows.iter().map(Vec::len).sum::<usize>());
        (height.saturating_mul(rows.len()) <= most).then_some(Self {
            rows,
            height,
            is_turned: true,
        })
    }

    pub fn line(self, at: usize) -> Line<'b> {
        Line { grid: self, at }
    }

    pub fn lines(self) -> impl DoubleEndedIterator<Item = Line<'b>> + ExactSizeIterator + Clone {
        (0..self.height).map(move |at| self.line(at))
    }

    /// A copy in which each line is a row, with empty cells where a turned row was short.
    pub fn to_rows(self) -> Vec<Vec<Cell>> {
        self.lines().map(Line::to_cells).collect()
    }

    /// The line with the most headings, of those above the first row of the body.
    pub fn header(self, is_heading: Test, is_row: Test) -> Option<Header> {
        let (mut best, mut tries) = (None::<Header>, 0);
        for line in self.lines() {
            let Some((_, first)) = line.filled().next() else { continue };
            let is_settled = |best: Header| {
                best.known > 1 || best.unknown == 0 && self.line(best.at).width() > 1
            };
            tries += usize::from(line.is_wide());
            if tries > MOST_HEADER_TRIES || best.is_some_and(is_settled) && is_row(&first.text) {
                break;
            }
            let header = line.as_header(is_heading);
            best = header.filter(|it| best.is_none_or(|best| it.score() > best.score())).or(best);
        }
        best
    }
}

impl Header {
    fn score(self) -> (bool, isize) {
        (self.known > 1, self.known.cast_signed() - self.unknown.cast_signed())
    }
}

impl<'b> Line<'b> {
    pub fn get(self, column: usize) -> Option<&'b Cell> {
        let (row, column) = if self.grid.is_turned { (column, self.at) } else { (self.at, column) };
        self.grid.rows.get(row)?.get(column)
    }

    /// Empty where there is no cell.
    pub fn text(self, column: usize) -> &'b str {
        self.get(column).map_or("", |cell| &cell.text)
    }

    /// Every cell with its column.
    pub fn cells(self) -> impl DoubleEndedIterator<Item = (usize, &'b Cell)> + Clone {
        (0..self.length()).filter_map(move |column| Some((column, self.get(column)?)))
    }

    /// The cells that hold text.
    pub fn filled(self) -> impl DoubleEndedIterator<Item = (usize, &'b Cell)> + Clone {
        self.cells().filter(|(_, cell)| !cell.text.is_empty())
    }

    /// The columns up to the last that is filled.
    pub fn width(self) -> usize {
        self.filled().next_back().map_or(0, |(column, _)| column + 1)
    }

    /// Whether it has several filled cells, unlike a title.
    pub fn is_wide(self) -> bool {
        self.filled().nth(1).is_some()
    }

    /// Whether it says the same as another, as a header does on each printed page.
    pub fn repeats(self, other: Self) -> bool {
        let texts = |line: Self| line.filled().map(|(column, cell)| (column, &cell.text));
        texts(self).eq(texts(other))
    }

    /// `None` if it has no heading, or more than twice as many other cells.
    pub fn as_header(self, is_heading: Test) -> Option<Header> {
        let (mut known, mut unknown) = (FxHashSet::default(), FxHashSet::default());
        for (index, (_, cell)) in self.filled().enumerate() {
            if is_heading(&cell.text) {
                known.insert(&cell.text);
            } else if index > 0 {
                unknown.insert(&cell.text);
            }
        }
        let (known, unknown) = (known.len(), unknown.len());
        (known > 0 && 2 * known >= unknown).then_some(Header { at: self.at, known, unknown })
    }

    pub fn to_cells(self) -> Vec<Cell> {
        let Some((_, first)) = self.cells().next() else { return Vec::new() };
        let cell = |column| self.get(column).cloned().unwrap_or_else(|| first.with_text(""));
        (0..self.length()).map(cell).collect()
    }

    fn length(self) -> usize {
        let CellGrid { rows, is_turned, .. } = self.grid;
        if is_turned { rows.len() } else { rows.get(self.at).map_or(0, Vec::len) }
    }
}

/// Each column as a row, with empty cells where a row is short. Titles stay, in the first.
pub fn columns_of(rows: &[Vec<Cell>]) -> Vec<Vec<Cell>> {
    let height = rows.iter().map(Vec::len).max().unwrap_or(0);
    CellGrid { rows, height, is_turned: true }.to_rows()
}

/// The rows of a table that may go on from the one before it, without a header of its own.
pub fn headless_rows(block: &Block) -> &[Vec<Cell>] {
    if block.body == Body::Grid { &block.rows } else { &[] }
}
