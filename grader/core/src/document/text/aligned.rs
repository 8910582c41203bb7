//! Tables whose columns are lined up with blanks or tabs. An empty cell leaves no mark there, so
//! each cell belongs to the heading that it stands under.

use std::ops::Range;

use super::Table;
use super::lines::{is_rule, list_item, paragraph};
use super::pipes::PIPES;
use crate::document::labels::{is_banner, is_corner, is_word};
use crate::document::limits::{Budget, Refusal};
use crate::document::model::Fidelity;
use crate::document::page::Page;
use crate::lexicon::outline::TRACE_ONLY;
use crate::lexicon::signs::has_arrow;
use crate::lexicon::states::names_state;

/// Text between gaps, with the columns of the screen that it covers.
#[derive(Clone)]
struct Piece<'a> {
    text: &'a str,
    columns: Range<usize>,
}

/// How lines are cut into pieces.
#[derive(Clone, Copy)]
struct Cutter {
    /// The blanks that make a gap: one where every cell is a single word, otherwise two.
    gap: usize,
    tab_width: usize,
    /// Whether pipes only set groups of columns apart.
    grouped: bool,
    /// The columns of a Chinese character: two on a screen, and one where a program pads by count.
    wide: usize,
}

const PHRASES: Cutter = Cutter { gap: 2, tab_width: 8, grouped: false, wide: 2 };

impl Cutter {
    fn pieces(self, line: &str) -> impl Iterator<Item = Piece<'_>> {
        let mut characters = line.char_indices().peekable();
        let (mut column, mut blanks) = (0, 0);
        std::iter::from_fn(move || {
            let mut piece: Option<(Range<usize>, Range<usize>)> = None;
            while let Some(&(at, character)) = characters.peek() {
                let is_stop = character == '\t' || self.grouped && PIPES.contains(&character);
                let width = match character {
                    '\t' => self.tab_width - column % self.tab_width,
                    '\u{2e80}'..='\u{d7a3}' | '\u{ff01}'..='\u{ff60}' => self.wide,
                    _ => 1,
                };
                if is_stop || character.is_whitespace() {
                    blanks += if is_stop { self.gap } else { 1 };
                } else if piece.is_some() && blanks >= self.gap {
                    break;
                } else {
                    let (bytes, columns) = piece.get_or_insert((at..at, column..column));
                    (bytes.end, columns.end, blanks) =
                        (at + character.len_utf8(), column + width, 0);
                }
                column += width;
                characters.next();
            }
            piece.map(|(bytes, columns)| Piece { text: &line[bytes], columns })
        })
    }
}

/// The lines that are no rules, with the banner of an LR table set apart.
fn banner_and_rows<'a>(lines: &[&'a str]) -> (Option<&'a str>, Vec<&'a str>) {
    let mut rows: Vec<&str> = lines.iter().copied().filter(|line| !is_rule(line)).collect();
    let has_banner = rows.len() > 2
        && is_banner(rows[0])
        && !TRACE_ONLY.occurs_in(rows[0])
        && rows[1].split_whitespace().count() > rows[0].split_whitespace().count() + 1;
    (has_banner.then(|| rows.remove(0)), rows)
}

/// Whether the header names symbols and every cell is one word, as in an LR table or a matrix.
fn has_word_cells(rows: &[&str], grouped: bool) -> bool {
    let words = |line| Cutter { gap: 1, grouped, ..PHRASES }.pieces(line).map(|piece| piece.text);
    let header: Vec<&str> = words(rows[0]).take(200).collect();
    let is_distinct = header.iter().enumerate().all(|(at, word)| !header[..at].contains(word));
    let symbols = header.iter().filter(|word| !is_word(word)).count();
    header.len() > 2
        && is_distinct
        && symbols * 2 > header.len()
        && rows.iter().all(|row| {
            !has_arrow(row.trim_start_matches(['-', '>', '→', ' ']))
                && words(row).nth(header.len() + 1).is_none()
        })
        && rows[1..].iter().flat_map(|row| words(row)).all(|word| !TRACE_ONLY.has(word))
}

/// `state | id  +  *  $ | E  T`: pipes between the parts, and blanks between their columns.
pub fn has_grouped_columns(lines: &[&str]) -> bool {
    let (_, rows) = banner_and_rows(lines);
    let is_group = |part: &str| PHRASES.pieces(part).nth(2).is_some();
    rows.len() > 1
        && rows[0].contains(PIPES)
        && !rows[0].contains("|-")
        && rows[0].split(PIPES).any(is_group)
        && has_word_cells(&rows, true)
}

/// Whether a line may be `id   shift 5`, which stands under its state and heads no table.
pub fn is_entry(line: &str) -> bool {
    let pieces: Vec<_> = PHRASES.pieces(line).take(4).map(|piece| piece.text).collect();
    let ([symbol, entry] | [symbol, _, entry]) = pieces[..] else { return false };
    !is_corner(symbol) && !names_state(symbol) && entry.contains(|next: char| next.is_ascii_digit())
}

pub fn is_table(lines: &[&str]) -> bool {
    let (_, rows) = banner_and_rows(lines);
    let [header, body @ ..] = &rows[..] else { return false };
    let indent = |line: &str| line.len() - line.trim_start().len();
    let mut pieces = PHRASES.pieces(header).map(|piece| piece.text);
    let (Some(first), Some(below)) = (pieces.next(), body.first()) else { return false };
    // Sets and productions may be lined up too: `FIRST(E)  = {(, id}`, `E   -> T E'`.
    let is_statement = has_arrow(first)
        || first.len() > 1 && first.contains(['=', ':', '{', '[', '│', '├'])
        || names_state(first) && body.iter().any(|row| has_arrow(row))
        || first.len() > 1
            && list_item(&format!("{first} x")).is_some_and(|rest| rest == " x")
            && PHRASES.pieces(header).count() < 3;
    match pieces.next() {
        _ if is_statement => false,
        Some(second) => {
            let is_operator = has_arrow(second) && indent(header) <= indent(below)
                || second.starts_with("//")
                || second.starts_with(['=', ':'])
                    && indent(header) <= indent(below)
                    && !is_corner(first);
            let split = body.iter().filter(|row| PHRASES.pieces(row).nth(1).is_some()).count();
            !is_operator && (split * 2 >= body.len() || has_word_cells(&rows, false))
        }
        None => {
            let width = header.split_whitespace().count() + 1;
            let all_have = |width| body.iter().all(|row| row.split_whitespace().count() == width);
            let has_corner = header.split_whitespace().take(1).any(is_corner);
            has_word_cells(&rows, false)
                && (has_corner && all_have(width - 1)
                    || indent(header) > indent(below)
                        && (body.len() + 1 == width || all_have(width)))
        }
    }
}

pub fn table<'a>(page: &Page, lines: &[&'a str], budget: &mut Budget) -> Result<Table, Refusal> {
    let lines = paragraph(lines);
    let grouped = has_grouped_columns(&lines[..lines.len().min(super::SAMPLE_LINES)]);
    let (banner, rows) = banner_and_rows(lines);
    budget.cells(rows.iter().map(|row| row.split_whitespace().count()).sum())?;
    let is_even =
        rows.iter().all(|row| PHRASES.pieces(row).count() == PHRASES.pieces(rows[0]).count())
            && PHRASES.pieces(rows[0]).nth(1).is_some()
            && rows
                .iter()
                .any(|row| row.split_whitespace().count() != rows[0].split_whitespace().count());
    let gap = if grouped || !is_even && has_word_cells(&rows, false) { 1 } else { 2 };
    // The width of a tab is the editor's secret. The right one lines the cells up best.
    let laid_out =
        |(tab_width, wide)| Alignment::new(&rows, Cutter { gap, tab_width, grouped, wide });
    let better = |best: Alignment<'a>, other: Alignment<'a>| {
        if other.misfits() < best.misfits() { other } else { best }
    };
    let alignment = [(4, 2), (8, 1)].map(laid_out).into_iter().fold(laid_out((8, 2)), better);

    budget.cells(rows.len().saturating_mul(alignment.columns.len()))?;
    let (mut cells, mut note) = (Vec::new(), None);
    cells.extend(banner.map(|line| {
        Cutter { grouped, ..PHRASES }
            .pieces(line)
            .take(3)
            .map(|piece| page.cell(piece.text))
            .collect()
    }));
    for (line, pieces) in rows.iter().zip(&alignment.rows) {
        let mut row = vec![&line[..0]; alignment.columns.len()];
        for (index, piece) in pieces.iter().enumerate() {
            let is_full = pieces.len() == row.len();
            let column = if is_full { index } else { alignment.nearest(piece) };
            if !is_full && alignment.is_misfit(piece) {
                note.get_or_insert_with(|| {
                    let line = page.cell(line).location.line;
                    format!("The cells of line {line} do not line up with the header. Each was read as in the nearest column.")
                });
            }
            row[column] = if row[column].is_empty() {
                piece.text
            } else {
                page.between(row[column], piece.text)
            };
        }
        cells.push(row.into_iter().map(|text| page.cell(text)).collect());
    }
    Ok(Table { rows: cells, length: lines.len(), note, fidelity: alignment.fidelity() })
}

struct Alignment<'a> {
    /// Where each heading stands.
    columns: Vec<Range<usize>>,
    rows: Vec<Vec<Piece<'a>>>,
}

impl<'a> Alignment<'a> {
    fn new(lines: &[&'a str], cutter: Cutter) -> Self {
        let rows: Vec<Vec<Piece>> =
            lines.iter().map(|line| cutter.pieces(line).collect()).collect();
        let mut columns: Vec<_> = rows[0].iter().map(|piece| piece.columns.clone()).collect();
        let left = columns.first().map_or(0, |first| first.start);
        // Row names stand left of a header whose corner is empty.
        let names =
            rows[1..].iter().filter_map(|row| row.first()).filter(|name| name.columns.end <= left);
        if let Some(corner) = names.map(|name| name.columns.clone()).max_by_key(Range::len) {
            columns.insert(0, corner);
        }
        // A trace without a header may lack the action in its first row.
        let widest =
            rows.iter().max_by_key(|row| row.len()).filter(|row| row.len() == columns.len() + 1);
        let right = columns.last().map_or(0, |last| last.end);
        let is_common =
            rows.iter().filter(|row| row.len() > columns.len()).count() * 2 > rows.len();
        columns.extend(
            widest
                .and_then(|row| row.last())
                .map(|last| last.columns.clone())
                .filter(|last| is_common && last.start > right),
        );
        if columns.is_empty() {
            columns.push(0..0);
        }
        Self { columns, rows }
    }

    /// Where a row has a cell too few or too many, only their positions tell the columns. A header
    /// may lack its corner.
    fn fidelity(&self) -> Fidelity {
        let (header, width) = (&self.rows[0], self.columns.len());
        let has_corner = header.first().is_none_or(|first| first.columns == self.columns[0]);
        let is_full = header.len() + usize::from(!has_corner) == width
            && self.rows[1..].iter().all(|row| row.len() == width);
        if is_full { Fidelity::Exact } else { Fidelity::Inferred }
    }

    /// The column whose heading overlaps the piece most, or else is nearest to it.
    fn nearest(&self, piece: &Piece) -> usize {
        let Range { start, end } = piece.columns;
        let after = self.columns.partition_point(|column| column.end <= start);
        let distance = |&index: &usize| {
            let column = &self.columns[index];
            (
                column.start != start,
                column.start.max(start).cast_signed() - column.end.min(end).cast_signed(),
            )
        };
        (after.saturating_sub(1)..self.columns.len().min(after + 2))
            .min_by_key(distance)
            .unwrap_or(0)
    }

    fn is_misfit(&self, piece: &Piece) -> bool {
        let column = &self.columns[self.nearest(piece)];
        column.start > piece.columns.end || piece.columns.start > column.end
    }

    fn misfits(&self) -> usize {
        let is_off =
            |piece: &&Piece| self.columns[self.nearest(piece)].start != piece.columns.start;
        self.rows.iter().flatten().filter(is_off).count()
    }
}
