//! One student's result and page.

use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::Result;

use super::assignment::Assignment;
use super::own::Outcome;
use crate::intake::Submission;
use grader_core::grading;
use grader_core::render::html::student::Pages;
use grader_core::results::{Doubt, DoubtKind, StudentResult};

const FAULT: &str = "A fault in parsegrade kept this submission from being marked. It is not the \
                     student's doing, and the answers need marking by hand.";

const UNASSIGNED: &str = "Each student has an own exercise, and none was found for this one, so the \
                          answers were not marked. The instructor's roster may name them otherwise.";

pub struct Report {
    pub result: StudentResult,
    pub page: String,
    /// Whose exercise the answers fit. It is for the instructor alone.
    pub original_author: Option<String>,
}

pub struct Marker<'a> {
    assignment: &'a Assignment,
    pages: Pages<'a>,
}

impl<'a> Marker<'a> {
    pub fn new(assignment: &'a Assignment) -> Self {
        Self { assignment, pages: Pages::new(&assignment.exercise) }
    }

    pub fn report(&self, submission: &Submission) -> Result<Report> {
        self.contained(&submission.student, || self.mark(submission))
    }

    /// A panic leaves this student without a score and on the review list, and stops nobody else.
    fn contained(&self, student: &str, mark: impl FnOnce() -> Result<Report>) -> Result<Report> {
        catch_unwind(AssertUnwindSafe(mark))
            .unwrap_or_else(|_| self.finish(self.unmarked(student, FAULT), &self.pages))
    }

    fn mark(&self, submission: &Submission) -> Result<Report> {
        let Assignment { exercise, own, feedback, .. } = self.assignment;
        let student = &submission.student;
        let result = match own.as_ref().map(|own| own.mark(submission, *feedback)).transpose()? {
            Some(Some(Outcome { exercise, result, original_author })) => {
                return Ok(Report {
                    original_author,
                    ..self.finish(result, &Pages::new(&exercise))?
                });
            }
            Some(None) if !submission.is_empty() => self.unmarked(student, UNASSIGNED),
            _ => grading::mark(exercise, student, &submission.decode(), *feedback),
        };
        self.finish(result, &self.pages)
    }

    /// Applies the instructor's rulings to what the answers earn.
    fn finish(&self, mut result: StudentResult, pages: &Pages) -> Result<Report> {
        self.assignment.enrolment.settle(&mut result);
        Ok(Report { page: pages.render(&result)?, result, original_author: None })
    }

    fn unmarked(&self, student: &str, reason: &str) -> StudentResult {
        let Assignment { exercise, feedback, .. } = self.assignment;
        let mut result = StudentResult::unmarked(student, exercise.max_score(), *feedback);
        result.set_doubts(vec![Doubt::new(DoubtKind::NotMarked, None, reason)]);
        result
    }
}

#[cfg(test)]
mod tests {
    use clap::{Args, Command, FromArgMatches};

    use super::super::{Arguments, assignment};
    use super::*;
    use crate::report::class::{Class, Row};
    use crate::report::gradebook;

    #[test]
    fn a_panic_leaves_the_student_flagged_and_without_a_score() {
        let folder = tempfile::tempdir().unwrap();
        let [exercise, class, out] = ["hw.toml", "class", "out"].map(|it| folder.path().join(it));
        std::fs::write(&exercise, "grammar = 'S -> a'\n[[question]]\nid = 'q'\nkind = 'first'")
            .unwrap();
        std::fs::create_dir_all(class.join("s001")).unwrap();
        let words = ["grade".into(), exercise, class, "--out".into(), out];
        let matches = Arguments::augment_args(Command::new("grade")).get_matches_from(words);
        let arguments = Arguments::from_arg_matches(&matches).unwrap();
        let assignment = assignment::load_all(&arguments).unwrap().remove(0);

        let Report { result, page, .. } =
            Marker::new(&assignment).contained("s001", || panic!()).unwrap();
        assert!(result.score.is_none() && result.needs_review && page.contains("Not marked"));
        let mut class = Class::new(&assignment.exercise);
        class.add(Row::of(&result, "s001"));
        let grades = String::from_utf8(gradebook::render(&class).unwrap()).unwrap();
        assert!(grades.contains("\ns001,,10,,true"), "{grades}");
    }
}
