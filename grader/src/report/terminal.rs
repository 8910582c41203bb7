//! One student's result for a terminal, pointing at file and line as a compiler does.

use annotate_snippets::{AnnotationKind, Element, Level, Origin, Renderer, Snippet};
use anstyle::{AnsiColor, Style};

use grader_core::document::Location;
use grader_core::render::lessons::{Found, Lesson, Lessons, by_message, places};
use grader_core::render::text::{self, counted, printable};
use grader_core::results::{Feedback, Points, QuestionResult, Status, StudentResult};

/// A screenful is enough to work on; the rest shows once these are mended.
const LESSONS_PER_QUESTION: usize = 5;
const MESSAGES_PER_LESSON: usize = 3;
const PLACES_PER_MESSAGE: usize = 4;
const NOTES_SHOWN: usize = 10;
/// A longer line is pointed at but not quoted.
const MAX_QUOTED_BYTES: usize = 400;

const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();

/// The report, with colours. Print it through `anstream`, which drops them for a pipe or when
/// `NO_COLOR` is set.
pub fn render(title: &str, result: &StudentResult) -> String {
    let lessons = Lessons::of(result);
    let mut lines = vec![headline(title, result)];
    lines.extend(notes("note", &result.notes));
    lines.extend(notes("needs review", &result.review_reasons));
    lines.push(String::new());
    let width = result.questions.iter().map(|question| question.id.chars().count()).max();
    for (index, question) in result.questions.iter().enumerate() {
        lines.push(question_line(question, width.unwrap_or(0)));
        lines.extend(notes("note", &question.notes));
        let own: Vec<_> = lessons.all.iter().filter(|lesson| lesson.question == index).collect();
        for lesson in own.iter().take(LESSONS_PER_QUESTION) {
            lines.push(format!("\n{}", diagnostic(lesson)));
        }
        let hidden = own.iter().skip(LESSONS_PER_QUESTION).map(|lesson| lesson.roots.len()).sum();
        if hidden > 0 {
            let more = counted(hidden, "more finding");
            lines.push(format!("\n  … and {more}. Mend these first; --format json lists all."));
        }
        if !own.is_empty() {
            lines.push(String::new());
        }
    }
    let mut report = lines.join("\n").trim_end().to_owned();
    if !lessons.all.is_empty() {
        report += &format!("\n\n{}", headline(title, result));
    }
    if !lessons.all.is_empty() && result.feedback == Feedback::Hints {
        report += &format!("\n{DIM}These are hints: they say where to think again.{DIM:#}");
    }
    report + "\n"
}

/// One calm screen for watching: a line for each question, and the first mistake alone.
pub fn progress(title: &str, result: &StudentResult) -> String {
    let mut lines = vec![headline(title, result), String::new()];
    let width = result.questions.iter().map(|question| question.id.chars().count()).max();
    lines.extend(result.questions.iter().map(|one| question_line(one, width.unwrap_or(0))));
    lines.extend(notes(
        "needs review",
        &result.review_reasons[..result.review_reasons.len().min(2)],
    ));
    let lessons = Lessons::of(result);
    // A question that is not begun is no mistake yet.
    let is_begun = |lesson: &&Lesson| lesson.first().question.status != Status::Missing;
    let open = result.questions.iter().find(|question| question.status.is_failing());
    lines.push(match (lessons.all.iter().find(is_begun), open) {
        (Some(lesson), _) => {
            let id = printable(&lesson.first().question.id);
            format!("\n{BOLD}The first mistake is in {id}.{BOLD:#}\n{}", diagnostic(lesson))
        }
        (None, Some(open)) => format!("\nNext: {}.", printable(&open.id)),
        (None, None) if result.questions.iter().any(|one| one.status == Status::Pending) => {
            "\nEvery answer that can be marked here is right.".to_owned()
        }
        (None, None) => "\nEvery answer is right.".to_owned(),
    });
    lines.join("\n") + "\n"
}

fn headline(title: &str, result: &StudentResult) -> String {
    let title = if title.is_empty() { "Score".to_owned() } else { printable(title) };
    match result.score {
        Some(score) => format!("{BOLD}{title}: {score} / {}{BOLD:#}", result.max_score),
        None => format!("{BOLD}{title}: not marked{BOLD:#}"),
    }
}

fn notes(label: &str, all: &[String]) -> Vec<String> {
    let line = |note: &String| format!("  {DIM}{label}:{DIM:#} {}", printable(note));
    let mut lines: Vec<_> = all.iter().take(NOTES_SHOWN).map(line).collect();
    if all.len() > NOTES_SHOWN {
        lines.push(format!("  … and {} more", all.len() - NOTES_SHOWN));
    }
    lines
}

fn question_line(question: &QuestionResult, width: usize) -> String {
    let (sign, words) = text::status(question.status);
    let colour = match question.status {
        Status::Correct => AnsiColor::Green,
        Status::Pending => AnsiColor::Blue,
        Status::Carried | Status::Missing => AnsiColor::Yellow,
        Status::Incorrect | Status::Unreadable => AnsiColor::Red,
    };
    let colour = colour.on_default().bold();
    let carried = question.findings.iter().filter(|finding| finding.carried).count();
    let mistakes = counted(question.findings.len() - carried, "mistake");
    let words = match question.status {
        Status::Incorrect if carried > 0 => format!("{mistakes}, {carried} carried"),
        Status::Incorrect if !question.findings.is_empty() => mistakes,
        _ => words.to_owned(),
    };
    let (id, score) =
        (printable(&question.id), format!("{} / {}", question.score, question.max_score));
    format!("{colour}{sign}{colour:#} {BOLD}{id:width$}{BOLD:#}  {score:>10}  {words}")
}

fn diagnostic(lesson: &Lesson) -> String {
    let first = lesson.first().finding;
    let level = match first.carried {
        true => Level::WARNING.with_name("carried"),
        false => Level::ERROR.with_name(text::verdict(first.verdict)),
    };
    let mut elements: Vec<_> = first.location.iter().flat_map(pointer).collect();
    let remark = |name, text: &str| Level::NOTE.with_name(name).message(printable(text)).into();
    let groups = by_message(&lesson.roots);
    for group in groups.iter().take(MESSAGES_PER_LESSON) {
        elements.push(remark("why", &group[0].finding.message));
    }
    if groups.len() > MESSAGES_PER_LESSON {
        let more = groups[MESSAGES_PER_LESSON..].iter().map(Vec::len).sum::<usize>();
        elements.push(remark("also", &format!("{more} more like this")));
    }
    if let Some(misconception) = first.misconception {
        elements.push(remark("likely cause", misconception.description()));
    }
    if !lesson.consequences.is_empty() {
        let spread = spread(&lesson.consequences);
        elements.push(remark("carried", &format!("{}: {spread}", lesson.aftermath())));
    }
    let group = level.primary_title(printable(&heading(lesson))).elements(elements);
    Renderer::styled().render(&[group])
}

fn heading(lesson: &Lesson) -> String {
    let mut heading = places(&lesson.roots, PLACES_PER_MESSAGE);
    if heading.is_empty() {
        heading.clone_from(&lesson.first().question.id);
    }
    match lesson.cost() {
        Points::ZERO => heading,
        cost => format!("{heading} (-{cost})"),
    }
}

/// `table (row 2, column +; and 3 more), trace (step 4)`.
fn spread(consequences: &[Found]) -> String {
    let questions = consequences.chunk_by(|one, other| one.question.id == other.question.id);
    let parts = questions.map(|part| match places(part, 2) {
        places if places.is_empty() => part[0].question.id.clone(),
        places => format!("{} ({places})", part[0].question.id),
    });
    parts.collect::<Vec<_>>().join(", ")
}

/// The student's line with the cell underlined, or else just where it is.
fn pointer(location: &Location) -> Vec<Element<'static>> {
    let origin = || Origin::path(printable(&location.to_string())).into();
    let Some([before, cell, after]) = quotation(location) else {
        return vec![origin()];
    };
    if !location.source.origins.is_empty() {
        // The lines and columns of a converted text are not those of the student's file.
        let read = printable([before, cell, after].concat().trim());
        return vec![origin(), Level::NOTE.with_name("read as").message(read).into()];
    }
    // Defusing a prefix changes it as it changes the whole line, so these offsets hold there.
    let line = printable(&[before, cell, after].concat());
    let offset = |prefix: &str| line.floor_char_boundary(printable(prefix).len());
    let span = offset(before)..offset(&[before, cell].concat());
    let snippet = Snippet::source(line)
        .line_start(location.line)
        .path(printable(&location.source.file))
        .annotation(AnnotationKind::Primary.span(span));
    vec![snippet.into()]
}

/// The first line of a cell, with what stands before and after it on that line.
fn quotation(location: &Location) -> Option<[&str; 3]> {
    let text = &location.source.text;
    let (before, cell, after) = match location.span.is_empty() && location.span.start == 0 {
        true => ("", text.lines().nth(location.line.checked_sub(1)?)?, ""),
        false => {
            let (before, rest) = text.split_at_checked(location.span.start)?;
            let rest = rest.split(['\n', '\r']).next()?;
            let (cell, after) = rest.split_at_checked(location.span.len().min(rest.len()))?;
            (before.rsplit(['\n', '\r']).next()?, cell, after)
        }
    };
    let length = before.len() + cell.len() + after.len();
    (1..=MAX_QUOTED_BYTES).contains(&length).then_some([before, cell, after])
}
