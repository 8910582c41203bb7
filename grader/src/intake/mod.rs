//! Folders, zips and platform downloads, to one submission per student.

mod code_page;
mod entry;
mod layout;
mod originals;
mod platform;
mod reading;
mod submission;
#[cfg(test)]
mod tests;
mod time;

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use entry::Entry;
pub use originals::{Original, Viewable};
pub use submission::{Origin, Platform, Submission, listed};
pub use time::LocalTime;

/// A path that was named on the command line and cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("cannot read {}: {cause}", path.display())]
pub struct Error {
    path: PathBuf,
    cause: io::Error,
}

/// What a roster knows, for the names in a download that can be read in two ways.
#[derive(Default)]
pub struct Enrolled {
    pub ids: HashSet<String>,
    /// Of people and groups, as letters and digits in lower case.
    pub names: HashSet<String>,
}

/// What a class's folder or zip holds.
#[derive(Default)]
pub struct Download {
    /// Sorted by student.
    pub submissions: Vec<Submission>,
    /// The files that were given to no student.
    pub unassigned: Vec<String>,
}

/// One person's files or folders. The student is named after the first.
pub fn single(paths: &[impl AsRef<Path>]) -> Result<Submission, Error> {
    let entries = paths.iter().map(|path| at(path.as_ref(), Ok));
    let entries = entries.collect::<Result<Vec<_>, _>>()?;
    let student = entries.first().map(layout::owner).unwrap_or_default().to_owned();
    Ok(Submission::new(student, entries))
}

/// The class in a folder or a zip.
pub fn download(path: &Path, enrolled: &Enrolled) -> Result<Download, Error> {
    at(path, |root| layout::class(&root, enrolled))
}

#[cfg(test)]
pub fn class(path: &Path) -> Result<Vec<Submission>, Error> {
    Ok(download(path, &Enrolled::default())?.submissions)
}

/// The class in a folder laid out as `STUDENT/ASSIGNMENT`. `None` if no student's folder holds
/// anything named after the assignment.
pub fn class_by_student(path: &Path, assignment: &str) -> Result<Option<Download>, Error> {
    at(path, |root| layout::by_student(&root, assignment))
}

fn at<T>(path: &Path, read: impl FnOnce(Entry) -> io::Result<T>) -> Result<T, Error> {
    Entry::named(path).and_then(read).map_err(|cause| Error { path: path.to_owned(), cause })
}
