//! A matrix that is listed cell by cell.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{Axes, Matrix, Name, Row};
use crate::document::Cell;
use crate::layout::statements::{self, MOST_LINE_BYTES, Values};

/// The most signs of a line that are tried as the end of its two names.
const MOST_SIGNS: usize = 4;

/// A cell with the names of its row and its column.
struct Entry<'b> {
    row: String,
    column: String,
    cell: Cow<'b, Cell>,
}

pub(super) fn read<'b>(axes: &Axes, rows: &'b [Vec<Cell>]) -> Option<Matrix<'b>> {
    let mut matrix = Matrix { is_listed: true, ..Matrix::default() };
    let (mut indices, mut listed) = (FxHashMap::default(), Vec::new());
    for (index, row) in rows.iter().enumerate() {
        let row = &row[..row.iter().rposition(|it| !it.text.is_empty()).map_or(0, |at| at + 1)];
        let (entries, is_whole) = match in_cells(axes, row) {
            Some(entry) => (vec![entry], true),
            None => in_text(axes, row),
        };
        if is_whole {
            matrix.used.claim_all(row);
        }
        listed.extend((!entries.is_empty()).then_some(index));
        for Entry { row: name, column, cell } in entries {
            let column = *indices.entry(column).or_insert_with_key(|text| {
                matrix.columns.push(Name { text: text.clone().into(), cell: None, is_known: true });
                matrix.columns.len() - 1
            });
            let name = Name { text: name.into(), cell: row.first(), is_known: true };
            matrix.rows.push(Row { name, index, cells: vec![(column, cell)] });
        }
    }
    let above = listed.first()?.checked_sub(1).map(|above| &rows[above]);
    let is_header = |row: &&Vec<Cell>| row.len() > 1 && !(axes.is_row)(&row[0].text);
    matrix.used.claim_all(above.filter(is_header).into_iter().flatten());
    // The rows of a narrow table may look like such lines, but most rows do not.
    (rows.iter().all(|row| row.len() <= 2) || 2 * listed.len() >= rows.len()).then_some(matrix)
}

/// `E,id,v`, `E,v,id`, or a key such as `M[E, id]` and its value.
fn in_cells<'b>(axes: &Axes, row: &'b [Cell]) -> Option<Entry<'b>> {
    let ((row, column), cell) = match row {
        [name, column, cell] | [name, cell, column] if is_place(axes, &name.text, &column.text) => {
            ((&*name.text, &*column.text), cell)
        }
        [names, cell] => (place(axes, &names.text)?, cell),
        _ => return None,
    };
    Some(Entry { row: row.into(), column: column.into(), cell: Cow::Borrowed(cell) })
}

/// The entries of a line, and whether it holds nothing else.
fn in_text<'b>(axes: &Axes, row: &[Cell]) -> (Vec<Entry<'b>>, bool) {
    let line = row.iter().map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(",");
    let text = (axes.clean)(if line.len() > MOST_LINE_BYTES { "" } else { &line });
    let entry = |(name, column): (&str, &str), value: &str| Entry {
        row: name.into(),
        column: column.into(),
        cell: Cow::Owned(row[0].with_text(value)),
    };
    let calls = statements::calls(&text, &|_| true, |function, arguments| {
        let both = statements::two_arguments(arguments, |row, column| is_place(axes, row, column));
        both.or_else(|| is_place(axes, function, arguments).then_some((function, arguments)))
    });
    let equations = statements::equations(&text, &calls, Values::Plain);
    if !equations.all.is_empty() {
        let entries = equations.all.iter().map(|it| entry(it.name, it.value));
        return (entries.collect(), equations.is_whole);
    }
    let found = [statements::without_bullet(&text), &text].into_iter().find_map(|text| {
        let mut signs = text.match_indices(['=', ':']).take(MOST_SIGNS);
        let named = signs.find_map(|(at, _)| Some((place(axes, &text[..at])?, &text[at + 1..])));
        named.or_else(|| between(axes, text))
    });
    (found.iter().map(|(names, value)| entry(*names, value.trim())).collect(), found.is_some())
}

/// A sign between the two names: `+ < *`.
fn between<'t>(axes: &Axes, text: &'t str) -> Option<((&'t str, &'t str), &'t str)> {
    let [row, sign, column] = text.split_whitespace().take(4).collect::<Vec<_>>()[..] else {
        return None;
    };
    let is_relation = crate::notation::read_relations(sign).is_some();
    (is_relation && !axes.is_open() && is_place(axes, row, column)).then_some(((row, column), sign))
}

/// `M[E, id]`, `(E, id)`, `E, id` or `f(+)`.
fn place<'t>(axes: &Axes, text: &'t str) -> Option<(&'t str, &'t str)> {
    let accepts = |row: &str, column: &str| is_place(axes, row, column);
    let text = text.trim();
    let call = text.strip_suffix([']', ')']).and_then(|rest| rest.split_once(['[', '(']));
    let mut lists = call.map(|call| call.1).into_iter().chain([text]);
    let both = lists.find_map(|list| statements::two_arguments(list, accepts));
    both.or_else(|| call.map(|it| (it.0.trim(), it.1.trim())).filter(|it| accepts(it.0, it.1)))
}

fn is_place(axes: &Axes, row: &str, column: &str) -> bool {
    !row.is_empty() && !column.is_empty() && (axes.is_row)(row) && (axes.is_column)(column)
}
