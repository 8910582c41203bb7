//! Which entries of a class's folder or zip belong to which student.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use super::entry::{Content, Entry};
use super::submission::{Submission, listed, names};
use super::{Download, Enrolled, platform};
use grader_core::document::{self, Format, MAX_NESTING};

/// Files at the top of a class that are nobody's submission.
const CLASS_FILES: [&str; 6] =
    ["readme", "readme.md", "readme.txt", "license", "index.html", "submission_metadata.yml"];

/// The submissions under `root`.
pub fn class(root: &Entry, enrolled: &Enrolled) -> io::Result<Download> {
    let TopLevel { entries, class_files } = top_level(root)?;
    let found = platform::submissions(&entries, enrolled);
    let (mut class, others) = found.unwrap_or((Vec::new(), entries));
    class.extend(by_name(others));
    Ok(Download { submissions: told_apart(class), unassigned: names(&class_files) })
}

/// The submissions for one assignment, if some folders under `root` are students' that hold a
/// folder or file named after it. The other students have handed in nothing.
pub fn by_student(root: &Entry, assignment: &str) -> io::Result<Option<Download>> {
    let TopLevel { entries, class_files } = top_level(root)?;
    let (folders, files): (Vec<_>, Vec<_>) = entries.into_iter().partition(Entry::is_folder);
    let mut class = Vec::new();
    for folder in folders {
        let children = folder.children().unwrap_or_default().into_iter();
        let (own, others): (Vec<_>, Vec<_>) =
            children.partition(|entry| is_named_after(owner(entry), assignment));
        let mut submission = Submission::new(folder.name, own);
        if submission.is_empty() && !others.is_empty() {
            let others = listed(&names(&others));
            submission
                .notes
                .push(format!("Nothing is named after {assignment}. Ignored {others}."));
        }
        class.push(submission);
    }
    let is_laid_out_so = class.iter().any(|submission| !submission.is_empty());
    let unassigned = [names(&class_files), names(&files)].concat();
    Ok(is_laid_out_so.then(|| Download { submissions: told_apart(class), unassigned }))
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

struct TopLevel {
    entries: Vec<Entry>,
    /// Those that are among [`CLASS_FILES`].
    class_files: Vec<Entry>,
}

/// The entries of the class, inside any folders and zips that only wrap it.
fn top_level(root: &Entry) -> io::Result<TopLevel> {
    let listed = |folder: &Entry| -> io::Result<TopLevel> {
        let (entries, class_files) = folder.class_listing()?.into_iter().partition(|entry| {
            entry.is_folder() || !CLASS_FILES.contains(&entry.name.to_lowercase().as_str())
        });
        Ok(TopLevel { entries, class_files })
    };
    let is_download =
        |entries: &[Entry]| platform::submissions(entries, &Enrolled::default()).is_some();
    let mut top = listed(root)?;
    let mut inside = top.entries.clone();
    let mut in_zip = !root.is_folder();
    for _ in 0..MAX_NESTING {
        let [only] = &inside[..] else { break };
        let is_listable =
            only.is_folder() || only.is_zip() && matches!(only.content, Content::File(_));
        if !is_listable || is_download(&inside) {
            break;
        }
        let Ok(TopLevel { entries: held, class_files }) = listed(only) else { break };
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
            || is_download(&held)
        {
            top.entries.clone_from(&held);
            top.class_files.extend(class_files);
        }
        in_zip = in_zip && !holds_students;
        inside = held;
    }
    Ok(top)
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
