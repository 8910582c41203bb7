//! Finds the convention and the numbering of states that are best for the student.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::rc::Rc;

use super::attempt::Attempt;
use super::beliefs::Beliefs;
use super::convention::Convention;
use super::parser::{Driver, Parser};
use super::reading::Transcript;
use crate::marking::Earlier;

/// The most conventions that are judged in full, of those in which the most rows look right.
const MOST_CONVENTIONS: usize = 6;
/// Past so many pairs of a row and a step, only the likeliest convention is.
const MOST_PAIRS: usize = 40_000;

pub fn best_attempt<'a>(
    parser: &'a Parser,
    transcript: &'a Transcript,
    earlier: &Earlier,
) -> Attempt<'a> {
    let beliefs: &Vec<_> = &Beliefs::all(parser, earlier).into_iter().map(Rc::new).collect();
    let mut candidates = Vec::new();
    let mut judged = None;
    for convention in Convention::all(parser, transcript) {
        let attempt = unjudged(parser, transcript, convention);
        let counterparts = attempt.counterparts(|row, step| attempt.looks_like(row, step));
        let agreement = counterparts.iter().flatten().count();
        if agreement == attempt.key.len() && agreement == attempt.rows.len() {
            keep_better(&mut judged, judge(attempt, transcript, beliefs));
            if let Some(faultless) = judged.take_if(|best| best.faults.is_empty()) {
                return faultless;
            }
        } else {
            candidates.push((agreement, convention));
        }
    }
    candidates.sort_by_key(|&(agreement, _)| Reverse(agreement));
    let rows = transcript.lines.len();
    let most = if judged.is_some() { parser.key.len() } else { candidates[0].0 };
    // Where one convention fits nearly all rows, one that fits far fewer is not the student's.
    let least = if 4 * most >= 3 * rows { most * 3 / 4 } else { 0 };
    let count = if rows * parser.key.len() > MOST_PAIRS { 1 } else { MOST_CONVENTIONS };
    for (agreement, convention) in candidates.into_iter().take(count).filter(|it| it.0 >= least) {
        // A convention that fits fewer rows has a mistake too, so it cannot beat a single one.
        let to_beat = usize::from(agreement < most);
        if judged.as_ref().is_none_or(|best: &Attempt| best.faults.len() > to_beat) {
            keep_better(
                &mut judged,
                judge(unjudged(parser, transcript, convention), transcript, beliefs),
            );
        }
    }
    judged.expect("the convention that agrees most is judged")
}

fn unjudged<'a>(
    parser: &'a Parser,
    transcript: &'a Transcript,
    convention: Convention,
) -> Attempt<'a> {
    let (rows, visible) = convention.rows(parser, transcript);
    // Some books start with the grammar's opening marker already read.
    let is_past_marker = parser.grammar().start_marker() == Some(parser.trace.input()[0])
        && rows.first().is_some_and(|first| first.config.position > 0);
    let start = parser.key.iter().position(|step| !is_past_marker || step.config.position > 0);
    Attempt {
        parser,
        convention,
        visible,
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
fn judge<'a>(
    mut attempt: Attempt<'a>,
    transcript: &Transcript,
    beliefs: &[Rc<Beliefs>],
) -> Attempt<'a> {
    if matches!(attempt.parser.driver, Driver::ShiftReduce) {
        attempt.replan();
    }
    let believing = beliefs.iter().map(|beliefs| attempt.with_beliefs(&transcript.names, beliefs));
    let mut believing = believing.min_by_key(Attempt::loss);
    if let Some(faultless) = believing.take_if(|best| best.faults.is_empty()) {
        return faultless;
    }
    let own = attempt.with_best_naming(transcript.names.len());
    believing.filter(|believing| believing.loss() <= own.loss()).unwrap_or(own)
}

fn keep_better<'a>(best: &mut Option<Attempt<'a>>, other: Attempt<'a>) {
    if best.as_ref().is_none_or(|best| other.loss() < best.loss()) {
        *best = Some(other);
    }
}
