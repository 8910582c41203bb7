//! One student's blocks to their result: which block answers which question, the order of
//! marking, and what the feedback level lets them see.

mod attempts;
mod content;
mod copies;
mod findings;
mod labels;
mod numbering;
mod parts;
mod printed;
mod review;
mod routing;
mod titles;
mod vocabulary;

use crate::document::{Block, Decoded};
use crate::exercise::{Exercise, Question};
use crate::kinds::KINDS;
use crate::marking::{Earlier, Marked};
use crate::results::{Feedback, StudentResult};

/// The stack of every thread that solves or marks, so that all can mark the same answers. A main
/// thread's own depends on the system, and is only 1 MB on Windows.
pub const STACK_BYTES: usize = 8 << 20;

pub fn mark(exercise: &Exercise, student: &str, files: &Decoded, level: Feedback) -> StudentResult {
    let questions = &exercise.questions;
    let blocks = printed::set_aside(exercise, &files.blocks);
    let parts = parts::cut(questions, &blocks);
    let routes = routing::route(questions, &parts, &files.troubles);
    let mut order: Vec<_> = (0..questions.len()).collect();
    order.sort_by_key(|&at| KINDS.iter().position(|kind| kind.name == questions[at].kind.name));

    let mut answers: Vec<_> = questions.iter().map(|_| Marked::blank()).collect();
    for (turn, &index) in order.iter().enumerate() {
        let earlier = earlier(questions, &answers, &order[..turn], &questions[index]);
        answers[index] = attempts::mark(&questions[index], &routes.to[index], &earlier);
    }

    let doubts = review::doubts(questions, &parts, &routes, &files.troubles, &mut answers);
    let troubles = files.troubles.iter().map(|it| format!("{}: {}", it.location, it.cause));
    let results = findings::results(questions, answers, !files.troubles.is_empty(), level);
    let mut result = StudentResult {
        score: Some(results.iter().map(|result| result.score).sum()),
        notes: files.notes.iter().cloned().chain(troubles).chain(routes.notes.readings).collect(),
        questions: results,
        ..StudentResult::unmarked(student, exercise.max_score(), level)
    };
    result.set_doubts(doubts);
    result
}

/// The blocks that [`mark`] takes for each question.
pub fn destinations<'a>(exercise: &Exercise, files: &'a Decoded) -> Vec<Vec<&'a Block>> {
    let parts: Vec<_> = files.blocks.iter().map(parts::Part::whole).collect();
    let routes = routing::route(&exercise.questions, &parts, &files.troubles).to;
    routes
        .iter()
        .map(|route| route.parts.iter().map(|part| &files.blocks[part.0]).collect())
        .collect()
}

/// The beliefs that the answers marked so far left about this question's grammar.
fn earlier<'a>(
    questions: &[Question],
    answers: &'a [Marked],
    marked: &[usize],
    next: &Question,
) -> Earlier<'a> {
    let linked = marked.iter().filter(|&&at| questions[at].grammar_number == next.grammar_number);
    let beliefs = linked.filter_map(|&at| {
        Some((answers[at].belief.as_deref()?, at, questions[at].rubric.trusts(&answers[at])))
    });
    Earlier::new(beliefs.collect(), next.rubric)
}
