//! The downloads of learning platforms, told by the names of their entries.

mod blackboard;
mod brightspace;
mod canvas;
mod moodle;

use std::collections::BTreeMap;

use super::entry::Entry;
use super::submission::{Origin, Platform, Submission};

/// One entry of a download, and what its name says.
struct Upload {
    /// The same for all uploads of one student, and for nobody else's.
    student: String,
    origin: Origin,
    /// Under the name that the student gave it. `None` for a platform's own receipt.
    entry: Option<Entry>,
}

/// For each entry of a folder, the upload that it is on one platform.
type Recognizer = fn(&[Entry]) -> Vec<Option<Upload>>;

const RECOGNIZERS: [Recognizer; 4] =
    [moodle::uploads, blackboard::uploads, brightspace::uploads, canvas::uploads];

/// The submissions of a download, and the entries that are no part of it. `None` unless most of
/// the entries are named as one platform names them.
pub fn submissions(entries: &[Entry]) -> Option<(Vec<Submission>, Vec<Entry>)> {
    let is_most = |uploads: &Vec<Option<Upload>>| {
        let count = uploads.iter().flatten().count();
        count > 0 && count * 2 >= entries.len()
    };
    let uploads = RECOGNIZERS.iter().map(|recognize| recognize(entries)).find(is_most)?;
    let mut by_student = BTreeMap::<String, Vec<Upload>>::new();
    let mut others = Vec::new();
    for (upload, entry) in uploads.into_iter().zip(entries) {
        match upload {
            Some(upload) => by_student.entry(upload.student.clone()).or_default().push(upload),
            None => others.push(entry.clone()),
        }
    }
    let mut submissions: Vec<Submission> = by_student.into_values().filter_map(latest).collect();
    if submissions
        .iter()
        .all(|one| one.origin.as_ref().is_some_and(|origin| origin.platform == Platform::Moodle))
    {
        submissions = moodle::without_copies(submissions);
    }
    Some((submissions, others))
}

/// One student's latest attempt. Where a time is unknown, nothing is left out.
fn latest(uploads: Vec<Upload>) -> Option<Submission> {
    let times: Option<Vec<_>> = uploads.iter().map(|upload| upload.origin.submitted).collect();
    let last = times.and_then(|times| times.into_iter().max());
    let (mut counted, earlier): (Vec<_>, Vec<_>) =
        uploads.into_iter().partition(|upload| last.is_none() || upload.origin.submitted == last);
    let late = counted.iter().any(|upload| upload.origin.late);
    let name = counted.iter().chain(&earlier).find_map(|upload| upload.origin.name.clone());
    let entries = counted.iter_mut().filter_map(|upload| upload.entry.take()).collect();
    // Canvas takes feedback only under the name of an attachment, which a text entry is not.
    counted.sort_by_key(|upload| upload.origin.download_name.ends_with(".html"));
    let Upload { student, origin, .. } = counted.into_iter().next()?;
    let mut submission = Submission::new(student, entries);
    if let Some(last) = last.filter(|_| !earlier.is_empty()) {
        submission
            .notes
            .push(format!("Marked the latest attempt, of {last}, and ignored the earlier ones."));
    }
    submission.origin = Some(Origin { late, name, ..origin });
    Some(submission)
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
