//! Brightspace: `1001-2002 - Name - Oct 5, 2026 926 PM`, as a folder or before ` - file`.

use std::collections::BTreeSet;

use super::{Upload, is_number};
use crate::intake::entry::Entry;
use crate::intake::submission::{Origin, Platform};
use crate::intake::time::LocalTime;

struct Name<'a> {
    ids: [&'a str; 2],
    person: String,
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
        let Name { ids, person, time, own } = name?;
        let origin = Origin::new(Platform::Brightspace, ids[side], Some(&person), entry);
        Some(Upload {
            student: format!("{person}_{}", ids[side]),
            origin: Origin { submitted: time, ..origin },
            entry: Some(entry.renamed(&own)),
        })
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
    let at = (2..parts.len()).find(|&at| has_year(parts[at]))?;
    let own = if at + 1 < parts.len() { parts[at + 1..].join(" - ") } else { parts[at].to_owned() };
    Some(Name {
        ids: [first, second],
        person: parts[1..at].join(" - "),
        time: LocalTime::written(parts[at]),
        own,
    })
}
