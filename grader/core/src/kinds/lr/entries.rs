//! The cells of an LR table or a table of transitions, each with its state and its symbol.

use std::borrow::Cow;
use std::collections::BTreeMap;

use reference_engine::grammar::Symbol;

use super::heading::{Heading, is_heading, pairs};
use crate::document::{Block, Cell, Location, Used};
use crate::layout::grid::Test;
use crate::layout::grid::headless_rows;
use crate::layout::matrix::{Axes, Matrix, RowNames, grouped};
use crate::lexicon::states::{is_lettered_state, is_state};
use crate::lexicon::{lr, signs};
use crate::notation::{Notation, Notes, excerpt, split_arrow};

/// Further headings are taken for the last, once this many more than the grammar's are known.
const MOST_UNKNOWN_HEADINGS: usize = 200;
/// Fewer cells may be alike, or count up, by chance.
const FEWEST_REPEATS: usize = 3;
/// A row this short may list one entry: a state, a symbol and an action.
const MOST_LISTING_CELLS: usize = 3;

/// The rows of all the parts of one table. A state may have several.
#[derive(Default)]
pub struct Entries<'b> {
    /// In the order written, each once.
    pub headings: Vec<Heading>,
    pub rows: Vec<Row<'b>>,
    /// All but the cells under an unknown heading.
    pub used: Used,
}

pub struct Row<'b> {
    pub state: Cow<'b, str>,
    pub location: &'b Location,
    /// Each cell, empty or not, with the index of its heading.
    pub cells: Vec<(usize, Cow<'b, Cell>)>,
}

impl<'b> Entries<'b> {
    pub fn read(notation: &Notation, blocks: &[&'b Block], notes: &mut Notes) -> Self {
        let mut entries = Self::default();
        let mut columns = Vec::new();
        for block in blocks {
            let is_as_wide = headless_rows(block).iter().all(|row| row.len() <= columns.len() + 1);
            if is_as_wide && continues_table(notation, block) {
                entries.continue_with(block, &columns);
                continue;
            }
            for matrix in matrices(notation, block) {
                columns = entries.add(notation, matrix, &block.location, notes);
            }
        }
        entries.drop_counters();
        entries.drop_fillers(notation, notes);
        entries
    }

    /// Adds rows that stand under the headings of the table before them.
    fn continue_with(&mut self, block: &'b Block, columns: &[usize]) {
        for (name, cells) in headless_rows(block).iter().filter_map(|row| row.split_first()) {
            let cells = columns.iter().copied().zip(cells.iter().map(Cow::Borrowed)).collect();
            self.rows.push(Row {
                state: Cow::Borrowed(&name.text),
                location: &name.location,
                cells,
            });
        }
        self.used.claim_all(block.filled());
    }

    /// Under no symbol, numbers that count up number the rows or the productions beside them.
    fn drop_counters(&mut self) {
        let mut numbers = vec![Vec::new(); self.headings.len()];
        for (heading, cell) in self.rows.iter().flat_map(|row| &row.cells) {
            if !self.headings[*heading].is_known()
                && !cell.text.is_empty()
                && split_arrow(&cell.text).is_none()
            {
                numbers[*heading].push(signs::number(cell.text.trim_end_matches(['.', ':'])));
            }
        }
        let counts_up = |all: &Vec<Option<usize>>| {
            let counted = |first| (first..).map(Some).take(all.len()).eq(all.iter().copied());
            all.len() >= FEWEST_REPEATS && (counted(0) || counted(1))
        };
        let is_counter: Vec<_> = numbers.iter().map(counts_up).collect();
        self.clear(|heading, text| is_counter[heading] && split_arrow(text).is_none());
    }

    /// An author's own sign for an empty cell shows by its use: it is no entry, and among the
    /// actions or among the gotos it is more common than an empty cell and fills a third.
    fn drop_fillers(&mut self, notation: &Notation, notes: &mut Notes) {
        let part = |heading: &Heading| match heading {
            Heading::Symbol(symbol) => Some(symbol.terminal().is_some()),
            _ => None,
        };
        let parts: Vec<_> = self.headings.iter().map(part).collect();
        for part in [Some(true), Some(false)] {
            let mut counts = BTreeMap::<&str, usize>::new();
            let cells = self.rows.iter().flat_map(|row| &row.cells);
            for (_, cell) in cells.filter(|(heading, _)| parts[*heading] == part) {
                *counts.entry(&cell.text).or_default() += 1;
            }
            let total: usize = counts.values().sum();
            let commonest =
                counts.into_iter().max_by_key(|&(text, count)| (count, text.is_empty()));
            let is_row = |name: &str| self.rows.iter().any(|row| row.state == name);
            // Nothing leads back to the start, so 0 is no target.
            let is_filler = |&(text, count): &(&str, usize)| {
                count >= FEWEST_REPEATS
                    && 3 * count >= total
                    && signs::formula_error(text).is_none()
                    && (["0", "-1"].contains(&text)
                        || notation.read_actions(text, &is_row, &mut Notes::default()).is_err())
            };
            if let Some(filler) = commonest.filter(is_filler).map(|(text, _)| text.to_owned()) {
                notes.note(format!("Read `{}` as an empty cell.", excerpt(&filler)));
                self.clear(|heading, text| parts[heading].is_some() && text == filler);
            }
        }
    }

    /// Claims and empties the cells that pass, by the index of their heading and their text.
    fn clear(&mut self, test: impl Fn(usize, &str) -> bool) {
        for (heading, cell) in self.rows.iter_mut().flat_map(|row| &mut row.cells) {
            if !cell.text.is_empty() && test(*heading, &cell.text) {
                self.used.claim(cell);
                *cell = Cow::Owned(cell.with_text(""));
            }
        }
    }

    /// The cells that hold text, each with its row and its heading.
    pub fn filled(&self) -> impl Iterator<Item = (&Row<'b>, &Heading, &Cell)> {
        self.rows.iter().flat_map(move |row| {
            let filled = row.cells.iter().filter(|(_, cell)| !cell.text.is_empty());
            filled.map(move |(heading, cell)| (row, &self.headings[*heading], &**cell))
        })
    }

    /// Gives the index of each column's heading.
    fn add(
        &mut self,
        notation: &Notation,
        matrix: Matrix<'b>,
        start: &'b Location,
        notes: &mut Notes,
    ) -> Vec<usize> {
        let capital = capital_for_e(notation, &matrix);
        let mut indices = Vec::new();
        for column in &matrix.columns {
            let heading = match capital.filter(|_| column.text == "e") {
                Some(capital) => {
                    notes.note("Read e as E.");
                    Heading::Symbol(capital)
                }
                None => Heading::read(notation, &column.text, notes),
            };
            indices.push(self.index(notation, heading));
            self.used.claim_all(column.cell);
        }
        let is_unnamed = matrix.rows.iter().any(|row| row.name.text.is_empty());
        let first = usize::from(is_unnamed && counts_from_one(&matrix));
        if is_unnamed {
            notes.note(format!(
                "No column names the states, so the rows were counted from {first}."
            ));
        }
        for mut row in matrix.rows {
            // The productions, or a sentence, may stand under the table.
            let is_production = split_arrow(&row.name.text).is_some_and(|it| !it.0.is_empty());
            if is_production
                || !row.name.is_known && row.cells.iter().all(|it| it.1.text.is_empty())
            {
                continue;
            }
            row.cells.iter_mut().for_each(|(column, _)| *column = indices[*column]);
            self.spread_gotos(notation, &mut row.cells, notes);
            let state = match row.name.text {
                name if name.is_empty() => (first + row.index).to_string().into(),
                name => name,
            };
            let location = row.name.cell.map_or(start, |cell| &cell.location);
            self.rows.push(Row { state, location, cells: row.cells });
        }
        self.used.absorb(matrix.used);
        indices
    }

    /// One column may list all of a state's gotos, as in `A = 3, B = 4`.
    fn spread_gotos(
        &mut self,
        notation: &Notation,
        cells: &mut Vec<(usize, Cow<'b, Cell>)>,
        notes: &mut Notes,
    ) {
        let is_goto =
            |at: usize| matches!(&self.headings[at], Heading::Unknown(it) if lr::GOTO.has(it));
        let Some(at) = cells.iter().position(|(heading, _)| is_goto(*heading)) else { return };
        let text = notation.clean(&cells[at].1.text).replace('\n', ", ");
        let Some(gotos) = pairs(notation, &text).filter(|all| !all.is_empty()) else { return };
        let (_, cell) = cells.remove(at);
        self.used.claim(&cell);
        for (symbol, target) in gotos {
            let heading = self.index(notation, Heading::read(notation, symbol, notes));
            cells.push((heading, Cow::Owned(cell.with_text(target))));
        }
    }

    fn index(&mut self, notation: &Notation, heading: Heading) -> usize {
        let symbols =
            notation.grammar().terminals().len() + notation.grammar().nonterminals().len();
        let is_surplus =
            !heading.is_known() && self.headings.len() > symbols + MOST_UNKNOWN_HEADINGS;
        let is_it = |other: &Heading| *other == heading || is_surplus && !other.is_known();
        self.headings.iter().rposition(is_it).unwrap_or_else(|| {
            self.headings.push(heading);
            self.headings.len() - 1
        })
    }
}

/// Whether a table has no header, but states and actions alone, as after a page break.
pub fn continues_table(notation: &Notation, block: &Block) -> bool {
    let is_action =
        |text: &str| notation.read_actions(text, &|_| false, &mut Notes::default()).is_ok();
    let is_row = |row: &Vec<Cell>| {
        row.len() > MOST_LISTING_CELLS
            && is_state(&notation.clean(&row[0].text))
            && row[1..].iter().all(|cell| cell.text.is_empty() || is_action(&cell.text))
    };
    let is_lettered = |cell: &Cell| {
        cell.text.starts_with(['s', 'S', 'r', 'R']) && cell.text.ends_with(char::is_numeric)
    };
    headless_rows(block).iter().all(is_row)
        && headless_rows(block).iter().flat_map(|row| &row[1..]).any(is_lettered)
}

/// Lines may give some entries state by state, and others one by one.
fn matrices<'b>(notation: &Notation, block: &'b Block) -> Vec<Matrix<'b>> {
    let is_reduction = |text: &str| {
        text.strip_prefix(['r', 'R']).is_some_and(|it| it.starts_with(char::is_numeric))
    };
    let read = |is_row: Test| {
        let axes = Axes {
            clean: &|text| notation.clean(text),
            is_row,
            is_column: &|text| is_heading(notation, text),
            rows: RowNames::Open { is_entry: &is_reduction },
            may_turn: true,
        };
        let grouped = grouped::read(&axes, block);
        let claims = grouped.as_ref().map(|grouped| grouped.used.clone().sorted());
        let is_whole = claims.is_some_and(|claims| claims.unused(block).next().is_none());
        let other = if is_whole { None } else { axes.read(block) };
        let other = other.filter(|other| grouped.is_none() || other.is_listed);
        grouped.into_iter().chain(other).collect::<Vec<_>>()
    };
    // Under a header any name will do, but a line for each entry is known by its state.
    let numbered = read(&|text| is_state(&notation.clean(text)));
    if numbered.iter().flat_map(|matrix| &matrix.rows).any(|row| row.name.is_known) {
        return numbered;
    }
    let lettered = read(&is_lettered_state);
    if lettered.iter().any(|matrix| matrix.is_listed) { lettered } else { numbered }
}

/// `e` is the nonterminal E rather than ε if that has no other column and this one holds gotos.
fn capital_for_e(notation: &Notation, matrix: &Matrix) -> Option<Symbol> {
    let has = |name| matrix.columns.iter().any(|column| column.text == name);
    let mut under = matrix.entries().filter(|(_, column, _)| column.text == "e");
    notation.grammar().symbol("E").filter(|_| {
        has("e")
            && !has("E")
            && !notation.owns("e")
            && under.all(|(.., cell)| !cell.text.starts_with(['r', 'R']))
    })
}

/// Unnamed rows count from 0, unless the targets show that they count from 1.
fn counts_from_one(matrix: &Matrix) -> bool {
    let is_target = |number: usize| {
        let mut targets = matrix.entries().filter(|(.., cell)| !cell.text.starts_with(['r', 'R']));
        targets.any(|(.., cell)| {
            cell.text.trim_start_matches(|it: char| !it.is_ascii_digit()).parse() == Ok(number)
        })
    };
    matrix.rows.last().is_some_and(|last| is_target(last.index + 1)) && !is_target(1)
}
