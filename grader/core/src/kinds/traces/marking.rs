//! Marks an answer in the layout and the numbering that are best for the student.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::attempt::Attempt;
use super::beliefs::Beliefs;
use super::explain::Explainer;
use super::layout::{Layout, Order};
use super::parser::{Driver, Parser};
use super::reading::{NO_STEPS, Reading, read};
use crate::document::{Block, Cell};
use crate::marking::steps::Spot;
use crate::marking::{Earlier, Fit, Marked, Mistake};
use crate::notation::{Book, split_arrow};
use crate::results::Verdict;

/// The most layouts that are judged in full, of those in which the most rows look right.
const MOST_LAYOUTS: usize = 6;
/// Past so many pairs of a row and a step, only the likeliest layout is.
const MOST_PAIRS: usize = 40_000;

pub fn mark(parser: &Parser, blocks: &[&Block], earlier: &Earlier) -> Marked {
    let reading = match read(parser, blocks) {
        Ok(reading) => reading,
        Err(cause) => return Marked::unreadable(&blocks[0].location, cause),
    };
    let Some(first) = reading.listing.rows.first() else { return Marked::blank() };
    if reading.lines.is_empty() {
        return Marked::unreadable(&first[0].location, NO_STEPS);
    }
    let beliefs = Beliefs::all(parser, earlier);
    let best = best_attempt(parser, &reading, &beliefs);

    let mut mistakes = Explainer::new(&best, &reading).mistakes();
    let mut notes = reading.notes.clone();
    for (column, name) in [(reading.input, "remaining input"), (reading.action, "action")] {
        if column.is_none() {
            let message = format!("No column holds the {name}. Each step must show it.");
            notes.doubt(&message);
            let spot = Spot::Above { row: reading.listing.rows.len() };
            mistakes.push((spot, Mistake::new(Verdict::Missing).saying(message)));
        }
    }
    if best.layout.order == Order::TopLeft && parser.notation.style().book != Book::Fischer {
        notes.note("Read the stack with its top on the left.");
    }
    if best.layout.is_late {
        notes.note("Read each action as the one that produced its row.");
    }
    if best.layout.offset != 0 {
        let first = 1 + best.layout.offset;
        notes.note(format!("Read the productions as numbered from {first}."));
    }
    Marked { notes, ..reading.listing.report(parser.key.len(), mistakes) }
}

/// Whether most rows hold a stack and a suffix of the input, and some an action of this parser.
pub fn fit(parser: &Parser, block: &Block) -> Fit {
    // The grammar, copied out with its arrows lined up, has columns too.
    let is_rule = |row: &Vec<Cell>| {
        let sides = split_arrow(&row[0].text).filter(|_| row.len() == 1);
        sides.is_some_and(|sides| parser.notation.owns(sides.0))
    };
    if block.rows.iter().all(is_rule) {
        return Fit::No;
    }
    let Ok(reading) = read(parser, &[block]) else { return Fit::No };
    let steps = reading.lines.iter().filter(|line| line.is_read()).count();
    let has_columns = reading.input.is_some() && reading.action.is_some();
    if has_columns && 2 * steps > reading.listing.rows.len() { Fit::Content } else { Fit::No }
}

fn best_attempt<'a>(
    parser: &'a Parser,
    reading: &'a Reading,
    beliefs: &'a [Beliefs],
) -> Attempt<'a> {
    let mut candidates = Vec::new();
    let mut judged = None;
    for layout in Layout::all(parser, reading) {
        let attempt = unjudged(parser, reading, layout);
        let twins = attempt.twins(|row, step| attempt.looks_like(row, step));
        let agreement = twins.iter().flatten().count();
        if agreement == attempt.key.len() && agreement == attempt.rows.len() {
            keep_better(&mut judged, judge(attempt, reading, beliefs));
            if let Some(faultless) = judged.take_if(|best| best.faults.is_empty()) {
                return faultless;
            }
        } else {
            candidates.push((agreement, layout));
        }
    }
    candidates.sort_by_key(|candidate| Reverse(candidate.0));
    let rows = reading.lines.len();
    let most = if judged.is_some() { parser.key.len() } else { candidates[0].0 };
    // Where one layout fits nearly all rows, one that fits far fewer is not the student's.
    let least = if 4 * most >= 3 * rows { most * 3 / 4 } else { 0 };
    let count = if rows * parser.key.len() > MOST_PAIRS { 1 } else { MOST_LAYOUTS };
    for (agreement, layout) in candidates.into_iter().take(count).filter(|it| it.0 >= least) {
        // A layout that fits fewer rows has a mistake too, so it cannot beat a single one.
        let to_beat = usize::from(agreement < most);
        if judged.as_ref().is_none_or(|best: &Attempt| best.faults.len() > to_beat) {
            keep_better(&mut judged, judge(unjudged(parser, reading, layout), reading, beliefs));
        }
    }
    judged.expect("the layout that agrees most is judged")
}

fn unjudged<'a>(parser: &'a Parser, reading: &'a Reading, layout: Layout) -> Attempt<'a> {
    let (rows, shown) = layout.rows(parser, reading);
    // Some books start with the grammar's opening marker already read.
    let is_past_marker = parser.grammar().start_marker() == Some(parser.trace.input()[0])
        && rows.first().is_some_and(|first| first.place.position > 0);
    let start = parser.key.iter().position(|step| !is_past_marker || step.place.position > 0);
    Attempt {
        parser,
        layout,
        shown,
        rows,
        key: Cow::Borrowed(&parser.key[start.unwrap_or(0)..]),
        beliefs: None,
        naming: Vec::new(),
        lines: Vec::new(),
        faults: Vec::new(),
        open: Vec::new(),
    }
}

/// On a tie the earlier table's numbering wins, since the student surely means it.
fn judge<'a>(mut attempt: Attempt<'a>, reading: &Reading, beliefs: &'a [Beliefs]) -> Attempt<'a> {
    if matches!(attempt.parser.driver, Driver::ShiftReduce) {
        attempt.replan();
    }
    let believing = beliefs.iter().map(|beliefs| attempt.with_beliefs(&reading.names, beliefs));
    let mut believing = believing.min_by_key(Attempt::loss);
    if let Some(faultless) = believing.take_if(|best| best.faults.is_empty()) {
        return faultless;
    }
    let own = attempt.with_best_naming(reading.names.len());
    believing.filter(|believing| believing.loss() <= own.loss()).unwrap_or(own)
}

fn keep_better<'a>(best: &mut Option<Attempt<'a>>, other: Attempt<'a>) {
    if best.as_ref().is_none_or(|best| other.loss() < best.loss()) {
        *best = Some(other);
    }
}
