//! Marks what was found for one question, which may stand in several files.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::document::{Block, Body, Trouble, Used};
use crate::exercise::Question;
use crate::marking::{Answered, Collection, Earlier, Fit, Marked, Penalties};
use crate::notation::listed;
use crate::results::{Doubt, DoubtKind, Points};

/// The most files that are marked for one question.
const MOST_ATTEMPTS: usize = 8;
/// The most tables of one answer among which drafts are looked for.
const MOST_COMPARED_TABLES: usize = 50;
/// An answer is read unless it passes both this size and so many times the key's. Readers try
/// many layouts and spellings, at some microseconds for each byte.
const MOST_ANSWER_BYTES: usize = 250_000;
const MOST_TIMES_THE_KEY: usize = 20;

#[derive(Default)]
pub struct Route<'a> {
    /// Each with its index among the submission's parts, in that order.
    pub parts: Vec<(usize, &'a Block)>,
    /// The files named after the question that could not be decoded.
    pub unread_files: Vec<&'a Trouble>,
    /// A picture under this question and no other.
    pub figure: Option<&'a Block>,
    /// Why the parts may not be the answer. It matters only if points are lost.
    pub guess: Option<Doubt>,
}

impl<'a> Route<'a> {
    pub fn blocks(&self) -> impl Iterator<Item = &'a Block> {
        self.parts.iter().map(|part| part.1)
    }
}

pub fn figure_cause(figure: &Block) -> String {
    let what = figure.notes.first().map_or("This is a picture.", String::as_str);
    format!("{what} It may hold the answer.")
}

pub fn mark(question: &Question, route: &Route, earlier: &Earlier) -> Marked {
    if let Some(collector) = question.problem.collector() {
        let blocks: Vec<_> = route.blocks().collect();
        let mut answer = Collection::of(&blocks, &question.problem.blank());
        for file in &route.unread_files {
            answer.add_unread(&file.location, "Open this file to read it.");
        }
        return collector.collected(answer);
    }
    let mut files: Vec<Vec<&Block>> = Vec::new();
    for block in route.blocks() {
        match files.iter_mut().find(|file| name(file) == name(&[block])) {
            Some(file) => file.push(block),
            None => files.push(vec![block]),
        }
    }
    let is_cut = files.len() > MOST_ATTEMPTS;
    let attempts = files.into_iter().take(MOST_ATTEMPTS);
    let mut attempts: Vec<_> =
        attempts.map(|blocks| (mark_file(question, &blocks, earlier), blocks)).collect();
    // An untouched template is accounted for, and is no attempt.
    let mut frames = Used::default();
    for (blank, _) in attempts.extract_if(.., |attempt| attempt.0.answered == Answered::Blank) {
        frames.absorb(blank.used.unwrap_or_default());
    }

    let mut marked = match (attempts.len(), route.unread_files.first()) {
        (0, Some(trouble)) => Marked::unreadable(&trouble.location, &trouble.cause),
        (0, None) => route.figure.map_or_else(Marked::blank, |figure| {
            Marked::unreadable(&figure.location, figure_cause(figure))
        }),
        (1, _) => attempts.remove(0).0,
        _ => choose(question, attempts, earlier),
    };
    marked.used.get_or_insert_default().absorb(frames);
    if is_cut {
        marked.notes.limit(format!("Only the first {MOST_ATTEMPTS} files for it were marked."));
    }
    marked
}

fn mark_file(question: &Question, blocks: &[&Block], earlier: &Earlier) -> Marked {
    if is_oversized(question, blocks) {
        let cause = format!(
            "This answer was not marked: it has more than {MOST_ANSWER_BYTES} bytes of text, the \
             limit, and far more than it needs. Hand in the answer alone."
        );
        return Marked::unreadable(&blocks[0].location, cause);
    }
    let (mut kept, mut asides) = (blocks.to_vec(), Vec::new());
    // Prose and side tables may stand under the same heading as the answer.
    if blocks.len() > 1 {
        let (rest, unfit): (Vec<&Block>, _) = blocks.iter().partition(|block| {
            !matches!(block.body, Body::Lines | Body::Grid)
                || question.problem.fit(block) != Fit::No
        });
        if !rest.is_empty() {
            (kept, asides) = (rest, unfit);
        }
    }
    let drafts = take_drafts(&mut kept);
    let mut marked = question.problem.mark(&kept, earlier);
    if marked.used.is_none() && marked.answered != Answered::Unreadable {
        marked.used.get_or_insert_default().claim_all(kept.iter().flat_map(|block| block.filled()));
    }
    for draft in drafts {
        marked
            .notes
            .note(format!("Took the table at {} for working: a later one counts.", draft.location));
    }
    let troubles = blocks.iter().flat_map(|block| &block.troubles);
    if let Some(trouble) = troubles.clone().next().filter(|_| marked.answered == Answered::Blank) {
        marked = Marked::unreadable(&trouble.location, &trouble.cause);
    } else {
        troubles.for_each(|trouble| {
            marked.notes.doubt_at(DoubtKind::Unreadable, &trouble.location, &trouble.cause)
        });
    }
    blocks.iter().flat_map(|block| &block.notes).for_each(|note| marked.notes.note(note));
    for aside in asides.iter().filter(|aside| aside.body == Body::Grid) {
        marked.notes.note(format!("Ignored the table at {}.", aside.location));
    }
    marked
}

/// Takes out each table that a later one writes again. Working comes before its result, and the
/// last counts, whatever each would earn.
fn take_drafts<'a>(blocks: &mut Vec<&'a Block>) -> Vec<&'a Block> {
    let tables = blocks.iter().copied().filter(|block| block.body == Body::Grid);
    let tables: Vec<_> = tables.take(MOST_COMPARED_TABLES).collect();
    let is_draft =
        |&at: &usize| tables[at + 1..].iter().any(|later| has_same_frame(tables[at], later));
    let drafts: Vec<_> = (0..tables.len()).filter(is_draft).map(|at| tables[at]).collect();
    blocks.retain(|&block| !drafts.iter().any(|&draft| std::ptr::eq(draft, block)));
    drafts
}

/// Whether two tables start with the same row under much the same header, and go on with much the
/// same rows. The parts of one table differ in their columns or in their rows.
fn has_same_frame(one: &Block, other: &Block) -> bool {
    fn header(table: &Block) -> Vec<&str> {
        let cells = table.rows.iter().find(|row| row.len() > 1).into_iter().flatten();
        cells.skip(1).map(|cell| cell.text.as_str()).filter(|text| !text.is_empty()).collect()
    }
    fn names(table: &Block) -> Vec<&str> {
        let names = table.rows.iter().skip(1).filter_map(|row| row.first());
        names.map(|cell| cell.text.as_str()).filter(|text| !text.is_empty()).collect()
    }
    fn overlap(one: &[&str], other: &[&str]) -> bool {
        let (one, other) = (BTreeSet::from_iter(one), BTreeSet::from_iter(other));
        2 * one.intersection(&other).count() > one.len().min(other.len())
    }
    let (rows, other_rows) = (names(one), names(other));
    overlap(&header(one), &header(other))
        && rows.first() == other_rows.first()
        && overlap(&rows, &other_rows)
}

fn is_oversized(question: &Question, blocks: &[&Block]) -> bool {
    let size: usize = blocks.iter().map(|block| block.size()).sum();
    let of_key = || -> usize {
        question.problem.key().grid().texts().iter().flatten().map(|text| 1 + text.len()).sum()
    };
    size > MOST_ANSWER_BYTES && size > MOST_TIMES_THE_KEY * of_key()
}

/// Several files are the parts of one answer, copies of it, or rival answers.
fn choose(
    question: &Question,
    mut attempts: Vec<(Marked, Vec<&Block>)>,
    earlier: &Earlier,
) -> Marked {
    let names: Vec<_> = attempts.iter().map(|attempt| name(&attempt.1).to_owned()).collect();
    let names = listed(&names, "and");
    let right = |marked: &Marked| marked.facts.saturating_sub(marked.mistakes.len());
    let blocks: Vec<_> = attempts.iter().flat_map(|attempt| attempt.1.clone()).collect();
    let mut together = mark_file(question, &blocks, earlier);
    let apart = attempts.iter().map(|attempt| right(&attempt.0));
    if apart.clone().sum::<usize>() <= right(&together) && apart.max() < Some(right(&together)) {
        together.notes.note(format!("Read {names} as the parts of one answer."));
        return together;
    }

    let outline = |marked: &Marked| {
        let mistakes = marked.mistakes.iter();
        let mut all: Vec<_> =
            mistakes.map(|one| (one.row.clone(), one.column.clone(), one.given.clone())).collect();
        all.sort();
        (marked.answered, all)
    };
    let are_copies = attempts.iter().all(|other| outline(&other.0) == outline(&attempts[0].0));
    attempts.sort_by_key(|attempt| {
        (Reverse(percentage(question, &attempt.0)), attempt.0.mistakes.len())
    });
    let (mut best, blocks) = attempts.remove(0);
    let chosen = name(&blocks);
    // A rival that was not marked stays unused, for it may belong to another question.
    for (other, _) in attempts.into_iter().filter(|_| are_copies) {
        best.used.get_or_insert_default().absorb(other.used.unwrap_or_default());
    }
    match are_copies {
        true => best.notes.note(format!("{names} hold the same answer; {chosen} was marked.")),
        false => best.notes.doubt_at(DoubtKind::RivalAnswers, &blocks[0].location, format!(
            "{names} hold different answers. {chosen} earns the most and was marked; hand in one."
        )),
    }
    best
}

fn percentage(question: &Question, marked: &Marked) -> usize {
    let hundred = Points::nearest(100.0);
    let lost: Points = question.rubric.costs(marked, hundred, &Penalties::new()).into_iter().sum();
    if marked.answered == Answered::Yes { (hundred - lost).value() as usize } else { 0 }
}

fn name<'s>(blocks: &[&'s Block]) -> &'s str {
    &blocks[0].location.source.file
}
