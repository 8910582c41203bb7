//! JUnit XML, as far as GitLab reads it: a test case for each answer. It has no times, so that it
//! depends on the input alone.

use crate::report::class::{Class, Row};
use crate::report::prose;
use grader_core::render::escape::Markup;
use grader_core::render::lessons::Lessons;
use grader_core::render::text::{self, printable};
use grader_core::results::{Status, StudentResult};

pub const FILE: &str = "junit.xml";

struct Case {
    class: String,
    name: String,
    /// The element that holds the text.
    outcome: &'static str,
    text: String,
}

const PASSED: &str = "system-out";
const FAILED: &str = "failure";
const BROKEN: &str = "error";
const SKIPPED: &str = "skipped";

pub fn student(title: &str, result: &StudentResult) -> String {
    let lessons = Lessons::of(result);
    let overview = prose::overview(title, result);
    let cases = result.questions.iter().enumerate().map(|(index, question)| Case {
        class: title.to_owned(),
        name: question.id.clone(),
        outcome: outcome(question.status),
        text: format!("{}\n\n{overview}", prose::answer(question, &lessons, index)),
    });
    document(title, &cases.collect::<Vec<_>>())
}

/// Marks only, with the name of the report that explains them: this keeps a large class within
/// GitLab's limit.
pub fn class(title: &str, class: &Class) -> String {
    let cases = class.students.iter().flat_map(|row| cases(title, class, row));
    document(title, &cases.collect::<Vec<_>>())
}

fn cases(title: &str, class: &Class, row: &Row) -> Vec<Case> {
    // GitLab keeps the first of two cases that are named alike, even in different files.
    let case = |name: &str, outcome, text: String| Case {
        class: format!("{title}: {}", row.student),
        name: name.to_owned(),
        outcome,
        text: printable(&format!("{text}. See students/{}.html", row.stem)),
    };
    if row.score.is_none() {
        let outcome = if row.standing.is_excused() { SKIPPED } else { BROKEN };
        return vec![case("all questions", outcome, row.standing.unscored().to_owned())];
    }
    let answers = class.questions.iter().zip(&row.answers).map(|((id, most), answer)| {
        let is_full = answer.score == *most && answer.status != Status::Pending;
        let text = format!("{} / {most}, {}", answer.score, text::status(answer.status).1);
        case(id, if is_full { PASSED } else { outcome(answer.status) }, text)
    });
    answers.collect()
}

fn outcome(status: Status) -> &'static str {
    match status {
        Status::Correct => PASSED,
        Status::Pending => SKIPPED,
        _ => FAILED,
    }
}

fn document(title: &str, cases: &[Case]) -> String {
    let count = |outcome| cases.iter().filter(|case| case.outcome == outcome).count();
    let mut out = Markup::default();
    out.raw("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"");
    out.text(&printable(title)).raw("\" tests=\"").number(cases.len());
    for (name, outcome) in [("failures", FAILED), ("errors", BROKEN), ("skipped", SKIPPED)] {
        out.raw("\" ").raw(name).raw("=\"").number(count(outcome));
    }
    out.raw("\">\n");
    for Case { class, name, outcome, text } in cases {
        out.raw("    <testcase classname=\"").text(&printable(class));
        out.raw("\" name=\"").text(&printable(name)).raw("\">\n      <").raw(outcome).raw(">");
        out.whole_text(text).raw("</").raw(outcome).raw(">\n    </testcase>\n");
    }
    out.raw("  </testsuite>\n</testsuites>\n");
    // XML forbids these two, and one would spoil the whole file.
    out.finish().replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
