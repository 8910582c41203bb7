//! One student's work, marked and settled as `grade` would, with all that the desk shows of it.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::Result;

use crate::commands::grade::assignment::Assignment;
use crate::commands::grade::student::Earned;
use crate::course::InForce;
use crate::course::amendment::Amendment;
use crate::intake::Submission;
use grader_core::document::{Block, Body, Decoded, Location};
use grader_core::grading::Usage;
use grader_core::results::{DoubtKind, Misconception, Points, Status, StudentResult};

/// The index of a question, or `None` for the submission as a whole.
pub type Topic = Option<usize>;

pub struct Examined {
    /// Its result is settled.
    pub earned: Earned,
    pub files: Decoded,
    pub usage: Usage,
    pub rulings: InForce,
    pub summary: Summary,
}

/// What is kept of each student between requests.
#[derive(Clone, Default)]
pub struct Summary {
    pub name: Option<String>,
    pub score: Option<Points>,
    /// [`Submission::content_hash`].
    pub work: u64,
    whole: State,
    answers: Vec<State>,
}

#[derive(Clone, Default)]
pub struct State {
    /// It waits for a person.
    pub is_open: bool,
    pub is_ruled: bool,
    pub has_lapsed: bool,
    /// Two students have the same only if one ruling is right for both.
    pub likeness: u64,
    pub misconceptions: BTreeSet<Misconception>,
}

impl Summary {
    pub fn on(&self, topic: Topic) -> &State {
        topic.map_or(&self.whole, |question| &self.answers[question])
    }
}

impl Examined {
    pub fn of(assignment: &Assignment, submission: &Submission) -> Result<Self> {
        let (student, work) = (&submission.student, submission.content_hash());
        let rulings = assignment.enrolment.in_force(student, || work);
        let (mut files, mut usage) = (Decoded::default(), Usage::default());
        let mark = || {
            files = submission.decode();
            Earned::of(assignment, submission, &files, &rulings, Some(&mut usage))
        };
        let earned = catch_unwind(AssertUnwindSafe(mark))
            .unwrap_or_else(|_| Ok(Earned::after_fault(assignment, student)))?;
        let summary = Summary { work, ..Summary::default() };
        let mut examined = Self { earned, files, usage, rulings, summary };
        examined.settle(assignment);
        Ok(examined)
    }

    fn settle(&mut self, assignment: &Assignment) {
        let questions = &assignment.exercise.questions;
        // Likeness goes by what the answers earn, so that it outlasts a ruling on all who share it.
        let answers = (0..questions.len()).map(|at| self.state(assignment, Some(at)));
        let (mut answers, mut whole) = (Vec::from_iter(answers), self.state(assignment, None));
        let result = &mut self.earned.result;
        assignment.enrolment.settle(result, &self.rulings);
        for (state, answer) in answers.iter_mut().zip(&result.questions) {
            let waits = answer.status == Status::Pending && !result.standing.is_total_set();
            state.is_open = answer.needs_review || waits;
            state.likeness ^= u64::from(state.is_open);
        }
        // A doubt about the whole submission is met question by question, while any lost points.
        whole.is_open = result.needs_review && !answers.iter().any(|state| state.is_open);
        let (name, score) = (result.standing.name.clone(), result.score);
        self.summary = Summary { name, score, work: self.summary.work, whole, answers };
    }

    fn state(&self, assignment: &Assignment, topic: Topic) -> State {
        let id = topic.map(|at| assignment.exercise.questions[at].id.as_str());
        let (ruling, has_lapsed) = (self.rulings.on(id), self.rulings.has_lapsed(id));
        let result = &self.earned.result;
        let mut hasher = DefaultHasher::new();
        (ruling.map(|own| Amendment { seen: None, ..own.clone() }), has_lapsed).hash(&mut hasher);
        let answer = topic.and_then(|at| result.questions.get(at));
        match topic.filter(|&at| answer.is_some() && assignment.shares_key(at)) {
            Some(question) => self.hash_answer(question, &mut hasher),
            // The members of a group are alike in everything.
            None => assignment.enrolment.entry_for(&result.student, id).hash(&mut hasher),
        }
        let slips = answer.iter().flat_map(|answer| &answer.footprint.slips);
        State {
            is_open: false,
            is_ruled: ruling.is_some(),
            has_lapsed,
            likeness: hasher.finish(),
            misconceptions: slips.filter_map(|slip| slip.misconception).collect(),
        }
    }

    /// The answer's words and marks, and whatever else a person would weigh.
    fn hash_answer(&self, question: usize, hasher: &mut DefaultHasher) {
        let StudentResult { questions, doubts, .. } = &self.earned.result;
        let (answer, blocks) = (&questions[question], &self.usage.answers[question]);
        answer.score.hash(hasher);
        blocks.iter().for_each(|block| hash_words(block, hasher));
        answer.grids.iter().for_each(|grid| grid.texts().hash(hasher));
        let has_picture = self.files.blocks.iter().any(|block| block.body == Body::Figure);
        // Equal transcriptions may be of different work, and one of them may need correcting.
        let is_supplied = self.rulings.supplies().contains_key(&answer.id);
        let mut needs_eyes = has_picture || is_supplied || !self.files.troubles.is_empty();
        for doubt in
            doubts.iter().filter(|it| it.question.as_ref().is_none_or(|id| *id == answer.id))
        {
            (doubt.kind, &doubt.message).hash(hasher);
            let around = doubt.location.as_ref().and_then(|location| self.block_at(location));
            around.into_iter().for_each(|block| hash_words(block, hasher));
            needs_eyes |= match doubt.kind {
                DoubtKind::UnusedText => around.is_none(),
                DoubtKind::InferredLayout | DoubtKind::RivalAnswers | DoubtKind::Limit => true,
                _ => false,
            };
        }
        // No text stands for what is in a picture, so then all the files must be the same.
        needs_eyes.then_some(self.summary.work).hash(hasher);
    }

    fn block_at(&self, location: &Location) -> Option<&Block> {
        let is_here = |other: &Location| {
            other.line == location.line && std::sync::Arc::ptr_eq(&other.source, &location.source)
        };
        self.files.blocks.iter().find(|block| block.filled().any(|cell| is_here(&cell.location)))
    }
}

/// Blanks aside.
fn hash_words(block: &Block, hasher: &mut DefaultHasher) {
    for row in &block.rows {
        row.len().hash(hasher);
        row.iter().for_each(|cell| Vec::from_iter(cell.text.split_whitespace()).hash(hasher));
    }
    block.troubles.iter().for_each(|trouble| trouble.cause.hash(hasher));
}
