//! An author's own sign for an empty cell, which shows in how it is used.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{Matrix, Name};
use crate::lexicon::signs;

/// A longer text says something.
const MOST_FILLER_CHARACTERS: usize = 12;
/// Only the commonest texts of a table are tried.
const MOST_CANDIDATES: usize = 8;

/// The names of the row and the column of each cell that holds one text.
pub type Places<'m, 'b> = [(&'m Name<'b>, &'m Name<'b>)];

impl<'b> Matrix<'b> {
    /// Empties the cells that hold the table's filler, and gives the note to leave. A filler is a
    /// short word that stands in more cells than are blank, and that `is_no_entry` there.
    pub fn drop_filler(
        &mut self,
        is_no_entry: impl Fn(&str, &Places<'_, 'b>) -> bool,
    ) -> Option<String> {
        let filler = self.filler(is_no_entry)?.to_owned();
        for (column, cell) in self.rows.iter_mut().flat_map(|row| &mut row.cells) {
            if cell.text == filler && self.columns[*column].is_known {
                *cell = Cow::Owned(cell.with_text(""));
            }
        }
        Some(format!("Read {filler} as an empty cell."))
    }

    fn filler(&self, is_no_entry: impl Fn(&str, &Places<'_, 'b>) -> bool) -> Option<&str> {
        let cells = self.rows.iter().filter(|row| row.name.is_known).count()
            * self.columns.iter().filter(|column| column.is_known).count();
        let filled = || {
            let placed = self.entries().filter(|(row, column, _)| row.is_known && column.is_known);
            placed.filter(|(.., cell)| !signs::is_nothing(&cell.text))
        };
        let blanks = cells.saturating_sub(filled().count());
        if self.is_listed || 2 * blanks >= cells {
            return None;
        }
        let mut uses = BTreeMap::<&str, Vec<_>>::new();
        filled().for_each(|(row, column, cell)| {
            uses.entry(&cell.text).or_default().push((row, column))
        });
        let mut uses: Vec<_> = uses
            .into_iter()
            .filter(|(text, places)| places.len() > blanks && is_short_word(text))
            .collect();
        uses.sort_by_key(|(_, places)| Reverse(places.len()));
        uses.iter()
            .take(MOST_CANDIDATES)
            .find(|(text, places)| is_no_entry(text, places))
            .map(|it| it.0)
    }
}

fn is_short_word(text: &str) -> bool {
    text.chars().count() <= MOST_FILLER_CHARACTERS
        && !text.contains(char::is_whitespace)
        && !signs::has_arrow(text)
        && signs::formula_error(text).is_none()
}
