//! Blocks as a finite automaton, from tables, lists of moves and running text.
//!
//! The view settles what the states are, and leaves the meaning of a move's label to the kind.

mod diagram;
mod draft;
mod lines;
mod names;
mod sentences;
mod tables;
mod working;

use std::borrow::Cow;
use std::cell::RefCell;

use rustc_hash::FxHashMap;

pub use diagram::{Diagram, Label, Move, State};
pub use draft::Draft;
pub use names::{Role, members};
pub use working::Wanted;

use super::Fit;
use crate::document::{Block, Body, Cell, Used};
use crate::notation::Notes;
use diagram::Judge;
use draft::within;
use working::Selection;

/// The most rows, lines and listed moves of one answer.
const MOST_ROWS: usize = 5_000;
/// The most cells of its tables.
const MOST_CELLS: usize = 200_000;

/// The automaton has no states if none was found. The error is a cause for the student.
pub fn read(
    blocks: &[&Block],
    judge: Judge,
    wanted: Wanted,
    notes: &mut Notes,
) -> Result<(Diagram, Used), String> {
    let mut draft = gather(blocks, judge)?;
    if let Some(Selection { counted, above }) = working::select(blocks, judge, wanted) {
        let gathered =
            |pieces: &[Cow<Block>]| gather(&Vec::from_iter(pieces.iter().map(|it| &**it)), judge);
        let legends = draft.legends;
        draft = gathered(&counted)?;
        draft.legends = legends;
        draft.heed(gathered(&above)?);
        let place = &counted[0].rows[0][0].location;
        notes.note(format!(
            "Took the automaton at {place} for the answer, and the rest for working."
        ));
    }
    let is_whole = draft.skipped.is_empty() && draft.sentences.is_empty();
    draft.resolve_names(notes)?;
    draft.read_sentences(judge);
    let mut used = std::mem::take(&mut draft.used);
    used.release(&draft.skipped);
    let diagram = draft.finish(notes)?;
    Ok((if is_whole || !diagram.moves.is_empty() { diagram } else { Diagram::default() }, used))
}

/// Whether the block holds an automaton, or says which of its states are first or final.
pub fn fit(block: &Block, judge: Judge) -> Fit {
    let is_part = gather(&[block], judge).is_ok_and(|draft| draft.has_substance(judge));
    if is_part { Fit::Content } else { Fit::No }
}

fn gather(blocks: &[&Block], judge: Judge) -> Result<Draft, String> {
    let rows = || blocks.iter().flat_map(|block| &block.rows);
    let lines = |row: &Vec<Cell>| row.iter().map(|cell| cell.text.lines().count()).max();
    within(rows().filter_map(lines).sum(), MOST_ROWS, "rows")?;
    let width = rows().map(Vec::len).max().unwrap_or(0);
    within(width.saturating_mul(rows().count()), MOST_CELLS, "cells")?;

    // The readers weigh each layout in turn, and so ask about one text many times.
    let judged = RefCell::new(FxHashMap::<String, Label>::default());
    let judge = &|text: &str| {
        let known = judged.borrow().get(text).copied();
        known.unwrap_or_else(|| *judged.borrow_mut().entry(text.to_owned()).or_insert(judge(text)))
    };
    let mut draft = Draft::default();
    for block in blocks {
        // A line above a table passes for its title.
        if let [_, .., title] = &block.titles[..]
            && sentences::may_give_role(title)
        {
            draft.remarks.push(title.clone());
        }
        let text = match block.body {
            Body::Keyed => tables::read_keyed(&block.rows, judge, &mut draft),
            Body::Grid | Body::Records => tables::read_grid(&block.rows, judge, &mut draft),
            Body::Pairs => lines::of_pairs(&block.rows, judge, &mut draft),
            Body::Lines | Body::Figure => block.rows.concat(),
        };
        let words = lines::read(&text, judge, &mut draft);
        tables::read_cells(&words, judge, &mut draft);
    }
    Ok(draft)
}
