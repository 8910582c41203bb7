//! One student's blocks to their result: which block answers which question, the order of
//! marking, and what the feedback level lets them see.

mod attempts;
mod findings;
mod routing;
mod sections;
mod titles;

use crate::document::{Block, Decoded};
use crate::exercise::{Exercise, Question};
use crate::kinds::KINDS;
use crate::marking::{Earlier, Marked};
use crate::results::{Doubt, DoubtKind, Feedback, StudentResult};

/// The stack of every thread that solves or marks, so that all can mark the same answers. A main
/// thread's own depends on the system, and is only 1 MB on Windows.
pub const STACK_BYTES: usize = 8 << 20;

pub fn mark(exercise: &Exercise, student: &str, files: &Decoded, level: Feedback) -> StudentResult {
    let questions = &exercise.questions;
    let blocks = sections::cut(questions, &files.blocks);
    let mut routes = routing::route(questions, &blocks, &files.troubles);
    let mut order: Vec<_> = (0..questions.len()).collect();
    order.sort_by_key(|&at| KINDS.iter().position(|kind| kind.name == questions[at].kind.name));

    let mut answers: Vec<_> = questions.iter().map(|_| Marked::blank()).collect();
    for (turn, &index) in order.iter().enumerate() {
        let earlier = earlier(questions, &answers, &order[..turn], &questions[index]);
        let route = std::mem::take(&mut routes.to[index]);
        answers[index] = attempts::mark(&questions[index], route, &earlier);
    }

    let unread = files
        .troubles
        .iter()
        .map(|it| Doubt::new(DoubtKind::UnreadFile, Some(&it.location), &it.cause));
    let mut doubts: Vec<_> = unread.collect();
    let troubles: Vec<_> = doubts.iter().map(Doubt::placed).collect();
    doubts.extend(routes.notes.doubts);
    for (question, answer) in questions.iter().zip(&answers) {
        let own = findings::doubts(answer).filter(|doubt| !troubles.contains(&doubt.placed()));
        doubts.extend(own.map(|doubt| doubt.about(&question.id)));
    }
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
    routing::route(&exercise.questions, &files.blocks, &files.troubles)
        .to
        .into_iter()
        .map(|route| route.blocks)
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
