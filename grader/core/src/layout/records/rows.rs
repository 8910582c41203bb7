//! The header and the rows of one block, from a table, from pairs or from running text.

use super::{MOST_RECORDS, Records, Schema};
use crate::document::{Block, Body, Cell, Used};
use crate::layout::cells::columns_of;

/// The most columns of a list that are looked at.
const MOST_COLUMNS: usize = 40;
/// The most cells of a table once its rows are filled up to one width. Further columns are left.
const MOST_CELLS: usize = 400_000;
/// How far down a header may stand, below title rows.
const LOWEST_HEADER: usize = 8;

type Rows = Vec<Vec<Cell>>;

pub fn of_list(block: &Block, schema: Schema) -> Records {
    let rows = match block.body {
        Body::Pairs => from_pairs(&block.rows, schema),
        Body::Lines | Body::Figure => from_lines(block.rows.iter().flatten()),
        Body::Grid if is_turned(&block.rows, schema) => columns_of(&block.rows),
        Body::Grid | Body::Keyed | Body::Records => narrowed(&block.rows, MOST_COLUMNS),
    };
    let mut records = under_header(rows, block.body, schema);
    if block.body == Body::Pairs {
        records.frame.claim_all(block.rows.iter().filter_map(|pair| pair.first()));
    }
    records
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

fn headings(row: &[Cell], schema: Schema) -> usize {
    row.iter().filter(|cell| (schema.is_heading)(&cell.text)).count()
}

fn is_turned(rows: &[Vec<Cell>], schema: Schema) -> bool {
    rows.len() <= LOWEST_HEADER
        && rows.iter().filter(|row| (schema.is_heading)(&row[0].text)).count() > 1
        && rows.iter().all(|row| row.len() <= MOST_RECORDS && headings(row, schema) < 2)
}

fn under_header(rows: Rows, body: Body, schema: Schema) -> Records {
    if matches!(body, Body::Keyed | Body::Records) {
        return under(rows, 0);
    }
    let is_header = |row: &Vec<Cell>| match headings(row, schema) {
        1 => !(schema.is_record)(row),
        count => count > 1,
    };
    let first = rows.iter().position(|row| (schema.is_record)(row) && !is_header(row));
    // `Input | id + id` above the header is a title, though it reads as a record.
    let mut top = rows.iter().take(first.map_or(0, |first| first + 2));
    let full = top.position(|row| headings(row, schema) > 1);
    let above = first.unwrap_or(LOWEST_HEADER.min(rows.len()));
    match (full.or_else(|| rows[..above].iter().rposition(is_header)), first) {
        (Some(header), _) => under(rows, header),
        // This row has no known heading, so it may be a record that cannot be read.
        (None, Some(first @ 1..)) => Records { frame: Used::default(), ..under(rows, first - 1) },
        (None, _) => Records { rows, ..Records::default() },
    }
}

/// The rows below the header, without those that repeat it.
fn under(mut rows: Rows, header: usize) -> Records {
    let mut rows = rows.split_off(header.min(rows.len()));
    let header: Vec<_> = rows.iter().take(1).flatten().map(|cell| cell.text.clone()).collect();
    let mut frame = Used::default();
    for row in rows.extract_if(.., |row| row.iter().map(|cell| &cell.text).eq(&header)) {
        frame.claim_all(row.iter().filter(|cell| !cell.text.is_empty()));
    }
    Records { header, rows, frame }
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
