//! Brightspace: `1001-2002 - Name - Oct 5, 2026 926 PM`, as a folder or before ` - file`.

use std::collections::BTreeSet;

use super::{Upload, is_number};
use crate::intake::entry::Entry;
use crate::intake::submission::{Origin, Platform};
use crate::intake::time::LocalTime;

struct Name<'a> {
    ids: [&'a str; 2],
    person: String,
    number: Option<&'a str>,
    time: Option<LocalTime>,
    /// The student's name for a file, or the time for a folder.
    own: String,
}

pub fn uploads(entries: &[Entry]) -> Vec<Option<Upload>> {
    let names: Vec<Option<Name>> = entries.iter().map(name).collect();
    // One number is the student's and the other the assignment's, which all share.
    let count = |side: usize| {
        names.iter().flatten().map(|name| name.ids[side]).collect::<BTreeSet<_>>().len()
    };
    let side = usize::from(count(0) == 1 && count(1) > 1);
    let upload = |(name, entry): (Option<Name>, &Entry)| {
        let Name { ids, person, number, time, own } = name?;
        let plain = number.and_then(|number| person.strip_prefix(number)?.strip_prefix(" - "));
        let name = plain.unwrap_or(&person);
        let origin = Origin::new(Platform::Brightspace, ids[side], Some(name), &entry.name);
        let origin = Origin { submitted: time, number: number.map(str::to_owned), ..origin };
        // A folder's files stand for it, so that a later one of the same name can replace each.
        let files = match entry.children() {
            Ok(files) if entry.is_folder() => files,
            _ => vec![entry.renamed(&own)],
        };
        Some(Upload::new(format!("{person}_{}", ids[side]), origin, files))
    };
    names.into_iter().zip(entries).map(upload).collect()
}

fn name(entry: &Entry) -> Option<Name<'_>> {
    let parts: Vec<&str> = entry.name.split(" - ").collect();
    let (first, second) = parts[0].split_once('-').filter(|(a, b)| is_number(a) && is_number(b))?;
    let has_year = |part: &str| {
        part.split([' ', ','])
            .any(|word| word.len() == 4 && word.starts_with("20") && is_number(word))
    };
    let at =
        (1..parts.len()).find(|&at| has_year(parts[at]) && (at > 1 || parts[at].contains("- ")))?;
    let own = if at + 1 < parts.len() { parts[at + 1..].join(" - ") } else { parts[at].to_owned() };
    // Some sites write `N0123456 - Test Student2- 5 October 2026 1159 PM`.
    let (person, time, has_number) = match parts[at].rsplit_once("- ") {
        Some((person, time)) => (person.to_owned(), time, at > 1),
        None => (parts[1..at].join(" - "), parts[at], at > 2),
    };
    let is_id = |word: &&str| !word.contains(' ') && word.contains(|c: char| c.is_ascii_digit());
    let number = Some(parts[1]).filter(|word| has_number && is_id(word));
    Some(Name { ids: [first, second], person, number, time: LocalTime::written(time), own })
}
