//! What the page shows of one answer, and of its question.

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::desk::Desk;
use super::views::{self, Spot, View};
use grader_core::exercise::{Exercise, Question};
use grader_core::form::Grid;
use grader_core::grading::Supplied;
use grader_core::render::escape::Markup;
use grader_core::render::handout::grammar_blocks;
use grader_core::render::html::student::{self, Pages};
use grader_core::render::html::{grid, handout};
use grader_core::render::lessons::Lessons;
use grader_core::render::marks::Marks;
use grader_core::render::statement::Statement;
use grader_core::render::{svg, text, toml};
use grader_core::results::{Doubt, Points, Status, StudentResult};
use grader_core::worksheet::answers::Answers;
use grader_core::worksheet::draft::Draft;
use grader_core::worksheet::editor::Editor;

/// The explanations of one answer. The marks in its table show the others on a hover.
const MAX_LESSONS: usize = 20;
/// Of a larger key, only the table is shown, since laying out its automaton takes long.
const MAX_DRAWN_ROWS: usize = 100;

#[derive(Deserialize)]
pub struct Place {
    student: String,
    question: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Item {
    student: String,
    question: Option<String>,
    version: String,
    group: Option<String>,
    /// The other students who gave the same answer.
    equal: Vec<String>,
    is_open: bool,
    is_ruled: bool,
    /// `None` where there is no mark that could stand.
    score: Option<Points>,
    status: String,
    comment: String,
    /// The texts of the rubric's items that apply, if it was marked by them.
    ticked: Option<Vec<String>>,
    /// The open doubts.
    reasons: Vec<Reason>,
    /// What staff have done, as the report says it.
    adjustments: Vec<String>,
    /// What was read, with its marks and their explanations.
    markup: String,
    /// An earlier transcription, or else what was read, to start a transcription from.
    draft: Option<Draft>,
    read: Option<Vec<Vec<String>>>,
    views: Vec<View>,
    /// Where the answer starts.
    start: Option<Spot>,
    /// Whether all students have this [`Key`].
    is_key_shared: bool,
}

#[derive(Serialize)]
struct Reason {
    doubt: Doubt,
    spot: Option<Spot>,
}

#[derive(Serialize)]
pub struct Key {
    /// The task, the key and the grammar.
    markup: String,
    editor: Option<Editor>,
    /// The key, to start a transcription from.
    draft: Option<Draft>,
}

impl Place {
    /// `files` is the address under which this student's files are served.
    pub fn item(self, desk: &mut Desk, files: impl Fn(&str) -> String) -> Result<Item> {
        let id = self.question.as_deref();
        let (student, topic) = (desk.student(&self.student)?, desk.topic(id)?);
        let examined = desk.examine(student)?;
        let submissions = &desk.assignment.submissions;
        let exercise = examined.earned.exercise.as_ref().unwrap_or(&desk.assignment.exercise);
        let (result, state) = (&examined.earned.result, examined.summary.on(topic));
        let marked = topic.filter(|&at| at < result.questions.len());
        let answer = marked.map(|at| &result.questions[at]);
        let ruling = examined.rulings.on(id);
        let is_own = |other: &Option<String>| {
            id.is_none() || other.as_deref().is_none_or(|it| Some(it) == id)
        };
        let doubts = result.doubts.iter().filter(|doubt| is_own(&doubt.question));
        let reasons = doubts.map(|doubt| Reason {
            doubt: doubt.clone(),
            spot: doubt.location.as_ref().map(Spot::of),
        });
        let adjustments = result.standing.adjustments.iter().filter(|it| is_own(&it.question));
        let origin =
            examined.earned.original_author.iter().map(|it| format!("The answers fit {it}."));
        let blocks = marked.map_or(&[][..], |at| &examined.usage.answers[at]);
        let others = desk.alike(student, topic).into_iter().filter(|&other| other != student);
        Ok(Item {
            version: desk.version(student, topic),
            group: result.standing.group.clone(),
            equal: others.map(|other| submissions[other].student.clone()).collect(),
            is_open: state.is_open,
            is_ruled: state.is_ruled || state.has_lapsed,
            score: match topic {
                Some(_) => answer.filter(|it| it.status != Status::Pending).map(|it| it.score),
                None => result.score,
            },
            status: answer.map(|it| status(result, &it.id, it.status)).unwrap_or_default(),
            comment: ruling.and_then(|own| own.comment.clone()).unwrap_or_default(),
            ticked: ruling
                .and_then(|own| own.rubric.as_ref())
                .map(|items| items.iter().map(|item| item.text.clone()).collect()),
            reasons: reasons.collect(),
            adjustments: adjustments.map(|it| it.sentence()).chain(origin).collect(),
            markup: marked.map_or_else(|| Ok(scores(result)), |at| marks(exercise, result, at))?,
            draft: match (
                topic.and_then(|at| examined.usage.questions.get(at)),
                ruling.and_then(|own| own.answer.as_ref()),
            ) {
                (Some(question), Some(Supplied::Transcribed(text))) => {
                    draft(exercise, question, text.clone())
                }
                _ => None,
            },
            read: answer.and_then(|answer| answer.grids.first()).map(Grid::texts),
            views: views::all(&submissions[student], &examined, blocks, &files(&self.student)),
            start: blocks.first().map(|block| Spot::of(&block.location)),
            is_key_shared: topic.is_none_or(|at| desk.assignment.shares_key(at)),
            student: self.student,
            question: self.question,
        })
    }

    pub fn key(&self, desk: &mut Desk) -> Result<Key> {
        let Some(index) = desk.topic(self.question.as_deref())? else {
            return Ok(Key { markup: String::new(), editor: None, draft: None });
        };
        let own = match desk.assignment.shares_key(index) {
            true => None,
            false => Some(desk.examine(desk.student(&self.student)?)?),
        };
        let exercise = own.as_ref().and_then(|own| own.earned.exercise.as_ref());
        let exercise = exercise.unwrap_or(&desk.assignment.exercise);
        let question = own.as_ref().and_then(|own| own.usage.questions.get(index));
        let question = question.unwrap_or(&exercise.questions[index]);
        let (statement, key) = (Statement::of(exercise, question), question.problem.key().grid());
        let mut out = Markup::default();
        for paragraph in &statement.paragraphs {
            out.raw("<p class=\"prose quiet\">").prose(paragraph).raw("</p>");
        }
        grid::answer(&mut out, &key, Marks::default());
        let grammar = statement.grammar.iter().flat_map(grammar_blocks);
        grammar.for_each(|block| handout::block(&mut out, &block));
        if key.rows.len() <= MAX_DRAWN_ROWS {
            let pictures = question.problem.pictures();
            pictures.iter().for_each(|it| svg::draw_whole(&mut out, it, Marks::default()));
        }
        let draft = draft(exercise, question, toml::section(&question.id, &question.problem.key()));
        Ok(Key { markup: out.finish(), editor: Some(Editor::of(&question.problem.blank())), draft })
    }
}

fn status(result: &StudentResult, id: &str, status: Status) -> String {
    let is_rescored = result.standing.has_rescored(id);
    let (sign, words) = if is_rescored { text::RESCORED } else { text::status(status) };
    format!("{sign} {words}")
}

/// The answer as it was read, and then the explanations and notes that bear on it.
fn marks(exercise: &Exercise, result: &StudentResult, index: usize) -> Result<String> {
    let (answer, lessons) = (&result.questions[index], Lessons::of(result));
    let homes: Vec<_> = (0..answer.findings.len()).map(|at| lessons.home(index, at)).collect();
    let mut shown = Vec::new();
    for &home in homes.iter().flatten().filter(|_| answer.status != Status::Missing) {
        if shown.len() < MAX_LESSONS && !shown.contains(&home) {
            shown.push(home);
        }
    }
    let number = |home: &Option<usize>| Some(1 + shown.iter().position(|it| Some(*it) == *home)?);
    let numbers: Vec<_> = homes.iter().map(number).collect();
    let mut out = Markup::default();
    let marks = Marks { findings: &answer.findings, numbers: &numbers };
    out.raw(&Pages::new(exercise).work(index, answer, marks));
    for (number, &lesson) in (1..).zip(&shown) {
        out.raw(&student::card(&lessons.all[lesson], number)?);
    }
    let is_doubt = |note: &String| result.doubts.iter().any(|doubt| doubt.placed() == *note);
    notes(&mut out, answer.notes.iter().filter(|note| !is_doubt(note)));
    Ok(out.finish())
}

/// For the submission as a whole: each question's score, and how the files were read.
fn scores(result: &StudentResult) -> String {
    let mut out = Markup::default();
    out.raw("<table class=\"list\">");
    for answer in &result.questions {
        out.raw("<tr><th>").text(&answer.id).raw("<td class=\"n\">");
        out.text(&format!("{} / {}", answer.score, answer.max_score)).raw("<td>");
        out.text(&status(result, &answer.id, answer.status));
    }
    out.raw("</table>");
    notes(&mut out, result.notes.iter());
    out.finish()
}

fn notes<'a>(out: &mut Markup, notes: impl Iterator<Item = &'a String>) {
    out.raw("<ul class=\"quiet\">");
    notes.for_each(|note| _ = out.raw("<li>").prose(note));
    out.raw("</ul>");
}

/// An answer in TOML as the rows of its editor.
fn draft(exercise: &Exercise, question: &Question, text: String) -> Option<Draft> {
    let index = exercise.questions.iter().position(|other| other.id == question.id)?;
    let editor = Editor::of(&question.problem.blank());
    Answers::new(exercise, "answers.toml", text).ok()?.draft(index, &editor)
}
