//! Finds the tables in a grid, for a worksheet may hold several, below or beside each other.
//!
//! Empty rows and columns also stand inside one table, between its states or before its GOTO
//! half. So a gap alone splits nothing: what follows must have a title or a header of its own.

use super::labels::{is_banner, is_caption, is_corner, is_word};
use super::limits::{Budget, Refusal, title};
use super::model::{Block, Body, Cell};
use super::page::is_blank;
use crate::lexicon::signs::has_arrow;

type Rows = Vec<Vec<Cell>>;

/// A block for each table in `rows`, where blank rows and columns show the gaps.
pub fn blocks(rows: Rows, titles: &[String], budget: &mut Budget) -> Result<Vec<Block>, Refusal> {
    let mut blocks = Vec::new();
    for mut rows in below(rows).into_iter().flat_map(beside).flat_map(below) {
        rows.retain(|row| !is_blank(row));
        let Some(first) = rows.first().and_then(|row| filled(row).next()) else { continue };
        budget.block()?;
        let location = first.location.clone();
        let mut titles = titles.to_vec();
        if let Some(header) = rows.iter().position(|row| is_wide(row)) {
            let captions = rows[..header].iter().filter_map(|row| caption(row));
            titles.extend(captions.take(3).map(title));
            drop_repeats(&mut rows, header);
        }
        blocks.push(Block::of(titles, Body::Grid, rows, location));
    }
    Ok(blocks)
}

fn filled(row: &[Cell]) -> impl Iterator<Item = &Cell> {
    row.iter().filter(|cell| !cell.text.is_empty())
}

fn is_wide(row: &[Cell]) -> bool {
    filled(row).nth(1).is_some()
}

/// The columns up to the last that is filled.
pub fn width(row: &[Cell]) -> usize {
    row.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1)
}

fn caption(row: &[Cell]) -> Option<&str> {
    filled(row)
        .next()
        .map(|cell| cell.text.as_str())
        .filter(|text| !is_wide(row) && is_caption(text))
}

/// Whether a row may name columns, when the table starts in column `left`.
fn is_header(row: &[Cell], left: usize) -> bool {
    let names = row.get(left + 1..width(row)).unwrap_or_default();
    let is_name = |cell: &Cell| {
        let text = &cell.text;
        !text.is_empty() && !has_arrow(text) && !text.ends_with(|c: char| c.is_ascii_digit())
    };
    if names.is_empty() || !names.iter().all(is_name) {
        return false;
    }
    let corner = &row[left].text;
    if corner.is_empty() {
        names.len() > 1 || is_caption(&names[0].text)
    } else {
        is_corner(corner)
            || names.len() > 1
                && filled(row).all(|cell| is_word(&cell.text) && is_caption(&cell.text))
    }
}

fn same(one: &[Cell], other: &[Cell]) -> bool {
    one.iter().zip(other).all(|(one, other)| one.text == other.text) && width(one) == width(other)
}

/// A header that is repeated further down, as on a printed page, is no row of the table.
fn drop_repeats(rows: &mut Rows, first: usize) {
    let header = first + usize::from(is_banner_row(&rows[first]) && !is_header(&rows[first], 0));
    if rows.get(header).is_some_and(|row| is_header(row, 0)) {
        let mut body = rows.split_off(header + 1);
        body.retain(|row| !rows[first..].iter().any(|above| same(above, row)));
        rows.extend(body);
    }
}

fn is_banner_row(row: &[Cell]) -> bool {
    filled(row).any(|cell| is_banner(&cell.text))
}

/// What has been seen of the table that a search from the top is in.
#[derive(Default)]
struct Seen<'r> {
    has_caption: bool,
    header: Option<&'r [Cell]>,
    first_row: Option<&'r [Cell]>,
}

/// Whether the first of these rows, none of them blank, is a header or a banner.
fn heads(rows: &[&[Cell]]) -> bool {
    let indent = |row: &&[Cell]| row.iter().take_while(|cell| cell.text.is_empty()).count();
    let left = rows.iter().take(3).map(indent).min().unwrap_or(0);
    rows.first().is_some_and(|row| is_header(row, left) || is_banner_row(row))
}

impl Seen<'_> {
    /// Whether the first of these rows starts another table.
    fn ends_before(&self, rows: &[&[Cell]], gap: Gap) -> bool {
        let (Some(header), Some(first_row)) = (self.header, self.first_row) else { return false };
        let (row, next, is_apart) = (rows[0], rows.get(1), gap == Gap::Above);
        if caption(row).is_some() {
            let Some(next) = next.filter(|next| is_wide(next)) else { return false };
            let has_corner = filled(next).take(1).any(|cell| is_corner(&cell.text));
            return is_apart && self.has_caption
                || heads(&rows[1..]) && (is_apart || self.has_caption || has_corner);
        }
        // Without a gap, it takes headings of another sort, and the same rows over again.
        let starts_again = || {
            next.is_some_and(|next| !next[0].text.is_empty() && next[0].text == first_row[0].text)
                && has_worded_headings(header) != has_worded_headings(row)
                && !is_banner_row(header)
        };
        (is_apart || starts_again()) && heads(rows) && !same(header, row)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Gap {
    Above,
    None,
}

/// Whether a header has words such as `first` for headings, and no symbols.
fn has_worded_headings(header: &[Cell]) -> bool {
    filled(&header[1..]).all(|cell| is_word(&cell.text) && !is_banner(&cell.text))
}

fn below(rows: Rows) -> Vec<Rows> {
    let lines = rows.iter().map(Vec::as_slice).enumerate().filter(|(_, row)| !is_blank(row));
    let (places, lines): (Vec<_>, Vec<_>) = lines.unzip();
    let (mut starts, mut seen) = (Vec::new(), Seen::default());
    for (index, &row) in lines.iter().enumerate() {
        let is_apart = index > 0 && places[index - 1] + 1 < places[index];
        if seen.ends_before(&lines[index..], if is_apart { Gap::Above } else { Gap::None }) {
            starts.push(places[index]);
            seen = Seen::default();
        }
        if seen.header.is_some() {
            seen.first_row.get_or_insert(row);
        } else if caption(row).is_some() {
            seen.has_caption = true;
        } else if is_wide(row) || heads(&lines[index..]) {
            seen.header = Some(row);
        }
    }
    let mut rest = rows;
    let mut tables: Vec<Rows> =
        starts.iter().rev().map(|&start| rest.drain(start..).collect()).collect();
    tables.push(rest);
    tables.reverse();
    tables
}

/// Also drops the empty columns.
fn beside(rows: Rows) -> Vec<Rows> {
    let mut columns = vec![Vec::new(); rows.iter().map(Vec::len).max().unwrap_or(0)];
    for (at, row) in rows.iter().enumerate() {
        for (column, cell) in row.iter().enumerate().filter(|(_, cell)| !cell.text.is_empty()) {
            columns[column].push((at, cell.text.as_str()));
        }
    }
    let mut table_of = vec![None; columns.len()];
    let (mut table, mut first) = (0, None::<usize>);
    for column in (0..columns.len()).filter(|&column| !columns[column].is_empty()) {
        let after_gap = first.is_some_and(|first| !columns[first + 1].is_empty())
            && columns[column - 1].is_empty();
        let next = columns.get(column + 1).filter(|next| after_gap && !next.is_empty());
        if let (Some(next), Some(left)) = (next, first)
            && table < MAX_BESIDE
            && names_rows(&columns[column], next, &columns[left])
        {
            (table, first) = (table + 1, None);
        }
        first.get_or_insert(column);
        table_of[column] = Some(table);
    }
    if table == 0 && table_of.iter().all(Option::is_some) {
        return vec![rows];
    }
    let mut tables = vec![vec![Vec::new(); rows.len()]; table + 1];
    for (at, row) in rows.into_iter().enumerate() {
        for (cell, table) in row.into_iter().zip(&table_of) {
            if let Some(table) = *table {
                tables[table][at].push(cell);
            }
        }
    }
    tables
}

/// Tables side by side that are told apart.
const MAX_BESIDE: usize = 20;

/// The filled cells of a column, each with its row.
type Column<'a> = [(usize, &'a str)];

/// Whether `column` is the first of a table: it has a title or a corner, or names the same rows as
/// `left`, the first column of the table before it.
fn names_rows(column: &Column, next: &Column, left: &Column) -> bool {
    let (top, text) = column[0];
    let is_titled = top < next[0].0 && is_caption(text) && !is_banner(text);
    let has_corner = column.iter().take(2).any(|(_, text)| is_corner(text));
    let last = |column: &Column| {
        column.iter().rev().take(3).map(|(_, text)| (*text).to_owned()).collect::<Vec<_>>()
    };
    let is_full = next
        .iter()
        .skip(1)
        .all(|(row, _)| column.binary_search_by_key(row, |&(row, _)| row).is_ok());
    has_corner
        || is_full && (is_titled || top == next[0].0 + 1)
        || column.len() > 1 && last(column) == last(left)
}
