//! Blocks of any layout as one table with a row for each record: a step, a token or a conflict.
//! A column's role is known by its heading, or else by what it holds.

mod couples;
mod rows;

use crate::document::{Block, Body, Cell, Used};
use crate::lexicon::Words;
pub use couples::Couples;
pub use rows::Rows;

/// The most records that a list may have.
pub const MOST_RECORDS: usize = 5_000;

/// A student's records, without titles, headers, empty rows and empty columns.
#[derive(Default)]
pub struct Records {
    /// A heading for each column. It is empty where the student gave none.
    pub header: Vec<String>,
    /// Each as wide as the header.
    pub rows: Vec<Vec<Cell>>,
    /// The headers and keys that the rows stand under.
    pub frame: Used,
}

/// What a kind's tables look like.
#[derive(Clone, Copy)]
pub struct Schema<'t> {
    /// Whether a text heads one of its columns.
    pub is_heading: &'t dyn Fn(&str) -> bool,
    /// Whether a row has the make of a record, right or wrong. Where no heading is known, what
    /// stands above the first such row is taken for the header.
    pub is_record: &'t dyn Fn(&[Cell]) -> bool,
}

/// What one column is for.
#[derive(Clone, Copy)]
pub struct Role<'t> {
    pub words: &'static Words,
    pub holds: &'t dyn Fn(&Cell) -> bool,
}

/// How the format itself tells one record from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Identity {
    /// It does not.
    None,
    /// By a key, which is in the first column: `[states.I0]`, or `I0 = [...]`.
    Key,
    /// By its index in a list: `[[states]]`.
    Index,
}

impl Records {
    /// One list that goes on through the blocks. Lines are split into columns, and a table may be
    /// turned or given as a list for each column. The error is a cause for the student.
    pub fn find(blocks: &[&Block], schema: Schema) -> Result<Self, String> {
        Self::find_with(blocks, schema, |_| None)
    }

    /// As [`find`](Self::find), for records of two fields, which may share a cell or be a key and
    /// its value.
    pub fn of_couples(blocks: &[&Block], schema: Schema, couples: Couples) -> Result<Self, String> {
        Self::find_with(blocks, schema, |block| couples.table(block))
    }

    fn find_with(
        blocks: &[&Block],
        schema: Schema,
        as_table: impl Fn(&Block) -> Option<Rows>,
    ) -> Result<Self, String> {
        let mut records = Self::default();
        for block in blocks {
            let table = as_table(block);
            let (rows, body) =
                table.as_ref().map_or((&block.rows, block.body), |rows| (rows, Body::Grid));
            let lists = rows.iter().flatten().filter_map(|cell| cell.members.as_ref());
            let longest = lists.map(Vec::len).max().unwrap_or(0).max(rows.len());
            if records.rows.len() + longest > MOST_RECORDS {
                return Err(format!("The answer has more than {MOST_RECORDS} steps."));
            }
            records.append(rows::of_list(rows, body, schema));
            if block.body == Body::Pairs {
                records.frame.claim_all(block.rows.iter().filter_map(|pair| pair.first()));
            }
        }
        Ok(records.squared())
    }

    /// One block whose cells may hold lists, such as a state's items. Lines stay whole. Pairs are
    /// one record if their keys are headings, and else rows of a key and its value.
    pub fn in_block(block: &Block, schema: Schema) -> (Self, Identity) {
        let is_heading = |pair: &Vec<Cell>| (schema.is_heading)(&pair[0].text);
        let is_one_record = block.body == Body::Pairs && block.rows.iter().all(is_heading);
        let identity = match block.body {
            Body::Keyed | Body::Pairs if !is_one_record => Identity::Key,
            Body::Records => Identity::Index,
            _ => Identity::None,
        };
        let records = match is_one_record {
            true => rows::of_one_record(block),
            false => rows::as_written(block, schema),
        };
        (records.squared(), identity)
    }

    /// Whether the format itself says that there is no record: `conflicts = []`.
    pub fn are_denied(block: &Block) -> bool {
        block.rows.iter().flatten().any(|cell| cell.members.as_ref().is_some_and(Vec::is_empty))
    }

    /// One column under this heading.
    pub fn of_cells(heading: &str, cells: impl IntoIterator<Item = Cell>) -> Self {
        let rows = cells.into_iter().map(|cell| vec![cell]).collect();
        Self { header: vec![heading.to_owned()], rows, frame: Used::default() }
    }

    /// The column outside `taken` that has the role. Its heading decides, unless none of its cells
    /// suits the role while another column does.
    pub fn column(&self, role: Role, taken: &[usize]) -> Option<usize> {
        let headed = self.open(taken).filter(|&column| self.is_headed(column, role.words));
        let headed = match headed.collect::<Vec<_>>()[..] {
            [only] => Some(only),
            ref all => all.iter().copied().rev().max_by_key(|&at| self.count(at, role.holds)),
        };
        let suited = headed.filter(|&column| self.cells(column).any(role.holds));
        suited.or_else(|| self.column_holding(role.holds, taken)).or(headed)
    }

    /// The column outside `taken` in which the most cells pass, if at least a third do.
    fn column_holding(&self, holds: impl Fn(&Cell) -> bool, taken: &[usize]) -> Option<usize> {
        let open = self.open(taken).rev().filter(|&column| !self.is_counter(column));
        let (count, column) = open.map(|at| (self.count(at, &holds), at)).max_by_key(|it| it.0)?;
        (3 * count >= self.rows.len().max(1)).then_some(column)
    }

    /// The columns outside `taken`.
    pub fn open(&self, taken: &[usize]) -> impl DoubleEndedIterator<Item = usize> + Clone {
        (0..self.header.len()).filter(|column| !taken.contains(column))
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &Cell> + Clone {
        self.rows.iter().map(move |row| &row[column])
    }

    pub fn count(&self, column: usize, holds: impl Fn(&Cell) -> bool) -> usize {
        self.cells(column).filter(|cell| holds(cell)).count()
    }

    /// Whether more than half of the column's filled cells pass.
    pub fn is_mostly(&self, column: usize, holds: impl Fn(&Cell) -> bool) -> bool {
        let is_filled = |cell: &Cell| !cell.text.is_empty();
        2 * self.count(column, |it| is_filled(it) && holds(it)) > self.count(column, is_filled)
    }

    pub fn is_headed(&self, column: usize, words: &Words) -> bool {
        words.heads(&self.header[column])
    }

    /// Whether the column only numbers the rows: `1`, `2.`, `(3)`.
    pub fn is_counter(&self, column: usize) -> bool {
        let number = |cell: &Cell| {
            let text = cell.text.strip_suffix(".0").unwrap_or(&cell.text);
            text.trim_matches(|sign: char| "()（）.:-#".contains(sign)).parse::<usize>().ok()
        };
        let numbers: Vec<_> = self.cells(column).filter_map(number).collect();
        let rising =
            numbers.windows(2).filter(|pair| pair[0].checked_add(1) == Some(pair[1])).count();
        rising > 0 && (rising + 1) * 3 > self.rows.len() * 2
    }

    /// Puts the parts of each cell of a column in its place, under these headings.
    pub fn split_column<const N: usize>(
        &mut self,
        column: usize,
        headings: [&str; N],
        mut split: impl FnMut(&str) -> [&str; N],
    ) {
        self.header.splice(column..=column, headings.map(String::from));
        for row in &mut self.rows {
            let parts = split(&row[column].text).map(|part| row[column].with_text(part.trim()));
            row.splice(column..=column, parts);
        }
    }

    /// The frame and these rows. Beside the columns that were read, a row holds its number and
    /// remarks. But a column that repeats the heading of one that was read is another answer.
    pub fn used(&self, rows: impl IntoIterator<Item = usize>, read: &[usize]) -> Used {
        let is_rival = |column: &usize| {
            let heading = &self.header[*column];
            !heading.is_empty() && read.iter().any(|&other| self.header[other] == *heading)
        };
        let rivals: Vec<_> = self.open(read).filter(is_rival).collect();
        let mut used = self.frame.clone();
        for row in rows {
            let cells = self.open(&rivals).map(|column| &self.rows[row][column]);
            used.claim_all(cells.filter(|cell| !cell.text.is_empty()));
        }
        used
    }

    /// A later part that has the same headings in another order is brought into the first's.
    fn append(&mut self, Self { header, rows, frame }: Self) {
        self.frame.absorb(frame);
        if self.rows.is_empty() && !header.is_empty() {
            self.header.clone_from(&header);
        }
        let place = |heading: &String| header.iter().position(|other| other == heading);
        let order: Option<Vec<usize>> = self.header.iter().map(place).collect();
        let Some(order) = order.filter(|order| !order.is_empty() && header != self.header) else {
            return self.rows.extend(rows);
        };
        self.rows.extend(rows.iter().filter(|row| !row.is_empty()).map(|row| {
            let cell = |&at: &usize| row.get(at).cloned().unwrap_or_else(|| row[0].with_text(""));
            order.iter().map(cell).collect()
        }));
    }

    fn squared(mut self) -> Self {
        fn keep<T>(row: &mut Vec<T>, is_filled: &[bool]) {
            let mut is_filled = is_filled.iter();
            row.retain(|_| is_filled.next() == Some(&true));
        }
        self.rows.retain(|row| row.iter().any(|cell| !cell.text.is_empty()));
        let width = self.rows.iter().map(Vec::len).max().unwrap_or(0);
        let mut is_filled = vec![false; width];
        for (column, cell) in self.rows.iter().flat_map(|row| row.iter().enumerate()) {
            is_filled[column] |= !cell.text.is_empty();
        }
        self.header.resize(width, String::new());
        keep(&mut self.header, &is_filled);
        for row in &mut self.rows {
            row.resize(width, row[row.len() - 1].with_text(""));
            keep(row, &is_filled);
        }
        self
    }
}
