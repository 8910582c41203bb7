//! One student's work, and what a platform says about it.

use std::path::PathBuf;

use super::entry::{Content, Entry};
use super::reading;
use super::time::LocalTime;
use grader_core::document::{Budget, Decoded, MAX_ENTRIES, Trouble};
use grader_core::results::fingerprint;

/// File names that one note lists.
const MAX_LISTED: usize = 10;

/// One student's or group's files. It holds their names only, and reads them when it is decoded.
#[derive(Clone)]
pub struct Submission {
    /// Unique in its class. It may hold any character, so it is not safe as a file name.
    pub student: String,
    /// `None` for a plain folder or file.
    pub origin: Option<Origin>,
    pub(super) entries: Vec<Entry>,
    /// How its files were chosen.
    pub(super) notes: Vec<String>,
    /// What the platform says was handed in and is not there to be marked.
    pub(super) troubles: Vec<Trouble>,
    /// The files of earlier attempts that no later file of the same name replaces.
    pub passed_over: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Platform {
    Canvas,
    Moodle,
    Blackboard,
    Brightspace,
}

/// What a platform's download says about a submission.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    pub platform: Platform,
    /// Canvas's user id or anonymous id, Moodle's participant id, Blackboard's user name, or
    /// Brightspace's user id. A group that is downloaded once looks like a person: Canvas gives a
    /// member's id for it, and Moodle the group's.
    pub id: String,
    /// As the download spells it. Canvas runs it together in lower case, last name first.
    pub name: Option<String>,
    /// The student number that some Brightspace sites give.
    pub number: Option<String>,
    pub group: Option<Group>,
    /// Blackboard and Brightspace give it.
    pub submitted: Option<LocalTime>,
    /// Only Canvas marks it.
    pub late: bool,
    /// The name of one of its entries in the download, which a feedback zip must reuse.
    pub download_name: String,
}

/// A group whose work the download repeats for each member.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    pub name: String,
    /// All of them, each as if they had handed it in alone.
    pub members: Vec<Origin>,
}

impl Origin {
    pub fn new(platform: Platform, id: &str, name: Option<&str>, download_name: &str) -> Self {
        Self {
            platform,
            id: id.to_owned(),
            name: name.map(str::to_owned),
            number: None,
            group: None,
            submitted: None,
            late: false,
            download_name: download_name.to_owned(),
        }
    }
}

impl Submission {
    pub(super) fn new(student: String, entries: Vec<Entry>) -> Self {
        let (notes, troubles, passed_over) = Default::default();
        Self { student, origin: None, entries, notes, troubles, passed_over }
    }

    /// The submission of a student who handed in nothing.
    pub fn empty(student: String) -> Self {
        Self::new(student, Vec::new())
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty() && self.troubles.is_empty()
    }

    /// Takes other files in place of its own, and says so in the report.
    pub fn replace_work(&mut self, other: Self) {
        let replaced = match self.entries.is_empty() {
            true => String::new(),
            false => format!(", in place of {}", listed(&names(&self.entries))),
        };
        let note = format!("Marked the work that the instructor supplied{replaced}.");
        let (student, origin) = (std::mem::take(&mut self.student), self.origin.take());
        *self = Self { student, origin, ..other };
        self.notes.insert(0, note);
    }

    /// A hash of the names and bytes of all files, unless there is none or one cannot be read.
    pub fn fingerprint(&self) -> Option<u64> {
        let (mut hashes, mut budget) = (Vec::new(), Budget::default());
        let mut waiting = self.entries.clone();
        let mut has_file = false;
        for _ in 0..MAX_ENTRIES {
            let Some(entry) = waiting.pop() else {
                return has_file
                    .then(|| fingerprint(hashes.into_iter().flat_map(u64::to_le_bytes)));
            };
            hashes.push(fingerprint(entry.name.bytes()));
            if entry.is_folder() {
                waiting.extend(entry.children().ok()?);
            } else {
                budget.next_file();
                hashes.push(fingerprint(entry.read(&mut budget).ok()?));
                has_file = true;
            }
        }
        None
    }

    /// Where a file of this submission is on disk. One inside a zip is nowhere.
    pub fn path_of(&self, file: &str) -> Option<PathBuf> {
        let find = |entry: &Entry| match &entry.content {
            Content::Directory(folder) if self.entries.len() == 1 => Some(folder.join(file)),
            Content::Directory(folder) => {
                Some(folder.join(file.strip_prefix(&entry.name)?.strip_prefix('/')?))
            }
            Content::File(path) if entry.name == file => Some(path.clone()),
            _ => None,
        };
        self.entries.iter().filter_map(find).find(|path| path.is_file())
    }

    /// Files held in memory, each with its path inside the submission.
    #[cfg(test)]
    pub fn in_memory(
        student: &str,
        files: impl IntoIterator<Item = (impl Into<String>, impl AsRef<[u8]>)>,
    ) -> Self {
        let files = files
            .into_iter()
            .map(|(path, bytes)| (path.into(), Content::Memory(bytes.as_ref().into())));
        let content = Content::Folder(super::entry::tree(files.collect()).into());
        Self::new(student.to_owned(), vec![Entry { name: student.to_owned(), content }])
    }

    /// Reads and decodes every file. What cannot be read becomes a trouble, and the rest is kept.
    pub fn decode(&self) -> Decoded {
        let mut decoded = reading::decode(&self.entries);
        decoded.notes.splice(0..0, self.notes.iter().cloned());
        decoded.troubles.extend(self.troubles.iter().cloned());
        decoded
    }
}

pub(super) fn names(entries: &[Entry]) -> Vec<String> {
    entries.iter().map(|entry| entry.name.clone()).collect()
}

/// `a.txt, b.txt and 3 more`.
pub fn listed(names: &[String]) -> String {
    let shown = names[..names.len().min(MAX_LISTED)].join(", ");
    match names.len().saturating_sub(MAX_LISTED) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
