//! Blackboard: `Title_user_attempt_2026-10-05-23-59-01_file`, and a receipt for each attempt.

use super::Upload;
use crate::intake::entry::Entry;
use crate::intake::submission::{Origin, Platform};
use crate::intake::time::LocalTime;
use grader_core::document::{Budget, decode_text};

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
        name.as_ref().filter(|name| name.file.is_none()).and_then(|_| signature(entry))
    };
    let receipts: Vec<_> = names.iter().zip(entries).map(receipt).collect();

    // Titles and user names may both hold `_`. A receipt tells them apart, or else what all share.
    let told = names.iter().zip(&receipts).find_map(|(name, receipt)| {
        name.as_ref()?
            .title_and_user
            .strip_suffix(receipt.as_ref()?.1.as_str())
            .filter(|title| title.ends_with('_'))
    });
    let is_shared =
        |title: &&str| names.iter().flatten().all(|name| name.title_and_user.starts_with(title));
    let first = names.iter().flatten().next().map_or("", |name| name.title_and_user);
    let mut titles = told.into_iter().chain(first.rmatch_indices('_').map(|(at, _)| &first[..=at]));
    let title = titles.find(is_shared).unwrap_or_default();

    let upload = |((name, entry), receipt): ((&Option<Name>, _), &Option<(String, _)>)| {
        let name = name.as_ref()?;
        let user = &name.title_and_user[title.len()..];
        let full_name = receipt.as_ref().map(|(full_name, _)| full_name.as_str());
        let origin = Origin::new(Platform::Blackboard, user, full_name, entry);
        Some(Upload {
            student: user.to_owned(),
            origin: Origin { submitted: Some(name.time), ..origin },
            entry: name.file.map(|file| entry.renamed(file)),
        })
    };
    names.iter().zip(entries).zip(&receipts).map(upload).collect()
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

/// The full name and the user name on a receipt's first line, `Name: Test Student1 (student1)`.
fn signature(receipt: &Entry) -> Option<(String, String)> {
    let text = decode_text(&receipt.read(&mut Budget::default()).ok()?).text;
    let (_, person) = text.lines().next()?.split_once(':')?;
    let (name, user) = person.trim().strip_suffix(')')?.rsplit_once('(')?;
    Some((name.trim().to_owned(), user.to_owned()))
}
