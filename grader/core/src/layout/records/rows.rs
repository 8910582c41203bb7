//! The header and the rows of one block, from a table, from pairs or from running text.

use super::{MOST_RECORDS, Records, Schema};
use crate::document::{Block, Body, Cell, Used};
use crate::layout::grid::{CellGrid, Header, columns_of};

/// The most columns of a list that are looked at.
const MOST_COLUMNS: usize = 40;
/// The most cells of a table once its rows are filled up to one width. Further columns are left.
const MOST_CELLS: usize = 400_000;
/// A table with more rows is not turned, since a list may well start with words such as `name`.
const MOST_TURNED_COLUMNS: usize = 8;
/// How far down a header is looked for where no row is a record.
const LOWEST_HEADER: usize = 8;

pub type Rows = Vec<Vec<Cell>>;

pub fn of_list(rows: &[Vec<Cell>], body: Body, schema: Schema) -> Records {
    let table = match body {
        Body::Pairs => from_pairs(rows, schema),
        Body::Lines | Body::Figure => from_lines(rows.iter().flatten()),
        Body::Grid => turned(rows, schema).unwrap_or_else(|| narrowed(rows, MOST_COLUMNS)),
        Body::Keyed | Body::Records => narrowed(rows, MOST_COLUMNS),
    };
    under_header(table, body, schema)
}

pub fn as_written(block: &Block, schema: Schema) -> Records {
    let rows = narrowed(&block.rows, MOST_COLUMNS.max(MOST_CELLS / block.rows.len().max(1)));
    match block.body {
        Body::Pairs | Body::Lines | Body::Figure => Records { rows, ..Records::default() },
        body => under_header(rows, body, schema),
    }
}

pub fn of_one_record(block: &Block) -> Records {
    under(columns_of(&block.rows), 0)
}

fn narrowed(rows: &[Vec<Cell>], width: usize) -> Rows {
    rows.iter().map(|row| row[..row.len().min(width)].to_vec()).collect()
}

/// The header, if it has several headings.
fn full_header(rows: &[Vec<Cell>], schema: Schema) -> Option<Header> {
    CellGrid::new(rows).header(schema.is_heading, &|_| false).filter(|header| header.known > 1)
}

/// The columns as rows, if the headings stand in the first column and in no row.
fn turned(rows: &[Vec<Cell>], schema: Schema) -> Option<Rows> {
    let grid =
        CellGrid::new(Some(rows).filter(|rows| rows.len() <= MOST_TURNED_COLUMNS)?).turned()?;
    let is_turned = grid.line(0).as_header(schema.is_heading)?.known > 1
        && grid.lines().len() <= MOST_RECORDS
        && full_header(rows, schema).is_none();
    is_turned.then(|| grid.to_rows())
}

fn under_header(rows: Rows, body: Body, schema: Schema) -> Records {
    if matches!(body, Body::Keyed | Body::Records) {
        return under(rows, 0);
    }
    let first = rows.iter().position(|row| (schema.is_record)(row));
    let top = |count: usize| &rows[..count.min(rows.len())];
    // `Input | id + id` above the header is a title, though it reads as a record.
    let full = full_header(top(first.map_or(LOWEST_HEADER, |first| first + 2)), schema);
    let has_heading = |row: &Vec<Cell>| row.iter().any(|cell| (schema.is_heading)(&cell.text));
    let partial = || top(first.unwrap_or(LOWEST_HEADER)).iter().rposition(has_heading);
    match (full.map(|header| header.at).or_else(partial), first) {
        (Some(header), _) => under(rows, header),
        // This row has no known heading, so it may be a record that cannot be read.
        (None, Some(first @ 1..)) => Records { frame: Used::default(), ..under(rows, first - 1) },
        (None, _) => Records { rows, ..Records::default() },
    }
}

/// The rows below the header, without those that repeat it.
fn under(rows: Rows, header: usize) -> Records {
    let (grid, mut records) = (CellGrid::new(&rows), Records::default());
    records.header = grid.line(header).cells().map(|(_, cell)| cell.text.clone()).collect();
    let repeats: Vec<_> = grid.lines().map(|line| line.repeats(grid.line(header))).collect();
    for (row, is_header) in rows.into_iter().zip(repeats).skip(header) {
        match is_header {
            true => records.frame.claim_all(row.iter().filter(|cell| !cell.text.is_empty())),
            false => records.rows.push(row),
        }
    }
    records
}

/// `steps = [...]`, a key for each record, or a list for each column.
fn from_pairs(pairs: &[Vec<Cell>], schema: Schema) -> Rows {
    let pairs = pairs.iter().filter_map(|pair| Some((pair.first()?, pair.get(1)?)));
    let is_column =
        |(key, value): &(&Cell, &Cell)| value.members.is_some() && (schema.is_heading)(&key.text);
    if pairs.clone().filter(is_column).count() > 1 {
        let column = |(key, value): (&Cell, &Cell)| [vec![key.clone()], members(value)].concat();
        return columns_of(&pairs.take(MOST_COLUMNS).map(column).collect::<Vec<_>>());
    }
    let records = pairs.flat_map(|(key, value)| {
        let is_numbered = key.text.ends_with(|last: char| last.is_ascii_digit());
        if is_numbered { vec![value.clone()] } else { members(value) }
    });
    let records: Vec<_> = records.take(MOST_RECORDS).collect();
    match records.iter().any(|record| record.members.is_some()) {
        true => narrowed(&records.iter().map(members).collect::<Vec<_>>(), MOST_COLUMNS),
        false => from_lines(records.iter()),
    }
}

/// The members of a list, or the lines of a text.
fn members(value: &Cell) -> Vec<Cell> {
    let lines = value.text.lines().take(MOST_RECORDS).map(|line| value.with_text(line.trim()));
    value.members.clone().unwrap_or_else(|| lines.collect())
}

/// Where a line has fewer cells than the fullest, each goes to the column that starts nearest.
fn from_lines<'a>(lines: impl Iterator<Item = &'a Cell>) -> Rows {
    let lines: Vec<_> = lines.map(split).filter(|cells| !cells.is_empty()).collect();
    let fullest = lines.iter().rev().max_by_key(|cells| cells.len());
    let starts: Vec<usize> = fullest.into_iter().flatten().map(|(start, _)| *start).collect();
    let place = |cells: Vec<(usize, Cell)>| {
        let mut row = vec![cells[0].1.with_text(""); starts.len()];
        let (mut free, spare) = (0, starts.len() - cells.len());
        for (at, (start, cell)) in cells.into_iter().enumerate() {
            let nearest = (free..=at + spare).min_by_key(|&column| starts[column].abs_diff(start));
            let column = nearest.unwrap_or(free);
            (row[column], free) = (cell, column + 1);
        }
        row
    };
    lines.into_iter().map(place).collect()
}

/// The cells of a line, which stand a tab or two blanks apart, and where each starts.
fn split(line: &Cell) -> Vec<(usize, Cell)> {
    let text = line.text.replace('\t', "  ").replace(" | ", "   ");
    let (mut cells, mut start) = (Vec::new(), 0);
    for part in text.split("  ") {
        if !part.trim().is_empty() && cells.len() < MOST_COLUMNS {
            cells.push((start, line.with_text(part.trim())));
        }
        start += part.chars().count() + 2;
    }
    cells
}
