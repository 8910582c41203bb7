//! One student's sheets to their result: which sheet answers which question, the order of
//! marking, and what the feedback level lets them see.

mod attempts;
mod findings;
mod routing;
mod sections;
mod titles;

use crate::document::{Decoded, Sheet, Trouble};
use crate::exercise::{Exercise, Question};
use crate::kinds::KINDS;
use crate::marking::{Earlier, Marked};
use crate::results::{FORMAT, Feedback, Standing, StudentResult};

/// The stack of every thread that solves or marks, so that all can mark the same answers. A main
/// thread's own depends on the system, and is only 1 MB on Windows.
pub const STACK_BYTES: usize = 8 << 20;

pub fn mark(exercise: &Exercise, student: &str, files: &Decoded, level: Feedback) -> StudentResult {
    let questions = &exercise.questions;
    let sheets = sections::cut(questions, &files.sheets);
    let mut routes = routing::route(questions, &sheets, &files.troubles);
    let mut order: Vec<_> = (0..questions.len()).collect();
    order.sort_by_key(|&at| KINDS.iter().position(|kind| kind.name == questions[at].kind.name));

    let mut answers: Vec<_> = questions.iter().map(|_| Marked::blank()).collect();
    for (turn, &index) in order.iter().enumerate() {
        let earlier = earlier(questions, &answers, &order[..turn], &questions[index]);
        let route = std::mem::take(&mut routes.to[index]);
        answers[index] = attempts::mark(&questions[index], route, &earlier);
    }

    let troubles: Vec<_> = files.troubles.iter().map(described).collect();
    let mut review_reasons = troubles.clone();
    review_reasons.extend(routes.notes.doubts);
    for (question, answer) in questions.iter().zip(&answers) {
        let reasons = findings::review_reasons(answer).into_iter();
        let reasons = reasons.filter(|reason| !troubles.contains(reason));
        review_reasons.extend(reasons.map(|reason| format!("{}: {reason}", question.id)));
    }
    let results = findings::results(questions, answers, !files.troubles.is_empty(), level);
    StudentResult {
        format: FORMAT,
        student: student.to_owned(),
        score: Some(results.iter().map(|result| result.score).sum()),
        max_score: exercise.max_score(),
        standing: Standing::default(),
        needs_review: !review_reasons.is_empty(),
        review_reasons,
        feedback: level,
        notes: files.notes.iter().cloned().chain(troubles).chain(routes.notes.readings).collect(),
        questions: results,
    }
}

/// The sheets that [`mark`] takes for each question.
pub fn destinations<'a>(exercise: &Exercise, files: &'a Decoded) -> Vec<Vec<&'a Sheet>> {
    routing::route(&exercise.questions, &files.sheets, &files.troubles)
        .to
        .into_iter()
        .map(|route| route.sheets)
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

fn described(trouble: &Trouble) -> String {
    format!("{}: {}", trouble.location, trouble.cause)
}
