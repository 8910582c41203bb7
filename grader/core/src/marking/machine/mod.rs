//! Answers that are finite automata.
//!
//! [`Diagram::read`] takes tables, lists of moves and running text. It settles what the states
//! are, and leaves the meaning of a move's label to the kind.

mod draft;
mod grids;
mod lines;
mod names;
mod show;

use std::cell::RefCell;
use std::collections::BTreeMap;

pub use draft::Draft;
pub use names::Role;
pub use show::Flaw;

use super::Fit;
use crate::document::{Block, Body, Cell, Location};
use crate::notation::Notes;

/// The most rows, lines and listed moves of one answer.
const MOST_ROWS: usize = 5_000;
/// The most cells of its tables.
const MOST_CELLS: usize = 200_000;
const MOST_STATES: usize = 2_000;
const MOST_MOVES: usize = 100_000;
/// The most different labels, and so the most columns.
const MOST_LABELS: usize = 300;

/// An automaton in its author's own names.
#[derive(Clone, Debug, Default)]
pub struct Diagram {
    pub states: Vec<State>,
    /// What moves are taken on, as written. A label may have no move.
    pub labels: Vec<String>,
    pub moves: Vec<Move>,
    /// Whether the labels head the columns of a table.
    pub has_columns: bool,
    /// Text that had no reading as part of an automaton.
    pub skipped: Vec<Cell>,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    pub name: String,
    pub is_start: bool,
    pub is_final: bool,
    /// False for a state that is only ever named as a target.
    pub has_row: bool,
    pub location: Location,
}

/// The numbers index the diagram's states and labels.
#[derive(Clone, Debug)]
pub struct Move {
    pub from: usize,
    pub label: usize,
    pub to: usize,
    pub location: Location,
}

/// How well a text does as the label of a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Label {
    No,
    /// It could be a symbol, though not as the question spells one.
    Possible,
    Known,
}

type Judge<'a> = &'a dyn Fn(&str) -> Label;

impl Diagram {
    /// The error is a cause for the student.
    pub fn read(blocks: &[&Block], judge: Judge, notes: &mut Notes) -> Result<Self, String> {
        gather(blocks, judge, notes)?.finish(notes)
    }

    /// Whether the block holds an automaton, or says which of its states are first or final.
    pub fn fit(block: &Block, judge: Judge) -> Fit {
        let mut notes = Notes::default();
        let is_part = |draft: Draft| draft.has_substance(judge);
        if gather(&[block], judge, &mut notes).is_ok_and(is_part) { Fit::Content } else { Fit::No }
    }
}

fn gather(blocks: &[&Block], judge: Judge, notes: &mut Notes) -> Result<Draft, String> {
    let rows = || blocks.iter().flat_map(|block| &block.rows);
    let lines = |row: &Vec<Cell>| row.iter().map(|cell| cell.text.lines().count()).max();
    within(rows().filter_map(lines).sum(), MOST_ROWS, "rows")?;
    let width = rows().map(Vec::len).max().unwrap_or(0);
    within(width.saturating_mul(rows().count()), MOST_CELLS, "cells")?;

    // The readers weigh each layout in turn, and so ask about one text many times.
    let judged = RefCell::new(BTreeMap::new());
    let judge =
        &|text: &str| *judged.borrow_mut().entry(text.to_owned()).or_insert_with(|| judge(text));
    let mut draft = Draft::default();
    for block in blocks {
        match block.body {
            Body::Keyed => grids::read_keyed(&block.rows, judge, &mut draft, notes),
            Body::Grid | Body::Records => grids::read(&block.rows, judge, &mut draft, notes),
            Body::Pairs => lines::read_pairs(&block.rows, judge, &mut draft, notes),
            Body::Lines | Body::Figure => {
                lines::read(&block.rows.concat(), judge, &mut draft, notes)
            }
        }
    }
    Ok(draft)
}

fn within(count: usize, limit: usize, unit: &str) -> Result<(), String> {
    match count > limit {
        true => Err(format!("The automaton has more than {limit} {unit}, the limit.")),
        false => Ok(()),
    }
}
