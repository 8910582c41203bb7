//! What the page knows of the whole class: its queue, its progress and each question's terms.

use std::collections::{BTreeMap, HashMap};

use serde::Serialize;

use super::desk::Desk;
use super::examined::Topic;
use crate::course::amendment::RubricItem;
use grader_core::results::{Misconception, Points};

#[derive(Serialize)]
pub struct Overview<'a> {
    title: &'a str,
    /// The questions, and then the submission as a whole.
    topics: Vec<Heading<'a>>,
    students: Vec<Student<'a>>,
    /// What is open, by topic and then by student. Equal answers come once.
    pub queue: Vec<Waiting<'a>>,
}

#[derive(Serialize)]
struct Heading<'a> {
    id: Option<&'a str>,
    points: Points,
    /// Counts of students.
    open: usize,
    settled: usize,
    credited: bool,
    rubric: &'a [RubricItem],
    misconceptions: Vec<Tally>,
}

#[derive(Serialize)]
struct Tally {
    name: Misconception,
    description: &'static str,
    students: usize,
    price: Option<Points>,
}

#[derive(Serialize)]
struct Student<'a> {
    id: &'a str,
    name: Option<&'a str>,
    score: Option<Points>,
}

#[derive(Serialize)]
pub struct Waiting<'a> {
    student: &'a str,
    question: Option<&'a str>,
    /// How many students gave this answer.
    size: usize,
}

impl<'a> Overview<'a> {
    pub fn of(desk: &'a Desk) -> Self {
        let exercise = &desk.assignment.exercise;
        let topics = (0..exercise.questions.len()).map(Some).chain([None]);
        let students = desk.assignment.submissions.iter().zip(&desk.students);
        let students = students.map(|(submission, own)| Student {
            id: &submission.student,
            name: own.name.as_deref(),
            score: own.score,
        });
        Self {
            title: &exercise.title,
            topics: topics.clone().map(|topic| heading(desk, topic)).collect(),
            students: students.collect(),
            queue: topics.flat_map(|topic| waiting(desk, topic)).collect(),
        }
    }
}

fn heading(desk: &Desk, topic: Topic) -> Heading<'_> {
    let exercise = &desk.assignment.exercise;
    let question = topic.map(|at| &exercise.questions[at]);
    let terms = topic.map(|at| &desk.assignment.enrolment.overrides.questions[at]);
    let states = || desk.students.iter().map(|student| student.on(topic));
    let mut counts = BTreeMap::<Misconception, usize>::new();
    for &misconception in states().flat_map(|state| &state.misconceptions) {
        *counts.entry(misconception).or_default() += 1;
    }
    let tallies = counts.into_iter().map(|(name, students)| Tally {
        name,
        description: name.description(),
        students,
        price: question.and_then(|question| question.penalties.get(&name).copied()),
    });
    Heading {
        id: question.map(|question| question.id.as_str()),
        points: question.map_or(exercise.max_score(), |question| question.points),
        open: states().filter(|state| state.is_open).count(),
        settled: states().filter(|state| state.is_ruled && !state.is_open).count(),
        credited: terms.is_some_and(|terms| terms.full_credit),
        rubric: terms.map_or(&[][..], |terms| &terms.rubric),
        misconceptions: tallies.collect(),
    }
}

fn waiting(desk: &Desk, topic: Topic) -> Vec<Waiting<'_>> {
    let question = topic.map(|at| desk.assignment.exercise.questions[at].id.as_str());
    let (mut queue, mut places) = (Vec::new(), HashMap::new());
    for (submission, summary) in desk.assignment.submissions.iter().zip(&desk.students) {
        let state = summary.on(topic);
        if state.is_open {
            let place = *places.entry(state.likeness).or_insert_with(|| {
                queue.push(Waiting { student: &submission.student, question, size: 0 });
                queue.len() - 1
            });
            queue[place].size += 1;
        }
    }
    queue
}
