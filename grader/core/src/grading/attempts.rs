//! Marks what was found for one question, which may stand in several files.

use std::cmp::Reverse;

use crate::document::{Block, Body, Trouble};
use crate::exercise::Question;
use crate::marking::{Answered, Earlier, Fit, Marked};
use crate::notation::listed;
use crate::results::{DoubtKind, Points};

/// The most files that are marked for one question.
const MOST_ATTEMPTS: usize = 8;
/// An answer is read unless it passes both this size and so many times the key's. Readers try
/// many layouts and spellings, at some microseconds for each byte.
const MOST_ANSWER_BYTES: usize = 250_000;
const MOST_TIMES_THE_KEY: usize = 20;

#[derive(Default)]
pub struct Route<'a> {
    pub blocks: Vec<&'a Block>,
    /// A file named after the question that could not be decoded.
    pub unread_file: Option<&'a Trouble>,
}

/// Marks blocks without follow-through, to see what they are. Gives the percentage earned.
pub fn trial(question: &Question, blocks: &[&Block]) -> (Answered, usize) {
    let (answered, loss) = question.problem.trial(blocks, &Earlier::none(question.rubric));
    (answered, if loss > 0.0 { (100.0 - 100.0 * loss).min(99.0) as usize } else { 100 })
}

pub fn mark(question: &Question, route: Route, earlier: &Earlier) -> Marked {
    let mut files: Vec<Vec<&Block>> = Vec::new();
    for block in route.blocks {
        match files.iter_mut().find(|file| name(file) == name(&[block])) {
            Some(file) => file.push(block),
            None => files.push(vec![block]),
        }
    }
    let is_cut = files.len() > MOST_ATTEMPTS;
    let attempts = files.into_iter().take(MOST_ATTEMPTS);
    let mut attempts: Vec<_> =
        attempts.map(|blocks| (mark_file(question, &blocks, earlier), blocks)).collect();
    attempts.retain(|attempt| attempt.0.answered != Answered::Blank);

    let mut marked = match (attempts.len(), route.unread_file) {
        (0, Some(trouble)) => Marked::unreadable(&trouble.location, &trouble.cause),
        (0, None) => Marked::blank(),
        (1, _) => attempts.remove(0).0,
        _ => choose(question, attempts, earlier),
    };
    if is_cut {
        marked.notes.doubt(format!("Only the first {MOST_ATTEMPTS} files for it were marked."));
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
    let mut marked = question.problem.mark(&kept, earlier);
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
        all
    };
    let are_copies = attempts.iter().all(|other| outline(&other.0) == outline(&attempts[0].0));
    attempts.sort_by_key(|attempt| {
        (Reverse(percentage(question, &attempt.0)), attempt.0.mistakes.len())
    });
    let (mut best, blocks) = attempts.remove(0);
    let chosen = name(&blocks);
    match are_copies {
        true => best.notes.note(format!("{names} hold the same answer; {chosen} was marked.")),
        false => best.notes.doubt(format!(
            "{names} hold different answers. {chosen} earns the most and was marked; hand in one."
        )),
    }
    best
}

fn percentage(question: &Question, marked: &Marked) -> usize {
    let hundred = Points::nearest(100.0);
    let lost: Points = question.rubric.costs(marked, hundred).into_iter().sum();
    if marked.answered == Answered::Yes { (hundred - lost).value() as usize } else { 0 }
}

fn name<'s>(blocks: &[&'s Block]) -> &'s str {
    &blocks[0].location.source.file
}
