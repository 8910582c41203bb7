//! Records of two fields, such as a lexeme and its token, which are often written without columns.

use super::Rows;
use crate::document::{Block, Body, Cell};
use crate::layout::fields::entries;
use crate::layout::typed::{between, margins};

/// What such records look like.
#[derive(Clone, Copy)]
pub struct Couples<'t> {
    /// Whether two texts are the fields of one record, in either order.
    pub is_couple: &'t dyn Fn(&str, &str) -> bool,
    /// The records on one line.
    pub in_line: &'t dyn Fn(&Cell) -> Rows,
    /// Whether a text is a value of the field that may be a delimiter, as the lexeme `,` is.
    pub is_value: &'t dyn Fn(&str) -> bool,
}

impl Couples<'_> {
    /// `None` where the block's own keys name the columns.
    pub(super) fn table(self, block: &Block) -> Option<Rows> {
        let is_couple = |row: &Vec<Cell>| matches!(&row[..], [key, value] if (self.is_couple)(&key.text, &value.text));
        let values = block.rows.iter().filter_map(|row| row.last());
        match block.body {
            Body::Keyed | Body::Records => None,
            Body::Pairs if block.rows.iter().any(is_couple) => Some(block.rows.clone()),
            Body::Pairs if values.clone().filter(|value| value.members.is_some()).count() > 1 => {
                None
            }
            Body::Grid if block.rows.iter().any(|row| row.len() > 1) => Some(
                block
                    .rows
                    .iter()
                    .map(|row| self.with_delimiter(row).unwrap_or_else(|| row.clone()))
                    .collect(),
            ),
            _ => Some(values.flat_map(entries).flat_map(|line| (self.in_line)(&line)).collect()),
        }
    }

    /// `,,COMMA`: a value that is the file's delimiter leaves two empty cells.
    fn with_delimiter(self, row: &[Cell]) -> Option<Vec<Cell>> {
        if row.iter().any(|cell| (self.is_value)(&cell.text)) {
            return None;
        }
        for (at, pair) in row.windows(2).enumerate() {
            if pair.iter().all(|cell| cell.text.is_empty())
                && let Some(value) = between(&pair[0], &pair[1]).filter(|it| (self.is_value)(it))
            {
                return Some([&row[..at], &[pair[1].with_text(value)], &row[at + 2..]].concat());
            }
        }
        // Empty cells at the end of a row may have been dropped: `COMMA,,`.
        let last = row.iter().rposition(|cell| !cell.text.is_empty())?;
        let after = margins(&row[last], &row[last])?.after;
        let value =
            [",", ";"].into_iter().find(|it| after == it.repeat(2) && (self.is_value)(it))?;
        Some([&row[..=last], &[row[last].with_text(value)]].concat())
    }
}
