//! One class, from submissions to files.

use std::collections::BTreeMap;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use rayon::prelude::*;

use super::assignment::Assignment;
use super::delivery::{Delivered, Delivery};
use super::own;
use super::student::{Marker, Report};
use crate::intake::Submission;
use crate::report::class::{Class, Row};
use crate::report::folder::{CLASS_PAGE, CLASS_RECORD, Folder, GRADEBOOK};
use crate::report::gradebook;
use crate::report::{names, originals};
use grader_core::results::Slip;

/// A student's result is written and dropped at once. Its row is boiled down further after each
/// batch, in the order of the class, so that neither memory nor output depends on the threads.
const BATCH: usize = 2_048;

enum Member<'a> {
    ToMark(&'a Submission),
    /// A row of the last run that `--only` leaves as it is.
    Kept(&'a Class, &'a Row),
}

pub fn grade(assignment: &Assignment) -> Result<(Class, Delivered)> {
    let folder = Folder::open(&assignment.out)?;
    let marker = Marker::new(assignment);
    let delivery = Delivery::new(assignment);
    let members = members(assignment);
    let count = members.iter().filter(|member| matches!(member.1, Member::ToMark(_))).count();
    let style = ProgressStyle::with_template("Marking {wide_bar} {pos}/{len}")?;
    let progress =
        ProgressBar::new(count as u64).with_style(style).with_finish(ProgressFinish::AndClear);
    let row = |(stem, member): &(String, Member)| -> Result<Row<Slip>> {
        match member {
            Member::Kept(class, row) => {
                let account = assignment.enrolment.renewed(&row.student, &row.account);
                Ok(Row { account, ..class.detached(row) })
            }
            Member::ToMark(submission) => {
                let report = marker.report(submission)?;
                delivery.collect(submission, &report)?;
                let row = write_report(assignment, &folder, stem, submission, report);
                progress.inc(1);
                row
            }
        }
    };
    let mut class = Class::new(&assignment.exercise);
    for batch in members.chunks(BATCH) {
        let rows: Vec<_> = batch.par_iter().with_max_len(16).map(row).collect::<Result<_>>()?;
        rows.into_iter().for_each(|row| class.add(row));
    }
    let mut delivered = delivery.finish(&class)?;
    let mut files = std::mem::take(&mut delivered.files);
    files.extend(class_files(assignment, &class)?);
    folder.finish(&files)?;
    Ok((class, delivered))
}

/// Writes one student's files, and gives their row of the class.
fn write_report(
    assignment: &Assignment,
    folder: &Folder,
    stem: &str,
    submission: &Submission,
    report: Report,
) -> Result<Row<Slip>> {
    let Report { result, page, original_author, .. } = report;
    let mut json = serde_json::to_vec_pretty(&result)?;
    json.push(b'\n');
    folder.write_report(stem, "json", &json)?;
    folder.write_report(stem, "html", page.as_bytes())?;
    let account = assignment.enrolment.account(&result.student);
    let originals = originals::copy(folder, stem, submission, &result.doubts)?;
    let mut row = Row { account, originals, ..Row::of(&result, stem) };
    own::name_original_author(&mut row.review_reasons, original_author);
    Ok(row)
}

/// Every file about the class as a whole.
fn class_files(assignment: &Assignment, class: &Class) -> Result<Vec<(&'static str, Vec<u8>)>> {
    let (page, (grades, record)) = rayon::join(
        || {
            crate::report::class_page::render(
                &assignment.exercise,
                class,
                &assignment.enrolment.warnings,
            )
        },
        || (gradebook::render(class), class.stored()),
    );
    Ok(vec![(GRADEBOOK, grades?), (CLASS_PAGE, page?.into_bytes()), (CLASS_RECORD, record?)])
}

/// The class in order, each with the name of their reports.
fn members(assignment: &Assignment) -> Vec<(String, Member<'_>)> {
    // Those whom this run leaves out still have a say in which file names are free.
    let mut all = BTreeMap::<&str, Option<Member>>::new();
    for submission in &assignment.submissions {
        let member = assignment.includes(&submission.student).then_some(Member::ToMark(submission));
        all.insert(&submission.student, member);
    }
    if let Some(earlier) = &assignment.earlier {
        for row in &earlier.students {
            // A student who is marked now may have had another name, as one who was absent has.
            let successor = assignment.enrolment.successor(&row.student, &row.account);
            let member = all.entry(&row.student).or_default();
            if !assignment.includes(successor.as_ref().unwrap_or(&row.student)) {
                *member = Some(Member::Kept(earlier, row));
            }
        }
    }
    let stems = names::stems(&all.keys().copied().collect::<Vec<_>>());
    stems.into_iter().zip(all.into_values()).filter_map(|(stem, one)| Some((stem, one?))).collect()
}
