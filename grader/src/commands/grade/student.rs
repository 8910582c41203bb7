//! One student's result and page.

use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::Result;

use super::assignment::Assignment;
use super::own::Outcome;
use crate::course::InForce;
use crate::intake::{Submission, listed};
use grader_core::document::Decoded;
use grader_core::exercise::Exercise;
use grader_core::grading::{self, Usage};
use grader_core::render::html::student::Pages;
use grader_core::results::{Doubt, DoubtKind, Status, StudentResult};

const FAULT: &str = "A fault in parsegrade kept this submission from being marked. It is not the \
                     student's doing, and the answers need marking by hand.";

const UNASSIGNED: &str = "Each student has an own exercise, and none was found for this one, so the \
                          answers were not marked. The instructor's roster may name them otherwise.";

pub struct Report {
    pub result: StudentResult,
    pub page: String,
    /// Whose exercise the answers fit. It is for the instructor alone.
    pub original_author: Option<String>,
    /// What the student's group reads, where the platform gives all members one file.
    pub shared: Option<SharedReport>,
}

pub struct SharedReport {
    pub result: StudentResult,
    pub page: String,
}

/// What the answers earn, before any score is ruled on.
pub struct Earned {
    pub result: StudentResult,
    /// The student's own, where each has one.
    pub exercise: Option<Exercise>,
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
        let enrolment = &self.assignment.enrolment;
        let rulings = enrolment.in_force(&submission.student, || submission.content_hash());
        self.contained(submission, &rulings, || {
            let files = submission.decode();
            self.finish(Earned::of(self.assignment, submission, &files, &rulings, None)?, &rulings)
        })
    }

    /// A panic leaves this student without a score and on the review list, and stops nobody else.
    fn contained(
        &self,
        submission: &Submission,
        rulings: &InForce,
        mark: impl FnOnce() -> Result<Report>,
    ) -> Result<Report> {
        catch_unwind(AssertUnwindSafe(mark)).unwrap_or_else(|_| {
            self.finish(Earned::after_fault(self.assignment, &submission.student), rulings)
        })
    }

    /// Applies the instructor's rulings to what the answers earn.
    fn finish(&self, earned: Earned, rulings: &InForce) -> Result<Report> {
        let Earned { mut result, exercise, original_author } = earned;
        let own_pages = exercise.as_ref().map(Pages::new);
        let pages = own_pages.as_ref().unwrap_or(&self.pages);
        let enrolment = &self.assignment.enrolment;
        let shared = enrolment.shared(&result, rulings);
        enrolment.settle(&mut result, rulings);
        let shared = match shared {
            Some(mut shared) => {
                // The group gets its file when the doubts are settled, by whichever rulings.
                shared.set_doubts(result.doubts.clone());
                Some(SharedReport { page: pages.render(&shared)?, result: shared })
            }
            None => None,
        };
        Ok(Report { page: pages.render(&result)?, result, original_author, shared })
    }
}

impl Earned {
    /// Marks the submission's `files`, and fills in `usage` if that is given.
    pub fn of(
        assignment: &Assignment,
        submission: &Submission,
        files: &Decoded,
        rulings: &InForce,
        usage: Option<&mut Usage>,
    ) -> Result<Self> {
        let Assignment { exercise, own, feedback, enrolment, .. } = assignment;
        let (student, supplies) = (&submission.student, rulings.supplies());
        let mark = |exercise: &Exercise, usage: Option<&mut Usage>| {
            grading::mark_with(exercise, student, files, *feedback, &supplies, usage)
        };
        let mark_own = |exercise: &mut Exercise| {
            enrolment.overrides.price(exercise);
            mark(exercise, None)
        };
        let outcome = own.as_ref().map(|own| own.mark(student, files, mark_own)).transpose()?;
        let mut earned = match outcome {
            Some(Some(Outcome { exercise, result, original_author })) => {
                // Only now is it known which of a group's exercises counts.
                if usage.is_some() {
                    mark(&exercise, usage);
                }
                Self { result, exercise: Some(exercise), original_author }
            }
            Some(None) if !submission.is_empty() => Self::unmarked(assignment, student, UNASSIGNED),
            _ => Self::plain(mark(exercise, usage)),
        };
        doubt_passed_over(&mut earned.result, submission);
        Ok(earned)
    }

    /// What stands in where marking panicked.
    pub fn after_fault(assignment: &Assignment, student: &str) -> Self {
        Self::unmarked(assignment, student, FAULT)
    }

    fn unmarked(assignment: &Assignment, student: &str, reason: &str) -> Self {
        let Assignment { exercise, feedback, .. } = assignment;
        let mut result = StudentResult::unmarked(student, exercise.max_score(), *feedback);
        result.set_doubts(vec![Doubt::new(DoubtKind::NotMarked, None, reason)]);
        Self::plain(result)
    }

    fn plain(result: StudentResult) -> Self {
        Self { result, exercise: None, original_author: None }
    }
}

/// An answer that the latest attempt lacks may be in a file of an earlier one.
fn doubt_passed_over(result: &mut StudentResult, submission: &Submission) {
    if submission.passed_over.is_empty() {
        return;
    }
    let files = listed(&submission.passed_over);
    let message = format!("The latest attempt has no answer, and an earlier one may: {files}.");
    let unanswered = result
        .questions
        .iter()
        .filter(|one| matches!(one.status, Status::Missing | Status::Unreadable));
    let doubts =
        unanswered.map(|one| Doubt::new(DoubtKind::UnusedText, None, &message).about(&one.id));
    result.set_doubts(result.doubts.iter().cloned().chain(doubts).collect());
}

#[cfg(test)]
mod tests {
    use super::super::{Arguments, assignment};
    use super::*;
    use crate::report::class::{Class, Row};
    use crate::report::gradebook;

    /// A class of one, with one question.
    fn assignment(overrides: &str) -> (tempfile::TempDir, Assignment) {
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        for name in ["class/s001", "overrides"] {
            std::fs::create_dir_all(path(name)).unwrap();
        }
        std::fs::write(
            path("hw.toml"),
            "grammar = 'S -> a'\n[[question]]\nid = 'q'\nkind = 'first'",
        )
        .unwrap();
        std::fs::write(path("overrides/hw.toml"), overrides).unwrap();
        let [exercise, submissions, out] = ["hw.toml", "class", "out"].map(|name| Some(path(name)));
        let arguments = Arguments { exercise, submissions, out, ..Arguments::default() };
        (folder, assignment::load_all(&arguments).unwrap().remove(0))
    }

    #[test]
    fn a_panic_leaves_the_student_flagged_and_without_a_score() {
        let (_folder, assignment) = assignment("");
        let Report { result, page, .. } = Marker::new(&assignment)
            .contained(&assignment.submissions[0], &InForce::default(), || panic!())
            .unwrap();
        assert!(result.score.is_none() && result.needs_review && page.contains("Not marked"));
        let mut class = Class::new(&assignment.exercise);
        class.add(Row::of(&result, "s001"));
        let grades = String::from_utf8(gradebook::render(&class).unwrap()).unwrap();
        assert!(grades.contains("\ns001,,10,,true"), "{grades}");
    }

    #[test]
    fn only_a_score_settles_a_pending_answer_or_work_that_was_not_marked() {
        for (ruling, score) in [
            ("reviewed = true", None),
            ("question.q.score = 4", Some(4.0)),
            ("score = 3", Some(3.0)),
        ] {
            let (_folder, assignment) = assignment(&format!("student.s001.{ruling}"));
            let marker = Marker::new(&assignment);
            let mut pending = grading::mark(
                &assignment.exercise,
                "s001",
                &Default::default(),
                assignment.feedback,
            );
            pending.questions[0].status = Status::Pending;
            let rulings = assignment.enrolment.in_force("s001", || 0);
            for earned in [Earned::plain(pending), Earned::after_fault(&assignment, "s001")] {
                let row = Row::of(&marker.finish(earned, &rulings).unwrap().result, "s001");
                let settled = row.score.filter(|_| !row.needs_review());
                assert_eq!(settled.map(|score| score.value()), score, "{ruling}");
            }
        }
    }
}
