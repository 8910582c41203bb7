//! Rows in a table, whichever way round it is and however its cells were cut.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::{Label, Row, Standing, Wanted, lines};
use crate::document::Cell;
use crate::layout::cells::{is_tick, transposed};

pub(super) fn read(wanted: &Wanted, table: &[Vec<Cell>]) -> Vec<Row> {
    let upright = read_upright(wanted, table);
    let names = |rows: &[Row]| {
        let stated = rows.iter().filter(|row| row.standing == Standing::Stated);
        let (read, unread): (Vec<_>, Vec<_>) =
            stated.partition(|row| (wanted.is_value)(&row.value));
        (read.iter().map(|row| &row.name).collect::<BTreeSet<_>>().len(), Reverse(unread.len()))
    };
    let has_names_across =
        |row: &Vec<Cell>| row.iter().filter(|cell| (wanted.is_name)(&cell.text)).nth(1).is_some();
    if !table.iter().take(4).any(has_names_across) {
        return upright;
    }
    let turned = read_upright(wanted, &transposed(table));
    if names(&turned) > names(&upright) { turned } else { upright }
}

/// The latest row of headings.
#[derive(Default)]
struct Header<'t> {
    cells: &'t [Cell],
    labels: Vec<(usize, Label)>,
}

fn read_upright(wanted: &Wanted, table: &[Vec<Cell>]) -> Vec<Row> {
    let (mut rows, mut header, mut section) = (Vec::<Row>::new(), Header::default(), None);
    let margin =
        table.iter().filter_map(|row| row.iter().position(|cell| !cell.text.is_empty())).min();
    for written in table {
        let cells = with_whole_sets(wanted, written);
        let texts: Vec<_> = cells.iter().map(|cell| wanted.notation.clean(&cell.text)).collect();
        let filled: Vec<_> = (0..cells.len()).filter(|&at| !texts[at].is_empty()).collect();
        let Some(&first) = filled.first() else { continue };
        let labels = filled.iter().filter_map(|&at| Some((at, wanted.heading(&texts[at])?)));
        let labels: Vec<_> = labels.collect();
        let applied = filled.iter().filter_map(|&at| Some((at, wanted.whole_applied(&texts[at])?)));
        let applied: Vec<_> = applied.collect();
        let is_name = |at: &usize| (wanted.is_name)(&texts[*at]);
        let heads_columns = |at: usize| labels.iter().any(|label| label.0 == at);
        let has_value = filled[1..].iter().any(|&at| !heads_columns(at));

        if applied.first().is_some_and(|found| found.0 == first) && (has_value || labels.len() < 2)
        {
            for (turn, &(at, (label, name))) in applied.iter().enumerate() {
                let end = applied.get(turn + 1).map_or(cells.len(), |next| next.0);
                let skip = usize::from(texts.get(at + 1).is_some_and(|text| text == "="));
                let start = (at + 1 + skip).min(end - 1).max(at + 1);
                rows.push(wanted.row(Some(label), name, joined(&cells[start..end], &cells[at])));
            }
        } else if let Some(said) = Some(joined(&cells[first..], &cells[first]))
            .filter(|_| !is_name(&first) && texts[first].contains(['=', ':', '{', ' ']))
            .map(|line| lines::read_line(wanted, &line, &mut section))
            .filter(|said| !said.is_empty())
        {
            rows.extend(said);
        } else if !labels.is_empty() && (rows.is_empty() || !has_value || !is_name(&first)) {
            match (&filled[..], &labels[..]) {
                ([_], &[(_, label)])
                    if first == 0 || header.labels.is_empty() && !rows.is_empty() =>
                {
                    (header, section) = (Header::default(), Some(label));
                }
                // `nullable,A,B`
                (_, &[(at, label)]) if at == first && filled[1..].iter().all(is_name) => {
                    rows.push(wanted.row(Some(label), "", joined(&cells[at + 1..], &cells[at])));
                }
                _ => header = Header { cells: written, labels },
            }
        } else if rows.is_empty()
            && header.cells.is_empty()
            && Some(first) > margin
            && filled.len() > 1
        {
            // Under an empty corner, even names are headings.
            header = Header { cells: written, labels };
        } else if let Some(at) = name_column(&filled, is_name, &texts, &header) {
            header.read(wanted, &cells, at, section, &mut rows);
        } else if rows.is_empty() && filled.len() > 1 && header.labels.is_empty() {
            header = Header { cells: written, labels };
        } else if filled.len() > 1 && !header.repeats(written) {
            rows.push(wanted.row(
                section,
                &texts[first],
                joined(&cells[first + 1..], &cells[first]),
            ));
        }
    }
    rows
}

/// The cell that names the row. A number may stand before it, and a production wins over one.
fn name_column(
    filled: &[usize],
    is_name: impl Fn(&usize) -> bool,
    texts: &[impl AsRef<str>],
    header: &Header,
) -> Option<usize> {
    let end = header.labels.first().map_or(usize::MAX, |label| label.0.max(1));
    let is_number =
        |at: usize| texts[at].as_ref().trim_matches(['(', ')', '.']).parse::<u32>().is_ok();
    let is_rule = |at: usize| crate::notation::split_arrow(texts[at].as_ref()).is_some();
    match *filled {
        [first, second, ..]
            if second < end && is_name(&second) && is_rule(second) && !is_rule(first) =>
        {
            Some(second)
        }
        [first, ..] if is_name(&first) => Some(first),
        [first, second, ..] if second < end && is_number(first) && is_name(&second) => Some(second),
        _ => None,
    }
}

impl Header<'_> {
    fn repeats(&self, row: &[Cell]) -> bool {
        row.iter().map(|cell| &cell.text).eq(self.cells.iter().map(|cell| &cell.text))
    }

    fn is_headed(&self, column: usize) -> bool {
        self.cells.get(column).is_some_and(|cell| !cell.text.is_empty())
    }

    /// Adds what one row says under each heading.
    fn read(
        &self,
        wanted: &Wanted,
        cells: &[Cell],
        named: usize,
        section: Option<Label>,
        rows: &mut Vec<Row>,
    ) {
        // A value that was cut at its commas spills into the columns that have no heading.
        let value = |start: usize| {
            let end = (start + 1..cells.len()).find(|&at| self.is_headed(at));
            let spilled = cells.get(start..end.unwrap_or(cells.len())).unwrap_or_default();
            joined(spilled, &cells[named])
        };
        // A header without its corner starts one column too far left.
        let shift = self.labels.first().map_or(0, |label| (named + 1).saturating_sub(label.0));
        for &(column, label) in &self.labels {
            // Tables side by side each have their own names.
            let is_own = |&at: &usize| {
                self.is_headed(at)
                    && self.labels[0].0 < at
                    && self.labels.iter().all(|label| label.0 != at)
                    && cells.get(at).is_some_and(|cell| (wanted.is_name)(&cell.text))
            };
            let name = &cells[(0..column).rfind(is_own).unwrap_or(named)].text;
            let is_last = self.labels.last().is_some_and(|last| last.0 == column);
            let value = match cells.get(column + shift) {
                Some(cell) if shift > 0 && !is_last => cell.clone(),
                _ => value(column + shift),
            };
            rows.push(wanted.row(Some(label), name, value));
        }
        if self.labels.is_empty() {
            let column = self.last_round(cells, named).unwrap_or(named + 1);
            let value = self.ticked(wanted, cells, named).unwrap_or_else(|| value(column));
            let mut row = wanted.row(section, &cells[named].text, value);
            if cells.len() == named + 1 && self.cells.len() <= cells.len() {
                row.standing = Standing::Listed;
            }
            rows.push(row);
        }
    }

    /// Under a numbered heading for each round of the algorithm, the last that is filled counts.
    fn last_round(&self, cells: &[Cell], named: usize) -> Option<usize> {
        let is_numbered = |cell: &Cell| cell.text.contains(|next: char| next.is_ascii_digit());
        let rounds = self.cells.get(named + 1..)?.iter().filter(|cell| is_numbered(cell)).count();
        let is_round = |&at: &usize| {
            let heading = self.cells[at].text.to_lowercase();
            is_numbered(&self.cells[at]) || ["final", "result"].contains(&heading.as_str())
        };
        let mut columns = (named + 1..self.cells.len().min(cells.len())).filter(is_round);
        columns.rfind(|&at| !cells[at].text.is_empty()).filter(|_| rounds > 1)
    }

    /// The set that a row of ticks under a heading per member stands for.
    fn ticked(&self, wanted: &Wanted, cells: &[Cell], named: usize) -> Option<Cell> {
        let headings = self.cells.get(named + 1..).filter(|headings| headings.len() > 1)?;
        if !headings.iter().all(wanted.is_value) {
            return None;
        }
        let mut members = Vec::new();
        for (heading, cell) in headings.iter().zip(&cells[named + 1..]) {
            if cell.text == heading.text || is_tick(&cell.text)? {
                members.push(cell.with_text(&heading.text));
            }
        }
        let texts: Vec<_> = members.iter().map(|member| member.text.as_str()).collect();
        Some(Cell { members: Some(members.clone()), ..cells[named].with_text(texts.join("\n")) })
    }
}

/// Joins again the sets in braces that a CSV file without quotes has cut at their commas.
fn with_whole_sets(wanted: &Wanted, row: &[Cell]) -> Vec<Cell> {
    let (mut cells, mut rest) = (Vec::new(), row);
    while let [first, ..] = rest {
        let closing = [('{', '}'), ('[', ']')].into_iter().find(|&(opening, closing)| {
            first.text.starts_with(opening)
                && !first.text.ends_with(closing)
                && !wanted.notation.owns(&first.text)
        });
        let end = closing
            .and_then(|pair| rest.iter().take(200).position(|cell| cell.text.ends_with(pair.1)));
        let (set, after) = rest.split_at(end.unwrap_or(0) + 1);
        cells.push(joined(set, first));
        rest = after;
    }
    cells
}

/// The cells as one, with the commas that parted them. `place` locates it if it is empty.
fn joined(cells: &[Cell], place: &Cell) -> Cell {
    let end = cells.iter().rposition(|cell| !cell.text.is_empty() || cell.members.is_some());
    match &cells[..end.map_or(0, |last| last + 1)] {
        [] => cells.first().unwrap_or(place).with_text(""),
        [only] => only.clone(),
        several => {
            let texts: Vec<_> = several.iter().map(|cell| cell.text.as_str()).collect();
            let mut whole = several[0].with_text(texts.join(","));
            whole.location.span.end =
                whole.location.span.end.max(several[several.len() - 1].location.span.end);
            whole
        }
    }
}
