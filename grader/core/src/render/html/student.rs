//! One student's page: the score, what to learn from first, then each answer as it was written.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use askama::Template;

use super::{grid, handout};
use crate::exercise::Exercise;
use crate::render::escape::{Markup, message};
use crate::render::handout::grammar_blocks;
use crate::render::lessons::{Found, Lesson, Lessons, by_message, places};
use crate::render::marks::Marks;
use crate::render::statement::{Listing, Statement, shared_grammar};
use crate::render::svg::Easel;
use crate::render::text::{self, clipped};
use crate::results::{Feedback, Points, QuestionResult, Status, StudentResult};

/// More than a few at the top would hide which matter most. The rest stand with their answers.
const LEADING_LESSONS: usize = 5;
const MAX_LESSONS_PER_QUESTION: usize = 40;
const OPEN_REMARKS: usize = 2;
const MAX_REMARKS: usize = 30;
const MAX_PLACES: usize = 4;
const MAX_NOTES: usize = 30;
const MAX_PARTS_PER_ANSWER: usize = 8;
/// A longer grammar is left to the handout, rather than copied into every page.
const MAX_PRODUCTIONS: usize = 60;

/// What the pages of one exercise share. Make it once, and use it from any thread.
pub struct Pages<'a> {
    exercise: &'a Exercise,
    /// The grammar that the questions share, as markup.
    grammar: String,
    /// For each question, its wording as markup, and what draws its pictures.
    questions: Vec<(String, Easel)>,
}

#[derive(Template)]
#[template(path = "student.html")]
struct Page<'a> {
    title: &'a str,
    result: &'a StudentResult,
    /// Those that are not among the reasons for review.
    notes: Vec<&'a String>,
    grammar: &'a str,
    leading: Vec<Card<'a>>,
    has_more: bool,
    answers: Vec<Answer<'a>>,
}

struct Answer<'a> {
    result: &'a QuestionResult,
    sign: char,
    status: &'static str,
    class: &'static str,
    wording: &'a str,
    /// The tables and pictures, as markup.
    work: String,
    /// The numbers of the lessons that explain its marks and stand elsewhere on the page.
    elsewhere: BTreeSet<usize>,
    cards: Vec<Card<'a>>,
    left_out: usize,
}

#[derive(Template)]
#[template(path = "lesson.html")]
struct Card<'a> {
    number: usize,
    lesson: &'a Lesson<'a>,
    place: String,
    remarks: Vec<Remark<'a>>,
    consequences: Vec<Remark<'a>>,
}

/// One message, with the findings that share it.
struct Remark<'a> {
    found: Found<'a>,
    places: String,
    is_single: bool,
}

impl<'a> Pages<'a> {
    pub fn new(exercise: &'a Exercise) -> Self {
        let statements = Statement::all(exercise);
        let shared = shared_grammar(&statements);
        let questions = statements.iter().map(|statement| {
            let mut wording = Markup::default();
            for paragraph in &statement.paragraphs {
                wording.raw("<p class=\"prose quiet\">").prose(paragraph).raw("</p>");
            }
            wording.raw(&folded(statement.grammar.as_ref().filter(|&own| Some(own) != shared)));
            (wording.finish(), Easel::default())
        });
        Self { exercise, grammar: folded(shared), questions: questions.collect() }
    }

    /// The page for a result of this exercise.
    pub fn render(&self, result: &StudentResult) -> askama::Result<String> {
        let lessons = Lessons::of(result);
        let (order, leading) = reading_order(&lessons);
        let mut numbers = vec![None; lessons.all.len()];
        order.iter().zip(1..).for_each(|(&lesson, number)| numbers[lesson] = Some(number));
        let cards = |indices: &[usize], question: Option<usize>| {
            let card = |&index: &usize| {
                let lesson = &lessons.all[index];
                let is_wanted = question.is_none_or(|question| lesson.question == question);
                numbers[index].filter(|_| is_wanted).map(|number| Card::new(lesson, number))
            };
            indices.iter().filter_map(card).collect::<Vec<_>>()
        };
        let mut answers = Vec::new();
        for (index, answer) in result.questions.iter().enumerate().take(self.questions.len()) {
            let number = |finding| numbers[lessons.home(index, finding)?];
            let own_numbers: Vec<_> = (0..answer.findings.len()).map(number).collect();
            let marks = Marks { findings: &answer.findings, numbers: &own_numbers };
            let own = lessons.all.iter().zip(&numbers).filter(|(own, _)| own.question == index);
            let cards = cards(&order[leading..], Some(index));
            let is_elsewhere = |&number: &usize| cards.iter().all(|card| card.number != number);
            let is_rescored = result.standing.has_rescored(&answer.id);
            let (sign, status) =
                if is_rescored { text::RESCORED } else { text::status(answer.status) };
            answers.push(Answer {
                result: answer,
                sign,
                status,
                class: if is_rescored { "quiet" } else { class(answer.status) },
                wording: &self.questions[index].0,
                work: self.work(index, answer, marks),
                elsewhere: own_numbers.iter().flatten().copied().filter(is_elsewhere).collect(),
                cards,
                left_out: own.filter(|own| own.1.is_none()).map(|own| own.0.roots.len()).sum(),
            });
        }
        let (has_more, leading) = (order.len() > leading, cards(&order[..leading], None));
        let notes =
            result.notes.iter().filter(|note| !result.review_reasons.contains(note)).collect();
        let (title, grammar) = (&self.exercise.title, &self.grammar);
        Page { title, result, notes, grammar, leading, has_more, answers }.render()
    }

    /// The tables and pictures of the answer to the question at `index`, as markup.
    pub fn work(&self, index: usize, answer: &QuestionResult, marks: Marks) -> String {
        let mut out = Markup::default();
        out.raw(&self.pictures(index, answer, marks));
        for grid in answer.grids.iter().take(MAX_PARTS_PER_ANSWER) {
            grid::answer(&mut out, grid, marks);
        }
        out.finish()
    }

    pub fn pictures(&self, index: usize, answer: &QuestionResult, marks: Marks) -> String {
        let mut out = Markup::default();
        let problem = &*self.exercise.questions[index].problem;
        for picture in answer.pictures.iter().take(MAX_PARTS_PER_ANSWER) {
            self.questions[index].1.draw(&mut out, problem, picture, marks);
        }
        out.finish()
    }
}

/// One lesson as markup, under the number that its marks show.
pub fn card(lesson: &Lesson, number: usize) -> askama::Result<String> {
    Card::new(lesson, number).render()
}

/// The lessons that the page shows, and how many of them lead it. Those are the costliest, in the
/// order of the exercise; a question's second lesson leads only after every question's first.
fn reading_order(lessons: &Lessons) -> (Vec<usize>, usize) {
    // An answer that is not there has nothing to teach, and its own section says so.
    let is_answered = |&at: &usize| lessons.all[at].first().question.status != Status::Missing;
    let all: Vec<usize> = (0..lessons.all.len()).filter(is_answered).collect();
    let mut ranked = Vec::new();
    for own in all.chunk_by(|&one, &other| lessons.all[one].question == lessons.all[other].question)
    {
        let mut own: Vec<_> = own.iter().map(|&at| (Reverse(lessons.all[at].cost()), at)).collect();
        own.sort();
        ranked.extend(own.into_iter().take(MAX_LESSONS_PER_QUESTION).enumerate());
    }
    ranked.sort();
    let mut order: Vec<usize> = ranked.into_iter().map(|(_, (_, index))| index).collect();
    let leading = order.len().min(LEADING_LESSONS);
    order[..leading].sort_unstable();
    order[leading..].sort_unstable();
    (order, leading)
}

fn class(status: Status) -> &'static str {
    match status {
        Status::Correct => "correct",
        Status::Carried => "carried",
        Status::Pending => "quiet",
        Status::Incorrect | Status::Missing | Status::Unreadable => "incorrect",
    }
}

impl<'a> Card<'a> {
    fn new(lesson: &'a Lesson<'a>, number: usize) -> Self {
        let remarks = |all: &[Found<'a>]| {
            let remark = |group: Vec<Found<'a>>| Remark {
                found: group[0],
                places: places(&group, MAX_PLACES),
                is_single: group.len() == 1,
            };
            by_message(all).into_iter().map(remark).collect()
        };
        Self {
            number,
            lesson,
            place: places(&lesson.roots, 2),
            remarks: remarks(&lesson.roots),
            consequences: remarks(&lesson.consequences),
        }
    }
}

/// A grammar that opens on a click.
fn folded(grammar: Option<&Listing>) -> String {
    let mut out = Markup::default();
    if let Some(grammar) = grammar.filter(|grammar| grammar.numbered.len() <= MAX_PRODUCTIONS) {
        out.raw("<details><summary>Grammar</summary>");
        grammar_blocks(grammar).for_each(|block| handout::block(&mut out, &block));
        out.raw("</details>");
    }
    out.finish()
}
