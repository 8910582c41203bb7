//! GitHub Actions: annotations on the lines of the answer files, and the step summary.

use std::collections::HashMap;

use crate::report::class::{Class, insight};
use crate::report::prose;
use grader_core::render::lessons::Lessons;
use grader_core::render::text::{self, clipped, counted, printable};
use grader_core::results::StudentResult;

/// What GitHub shows of each level in one step.
const MAX_PER_LEVEL: usize = 10;
const MAX_MESSAGE_CHARACTERS: usize = 4_000;
/// GitHub drops a summary of more than 1 MiB whole.
const MAX_SUMMARY_BYTES: usize = 1_000_000;

pub struct Annotation {
    level: &'static str,
    /// How many of this level come before it in the same answer.
    rank: usize,
    title: String,
    message: String,
    file: Option<String>,
    line: usize,
}

/// The first few of each level. `locate` turns a path in the submission into one in the repository.
pub fn annotations(
    result: &StudentResult,
    prefix: &str,
    locate: impl Fn(&str) -> Option<String>,
) -> Vec<Annotation> {
    let plain = |level, rank, title: &str, message: &str| Annotation {
        level,
        rank,
        title: printable(&format!("{prefix}{title}")),
        message: printable(message),
        file: None,
        line: 0,
    };
    let reasons = result.review_reasons.iter().enumerate();
    let mut all: Vec<_> =
        reasons.map(|(rank, why)| plain("warning", rank, "needs review", why)).collect();
    let lessons = Lessons::of(result);
    for (index, question) in result.questions.iter().enumerate() {
        let own = lessons.all.iter().filter(|lesson| lesson.question == index);
        for (rank, lesson) in own.take(MAX_PER_LEVEL).enumerate() {
            let location = lesson.first().finding.location.as_ref();
            let in_text = location.filter(|location| location.source.worksheet.is_none());
            let line = in_text.and_then(|location| location.place().line());
            let file = location.and_then(|location| locate(&location.source.file));
            // A name that the log would change cannot be pointed at.
            let file = file.filter(|file| printable(file) == *file);
            let mut message = prose::explanation(lesson);
            if let Some(location) = location.filter(|_| file.is_none() || line.is_none()) {
                message += &format!("\nAt {}.", printable(&location.to_string()));
            }
            all.push(Annotation {
                message,
                file,
                line: line.unwrap_or(0),
                ..plain("error", rank, &prose::heading(lesson), "")
            });
        }
        if question.findings.is_empty() && question.status.is_failing() {
            let status = text::status(question.status).1;
            let message = format!("{} / {}, {status}", question.score, question.max_score);
            all.push(plain("error", 0, &question.id, &message));
        }
    }
    foremost(all)
}

/// As many as GitHub shows: the first of every answer before the second of any.
fn foremost(mut all: Vec<Annotation>) -> Vec<Annotation> {
    all.sort_by_key(|annotation| annotation.rank);
    let mut counts = HashMap::new();
    all.retain(|one| {
        *counts.entry(one.level).and_modify(|it| *it += 1).or_insert(1) <= MAX_PER_LEVEL
    });
    all
}

/// One workflow command on each line.
pub fn commands(all: Vec<Annotation>) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let command = |one: Annotation| {
        let mut place =
            one.file.map(|file| format!("file={},", property(&file))).unwrap_or_default();
        if !place.is_empty() && one.line > 0 {
            place += &format!("line={},", one.line);
        }
        let message = data(&clipped(&one.message, MAX_MESSAGE_CHARACTERS));
        format!("::{} {place}title={}::{message}\n", one.level, property(&clipped(&one.title, 200)))
    };
    foremost(all).into_iter().map(command).collect()
}

pub fn student_summary(title: &str, result: &StudentResult) -> Vec<String> {
    let score = result.score.map(|score| format!(": {score} / {}", result.max_score));
    let mut blocks = vec![format!("## {}{}\n\n", inline(title), score.unwrap_or_default())];
    blocks.push("| Question | Score | Result |\n|---|--:|---|\n".into());
    for question in &result.questions {
        let (id, (sign, status)) = (inline(&question.id), text::status(question.status));
        blocks.push(format!(
            "| {id} | {} / {} | {sign} {status} |\n",
            question.score, question.max_score
        ));
    }
    if !result.notes.is_empty() || result.needs_review {
        blocks.push(verbatim(&prose::overview(title, result)));
    }
    let lessons = Lessons::of(result);
    for (index, question) in result.questions.iter().enumerate() {
        if !question.findings.is_empty() || !question.notes.is_empty() {
            let answer = verbatim(&prose::answer(question, &lessons, index));
            blocks.push(format!("\n### {}\n{answer}", inline(&question.id)));
        }
    }
    blocks
}

pub fn class_summary(title: &str, class: &Class) -> Vec<String> {
    let mut figures = counted(class.students.len(), "student");
    if let Some(spread) = insight::spread(class) {
        figures += &format!(", mean {:.1}%, median {:.1}%", spread.mean, spread.median);
    }
    let mut blocks = vec![format!("## {}\n\n{figures}\n\n", inline(title))];
    blocks.push("| Student | Score | Remarks |\n|---|--:|---|\n".into());
    let others = class.students.iter().filter(|row| !row.needs_review());
    for row in class.review_list().chain(others) {
        let score = row.score.map(|score| format!("{score} / {}", row.max_score));
        let remark = match class.open_items(row).first() {
            Some(item) => format!("**To review:** {}", inline(&item.line())),
            None => row.standing.remark(),
        };
        let score = score.as_deref().unwrap_or(row.standing.unscored());
        blocks.push(format!("| {} | {score} | {remark} |\n", inline(&row.student)));
    }
    blocks
}

/// As many blocks as fit into a summary that holds `used` bytes already.
pub fn fitted(blocks: Vec<String>, used: usize) -> String {
    let mut summary = String::new();
    for block in blocks {
        if used + summary.len() + block.len() > MAX_SUMMARY_BYTES {
            return summary + "\nThe rest is left out, to stay within GitHub's limit.\n\n";
        }
        summary += &block;
    }
    summary + "\n"
}

/// Text that makes no markup, link or mention. Entities keep even a bare address from linking.
fn inline(text: &str) -> String {
    let plain =
        |character: char| match character.is_ascii_punctuation() && !"-,'()".contains(character) {
            true => format!("&#{};", u32::from(character)),
            false => character.to_string(),
        };
    printable(&clipped(text, 400)).chars().map(plain).collect()
}

/// A code block whose fence is longer than any inside it.
fn verbatim(text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("\n{fence}text\n{text}\n{fence}\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_makes_no_markup() {
        assert_eq!(inline("a|<b>[c]\n@d"), "a&#124;&#60;b&#62;&#91;c&#93; &#64;d");
        assert_eq!(verbatim("````"), "\n`````text\n````\n`````\n");
    }

    #[test]
    fn a_summary_stays_within_the_limit() {
        let summary = fitted(vec!["x".repeat(300_000); 5], 200_000);
        assert_eq!(summary.matches('x').count(), 600_000);
        assert!(summary.contains("left out"));
    }
}
