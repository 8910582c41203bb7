//! One student's work, and what a platform says about it.

use std::path::PathBuf;

use super::entry::{Content, Entry};
use super::reading;
use super::time::LocalTime;
use grader_core::document::Decoded;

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
    pub(super) fn new(platform: Platform, id: &str, name: Option<&str>, entry: &Entry) -> Self {
        Self {
            platform,
            id: id.to_owned(),
            name: name.map(str::to_owned),
            group: None,
            submitted: None,
            late: false,
            download_name: entry.name.clone(),
        }
    }
}

impl Submission {
    pub(super) fn new(student: String, entries: Vec<Entry>) -> Self {
        Self { student, origin: None, entries, notes: Vec::new() }
    }

    /// The submission of a student who handed in nothing.
    pub fn empty(student: String) -> Self {
        Self::new(student, Vec::new())
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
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
        decoded
    }
}
