//! Blackboard: `Title_user_attempt_2026-10-05-23-59-01_file`, and a receipt for each attempt.

use std::collections::HashMap;

use super::Upload;
use super::receipt::Receipt;
use crate::intake::entry::Entry;
use crate::intake::submission::{Origin, Platform};
use crate::intake::time::LocalTime;
use grader_core::document::Trouble;

const STAMP: &str = "2026-10-05-23-59-01";

/// A name, taken apart at its time.
struct Name<'a> {
    title_and_user: &'a str,
    time: LocalTime,
    /// `None` for a receipt.
    file: Option<&'a str>,
}

pub fn uploads(entries: &[Entry]) -> Vec<Option<Upload>> {
    let names: Vec<Option<Name>> = entries.iter().map(|entry| name(&entry.name)).collect();
    let receipt = |(name, entry): (&Option<Name>, &Entry)| {
        name.as_ref().filter(|name| name.file.is_none()).map(|_| Receipt::read(entry))
    };
    let receipts: Vec<_> = names.iter().zip(entries).map(receipt).collect();

    // Titles and user names may both hold `_`. A receipt tells them apart, or else what all share.
    let told = names.iter().zip(&receipts).find_map(|(name, receipt)| {
        name.as_ref()?
            .title_and_user
            .strip_suffix(receipt.as_ref()?.user.as_deref()?)
            .filter(|title| title.ends_with('_'))
    });
    let is_shared =
        |title: &&str| names.iter().flatten().all(|name| name.title_and_user.starts_with(title));
    let first = names.iter().flatten().next().map_or("", |name| name.title_and_user);
    let mut titles = told.into_iter().chain(first.rmatch_indices('_').map(|(at, _)| &first[..=at]));
    let title = titles.find(is_shared).unwrap_or_default();

    let upload = |(name, entry): (&Option<Name>, &Entry)| {
        let name = name.as_ref()?;
        let user = &name.title_and_user[title.len()..];
        let origin = Origin::new(Platform::Blackboard, user, None, &entry.name);
        let files = Vec::from_iter(name.file.map(|file| entry.renamed(file)));
        Some(Upload::new(user.to_owned(), Origin { submitted: Some(name.time), ..origin }, files))
    };
    let mut uploads: Vec<_> = names.iter().zip(entries).map(upload).collect();
    adopt_unprefixed(&mut uploads, entries, &receipts);
    add_receipts(&mut uploads, receipts);
    uploads
}

/// Gives each file that lost its prefix to the attempt whose receipt names it, if just one does.
fn adopt_unprefixed(
    uploads: &mut [Option<Upload>],
    entries: &[Entry],
    receipts: &[Option<Receipt>],
) {
    let mut claims = HashMap::<&str, Vec<(usize, &str)>>::new();
    for (at, receipt) in receipts.iter().enumerate() {
        for file in receipt.iter().flat_map(|receipt| &receipt.files) {
            claims.entry(&file.stored).or_default().push((at, &file.original));
        }
    }
    for (at, entry) in entries.iter().enumerate() {
        if uploads[at].is_none()
            && let Some(&[(receipt, original)]) = claims.get(&*entry.name).map(Vec::as_slice)
            && let Some(Upload { student, origin, .. }) = &uploads[receipt]
        {
            let file = entry.renamed(original);
            uploads[at] = Some(Upload::new(student.clone(), origin.clone(), vec![file]));
        }
    }
}

/// Adds what each receipt holds, and checks that the files which it lists are there.
fn add_receipts(uploads: &mut [Option<Upload>], receipts: Vec<Option<Receipt>>) {
    let attempt = |upload: &Upload| (upload.student.clone(), upload.origin.submitted);
    let mut file_counts = HashMap::<_, usize>::new();
    for upload in uploads.iter().flatten() {
        *file_counts.entry(attempt(upload)).or_default() += upload.entries.len();
    }
    for (upload, receipt) in uploads.iter_mut().zip(receipts) {
        let (Some(upload), Some(receipt)) = (upload, receipt) else { continue };
        let (found, listed) = (file_counts[&attempt(upload)], receipt.files.len());
        let cause = if found < listed {
            Some(format!("The download lacks {} of the files on this receipt.", listed - found))
        } else if found == 0 && !receipt.is_understood {
            Some("This attempt has no file, and its receipt could not be read.".to_owned())
        } else {
            None
        };
        upload.trouble = cause.map(|cause| Trouble::in_file(&upload.origin.download_name, cause));
        upload.entries.extend(receipt.typed);
        (upload.origin.name, upload.comment) = (receipt.full_name, receipt.comment);
    }
}

fn name(text: &str) -> Option<Name<'_>> {
    text.match_indices('_').find_map(|(at, _)| {
        let (stamp, rest) = text[at + 1..].split_at_checked(STAMP.len())?;
        let numbers: Vec<u16> =
            stamp.split('-').map(|part| part.parse().ok()).collect::<Option<_>>()?;
        let time = LocalTime::new(numbers.try_into().ok()?)?;
        // The word before the time is `attempt`, perhaps translated.
        let (title_and_user, word) = text[..at].rsplit_once('_')?;
        let file = if rest == ".txt" { None } else { Some(rest.strip_prefix('_')?) };
        let is_word = [
            "attempt",
            "intento",
            "tentativa",
            "tentative",
            "tentativo",
            "versuch",
            "poging",
            "尝试",
        ]
        .contains(&word.to_lowercase().as_str());
        (is_word || title_and_user.contains('_') && !word.is_ascii()).then_some(Name {
            title_and_user,
            time,
            file,
        })
    })
}
