//! Mends rows that are too long, because a delimiter was typed inside a cell without quotes.

use super::model::Cell;
use super::page::Page;
use super::tables::width;
use crate::lexicon::signs::has_arrow;

/// Tells from the text before and after a delimiter that it stands inside a cell.
pub type Sign = fn(&str, &str) -> bool;

/// For commas and semicolons, the surest first.
pub const IN_LISTS: [Sign; 4] = [
    |before, _| before.trim_start().starts_with('{') && !before.trim_end().ends_with('}'),
    |before, _| before.trim_start().starts_with('[') && !before.trim_end().ends_with(']'),
    |before, after| before.ends_with(' ') && after.starts_with(' '),
    |_, after| after.starts_with(' '),
];

/// For pipes: `s4|r1` where those between cells have blanks around them, the markers `|-` and `-|`,
/// and a conflict of two productions.
pub const IN_PIPE_TABLES: [Sign; 3] = [
    |before, after| !before.ends_with(' ') && !after.starts_with(' '),
    |before, after| before.ends_with('-') || after.starts_with('-'),
    |before, after| has_arrow(&before[..before.floor_char_boundary(40)]) && has_arrow(after),
];

/// Joins cells of a row that is longer than the header's `columns`, if one sign accounts for just
/// the surplus. `written` holds the cells as they stand on the page, padding included.
pub fn rejoin(
    page: &Page,
    written: &[&str],
    row: &mut Vec<Cell>,
    columns: usize,
    signs: &[Sign],
) -> bool {
    if width(row) <= columns {
        return false;
    }
    for inside in signs {
        // Each cell that would result, and the index of the last one joined into it.
        let mut joined: Vec<(&str, usize)> = Vec::new();
        for (index, &part) in written.iter().enumerate() {
            match joined.last_mut() {
                Some(last) if inside(last.0, part) => *last = (page.between(last.0, part), index),
                _ => joined.push((part, index)),
            }
        }
        if joined.len() == columns {
            let cell = |&(part, last): &(&str, usize)| {
                if part.len() == written[last].len() { row[last].clone() } else { page.cell(part) }
            };
            *row = joined.iter().map(cell).collect();
            return true;
        }
    }
    false
}

pub fn note(line: usize, delimiter: char) -> String {
    format!(
        "Line {line} has more cells than the header, so a {delimiter} in it was read as part of a cell."
    )
}
