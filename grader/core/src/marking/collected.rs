//! An answer that is only collected, for a person to mark.

use std::collections::BTreeSet;

use super::{Answered, Marked};
use crate::document::{Block, Body, Cell, Location, Used};
use crate::form::{Entry, Form, Grid};
use crate::layout::typed::{rejoined, trimmed};
use crate::lexicon::fields::PLAIN;
use crate::results::{DoubtKind, Points};

/// The most text of one answer that a report shows.
const MOST_SHOWN_BYTES: usize = 50_000;

/// What the person who marks an answer goes by. It is secret.
#[derive(Clone, Debug, Default)]
pub struct Guide {
    pub model: Option<String>,
    pub rubric: Vec<Criterion>,
}

#[derive(Clone, Debug)]
pub struct Criterion {
    pub text: String,
    pub points: Points,
}

pub trait Collector {
    fn collected(&self, answer: Collection) -> Marked;
}

/// All that stands under a question, in order, as lines to show.
pub struct Collection {
    /// The texts of the blank form, which a template holds before it is filled in.
    frame: BTreeSet<String>,
    lines: Vec<String>,
    /// Where the answer starts, if there is more than a frame.
    start: Option<Location>,
    used: Used,
}

impl Collection {
    pub fn of(blocks: &[&Block], blank: &Form) -> Self {
        let frame = blank.grid().texts().concat().into_iter().collect();
        let mut collection = Self { frame, lines: Vec::new(), start: None, used: Used::default() };
        for (at, block) in blocks.iter().enumerate() {
            // A line of the answer may have been taken for a heading.
            let above = at.checked_sub(1).map_or(block.titles.len().min(2), |before| {
                let pairs = blocks[before].titles.iter().zip(&block.titles);
                pairs.take_while(|(old, new)| old == new).count()
            });
            collection.lines.extend(block.titles.iter().skip(above).cloned());
            collection.add_block(block);
        }
        collection
    }

    fn add_block(&mut self, block: &Block) {
        self.used.claim_all(block.filled());
        if block.body == Body::Figure {
            let what = block.notes.first().map_or("This is a picture.", String::as_str);
            self.add_unread(&block.location, what);
        }
        block.troubles.iter().for_each(|it| self.add_unread(&it.location, &it.cause));
        for row in block.rows.iter().map(|row| trimmed(row)) {
            let is_frame = |cell: &Cell| {
                let text = cell.text.trim_end_matches(':');
                text.is_empty() || self.frame.contains(text) || PLAIN.has(text)
            };
            let is_unset = block.body == Body::Pairs && row.len() < 2;
            let shown = match row {
                _ if is_unset || row.iter().all(is_frame) => continue,
                [name, value @ ..] if PLAIN.has(&name.text) => value,
                _ => row,
            };
            self.start.get_or_insert_with(|| shown[0].location.clone());
            self.lines.extend(rejoined(shown).map(|line| line.text));
        }
    }

    /// Points to what only a person can open, such as a picture.
    pub fn add_unread(&mut self, location: &Location, what: &str) {
        self.start.get_or_insert_with(|| location.clone());
        self.lines.push(format!("[{location}: {what}]"));
    }

    /// The answer waits, with a doubt that says `why`.
    pub fn for_a_person(self, why: &str) -> Marked {
        let start = self.start.clone();
        let mut marked = self.unmarked();
        if let Some(start) = start {
            marked.notes.doubt_at(DoubtKind::Pending, &start, why);
        }
        marked
    }

    /// The answer as one passage: a grid of one column, without a header.
    pub fn unmarked(self) -> Marked {
        if self.start.is_none() {
            return Marked { used: Some(self.used), ..Marked::blank() };
        }
        let mut text = self.lines.join("\n");
        if text.len() > MOST_SHOWN_BYTES {
            text.truncate(text.floor_char_boundary(MOST_SHOWN_BYTES));
            text += "\n[The answer goes on in the student's file.]";
        }
        let passage = Grid { rows: vec![vec![vec![Entry::plain(text)]]], ..Grid::default() };
        let (answered, used) = (Answered::Pending, Some(self.used));
        Marked { answered, used, grids: vec![passage], ..Marked::default() }
    }
}
