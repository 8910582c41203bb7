//! A matrix that is laid out as a table, in one part or in several below each other.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::{Axes, Matrix, Name, Row, RowNames};
use crate::document::is_banner;
use crate::layout::grid::{CellGrid, Line};
use crate::lexicon::states::STATE;

/// How many rows and columns are looked at to find the names of the rows.
const MOST_SAMPLED_ROWS: usize = 50;
const MOST_NAMING_COLUMNS: usize = 12;
/// In fewer rows, entries may all differ by chance.
const FEWEST_TELLING_ROWS: usize = 3;

/// Where the names of the rows stand.
#[derive(Clone, Copy)]
struct Naming {
    column: usize,
    /// Whether the header starts above the names, one column too far left.
    lacks_corner: bool,
}

pub(super) fn read<'b>(axes: &Axes, grid: CellGrid<'b>) -> Option<Matrix<'b>> {
    let lines: Vec<_> = grid.lines().collect();
    let first = lines[grid.header(axes.is_column, axes.is_row)?.at];
    let named =
        naming(axes, first, &sample(&lines[first.at + 1..])).map_or(0, |naming| naming.column);
    let (mut matrix, mut next) = (Matrix::default(), Some(first));
    while let Some(header) = next {
        let below = &lines[header.at + 1..];
        next = below.iter().copied().find(|&line| is_next_header(axes, header, line, named));
        let mut body = next.map_or(below, |next| &lines[header.at + 1..next.at]);
        if let Some((&last, rest)) = body.split_last()
            && next.is_some()
            && last.filled().any(|(_, cell)| is_banner(&cell.text))
        {
            body = rest;
        }
        let above = header.at.checked_sub(1).map(|at| lines[at]);
        add_part(axes, above, header, body, &mut matrix);
    }
    Some(matrix)
}

/// Whether a line repeats the header, or heads further columns, as GOTO may below ACTION.
fn is_next_header(axes: &Axes, header: Line, line: Line, named: usize) -> bool {
    let corner = line.text(named);
    let is_same_corner = corner.eq_ignore_ascii_case(header.text(named));
    if is_same_corner && line.repeats(header) {
        return true;
    }
    if !is_same_corner && axes.is_open() || (axes.is_row)(corner) {
        return false;
    }
    let Some(found) = line.as_header(axes.is_column) else { return false };
    let mut headings = (named + 1..line.width()).map(|column| line.text(column));
    let is_unbroken = found.unknown == 0 && found.known >= headings.len();
    match axes.rows {
        _ if is_same_corner && !corner.is_empty() => true,
        RowNames::Fixed => is_unbroken && found.known > 1,
        // Where digits are symbols, a line of targets is all headings too.
        RowNames::Open { is_entry } => {
            found.unknown == 0
                && headings.any(|it| !it.is_empty() && !(axes.is_row)(it) && !is_entry(it))
        }
    }
}

fn add_part<'b>(
    axes: &Axes,
    above: Option<Line<'b>>,
    header: Line<'b>,
    body: &[Line<'b>],
    matrix: &mut Matrix<'b>,
) {
    let sample = sample(body);
    let naming = naming(axes, header, &sample);
    let named = naming.map(|naming| naming.column);
    let shift = usize::from(naming.is_some_and(|naming| naming.lacks_corner));
    let width = body.iter().map(|line| line.width()).fold(header.width() + shift, usize::max);
    let banner = above.filter(|line| line.filled().any(|(_, cell)| is_banner(&cell.text)));
    matrix.used.claim_all(banner.iter().flat_map(|line| line.filled()).map(|(_, cell)| cell));

    // The index in the matrix of each column of the table.
    let mut indices = vec![None; width];
    for (column, index) in indices.iter_mut().enumerate() {
        let name = heading(axes, above, header, column.checked_sub(shift));
        // A wide table may name its rows at both ends.
        let repeats_names = |named| {
            !name.is_known && sample.iter().all(|line| line.text(column) == line.text(named))
        };
        let names_rows = named.is_some_and(|named| column == named || repeats_names(named));
        if names_rows || name.is_known {
            matrix.used.claim_all(name.cell);
        }
        if !names_rows {
            *index = Some(matrix.columns.len());
            matrix.columns.push(name);
        }
    }

    let mut current = None;
    for (index, line) in body.iter().enumerate() {
        let Some((_, first)) = line.filled().next() else { continue };
        // A line without a name goes on with the one above.
        current = match named.map(|column| line.get(column).filter(|it| !it.text.is_empty())) {
            None => Some(Name { text: "".into(), cell: Some(first), is_known: false }),
            Some(None) => current,
            Some(Some(cell)) => {
                let is_known = (axes.is_row)(&cell.text);
                Some(Name { text: Cow::Borrowed(&cell.text), cell: Some(cell), is_known })
            }
        };
        let Some(name) = current.clone() else { continue };
        // A sentence below the table is no state.
        let is_read = name.is_known || axes.is_open() && (line.is_wide() || named.is_none());
        let mut cells = Vec::with_capacity(width.min(line.width()));
        for (column, cell) in line.cells().take_while(|(column, _)| *column < width) {
            let is_headed = indices[column].is_none_or(|index| matrix.columns[index].is_known);
            if is_read && is_headed && !cell.text.is_empty() {
                matrix.used.claim(cell);
            }
            cells.extend(indices[column].map(|index| (index, Cow::Borrowed(cell))));
        }
        matrix.rows.push(Row { name, index, cells });
    }
}

/// A heading that is merged over two lines stands in the upper one.
fn heading<'b>(
    axes: &Axes,
    above: Option<Line<'b>>,
    header: Line<'b>,
    column: Option<usize>,
) -> Name<'b> {
    let filled = |line: Line<'b>| line.get(column?).filter(|cell| !cell.text.is_empty());
    let cell = filled(header).or_else(|| filled(above.filter(|line| line.is_wide())?));
    let text = cell.map_or("", |cell| &cell.text);
    Name { text: text.into(), cell, is_known: !text.is_empty() && (axes.is_column)(text) }
}

fn sample<'b>(body: &[Line<'b>]) -> Vec<Line<'b>> {
    body.iter().copied().filter(|line| line.is_wide()).take(MOST_SAMPLED_ROWS).collect()
}

/// `None` if the rows are open, and no column names them.
fn naming(axes: &Axes, header: Line, sample: &[Line]) -> Option<Naming> {
    let different = |column: usize| -> FxHashSet<_> {
        sample.iter().map(|line| line.text(column)).filter(|text| !text.is_empty()).collect()
    };
    let known = |column| different(column).iter().filter(|text| (axes.is_row)(text)).count();
    let (first, corner) = header.filled().find(|(_, cell)| (axes.is_column)(&cell.text))?;
    let width = sample.iter().map(|line| line.width()).max().unwrap_or(0);
    let with_corner = |column| Naming { column, lacks_corner: false };

    // The names stand before the first heading, or else after the last.
    let last = width.checked_sub(1).filter(|&last| !(axes.is_column)(header.text(last)));
    let leading = (0..first.min(MOST_NAMING_COLUMNS)).rev();
    let best = leading.max_by_key(|&column| {
        (known(column), STATE.has(header.text(column)), different(column).len())
    });
    let may_name = |&column: &usize| match axes.rows {
        _ if known(column) > 0 || sample.is_empty() => true,
        RowNames::Fixed => false,
        RowNames::Open { .. } => 2 * different(column).len() > sample.len(),
    };
    if let Some(column) = best.filter(may_name) {
        return Some(with_corner(column));
    }
    // They may also stand between ACTION and GOTO, under their own heading.
    let mut titled =
        header.filled().filter(|(_, it)| STATE.has(&it.text) && !(axes.is_column)(&it.text));
    if let Some((column, _)) = titled.find(|&(column, _)| column > first && known(column) > 0) {
        return Some(with_corner(column));
    }
    let mut others = header.filled().filter(|(column, _)| *column > first);
    if others.any(|(_, cell)| cell.text.eq_ignore_ascii_case(&corner.text)) {
        return Some(with_corner(first));
    }
    let last = last.filter(|&last| last > first && 2 * different(last).len() > sample.len());
    let RowNames::Open { is_entry } = axes.rows else {
        let last = last.filter(|&last| known(first) == 0 && known(last) > 0);
        return Some(last.map_or(Naming { column: first, lacks_corner: true }, with_corner));
    };
    let lacks_corner = width > header.width();
    let named = sample.iter().filter(|line| !line.text(first).is_empty()).count();
    let is_full = named == sample.len() && different(first).len() == named;
    let is_telling = lacks_corner || named >= FEWEST_TELLING_ROWS;
    match is_full && is_telling && !different(first).into_iter().any(is_entry) {
        true => Some(Naming { column: first, lacks_corner }),
        false => last.map(with_corner),
    }
}
