//! Which entries of a class's folder or zip belong to which student.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use super::entry::{Content, Entry};
use super::platform;
use super::submission::Submission;
use grader_core::document::{self, Format, MAX_NESTING};

/// Files at the top of a class that are nobody's submission.
const CLASS_FILES: [&str; 6] =
    ["readme", "readme.md", "readme.txt", "license", "index.html", "submission_metadata.yml"];

/// The submissions under `root`, sorted by student.
pub fn class(root: &Entry) -> io::Result<Vec<Submission>> {
    let entries = top_level(root)?;
    let (mut class, others) = platform::submissions(&entries).unwrap_or((Vec::new(), entries));
    class.extend(by_name(others));
    Ok(told_apart(class))
}

/// The submissions for one assignment, if some folders under `root` are students' that hold a
/// folder or file named after it. The other students have handed in nothing.
pub fn by_student(root: &Entry, assignment: &str) -> io::Result<Option<Vec<Submission>>> {
    let mut class = Vec::new();
    for folder in top_level(root)?.into_iter().filter(Entry::is_folder) {
        let mut entries = folder.children().unwrap_or_default();
        entries.retain(|entry| is_named_after(owner(entry), assignment));
        class.push(Submission::new(folder.name, entries));
    }
    let is_laid_out_so = class.iter().any(|submission| !submission.entries.is_empty());
    Ok(is_laid_out_so.then(|| told_apart(class)))
}

/// The student whom a folder or a single file is named after.
pub fn owner(entry: &Entry) -> &str {
    if entry.is_folder() { &entry.name } else { document::stem(&entry.name) }
}

/// `HW 3`, `hw3 (1)` and `hw3_table` are named after `hw3`, and `hw30` is not.
fn is_named_after(name: &str, assignment: &str) -> bool {
    let letters = |text: &str| -> String {
        text.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect()
    };
    let wanted = letters(assignment);
    let ends = name.match_indices([' ', '_', '.']).map(|(at, _)| at).chain([name.len()]);
    ends.into_iter().any(|end| letters(&name[..end]) == wanted)
}

/// The entries of the class, inside any folders and zips that only wrap it.
fn top_level(root: &Entry) -> io::Result<Vec<Entry>> {
    let listed = |folder: &Entry| -> io::Result<Vec<Entry>> {
        let mut entries = folder.class_listing()?;
        entries.retain(|entry| {
            entry.is_folder() || !CLASS_FILES.contains(&entry.name.to_lowercase().as_str())
        });
        Ok(entries)
    };
    let mut entries = listed(root)?;
    let mut inside = entries.clone();
    let mut in_zip = !root.is_folder();
    for _ in 0..MAX_NESTING {
        let [only] = &inside[..] else { break };
        let is_listable =
            only.is_folder() || only.is_zip() && matches!(only.content, Content::File(_));
        if !is_listable || platform::submissions(&inside).is_some() {
            break;
        }
        let Ok(held) = listed(only) else { break };
        let name = owner(only).to_lowercase();
        // A class of one student must not be taken for a wrapper, and its files for students.
        let is_whole_answer = |entry: &Entry| {
            entry.is_folder()
                || matches!(
                    Format::of_name(&entry.name),
                    Some(Format::Zip | Format::Toml | Format::Workbook)
                )
        };
        let holds_students = held.len() > 1
            && held.iter().filter(|entry| is_whole_answer(entry)).count() * 2 > held.len();
        if name.starts_with("submissions")
            || name == owner(root).to_lowercase() && (in_zip || holds_students)
            || in_zip && holds_students
            || platform::submissions(&held).is_some()
        {
            entries.clone_from(&held);
        }
        in_zip = in_zip && !holds_students;
        inside = held;
    }
    Ok(entries)
}

/// A folder, a zip or a single file for each student. `s001.toml` and `s001.csv` are one student's.
fn by_name(entries: Vec<Entry>) -> Vec<Submission> {
    let mut class: Vec<Submission> = Vec::new();
    let mut places = BTreeMap::<String, usize>::new();
    for entry in entries {
        let student = owner(&entry).to_owned();
        // Two names that are not Unicode may read the same, and are two students all the same.
        let is_other =
            |&at: &usize| class[at].entries.iter().take(8).all(|held| held.name != entry.name);
        match places.get(&student).copied().filter(is_other) {
            Some(at) => class[at].entries.push(entry),
            None => {
                places.insert(student.clone(), class.len());
                class.push(Submission::new(student, vec![entry]));
            }
        }
    }
    class
}

/// Sorts by student, and numbers any name that is taken.
fn told_apart(mut class: Vec<Submission>) -> Vec<Submission> {
    let given: BTreeSet<String> = class.iter().map(|one| one.student.clone()).collect();
    let mut uses = BTreeMap::<String, usize>::new();
    for submission in &mut class {
        let count = uses.entry(submission.student.clone()).or_default();
        let name = submission.student.clone();
        *count += 1;
        while *count > 1 {
            submission.student = format!("{name} ({count})");
            if !given.contains(&submission.student) {
                break;
            }
            *count += 1;
        }
    }
    class.sort_by(|one, other| one.student.cmp(&other.student));
    class
}
