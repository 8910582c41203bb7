//! Which of several automata in one answer counts. An NFA or a table of subsets often stands before
//! the DFA as working, so it is the last.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::diagram::{Diagram, Judge, Label};
use super::names::identity;
use super::{gather, lines};
use crate::document::{Block, Body};
use crate::notation::Notes;

/// With more pieces, an answer is read as one automaton.
const MOST_PIECES: usize = 200;

/// Which automaton is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Last,
    /// The last whose states are sets, if there is one. It may be renamed or minimised below.
    LastWithSets,
}

/// An answer's pieces, where some are working.
pub(super) struct Selection<'b> {
    pub(super) counted: Vec<Cow<'b, Block>>,
    /// The text right above them, which may be about either automaton.
    pub(super) above: Vec<Cow<'b, Block>>,
}

/// What one table or list of moves holds.
struct Outline {
    /// Its number among the pieces.
    at: usize,
    rows: BTreeSet<String>,
    targets: BTreeSet<String>,
    /// The source and label of each cell that it settles.
    cells: BTreeSet<[String; 2]>,
    moves: BTreeSet<[String; 3]>,
    is_table: bool,
    has_sets: bool,
}

/// `None` if the blocks hold no more than one automaton.
pub(super) fn select<'b>(
    blocks: &[&'b Block],
    judge: Judge,
    wanted: Wanted,
) -> Option<Selection<'b>> {
    if blocks.iter().any(|block| !matches!(block.body, Body::Lines | Body::Grid)) {
        return None;
    }
    let pieces: Vec<_> = blocks.iter().flat_map(|block| pieces(block, judge)).collect();
    if !(2..=MOST_PIECES).contains(&pieces.len()) {
        return None;
    }
    let outlines = pieces.iter().enumerate().filter_map(|(at, it)| Outline::of(it, at, judge));
    let mut outlines: Vec<_> = outlines.collect();
    let with_moves: Vec<_> = outlines.iter().map(|outline| outline.at).collect();
    // Moves that are quoted below, as in a trial run, are no new automaton.
    while let [earlier @ .., last] = &outlines[..]
        && !last.is_table
        && earlier.iter().any(|it| it.moves.is_superset(&last.moves))
    {
        outlines.pop();
    }
    let with_sets = outlines.iter().rposition(|it| it.has_sets && wanted == Wanted::LastWithSets);
    outlines.truncate(with_sets.map_or(usize::MAX, |last| last + 1));
    let own = last_automaton(&outlines);
    if own.len() == with_moves.len() {
        return None;
    }
    let (first, last) = (*own.first()?, *own.last()?);
    let start = with_moves.iter().rfind(|&&at| at < first).map_or(0, |at| at + 1);
    let end = with_moves.iter().find(|&&at| at > last).map_or(pieces.len(), |&at| at);
    let counted = (first..end).filter(|at| own.contains(at) || !with_moves.contains(at));
    let counted = counted.map(|at| pieces[at].clone()).collect();
    Some(Selection { counted, above: pieces[start..first].to_vec() })
}

/// The pieces that the last one is linked to, back to one that settles a cell a second time.
fn last_automaton(outlines: &[Outline]) -> BTreeSet<usize> {
    let mut settled = BTreeSet::new();
    let fresh =
        outlines.iter().rev().take_while(|it| it.cells.iter().all(|cell| settled.insert(cell)));
    let mut others: Vec<_> = fresh.collect();
    let mut pending = Vec::from_iter((!others.is_empty()).then(|| others.remove(0)));
    let mut own = BTreeSet::new();
    while let Some(outline) = pending.pop() {
        own.insert(outline.at);
        pending.extend(others.extract_if(.., |other| outline.is_linked_to(other)));
    }
    own
}

/// A table is one piece. Running text is cut before and after each run of moves.
fn pieces<'b>(block: &'b Block, judge: Judge) -> Vec<Cow<'b, Block>> {
    if block.body != Body::Lines {
        return vec![Cow::Borrowed(block)];
    }
    let lines: Vec<_> =
        block.rows.iter().map(|row| (row, lines::has_moves(&row[0].text, judge))).collect();
    let piece = |run: &[(&Vec<_>, bool)]| {
        let rows: Vec<_> = run.iter().map(|(row, _)| Vec::clone(row)).collect();
        Cow::Owned(Block::of(block.titles.clone(), Body::Lines, rows, block.location.clone()))
    };
    lines.chunk_by(|one, other| one.1 == other.1).take(MOST_PIECES + 1).map(piece).collect()
}

impl Outline {
    fn of(piece: &Block, at: usize, judge: Judge) -> Option<Self> {
        let diagram = gather(&[piece], judge).ok()?.finish(&mut Notes::default()).ok()?;
        let Diagram { states, labels, moves, has_columns } = &diagram;
        if !moves.iter().any(|step| judge(&labels[step.label]) == Label::Known) {
            return None;
        }
        let names: Vec<_> = states.iter().map(|state| identity(&state.name)).collect();
        let with_rows = (0..states.len()).filter(|&state| states[state].has_row);
        let rows: BTreeSet<_> = with_rows.map(|state| names[state].clone()).collect();
        let moves = moves.iter().map(|it| [&names[it.from], &labels[it.label], &names[it.to]]);
        let moves: BTreeSet<_> = moves.map(|step| step.map(String::clone)).collect();
        let cell = |row: &String, label: &String| [row.clone(), label.clone()];
        let cells = match has_columns {
            true => rows.iter().flat_map(|row| labels.iter().map(|it| cell(row, it))).collect(),
            false => moves.iter().map(|[from, label, _]| cell(from, label)).collect(),
        };
        Some(Self {
            at,
            has_sets: rows.iter().any(|row| row.contains(','))
                || states.iter().any(|it| it.set.is_some()),
            targets: moves.iter().map(|[.., to]| to.clone()).collect(),
            is_table: *has_columns,
            rows,
            cells,
            moves,
        })
    }

    fn is_linked_to(&self, other: &Self) -> bool {
        !(self.rows.is_disjoint(&other.rows)
            && self.rows.is_disjoint(&other.targets)
            && self.targets.is_disjoint(&other.rows))
    }
}
