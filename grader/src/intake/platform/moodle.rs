//! Moodle: `Name_participant_assignsubmission_file`, as a folder or as the start of a file's name.

use std::collections::BTreeMap;

use super::{Upload, is_number};
use crate::intake::entry::Entry;
use crate::intake::submission::{Group, Origin, Platform, Submission};

pub fn uploads(entries: &[Entry]) -> Vec<Option<Upload>> {
    entries.iter().map(upload).collect()
}

fn upload(entry: &Entry) -> Option<Upload> {
    let (owner, rest) = entry.name.split_once("_assignsubmission_")?;
    let (plugin, file) = rest.split_once('_').unwrap_or((rest, ""));
    // The default group has no number.
    let owner = owner.trim_end_matches('_');
    let (name, id) = owner.rsplit_once('_').filter(|(_, id)| is_number(id)).unwrap_or((owner, ""));
    let origin = Origin::new(Platform::Moodle, id, Some(&unescaped(name)), &entry.name);
    let own = entry.renamed(if file.is_empty() { plugin } else { file });
    Some(Upload::new(owner.to_owned(), origin, vec![own]))
}

/// Moodle escapes a group's name as HTML and then drops each `&`, which a file's name cannot hold.
fn unescaped(name: &str) -> String {
    let entities = [("amp;", "&"), ("lt;", "<"), ("gt;", ">"), ("quot;", "\""), ("#039;", "'")];
    entities.into_iter().fold(name.to_owned(), |name, (entity, sign)| name.replace(entity, sign))
}

/// Older versions repeat a group's work for each member, as `Group-Name`. People have hyphens in
/// their names too, so copies are joined only if every name in the class has one, and only where
/// the files are the same.
pub fn without_copies(submissions: Vec<Submission>) -> Vec<Submission> {
    if !submissions.iter().all(|submission| submission.student.contains('-')) {
        return submissions;
    }
    let hashes: Vec<Option<u64>> = submissions.iter().map(Submission::fingerprint).collect();
    let mut sharing = BTreeMap::<(&str, u64), usize>::new();
    for (submission, hash) in submissions.iter().zip(&hashes) {
        for key in prefixes(&submission.student).filter_map(|prefix| Some((prefix, (*hash)?))) {
            *sharing.entry(key).or_default() += 1;
        }
    }
    let mut groups = BTreeMap::<(&str, u64), Vec<&Submission>>::new();
    let mut kept = Vec::new();
    for (submission, hash) in submissions.iter().zip(&hashes) {
        let mut keys = prefixes(&submission.student).filter_map(|prefix| Some((prefix, (*hash)?)));
        match keys.find(|key| sharing[key] > 1) {
            Some(key) => groups.entry(key).or_default().push(submission),
            None => kept.push(submission.clone()),
        }
    }
    kept.extend(groups.into_iter().map(|((name, _), copies)| joined(name, &copies)));
    kept
}

/// What the group's name may be, the longest first.
fn prefixes(student: &str) -> impl Iterator<Item = &str> {
    student.rmatch_indices('-').map(|(at, _)| &student[..at])
}

fn joined(group: &str, copies: &[&Submission]) -> Submission {
    let mut submission = copies[0].clone();
    if copies.len() > 1 {
        let member = |origin: Origin| {
            let name = origin.name.as_ref().and_then(|name| name.get(unescaped(group).len() + 1..));
            Origin { name: name.map(str::to_owned), ..origin.clone() }
        };
        let members = copies.iter().filter_map(|copy| copy.origin.clone()).map(member).collect();
        submission.student = group.to_owned();
        if let Some(origin) = &mut submission.origin {
            origin.name = Some(group.to_owned());
            origin.group = Some(Group { name: group.to_owned(), members });
        }
    }
    submission
}
