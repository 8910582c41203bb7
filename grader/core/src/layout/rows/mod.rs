//! The named rows of an answer, such as the FIRST set of each nonterminal, in any layout.

mod columns;
mod lines;
mod references;
mod sentences;
mod table;

use super::Fit;
use super::statements::{self, Call};
use crate::document::{Block, Body, Cell, Used};
use crate::lexicon::sets::Family;
use crate::notation::Notation;

/// Rows of one block beyond these are not read.
const MOST_ROWS: usize = 10_000;
/// The most names that one row may have.
const MOST_SHARERS: usize = 20;

/// What to look for.
pub struct Wanted<'a> {
    pub notation: &'a Notation,
    pub family: Family,
    /// Whether the text names a row.
    pub is_name: &'a dyn Fn(&str) -> bool,
    /// Whether all of the cell reads as a value.
    pub is_value: &'a dyn Fn(&Cell) -> bool,
}

#[derive(Default)]
pub struct Rows {
    pub rows: Vec<Row>,
    /// Claims the headings, and the sets of other families that stand beside the rows.
    pub frame: Used,
    /// Whether the names are keys, which cannot stand once for each member as a table's names can.
    pub has_keys: bool,
}

/// Something that an answer says.
#[derive(Clone)]
pub struct Row {
    pub family: Option<Family>,
    /// Empty for a statement about the whole grammar: `nullable = A B`.
    pub name: String,
    /// Empty where the row was left blank.
    pub value: Cell,
    pub firmness: Firmness,
    /// What a kind claims if it takes the row.
    pub used: Used,
}

/// The firmest is the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Firmness {
    Stated,
    /// Said in passing, as FIRST(T) is in `FIRST(E) = FIRST(T) = {id}`.
    Implied,
    /// In terms of other sets, and not worked out.
    Working,
    /// A name with nothing beside it, not even an empty column.
    Listed,
}

/// `FIRST(E)`. The name may be unknown.
type Applied<'t> = (Family, &'t str);

impl Wanted<'_> {
    /// The rows of the wanted family, or of none.
    pub fn rows(&self, blocks: &[&Block]) -> Rows {
        let has_keys = blocks.iter().all(|block| block.body == Body::Pairs);
        let mut found = Rows { has_keys, ..Rows::default() };
        for block in blocks {
            let Rows { rows, frame, .. } = self.all_rows(block);
            found.frame.absorb(frame);
            // A header that was copied from another answer loses to the file's name.
            let is_miscopied = blocks.len() == 1
                && block.titles.last().and_then(|it| Family::of_heading(it)) == Some(self.family)
                && rows.iter().all(|row| row.family == rows[0].family);
            let is_wanted =
                |row: &Row| is_miscopied || row.family.is_none_or(|it| it == self.family);
            let (wanted, others): (Vec<_>, Vec<_>) = rows.into_iter().partition(is_wanted);
            let is_harmless = |row: &Row| block.body != Body::Lines || (self.is_value)(&row.value);
            for other in others.into_iter().filter(|row| !wanted.is_empty() && is_harmless(row)) {
                found.frame.absorb(other.used);
            }
            found.rows.extend(wanted);
        }
        found
    }

    pub fn fit(&self, block: &Block) -> Fit {
        let mut rows = self.all_rows(block).rows;
        rows.retain(|row| row.firmness < Firmness::Listed && !row.value.text.is_empty());
        let under = |family| rows.iter().filter(move |row| row.family == family);
        let is_read = |row: &&Row| (self.is_value)(&row.value);
        if under(Some(self.family)).any(|row| is_read(&row)) {
            Fit::Labelled
        } else if 2 * under(None).filter(is_read).count() > under(None).count() {
            Fit::Content
        } else {
            Fit::No
        }
    }

    /// What the block says of every family.
    fn all_rows(&self, block: &Block) -> Rows {
        let is_name = |text: &str| (self.is_name)(text) || self.sharers(text).is_some();
        let mut found = Wanted { is_name: &is_name, ..*self }.written_rows(block);
        for row in std::mem::take(&mut found.rows) {
            let share = |name: &str| Row { name: name.into(), ..row.clone() };
            match self.sharers(&row.name) {
                Some(names) => found.rows.extend(names.into_iter().map(share)),
                None => found.rows.push(row),
            }
        }
        references::resolve(self, &mut found.rows);
        for row in &mut found.rows {
            if !self.applied(&row.value.text).is_empty() && !(self.is_value)(&row.value) {
                row.firmness = row.firmness.max(Firmness::Working);
            }
        }
        found
    }

    /// The names of a row that stands for several: `E, E'`.
    fn sharers<'t>(&self, text: &'t str) -> Option<Vec<&'t str>> {
        let names = text.split(',').map(str::trim);
        let is_shared = (2..=MOST_SHARERS).contains(&names.clone().count())
            && names.clone().all(|name| self.is_subject(name))
            && !(self.is_name)(text);
        is_shared.then(|| names.collect())
    }

    /// Whether the text can only name a set. A terminal may be a member too, and nullable
    /// nonterminals are an answer by themselves.
    fn is_subject(&self, text: &str) -> bool {
        self.family != Family::Nullable
            && (self.is_name)(text)
            && !(self.is_value)(&Cell { text: text.into(), ..Cell::default() })
    }

    fn written_rows(&self, block: &Block) -> Rows {
        let rows = &block.rows[..block.rows.len().min(MOST_ROWS)];
        let title = block.titles.last().map(String::as_str).filter(|title| (self.is_name)(title));
        match block.body {
            Body::Lines | Body::Figure => {
                // A list of nonterminals says nothing but under its heading.
                let heading = block.titles.last().and_then(|title| Family::of_heading(title));
                let section = heading.filter(|&it| it == Family::Nullable && it == self.family);
                let subject = title.filter(|_| block.titles.len() > 1);
                lines::read(self, rows.iter().flatten(), subject, section)
            }
            Body::Pairs => {
                let rows = rows.iter().filter_map(|pair| self.pair(pair, title)).collect();
                Rows { rows, ..Rows::default() }
            }
            Body::Grid | Body::Keyed | Body::Records => {
                let rotated = columns::with_names_first(self, rows);
                let rows = rotated.as_deref().unwrap_or(rows);
                match self.family {
                    Family::Predict => table::read(self, &columns::with_whole_rules(self, rows)),
                    _ => table::read(self, rows),
                }
            }
        }
    }

    fn pair(&self, pair: &[Cell], title: Option<&str>) -> Option<Row> {
        let key = self.notation.clean(&pair.first()?.text);
        let value = pair.get(1).cloned().unwrap_or_else(|| pair[0].with_text(""));
        let (family, name) = match (self.whole_applied(&key), self.heading(&key)) {
            (Some((family, name)), _) => (Some(family), name),
            // `[E]` with `first = ...`, or `nullable = [...]`.
            (None, Some(family)) => (Some(family), title.unwrap_or_default()),
            (None, None) => (None, &*key),
        };
        Some(self.row(family, name, value)?.claiming(pair))
    }

    /// `None` if the name is unknown.
    fn row(&self, family: Option<Family>, name: &str, value: Cell) -> Option<Row> {
        let (firmness, used) = (Firmness::Stated, Used::default());
        let is_known = name.is_empty() || (self.is_name)(name);
        is_known.then(|| Row { family, name: name.to_owned(), value, firmness, used })
    }

    /// Every `FIRST(E)` in a cleaned text. After an unknown name, the first bracket closes it.
    fn applied<'t>(&self, text: &'t str) -> Vec<Call<Applied<'t>>> {
        statements::calls(text, &|word| Family::of_heading(word).is_some(), |word, name| {
            let is_shortest = !name.chars().skip(1).any(|next| next == ')' || next == ']');
            (is_shortest || (self.is_name)(name)).then_some((Family::of_heading(word)?, name))
        })
    }

    /// A cleaned text that is just one `FIRST(E)`.
    fn whole_applied<'t>(&self, text: &'t str) -> Option<Applied<'t>> {
        let text =
            Some(text.trim_end_matches(['=', ':', ' '])).filter(|it| it.ends_with([')', ']']))?;
        let found = self.applied(text).into_iter().next()?;
        (found.span == (0..text.len())).then_some(found.name)
    }

    /// The family that a cleaned text names. The grammar's own symbols win.
    fn heading(&self, text: &str) -> Option<Family> {
        let family = Family::of_heading(text)?;
        (!self.mentions_symbol(text.split(['(', '[']).next()?)).then_some(family)
    }

    fn mentions_symbol(&self, text: &str) -> bool {
        text.split([' ', ',', '\n', '{', '}']).any(|word| self.notation.owns(word))
    }
}

impl Row {
    fn claiming<'c>(mut self, cells: impl IntoIterator<Item = &'c Cell>) -> Self {
        self.used.claim_all(cells);
        self
    }
}

/// The first and the last cell of each row that has others between them.
pub fn ends(block: &Block) -> impl Iterator<Item = [&Cell; 2]> {
    block.rows.iter().filter(|row| row.len() > 2).map(|row| [&row[0], &row[row.len() - 1]])
}
