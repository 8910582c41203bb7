//! The downloads of learning platforms, told by the names of their entries.

mod attempts;
mod blackboard;
mod brightspace;
mod canvas;
mod moodle;
mod receipt;

use std::collections::BTreeMap;

use super::Enrolled;
use super::entry::Entry;
use super::submission::{Origin, Platform, Submission};
use grader_core::document::Trouble;

/// One entry of a download, and what its name says.
struct Upload {
    /// The same for all uploads of one student, and for nobody else's.
    student: String,
    origin: Origin,
    /// Under the names that the student gave them. A receipt may have none.
    entries: Vec<Entry>,
    /// What the student wrote to the instructor.
    comment: Option<String>,
    trouble: Option<Trouble>,
}

impl Upload {
    fn new(student: String, origin: Origin, entries: Vec<Entry>) -> Self {
        Self { student, origin, entries, comment: None, trouble: None }
    }
}

/// For each entry of a folder, the upload that it is on one platform.
type Recognizer<'a> = &'a dyn Fn(&[Entry]) -> Vec<Option<Upload>>;

/// The submissions of a download, and the entries that are no part of it. `None` unless most of
/// the entries are named as one platform names them.
pub fn submissions(
    entries: &[Entry],
    enrolled: &Enrolled,
) -> Option<(Vec<Submission>, Vec<Entry>)> {
    let is_most = |uploads: &Vec<Option<Upload>>| {
        let count = uploads.iter().flatten().count();
        count > 0 && count * 2 >= entries.len()
    };
    let recognizers: [Recognizer; 4] =
        [&moodle::uploads, &blackboard::uploads, &brightspace::uploads, &|entries| {
            canvas::uploads(entries, enrolled)
        }];
    let uploads = recognizers.iter().map(|recognize| recognize(entries)).find(is_most)?;
    let mut by_student = BTreeMap::<String, Vec<Upload>>::new();
    let mut others = Vec::new();
    for (upload, entry) in uploads.into_iter().zip(entries) {
        match upload {
            Some(upload) => by_student.entry(upload.student.clone()).or_default().push(upload),
            None => others.push(entry.clone()),
        }
    }
    let mut submissions: Vec<Submission> =
        by_student.into_values().filter_map(attempts::submission).collect();
    if submissions
        .iter()
        .all(|one| one.origin.as_ref().is_some_and(|origin| origin.platform == Platform::Moodle))
    {
        submissions = moodle::without_copies(submissions);
    }
    Some((submissions, others))
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
