//! Tables whose names do not stand whole in the first column.

use std::collections::BTreeSet;

use super::Wanted;
use crate::document::Cell;
use crate::lexicon::sets::Family;
use crate::notation::{Notes, split_arrow};

/// The most columns that are searched for other names than the last has.
const MOST_VALUE_COLUMNS: usize = 100;

/// The table with its last column first, if that column names more rows than the first does.
pub(super) fn with_names_first(wanted: &Wanted, table: &[Vec<Cell>]) -> Option<Vec<Vec<Cell>>> {
    // A nonterminal is a list of the nullable ones too, and `T` and `F` may be verdicts.
    let is_nullable = wanted.family == Family::Nullable;
    let is_name =
        |cell: &Cell| (wanted.is_name)(&cell.text) && (is_nullable || !(wanted.is_value)(cell));
    let last = table.iter().map(Vec::len).max()?.checked_sub(1)?;
    let names = |at: usize| {
        let cells = table.iter().filter_map(|row| row.get(at)).filter(|cell| is_name(cell));
        cells.map(|cell| &cell.text).collect::<BTreeSet<_>>().len()
    };
    let (own, by_chance) = (names(last), if is_nullable { 2 } else { 0 });
    let has_rival = |at| names(at) > by_chance.min(own - 1);
    if 2 * own < table.len()
        || is_nullable && own < 2
        || (0..last.min(MOST_VALUE_COLUMNS)).any(has_rival)
    {
        return None;
    }
    let mut table = table.to_vec();
    table.iter_mut().filter(|row| row.len() > last).for_each(|row| row.rotate_right(1));
    Some(table)
}

/// The table with whole productions where it has their sides in two columns, or leaves out the
/// left side that the row above has.
pub(super) fn with_whole_rules(wanted: &Wanted, table: &[Vec<Cell>]) -> Vec<Vec<Cell>> {
    /// A number and the two sides.
    const MOST_NAMING_COLUMNS: usize = 3;
    let (mut table, mut left) = (table.to_vec(), None);
    for row in &mut table {
        let mut is_continued = false;
        let naming = MOST_NAMING_COLUMNS.min(row.len().saturating_sub(1));
        for cell in &mut row[..naming] {
            let text = wanted.notation.clean(&cell.text).into_owned();
            let sides = split_arrow(&text);
            let own = sides.map_or(&*text, |sides| sides.0).rsplit(". ").next().unwrap_or_default();
            let right =
                text.strip_prefix('|').or(sides.filter(|it| it.0.is_empty()).map(|it| it.1));
            let right = right.or((is_continued && sides.is_none()).then_some(&text));
            let rule = left.zip(right.filter(|right| !right.is_empty()));
            let rule =
                rule.map(|(left, right)| format!("{} -> {right}", wanted.notation.name(left)));
            if let Some(rule) = rule.filter(|rule| (wanted.is_name)(rule)) {
                cell.text = rule;
                break;
            }
            let named = wanted.notation.read_nonterminal(own, &mut Notes::default());
            (left, is_continued) = (named.or(left), named.is_some() || text.is_empty());
            if sides.is_some() {
                break;
            }
        }
    }
    table
}
