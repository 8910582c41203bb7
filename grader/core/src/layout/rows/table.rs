//! Rows in a table, whichever way round it is and however its cells were cut.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::lines::Reader;
use super::{Firmness, Row, Rows, Wanted};
use crate::document::{Cell, Used};
use crate::layout::grid::{CellGrid, Line};
use crate::layout::typed::{with_commas, with_whole_brackets};
use crate::lexicon::sets::{self, Family};
use crate::lexicon::verdicts;
use crate::notation::{clean, split_arrow};

/// How many lines below the titles may be the one that has the names across the top.
const MOST_HEADER_LINES: usize = 4;
/// Further headings in one line are not read.
const MOST_HEADINGS: usize = 100;

pub(super) fn read(wanted: &Wanted, table: &[Vec<Cell>]) -> Rows {
    let upright = read_upright(wanted, table);
    let grid = CellGrid::new(table);
    let has_names_across = |line: Line| {
        line.filled().filter(|(_, cell)| (wanted.is_name)(&cell.text)).nth(1).is_some()
    };
    let may_turn =
        grid.lines().filter(|line| line.is_wide()).take(MOST_HEADER_LINES).any(has_names_across);
    let turned = grid.turned().filter(|_| may_turn).map(|it| read_upright(wanted, &it.to_rows()));
    turned.filter(|turned| merit(wanted, turned) > merit(wanted, &upright)).unwrap_or(upright)
}

/// The names whose values can be read, and then the fewest values that cannot.
fn merit(wanted: &Wanted, found: &Rows) -> (usize, Reverse<usize>) {
    let stated = found.rows.iter().filter(|row| row.firmness == Firmness::Stated);
    let (read, unread): (Vec<_>, Vec<_>) = stated.partition(|row| (wanted.is_value)(&row.value));
    (read.iter().map(|row| &row.name).collect::<BTreeSet<_>>().len(), Reverse(unread.len()))
}

/// One line of the table. The latest line of headings is one too.
#[derive(Default)]
struct TableRow {
    /// With the sets whole again that a CSV file without quotes has cut at their commas.
    cells: Vec<Cell>,
    /// The cleaned text of each cell.
    texts: Vec<String>,
    filled: Vec<usize>,
    /// The columns whose cell names a family.
    headings: Vec<(usize, Family)>,
}

fn read_upright(wanted: &Wanted, table: &[Vec<Cell>]) -> Rows {
    let mut reader = Reader { wanted, found: Rows::default(), section: None };
    let mut header = TableRow::default();
    let rows: Vec<_> = table.iter().filter_map(|row| TableRow::new(wanted, row)).collect();
    let margin = rows.iter().map(|row| row.filled[0]).min().unwrap_or(0);
    for row in rows {
        if row.read_applied(&mut reader) || row.read_as_text(&mut reader) {
            continue;
        }
        let (first, is_top) = (row.filled[0], reader.found.rows.is_empty());
        let is_wide_top = is_top && row.filled.len() > 1;
        let has_headings =
            !row.headings.is_empty() && (is_top || !row.has_value() || !row.is_name(wanted, first));
        // Under an empty corner, even names are headings.
        let has_empty_corner = is_wide_top && header.cells.is_empty() && first > margin;
        match row.headings[..] {
            [(_, family)]
                if row.filled.len() == 1
                    && (first == 0 || header.headings.is_empty() && !is_top) =>
            {
                (header, reader.section) = (TableRow::default(), Some(family));
                row.claim_headings(&mut reader);
            }
            // `nullable,A,B`
            [(at, family)]
                if at == first && row.filled[1..].iter().all(|&at| row.is_name(wanted, at)) =>
            {
                let list =
                    wanted.row(Some(family), "", with_commas(&row.cells[at + 1..], &row.cells[at]));
                reader.found.rows.extend(list.map(|list| list.claiming(&row.cells)));
            }
            _ if has_headings || has_empty_corner => header = row.into_header(&mut reader),
            _ => match row.name_column(wanted, &header) {
                Some(named) => header.read(&row, named, &mut reader),
                None if is_wide_top && header.headings.is_empty() => {
                    header = row.into_header(&mut reader)
                }
                None if row.texts == header.texts => row.claim_headings(&mut reader),
                None => {}
            },
        }
    }
    reader.found
}

impl TableRow {
    /// `None` if it is empty.
    fn new(wanted: &Wanted, written: &[Cell]) -> Option<Self> {
        // A round bracket is a member more often than it opens a set.
        let is_whole = |text: &str| {
            let is_open =
                |(opening, closing)| text.starts_with(opening) && !text.ends_with(closing);
            ![('{', '}'), ('[', ']')].into_iter().any(is_open) || wanted.notation.owns(text)
        };
        let cells = with_whole_brackets(written, is_whole);
        let texts: Vec<String> =
            cells.iter().map(|it| wanted.notation.clean(&it.text).into()).collect();
        let filled: Vec<_> = (0..cells.len()).filter(|&at| !texts[at].is_empty()).collect();
        let headings = filled.iter().filter_map(|&at| Some((at, wanted.heading(&texts[at])?)));
        let headings = headings.take(MOST_HEADINGS).collect();
        (!filled.is_empty()).then_some(Self { cells, texts, filled, headings })
    }

    fn is_name(&self, wanted: &Wanted, column: usize) -> bool {
        self.texts.get(column).is_some_and(|text| (wanted.is_name)(text))
    }

    fn is_filled(&self, column: usize) -> bool {
        self.texts.get(column).is_some_and(|text| !text.is_empty())
    }

    fn is_heading(&self, column: usize) -> bool {
        self.headings.iter().any(|heading| heading.0 == column)
    }

    fn has_value(&self) -> bool {
        self.filled[1..].iter().any(|&at| !self.is_heading(at))
    }

    /// Reads `FIRST(E),(,id,FOLLOW(E),$`, if that is what the row is.
    fn read_applied(&self, reader: &mut Reader) -> bool {
        let applied = |&at: &usize| Some((at, reader.wanted.whole_applied(&self.texts[at])?));
        if applied(&self.filled[0]).is_none() || !self.has_value() && self.headings.len() > 1 {
            return false;
        }
        let all: Vec<_> = self.filled.iter().filter_map(applied).collect();
        for (turn, &(at, (family, name))) in all.iter().enumerate() {
            let end = all.get(turn + 1).map_or(self.cells.len(), |next| next.0);
            let has_sign = at + 2 < end && self.texts[at + 1] == "=";
            let value =
                with_commas(&self.cells[at + 1 + usize::from(has_sign)..end], &self.cells[at]);
            let row = reader.wanted.row(Some(family), name, value);
            reader.found.rows.extend(row.map(|row| row.claiming(&self.cells[at..end])));
        }
        true
    }

    /// Reads a line of text that was cut at its commas, if that is what the row is.
    fn read_as_text(&self, reader: &mut Reader) -> bool {
        let first = self.filled[0];
        if !self.texts[first].contains(['=', ':', '{', ' ']) || self.is_name(reader.wanted, first) {
            return false;
        }
        let mut used = Used::default();
        used.claim_all(&self.cells);
        reader.read_line(&with_commas(&self.cells[first..], &self.cells[first]), &used)
    }

    /// The cell that names the row. A number may stand before it, and a production wins over one.
    fn name_column(&self, wanted: &Wanted, header: &Self) -> Option<usize> {
        let end = header.headings.first().map_or(usize::MAX, |heading| heading.0.max(1));
        let first = self.filled[0];
        let second = self.filled.get(1).copied().filter(|&at| at < end && self.is_name(wanted, at));
        let is_rule = |at: usize| split_arrow(&self.texts[at]).is_some();
        let is_number = self.texts[first].trim_matches(['(', ')', '.']).parse::<u32>().is_ok();
        match second {
            Some(second) if is_rule(second) && !is_rule(first) => Some(second),
            _ if self.is_name(wanted, first) => Some(first),
            _ => second.filter(|_| is_number),
        }
    }

    fn into_header(mut self, reader: &mut Reader) -> Self {
        let is_null = |&at: &usize| sets::NULL.has(&self.texts[at]) && !self.headings.is_empty();
        if let Some(null) = self.filled.iter().copied().find(is_null) {
            self.headings.push((null, Family::Nullable));
            self.headings.sort_unstable();
        }
        if !self.headings.is_empty() {
            self.claim_headings(reader);
        }
        self
    }

    /// A sentence or a misnamed row may pass for a header, so a cell that holds symbols stays
    /// unclaimed, unless it is the corner beside a family's name.
    fn claim_headings(&self, reader: &mut Reader) {
        let wanted = reader.wanted;
        let is_corner = |at: usize| self.headings.first().is_some_and(|heading| at < heading.0);
        let is_plain = |at: usize| {
            // A terminal may be called `first`.
            Family::of_heading(&self.texts[at]).is_some()
                || !wanted.mentions_symbol(&self.texts[at]) && !(wanted.is_value)(&self.cells[at])
        };
        let claimed =
            self.filled.iter().filter(|&&at| self.is_heading(at) || is_corner(at) || is_plain(at));
        reader.found.frame.claim_all(claimed.map(|&at| &self.cells[at]));
    }

    /// Adds what a row says under each heading of this header.
    fn read(&self, row: &Self, named: usize, reader: &mut Reader) {
        let (wanted, cells) = (reader.wanted, &row.cells);
        // A header without its corner starts one column too far left.
        let shift =
            self.headings.first().map_or(0, |heading| (named + 1).saturating_sub(heading.0));
        for (turn, &(column, family)) in self.headings.iter().enumerate() {
            // Tables side by side each have their own names.
            let is_own =
                |&at: &usize| self.is_filled(at) && !self.is_heading(at) && row.is_name(wanted, at);
            let own =
                (self.headings[0].0 + 1..column.min(cells.len())).rfind(is_own).unwrap_or(named);
            let mut spilled = self.spilled(cells, column + shift);
            if shift > 0 && turn + 1 < self.headings.len() {
                spilled = &spilled[..spilled.len().min(1)];
            }
            let found =
                wanted.row(Some(family), &row.texts[own], with_commas(spilled, &cells[named]));
            let claimed = cells[..=named].iter().chain([&cells[own]]).chain(spilled);
            reader.found.rows.extend(found.map(|found| found.claiming(claimed)));
        }
        if self.headings.is_empty() {
            // Only a row below it shows that such a line is a header.
            if reader.found.rows.is_empty() {
                self.claim_headings(reader);
            }
            reader.found.rows.extend(self.unheaded(row, named, wanted, reader.section));
        }
    }

    /// What a row says under a header that names no family, or under none.
    fn unheaded(
        &self,
        row: &Self,
        named: usize,
        wanted: &Wanted,
        section: Option<Family>,
    ) -> Option<Row> {
        let (cells, name) = (&row.cells, &row.texts[named]);
        if let Some(set) = self.ticked(wanted, cells, named) {
            let headed = cells
                .iter()
                .take(self.cells.len())
                .chain(&self.cells[..cells.len().min(self.cells.len())]);
            return Some(wanted.row(section, name, set)?.claiming(headed));
        }
        let start = self.last_round(row, named).unwrap_or(named + 1);
        let spilled = self.spilled(cells, start);
        let mut found = wanted.row(section, name, with_commas(spilled, &cells[named]))?;
        if cells.len() == named + 1 && self.cells.len() <= cells.len() {
            found.firmness = Firmness::Listed;
        }
        Some(found.claiming(&cells[..start + spilled.len()]))
    }

    /// A value that was cut at its commas spills into the columns that have no heading.
    fn spilled<'c>(&self, cells: &'c [Cell], start: usize) -> &'c [Cell] {
        let end = (start + 1..cells.len()).find(|&at| self.is_filled(at));
        cells.get(start..end.unwrap_or(cells.len())).unwrap_or_default()
    }

    /// Under a numbered heading for each round of the algorithm, the last that is filled counts.
    fn last_round(&self, row: &Self, named: usize) -> Option<usize> {
        let is_numbered = |&at: &usize| self.texts[at].contains(|next: char| next.is_ascii_digit());
        let is_round = |at: &usize| is_numbered(at) || sets::LAST_ROUND.has(&self.texts[*at]);
        let last = (named + 1..self.texts.len().min(row.texts.len()))
            .filter(is_round)
            .rfind(|&at| row.is_filled(at))?;
        (named + 1..self.texts.len()).filter(is_numbered).nth(1).map(|_| last)
    }

    /// The set that a row of ticks under a heading per member stands for.
    fn ticked(&self, wanted: &Wanted, cells: &[Cell], named: usize) -> Option<Cell> {
        let headings = self.cells.get(named + 1..).filter(|headings| headings.len() > 1)?;
        let mut members = Vec::new();
        for (heading, cell) in headings.iter().zip(&cells[named + 1..]) {
            if cell.text == heading.text || verdicts::tick(&clean(&cell.text))? {
                members.push(cell.with_text(&heading.text));
            }
        }
        let texts: Vec<_> = members.iter().map(|member| member.text.as_str()).collect();
        let set = cells[named].with_text(texts.join("\n"));
        headings
            .iter()
            .take(MOST_HEADINGS)
            .all(wanted.is_value)
            .then_some(Cell { members: Some(members), ..set })
    }
}
