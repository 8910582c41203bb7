//! Canvas: `name[_LATE]_user_attachment_file`, all in one folder.

use std::collections::BTreeSet;

use super::{Upload, is_number};
use crate::intake::Enrolled;
use crate::intake::entry::Entry;
use crate::intake::submission::{Origin, Platform};

/// A number with fewer digits is more likely a group's or an assignment's than a user's id.
const LEAST_ID_DIGITS: usize = 3;

pub fn uploads(entries: &[Entry], enrolled: &Enrolled) -> Vec<Option<Upload>> {
    let readings: Vec<_> = entries.iter().map(readings).collect();
    let sure = readings.iter().filter(|all| all.len() == 1).flatten();
    let id_lengths: BTreeSet<_> = sure.map(|upload| upload.origin.id.len()).collect();
    // A group's name may end in a number, and a file's name may start with one.
    let evidence = |upload: &Upload| {
        let Origin { id, name, late, .. } = &upload.origin;
        let is_named =
            name.as_ref().is_some_and(|it| enrolled.names.contains(&it.replace('_', "")));
        let is_long_enough = id.len() >= LEAST_ID_DIGITS || id_lengths.contains(&id.len());
        (*late, is_named, enrolled.ids.contains(id), is_long_enough)
    };
    let likeliest = |all: Vec<Upload>| all.into_iter().rev().max_by_key(evidence);
    let uploads: Vec<_> = readings.into_iter().map(likeliest).collect();
    // `hw_3_1001_ann.toml` and `hw_3_1002_bob.toml` have the same form, and are two students.
    let owners: BTreeSet<_> = uploads.iter().flatten().map(|upload| &upload.origin.id).collect();
    let has_one_owner = owners.len() == 1 && uploads.iter().flatten().count() > 1;
    let is_short = owners.iter().all(|id| id.len() < LEAST_ID_DIGITS);
    if has_one_owner && is_short { Vec::new() } else { uploads }
}

/// Each way to take a name apart, that with the shortest owner first.
fn readings(entry: &Entry) -> Vec<Upload> {
    if entry.is_folder() {
        return Vec::new();
    }
    let parts: Vec<&str> = entry.name.split('_').collect();
    let reading = |at: usize, owner: Option<&[&str]>| {
        let late = parts[0] == "LATE" && owner.is_none() || at > 1 && parts[at - 1] == "LATE";
        let name = owner.map(|owner| owner[..at - usize::from(late)].join("_"));
        let origin = Origin::new(Platform::Canvas, parts[at], name.as_deref(), &entry.name);
        let student = format!("{}_{}", name.as_deref().unwrap_or("anon"), origin.id);
        let file = entry.renamed(&file_name(&parts[at + 1..])?);
        Some(Upload::new(student, Origin { late, ..origin }, vec![file]))
    };
    let named = |at: usize| reading(at, Some(&parts)).filter(|_| is_id(parts[at]));
    match parts[..] {
        ["anon", id, ..] if id.len() == 5 && file_name(&parts[2..]).is_some() => {
            Vec::from_iter(reading(1, None))
        }
        ["LATE", "anon", _, ..] => Vec::from_iter(reading(2, None)),
        _ => {
            // The other readings start at the next two parts, as in `team_3_7_101_9001_hw.txt`.
            let first = (1..parts.len()).find(|&at| named(at).is_some()).unwrap_or(parts.len());
            (first..parts.len().min(first + 3)).filter_map(named).collect()
        }
    }
}

/// The student's name for a file, from the parts after the user's id.
fn file_name(parts: &[&str]) -> Option<String> {
    match parts {
        [text @ ("text.html" | "link.html")] => Some((*text).to_owned()),
        [attachment, file @ ..] if is_id(attachment) && !file.is_empty() => Some(file.join("_")),
        _ => None,
    }
}

fn is_id(part: &str) -> bool {
    is_number(part) && !part.starts_with('0')
}
