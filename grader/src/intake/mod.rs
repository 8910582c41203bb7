//! Folders, zips and platform downloads, to one submission per student.

mod entry;
mod reading;

use std::fs::File;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use crate::sheet::{self, Decoded};
use entry::{Content, Entry};

/// One student's files. It holds their names only, and reads them when it is decoded.
#[derive(Clone)]
pub struct Submission {
    /// Unique in its class, even where case is ignored. It may hold any character.
    pub student: String,
    entries: Vec<Entry>,
}

/// A path that was named on the command line and cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("cannot read {}: {cause}", path.display())]
pub struct Error {
    path: PathBuf,
    cause: io::Error,
}

impl Submission {
    /// Files held in memory, each with its path inside the submission.
    pub fn in_memory(
        student: &str,
        files: impl IntoIterator<Item = (impl Into<String>, impl AsRef<[u8]>)>,
    ) -> Self {
        let files = files
            .into_iter()
            .map(|(path, bytes)| (path.into(), Content::Memory(bytes.as_ref().into())));
        let content = Content::Folder(entry::tree(files.collect()).into());
        Self {
            student: student.to_owned(),
            entries: vec![Entry { name: student.to_owned(), content }],
        }
    }

    /// Reads and decodes every file. What cannot be read becomes a trouble, and the rest is kept.
    pub fn decode(&self) -> Decoded {
        reading::decode(&self.entries)
    }
}

/// One person's files or folders. The student is named after the first.
pub fn single(paths: &[impl AsRef<Path>]) -> Result<Submission, Error> {
    let named =
        |path: &Path| Entry::named(path).map_err(|cause| Error { path: path.to_owned(), cause });
    let entries = paths.iter().map(|path| named(path.as_ref())).collect::<Result<Vec<_>, _>>()?;
    let student = entries.first().map(owner).unwrap_or_default().to_owned();
    Ok(Submission { student, entries })
}

/// The submissions in a folder or a zip, sorted by student.
pub fn class(path: &Path) -> Result<Vec<Submission>, Error> {
    let list = || {
        let root = Entry::named(path)?;
        if root.is_folder() {
            return root.children();
        }
        Ok(entry::unzip(Box::new(BufReader::new(File::open(path)?)), usize::MAX)?
            .unwrap_or_default())
    };
    let entries = list().map_err(|cause| Error { path: path.to_owned(), cause })?;
    let submission = |entry| Submission { student: owner(&entry).to_owned(), entries: vec![entry] };
    let mut class: Vec<_> = entries.into_iter().map(submission).collect();
    class.sort_by(|one, other| one.student.cmp(&other.student));
    Ok(class)
}

/// The student whom a folder or a single file is named after.
fn owner(entry: &Entry) -> &str {
    if entry.is_folder() { &entry.name } else { sheet::stem(&entry.name) }
}
