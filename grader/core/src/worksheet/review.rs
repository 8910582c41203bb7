//! Marks for the page: which cell each finding belongs to, its explanation, and the pictures.
//! All of it comes from a result that is already cut down to the feedback level.

use anyhow::Result;
use serde::Serialize;

use super::answers::Answers;
use super::draft::Draft;
use super::editor::{Editor, Shape};
use crate::exercise::Exercise;
use crate::grading;
use crate::render::escape::Markup;
use crate::render::html::student::{self, Pages};
use crate::render::lessons::Lessons;
use crate::render::marks::{Mark, Marks};
use crate::render::text;
use crate::results::{Feedback, Finding, QuestionResult, Status, Verdict};

/// The explanations that one question shows. The others follow once these are mended.
const MAX_LESSONS_SHOWN: usize = 10;

pub struct Reviewer<'a> {
    exercise: &'a Exercise,
    level: Feedback,
    pages: Pages<'a>,
}

#[derive(Serialize)]
pub struct Review {
    score: String,
    notes: Vec<String>,
    questions: Vec<Outcome>,
}

#[derive(Serialize)]
struct Outcome {
    /// What was marked, for the page to compare with what it shows.
    source: String,
    status: Status,
    summary: String,
    notes: Vec<String>,
    marks: Vec<Badge>,
    /// Explanations and pictures.
    markup: String,
}

#[derive(Serialize)]
struct Badge {
    /// In the draft. One past the last row is where a further step would go.
    row: usize,
    /// `None` for the row as a whole.
    column: Option<usize>,
    class: &'static str,
    sign: &'static str,
    /// That of the explanation.
    number: Option<usize>,
    given: Option<String>,
    message: String,
}

impl<'a> Reviewer<'a> {
    pub fn new(exercise: &'a Exercise, level: Feedback) -> Self {
        Self { exercise, level, pages: Pages::new(exercise) }
    }

    pub fn review(&self, document: &Answers, editors: &[Editor]) -> Result<Review> {
        let result = grading::mark(self.exercise, "", &document.decoded, self.level);
        let lessons = Lessons::of(&result);
        let numbers = numbers(&lessons, &result.questions);
        let mut questions = Vec::new();
        for (index, (answer, editor)) in result.questions.iter().zip(editors).enumerate() {
            let number = |finding| numbers[lessons.home(index, finding)?];
            let own_numbers: Vec<_> = (0..answer.findings.len()).map(number).collect();
            let marks = Marks { findings: &answer.findings, numbers: &own_numbers };
            let draft = document.draft(index, editor);
            let mut markup = explanations(&lessons, &numbers, index)?;
            markup += &match draft {
                Some(_) => self.pages.pictures(index, answer, marks),
                None => self.pages.work(index, answer, marks),
            };
            let (sign, words) = text::status(answer.status);
            questions.push(Outcome {
                source: document.source(index),
                status: answer.status,
                summary: format!("{sign} {} / {}, {words}", answer.score, answer.max_score),
                notes: answer.notes.clone(),
                marks: draft.map(|draft| badges(marks, editor, &draft)).unwrap_or_default(),
                markup: if answer.status == Status::Missing { String::new() } else { markup },
            });
        }
        let is_begun = !document.text().trim().is_empty();
        Ok(Review {
            score: format!("{} / {}", result.score.unwrap_or_default(), result.max_score),
            notes: if is_begun { result.notes } else { Vec::new() },
            questions,
        })
    }
}

/// The number of each lesson that is shown.
fn numbers(lessons: &Lessons, answers: &[QuestionResult]) -> Vec<Option<usize>> {
    let (mut shown, mut next) = (vec![0; answers.len()], 1..);
    let numbers = lessons.all.iter().map(|lesson| {
        shown[lesson.question] += 1;
        let is_begun = answers[lesson.question].status != Status::Missing;
        if is_begun && shown[lesson.question] <= MAX_LESSONS_SHOWN { next.next() } else { None }
    });
    numbers.collect()
}

fn explanations(lessons: &Lessons, numbers: &[Option<usize>], question: usize) -> Result<String> {
    let (mut out, mut left_out) = (Markup::default(), 0);
    for (lesson, number) in lessons.all.iter().zip(numbers).filter(|it| it.0.question == question) {
        match number {
            Some(number) => _ = out.raw(&student::card(lesson, *number)?),
            None => left_out += lesson.roots.len(),
        }
    }
    if left_out > 0 {
        let more = text::counted(left_out, "more finding");
        out.raw("<p>").text(&format!("… and {more}. Mend those above first.")).raw("</p>");
    }
    Ok(out.finish())
}

fn badges(marks: Marks, editor: &Editor, draft: &Draft) -> Vec<Badge> {
    let badge = |(finding, &number): (&Finding, &Option<usize>)| {
        let (row, column) = place(finding, editor, draft)?;
        let mark = Mark { finding, number };
        // A tip is plain text, which cannot set a symbol as code.
        let quoted =
            |(is_code, part)| if is_code { format!("“{part}”") } else { String::from(part) };
        let message = text::spans(&finding.message).map(quoted).collect();
        let given = finding.given.clone().map(|given| match (editor.shape, &finding.column) {
            (Shape::ItemSets, Some(symbol)) => format!("{symbol} = {given}"),
            _ => given,
        });
        Some(Badge { row, column, class: mark.class(), sign: mark.sign(), number, given, message })
    };
    marks.findings.iter().zip(marks.numbers).filter_map(badge).collect()
}

/// What is in the file is found by its bytes, and what is not by the names of its row and column.
fn place(finding: &Finding, editor: &Editor, draft: &Draft) -> Option<(usize, Option<usize>)> {
    let written = finding.location.as_ref().filter(|at| !at.span.is_empty()).and_then(|at| {
        draft.rows.iter().enumerate().find_map(|(row, slots)| {
            Some((row, slots.iter().position(|slot| slot.span.contains(&at.span.start))?))
        })
    });
    let is_steps = editor.shape == Shape::Steps;
    let named_row = finding.row.as_ref().and_then(|name| match is_steps {
        true => Some(name.parse::<usize>().ok()?.checked_sub(1)?.min(draft.rows.len())),
        false => draft.rows.iter().position(|row| row[0].text == *name),
    });
    let named_column = finding.column.as_ref().and_then(|name| {
        (editor.first_keyed_column()..draft.header.len()).find(|&at| draft.header[at] == *name)
    });
    let is_absent = finding.verdict == Verdict::Missing;
    let written_row = written.map(|cell| cell.0);
    let row = if is_absent { named_row.or(written_row) } else { written_row.or(named_row) }?;
    let written_column = written.filter(|cell| cell.0 == row).map(|cell| cell.1);
    let column = match editor.shape {
        Shape::Pairs => Some(1),
        // The column of a finding about a transition is its symbol.
        Shape::ItemSets if is_absent => Some(1 + usize::from(finding.column.is_some())),
        // A step that is missing has no cell, and may point to its neighbour's.
        Shape::Steps if is_absent => named_column,
        Shape::Steps => written_column.or(named_column),
        _ if is_absent => named_column.or(written_column.filter(|&column| column > 0)),
        _ => written_column.filter(|&column| column > 0).or(named_column),
    };
    Some((row, column))
}
