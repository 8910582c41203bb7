//! What the readers of tables have in common.

use crate::document::{Block, Body, Cell};
use crate::lexicon::signs::{is_among, is_nothing};
use crate::lexicon::verdicts;
use crate::notation::clean;

/// Rows of one block beyond these are not read as sets or as a table with fixed names.
pub const MOST_ROWS: usize = 10_000;
/// A table with more cells than this is read only the way round that it is written.
const MOST_TURNED_CELLS: usize = 100_000;

/// The table with its rows as columns. It is empty if the table is too large.
pub fn transposed(table: &[Vec<Cell>]) -> Vec<Vec<Cell>> {
    let width = table.iter().map(Vec::len).max().unwrap_or(0);
    // A title above the table would become a column.
    let table = &table[table.iter().position(|row| row.len() > 1).unwrap_or(0)..];
    if width * table.len() > MOST_TURNED_CELLS {
        return Vec::new();
    }
    columns_of(table)
}

/// Each column as a row, with empty cells where a row is short.
pub fn columns_of(table: &[Vec<Cell>]) -> Vec<Vec<Cell>> {
    let rows = table.iter().filter(|row| !row.is_empty());
    let width = rows.clone().map(Vec::len).max().unwrap_or(0);
    let cell =
        |row: &Vec<Cell>, at: usize| row.get(at).cloned().unwrap_or_else(|| row[0].with_text(""));
    (0..width).map(|at| rows.clone().map(|row| cell(row, at)).collect()).collect()
}

/// Whether a cell is ticked, or `None` if it is neither ticked nor empty.
pub fn is_tick(text: &str) -> Option<bool> {
    let text = clean(text);
    if is_among(&text, &["x", "v", "•", "●", "×"]) {
        return Some(true);
    }
    if is_nothing(&text) { Some(false) } else { verdicts::verdict(&text) }
}

/// Whether there is more than the headings of rows and columns.
pub fn has_words(blocks: &[&Block]) -> bool {
    blocks.iter().any(|block| match block.body {
        Body::Lines => !block.rows.is_empty(),
        Body::Pairs => {
            block.rows.iter().any(|pair| pair.get(1).is_some_and(|value| !value.text.is_empty()))
        }
        _ => block
            .rows
            .iter()
            .skip(1)
            .any(|row| row.iter().skip(1).any(|cell| !cell.text.is_empty())),
    })
}
