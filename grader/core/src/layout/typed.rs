//! A row as it was typed. This is the one place that looks behind the decoder, which cannot know
//! that a `,` or `|` was meant as a symbol.

use crate::document::{Block, Body, Cell};

/// What parts cells and is never a symbol.
const CELL_BREAKS: [&str; 3] = ["\n", "</", "<td"];
const BRACKETS: [(char, char); 3] = [('{', '}'), ('[', ']'), ('(', ')')];
/// How far a bracket that is left open looks for its partner.
const MOST_CUT_CELLS: usize = 200;
/// No line is indented further, so a very long one is not searched again for each of its cells.
const MOST_INDENT_BYTES: usize = 4_000;

/// Whether delimiters at the ends of a row only fill it up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Padding {
    /// All rows have as many, as a spreadsheet saves them.
    Even,
    /// They were typed, and may be symbols.
    Ragged,
}

/// What stands on the line before one cell and after another, trimmed.
pub struct Margins<'c> {
    pub before: &'c str,
    pub after: &'c str,
}

impl Padding {
    /// `None` where no delimiter parts the cells, as in a workbook.
    pub fn of(block: &Block) -> Option<Self> {
        let rows = &block.rows;
        let is_even = |mark: char| {
            let count = |row: &Vec<Cell>| {
                let Margins { before, after } = margins(row.first()?, row.first()?)?;
                Some(before.matches(mark).count() + after.matches(mark).count())
            };
            let first = rows.first().and_then(count).filter(|&count| count > 0);
            first.is_some() && rows.len() > 1 && rows.iter().all(|row| count(row) == first)
        };
        (block.body == Body::Grid && block.location.column.is_none())
            .then(|| if is_even(',') || is_even(';') { Self::Even } else { Self::Ragged })
    }
}

/// The cells as one, with whatever was typed between them. They are its members.
pub fn rejoined(cells: &[Cell]) -> Option<Cell> {
    let (first, last) = (cells.first()?, cells.last()?);
    if cells.len() == 1 {
        return Some(first.clone());
    }
    let source = &first.location.source.text;
    let span = first.location.span.start..last.location.span.end;
    let is_as_typed = |cell: &Cell| source.get(cell.location.span.clone()) == Some(&cell.text);
    let after = source.get(span.end..).unwrap_or_default().trim_start_matches(' ');
    let is_typed = cells.iter().all(is_as_typed) && !after.starts_with('|');
    let typed = source.get(span).filter(|_| is_typed);
    let text = match typed.filter(|typed| !CELL_BREAKS.iter().any(|mark| typed.contains(mark))) {
        Some(typed) => typed.to_owned(),
        None => texts(cells, " "),
    };
    Some(Cell { members: Some(cells.to_vec()), ..first.with_text(text.trim()) })
}

/// As [`rejoined`] for a whole row, with the marks at its ends that neither frame nor pad it.
pub fn as_line(row: &[Cell], padding: Padding) -> Option<Cell> {
    let cells = trimmed(row);
    let line = rejoined(cells)?;
    let is_marks =
        |text: &str| padding == Padding::Ragged && text.chars().all(|next| ",; ".contains(next));
    Some(match margins(&cells[0], &cells[cells.len() - 1]) {
        Some(Margins { before: "|", after: "" }) => line.with_text(format!("| {}", line.text)),
        Some(Margins { before, after }) if is_marks(before) && is_marks(after) => {
            Cell { text: format!("{before} {} {after}", line.text).trim().to_owned(), ..line }
        }
        _ => line,
    })
}

/// A row without the empty cells at its ends.
pub fn trimmed(row: &[Cell]) -> &[Cell] {
    let end = row.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1);
    &row[row[..end].iter().take_while(|cell| cell.text.is_empty()).count()..end]
}

/// The cells as one text with commas between, whatever parted them. It spans them all, so in a
/// text file a claim on it covers them. `place` locates it if there are none.
pub fn with_commas(cells: &[Cell], place: &Cell) -> Cell {
    let end = cells.iter().rposition(|cell| !cell.text.is_empty() || cell.members.is_some());
    match &cells[..end.map_or(0, |last| last + 1)] {
        [] => cells.first().unwrap_or(place).with_text(""),
        [only] => only.clone(),
        several @ [first, .., last] => {
            let mut whole = first.with_text(texts(several, ","));
            whole.location.span.end = whole.location.span.end.max(last.location.span.end);
            whole
        }
    }
}

/// Joins again what the commas of an unquoted `{0,1}` or `δ(A,a)` cut. `is_whole` says that a cell
/// opens no bracket whatever it holds, as the terminal `(` does not.
pub fn with_whole_brackets(row: &[Cell], is_whole: impl Fn(&str) -> bool) -> Vec<Cell> {
    let (mut cells, mut rest) = (Vec::with_capacity(row.len()), row);
    while let [first, ..] = rest {
        let open = open_bracket(&first.text).filter(|_| !is_whole(&first.text));
        let end = open.and_then(|pair| closing_cell(rest, pair));
        let (cut, after) = rest.split_at(end.unwrap_or(0) + 1);
        cells.push(with_commas(cut, first));
        rest = after;
    }
    cells
}

/// The outermost pair of brackets that the text leaves open.
fn open_bracket(text: &str) -> Option<(char, char)> {
    let open = BRACKETS.into_iter().filter(|&pair| depth(text, pair) > 0);
    open.min_by_key(|pair| text.find(pair.0))
}

/// A bracket may also be a member, as in `{{,a}`. Then the first cell that ends in its partner
/// closes it.
fn closing_cell(cells: &[Cell], pair: (char, char)) -> Option<usize> {
    let cells = || cells.iter().take(MOST_CUT_CELLS);
    let mut open = 0;
    let balanced = cells().position(|cell| {
        open += depth(&cell.text, pair);
        open <= 0
    });
    balanced.or_else(|| cells().position(|cell| cell.text.ends_with(pair.1)))
}

fn depth(text: &str, (opening, closing): (char, char)) -> isize {
    text.matches(opening).count() as isize - text.matches(closing).count() as isize
}

/// It searches the line, so ask once for a row and not for each cell.
pub fn margins<'c>(first: &'c Cell, last: &Cell) -> Option<Margins<'c>> {
    let source = &first.location.source.text;
    let before = source.get(..first.location.span.start)?.rsplit('\n').next()?;
    let after = source.get(last.location.span.end..)?.split('\n').next()?;
    Some(Margins { before: before.trim(), after: after.trim() })
}

/// The delimiter that was typed between two cells.
pub fn between<'c>(one: &'c Cell, other: &Cell) -> Option<&'c str> {
    let span = one.location.span.end..other.location.span.start;
    one.location.source.text.get(span).map(str::trim)
}

/// The whole line that this cell opens, with its delimiters.
pub fn line_from(first: &Cell) -> Option<&str> {
    let (before, rest) = first.location.source.text.split_at_checked(first.location.span.start)?;
    let is_first = before.is_empty() || before.ends_with(['\n', '\r']);
    is_first.then(|| rest.split(['\n', '\r']).next())?
}

/// How many characters stand before a cell on its line.
pub fn indentation(cell: &Cell) -> Option<usize> {
    let before = cell.location.source.text.get(..cell.location.span.start)?;
    let near =
        &before[before.floor_char_boundary(before.len().saturating_sub(MOST_INDENT_BYTES))..];
    Some(near.rsplit('\n').next()?.chars().count())
}

fn texts(cells: &[Cell], separator: &str) -> String {
    cells.iter().map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(separator)
}

/// What stands on the line before a cell, as it was typed: blanks, and a bullet or a number.
pub fn margin(cell: &Cell) -> &str {
    let before = cell.location.source.text.get(..cell.location.span.start).unwrap_or_default();
    let near = &before[before.ceil_char_boundary(before.len().saturating_sub(MOST_INDENT_BYTES))..];
    near.rsplit('\n').next().unwrap_or_default()
}
