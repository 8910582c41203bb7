//! Which of one student's uploads are marked. The report accounts for the others.

use super::Upload;
use crate::intake::entry::Entry;
use crate::intake::submission::{Origin, Platform, Submission, listed, names};
use crate::intake::time::LocalTime;
use grader_core::document::Trouble;
use grader_core::render::text::clipped;

/// Brightspace gives each upload its own time. Those with at most this gap are one attempt.
const MINUTES_WITHIN_AN_ATTEMPT: i64 = 60;
const MAX_COMMENT_CHARACTERS: usize = 500;

/// The latest attempt that holds work. Where a time is unknown, nothing is left out.
pub fn submission(mut uploads: Vec<Upload>) -> Option<Submission> {
    uploads.sort_by_key(|upload| upload.origin.submitted);
    let span = counted_span(&uploads);
    let is_counted = |upload: &&Upload| {
        span.zip(upload.origin.submitted).is_none_or(|([from, to], at)| from <= at && at <= to)
    };
    let (counted, others): (Vec<_>, Vec<_>) = uploads.iter().partition(is_counted);
    // Canvas takes feedback only under the name of an attachment, which a text entry is not.
    let first = counted.iter().min_by_key(|it| it.origin.download_name.ends_with(".html"))?;
    let mut submission = Submission::new(first.student.clone(), Vec::new());
    submission.origin = Some(Origin {
        late: counted.iter().any(|upload| upload.origin.late),
        name: counted.iter().chain(&others).find_map(|upload| upload.origin.name.clone()),
        submitted: span.map(|[_, last]| last).or(first.origin.submitted),
        ..first.origin.clone()
    });

    let mut ignored: Vec<_> = others.iter().flat_map(|upload| names(&upload.entries)).collect();
    for upload in counted.chunk_by(|one, next| one.origin.submitted == next.origin.submitted) {
        let entries: Vec<Entry> = upload.iter().flat_map(|one| one.entries.clone()).collect();
        let is_replaced =
            |old: &mut Entry| span.is_some() && entries.iter().any(|new| new.name == old.name);
        ignored.extend(submission.entries.extract_if(.., is_replaced).map(|old| old.name));
        submission.entries.extend(entries);
    }
    if let Some([_, last]) = span.filter(|_| !ignored.is_empty()) {
        let files = listed(&ignored);
        let note =
            format!("Marked the latest attempt, of {last}, and ignored the earlier {files}.");
        submission.notes.push(note);
    }
    ignored.retain(|name| submission.entries.iter().all(|entry| entry.name != *name));
    submission.passed_over = ignored;

    let is_current = |upload: &&Upload| upload.origin.submitted >= span.map(|[first, _]| first);
    let troubles = uploads.iter().filter(is_current).filter_map(|upload| upload.trouble.clone());
    submission.troubles.extend(troubles);
    uploads.iter().for_each(|upload| account_for(upload, span, &mut submission));
    Some(submission)
}

/// The times of the first and the last upload that count. `uploads` are in the order of time.
fn counted_span(uploads: &[Upload]) -> Option<[LocalTime; 2]> {
    let with_work = uploads.iter().filter(|upload| !upload.entries.is_empty());
    let times: Vec<_> = with_work.map(|it| it.origin.submitted).collect::<Option<_>>()?;
    let is_brightspace = uploads.first()?.origin.platform == Platform::Brightspace;
    let is_one_attempt = |one: &LocalTime, next: &LocalTime| {
        is_brightspace && next.minutes() - one.minutes() <= MINUTES_WITHIN_AN_ATTEMPT
    };
    let latest = times.chunk_by(is_one_attempt).next_back()?;
    Some([*latest.first()?, *latest.last()?])
}

/// Quotes a comment, and notes a later attempt without work. A comment that is all there is may
/// be the answer, or say where that is, so it goes to a person.
fn account_for(upload: &Upload, span: Option<[LocalTime; 2]>, submission: &mut Submission) {
    let Some(time) = upload.origin.submitted else { return };
    if let Some([_, last]) = span.filter(|[_, last]| time > *last) {
        let note = format!("The attempt of {time} holds no work, so that of {last} was marked.");
        submission.notes.push(note);
    }
    let Some(comment) = &upload.comment else { return };
    let comment = clipped(comment, MAX_COMMENT_CHARACTERS);
    if submission.entries.is_empty() {
        let cause = format!("This attempt holds no work, only the comment “{comment}”.");
        submission.troubles.push(Trouble::in_file(&upload.origin.download_name, cause));
    } else {
        submission.notes.push(format!("The comment of {time} was not marked: “{comment}”."));
    }
}
