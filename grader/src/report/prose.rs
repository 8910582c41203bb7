//! A result as plain text, for where there is neither a page nor a terminal. No line of it can act
//! as a command in a CI log.

use grader_core::render::lessons::{Lesson, Lessons, by_message, places};
use grader_core::render::text::{self, clipped, counted, printable};
use grader_core::results::{Points, QuestionResult, StudentResult};

const MAX_LESSONS_PER_QUESTION: usize = 40;
const MAX_MESSAGES_PER_LESSON: usize = 10;
const MAX_NOTES: usize = 30;
const MAX_PLACES: usize = 4;

pub fn report(title: &str, result: &StudentResult) -> String {
    let lessons = Lessons::of(result);
    let mut parts = vec![overview(title, result)];
    for (index, question) in result.questions.iter().enumerate() {
        parts.push(format!(
            "== {}: {}",
            printable(&question.id),
            answer(question, &lessons, index)
        ));
    }
    parts.join("\n\n") + "\n"
}

/// The total, what changed it, and the notes on the whole submission.
pub fn overview(title: &str, result: &StudentResult) -> String {
    let score = result.score.map(|score| format!("{score} / {}", result.max_score));
    let mut lines =
        vec![format!("{title}: {}", score.as_deref().unwrap_or(result.standing.unscored()))];
    lines.extend(result.standing.adjustments.iter().map(|adjustment| adjustment.sentence()));
    lines.extend(notes("Note", &result.notes));
    let new = result.review_reasons.iter().filter(|reason| !result.notes.contains(reason));
    lines.extend(notes("Needs review", &new.cloned().collect::<Vec<_>>()));
    joined(&lines)
}

/// The score, notes and mistakes of the question at `index`.
pub fn answer(question: &QuestionResult, lessons: &Lessons, index: usize) -> String {
    let is_rescored = lessons.standing.has_rescored(&question.id);
    let status = if is_rescored { text::RESCORED.1 } else { text::status(question.status).1 };
    let mut lines = vec![format!("{} / {}, {status}", question.score, question.max_score)];
    lines.extend(notes("Note", &question.notes));
    let own: Vec<_> = lessons.all.iter().filter(|lesson| lesson.question == index).collect();
    let mut parts = vec![joined(&lines)];
    for lesson in own.iter().take(MAX_LESSONS_PER_QUESTION) {
        let place = lesson.first().finding.location.as_ref().map(|it| format!(", at {it}"));
        let heading = printable(&(heading(lesson) + &place.unwrap_or_default()));
        parts.push(format!("{heading}\n  {}", explanation(lesson).replace('\n', "\n  ")));
    }
    let hidden = own.iter().skip(MAX_LESSONS_PER_QUESTION).map(|lesson| lesson.roots.len()).sum();
    if hidden > 0 {
        parts.push(format!("… and {}.", counted(hidden, "more finding")));
    }
    parts.join("\n\n")
}

/// `table: row 2, column + (-0.44)`.
pub fn heading(lesson: &Lesson) -> String {
    let mut heading = lesson.first().question.id.clone();
    let places = places(&lesson.roots, MAX_PLACES);
    if !places.is_empty() {
        heading += &format!(": {places}");
    }
    if lesson.cost() != Points::ZERO {
        heading += &format!(" (-{})", lesson.cost());
    }
    printable(&heading)
}

pub fn explanation(lesson: &Lesson) -> String {
    let groups = by_message(&lesson.roots);
    let shown = groups.iter().take(MAX_MESSAGES_PER_LESSON);
    let mut lines: Vec<_> = shown.map(|group| group[0].finding.message.clone()).collect();
    let hidden: usize = groups.iter().skip(MAX_MESSAGES_PER_LESSON).map(Vec::len).sum();
    if hidden > 0 {
        lines.push(format!("There are {hidden} more like this."));
    }
    let first = lesson.first().finding;
    if let (Some(given), Some(expected), 1) = (&first.given, &first.expected, lesson.roots.len()) {
        lines.push(format!("You wrote {}; expected {expected}", clipped(given, 200)));
    }
    lines.extend(first.misconception.map(|it| format!("Likely cause: {}.", it.description())));
    if !lesson.consequences.is_empty() {
        lines.push(format!("{}.", lesson.aftermath()));
    }
    joined(&lines)
}

fn notes(label: &str, all: &[String]) -> Vec<String> {
    let mut lines: Vec<_> = all.iter().take(MAX_NOTES).map(|it| format!("{label}: {it}")).collect();
    if all.len() > MAX_NOTES {
        lines.push(format!("… and {} more", all.len() - MAX_NOTES));
    }
    lines
}

fn joined(lines: &[String]) -> String {
    lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n")
}
