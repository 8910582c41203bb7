//! Sheets of any layout as one table with a row per step.

use crate::document::{Block, Body, Cell};
use crate::layout::grid::columns_of;

/// The most rows that a list of steps may have.
const MOST_ROWS: usize = 5_000;
/// The most columns that are looked at.
const MOST_COLUMNS: usize = 40;
/// How far down a header may stand, below title rows.
const LOWEST_HEADER: usize = 8;

/// A student's steps, without titles, headers, empty rows and empty columns.
pub struct Listing {
    /// A title per column. It is empty where the student gave none.
    pub header: Vec<String>,
    /// Each as wide as the header.
    pub rows: Vec<Vec<Cell>>,
}

impl Listing {
    /// `is_title` knows the column titles of this kind. Without them, whatever stands above the
    /// first row that `is_step` is taken for the header. The error is a cause for the student.
    pub fn new(
        blocks: &[&Block],
        is_title: impl Fn(&str) -> bool,
        is_step: impl Fn(&[Cell]) -> bool,
    ) -> Result<Self, String> {
        let mut listing = Self { header: Vec::new(), rows: Vec::new() };
        for block in blocks {
            let listed = block.rows.iter().flatten().filter_map(|cell| cell.members.as_ref());
            let longest = listed.map(Vec::len).max().unwrap_or(0).max(block.rows.len());
            if listing.rows.len() + longest > MOST_ROWS {
                return Err(format!("The answer has more than {MOST_ROWS} steps."));
            }
            let (header, rows) = divide(block, &is_title, &is_step);
            listing.append(header, rows);
        }
        listing.square();
        Ok(listing)
    }

    /// The column outside `taken` that has one of these titles or, failing that, in which the most
    /// cells `fit`. Without a title, at least a third of them must.
    pub fn column(
        &self,
        titles: &[&str],
        taken: &[usize],
        fits: impl Fn(&Cell) -> bool,
    ) -> Option<usize> {
        let open = (0..self.header.len()).filter(|column| !taken.contains(column));
        let titled: Vec<_> =
            open.clone().filter(|&at| is_titled(&self.header[at], titles)).collect();
        let count = |&column: &usize| self.cells(column).filter(|cell| fits(cell)).count();
        match titled[..] {
            [] => (open.rev().filter(|&column| !self.is_counter(column)))
                .max_by_key(count)
                .filter(|column| count(column) * 3 >= self.rows.len().max(1)),
            [only] => Some(only),
            _ => titled.into_iter().rev().max_by_key(count),
        }
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &Cell> + Clone {
        self.rows.iter().map(move |row| &row[column])
    }

    /// Whether the column only numbers the steps: `1`, `2.`, `(3)`.
    pub fn is_counter(&self, column: usize) -> bool {
        let number = |cell: &Cell| {
            let text = cell.text.strip_suffix(".0").unwrap_or(&cell.text);
            let digits = text.trim_matches(|sign: char| "()（）.:-#".contains(sign));
            digits.parse::<usize>().ok()
        };
        let numbers: Vec<_> = self.cells(column).filter_map(number).collect();
        let rising =
            numbers.windows(2).filter(|pair| pair[0].checked_add(1) == Some(pair[1])).count();
        rising > 0 && (rising + 1) * 3 > self.rows.len() * 2
    }

    /// A later part that has the same titles in another order is brought into the first's.
    fn append(&mut self, header: Vec<String>, rows: Vec<Vec<Cell>>) {
        if self.rows.is_empty() && !header.is_empty() {
            self.header.clone_from(&header);
        }
        let place = |title: &String| header.iter().position(|other| other == title);
        let order: Option<Vec<usize>> = self.header.iter().map(place).collect();
        let Some(order) = order.filter(|order| !order.is_empty() && header != self.header) else {
            return self.rows.extend(rows);
        };
        self.rows.extend(rows.iter().filter(|row| !row.is_empty()).map(|row| {
            let cell = |&at: &usize| row.get(at).cloned().unwrap_or_else(|| row[0].with_text(""));
            order.iter().map(cell).collect()
        }));
    }

    fn square(&mut self) {
        self.rows.retain(|row| row.iter().any(|cell| !cell.text.is_empty()));
        let width = self.rows.iter().map(Vec::len).max().unwrap_or(0);
        let is_filled =
            |row: &Vec<Cell>, at| row.get(at).is_some_and(|cell: &Cell| !cell.text.is_empty());
        let is_used = |at| self.rows.iter().any(|row| is_filled(row, at));
        let used: Vec<bool> = (0..width).map(is_used).collect();
        fn keep<T>(row: &mut Vec<T>, used: &[bool]) {
            let mut used = used.iter();
            row.retain(|_| used.next() == Some(&true));
        }
        self.header.resize(width, String::new());
        keep(&mut self.header, &used);
        for row in &mut self.rows {
            let blank = row[row.len() - 1].with_text("");
            row.resize(width, blank);
            keep(row, &used);
        }
    }
}

/// Whether a header holds one of these lower-case titles, as a word or, in a script that has no
/// blanks, anywhere.
pub fn is_titled(header: &str, titles: &[&str]) -> bool {
    let header = header.to_lowercase();
    let is_title = |word: &str| {
        titles.contains(&word) || word.strip_suffix('s').is_some_and(|one| titles.contains(&one))
    };
    let has_no_blanks = |title: &str| title.starts_with(|letter| letter >= '\u{2e80}');
    header.split(|letter: char| !letter.is_alphabetic()).any(is_title)
        || !header.is_ascii() && titles.iter().any(|it| has_no_blanks(it) && header.contains(it))
}

/// The header and the rows below it.
fn divide(
    block: &Block,
    is_title: &impl Fn(&str) -> bool,
    is_step: &impl Fn(&[Cell]) -> bool,
) -> (Vec<String>, Vec<Vec<Cell>>) {
    let texts = |row: &[Cell]| row.iter().map(|cell| cell.text.clone()).collect::<Vec<_>>();
    let narrow = |row: &Vec<Cell>| row[..row.len().min(MOST_COLUMNS)].to_vec();
    let titles = |row: &Vec<Cell>| row.iter().filter(|cell| is_title(&cell.text)).count();
    let mut rows: Vec<Vec<Cell>> = match block.body {
        Body::Keyed | Body::Records => {
            let header = block.rows.first().map(|row| texts(row)).unwrap_or_default();
            return (header, block.rows.iter().skip(1).map(narrow).collect());
        }
        Body::Pairs => from_pairs(&block.rows, is_title),
        Body::Lines | Body::Figure => from_lines(block.rows.iter().flatten()),
        Body::Grid => {
            let named = block.rows.iter().filter_map(|row| row.first());
            let is_sideways = block.rows.len() <= LOWEST_HEADER
                && named.filter(|cell| is_title(&cell.text)).count() > 1
                && block.rows.iter().all(|row| titles(row) < 2 && row.len() <= MOST_ROWS);
            if is_sideways {
                columns_of(&block.rows)
            } else {
                block.rows.iter().map(narrow).collect()
            }
        }
    };
    let is_header = |row: &Vec<Cell>| titles(row) > 1 || (titles(row) == 1 && !is_step(row));
    let Some(first) = rows.iter().position(|row| is_step(row) && !is_header(row)) else {
        // Nothing reads as a step. What is not a header is kept, to be reported as unreadable.
        let start = rows.iter().take(LOWEST_HEADER).rposition(is_header).map_or(0, |at| at + 1);
        let steps = rows.split_off(start);
        return (rows.last().map(|row| texts(row)).unwrap_or_default(), steps);
    };
    // `Input | id + id` above the header is a title, though it reads as a step.
    let mut top = rows.iter().take(LOWEST_HEADER.max(first));
    let full = top.position(|row| titles(row) > 1).filter(|&at| at <= first + 1);
    let header = full.or_else(|| rows[..first].iter().rposition(is_header));
    let header = header.or(first.checked_sub(1));
    let mut steps = rows.split_off(header.map_or(0, |at| at + 1));
    let header = rows.last().map(|row| texts(row)).unwrap_or_default();
    let is_repeated = |row: &Vec<Cell>| row.iter().map(|cell| &cell.text).eq(&header);
    steps.retain(|row| !is_repeated(row));
    (header, steps)
}

/// `steps = [...]`, a key per step, or a list per column.
fn from_pairs(pairs: &[Vec<Cell>], is_title: &impl Fn(&str) -> bool) -> Vec<Vec<Cell>> {
    let pairs = pairs.iter().filter_map(|pair| Some((pair.first()?, pair.get(1)?)));
    let members = |value: &Cell| match &value.members {
        Some(members) => members.clone(),
        None => {
            value.text.lines().take(MOST_ROWS).map(|line| value.with_text(line.trim())).collect()
        }
    };
    if pairs.clone().filter(|pair| is_title(&pair.0.text) && pair.1.members.is_some()).count() > 1 {
        let column = |(key, value): (&Cell, &Cell)| [vec![key.clone()], members(value)].concat();
        return columns_of(&pairs.take(MOST_COLUMNS).map(column).collect::<Vec<_>>());
    }
    let is_numbered = |key: &Cell| key.text.ends_with(|last: char| last.is_ascii_digit());
    let steps: Vec<Cell> = (pairs.flat_map(|(key, value)| match is_numbered(key) {
        true => vec![value.clone()],
        false => members(value),
    }))
    .take(MOST_ROWS)
    .collect();
    match steps.iter().any(|step| step.members.is_some()) {
        true => steps
            .iter()
            .map(|step| members(step).into_iter().take(MOST_COLUMNS).collect())
            .collect(),
        false => from_lines(steps.iter()),
    }
}

/// Columns in running text stand a tab or two blanks apart. Where a line has fewer cells than the
/// fullest, each goes to the column that starts nearest to it.
fn from_lines<'a>(lines: impl Iterator<Item = &'a Cell>) -> Vec<Vec<Cell>> {
    let split = |line: &Cell| {
        let text = line.text.replace('\t', "  ").replace(" | ", "   ");
        let mut start = 0;
        let mut cells = Vec::new();
        for part in text.split("  ") {
            if !part.trim().is_empty() && cells.len() < MOST_COLUMNS {
                cells.push((start, line.with_text(part.trim())));
            }
            start += part.chars().count() + 2;
        }
        cells
    };
    let lines: Vec<_> = lines.map(split).filter(|cells| !cells.is_empty()).collect();
    let fullest = lines.iter().rev().max_by_key(|cells| cells.len());
    let starts: Vec<usize> = fullest.into_iter().flatten().map(|cell| cell.0).collect();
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
