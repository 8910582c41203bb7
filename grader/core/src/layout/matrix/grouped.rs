//! A matrix that is listed state by state: `0: id s5, E 1`, such pairs on the lines under
//! `State 0`, or in the cells of its row, as `goto = { E = 1 }` gives them.

use std::borrow::Cow;

use super::{Axes, Matrix, Name, Row};
use crate::document::{Block, Body, Cell};
use crate::layout::grid::Test;
use crate::layout::statements::Pairs;
use crate::lexicon::lr::ON;
use crate::lexicon::states::{MOST_NAME_BYTES, is_state, names_state, state_heading};
use crate::notation::{looks_like_item, split_arrow};

/// A symbol, a verb and a number.
const MOST_LINED_UP_CELLS: usize = 3;

/// `None` if the block has no such entry.
pub fn read<'b>(axes: &Axes, block: &'b Block) -> Option<Matrix<'b>> {
    let title = titled_state(block, &|_| false);
    // Entries that are lined up under their state look like a table.
    let opens_with =
        |test: &dyn Fn(&[Cell]) -> bool| block.rows.first().is_some_and(|row| test(row));
    let is_lined_up = block.body == Body::Grid
        && block
            .rows
            .iter()
            .all(|row| row.iter().filter(|it| !it.text.is_empty()).count() <= MOST_LINED_UP_CELLS)
        && (title.is_some()
            || opens_with(&|row| row.first().is_some_and(|it| names_state(&it.text))));
    let matrix = match block.body {
        Body::Lines | Body::Pairs => in_lines(axes, block, title),
        _ if is_lined_up => in_lines(axes, block, title),
        _ => in_cells(axes, &block.rows)?,
    };
    (!matrix.rows.is_empty()).then_some(matrix)
}

/// `id s5, E = 1`, `on id go to 5`, `--id--> 5` or `(id, 5)`: each column with its entry.
pub fn pairs<'t>(text: &'t str, is_column: Test) -> Option<Vec<(&'t str, &'t str)>> {
    let braced = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let text = braced.filter(|inner| !inner.is_empty()).unwrap_or(text);
    let is_name = &|name: &str| column_in(name, is_column).is_some();
    let all = Pairs { is_name, is_value: &|_| true, most_name_bytes: MOST_NAME_BYTES }.all(text)?;
    let bare = |(name, entry): (&'t str, &'t str)| {
        let column = column_in(name, is_column)?;
        let is_bracketed = name.starts_with('(') && column != name;
        Some((column, if is_bracketed { entry.strip_suffix(')')? } else { entry }))
    };
    all.into_iter().map(bare).collect()
}

/// The state that a block's innermost title names. A number alone may be the question's own id, so
/// it counts only below another heading, or above a line that `lacks_name`.
pub fn titled_state<'b>(block: &'b Block, lacks_name: Test) -> Option<&'b str> {
    let title = block.titles.get(1..)?.last().filter(|title| is_state(title))?;
    let first = block.filled().next().filter(|_| block.body == Body::Lines);
    let is_sure = block.titles.len() > 2 || title.starts_with(['I', 'S', 's']);
    (is_sure || first.is_some_and(|line| lacks_name(&line.text))).then_some(title)
}

fn column_in<'t>(name: &'t str, is_column: Test) -> Option<&'t str> {
    // In `a = 5` the sign is no part of the name, though `a =` may head the column of `=`.
    let (first, sign) = name.split_once(' ').unwrap_or_default();
    if !sign.is_empty() && !sign.contains(char::is_alphanumeric) && is_column(first) {
        return None;
    }
    let spellings =
        [Some(name), ON.after(name), name.strip_prefix("--"), name.strip_prefix(['-', '('])];
    spellings
        .into_iter()
        .flatten()
        .find(|name| name.starts_with(|first| first != ' ') && is_column(name))
}

/// The pairs of a line. An item, as in `S -> . a`, is none.
fn in_line<'t>(text: &'t str, is_column: Test) -> Option<Vec<(&'t str, &'t str)>> {
    let is_item = looks_like_item(text) && split_arrow(text).is_some_and(|it| !it.0.contains(' '));
    spaced_pairs(text, is_column).or_else(|| pairs(text, is_column)).filter(|_| !is_item)
}

/// `a s2  b s3  S 4`, with nothing but blanks between the pairs.
fn spaced_pairs<'t>(text: &'t str, is_column: Test) -> Option<Vec<(&'t str, &'t str)>> {
    let words: Vec<_> = text.split_whitespace().collect();
    let pair = |pair: &[&'t str]| match *pair {
        [column, entry] if is_column(column) && entry.chars().all(char::is_alphanumeric) => {
            Some((column, entry))
        }
        _ => None,
    };
    words.chunks(2).map(pair).collect::<Option<Vec<_>>>().filter(|all| all.len() > 1)
}

fn in_lines<'b>(axes: &Axes, block: &'b Block, title: Option<&str>) -> Matrix<'b> {
    let (mut matrix, mut current) = (Matrix::default(), title.map(String::from));
    for row in &block.rows {
        let Some(cell) = row.last() else { continue };
        let line = match &row[..] {
            _ if block.body == Body::Grid => {
                Cow::Owned(row.iter().map(|cell| &*cell.text).collect::<Vec<_>>().join(" "))
            }
            [key, value] => {
                Cow::Owned(format!("{} = {}", key.text, value.text.replace('\n', ", ")))
            }
            _ => Cow::Borrowed(&*cell.text),
        };
        let line = (axes.clean)(&line);
        // Under a state, `S 4` is the goto on S and not the state S4.
        let is_entry = current.is_some()
            && line
                .split_once(' ')
                .is_some_and(|(first, rest)| is_state(rest.trim()) && (axes.is_column)(first));
        let headed = state_heading(&line).filter(|_| !is_entry).and_then(|(name, rest)| {
            let entries = if rest.is_empty() { Vec::new() } else { in_line(rest, axes.is_column)? };
            current = Some(name.to_owned());
            Some(entries)
        });
        let Some(state) = &current else { continue };
        if let Some(entries) = headed.or_else(|| in_line(&line, axes.is_column)) {
            add(&mut matrix, state, cell, cell, entries);
            matrix.used.claim_all(row);
        }
    }
    matrix
}

/// `None` unless every cell below the header and beside the names holds pairs.
fn in_cells<'b>(axes: &Axes, rows: &'b [Vec<Cell>]) -> Option<Matrix<'b>> {
    let mut matrix = Matrix::default();
    for (name, cells) in rows.iter().skip(1).filter_map(|row| row.split_first()) {
        for cell in cells {
            for line in cell.text.lines() {
                let is_list = line.contains(['=', ':']) && split_arrow(line).is_none();
                let entries = pairs(is_list.then_some(line)?, axes.is_column)?;
                add(&mut matrix, &name.text, name, cell, entries);
            }
        }
    }
    matrix.used.claim_all(rows.iter().flatten());
    Some(matrix)
}

fn add<'b>(
    matrix: &mut Matrix<'b>,
    state: &str,
    name: &'b Cell,
    cell: &Cell,
    entries: Vec<(&str, &str)>,
) {
    let known = |text: &str, cell| Name { text: text.to_owned().into(), cell, is_known: true };
    for (column, entry) in entries {
        let cells = vec![(matrix.columns.len(), Cow::Owned(cell.with_text(entry)))];
        matrix.columns.push(known(column, None));
        matrix.rows.push(Row { name: known(state, Some(name)), index: 0, cells });
    }
}
