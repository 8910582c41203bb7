//! One student's result and page.

use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::Result;

use super::assignment::Assignment;
use crate::grading;
use crate::intake::Submission;
use crate::report::html::student::Pages;
use crate::results::{FORMAT, Standing, StudentResult};

const FAULT: &str = "A fault in parsegrade kept this submission from being marked. It is not the \
                     student's doing, and the answers need marking by hand.";

pub struct Marker<'a> {
    assignment: &'a Assignment,
    pages: Pages<'a>,
}

impl<'a> Marker<'a> {
    pub fn new(assignment: &'a Assignment) -> Self {
        Self { assignment, pages: Pages::new(&assignment.exercise) }
    }

    pub fn report(&self, submission: &Submission) -> Result<(StudentResult, String)> {
        self.contained(&submission.student, || self.result(submission))
    }

    /// What the answers earn, before the instructor's rulings.
    fn result(&self, submission: &Submission) -> StudentResult {
        let Assignment { exercise, feedback, .. } = self.assignment;
        grading::mark(exercise, &submission.student, &submission.decode(), *feedback)
    }

    /// A panic leaves this student without a score and on the review list, and stops nobody else.
    fn contained(
        &self,
        student: &str,
        mark: impl FnOnce() -> StudentResult,
    ) -> Result<(StudentResult, String)> {
        let with_page = |mut result| {
            self.assignment.enrolment.settle(&mut result);
            Ok(self.pages.render(&result).map(|page| (result, page))?)
        };
        catch_unwind(AssertUnwindSafe(|| with_page(mark())))
            .unwrap_or_else(|_| with_page(self.unmarked(student)))
    }

    fn unmarked(&self, student: &str) -> StudentResult {
        let Assignment { exercise, feedback, .. } = self.assignment;
        StudentResult {
            format: FORMAT,
            student: student.to_owned(),
            score: None,
            max_score: exercise.max_score(),
            standing: Standing::default(),
            needs_review: true,
            review_reasons: vec![FAULT.to_owned()],
            feedback: *feedback,
            notes: Vec::new(),
            questions: Vec::new(),
        }
    }
}
