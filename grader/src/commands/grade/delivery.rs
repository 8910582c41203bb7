//! What `grade` gives to the platform or the CI service.

use std::fs;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};

use super::Format;
use super::assignment::{Assignment, LAST_ROSTER};
use super::sources;
use super::student::Report;
use crate::commands::ci;
use crate::intake::{Platform, Submission, listed};
use crate::report::ci::github::{self, Annotation};
use crate::report::ci::junit;
use crate::report::class::{Class, Row};
use crate::report::prose;
use crate::report::upload::feedback::Collection;
use crate::report::upload::{CANVAS, FEEDBACK, MOODLE, canvas, moodle};

pub struct Delivery<'a> {
    assignment: &'a Assignment,
    feedback: Collection,
    annotations: Mutex<Vec<(String, Vec<Annotation>)>>,
}

#[derive(Default)]
pub struct Delivered {
    pub files: Vec<(&'static str, Vec<u8>)>,
    /// A line about each file to upload.
    pub remarks: Vec<String>,
    pub warnings: Vec<String>,
    annotations: Vec<Annotation>,
}

impl<'a> Delivery<'a> {
    pub fn new(assignment: &'a Assignment) -> Self {
        Self { assignment, feedback: Collection::default(), annotations: Mutex::default() }
    }

    /// Keeps what is needed of one student's report. Any thread may call it.
    pub fn collect(&self, submission: &Submission, report: &Report) -> Result<()> {
        let Assignment { enrolment, exercise, delivery, .. } = self.assignment;
        let result = &report.result;
        let account = enrolment.account(&result.student);
        // One member writes the file that a group shares.
        if let Some(entry) =
            account.feedback.filter(|_| report.shared.is_none() || !account.is_copy)
        {
            let (result, page) =
                report.shared.as_ref().map_or((result, &report.page), |it| (&it.result, &it.page));
            // Canvas shows the file under the name of the student's own, so it must be plain text.
            if submission.origin.as_ref().is_some_and(|it| it.platform == Platform::Canvas) {
                self.feedback.add(&entry, &prose::report(&exercise.title, result))?;
            } else {
                self.feedback.add(&entry, page)?;
            }
        }
        if delivery.format == Format::Github && !account.is_copy && !result.standing.absent {
            let prefix = format!("{}: ", result.student);
            let own = github::annotations(result, &prefix, |file| ci::locate(submission, file));
            let mut all = self.annotations.lock().unwrap_or_else(PoisonError::into_inner);
            all.push((result.student.clone(), own));
        }
        Ok(())
    }

    pub fn finish(self, class: &Class) -> Result<Delivered> {
        let Assignment { enrolment, exercise, delivery, out, .. } = self.assignment;
        let (roster, column) = (enrolment.roster.as_ref(), enrolment.overrides.column.as_deref());
        let titles = column.map_or(vec![&*exercise.title, &delivery.name], |column| vec![column]);
        let uploads = [
            (CANVAS, canvas::gradebook(class, roster, &titles, delivery.unsettled)?),
            (
                MOODLE,
                roster.and_then(|roster| moodle::worksheet(class, roster, delivery.unsettled)),
            ),
            (FEEDBACK, self.feedback.finish(class, &out.join(FEEDBACK), delivery.unsettled)?),
        ];
        let mut done = Delivered { warnings: enrolment.warnings.clone(), ..Delivered::default() };
        let mut urgent = Vec::new();
        for (name, upload) in uploads {
            let path = out.join(name).display().to_string();
            match upload.map(|upload| (upload.bytes, upload.remark)) {
                Some((Some(bytes), remark)) => {
                    done.files.push((name, bytes));
                    done.remarks.push(format!("{path}: {remark}"));
                    continue;
                }
                Some((None, cause)) => urgent.push(format!("{path} is not written: {cause}")),
                None => {}
            }
            if out.join(name).exists() {
                urgent.push(format!("{path} is left from an earlier run; do not upload it"));
            }
        }
        let mut origins = self.assignment.submissions.iter().filter_map(|one| one.origin.as_ref());
        match origins.next().map(|origin| origin.platform) {
            Some(Platform::Moodle)
                if class.students.iter().all(|row| row.account.moodle.is_none()) =>
            {
                urgent.push(
                    "for grades to upload, and for feedback that reaches the members of groups, give \
                     this assignment's grading worksheet from Moodle as --roster"
                        .into(),
                );
            }
            Some(Platform::Canvas)
                if class.students.iter().all(|row| row.account.canvas.is_none()) =>
            {
                urgent.push("Canvas imports no anonymous grades; download again with names".into());
            }
            _ => {}
        }
        urgent.extend(without_account(class));
        done.warnings.splice(0..0, urgent);
        done.files.push((sources::FILE, serde_json::to_vec_pretty(&self.assignment.sources)?));
        if let Some(path) = &delivery.roster {
            let bytes =
                fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
            done.files.push((LAST_ROSTER, bytes));
        }
        if delivery.format == Format::Junit || out.join(junit::FILE).exists() {
            done.files.push((junit::FILE, junit::class(&exercise.title, class).into_bytes()));
        }
        let mut annotations = self.annotations.into_inner().unwrap_or_else(PoisonError::into_inner);
        annotations.sort_by(|one, other| one.0.cmp(&other.0));
        done.annotations = annotations.into_iter().flat_map(|own| own.1).collect();
        Ok(done)
    }
}

/// A warning about marks that no upload file can hold, in a class that has one.
fn without_account(class: &Class) -> Option<String> {
    let has_account = |row: &&Row| row.account.canvas.is_some() || row.account.moodle.is_some();
    let (known, unknown): (Vec<_>, Vec<_>) = class.students.iter().partition(has_account);
    let with_marks = unknown.into_iter().filter(|row| row.has_work() && row.score.is_some());
    let names: Vec<_> = with_marks.map(|row| format!("`{}`", row.student)).collect();
    (!known.is_empty() && !names.is_empty()).then(|| {
        format!(
            "no upload file has the mark of {}, whose id on the platform is not known",
            listed(&names)
        )
    })
}

impl Delivered {
    /// Prints the warnings, and tells the CI service.
    pub fn announce(self, assignment: &Assignment, class: &Class) -> Result<()> {
        crate::commands::warn(&self.warnings);
        if assignment.delivery.format == Format::Github {
            ci::tell_github(
                self.annotations,
                github::class_summary(&assignment.exercise.title, class),
            )?;
        }
        Ok(())
    }
}
