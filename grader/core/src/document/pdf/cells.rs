//! What both kinds of table share: columns from phrases that line up, rows from lines, and the text
//! of a cell that wraps.

use super::characters::is_ideographic;
use super::words::Line;
use crate::lexicon::signs::has_arrow;
use crate::lexicon::states::names_state;

/// A row of a table that was rebuilt.
#[derive(Clone)]
pub struct Row {
    pub cells: Vec<String>,
    pub page: usize,
}

/// The stretch of the page that a column takes.
#[derive(Clone, Copy)]
pub struct Column {
    pub left: f32,
    pub right: f32,
}

/// A line of a cell.
#[derive(Clone)]
pub struct Entry {
    pub column: usize,
    pub line: Line,
    pub page: usize,
}

impl Row {
    /// Takes in the first row of the next page, if the page break has cut this one in two.
    pub fn continue_with(&mut self, rest: &Self) -> bool {
        let is_cut = self.page < rest.page
            && !self.cells[0].is_empty()
            && rest.cells[0].is_empty()
            && self
                .cells
                .iter()
                .zip(&rest.cells)
                .all(|(it, rest)| rest.is_empty() || !it.is_empty());
        for (cell, rest) in
            self.cells.iter_mut().zip(&rest.cells).filter(|it| is_cut && !it.1.is_empty())
        {
            cell.push(if has_arrow(rest) { '\n' } else { ' ' });
            *cell += rest;
        }
        is_cut
    }
}

impl Column {
    pub fn of(phrase: &Line) -> Self {
        Self { left: phrase.left(), right: phrase.right() }
    }

    /// How far it is from another. It is negative where they overlap.
    pub fn distance(self, other: Self) -> f32 {
        self.left.max(other.left) - self.right.min(other.right)
    }

    pub fn union(self, other: Self) -> Self {
        Self { left: self.left.min(other.left), right: self.right.max(other.right) }
    }
}

/// The column that a phrase overlaps most, or else is nearest to.
pub fn nearest(columns: &[Column], phrase: &Line) -> usize {
    let own = Column::of(phrase);
    let after = columns.partition_point(|column| column.right < own.left);
    let distance = |&index: &usize| columns[index].distance(own);
    (after.saturating_sub(1)..columns.len().min(after + 2))
        .min_by(|one, other| distance(one).total_cmp(&distance(other)))
        .unwrap_or(0)
}

/// Groups the entries of a table, or of a part between two rules, into rows. A line that has no
/// name in the first column, and few cells or only such as may wrap, carries on the cells of its
/// neighbour.
pub fn rows(mut entries: Vec<Entry>, width: usize) -> Vec<Vec<Entry>> {
    entries.sort_by(|one, other| {
        one.page.cmp(&other.page).then(one.line.baseline().total_cmp(&other.line.baseline()))
    });
    let drop = |one: &Entry, next: &Entry| match one.page == next.page {
        true => (next.line.baseline() - one.line.baseline()) / one.line.size(),
        false => f32::INFINITY,
    };
    let lines: Vec<&[Entry]> = entries.chunk_by(|one, next| drop(one, next) < 0.3).collect();
    let is_named = |line: &[Entry]| line.iter().any(|entry| entry.column == 0);
    let (mut rows, mut waiting) = (Vec::<Vec<Entry>>::new(), Vec::new());
    for (index, &line) in lines.iter().enumerate() {
        // Beside a cell of two lines, a centred cell of one line stands half a line lower.
        let is_half_above = lines.get(index + 1).is_some_and(|next| drop(&line[0], &next[0]) < 0.9);
        let is_half_below = index > 0 && drop(&lines[index - 1][0], &line[0]) < 0.9;
        let may_wrap = |entry: &Entry| {
            let above = lines[index.saturating_sub(1)];
            above.iter().any(|it| it.column == entry.column && it.line.words.len() > 2)
        };
        let is_sparse = !is_named(line)
            && (2 * line.len() <= width || line.len() < width && line.iter().all(may_wrap));
        match rows.last_mut() {
            Some(row) if is_half_below && waiting.is_empty() => row.extend_from_slice(line),
            _ if is_half_above && !is_named(line) => waiting.extend_from_slice(line),
            Some(row) if is_sparse && waiting.is_empty() && is_named(row) && index > 1 => {
                row.extend_from_slice(line);
            }
            _ => rows.push([&std::mem::take(&mut waiting), line].concat()),
        }
    }
    rows
}

/// The text of each cell of a row. `columns` says how much room each has.
pub fn row(entries: &[Entry], columns: &[Column]) -> Row {
    let mut cells = vec![String::new(); columns.len()];
    let mut above: Vec<Option<&Line>> = vec![None; columns.len()];
    // In a list of productions or items, each starts a line.
    let mut is_list = vec![false; columns.len()];
    for Entry { column, line, .. } in entries {
        let (cell, text) = (&mut cells[*column], line.text());
        if let Some(above) = above[*column].replace(line) {
            let is_production = text.find(['→', '>']).is_some_and(|at| at > 0);
            *cell += match (line.baseline() - above.baseline()).abs() < 0.3 * line.size() {
                true => " ",
                false if is_production && is_list[*column] => "\n",
                false => joint(above, line, columns[*column]),
            };
        }
        is_list[*column] |= has_arrow(&text) || names_state(&text);
        *cell += &text;
    }
    Row { cells, page: entries.first().map_or(0, |entry| entry.page) }
}

/// What stands between two lines of a cell: a line break only if the author made one.
fn joint(above: &Line, below: &Line, column: Column) -> &'static str {
    /// The padding on either side of a cell lies between these, in ems.
    const PADDING: (f32, f32) = (0.6, 1.3);
    /// A word of this many characters that fills a cell was most likely cut.
    const LONG_WORD: usize = 9;
    let (last, next) = (&above.words[above.words.len() - 1], &below.words[0]);
    let inset = (above.left() - column.left).min(column.right - above.right()) / last.size;
    let padding = (2.0 * inset.clamp(PADDING.0, PADDING.1) + 0.4) * last.size;
    let room = column.right - column.left - (above.right() - above.left()) - padding;
    let is_cut = above.words.len() == 1 && last.text.chars().count() >= LONG_WORD && room < 0.0
        || last.text.len() > 1 && last.text.ends_with('-')
        || last.text.ends_with(is_ideographic) && next.text.starts_with(is_ideographic);
    match next.right - next.left > room {
        true if is_cut => "",
        true => " ",
        false => "\n",
    }
}
