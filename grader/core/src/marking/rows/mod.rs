//! Finds the named rows of an answer, such as the FIRST set of each nonterminal, in any layout.

mod columns;
mod grid;
mod labels;
mod lines;

pub use labels::Label;

use super::Fit;
use crate::document::{Block, Body, Cell};
use crate::layout::cells::MOST_ROWS;
use crate::notation::Notation;

/// The most names that one row may have.
const MOST_SHARERS: usize = 20;

/// What to look for.
pub struct Wanted<'a> {
    pub notation: &'a Notation,
    pub label: Label,
    /// Whether the text names a row.
    pub is_name: &'a dyn Fn(&str) -> bool,
    /// Whether all of the cell reads as a value.
    pub is_value: &'a dyn Fn(&Cell) -> bool,
}

/// Something that an answer says.
#[derive(Clone)]
pub struct Row {
    pub label: Option<Label>,
    /// Empty for a statement about the whole grammar: `nullable = A B`.
    pub name: String,
    /// Empty where the row was left blank.
    pub value: Cell,
    pub standing: Standing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Stated,
    /// Said in passing, as FIRST(T) is in `FIRST(E) = FIRST(T) = {id}`. A stated row wins.
    Implied,
    /// A name with nothing beside it, not even an empty column.
    Listed,
    /// Laid out as a row, under a name that is none.
    Stray,
}

impl Wanted<'_> {
    /// The rows under the wanted label, or under none.
    pub fn rows(&self, blocks: &[&Block]) -> Vec<Row> {
        let mut found = Vec::new();
        for block in blocks {
            let mut rows = self.all_rows(block);
            let has_label = rows.iter().any(|row| row.label == Some(self.label));
            // A header that was copied from another answer loses to the file's name.
            let is_miscopied = !has_label
                && blocks.len() == 1
                && block.titles.last().and_then(|title| Label::of_heading(title))
                    == Some(self.label)
                && rows.iter().all(|row| row.label == rows[0].label);
            rows.retain(|row| is_miscopied || row.label.is_none_or(|label| label == self.label));
            found.extend(rows);
        }
        found
    }

    pub fn fit(&self, block: &Block) -> Fit {
        let mut rows = self.all_rows(block);
        rows.retain(|row| row.standing < Standing::Listed && !row.value.text.is_empty());
        let count = |label| {
            let under = rows.iter().filter(|row| row.label == label);
            let (read, unread): (Vec<_>, Vec<_>) =
                under.partition(|row| (self.is_value)(&row.value));
            (read.len(), unread.len())
        };
        match (count(Some(self.label)), count(None)) {
            ((1.., _), _) => Fit::Labelled,
            (_, (read, unread)) if read > unread => Fit::Content,
            _ => Fit::No,
        }
    }

    /// What the block says under every label.
    fn all_rows(&self, block: &Block) -> Vec<Row> {
        let is_name = |text: &str| (self.is_name)(text) || self.sharers(text).is_some();
        let mut rows = Vec::new();
        for row in (Wanted { is_name: &is_name, ..*self }).written_rows(block) {
            match self.sharers(&row.name) {
                Some(names) => {
                    rows.extend(names.iter().map(|&name| Row { name: name.into(), ..row.clone() }));
                }
                None => rows.push(row),
            }
        }
        lines::resolve_references(self, &mut rows);
        rows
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
        self.label != Label::Nullable
            && (self.is_name)(text)
            && !(self.is_value)(&Cell { text: text.into(), ..Cell::default() })
    }

    fn written_rows(&self, block: &Block) -> Vec<Row> {
        let table = &block.rows[..block.rows.len().min(MOST_ROWS)];
        match block.body {
            Body::Lines | Body::Figure => {
                let title =
                    block.titles.iter().skip(1).next_back().filter(|title| (self.is_name)(title));
                lines::read(self, table.iter().flatten(), title.cloned())
            }
            Body::Pairs => self.pairs(block),
            Body::Grid | Body::Keyed | Body::Records => {
                let turned = columns::with_names_first(self, table);
                let table = turned.as_deref().unwrap_or(table);
                match self.label {
                    Label::Predict => grid::read(self, &columns::with_whole_rules(self, table)),
                    _ => grid::read(self, table),
                }
            }
        }
    }

    fn pairs(&self, block: &Block) -> Vec<Row> {
        let title = block.titles.last().filter(|title| (self.is_name)(title));
        let row = |pair: &Vec<Cell>| {
            let key = self.notation.clean(&pair.first()?.text);
            let value = pair.get(1).cloned().unwrap_or_else(|| pair[0].with_text(""));
            let (label, name) = match (self.whole_applied(&key), self.heading(&key)) {
                (Some((label, name)), _) => (Some(label), name),
                // `[E]` with `first = ...`, or `nullable = [...]`.
                (None, Some(label)) => (Some(label), title.map_or("", String::as_str)),
                (None, None) => (None, &*key),
            };
            Some(self.row(label, name, value))
        };
        block.rows.iter().take(MOST_ROWS).filter_map(row).collect()
    }

    fn row(&self, label: Option<Label>, name: &str, value: Cell) -> Row {
        let is_known = name.is_empty() || (self.is_name)(name);
        let standing = if is_known { Standing::Stated } else { Standing::Stray };
        Row { label, name: name.to_owned(), value, standing }
    }

    /// A cleaned text that is just one applied label.
    fn whole_applied<'t>(&self, text: &'t str) -> Option<(Label, &'t str)> {
        let text = text.trim_end_matches(['=', ':', ' ']);
        let found = labels::applied(text, self.is_name).into_iter().next()?;
        (found.span == (0..text.len())).then_some((found.label, found.name))
    }

    /// The label that a cleaned text consists of. The grammar's own symbols win.
    fn heading(&self, text: &str) -> Option<Label> {
        let label = Label::of_heading(text)?;
        let mut words = text.split(['(', '[']).next()?.split([' ', ',', '\n', '{', '}']);
        (!words.any(|word| self.notation.owns(word))).then_some(label)
    }
}
