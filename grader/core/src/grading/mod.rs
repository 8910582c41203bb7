//! One student's blocks to their result: which block answers which question, the order of
//! marking, and what the feedback level lets them see.

mod attempts;
mod content;
mod copies;
mod findings;
mod labels;
mod numbering;
mod own;
mod parts;
mod printed;
mod review;
mod routing;
mod supplied;
mod titles;
mod usage;
mod vocabulary;

use std::borrow::Cow;
use std::collections::BTreeSet;

pub use supplied::{Passage, Supplied, Supplies};
pub use usage::Usage;

use crate::document::{Block, Decoded};
use crate::exercise::{Exercise, Question};
use crate::kinds::KINDS;
use crate::marking::{Earlier, Marked};
use crate::results::{Feedback, StudentResult};

/// The stack of every thread that solves or marks, so that all can mark the same answers. A main
/// thread's own depends on the system, and is only 1 MB on Windows.
pub const STACK_BYTES: usize = 8 << 20;

pub fn mark(exercise: &Exercise, student: &str, files: &Decoded, level: Feedback) -> StudentResult {
    mark_with(exercise, student, files, level, &Supplies::new(), None)
}

/// [`mark`], with the answers that staff have supplied. It fills in `usage` if that is given.
pub fn mark_with(
    exercise: &Exercise,
    student: &str,
    files: &Decoded,
    level: Feedback,
    supplies: &Supplies,
    usage: Option<&mut Usage>,
) -> StudentResult {
    let blocks = printed::set_aside(exercise, &files.blocks);
    let mut questions = Cow::Borrowed(&exercise.questions[..]);
    let mut answers: Vec<_> = questions.iter().map(|_| Marked::blank()).collect();
    let mut bases = Vec::new();
    // A student's grammar is marked first, since the later answers are cut and routed by it.
    let sources = grammar_sources(&questions);
    for &source in &sources {
        let parts = parts::cut(&questions, &blocks);
        let supplied = supplied::answers(&questions, &parts, supplies);
        let mut routes = routing::route(&questions, &parts, &files.troubles);
        supplied::reroute(&questions, &supplied, &mut routes);
        let earlier = earlier(&questions, &answers, &[], &questions[source]);
        let answer = attempts::mark(&questions[source], &routes.to[source], &earlier);
        let asked = questions[source].clone();
        for (at, later) in questions.to_mut().iter_mut().enumerate() {
            if later.grammar_from.as_ref().is_some_and(|from| from.question == source) {
                bases.extend(own::adopt(later, &asked, &answer).map(|basis| (at, basis)));
            }
        }
        answers[source] = answer;
    }

    let questions = &*questions;
    let own = parts::cut(questions, &blocks);
    let supplied = supplied::answers(questions, &own, supplies);
    let (routed, mut parts) = (own.len(), own);
    parts.extend(supplied.iter().flat_map(|answer| &answer.blocks).map(parts::Part::whole));
    let mut routes = routing::route(questions, &parts[..routed], &files.troubles);
    supplied::reroute(questions, &supplied, &mut routes);
    let mut order: Vec<_> = (0..questions.len()).filter(|at| !sources.contains(at)).collect();
    order.sort_by_key(|&at| KINDS.iter().position(|kind| kind.name == questions[at].kind.name));
    for (turn, &index) in order.iter().enumerate() {
        let earlier = earlier(questions, &answers, &order[..turn], &questions[index]);
        answers[index] = attempts::mark(&questions[index], &routes.to[index], &earlier);
    }

    bases.iter().for_each(|(at, basis)| basis.qualify(&questions[*at], &mut answers[*at]));
    if let Some(usage) = usage {
        *usage = Usage::of(questions, &parts, &routes, &answers);
    }
    let doubts = review::doubts(questions, &parts, &routes, &files.troubles, &mut answers);
    let troubles = files.troubles.iter().map(|it| format!("{}: {}", it.location, it.cause));
    let mut results = findings::results(questions, answers, !files.troubles.is_empty(), level);
    bases.iter().for_each(|(at, basis)| basis.report(&questions[*at], &mut results[*at], level));
    let mut result = StudentResult {
        score: Some(results.iter().map(|result| result.score).sum()),
        notes: files.notes.iter().cloned().chain(troubles).chain(routes.notes.readings).collect(),
        questions: results,
        ..StudentResult::unmarked(student, exercise.max_score(), level)
    };
    result.set_doubts(doubts);
    result
}

/// The questions whose answers later ones are about.
fn grammar_sources(questions: &[Question]) -> BTreeSet<usize> {
    questions.iter().filter_map(|question| Some(question.grammar_from.as_ref()?.question)).collect()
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
