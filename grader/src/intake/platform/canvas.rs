//! Canvas: `name[_LATE]_user_attachment_file`, all in one folder.

use std::collections::BTreeSet;

use super::{Upload, is_number};
use crate::intake::entry::Entry;
use crate::intake::submission::{Origin, Platform};

pub fn uploads(entries: &[Entry]) -> Vec<Option<Upload>> {
    let uploads: Vec<_> = entries.iter().map(upload).collect();
    // `hw_3_1001_ann.toml` and `hw_3_1002_bob.toml` have the same form, and are two students.
    let owners: BTreeSet<_> = uploads.iter().flatten().map(|upload| &upload.origin.id).collect();
    let has_one_owner = owners.len() == 1 && uploads.iter().flatten().count() > 1;
    if has_one_owner && owners.iter().all(|id| id.len() < 3) { Vec::new() } else { uploads }
}

fn upload(entry: &Entry) -> Option<Upload> {
    if entry.is_folder() {
        return None;
    }
    let parts: Vec<&str> = entry.name.split('_').collect();
    let is_id = |part: &str| is_number(part) && !part.starts_with('0');
    let file_after = |at: usize| match &parts[at + 1..] {
        [text @ ("text.html" | "link.html")] => Some((*text).to_owned()),
        [attachment, file @ ..] if is_id(attachment) && !file.is_empty() => Some(file.join("_")),
        _ => None,
    };
    let (name, late, at) = match parts[..] {
        ["anon", id, ..] if id.len() == 5 && file_after(1).is_some() => (None, false, 1),
        ["LATE", "anon", _, ..] => (None, true, 2),
        _ => {
            let after_mark = parts.iter().position(|&part| part == "LATE").map(|mark| mark + 1);
            let fits =
                |&at: &usize| at < parts.len() && is_id(parts[at]) && file_after(at).is_some();
            let at = (1..parts.len()).find(fits)?;
            // A group's name may end in a number, and the mark then shows where the id is.
            let at = after_mark.filter(|after| *after <= at + 2 && fits(after)).unwrap_or(at);
            let late = at > 1 && parts[at - 1] == "LATE";
            (Some(parts[..at - usize::from(late)].join("_")), late, at)
        }
    };
    let origin =
        Origin { late, ..Origin::new(Platform::Canvas, parts[at], name.as_deref(), entry) };
    let student = format!("{}_{}", name.as_deref().unwrap_or("anon"), origin.id);
    Some(Upload { student, origin, entry: Some(entry.renamed(&file_after(at)?)) })
}
